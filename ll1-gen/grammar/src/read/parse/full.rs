//! Rules of the full notation.

use super::{Parsed, Parser, Reported, habits, starts};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Repetition;
use crate::read::limits::NESTING;
use crate::read::report::quote;
use crate::read::syntax::{Alternative, Expr, Form, Rule, Symbol, Template, Word};

/// An expression, and the depth of the most deeply nested thing in it.
type Nested<'a> = (Expr<'a>, usize);

impl<'a> Parser<'a, '_> {
    pub(super) fn full_rule(&mut self, name: Word<'a>) {
        let mut rule = Rule { name, doc: self.cursor.doc(), alternatives: Vec::new() };
        self.take(name);
        if self.alternatives(&mut rule).is_err() {
            self.recover();
        }
        self.rules.push(rule);
    }

    pub(super) fn template(&mut self, head: starts::TemplateHead<'a>) {
        let starts::TemplateHead { name, parameters, sign } = head;
        self.take(name);
        self.cursor = sign.after("=".len());
        let parsed = self.choice(1, "a template").and_then(|(body, _)| {
            if self.cursor.eat(";") {
                Ok(body)
            } else if self.at_end_of_rule() {
                self.missing_semicolon(&format!("the template {}", quote(name.text)));
                Ok(body)
            } else {
                Err(self.unexpected("`|` or `;`"))
            }
        });
        let body = parsed.unwrap_or_else(|Reported| {
            self.recover();
            Expr::empty(name.span)
        });
        self.templates.push(Template {
            name,
            parameters,
            body,
            span: self.cursor.span_from(name.span.start),
        });
    }

    fn alternatives(&mut self, rule: &mut Rule<'a>) -> Parsed<()> {
        loop {
            // A comment may stand above the `=` or `|`, or between that and the alternative.
            let doc_above = self.cursor.doc();
            self.cursor.bump(1);
            let doc = doc_above.or_else(|| self.cursor.doc());
            rule.alternatives.push(self.alternative(doc)?);
            if self.cursor.eat(";") {
                return Ok(());
            } else if self.at_end_of_rule() {
                self.missing_semicolon(&format!("the rule {}", quote(rule.name.text)));
                return Ok(());
            } else if !self.cursor.at("|") {
                return Err(self.unexpected("`|` or `;`"));
            }
        }
    }

    fn alternative(&mut self, doc: Option<String>) -> Parsed<Alternative<'a>> {
        let mut alternative = Alternative { body: self.sequence(0)?.0, kind: None, precedence: None, doc };
        loop {
            if alternative.kind.is_none() && self.cursor.eat("=>") {
                alternative.kind = Some(self.expect_name("the name of a kind of node")?);
            } else if alternative.precedence.is_none() && self.cursor.eat_keyword("%prec") {
                let Some(symbol) = self.symbol()? else {
                    return Err(self.unexpected("a token or a name from a precedence line"));
                };
                alternative.precedence = Some(symbol);
            } else {
                return Ok(alternative);
            }
        }
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Nested<'a>> {
        let start = self.cursor.offset;
        let (mut items, mut deepest) = (Vec::new(), depth);
        while let Some((item, item_depth)) = self.field(depth)? {
            items.push(item);
            deepest = deepest.max(item_depth);
        }
        let span = self.cursor.span_from(start);
        Ok((
            if items.len() == 1 { items.remove(0) } else { Expr { form: Form::Sequence(items), span } },
            deepest,
        ))
    }

    /// `name:item`, or an item alone.
    fn field(&mut self, depth: usize) -> Parsed<Option<Nested<'a>>> {
        if self.at_end_of_rule() {
            return Ok(None);
        }
        let Some(name) = self.cursor.name().filter(|name| self.cursor.after(name.text.len()).at(":")) else {
            return self.repetition(depth);
        };
        let depth = self.deeper(depth)?;
        self.take(name);
        self.cursor.bump(1);
        let Some((item, deepest)) = self.field(depth)? else {
            return Err(self.unexpected("the item that the field names"));
        };
        let span = self.cursor.span_from(name.span.start);
        Ok(Some((Expr { form: Form::Field(name, Box::new(item)), span }, deepest)))
    }

    fn repetition(&mut self, depth: usize) -> Parsed<Option<Nested<'a>>> {
        let start = self.cursor.offset;
        let Some((mut item, mut deepest)) = self.atom(depth)? else { return Ok(None) };
        loop {
            let repetition = match self.cursor.rest().as_bytes().first() {
                Some(b'?') => Repetition::Optional,
                Some(b'*') => Repetition::ZeroOrMore,
                Some(b'+') => Repetition::OneOrMore,
                _ => return Ok(Some((item, deepest))),
            };
            deepest = self.deeper(deepest)?;
            self.cursor.bump(1);
            item =
                Expr { form: Form::Repeat(Box::new(item), repetition), span: self.cursor.span_from(start) };
        }
    }

    fn atom(&mut self, depth: usize) -> Parsed<Option<Nested<'a>>> {
        let start = self.cursor.offset;
        let (form, deepest) = if self.cursor.at("(") {
            return self.group(depth).map(Some);
        } else if self.cursor.eat("&") {
            if !self.cursor.at("(") {
                return Err(self.fail(self.expected("`(`").help(r#"a guard is written `&(NAME "=")`"#)));
            }
            let (inside, deepest) = self.group(depth)?;
            (Form::Guard(Box::new(inside)), deepest)
        } else if self.cursor.eat("~") {
            let depth = self.deeper(depth)?;
            let inside = if self.at_end_of_rule() { None } else { self.atom(depth)? };
            let Some((inside, deepest)) = inside else {
                return Err(self.unexpected("the tokens that `~` leaves out"));
            };
            (Form::Except(Box::new(inside)), deepest)
        } else if let Some(name) =
            self.cursor.name().filter(|name| self.cursor.after(name.text.len()).at("<"))
        {
            self.arguments(name, depth)?
        } else {
            return Ok(self.symbol()?.map(|symbol| (symbol.into(), depth)));
        };
        Ok(Some((Expr { form, span: self.cursor.span_from(start) }, deepest)))
    }

    /// `name<a, b>`
    fn arguments(&mut self, name: Word<'a>, depth: usize) -> Parsed<(Form<'a>, usize)> {
        let depth = self.deeper(depth)?;
        self.take(name);
        let opener = self.cursor.bump(1);
        let (mut arguments, mut deepest) = (Vec::new(), depth);
        while arguments.is_empty() || self.cursor.eat(",") {
            let (argument, argument_depth) = self.choice(depth, "an argument")?;
            arguments.push(argument);
            deepest = deepest.max(argument_depth);
        }
        self.close(opener, ">", "`,` or `>`")?;
        Ok((Form::Use(name, arguments), deepest))
    }

    fn group(&mut self, depth: usize) -> Parsed<Nested<'a>> {
        let depth = self.deeper(depth)?;
        let opener = self.cursor.bump(1);
        let (inside, deepest) = self.choice(depth, "a group")?;
        self.close(opener, ")", "`|` or `)`")?;
        Ok((Expr { form: inside.form, span: self.cursor.span_from(opener.span.start) }, deepest))
    }

    /// Branches that are no alternatives of a rule.
    fn choice(&mut self, depth: usize, place: &str) -> Parsed<Nested<'a>> {
        let start = self.cursor.offset;
        let (mut branches, mut deepest) = (Vec::new(), depth);
        while branches.is_empty() || self.cursor.eat("|") {
            let (branch, branch_depth) = self.sequence(depth)?;
            branches.push(branch);
            deepest = deepest.max(branch_depth);
        }
        if let Some(suffix) = self.cursor.at_any(&["=>", "%prec"]) {
            let message = format!("`{suffix}` belongs to a whole alternative, and cannot stand in {place}");
            let error = Diagnostic::new(Code::Syntax, self.cursor.peek(suffix.len()).span, message);
            let help = match place {
                "a group" => "move it after the group, or make the group a rule",
                _ => "a template builds no node: move it to the alternative that uses the template",
            };
            return Err(self.fail(error.help(help)));
        }
        let span = self.cursor.span_from(start);
        Ok((
            if branches.len() == 1 {
                branches.remove(0)
            } else {
                Expr { form: Form::Choice(branches), span }
            },
            deepest,
        ))
    }

    fn close(&mut self, opener: Word<'a>, closer: &str, expected: &str) -> Parsed<()> {
        if self.cursor.at(";") || self.at_end_of_rule() {
            let message = format!("this {} is never closed", quote(opener.text));
            let error = Diagnostic::new(Code::Syntax, opener.span, message);
            return Err(
                self.fail(error.also(self.cursor.span_from(self.cursor.offset), "the rule ends here"))
            );
        }
        if self.cursor.eat(closer) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn symbol(&mut self) -> Parsed<Option<Symbol<'a>>> {
        if self.at_quote() {
            return self.quoted_symbol().map(Some);
        }
        let sign = || self.cursor.at_any(&["$", "%empty"]).map(|sign| self.cursor.peek(sign.len()));
        Ok(self.cursor.name().or_else(sign).map(|word| self.take(word).into()))
    }

    /// Whether the next item has begun. A line may begin with `field:` or `name =>` and still be in this rule.
    fn at_end_of_rule(&self) -> bool {
        let cursor = self.cursor;
        let is_foreign_head = |(name, sign): (Word<'_>, Word<'_>)| match sign.text {
            ":" => cursor.indent == Some(0) && name.span.end < sign.span.start,
            sign => sign != "=>",
        };
        cursor.at_end()
            || starts::declaration(cursor)
            || starts::full_rule(cursor).is_some()
            || starts::template(cursor).is_some()
            || cursor.starts_line() && habits::head(cursor).is_some_and(is_foreign_head)
    }

    fn deeper(&mut self, depth: usize) -> Parsed<usize> {
        if depth < NESTING.most {
            Ok(depth + 1)
        } else {
            Err(self.fail(NESTING.exceeded(self.cursor.lexeme().span)))
        }
    }

    fn unexpected(&mut self, expected: &str) -> Reported {
        let mut error = self.expected(expected);
        error.help.extend(habits::in_full_rule(self.cursor));
        self.fail(error)
    }
}
