//! Rules, their alternatives and the kinds of node that they build.

use super::{Resolver, duplicate};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{
    Alternative, Expr, Form, Guard, Kind, KindId, Notation, Rule, RuleId, Symbol, TerminalSet,
};
use crate::read::report::quote;
use crate::read::syntax::{self, Word};
use crate::support::IdSet;

impl<'a> Resolver<'a, '_> {
    /// The rule that each rule of the file is, or is part of.
    pub(super) fn declare_rules(&mut self) -> Vec<RuleId> {
        self.file.rules.iter().map(|rule| self.declare_rule(rule)).collect()
    }

    pub(super) fn define_rules(&mut self, ids: &[RuleId]) {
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
        };
        Expr { form, span: expr.span }
    }

    /// A symbol that the parser can see: anything but trivia.
    pub(super) fn visible_symbol(&mut self, written: &syntax::Symbol<'a>) -> Option<Symbol> {
        let symbol = self.symbol(written)?;
        if matches!(symbol, Symbol::Terminal(terminal) if self.grammar.terminals[terminal].is_trivia) {
            let message = format!("{} is trivia, which the rules never see", quote(written.word.text));
            let error = Diagnostic::new(Code::MisusedSymbol, written.word.span, message);
            self.report.push(
                error
                    .also(self.span_of(symbol), "skipped here")
                    .help("remove it, or declare it with `%token`"),
            );
            return None;
        }
        Some(symbol)
    }

    fn guard(&mut self, inside: &syntax::Expr<'a>) -> Guard {
        let positions = if inside.items().is_empty() { std::slice::from_ref(inside) } else { inside.items() };
        Guard(positions.iter().map(|position| self.guard_position(position)).collect())
    }

    fn guard_position(&mut self, expr: &syntax::Expr<'a>) -> TerminalSet {
        let mut terminals = TerminalSet::new();
        match &expr.form {
            syntax::Form::Choice(branches) => {
                for branch in branches {
                    terminals.insert_all(&self.guard_position(branch));
                }
            }
            syntax::Form::Symbol(symbol) if !self.is_empty(symbol) => match self.visible_symbol(symbol) {
                Some(Symbol::Terminal(terminal)) => _ = terminals.insert(terminal),
                Some(Symbol::Rule(_)) => {
                    self.misused(symbol.word, "is a rule, but a guard holds only tokens")
                }
                None => {}
            },
            _ => {
                let message = "a guard holds only tokens, and groups of single tokens with `|`";
                let help = r#"write a fixed number of tokens, as in `&(NAME ("=" | ":"))`"#;
                self.report.push(Diagnostic::new(Code::Syntax, expr.span, message).help(help));
            }
        }
        terminals
    }
}
