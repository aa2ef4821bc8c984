//! The readings that part at a step, in terms of the rules.

use ll1_gen::tooling::grammar::{Id, KindId};
use ll1_rt::TraceStep;
use ll1_rt::tables::{Action, RowId, SecondReading, TokenRole};

use super::{MAX_ITEMS, Reading, Tracer};
use crate::load::Input;

impl Tracer<'_> {
    /// The choice of a fork that has this row.
    pub(super) fn choice(&self, step: &TraceStep, mut row: RowId) -> Reading {
        let (parser, rules) = (&self.tables.parser, self.tables.rules);
        let (action, next) = loop {
            match (parser.action(row, step.token.kind), step.stack.last()) {
                (Some(Action::Shift(next)), _) => {
                    break (format!("match {}", self.token_name(step.token.kind)), next);
                }
                (Some(Action::Call(site)), _) => {
                    let site = parser.site(site);
                    break (format!("enter {}", rules[site.rule.index()]), site.resume);
                }
                (Some(Action::Close(kind, _, next)), _) => {
                    let name = &self.compiled.grammar.kinds[KindId::new(kind.index())].name;
                    break (format!("build {name}"), next);
                }
                (Some(Action::Return(exit)), Some(frame)) => {
                    // A frame that rules share has the name of only one, which need not be this reading's.
                    break ("return".to_owned(), parser.resume(frame.site, exit));
                }
                // What comes after it says more than that no node is built.
                (Some(Action::Goto(next)), _) => row = next,
                _ => break ("go on".to_owned(), row),
            }
        };
        Reading { action, items: self.compiled.items(next).take(MAX_ITEMS).collect() }
    }

    /// If the text at a step's token is read both ways: the readings, and the index of the one that survives.
    pub(super) fn token_readings(&self, step: &TraceStep, input: &Input) -> Option<(Vec<Reading>, u16)> {
        let read = |kind| format!("read {}", self.token_name(kind));
        let kind = step.token.kind;
        let (actions, taken) = match (step.passed_over, self.tables.role(kind)) {
            (Some(named), _) => ([read(named), read(kind)], 1),
            (None, TokenRole::Soft(other, SecondReading::AsWell)) => ([read(kind), read(other)], 0),
            (None, TokenRole::Contextual(SecondReading::AsWell)) if input.is_text() => {
                ([read(kind), format!("read the text without {}", self.token_name(kind))], 0)
            }
            _ => return None,
        };
        Some((actions.map(|action| Reading { action, items: Vec::new() }).into(), taken))
    }
}
