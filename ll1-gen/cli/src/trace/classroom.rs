//! The table-driven LL(1) machine of the textbooks, on the grammar as written.

use std::ops::Range;

use ll1_gen::tooling::grammar::{Id, TerminalId};
use ll1_gen::tooling::textbook::{BnfSymbol, ProductionId, Role};

use super::{Action, Failure, Log, MAX_STACK, Markers, Snapshot, Tracer};

const END: BnfSymbol = BnfSymbol::Terminal(TerminalId::END);

#[derive(Clone, Copy)]
enum Entry {
    Symbol(BnfSymbol),
    Marker(ProductionId),
    /// The `$` that a parse begins with, under the start symbol.
    Bottom,
}

impl Tracer<'_> {
    /// Whether the table alone decides every step, with no EBNF, guard, soft keyword or token that is read both ways.
    pub fn suits_classroom(&self) -> bool {
        let bnf = &self.overview.bnf;
        let is_plain = |id| {
            bnf.nonterminals[id].role == Role::Rule
                && bnf.productions_of(id).all(|production| production.guards.is_empty())
                && !self.overview.has_conflict(id)
        };
        bnf.reachable().iter().all(is_plain)
            && self.compiled.grammar.terminals.iter().all(|it| it.soft.is_none())
            && self.compiled.grammar.lookahead.tokens.is_empty()
    }

    pub(super) fn run_classroom(&self, tokens: &[(u16, Range<usize>)], log: &mut Log) {
        let bnf = &self.overview.bnf;
        let start = bnf.starts[self.entry];
        // A grammar that writes its own `$` gets no second one.
        let writes_end =
            bnf.productions_of(start).all(|it| it.rhs.last().is_some_and(|last| last.symbol == END));
        let mut stack = if writes_end { Vec::new() } else { vec![Entry::Bottom] };
        stack.push(Entry::Symbol(BnfSymbol::Nonterminal(start)));
        let mut token = 0;
        loop {
            let top = stack.last().copied().unwrap_or(Entry::Bottom);
            let action = self.decide(top, TerminalId::new(tokens[token].0.into()));
            log.record(action, |number| Snapshot {
                number,
                stack: stack.iter().rev().take(MAX_STACK).map(|&entry| self.name(entry)).collect(),
                depth: stack.len(),
                token,
                row: if let Entry::Symbol(BnfSymbol::Nonterminal(row)) = top { Some(row) } else { None },
                state: None,
                items: Vec::new(),
                action,
                readings: Vec::new(),
            });
            stack.pop();
            match action {
                Action::Predict(production) => {
                    if self.markers == Markers::Shown {
                        stack.push(Entry::Marker(production));
                    }
                    stack.extend(
                        bnf.productions[production].rhs.iter().rev().map(|it| Entry::Symbol(it.symbol)),
                    );
                }
                Action::Match(TerminalId::END) | Action::End(_) => {}
                Action::Match(_) => token += 1,
                _ => return,
            }
        }
    }

    fn decide(&self, top: Entry, next: TerminalId) -> Action {
        let bnf = &self.overview.bnf;
        match top {
            Entry::Symbol(BnfSymbol::Nonterminal(nonterminal)) => {
                let mut productions = bnf.nonterminals[nonterminal].productions.iter().copied();
                let predicted =
                    productions.find(|&production| self.overview.predict(production).origin(next).is_some());
                predicted.map_or(Action::Fail(Failure::EmptyCell), Action::Predict)
            }
            Entry::Symbol(BnfSymbol::Terminal(terminal)) if terminal == next => Action::Match(terminal),
            Entry::Bottom if next == TerminalId::END => Action::Accept,
            Entry::Bottom | Entry::Symbol(END) => Action::Fail(Failure::InputLeftOver),
            Entry::Symbol(BnfSymbol::Terminal(terminal)) => Action::Fail(Failure::Mismatch(terminal)),
            Entry::Marker(production) => Action::End(production),
        }
    }

    fn name(&self, entry: Entry) -> String {
        match entry {
            Entry::Symbol(symbol) => self.overview.names.symbol(symbol).to_owned(),
            Entry::Marker(production) => format!("#{}", production.number()),
            Entry::Bottom => "$".to_owned(),
        }
    }
}
