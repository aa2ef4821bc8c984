//! A generated parser behind a lexer that logos made.

use std::ops::Range;

use ll1_rt::ErrorKind;
use logos::Logos;

mod expr {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}

/// It knows hexadecimal numbers and `×`, which the grammar's own lexer does not.
#[derive(Logos)]
#[logos(skip " +")]
enum Lexed {
    #[regex("[0-9]+|0x[0-9a-f]+")]
    Number,
    #[token("+")]
    Plus,
    #[token("×")]
    Times,
}

fn tokens(text: &str) -> impl Iterator<Item = (expr::TokenKind, Range<usize>)> {
    Lexed::lexer(text).spanned().map(|(lexed, span)| match lexed {
        Ok(Lexed::Number) => (expr::TokenKind::Number, span),
        Ok(Lexed::Plus) => (expr::TokenKind::Plus, span),
        Ok(Lexed::Times) => (expr::TokenKind::Star, span),
        Err(()) => (expr::TokenKind::InvalidToken, span),
    })
}

#[test]
fn its_tokens_parse() {
    let text = "1 + 0xff × 2";
    let tree = expr::parser().parse_tokens(text, tokens(text)).unwrap();
    assert_eq!(
        tree.sexp().to_string(),
        r#"(Binary (Number "1") "+" (Binary (Number "0xff") "×" (Number "2")))"#
    );
}

#[test]
fn its_errors_are_reported_among_the_parser_s() {
    let text = "1 ? + 2 + × 3";
    let errors = expr::parser().parse_tokens(text, tokens(text)).unwrap_err();
    let found: Vec<_> = errors.into_iter().map(|error| (error.kind, error.span)).collect();
    assert_eq!(found, [(ErrorKind::InvalidToken, 2..3), (ErrorKind::UnexpectedToken, 10..12)]);
}
