//! Large grammars and hard inputs. Where time is at stake, quadratic work would not end.

use crate::{BASICS, Lexer, refusals};

const UNICODE_NAME: &str = r"%token NAME = /\p{XID_Start}\p{XID_Continue}*/; %skip SPACE = /\s+/;";

#[test]
fn long_matches_may_keep_failing() {
    let lexer = Lexer::new(r#"%token LOUD = /x+!/; start = "x";"#);
    assert_eq!(lexer.pieces(&"x".repeat(1_000_000)).len(), 1_000_000);
    let lexer =
        Lexer::of_tokens(r#"%token LOUD = /(?:é😀x)+!/; %token BLOCK = /(?:<|x+>)/ until ">" nested;"#);
    assert_eq!(lexer.pieces(&"é😀x".repeat(50_000)).len(), 1);
    assert_eq!(lexer.pieces(&format!("<{} >", "x".repeat(200_000))).len(), 1);
}

#[test]
fn a_long_closer_may_keep_almost_matching() {
    let lexer = Lexer::of_tokens(r#"%token LONG = /\[(=*)\[/ until "$1]" nested;"#);
    let text = format!("[{}[{}]", "=".repeat(100_000), "=".repeat(300_000));
    assert_eq!(lexer.show(&text), format!("LONG({text})"));
}

#[test]
fn tokens_may_be_longer_than_an_entry_can_say() {
    let lexer = Lexer::of_tokens(BASICS);
    let lens = [1, 65_534, 65_535, 1, 65_535, 65_536, 2, 70_000, 140_000];
    let text: String =
        lens.iter().zip(["a", "1", " "].iter().cycle()).map(|(&len, text)| text.repeat(len)).collect();
    assert_eq!(lexer.pieces(&text).iter().map(|piece| piece.text.len()).collect::<Vec<_>>(), lens);
}

#[test]
fn an_exploding_pattern_is_named() {
    for regex in ["/[ab]*a[ab]{30}/", "/((x{1000}){1000}){1000}/", "/(x?){9000}y/"] {
        let declarations = format!("{BASICS} %token HUGE = {regex}; %token LAST = /_+/;");
        assert_eq!(refusals(&declarations), [("lexer-too-large", regex)]);
    }
}

#[test]
fn keywords_beside_unicode_names_stay_small() {
    let (_, lexer) = with_keywords(40, "");
    let bytes = lexer.built.with_tables(|tables| {
        size_of_val(tables.transitions) + size_of_val(tables.ranges) + size_of_val(tables.accepts)
    });
    assert!(bytes < 40_000, "{bytes}");
}

#[test]
fn there_may_be_thousands_of_literals() {
    for (count, suffix) in [(800, "i"), (5000, "")] {
        let (words, lexer) = with_keywords(count, suffix);
        let text = words.join(" ");
        assert!(lexer.show(&format!("{text} {}é", words[0])) == format!("{text} NAME({}é)", words[0]));
    }
}

fn with_keywords(count: usize, suffix: &str) -> (Vec<String>, Lexer) {
    let mut random = fastrand::Rng::with_seed(1);
    let words: Vec<String> =
        (0..count).map(|index| (0..3 + index % 8).map(|_| random.lowercase()).collect()).collect();
    let literals: Vec<_> = words.iter().map(|word| format!("{word:?}{suffix}")).collect();
    (words, Lexer::new(&format!("{UNICODE_NAME} _word = {};", literals.join(" | "))))
}
