//! Rules of the textbook notation.
//!
//! Almost any text is a valid run of terminals, so a line that was meant as something else would
//! quietly join the rule above it. The layout is the only evidence, and is checked here.

use super::cursor::{ARROWS, is_space};
use super::literal::delimited_length;
use super::{Parsed, Parser, habits, starts};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Notation;
use crate::read::report::{FULL_NOTATION_ONLY, quote, quote_literal};
use crate::read::syntax::{Alternative, Expr, Form, Rule, Symbol, Word};
use crate::support::Span;

impl<'a> Parser<'a, '_> {
    pub(super) fn textbook_rule(&mut self, name: Word<'a>) {
        let mut rule = Rule { name, doc: self.cursor.doc(), alternatives: Vec::new() };
        let margin = self.cursor.indent.unwrap_or(0);
        self.take(name);
        let mut separator = self.cursor.at_any(&ARROWS);
        while let Some(sign) = separator {
            let doc_above = self.cursor.doc();
            self.cursor.bump(sign.len());
            self.check_comment_between_bars();
            let doc_below = self.cursor.doc();
            let mut alternative = self.production(margin);
            alternative.doc = doc_above.or(doc_below.filter(|_| !alternative.body.items().is_empty()));
            rule.alternatives.push(alternative);
            separator = self.at_bar().then_some("|");
        }
        if !self.cursor.starts_line() && starts::textbook_rule(self.cursor).is_some() {
            self.check_second_arrow(&rule);
        }
        self.rules.push(rule);
    }

    fn production(&mut self, margin: usize) -> Alternative<'a> {
        let start = self.cursor.offset;
        let (mut items, mut precedence) = (Vec::<Expr<'a>>::new(), None);
        loop {
            self.skip_line_number();
            if self.at_end_of_production() || self.report.is_full() {
                break;
            }
            let is_at_margin = self.cursor.indent.is_some_and(|indent| indent <= margin);
            if is_at_margin && self.check_line_at_margin(&items).is_err() {
                self.skip_stray_text();
            } else if precedence.is_some() {
                self.fail(
                    self.expected("`|` or the next rule").help("`%prec` comes last in its alternative"),
                );
                self.skip_stray_text();
            } else if self.cursor.eat_keyword("%prec") {
                if self.at_end_of_production() {
                    self.fail(self.expected("a token or a name from a precedence line"));
                } else {
                    precedence = self.textbook_symbol().ok();
                }
            } else if let Ok(symbol) = self.textbook_symbol() {
                items.push(symbol.into());
            }
        }
        let span = match (items.first(), items.last()) {
            (Some(first), Some(last)) => first.span.join(last.span),
            _ => self.cursor.span_from(start),
        };
        Alternative { body: Expr { form: Form::Sequence(items), span }, kind: None, precedence, doc: None }
    }

    fn at_end_of_production(&self) -> bool {
        let cursor = self.cursor;
        let at_unknown_declaration = cursor.indent == Some(0)
            && cursor.directive().is_some_and(|word| !matches!(word.text, "%empty" | "%prec"));
        cursor.at_end()
            || self.at_bar()
            || starts::declaration(cursor)
            || at_unknown_declaration
            || starts::textbook_rule(cursor).is_some()
    }

    /// A `|` that is not part of a longer word such as `||`.
    fn at_bar(&self) -> bool {
        self.cursor.at("|") && self.cursor.word_before(&['"', '\'']).text == "|"
    }

    fn textbook_symbol(&mut self) -> Parsed<Symbol<'a>> {
        if let Some(arrow) = self.cursor.at_any(&ARROWS).or(self.cursor.at_any(&["-->"])) {
            let help = if self.cursor.starts_line() {
                "write `|` to add an alternative to the rule above".to_owned()
            } else {
                format!("write `name -> …` to start a rule, or {} for a terminal", quote_literal(arrow))
            };
            let span = self.cursor.bump(arrow.len()).span;
            return Err(self.fail(
                Diagnostic::new(Code::Slip, span, format!("`{arrow}` starts no rule here")).help(help),
            ));
        }
        if !self.at_quote() || self.at_bare_quote() {
            return Ok(self.take(self.cursor.word()).into());
        }
        let symbol = self.quoted_symbol()?;
        if !self.cursor.is_joined() || self.at_bar() || self.at_quote() || self.cursor.word().text.is_empty()
        {
            return Ok(symbol);
        }
        let next = self.cursor.bump(self.cursor.word().text.len());
        let message = format!("{} is joined to a literal", quote(next.text));
        let error = Diagnostic::new(Code::Slip, next.span, message)
            .replacement("put white space between symbols", format!(" {}", next.text));
        Err(self.fail(error.note(FULL_NOTATION_ONLY)))
    }

    /// A quote that is a terminal itself, as in `char -> ' letter '`.
    fn at_bare_quote(&self) -> bool {
        let rest = self.cursor.rest();
        let opens_literal =
            |length: usize| rest.starts_with('"') || rest[1..length - 1].chars().all(is_space);
        rest[1..].chars().next().is_none_or(is_space) && !delimited_length(rest).is_ok_and(opens_literal)
    }

    /// A line that starts as far left as its rule does, but with neither a name and an arrow nor a `|`.
    fn check_line_at_margin(&mut self, items_before: &[Expr<'a>]) -> Parsed<()> {
        let cursor = self.cursor;
        let first = cursor.word();
        let second = cursor.after(first.text.len());
        if !second.starts_line() && !first.text.is_empty() && starts::textbook_rule(second).is_some() {
            let message = "a rule has one name before its arrow";
            let error = Diagnostic::new(Code::Slip, first.span.join(second.word().span), message);
            return Err(
                self.fail(error.help(format!("remove {}, or join the words with `-`", quote(first.text))))
            );
        }
        if items_before.is_empty() || cursor.at_any(&ARROWS).is_some() {
            return Ok(());
        }
        if let Some((name, sign)) = habits::head(cursor) {
            return Err(self.fail(habits::wrong_head(name, sign, Some(Notation::Textbook))));
        }
        let is_foreign = cursor.at_any(&["#", "--", "(*", "%%", "```"]).is_some();
        let code = if is_foreign { Code::Slip } else { Code::PossibleSlip };
        let slip = Diagnostic::new(
            code,
            cursor.line().span,
            "this line reads as more symbols of the rule above",
        )
        .help("start it with `//` if it is a comment or with `|` if it is an alternative, or else indent it");
        self.report.push(slip);
        if is_foreign { Err(super::Reported) } else { Ok(()) }
    }

    /// In `op -> / | // | %`, the comment hides two alternatives.
    fn check_comment_between_bars(&mut self) {
        if self.cursor.gap().starts_with(" // |") {
            let start = self.cursor.previous_end + 1;
            let warning =
                Diagnostic::new(Code::PossibleSlip, Span::new(start, start + 2), "`//` starts a comment");
            self.report.push(warning.or_terminal("//"));
        }
    }

    /// In `type -> base -> type`, the second arrow starts a rule and leaves the first one empty.
    fn check_second_arrow(&mut self, rule: &Rule<'a>) {
        if rule.alternatives.last().is_some_and(|last| last.body.items().is_empty()) {
            let name = self.cursor.word();
            let message = format!("{} starts a new rule here, after an empty alternative", quote(name.text));
            let help =
                r#"write `"->"` for an arrow that is a terminal, or start the rule on a line of its own"#;
            self.report.push(Diagnostic::new(Code::PossibleSlip, name.span, message).help(help));
        }
    }
}
