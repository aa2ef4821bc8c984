//! Fields that cannot be found, and grammars that would take too long.

use ll1_gen::tooling::diagnostic::Code;
use ll1_gen::tooling::grammar::Id;
use ll1_gen::tooling::read;
use ll1_tables::views;
use ll1_tables::views::Count::{self, Many, One, Optional};
use ll1_tables::views::Selection;

#[test]
fn a_field_that_kinds_cannot_decide_is_left_out() {
    let grammar = "s = _one | 'b' _two; _one = a:x c:y => K; _two = b:x c:y => K; x = 'x'; y = 'y';";
    let (accessors, warnings) = accessors_of("K", grammar);
    assert_eq!(accessors, [("c".to_owned(), One)]);
    assert_eq!(warnings, ["the field `a` of `K` gets no accessor", "the field `b` of `K` gets no accessor"]);
}

#[test]
fn a_symbol_names_an_accessor_only_if_nothing_else_could() {
    let grammar =
        "%token NAME = /x/; s = name NAME item:'i' item other?; name = 'n'; item = 't'; other = 'o';";
    let expected = vec![("item".to_owned(), One), ("other".to_owned(), Optional)];
    assert_eq!(accessors_of("s", grammar), (expected, vec![]));
}

#[test]
fn a_long_chain_of_inlined_rules_keeps_its_fields() {
    for link in ["'a' _next", "'a' | _next", "_next"] {
        let chain = chain(5_000, link) + "_r5000 = last:'z' ';';";
        let (accessors, warnings) = accessors_of("s", &format!("s = _r0; {chain}"));
        let count = if link.contains('|') { Optional } else { One };
        assert_eq!((accessors, warnings), (vec![("last".to_owned(), count)], vec![]));
    }
}

#[test]
fn inlining_that_doubles_at_each_level_keeps_its_fields() {
    let grammar = format!("s = first:'y' _r0; {} _r60 = leaf:'z' ';';", chain(60, "_next _next"));
    let expected = vec![("first".to_owned(), One), ("leaf".to_owned(), Many)];
    assert_eq!(accessors_of("s", &grammar), (expected, vec![]));
}

#[test]
fn each_of_many_optional_clauses_has_a_small_accessor() {
    let clauses: String = (0..200).map(|n| format!("('k{n}' f{n}:'value')? ")).collect();
    let source = format!("record = {clauses};");
    let (accessors, warnings) = accessors_of("record", &source);
    assert_eq!((accessors.len(), warnings), (200, vec![]));
    let views = views::build(&read(&source, &mut Vec::new()).unwrap(), &mut Vec::new());
    let is_large =
        |it: &views::Accessor| matches!(&it.selection, Selection::Automaton(states) if states.len() > 2);
    assert!(!views.accessors.iter().flatten().any(is_large));
}

#[test]
fn work_that_explodes_ends_in_one_warning() {
    let fields = (0..40).map(|level| format!("_r{level} = a{level}:_r{0} b{level}:_r{0};", level + 1));
    let many_labels = format!("s = _r0; {} _r40 = 'z';", fields.collect::<String>());
    let warning = vec!["some fields of `s` get no accessor".to_owned()];
    assert_eq!(accessors_of("s", &many_labels), (vec![], warning.clone()));

    let many_states = format!("s = ('x' | 'y')* late:'x' {} plain:'z';", "('x' | 'y') ".repeat(30));
    assert_eq!(accessors_of("s", &many_states), (vec![("plain".to_owned(), One)], warning));
}

fn chain(len: usize, link: &str) -> String {
    (0..len)
        .map(|rule| format!("_r{rule} = {};\n", link.replace("_next", &format!("_r{}", rule + 1))))
        .collect()
}

fn accessors_of(kind: &str, source: &str) -> (Vec<(String, Count)>, Vec<String>) {
    let grammar = read(source, &mut Vec::new()).unwrap();
    let mut warnings = Vec::new();
    let views = views::build(&grammar, &mut warnings);
    assert!(warnings.iter().all(|warning| warning.code == Code::UnclearField));
    let kind = Id::new(grammar.kinds.iter().position(|it| it.name == kind).unwrap());
    let accessors = views.accessors[kind].iter().map(|accessor| (accessor.name.clone(), accessor.count));
    (accessors.collect(), warnings.into_iter().map(|warning| warning.message).collect())
}
