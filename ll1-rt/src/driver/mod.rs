//! The exact driver: it parses any tokens, says precisely where they go wrong, and recovers.
//!
//! A [`Probe`](probe::Probe) scouts ahead without changing anything, and the [`Machine`] follows some tokens behind and
//! tells a [`Sink`] what it does. So when the probe meets an error, the tokens just before it can still be
//! read another way: the deferral of Burke and Fisher, "A practical method for LR and LL syntactic error
//! diagnosis and recovery" (1987).

mod brackets;
mod completion;
mod diagnosis;
mod lookahead;
mod machine;
mod probe;
mod recovery;
mod sink;
mod stack;
mod tree_sink;

pub use sink::{Halt, Sink, Step};
pub use stack::Frame;
pub use tree_sink::{TreeSink, align};

use crate::error::Reporter;
use crate::settings::Settings;
use crate::tables::END;
use crate::tokens::Lexeme;
use diagnosis::Failure;
use lookahead::{Lookahead, Queue};
use machine::{Interruption, Machine};
use recovery::{Budget, Repair};

/// How long a parse goes on once the input has proved invalid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Persistence {
    /// The sink gets the steps up to the first error, and so never anything skipped or missing.
    FirstError,
    /// For as long as more errors can be reported.
    AllErrors,
    /// To the end, so that the sink gets a root that covers every token.
    WholeTree,
}

/// Parses tokens that end with [`END`]. Fails only if the sink does.
pub fn drive(
    settings: &Settings<'_>,
    persistence: Persistence,
    tokens: &mut dyn Iterator<Item = Lexeme>,
    sink: &mut dyn Sink,
    reporter: &mut Reporter<'_>,
) -> Result<(), Halt> {
    let mut queue = Queue::new(tokens);
    queue.fill(1);
    let machine = Machine::new(settings, queue.get(0), sink);
    let mut driver = Driver { machine, queue, persistence, budget: Budget::default() };
    match driver.run(reporter) {
        Ok(()) => Ok(()),
        Err(Interruption::Halted) => Err(Halt),
        Err(Interruption::TooDeep(token)) => {
            reporter.too_deep(token, settings.max_depth);
            match persistence {
                Persistence::WholeTree => driver.machine.abandon(&mut driver.queue).map_err(|_| Halt),
                Persistence::FirstError | Persistence::AllErrors => Ok(()),
            }
        }
    }
}

/// How many tokens the probe scouts before the machine catches up.
const BATCH: usize = 128;

struct Driver<'a> {
    machine: Machine<'a>,
    /// Its first token is the next one for the machine.
    queue: Queue<'a>,
    persistence: Persistence,
    budget: Budget,
}

impl Driver<'_> {
    fn run(&mut self, reporter: &mut Reporter<'_>) -> Result<(), Interruption> {
        let peeked = self.machine.stack.peeked;
        let deferred = recovery::REACH_BACK + peeked;
        loop {
            // The last token scouted may begin a guard, and the error may lie at the far end of that.
            self.queue.fill(BATCH + deferred + peeked);
            let mut probe = self.machine.probe();
            let lookahead = &mut Lookahead::new(&self.queue);
            let Err(stuck) = probe.read_all(&mut self.machine.stack, lookahead, 0..BATCH + deferred) else {
                if self.commit(BATCH)? == Progress::Accepted {
                    return Ok(());
                }
                continue;
            };
            let settled = stuck.saturating_sub(deferred);
            self.commit(settled)?;

            let failure = Failure::locate(&mut self.machine, &self.queue, stuck - settled);
            reporter.unexpected(|| failure.diagnose(&mut self.machine, &mut self.queue));
            match self.persistence {
                Persistence::FirstError => return self.commit(failure.stuck + 1).map(drop),
                Persistence::AllErrors if reporter.has_overflowed() => return Ok(()),
                _ => {}
            }
            let repair =
                recovery::search(&mut self.machine.stack, &mut self.queue, &failure, &mut self.budget);
            if self.apply(repair)? == Progress::Accepted {
                return Ok(());
            }
        }
    }

    /// Lets the machine consume the first `count` tokens of the queue, or all that there are.
    fn commit(&mut self, count: usize) -> Result<Progress, Interruption> {
        let lookahead = &mut Lookahead::new(&self.queue);
        for index in 0..count {
            self.machine.consume(lookahead, index)?;
            if lookahead.kind(index) == END {
                return Ok(Progress::Accepted);
            }
        }
        self.queue.discard(count);
        Ok(Progress::Unfinished)
    }

    fn apply(&mut self, repair: Repair) -> Result<Progress, Interruption> {
        match repair {
            Repair::Edit(edit) => {
                let lookahead = &mut Lookahead::edited(&self.queue, edit);
                (0..edit.at).try_for_each(|index| self.machine.consume(lookahead, index))?;
                self.machine.skip(edit.deleted);
                if edit.inserted.is_some() {
                    self.machine.consume(lookahead, edit.at)?;
                }
                self.queue.discard(edit.at + edit.deleted);
            }
            Repair::Complete { at, skipped, missing } => {
                self.commit(at)?;
                self.machine.skip(skipped);
                self.queue.discard(skipped);
                if self.queue.get(0).kind == END {
                    return self.machine.finish(&self.queue).map(|()| Progress::Accepted);
                }
                (0..missing).try_for_each(|_| self.machine.complete_one(self.queue.get(0)).map(drop))?;
            }
        }
        Ok(Progress::Unfinished)
    }
}

#[derive(PartialEq, Eq)]
enum Progress {
    Unfinished,
    Accepted,
}
