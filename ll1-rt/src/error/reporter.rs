//! Collects the errors of one parse.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::escape::quoted;
use super::{Diagnosis, ErrorKind, Errors, Opener, SyntaxError, remarks, wording};
use crate::lexer::unterminated;
use crate::position::LineCursor;
use crate::tables::{END, LexerState, Tables};
use crate::tokens::Lexeme;

/// For so many errors the lexer is asked whether something is never closed.
const MOST_SEARCHES: usize = 100;

pub struct Reporter<'a> {
    tables: &'a Tables<'a>,
    text: &'a str,
    lines: LineCursor<'a>,
    explain_invalid: &'a dyn Fn(Lexeme, LexerState) -> Option<Fault>,
    max_errors: usize,
    pub errors: Errors,
}

/// An error that is not about the order of the tokens.
#[derive(Clone)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub message: String,
}

impl<'a> Reporter<'a> {
    /// `explain_invalid` may know more about a token of the invalid kind than that it is invalid.
    pub fn new(
        tables: &'a Tables<'a>,
        text: &'a str,
        max_errors: usize,
        explain_invalid: &'a dyn Fn(Lexeme, LexerState) -> Option<Fault>,
    ) -> Self {
        Self {
            tables,
            text,
            lines: LineCursor::new(text),
            explain_invalid,
            max_errors,
            errors: Errors::default(),
        }
    }

    pub fn has_overflowed(&self) -> bool {
        self.errors.is_truncated
    }

    /// Asks for the diagnosis only if there is room for it.
    pub fn unexpected(&mut self, diagnose: impl FnOnce(&str) -> Diagnosis) {
        if self.has_room() {
            let error = self.describe(&diagnose(self.text));
            // Recovery goes on from the last readings to fail, which may be behind those that the last error was about.
            if self.errors.list.last().is_none_or(|last| last.span.start <= error.span.start) {
                self.errors.list.push(error);
            }
        }
    }

    /// The scout may have seen errors that the machine now never gets to. So many of the first stand all the same, since
    /// it may be a repair of theirs that nests too deeply.
    pub fn too_deep(&mut self, token: Lexeme, max_depth: usize, standing: usize) {
        let list = &mut self.errors.list;
        list.truncate(list.partition_point(|error| error.span.start < token.start as usize).max(standing));
        let later =
            list.last().map(|last| last.span.clone()).filter(|last| last.start > token.start as usize);
        let message = format!("the input nests too deeply: more than {max_depth} rules are open");
        self.fault(Fault { kind: ErrorKind::NestingTooDeep, span: later.unwrap_or(span(token)), message });
    }

    pub fn too_ambiguous(&mut self, token: Lexeme) {
        let message = "the input can be read in too many ways to follow them all".to_owned();
        self.fault(Fault { kind: ErrorKind::TooAmbiguous, span: span(token), message });
    }

    pub fn fault(&mut self, fault: Fault) {
        if self.has_room() {
            let error = self.locate(fault);
            self.errors.list.push(error);
        }
    }

    fn has_room(&mut self) -> bool {
        self.errors.is_truncated = self.errors.len() >= self.max_errors;
        !self.errors.is_truncated
    }

    fn locate(&mut self, Fault { kind, span, message }: Fault) -> SyntaxError {
        let position = self.lines.position(span.start);
        SyntaxError { kind, span, position, found: None, expected: Vec::new(), message, opener: None }
    }

    /// The message for a string or comment that is never closed, if one begins at the error or just before it.
    fn unclosed(&self, diagnosis: &Diagnosis) -> Option<String> {
        let Diagnosis { found, previous, mode, .. } = *diagnosis;
        let mut starts = previous.filter(|it| it.end == found.start).into_iter().chain([found]);
        // Each search may go to the end of the text.
        if self.errors.len() >= MOST_SEARCHES {
            return None;
        }
        let opener = starts.find_map(|token| remarks::unclosed(self.tables, self.text, mode, token))?;
        Some(wording::unterminated(self.tables, opener.kind, &self.text[span(opener)]))
    }

    fn describe(&mut self, diagnosis: &Diagnosis) -> SyntaxError {
        let found = diagnosis.found;
        let is_invalid = found.kind == self.tables.invalid_token();
        let tables = self.tables;
        let name = |kind: u16| tables.tokens[usize::from(kind)].name.to_owned();
        let expected = diagnosis.expected.iter().map(|expected| name(expected.kind)).collect();
        if is_invalid && let Some(fault) = (self.explain_invalid)(found, diagnosis.mode) {
            return SyntaxError { expected, ..self.locate(fault) };
        }

        let kind = match found.kind {
            END => ErrorKind::UnexpectedEnd,
            _ if is_invalid => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut message = self
            .unclosed(diagnosis)
            .unwrap_or_else(|| wording::unexpected(self.tables, diagnosis, self.text));
        let opener = diagnosis.opener.map(|opener| {
            let position = self.lines.position(opener.start as usize);
            message += &format!("; the {} at {position} is still open", quoted(&self.text[span(opener)]));
            Opener { span: span(opener), position }
        });
        let error = self.locate(Fault { kind, span: span(found), message });
        SyntaxError { found: (!is_invalid).then(|| name(found.kind)), expected, opener, ..error }
    }
}

impl Fault {
    /// Explains an invalid token of the generated lexer, if it is more than text that no token matches.
    pub fn of_lexer(tables: &Tables<'_>, text: &str, mode: LexerState, token: Lexeme) -> Option<Self> {
        if tables.is_bad_indentation(token) {
            let message = "the indentation of this line matches no open block".to_owned();
            return Some(Self { kind: ErrorKind::BadIndentation, span: span(token), message });
        }
        let opener = unterminated(&tables.lexer, text, mode, token)?;
        let message = wording::unterminated(tables, opener.kind, &text[span(opener)]);
        Some(Self { kind: ErrorKind::UnterminatedToken, span: span(opener), message })
    }

    pub fn too_large(reason: &str) -> Self {
        Self {
            kind: ErrorKind::InputTooLarge,
            span: 0..0,
            message: format!("the input is too large: {reason}"),
        }
    }
}

fn span(token: Lexeme) -> Range<usize> {
    token.start as usize..token.end as usize
}
