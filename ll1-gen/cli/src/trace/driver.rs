//! Watches the real driver, and puts its steps in terms of the rules as written.

use ll1_gen::tooling::grammar::{Id, KindId, RuleId, TerminalId};
use ll1_rt::tables::{self, StateId};

use super::{Action, Failure, Log, MAX_STACK, Snapshot, Tracer};

/// How many of a state's places in the rules a step keeps.
const MAX_ITEMS: usize = 4;

pub struct Watcher<'a> {
    tracer: &'a Tracer<'a>,
    log: &'a mut Log,
    /// The index of the end of input, which a written `$` does not get past.
    last_token: usize,
    /// For each frame, how many of its tokens and nodes have no parent yet.
    orphans: Vec<usize>,
    /// Just after a guard, the state that shows that it held.
    if_guard_held: Option<StateId>,
}

impl<'a> Watcher<'a> {
    pub(super) fn new(tracer: &'a Tracer<'a>, log: &'a mut Log, last_token: usize) -> Self {
        Self { tracer, log, last_token, orphans: vec![0], if_guard_held: None }
    }

    pub fn watch(&mut self, step: ll1_rt::Step) {
        if self.if_guard_held.take() == Some(step.state)
            && let Some(Snapshot { action: Action::Guard { holds, .. }, .. }) = self.log.steps.last_mut()
        {
            *holds = true;
        }
        let action = self.follow(&step);
        let (compiled, rules) = (self.tracer.compiled, self.tracer.tables.rules);
        self.log.record(action, |number| {
            let frames = step.stack.iter().rev().map(|frame| rules[usize::from(frame.rule)]);

            Snapshot {
                number,
                stack: frames.chain(["$"]).take(MAX_STACK).map(str::to_owned).collect(),
                depth: step.stack.len() + 1,
                token: step.index.min(self.last_token),
                row: (!step.stack.is_empty()).then(|| compiled.row(step.state).rule.into()),
                state: Some(step.state),
                items: compiled.items(step.state).take(MAX_ITEMS).collect(),
                action,
            }
        });
    }

    /// Names the action, and keeps count of what it does to the tree.
    fn follow(&mut self, step: &ll1_rt::Step) -> Action {
        // What a frame leaves without a parent goes to the frame below.
        let left_over: usize = self.orphans.drain(step.stack.len().max(1).min(self.orphans.len())..).sum();
        let top = self.orphans.len() - 1;
        self.orphans[top] += left_over;
        match step.action {
            Some(tables::Action::Shift(_)) => {
                self.orphans[top] += 1;
                Action::Match(TerminalId::new(step.token.kind.into()))
            }
            Some(tables::Action::Call(call)) => {
                self.orphans.push(0);
                Action::Enter(RuleId::new(call.rule.into()))
            }
            Some(tables::Action::Close(kind, _)) => Action::Close {
                kind: KindId::new(kind.into()),
                children: std::mem::replace(&mut self.orphans[top], 1),
            },
            Some(tables::Action::Goto(_)) => Action::Pass,
            Some(tables::Action::Return(_)) => Action::Leave(RuleId::new(step.stack[top].rule.into())),
            Some(tables::Action::Guard { guard, pass, .. }) => {
                self.if_guard_held = Some(pass);
                Action::Guard { guard, holds: false }
            }
            Some(tables::Action::Accept) => Action::Accept,
            Some(tables::Action::Lack(..)) | None => Action::Fail(self.failure(step)),
        }
    }

    fn failure(&self, step: &ll1_rt::Step) -> Failure {
        match self.tracer.compiled.row(step.state).arms {
            [(_, tables::Action::Accept)] => Failure::InputLeftOver,
            [(only, tables::Action::Shift(_))] if only.len() == 1 => match only.iter().next() {
                Some(TerminalId::END) | None => Failure::InputLeftOver,
                Some(terminal) => Failure::Mismatch(terminal),
            },
            _ => Failure::EmptyCell,
        }
    }
}
