//! Recovery tries fewer edits where two tokens are never neighbours, so the table must not say that wrongly.

use ll1_rt::Parser;
use ll1_rt::tables::Tables;
use ll1_tests::random_bnf::Bnf;
use ll1_tests::sentences::sentences;

use crate::{AnyParser, FOR_A_PACKED_TABLE, JSON, TOKENS, compiled, try_compile};

fn may_be_neighbours(tables: &Tables<'_>, first: &str, second: &str) -> bool {
    let kind = |name| tables.tokens.iter().position(|token| token.name == name).unwrap() as u16;
    tables.fused.may_be_neighbours(kind(first), kind(second))
}

#[test]
fn the_neighbours_in_any_sentence_may_be_neighbours() {
    let mut checked = 0;
    for seed in 0..600 {
        let grammar = Bnf::random_reduced(seed);
        let source = format!("{}{grammar}", if seed % 2 == 1 { FOR_A_PACKED_TABLE } else { "" });
        let Some(compiled) = try_compile(&source) else { continue };
        compiled.with_tables(|tables| {
            for text in sentences(&grammar, 6) {
                for at in 1..text.len() {
                    assert!(
                        may_be_neighbours(tables, &text[at - 1..at], &text[at..=at]),
                        "{text} with\n{grammar}"
                    );
                    checked += 1;
                }
            }
        });
    }
    assert!(checked > 1000, "only {checked} pairs were checked");
}

#[test]
fn some_tokens_are_never_neighbours_whether_or_not_a_rule_ends_between_them() {
    compiled(&format!("{TOKENS}{JSON}")).with_tables(|tables| {
        for (first, second) in [(",", ","), ("{", "NUM"), ("NUM", "NUM"), ("]", ":")] {
            assert!(!may_be_neighbours(tables, first, second), "{first} {second}");
        }
    });
}

#[test]
fn a_soft_keyword_has_the_neighbours_of_a_name() {
    let rules = r#"%soft NAME "let"; file = ("let" NUM | "?" NAME "!")*;"#;
    compiled(&format!("{TOKENS}{rules}")).with_tables(|tables| {
        let parser: AnyParser<'_> = Parser::new(tables, 0);
        assert!(parser.parse("? let !").is_ok());
        assert!(may_be_neighbours(tables, "let", "!") && may_be_neighbours(tables, "?", "let"));
    });
}
