//! Where an expected token would go, so that a message can name the rule that it begins.
//!
//! A fused cell may hide calls, so this takes the actions of the parse table one at a time.

use super::guards::Ahead;
use super::history::{Event, HistoryId};
use super::round::Pace;
use super::{Front, Scout};
use crate::completion::is_nullable;
use crate::error::Fit;
use crate::tables::{Action, Begins, END, ParseTable, RuleId, SiteId};

/// A longer way is left to a round, which has shortcuts down the stack.
const PLAIN_ACTIONS: usize = 128;

impl Scout<'_, '_> {
    /// Whether a token of this kind fits under the current guesses, with nothing known after it. If so, where.
    pub fn try_last(&mut self, front: Front, kind: u16) -> Option<Fit> {
        if !self.can_take(front, kind) {
            return None;
        }
        self.plain_fit(front, kind).or_else(|| self.fit_by_round(front, kind))
    }

    /// Where a token goes that [can be taken](Self::can_take), if no guard, fork or rival comes before the rule it begins.
    pub fn plain_fit(&mut self, front: Front, kind: u16) -> Option<Fit> {
        let Front::Alone(mut reading, _) = front else { return None };
        if kind == END {
            return None;
        }
        let (parser, fused, runner) = (&self.tables.parser, &self.tables.fused, &mut self.memory.runner);
        let (mut row, mut depth) = (fused.row(reading.state), reading.frame.0);
        for _ in 0..PLAIN_ACTIONS {
            row = match parser.action(row, kind)? {
                Action::Shift(_) => return Some(Fit { begins: None, depth }),
                Action::Call(site) => {
                    if let Some(rule) = rule_begun(parser, site) {
                        return Some(Fit { begins: Some(rule), depth });
                    }
                    reading.frame = runner.graph.push(site, reading.frame, HistoryId::EMPTY);
                    parser.site(site).entry
                }
                Action::Close(.., next) | Action::Goto(next) => next,
                Action::Return(exit) => {
                    reading = runner.leave_by_first_caller(self.tables, self.frames, reading, exit);
                    depth = depth.min(reading.frame.0);
                    fused.row(reading.state)
                }
                Action::Guard { .. } | Action::Fork { .. } | Action::Accept | Action::Missing(..) => break,
            };
        }
        None
    }

    /// Of the first reading that takes the token.
    fn fit_by_round(&mut self, front: Front, kind: u16) -> Option<Fit> {
        let first_new = self.memory.runner.graph.next_frame();
        self.pace = Pace::Singly;
        let after = self.for_hindmost(self.without_leaders(front), |scout, lane| {
            scout.run_lane(lane, kind, Event::Insert(kind), Ahead::unknown_after(kind), lane.place);
        });
        self.pace = Pace::Fused;
        let (mut frame, mut outermost) = (self.first_reading(after?).0.frame, None);
        while let Some(caller) = self.memory.runner.graph.first_caller(frame).filter(|_| frame >= first_new) {
            outermost = rule_begun(&self.tables.parser, caller.site).or(outermost);
            frame = caller.frame;
        }
        Some(Fit { begins: outermost, depth: frame.0 })
    }
}

/// The rule that a call opens, unless that may be empty.
fn rule_begun(parser: &ParseTable<'_>, site: SiteId) -> Option<RuleId> {
    let call = parser.site(site);
    (call.begins == Begins::Here && !is_nullable(parser, site)).then_some(call.rule)
}
