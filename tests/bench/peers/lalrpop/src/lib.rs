//! lalrpop with logos, building the borrowed AST of `common`.
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum JsonToken<'a> {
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
    Str(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Num(&'a str),
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum ExprToken<'a> {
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
    Name(&'a str),
    #[regex(r"[0-9]+(\.[0-9]+)?")]
    Num(&'a str),
}

macro_rules! back_end {
    ($name:ident, $json:ident, $expr:ident) => {
        pub mod $name {
            use common::{Expr, Json, Parser, sum};
            use std::hint::black_box;

            lalrpop_util::lalrpop_mod!($json);
            lalrpop_util::lalrpop_mod!($expr);

            fn parse_json(text: &str) -> Json<'_> {
                let tokens =
                    logos::Lexer::new(text).spanned().map(|(t, at)| Ok::<_, ()>((at.start, t?, at.end)));
                $json::ValueParser::new().parse(tokens).unwrap()
            }

            fn parse_expr(text: &str) -> Vec<Expr<'_>> {
                let tokens =
                    logos::Lexer::new(text).spanned().map(|(t, at)| Ok::<_, ()>((at.start, t?, at.end)));
                $expr::ProgramParser::new().parse(tokens).unwrap()
            }

            pub const JSON: Parser = Parser {
                parse: |text| drop(black_box(parse_json(text))),
                visit: Some(|text| parse_json(text).shape().0),
                recover: None,
                shape: |text| parse_json(text).shape(),
            };

            pub const EXPR: Parser = Parser {
                parse: |text| drop(black_box(parse_expr(text))),
                visit: Some(|text| parse_expr(text).iter().map(|expr| expr.shape().0).sum()),
                recover: None,
                shape: |text| sum(parse_expr(text).iter().map(Expr::shape)),
            };
        }
    };
}

back_end!(table, json_table, expr_table);
back_end!(ascent, json_ascent, expr_ascent);
