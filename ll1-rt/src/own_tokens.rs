//! Tokens from the user's own lexer, checked before anything relies on them.

use alloc::format;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::Range;

use crate::ErrorKind;
use crate::error::Fault;
use crate::tables::{END, Tables, TokenRole};
use crate::tokens::{Lexeme, Tokens};

/// The user's tokens, with their kinds as numbers.
pub type RawTokens<'a> = &'a mut dyn Iterator<Item = (u16, Range<usize>)>;

/// Yields tokens and trivia, and then [`END`]. From an impossible token on, the rest of the text is one
/// invalid token, which the parser reports in its turn.
pub struct Checked<'a> {
    tables: &'a Tables<'a>,
    text: &'a str,
    source: RawTokens<'a>,
    /// Where the last token ended.
    position: usize,
    count: usize,
    has_ended: bool,
    flaw: &'a Flaw,
}

/// The invalid token that stands for an impossible one, and what was wrong.
#[derive(Default)]
pub struct Flaw(OnceCell<(Lexeme, Fault)>);

impl<'a> Checked<'a> {
    pub fn new(tables: &'a Tables<'a>, text: &'a str, source: RawTokens<'a>, flaw: &'a Flaw) -> Self {
        Self { tables, text, source, position: 0, count: 0, has_ended: false, flaw }
    }

    /// The tokens, with the trivia that is not empty.
    pub fn store(self) -> Tokens {
        let (tables, mut tokens, mut trivia) = (self.tables, Tokens::default(), Vec::new());
        for lexeme in self {
            if !is_trivia(tables, lexeme) {
                tokens.push(lexeme);
            } else if lexeme.start < lexeme.end {
                trivia.push(lexeme);
            }
        }
        tokens.extras_mut().listed_trivia = Some(trivia);
        tokens
    }

    pub fn without_trivia(self) -> impl Iterator<Item = Lexeme> {
        let tables = self.tables;
        self.filter(move |&lexeme| !is_trivia(tables, lexeme))
    }

    fn objection(&mut self, kind: u16, span: &Range<usize>) -> Option<&'static str> {
        Some(match () {
            () if span.start > span.end => "ends before it starts",
            () if span.end > self.text.len() => "goes beyond the end of the text",
            () if self.text.get(span.clone()).is_none() => "splits a character",
            () if span.start < self.position => "starts before the previous one ends",
            () if usize::from(kind) >= self.tables.tokens.len() => "is of no known kind",
            () if kind == END && self.source.next().is_some() => "is the end of input, yet more follow",
            () if self.count >= u32::MAX as usize - 2 => "is one more than can be counted",
            () => return None,
        })
    }
}

impl Iterator for Checked<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        if self.has_ended {
            return None;
        }
        let len = self.text.len() as u32;
        if self.flaw.0.get().is_none()
            && let Some((kind, span)) = self.source.next()
        {
            self.count += 1;
            if let Some(objection) = self.objection(kind, &span) {
                let message = format!("the lexer's token number {}, at {span:?}, {objection}", self.count);
                let fault =
                    Fault { kind: ErrorKind::BadTokenStream, span: self.position..self.position, message };
                let rest =
                    Lexeme { kind: self.tables.invalid_token(), start: self.position as u32, end: len };
                return Some(self.flaw.0.get_or_init(|| (rest, fault)).0);
            }
            if kind != END {
                self.position = span.end;
                return Some(Lexeme { kind, start: span.start as u32, end: span.end as u32 });
            }
        }
        self.has_ended = true;
        Some(Lexeme { kind: END, start: len, end: len })
    }
}

impl Flaw {
    pub fn explain(&self, invalid: Lexeme) -> Option<Fault> {
        self.0.get().filter(|(token, _)| *token == invalid).map(|(_, fault)| fault.clone())
    }
}

fn is_trivia(tables: &Tables<'_>, lexeme: Lexeme) -> bool {
    tables.tokens[usize::from(lexeme.kind)].role == TokenRole::Trivia
}
