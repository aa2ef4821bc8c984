//! Rules, their alternatives and the kinds of node that they build.

use std::collections::HashSet;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{
    Alternative, Expr, Form, Kind, KindId, Notation, Rule, RuleId, Symbol, Terminal, TerminalId,
};
use crate::read::report::{duplicate, quote};
use crate::read::syntax::{self, Word};
use crate::support::IdSet;

impl<'a> Resolver<'a, '_> {
    /// The rule that each rule of the file is, or is part of.
    pub(super) fn declare_rules(&mut self) -> Vec<RuleId> {
        self.file.rules.iter().map(|rule| self.declare_rule(rule)).collect()
    }

    /// Their bodies may come into no rule, so the names in them are looked up here too.
    pub(super) fn declare_templates(&mut self) {
        for syntax::Template { name, .. } in self.file.templates.iter() {
            self.no_symbols
                .insert(name.text, "is a template, which is written with its arguments: `name<…>`");
            if let Some(&other) = self.names.get(name.text) {
                self.report.push(duplicate(*name, "already names a rule or a token", self.span_of(other)));
            }
        }
        for template in self.file.templates.iter() {
            let parameters: HashSet<_> = template.parameters.iter().map(|parameter| parameter.text).collect();
            for symbol in template.body.parts().filter_map(syntax::Expr::symbol) {
                if symbol.literal.is_none()
                    && !self.is_empty(symbol)
                    && !parameters.contains(symbol.word.text)
                {
                    self.visible_symbol(symbol);
                }
            }
        }
    }

    /// Replaces any alternatives that they have.
    pub(super) fn define_rules(&mut self, ids: &[RuleId]) {
        for &id in ids {
            self.grammar.rules[id].alternatives.clear();
        }
        let starts: IdSet<RuleId> = self.grammar.starts.iter().copied().collect();
        let mut number = 0;
        for (rule, &id) in self.file.rules.iter().zip(ids) {
            let is_hidden = self.file.notation == Notation::Full
                && rule.name.text.starts_with('_')
                && !starts.contains(id);
            // The comment above a name's second rule is about the production below it.
            let mut heading_doc = rule.doc.clone().filter(|_| self.grammar.rules[id].span != rule.name.span);
            for alternative in &rule.alternatives {
                number += 1;
                let kind = alternative.kind.or((!is_hidden).then_some(rule.name)).map(|name| self.kind(name));
                let doc = heading_doc.take().or_else(|| alternative.doc.clone());
                self.parts = 0;
                let body = self.expr(&alternative.body);
                self.grammar.rules[id].alternatives.push(Alternative {
                    number,
                    body,
                    kind,
                    precedence: None,
                    doc,
                });
            }
        }
    }

    fn declare_rule(&mut self, rule: &syntax::Rule<'a>) -> RuleId {
        let name = rule.name;
        match self.names.get(name.text).copied() {
            Some(Symbol::Rule(id)) => {
                if self.file.notation == Notation::Full {
                    let error = duplicate(name, "is defined twice", self.grammar.rules[id].span);
                    self.report.push(error.help("join the alternatives with `|` in one rule"));
                }
                return id;
            }
            Some(token) => {
                let message = format!("{} is both a rule and a token", quote(name.text));
                self.report.push(
                    Diagnostic::new(Code::Duplicate, name.span, message)
                        .also(self.span_of(token), "the token"),
                );
            }
            None => {}
        }
        let rule = Rule {
            name: name.text.to_owned(),
            span: name.span,
            doc: rule.doc.clone(),
            description: None,
            alternatives: Vec::new(),
        };
        let id = self.grammar.rules.push(rule);
        self.define(name, Symbol::Rule(id));
        id
    }

    fn kind(&mut self, name: Word<'a>) -> KindId {
        let new = || self.grammar.kinds.push(Kind { name: name.text.to_owned(), span: name.span });
        *self.kinds.entry(name.text).or_insert_with(new)
    }

    /// A part with an error becomes ε.
    fn expr(&mut self, expr: &syntax::Expr<'a>) -> Expr {
        let form = match &expr.form {
            syntax::Form::Symbol(symbol) if self.is_empty(symbol) => Form::Sequence(Vec::new()),
            syntax::Form::Symbol(symbol) => {
                self.visible_symbol(symbol).map_or(Form::Sequence(Vec::new()), Form::Symbol)
            }
            syntax::Form::Sequence(items) => {
                let mut items: Vec<_> = items.iter().map(|item| self.expr(item)).collect();
                items.retain(|item| !matches!(&item.form, Form::Sequence(inner) if inner.is_empty()));
                Form::Sequence(items)
            }
            syntax::Form::Choice(branches) => {
                Form::Choice(branches.iter().map(|branch| self.expr(branch)).collect())
            }
            syntax::Form::Repeat(inner, repetition) => Form::Repeat(Box::new(self.expr(inner)), *repetition),
            syntax::Form::Field(name, inner) => Form::Field(name.text.to_owned(), Box::new(self.expr(inner))),
            syntax::Form::Guard(inside) => Form::Guard(self.guard(inside)),
            syntax::Form::Except(inside) => self.except(inside, expr.span),
            syntax::Form::Use(..) => unreachable!("templates have been expanded"),
        };
        self.parts += 1;
        Expr { form, span: expr.span, number: self.parts - 1 }
    }

    /// A symbol that the parser can see: anything but trivia.
    pub(super) fn visible_symbol(&mut self, written: &syntax::Symbol<'a>) -> Option<Symbol> {
        match self.symbol(written)? {
            Symbol::Terminal(terminal) if self.is_trivia(terminal, written.word) => None,
            symbol => Some(symbol),
        }
    }

    /// Whether it is, which is then reported.
    pub(super) fn is_trivia(&mut self, terminal: TerminalId, written: Word<'a>) -> bool {
        let Terminal { is_trivia, span, .. } = self.grammar.terminals[terminal];
        if is_trivia {
            let message = format!("{} is trivia, which the rules never see", quote(written.text));
            let error = Diagnostic::new(Code::MisusedSymbol, written.span, message);
            self.report.push(error.also(span, "skipped here").help("remove it, or declare it with `%token`"));
        }
        is_trivia
    }
}
