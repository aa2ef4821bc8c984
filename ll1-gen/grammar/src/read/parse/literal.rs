//! Literals and regexes.

use super::cursor::LINE_ENDS;
use super::{Parsed, Parser, Reported};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Literal;
use crate::read::report::quote;
use crate::read::syntax::{Symbol, Word, has_case, is_name_character};
use crate::support::Span;

impl<'a> Parser<'a, '_> {
    pub(super) fn at_quote(&self) -> bool {
        self.cursor.rest().starts_with(['"', '\''])
    }

    pub(super) fn quoted_symbol(&mut self) -> Parsed<Symbol<'a>> {
        let (word, literal) = self.literal()?;
        Ok(Symbol { word, literal: Some(literal) })
    }

    /// `"text"`, `'text'` or `"text"i`.
    pub(super) fn literal(&mut self) -> Parsed<(Word<'a>, Literal)> {
        let rest = self.cursor.rest();
        let length = match delimited_length(rest) {
            Ok(length) => length,
            Err(length) => return Err(self.unclosed_literal(length)),
        };
        let text = self.unescape(&rest[1..length - 1], self.cursor.offset + 1);
        let has_suffix =
            rest[length..].strip_prefix('i').is_some_and(|after| !after.starts_with(is_name_character));
        let word = self.cursor.bump(length + usize::from(has_suffix));
        if text.is_empty() {
            let error = Diagnostic::new(Code::Syntax, word.span, "a literal cannot be empty");
            self.report.push(error.help("in a rule, write `ε` for an alternative that matches nothing"));
        }
        let ignores_case = has_suffix && has_case(&text);
        Ok((word, Literal { text, ignores_case }))
    }

    fn unclosed_literal(&mut self, length: usize) -> Reported {
        let open = self.cursor.bump(length);
        let help = match open.text.split_at(1) {
            (mark, inside) if inside.starts_with(&format!("\\{mark}")) => {
                r#"a backslash is written `"\\"`"#.to_owned()
            }
            (mark, _) => format!("end it with `{mark}` on the same line"),
        };
        self.fail(Diagnostic::new(Code::Syntax, open.span, "this literal is never closed").help(help))
    }

    /// `/regex/`: where it is, and the text between its slashes.
    pub(super) fn regex(&mut self) -> Parsed<(Span, String)> {
        let length = match delimited_length(self.cursor.rest()) {
            Ok(length) => length,
            Err(length) => {
                let error = Diagnostic::new(
                    Code::Syntax,
                    self.cursor.bump(length).span,
                    "this regex is never closed",
                );
                return Err(self.fail(error.help("end it with `/` on the same line")));
            }
        };
        let regex = self.cursor.bump(length);
        let next = self.cursor.lexeme();
        if !self.cursor.is_joined() || [";", "until", "push", "pop"].contains(&next.text) {
            return Ok((regex.span, regex.text[1..length - 1].to_owned()));
        }
        let help = if next.text.chars().all(|flag| "imsux".contains(flag)) {
            format!("flags go inside the regex, at its start: `(?{})`", next.text)
        } else {
            r"a slash inside a regex is written `\/`".to_owned()
        };
        self.cursor.bump(self.cursor.line().text.len());
        let message = format!("unexpected {} after a regex", quote(next.text));
        let error = Diagnostic::new(Code::Syntax, next.span, message).also(regex.span, "the regex");
        Err(self.fail(error.help(help)))
    }

    fn unescape(&mut self, written: &str, offset: usize) -> String {
        let mut text = String::new();
        let mut rest = written;
        while let Some((plain, escaped)) = rest.split_once('\\') {
            text.push_str(plain);
            if escaped.starts_with(LINE_ENDS) {
                rest = escaped.trim_start();
            } else if let Some((character, after)) = escape(escaped) {
                text.push(character);
                rest = after;
            } else {
                let start = offset + written.len() - escaped.len();
                let span = Span::new(start - 1, start + escaped.chars().next().map_or(0, char::len_utf8));
                let help = r#"the escapes are Rust's: \n \r \t \0 \\ \" \' \x7F \u{10FFFF}"#;
                self.report
                    .push(Diagnostic::new(Code::Syntax, span, "invalid escape in a literal").help(help));
                return written.to_owned();
            }
        }
        text + rest
    }
}

/// The length of `text` up to the next unescaped copy of its first character, which is an ASCII one.
/// If the line ends first, the error is the length up to there.
pub fn delimited_length(text: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let spans_lines = text.starts_with("/(?x");
    let mut at = 1;
    loop {
        at += match *bytes.get(at).ok_or(text.len())? {
            byte if byte == bytes[0] => return Ok(at + 1),
            b'\n' | b'\r' if !spans_lines => return Err(at),
            b'\\' if bytes[at + 1..].starts_with(b"\r\n") => 3,
            b'\\' => 2,
            _ => 1,
        };
    }
}

/// The character that the text after a backslash stands for, and the text after that.
fn escape(text: &str) -> Option<(char, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    let character = match letter {
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "0" => '\0',
        "\\" | "\"" | "'" => letter.chars().next()?,
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            return Some((code_point(digits).filter(char::is_ascii)?, rest));
        }
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            return Some((code_point(&digits.replace('_', ""))?, rest));
        }
        _ => return None,
    };
    Some((character, rest))
}

fn code_point(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?)
}
