//! Trivia, error nodes and printing.

use ll1_rt::{Missing, Trivia};

use crate::nest::TokenKind::{Comment, LBracket, RBracket, Space};
use crate::nest::{self, Grammar, TokenKind};

#[test]
fn trivia_fills_every_gap() {
    let text = "\u{FEFF} # top\n[[] # inner\n]\n";
    let tree = nest::parse(text).unwrap();
    let tokens: Vec<_> = tree.tokens().collect();
    let top = [(None, "\u{FEFF}"), (Some(Space), " "), (Some(Comment), "# top"), (Some(Space), "\n")];
    assert_eq!(pieces(tokens[0].trivia_before()), top);
    assert_eq!(pieces(tokens[0].trivia_after()), []);
    assert_eq!(pieces(tokens[2].trivia_after()), pieces(tokens[3].trivia_before()));
    assert_eq!(pieces(tokens[3].trivia_after()), [(Some(Space), "\n")]);

    let mut spans: Vec<_> =
        tree.trivia().map(Trivia::span).chain(tree.tokens().map(|it| it.span())).collect();
    spans.sort_by_key(|span| span.start);
    assert_eq!(spans.into_iter().map(|span| &text[span]).collect::<String>(), text);
    assert_eq!((tree.text(), tree.root().text()), (text, "[[] # inner\n]"));
}

#[test]
fn the_gaps_of_another_lexer_have_no_kind() {
    let tokens = [(LBracket, 1..2), (Comment, 3..5), (RBracket, 6..7)];
    let tree = nest::parser().parse_tokens(" ( ;; )", tokens).unwrap();
    assert_eq!(pieces(tree.trivia()), [(None, " "), (None, " "), (Some(Comment), ";;"), (None, " ")]);
}

#[test]
fn tokens_print_as_json_strings() {
    let token = "'\"\\/\n\r\t\u{8}\u{C}\0\u{1B}\u{9B}é😀'";
    let sexp = nest::parse(&format!("[{token}]")).unwrap().sexp().to_string();
    let printed = r#""'\"\\/\n\r\t\b\f\u0000\u001b\u009bé😀'""#;
    assert_eq!(sexp, format!(r#"(nest "[" {printed} "]")"#));
    assert_eq!(serde_json::from_str::<String>(printed).unwrap(), token);
}

#[test]
fn only_nodes_round_an_error_have_errors() {
    let (tree, _) = nest::parse_recovering("[[] [ ? ] [] [] [] ");
    let sexp = r#"(nest "[" (nest "[" "]") (nest "[" (ERROR "?") "]") (nest "[" "]") (nest "[" "]") (nest "[" "]") (MISSING "]"))"#;
    assert_eq!(tree.sexp().to_string(), sexp);
    let flawed: Vec<_> = tree.root().descendants().filter(|node| node.has_errors()).collect();
    assert_eq!(format!("{flawed:?}"), "[nest@0..18, nest@4..9, ERROR@6..7, MISSING@18..18]");
    assert_eq!((flawed[2].is_error(), flawed[2].missing()), (true, None));
    assert_eq!((flawed[3].is_error(), flawed[3].missing()), (false, Some(Missing::Token(RBracket))));
}

#[test]
fn trees_compare_by_content_and_nodes_by_identity() {
    let [one, same, other] = ["[[]]", "[[]]", "[[] ]"].map(|text| nest::parse(text).unwrap());
    assert!(one == same && one != other);
    assert!(one.root() == one.root() && one.root() != same.root());
}

fn pieces<'a>(trivia: impl Iterator<Item = Trivia<'a, Grammar>>) -> Vec<(Option<TokenKind>, &'a str)> {
    trivia.map(|piece| (piece.kind(), piece.text())).collect()
}
