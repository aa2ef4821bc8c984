//! A place in the source.

use ll1_gen::tooling::foreign::KEYWORDS;
use ll1_gen::tooling::grammar::Span;

use super::remarks::{Refused, Remarks, Translated, quote};

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// How deeply brackets may nest. It leaves room for the groups that translation adds.
const MOST_DEPTH: usize = 50;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub source: &'a str,
    pub offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn advance(&mut self, bytes: usize) -> &'a str {
        self.offset += bytes;
        &self.source[self.offset - bytes..self.offset]
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text]).is_some()
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> Option<&'a str> {
        texts.iter().find(|text| self.at(text)).map(|text| self.advance(text.len()))
    }

    pub fn take_while(&mut self, holds: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest().find(|it| !holds(it)).unwrap_or(self.rest().len()))
    }

    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|it| !LINE_ENDS.contains(&it))
    }

    /// The text before `closer`, which is taken too.
    pub fn take_until(&mut self, closer: &str) -> Option<&'a str> {
        let inside = self.advance(self.rest().find(closer)?);
        self.advance(closer.len());
        Some(inside)
    }

    /// The rest of the line, but not so much that looking at it from every place would be slow.
    pub fn ahead(&self) -> &'a str {
        const MOST_BYTES: usize = 400;
        let rest = self.rest();
        let end = (0..=rest.len().min(MOST_BYTES)).rfind(|&end| rest.is_char_boundary(end)).unwrap_or(0);
        let line = rest[..end].split_once('\n').map_or(&rest[..end], |(line, _)| line);
        line.split_once('\r').map_or(line, |(line, _)| line)
    }

    pub fn starts_line(&self) -> bool {
        let before = self.source[..self.offset].trim_end_matches(is_blank);
        before.is_empty() || before.ends_with(LINE_ENDS)
    }

    pub fn follows_space(&self) -> bool {
        self.source[..self.offset].ends_with(is_space)
    }

    pub fn follows_wide_space(&self) -> bool {
        ["  ", "\t"].iter().any(|space| self.source[..self.offset].ends_with(space))
    }

    /// The text of a literal in any quotes, where a quote may also be a prime or a terminal.
    pub fn quoted(&mut self) -> Option<String> {
        let (opener, closers) = match self.peek()? {
            '\'' | '‘' if self.source[..self.offset].ends_with(|it| is_word_character(it) || it == '\'') => {
                return None;
            }
            opener @ ('\'' | '‘') => (opener, ['\'', '’']),
            opener @ ('"' | '“') => (opener, ['"', '”']),
            _ => return None,
        };
        let rest = &self.ahead()[opener.len_utf8()..];
        let length = rest.find(closers)?;
        let (inside, closer) = (&rest[..length], rest[length..].chars().next()?);
        if opener == '\'' && inside.len() > 1 && inside.starts_with(' ') {
            return None;
        }
        self.advance(opener.len_utf8() + length + closer.len_utf8());
        Some(
            match inside {
                r"\n" => "\n",
                r"\t" => "\t",
                r"\r" => "\r",
                _ => inside,
            }
            .to_owned(),
        )
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.offset)
    }

    pub fn expected(mut self, what: &str, remarks: &mut Remarks) -> Refused {
        let start = self.offset;
        if self.take_while(is_word_character).is_empty() && self.bump().is_none() {
            let end = self.source.trim_end().len();
            return remarks
                .syntax(Span::new(end, end), format!("expected {what}, found the end of the file"));
        }
        let found = quote(&self.source[start..self.offset]);
        remarks.syntax(self.span_from(start), format!("expected {what}, found {found}"))
    }

    pub fn unclosed(&self, start: usize, what: &str, remarks: &mut Remarks) -> Refused {
        let opener = self.source[start..].chars().next().map_or(0, char::len_utf8);
        remarks.syntax(Span::new(start, start + opener), format!("this {what} is never closed"))
    }

    pub fn deeper(&self, depth: usize, remarks: &mut Remarks) -> Translated<usize> {
        if depth < MOST_DEPTH {
            return Ok(depth + 1);
        }
        let message = format!("more than {MOST_DEPTH} groups and repetitions are inside one another");
        Err(remarks.too_large(self.span_from(self.offset), message))
    }

    /// What follows a backslash in C, and in the notations that borrow from it.
    pub fn escape(&mut self) -> Option<char> {
        let digits = |scanner: &mut Self, radix, most| {
            let length = scanner.rest().chars().take(most).take_while(|it| it.is_digit(radix)).count();
            char::from_u32(u32::from_str_radix(scanner.advance(length), radix).ok()?)
        };
        if self.peek()?.is_digit(8) {
            return digits(self, 8, 3);
        }
        match self.bump()? {
            'x' | 'u' if self.eat("{") => digits(self, 16, 6).filter(|_| self.eat("}")),
            'x' => digits(self, 16, 2),
            'u' => digits(self, 16, 4),
            'U' => digits(self, 16, 8),
            sign if sign.is_ascii_punctuation() || sign == ' ' => Some(sign),
            letter => "\x07\x08\x1B\x0C\n\r\t\x0B".chars().nth("abefnrtv".find(letter)?),
        }
    }
}

/// Whether the rest of a line is a declaration of ll1.
pub fn starts_declaration(mut line: Scanner<'_>) -> bool {
    line.take_while(is_blank);
    KEYWORDS.iter().any(|keyword| line.at(keyword)) && line.ahead().contains(';')
}

/// White space, with the characters of no width that come along when text is pasted.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}')
}

/// White space within a line.
pub fn is_blank(character: char) -> bool {
    is_space(character) && !LINE_ENDS.contains(&character)
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}')
}

/// Each line, without its end. A scanner's source stops where its line does.
pub fn lines(source: &str) -> impl Iterator<Item = Scanner<'_>> {
    let mut scanner = Scanner::new(source);
    std::iter::from_fn(move || {
        let offset = scanner.peek().map(|_| scanner.offset)?;
        scanner.take_line();
        let line = Scanner { source: &source[..scanner.offset], offset };
        scanner.eat_any(&["\r\n", "\n", "\r"]);
        Some(line)
    })
}

/// The lines of a comment, without the stars and rulers that frame them.
pub fn comment_lines(comment: &str) -> Vec<String> {
    let is_frame = |it| is_space(it) || "*/#;=-".contains(it);
    let text = |line: Scanner<'_>| {
        line.rest().trim_start_matches(is_frame).trim_end_matches(|it| is_space(it) || it == '*').to_owned()
    };
    lines(comment).map(text).filter(|line| !line.is_empty()).collect()
}
