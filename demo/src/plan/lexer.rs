//! Turns changes of indentation into tokens. Whatever it leaves between tokens is trivia.

use std::ops::Range;

use ll1_rt::{Diagnostic, LineIndex};

use super::syntax::TokenKind;

type Token = (TokenKind, Range<usize>);

pub fn tokens(text: &str) -> Result<Vec<Token>, Diagnostic> {
    let mut tokens = Vec::new();
    // The indentation of each open block. It is compared as text, so a tab never equals spaces.
    let mut blocks = vec![""];
    let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut end = text.len() - body.len();
    for line in body.split_inclusive(['\n', '\r']) {
        end += line.len();
        let (content, start) = (line.trim(), end - line.trim_start().len());
        if content.is_empty() {
            continue;
        }
        let indentation = &text[end - line.len()..start];
        if blocks
            .last()
            .is_some_and(|outer| indentation.len() > outer.len() && indentation.starts_with(outer))
        {
            blocks.push(indentation);
            tokens.push((TokenKind::Indent, start..start));
        }
        while blocks.last() != Some(&indentation) {
            if blocks.pop().is_none() {
                let message = "this line is not indented like any block round it";
                return Err(Diagnostic::new(LineIndex::new(text).place(start..start), message));
            }
            tokens.push((TokenKind::Dedent, start..start));
        }
        push_line(content, start, &mut tokens);
    }
    tokens.extend(blocks[1..].iter().map(|_| (TokenKind::Dedent, end..end)));
    Ok(tokens)
}

/// `title` or `title: hours`. Parts that are absent give no token, and the parser says what is missing.
fn push_line(content: &str, start: usize, tokens: &mut Vec<Token>) {
    let end = start + content.len();
    let colon = content.rfind(':');
    let title = content[..colon.unwrap_or(content.len())].trim_end();
    if !title.is_empty() {
        tokens.push((TokenKind::Title, start..start + title.len()));
    }
    if let Some(colon) = colon {
        tokens.push((TokenKind::Colon, start + colon..start + colon + 1));
        let hours = content[colon + 1..].trim_start();
        if !hours.is_empty() {
            let is_number = hours.bytes().all(|byte| byte.is_ascii_digit());
            tokens
                .push((if is_number { TokenKind::Hours } else { TokenKind::Title }, end - hours.len()..end));
        }
    }
    tokens.push((TokenKind::Newline, end..end));
}
