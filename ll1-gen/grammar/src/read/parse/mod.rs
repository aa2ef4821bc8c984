//! From text to a syntax tree: the top level of a file, and what both notations share.

mod cursor;
mod declaration;
mod full;
mod habits;
mod literal;
mod starts;
mod textbook;

use std::collections::HashSet;

use super::decode::is_unmarked_utf16;
use super::limits;
use super::report::{Report, quote};
use super::syntax::{Declarations, File, Rule, Template, Word, is_name_character};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::grammar::{Notation, TemplateId};
use crate::support::{IdVec, Span};
pub use cursor::{ARROWS, Cursor};
pub use habits::DEFINERS;
pub use literal::delimited_length;
pub use starts::KEYWORDS;

/// Gives `None`, after an error, when the file has no rule to go on with.
pub fn parse<'a>(source: &'a str, report: &mut Report) -> Option<File<'a>> {
    if is_unmarked_utf16(source.as_bytes()) {
        let message = "the file is not UTF-8 text: it is binary, or UTF-16 without a byte-order mark";
        report.push(Diagnostic::new(Code::Syntax, Span::default(), message).help("save it as UTF-8"));
        return None;
    }
    let mut parser = Parser {
        cursor: Cursor::new(source),
        report,
        notation: None,
        rules: Vec::new(),
        templates: IdVec::new(),
        declarations: Declarations::default(),
        excused: HashSet::new(),
        has_line_numbers: false,
        owes_brace: false,
    };
    while !parser.cursor.at_end() {
        parser.item();
        if parser.report.is_full() {
            return None;
        }
    }
    let Parser { cursor, notation, rules, templates, declarations, excused, .. } = parser;
    if let Some(opener) = cursor.open_comment {
        let error = Diagnostic::new(Code::Syntax, opener, "this comment is never closed");
        report.push(error.help(r#"end it with `*/`, or write `"/*"` for a token"#));
        return None;
    }
    if rules.is_empty() && !report.has_errors() {
        let error =
            Diagnostic::new(Code::Syntax, cursor.span_from(cursor.offset), "the grammar has no rules");
        report.push(error.help(r#"a rule looks like `list = "[" list* "]";` or like `S -> a S b | ε`"#));
    }
    let notation = notation.filter(|_| !rules.is_empty())?;
    Some(File { notation, rules, templates, declarations, excused })
}

struct Parser<'a, 'r> {
    cursor: Cursor<'a>,
    report: &'r mut Report,
    /// Unknown until the first rule.
    notation: Option<Notation>,
    rules: Vec<Rule<'a>>,
    templates: IdVec<TemplateId, Template<'a>>,
    declarations: Declarations<'a>,
    excused: HashSet<&'a str>,
    has_line_numbers: bool,
    /// An error ended a `%mode` early, so its `}` may be yet to come.
    owes_brace: bool,
}

/// Proof that an error is in the report.
struct Reported;

type Parsed<T> = Result<T, Reported>;

impl<'a> Parser<'a, '_> {
    fn item(&mut self) {
        self.skip_line_number();
        if self.cursor.directive().is_some() {
            self.declaration(None);
        } else if let Some(name) =
            starts::full_rule(self.cursor).filter(|_| self.notation != Some(Notation::Textbook))
        {
            self.notation = Some(Notation::Full);
            self.full_rule(name);
        } else if let Some(head) =
            starts::template(self.cursor).filter(|_| self.notation != Some(Notation::Textbook))
        {
            self.notation = Some(Notation::Full);
            self.template(head);
        } else if let Some(name) =
            starts::textbook_rule(self.cursor).filter(|_| self.notation != Some(Notation::Full))
        {
            self.notation = Some(Notation::Textbook);
            self.textbook_rule(name);
        } else if !(self.owes_brace && self.cursor.eat("}")) {
            self.report.push(habits::stray_text(self.cursor, self.notation));
            self.skip_stray_text();
        }
    }

    /// Numbered lines are one error, however many there are.
    fn skip_line_number(&mut self) {
        let Some(number) = habits::line_number(self.cursor) else { return };
        let after = self.cursor.after(number.text.len());
        if self.has_line_numbers && after.at("|") || !after.starts_line() && starts_rule(after) {
            if !std::mem::replace(&mut self.has_line_numbers, true) {
                let error =
                    Diagnostic::new(Code::Slip, number.span, "the lines of a grammar are not numbered");
                self.report
                    .push(error.help("remove the numbers: productions count from 1 in the order written"));
            }
            let indent = self.cursor.indent;
            self.cursor = after;
            self.cursor.indent = indent;
        }
    }

    /// Skips to the next line that may start an item.
    fn skip_stray_text(&mut self) {
        loop {
            let line = self.cursor.bump(self.cursor.line().text.len());
            self.excuse(line.text);
            let cursor = self.cursor;
            if cursor.at_end()
                || cursor.at("%")
                || starts_rule(cursor)
                || habits::line_number(cursor).is_some()
            {
                return;
            }
        }
    }

    /// After an error, skips past the next `;`, or else to the next item.
    fn recover(&mut self) {
        while !self.at_next_item() && !self.cursor.eat(";") {
            let length = if self.at_quote() || self.cursor.at("/") {
                literal::delimited_length(self.cursor.rest()).unwrap_or_else(|length| length)
            } else {
                self.cursor.name().unwrap_or(self.cursor.lexeme()).text.len()
            };
            self.cursor.bump(length);
        }
    }

    fn at_next_item(&self) -> bool {
        let cursor = self.cursor;
        cursor.at_end() || starts::declaration(cursor) || cursor.starts_line() && starts_rule(cursor)
    }

    /// Keeps the names in text that could not be read from being reported as undefined too.
    fn excuse(&mut self, text: &'a str) {
        self.excused.extend(text.split(|character| !is_name_character(character) && character != '\''));
        self.excused.extend(text.split_whitespace());
    }

    /// Takes a name that has been seen.
    fn take(&mut self, name: Word<'a>) -> Word<'a> {
        if name.text.len() > limits::NAME_BYTES.most {
            self.report.push(limits::NAME_BYTES.exceeded(name.span));
        }
        self.cursor.bump(name.text.len())
    }

    fn expect_name(&mut self, what: &str) -> Parsed<Word<'a>> {
        match self.cursor.name() {
            Some(name) => Ok(self.take(name)),
            None => Err(self.fail(self.expected(what))),
        }
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.cursor.eat(text) { Ok(()) } else { Err(self.fail(self.expected(&quote(text)))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let (span, found) = match self.cursor.lexeme() {
            Word { text: "", .. } => {
                (self.cursor.span_from(self.cursor.offset), "the end of the file".to_owned())
            }
            Word { text, span } => (span, quote(text)),
        };
        Diagnostic::new(Code::Syntax, span, format!("expected {what}, found {found}"))
    }

    fn missing_semicolon(&mut self, item: &str) -> Reported {
        let span = self.cursor.span_from(self.cursor.offset);
        let error = Diagnostic::new(Code::Syntax, span, format!("missing `;` after {item}"));
        self.fail(
            error.label("add `;` here").with_fix(Fix::new("add `;`", vec![Edit::insert(span.start, ";")])),
        )
    }

    fn fail(&mut self, error: Diagnostic) -> Reported {
        // Whatever is missing after an unclosed comment is probably inside it.
        if self.cursor.open_comment.is_none() {
            self.report.push(error);
        }
        Reported
    }
}

/// Whether a rule starts here, in this or any other notation.
fn starts_rule(cursor: Cursor<'_>) -> bool {
    habits::head(cursor).is_some()
        || starts::textbook_rule(cursor).is_some()
        || starts::template(cursor).is_some()
}
