//! Reference point: lexing only, nothing stored.
use common::{Parser, Shape};
use logos::Logos;
use std::hint::black_box;

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum JsonToken {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBrack,
    #[token("]")]
    RBrack,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Str,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Num,
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum ExprToken {
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("==")]
    Eq,
    #[token("<")]
    Lt,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token(",")]
    Comma,
    #[token(";")]
    Semi,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Num,
}

// The kinds are summed so that the lexer has to produce them.
pub const JSON: Parser = Parser {
    parse: |text| {
        _ = black_box(JsonToken::lexer(text).map(|t| t.expect("invalid token") as usize).sum::<usize>())
    },
    visit: None,
    recover: None,
    shape: json_shape,
};

pub const EXPR: Parser = Parser {
    parse: |text| {
        _ = black_box(ExprToken::lexer(text).map(|t| t.expect("invalid token") as usize).sum::<usize>())
    },
    visit: None,
    recover: None,
    shape: expr_shape,
};

fn json_shape(text: &str) -> Shape {
    use JsonToken::*;
    (JsonToken::lexer(text).filter(|t| matches!(t, Ok(True | False | Null | Str | Num))).count(), 0)
}

fn expr_shape(text: &str) -> Shape {
    use ExprToken::*;
    (ExprToken::lexer(text).filter(|t| matches!(t, Ok(Name | Num))).count(), 0)
}
