//! A language that takes a lexer of its own.

use std::ops::Range;

use syntax::TokenKind;
use syntax::ast::Strings;

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/netstrings.rs"));
}

/// Lists the strings, one on each line.
pub fn list(text: &str) -> anyhow::Result<String> {
    let tree = syntax::parser().parse_tokens(text, tokens(text))?;
    let mut list = String::new();
    for contents in tree.view::<Strings>()?.contents() {
        list += &format!("{:?}\n", contents.text());
    }
    Ok(list)
}

/// Whatever this leaves between tokens is trivia, and the parser reports whatever is wrong.
fn tokens(text: &str) -> Vec<(TokenKind, Range<usize>)> {
    let (mut tokens, mut start) = (Vec::<(TokenKind, Range<usize>)>::new(), 0);
    loop {
        let rest = &text[start..];
        let (kind, len) = match (&tokens[..], rest.chars().next()) {
            ([.., (TokenKind::Length, length), (TokenKind::Colon, _)], _) => {
                match text[length.clone()].parse() {
                    Ok(len) if rest.is_char_boundary(len) => (TokenKind::Bytes, len),
                    _ => (TokenKind::InvalidToken, rest.len()),
                }
            }
            (_, None) => return tokens,
            (_, Some(':')) => (TokenKind::Colon, 1),
            (_, Some(',')) => (TokenKind::Comma, 1),
            (_, Some('0'..='9')) => (TokenKind::Length, rest.bytes().take_while(u8::is_ascii_digit).count()),
            (_, Some(space)) if space.is_whitespace() => {
                start += space.len_utf8();
                continue;
            }
            (_, Some(other)) => (TokenKind::InvalidToken, other.len_utf8()),
        };
        tokens.push((kind, start..start + len));
        start += len;
    }
}
