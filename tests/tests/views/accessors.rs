//! Generated accessors, on rules whose fields are hard to find.

use ll1_rt::{View, ViewError};

use crate::fields;
use crate::fields::ast::{Case, File, Item, MixedParts, Scalar};

#[test]
fn siblings_of_one_kind_are_told_apart_by_what_precedes_them() {
    assert_eq!(describe("optional a , b ;"), "a | b");
    assert_eq!(describe("optional a , ;"), "a | ");
    assert_eq!(describe("optional , b ;"), " | b");
    assert_eq!(describe("optional , ;"), " | ");
}

#[test]
fn siblings_of_one_kind_are_told_apart_by_what_follows_them() {
    assert_eq!(describe("late a 1 [b] ! ;"), "a 1 [b] | ");
    assert_eq!(describe("late a 1 [b] ? ;"), " | a 1 [b]");
}

#[test]
fn rules_without_nodes_lend_their_fields() {
    assert_eq!(describe("lent a = 1, b = c ;"), "a = 1 | a b | number word | c");
    assert_eq!(describe("nested (a (b 1)) c ;"), "a b | 1 | c");
}

#[test]
fn a_field_can_be_a_run_among_its_kind() {
    assert_eq!(describe("listed a b c ;"), "a | b c | ");
    assert_eq!(describe("listed a b c d e ;"), "a | b c | d e");
}

#[test]
fn a_choice_can_mix_nodes_and_tokens() {
    assert_eq!(describe("mixed a + 1 - [] : 2 b ;"), "word plus digit minus list | 2 | b");
    assert_eq!(describe("mixed 1 : 2 ;"), "digit | 2 | ");
}

#[test]
fn alternatives_and_rules_can_share_a_kind() {
    assert_eq!(describe("left a ;"), "a | ");
    assert_eq!(describe("right a ;"), " | a");
    assert_eq!(describe("both a b ;"), "a | b");
    assert_eq!(describe("first a b ;"), "a | b");
    assert_eq!(describe("second a b ;"), "b | a");
}

#[test]
fn a_soft_keyword_is_found_as_what_it_was_read_as() {
    assert_eq!(describe("softly soft soft ;"), "soft");
}

#[test]
fn looking_ahead_takes_linear_time() {
    let items = "a ".repeat(200_000);
    assert_eq!(describe(&format!("late {items}? ;")), format!(" | {}", items.trim_end()));
}

#[test]
fn only_nodes_without_errors_cast() {
    let (tree, _) = fields::parse_recovering("left a ; right ; both a b ;");
    assert_eq!(tree.view::<File>(), Err(ViewError::HasErrors));
    let casts: Vec<_> = tree.root().child_nodes().map(|node| Case::cast(node).map(View::text)).collect();
    assert_eq!(casts, [Some("left a ;"), None, Some("both a b ;")]);
    assert_eq!(fields::parse("").unwrap().view::<Case>(), Err(ViewError::OtherKind));
}

#[test]
fn what_casts_after_recovery_reads_as_its_own_text_would() {
    let valid = "optional a , [ b ] ; late a 1 ? ; lent a = 1 , b = c ; listed a b c d ; nested ( a 1 ) c ; \
        mixed a + : 2 b ; both a b ; softly soft soft ; second a b ;";
    let words: Vec<_> = valid.split(' ').collect();
    let mut casts = 0;
    for seed in 0..500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut broken = words.clone();
        for _ in 0..4 {
            broken[rng.usize(..words.len())] = ["", "#", words[rng.usize(..words.len())]][rng.usize(..3)];
        }
        let text = broken.join(" ");
        let (tree, errors) = fields::parser().max_depth(rng.usize(2..20)).parse_recovering(&text);
        assert_eq!(tree.has_errors(), !errors.is_empty(), "{text}");
        for case in tree.root().descendants().filter_map(Case::cast) {
            assert_eq!(fields_of(case), describe(case.text()), "{text}");
            casts += 1;
        }
    }
    assert!(casts > 1_000, "{casts}");
}

/// The fields of the one statement in `text`.
fn describe(text: &str) -> String {
    let tree = fields::parse(text).unwrap();
    fields_of(tree.view::<File>().unwrap().cases().next().unwrap())
}

fn fields_of(case: Case) -> String {
    let fields = match case {
        Case::Optional(node) => vec![texts(node.before()), texts(node.after())],
        Case::Late(node) => vec![texts(node.yes()), texts(node.no())],
        Case::Lent(node) => {
            vec![texts(node.all()), texts(node.key()), words(node.value().map(scalar)), texts(node.word())]
        }
        Case::Listed(node) => vec![texts([node.first()]), texts(node.middle()), texts(node.rest())],
        Case::Nested(node) => vec![texts(node.opened()), texts([node.core()]), texts([node.tail()])],
        Case::Mixed(node) => vec![words(node.parts().map(part)), texts([node.number()]), texts(node.item())],
        Case::Shared(node) => vec![texts(node.left()), texts(node.right())],
        Case::Twice(it) => vec![it.outer().text().to_owned()],
        Case::Softly(node) => vec![texts([node.name()])],
        Case::Way(node) => vec![texts([node.one()]), texts([node.other()])],
    };
    fields.join(" | ")
}

fn scalar(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Name(_) => "word",
        Scalar::Number(_) => "number",
    }
}

fn part(part: MixedParts) -> &'static str {
    match part {
        MixedParts::Item(Item::Word(_)) => "word",
        MixedParts::Item(Item::Digit(_)) => "digit",
        MixedParts::Item(Item::Item(_)) => "list",
        MixedParts::Plus(_) => "plus",
        MixedParts::Minus(_) => "minus",
    }
}

fn texts<'a>(views: impl IntoIterator<Item = impl View<'a>>) -> String {
    words(views.into_iter().map(View::text))
}

fn words<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.collect::<Vec<_>>().join(" ")
}
