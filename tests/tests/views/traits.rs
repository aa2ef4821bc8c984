//! `Debug` and `From` of views, and how kinds are spelled.

use ll1_rt::Spelling;
use ll1_tests::small_stack::on_a_small_stack;

use crate::expr::ast::Expr;
use crate::{expr, fields, json, lua};

#[test]
fn debug_shows_fields_and_texts() {
    let tree = expr::parse("-1 * x").unwrap();
    assert_eq!(
        format!("{:?}", tree.view::<Expr>().unwrap()),
        r#"Binary { lhs: Negate { operand: Number { number: "1" } }, op: "*", rhs: Variable { name: "x" } }"#
    );
    let tree = lua::parse("return nil, '\u{1B}'").unwrap();
    let expected = r#"Retstat {
    values: Explist {
        exp: [
            Nil("nil"),
            Text {
                string: String {
                    short_string: "'\u{1b}'",
                    long_string: None,
                },
            },
        ],
    },
}"#;
    assert_eq!(
        format!("{:#?}", tree.view::<lua::ast::Chunk>().unwrap().block().retstat().unwrap()),
        expected
    );
}

#[test]
fn debug_is_linear_at_any_depth() {
    on_a_small_stack(|| {
        let text = "[".repeat(20_000) + &"]".repeat(20_000);
        let tree = json::parse(&text).unwrap();
        let view = tree.view::<json::ast::Document>().unwrap();
        assert_eq!(format!("{view:?}").matches("Array").count(), 20_000);
        assert!(format!("{view:#?}").len() < 20_000 * 1_000);
    });
}

#[test]
fn debug_shows_a_node_that_is_in_two_fields_once() {
    let tree = fields::parse("twice twice a ; ;").unwrap();
    assert_eq!(
        format!("{:?}", tree.view::<fields::ast::File>().unwrap()),
        "File { cases: [Twice { outer: Twice { outer: \"a\", inner: \"a\" }, inner: Twice { .. } }] }"
    );
}

#[test]
fn a_variant_converts_into_its_enum() {
    let tree = expr::parse("-1").unwrap();
    let negate: expr::ast::Negate = tree.view().unwrap();
    assert_eq!(Expr::from(negate), Expr::Negate(negate));
    let negate: expr::partial::Negate = tree.view().unwrap();
    assert_eq!(expr::partial::Expr::from(negate), expr::partial::Expr::Negate(negate));
}

#[test]
fn kinds_of_token_spell_themselves() {
    use lua::TokenKind::{EndOfInput, LtEq, Name, While};
    let spellings = [While, LtEq, Name, EndOfInput].map(|kind| (kind.name(), kind.literal()));
    assert_eq!(spellings, [("while", Some("while")), ("<=", Some("<=")), ("NAME", None), ("$", None)]);
}
