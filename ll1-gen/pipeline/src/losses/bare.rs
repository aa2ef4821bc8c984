//! The shortest sentence through any part of a rule, in the *bare* grammar: without its declarations and guards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_grammar::grammar::{Expr, Form, Grammar, Repetition, RuleId, Symbol, TerminalId};
use ll1_grammar::support::IdVec;
use ll1_tables::automata::add_rules;

use super::Sentence;

pub struct Bare<'g> {
    grammar: &'g Grammar,
    /// Of each rule's shortest phrase.
    lengths: IdVec<RuleId, u32>,
    /// `None` for a rule that no entry point reaches.
    uses: IdVec<RuleId, Option<Use<'g>>>,
}

/// A part of an alternative.
#[derive(Clone, Copy)]
pub struct Part<'g> {
    pub rule: RuleId,
    pub alternative: usize,
    pub expr: &'g Expr,
}

/// Where a rule has the fewest tokens round it.
#[derive(Clone, Copy)]
enum Use<'g> {
    Entry(usize),
    In(Part<'g>),
}

impl<'g> Bare<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.rules.len();
        let mut bare =
            Self { grammar, lengths: IdVec::filled(u32::MAX, count), uses: IdVec::filled(None, count) };
        bare.find_lengths();
        bare.find_uses();
        bare
    }

    /// The alternatives of the rules that an entry point reaches.
    pub fn alternatives(&self) -> Vec<Part<'g>> {
        let mut alternatives = all_alternatives(self.grammar);
        alternatives.retain(|part| self.uses[part.rule].is_some());
        alternatives
    }

    /// Each place where those name a token.
    pub fn uses_of(&self, token: TerminalId) -> Vec<Part<'g>> {
        let mut uses = Vec::new();
        for alternative in self.alternatives() {
            alternative.expr.walk(&mut |expr| {
                if matches!(expr.form, Form::Symbol(Symbol::Terminal(named)) if named == token) {
                    uses.push(Part { expr, ..alternative });
                }
            });
        }
        uses
    }

    /// A shortest sentence that has a part, and where in it that begins. `None` if it is too long to show.
    pub fn sentence(&self, mut part: Part<'g>) -> Option<(Sentence, usize)> {
        let (mut before, mut after) = (Vec::new(), vec![part.expr]);
        let entry = loop {
            let body = &self.grammar.rules[part.rule].alternatives[part.alternative].body;
            add_neighbours(body, part.expr, &mut before, &mut after);
            match self.uses[part.rule]? {
                Use::Entry(entry) => break entry,
                Use::In(outer) => part = outer,
            }
        };
        let mut tokens = self.phrase(before)?;
        let start = tokens.len();
        after.reverse();
        tokens.extend(self.phrase(after)?);
        Some((Sentence::new(entry, tokens)?, start))
    }

    /// The shortest tokens for some expressions, which are given last first.
    fn phrase(&self, mut pending: Vec<&'g Expr>) -> Option<Vec<TerminalId>> {
        let mut tokens = Vec::new();
        while let Some(expr) = pending.pop() {
            match &expr.form {
                _ if self.length(expr) == 0 => {}
                _ if tokens.len().saturating_add(self.length(expr) as usize) > Sentence::LONGEST => {
                    return None;
                }
                Form::Symbol(Symbol::Terminal(token)) => tokens.push(*token),
                Form::Symbol(Symbol::Rule(rule)) => {
                    let bodies = self.grammar.rules[*rule].alternatives.iter().map(|it| &it.body);
                    pending.extend(bodies.min_by_key(|body| self.length(body)));
                }
                Form::Sequence(items) => pending.extend(items.iter().rev()),
                Form::Choice(branches) => pending.extend(branches.iter().min_by_key(|it| self.length(it))),
                Form::Repeat(inner, _) | Form::Field(_, inner) => pending.push(inner),
                Form::Guard(_) => {}
            }
        }
        Some(tokens)
    }

    fn length(&self, expr: &Expr) -> u32 {
        match &expr.form {
            Form::Symbol(Symbol::Terminal(_)) => 1,
            Form::Symbol(Symbol::Rule(rule)) => self.lengths[*rule],
            Form::Sequence(items) => items.iter().map(|it| self.length(it)).fold(0, u32::saturating_add),
            Form::Choice(branches) => branches.iter().map(|it| self.length(it)).fold(u32::MAX, u32::min),
            Form::Repeat(inner, Repetition::OneOrMore) | Form::Field(_, inner) => self.length(inner),
            Form::Repeat(..) | Form::Guard(_) => 0,
        }
    }

    fn find_lengths(&mut self) {
        let (parts, mut pending) = (all_alternatives(self.grammar), BinaryHeap::new());
        let mut users = IdVec::filled(Vec::new(), self.grammar.rules.len());
        for (index, part) in parts.iter().enumerate() {
            let mut named = Vec::new();
            add_rules(part.expr, &mut named);
            for inner in named {
                users[inner].push(index);
            }
            pending.push(index);
        }
        let mut is_pending = vec![true; parts.len()];
        while let Some(index) = pending.pop() {
            is_pending[index] = false;
            let (rule, length) = (parts[index].rule, self.length(parts[index].expr));
            if length < self.lengths[rule] {
                self.lengths[rule] = length;
                for &user in &users[rule] {
                    if !std::mem::replace(&mut is_pending[user], true) {
                        pending.push(user);
                    }
                }
            }
        }
    }

    /// Dijkstra's algorithm, from the entry points inwards.
    fn find_uses(&mut self) {
        let (mut offers, mut queue) = (Vec::new(), BinaryHeap::new());
        for (entry, &rule) in self.grammar.starts.iter().enumerate() {
            queue.push(Reverse((0, entry)));
            offers.push((rule, Use::Entry(entry)));
        }
        while let Some(Reverse((around, offer))) = queue.pop() {
            let (rule, place) = offers[offer];
            if self.uses[rule].is_some() {
                continue;
            }
            self.uses[rule] = Some(place);
            for alternative in alternatives_of(self.grammar, rule) {
                self.visit_rules(alternative.expr, around, &mut |inner, expr, around| {
                    queue.push(Reverse((around, offers.len())));
                    offers.push((inner, Use::In(Part { expr, ..alternative })));
                });
            }
        }
    }

    /// Visits each rule that an expression names, with how many tokens are round it at least.
    fn visit_rules(&self, expr: &'g Expr, around: u32, visit: &mut dyn FnMut(RuleId, &'g Expr, u32)) {
        match &expr.form {
            Form::Symbol(Symbol::Rule(rule)) => visit(*rule, expr, around),
            Form::Symbol(Symbol::Terminal(_)) | Form::Guard(_) => {}
            Form::Sequence(items) => {
                let whole = around.saturating_add(self.length(expr));
                for item in items {
                    self.visit_rules(item, whole - self.length(item), visit);
                }
            }
            Form::Choice(branches) => {
                for branch in branches {
                    self.visit_rules(branch, around, visit);
                }
            }
            Form::Repeat(inner, _) | Form::Field(_, inner) => self.visit_rules(inner, around, visit),
        }
    }
}

fn all_alternatives(grammar: &Grammar) -> Vec<Part<'_>> {
    let mut all = Vec::new();
    for rule in grammar.rules.ids() {
        all.extend(alternatives_of(grammar, rule));
    }
    all
}

fn alternatives_of(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = Part<'_>> {
    let alternatives = grammar.rules[rule].alternatives.iter().enumerate();
    alternatives.map(move |(alternative, written)| Part { rule, alternative, expr: &written.body })
}

/// Adds what stands on each side of `part` within `expr`, nearest first. Returns whether it is in there.
fn add_neighbours<'g>(
    expr: &'g Expr,
    part: &Expr,
    before: &mut Vec<&'g Expr>,
    after: &mut Vec<&'g Expr>,
) -> bool {
    match &expr.form {
        _ if std::ptr::eq(expr, part) => true,
        Form::Symbol(_) | Form::Guard(_) => false,
        Form::Sequence(items) => {
            let Some(at) = items.iter().position(|item| add_neighbours(item, part, before, after)) else {
                return false;
            };
            before.extend(items[..at].iter().rev());
            after.extend(&items[at + 1..]);
            true
        }
        Form::Choice(branches) => branches.iter().any(|branch| add_neighbours(branch, part, before, after)),
        Form::Repeat(inner, _) | Form::Field(_, inner) => add_neighbours(inner, part, before, after),
    }
}
