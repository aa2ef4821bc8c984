//! A generated parser behind a lexer that logos made.

use std::ops::Range;

use ll1_rt::{ErrorKind, Errors, Fallible};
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

#[test]
fn it_can_say_why_a_token_is_bad() {
    let text = "1 + ? + 2 + ! + 3 + \u{1B}";
    let explained = || {
        Fallible(tokens(text).map(|(kind, span)| match &text[span.clone()] {
            bad @ ("?" | "\u{1B}") => (Err(format!("no {bad} here")), span),
            _ => (Ok(kind), span),
        }))
    };
    let errors = expr::parser().parse_tokens(text, explained()).unwrap_err();
    let usual = expr::parser().parse_tokens(text, tokens(text)).unwrap_err();
    let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
    assert_eq!(messages, ["no ? here", &usual.as_slice()[1].message, r"no \u{1b} here"]);
    assert_eq!(expr::parser().parse_tokens_recovering(text, explained()).1, errors);
    let heard = expr::parser().listen_tokens(text, explained(), |_| Ok::<_, Errors>(()));
    assert_eq!(heard.unwrap_err().as_slice(), &errors.as_slice()[..1]);
}

#[test]
fn the_type_of_no_tokens_is_inferred() {
    assert!(expr::parser().parse_tokens("", []).is_err());
    assert!(expr::parser().parse_tokens("", std::iter::empty()).is_err());
}
