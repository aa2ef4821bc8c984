//! Watches the real driver, and puts its steps in terms of the rules as written.

use ll1_gen::tooling::grammar::{Id, KindId, RuleId, TerminalId};
use ll1_rt::TraceStep;
use ll1_rt::tables::{self, Begins, RowId};

use super::{Action, Failure, Log, MAX_ITEMS, MAX_STACK, Reading, Snapshot, Tracer};
use crate::load::Input;

pub struct Watcher<'a> {
    tracer: &'a Tracer<'a>,
    input: &'a Input,
    log: &'a mut Log,
    /// The index of the end of input, which a written `$` does not get past.
    last_token: usize,
    /// The index of the first token that no step has been at.
    next_token: usize,
    /// For each frame, how many of its tokens and nodes have no parent yet.
    orphans: Vec<usize>,
    /// Just after a guard or a fork, the row that shows that it held or took its first choice.
    first_outcome: Option<RowId>,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(tracer: &'a Tracer<'a>, input: &'a Input, log: &'a mut Log, last_token: usize) -> Self {
        Self { tracer, input, log, last_token, next_token: 0, orphans: vec![0], first_outcome: None }
    }

    pub fn watch(&mut self, step: TraceStep) {
        match (self.first_outcome.take(), self.log.steps.last_mut().map(|last| &mut last.action)) {
            (Some(pass), Some(Action::Guard { holds, .. })) => *holds = step.row == pass,
            (Some(first), Some(Action::Fork { taken })) => *taken = Some(step.row.0 - first.0),
            _ => {}
        }
        let tracer = self.tracer;
        if step.index == self.next_token {
            self.next_token += 1;
            if let Some((readings, taken)) = tracer.token_readings(&step, self.input) {
                self.record(&step, Action::Fork { taken: Some(taken) }, || readings);
            }
        }
        let action = self.follow(&step);
        self.record(&step, action, || match step.action {
            Some(tables::Action::Fork { first, choices }) => {
                (0..choices).map(|choice| tracer.choice(&step, first.choice(choice))).collect()
            }
            _ => Vec::new(),
        });
    }

    /// Ends a trace that the machine has left between two tokens.
    pub fn give_up(&mut self) {
        let action = Action::Fail(Failure::TooAmbiguous);
        self.log.record(action, |number| Snapshot {
            number,
            stack: Vec::new(),
            depth: 0,
            token: self.next_token.min(self.last_token),
            row: None,
            state: None,
            items: Vec::new(),
            action,
            readings: Vec::new(),
        });
    }

    fn record(&mut self, step: &TraceStep, action: Action, readings: impl FnOnce() -> Vec<Reading>) {
        let Tracer { compiled, tables, .. } = self.tracer;
        self.log.record(action, |number| {
            let frames = step
                .stack
                .iter()
                .rev()
                .map(|frame| tables.rules[tables.parser.site(frame.site).rule.index()]);

            Snapshot {
                number,
                stack: frames.chain(["$"]).take(MAX_STACK).map(str::to_owned).collect(),
                depth: step.stack.len() + 1,
                token: step.index.min(self.last_token),
                row: (!step.stack.is_empty()).then(|| compiled.row(step.row).rule.into()),
                state: Some(step.row),
                items: compiled.items(step.row).take(MAX_ITEMS).collect(),
                action,
                readings: readings(),
            }
        });
    }

    /// Names the action, and keeps count of what it does to the tree.
    fn follow(&mut self, step: &TraceStep) -> Action {
        // What a frame leaves without a parent goes to the frame below.
        let left_over: usize = self.orphans.drain(step.stack.len().max(1).min(self.orphans.len())..).sum();
        let top = self.orphans.len() - 1;
        self.orphans[top] += left_over;
        let parser = &self.tracer.tables.parser;
        match step.action {
            Some(tables::Action::Shift(_)) => {
                self.orphans[top] += 1;
                Action::Match(TerminalId::new(step.token.kind.into()))
            }
            Some(tables::Action::Call(site)) => {
                let site = parser.site(site);
                let inherited =
                    if site.begins == Begins::Here { 0 } else { std::mem::take(&mut self.orphans[top]) };
                self.orphans.push(inherited);
                Action::Enter(RuleId::new(site.rule.index()))
            }
            Some(tables::Action::Close(kind, ..)) => Action::Close {
                kind: KindId::new(kind.index()),
                children: std::mem::replace(&mut self.orphans[top], 1),
            },
            Some(tables::Action::Goto(_)) => Action::Pass,
            Some(tables::Action::Return(_)) => {
                Action::Leave(RuleId::new(parser.site(step.stack[top].site).rule.index()))
            }
            Some(tables::Action::Guard { guard, pass, .. }) => {
                self.first_outcome = Some(pass);
                Action::Guard { guard, holds: false }
            }
            Some(tables::Action::Fork { first, .. }) => {
                self.first_outcome = Some(first);
                Action::Fork { taken: None }
            }
            Some(tables::Action::Accept) => Action::Accept,
            Some(tables::Action::Missing(..)) | None => Action::Fail(self.failure(step)),
        }
    }

    fn failure(&self, step: &TraceStep) -> Failure {
        match self.tracer.compiled.row(step.row).arms {
            [(_, tables::Action::Accept)] => Failure::InputLeftOver,
            [(only, tables::Action::Shift(_))] if only.len() == 1 => match only.iter().next() {
                Some(TerminalId::END) | None => Failure::InputLeftOver,
                Some(terminal) => Failure::Mismatch(terminal),
            },
            _ => Failure::EmptyCell,
        }
    }
}
