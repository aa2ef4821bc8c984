//! The exact driver: it parses any tokens, says precisely where they go wrong, and recovers.
//!
//! The [scout](crate::scout) goes ahead without changing anything, and the [`Machine`] follows some tokens behind.
//! So when the scout meets an error, the tokens just before it can still be read another way: the deferral of
//! Burke and Fisher, "A practical method for LR and LL syntactic error diagnosis and recovery" (1987).

mod cursor;
mod diagnosis;
mod failure;
mod machine;
mod recovery;

use alloc::collections::VecDeque;

pub use cursor::expected_at;
pub use machine::{Observer, TraceStep};

use self::failure::{Failure, Footprint};
use self::machine::{Interruption, Machine};
use self::recovery::{Budget, Recovery};
use crate::error::Reporter;
use crate::fast::{self, Outcome};
use crate::parse::{Halt, Parse};
use crate::tokens::Lexeme;

/// How long a parse goes on once the input has proved invalid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Persistence {
    /// Up to the first error, so that nothing is ever skipped or missing.
    FirstError,
    /// For as long as more errors can be reported.
    AllErrors,
    /// To the end, so that a root covers every token.
    WholeTree,
}

/// How many tokens the scout reads before the machine catches up, if it meets no error.
const BATCH: usize = 64;

/// Takes a parse to its end from wherever it is, and lets the fast path do what it can of that.
#[cold]
pub fn take_over<'m>(
    parse: &'m mut Parse<'_>,
    persistence: Persistence,
    reporter: &mut Reporter<'_>,
    observer: Option<Observer<'m>>,
) -> Result<(), Halt> {
    let max_depth = parse.settings.max_depth;
    let trail = VecDeque::with_capacity(parse.deferral() + 1);
    let machine = Machine::new(parse, observer);
    let mut driver = Driver { machine, persistence, budget: Budget::default(), trail, is_skipping: false };
    match driver.run(reporter) {
        Ok(Ending::Complete) => return Ok(()),
        Ok(Ending::TooAmbiguous(token)) => reporter.too_ambiguous(token),
        Err(Interruption::TooDeep(token)) => {
            reporter.too_deep(token, max_depth, usize::from(driver.machine.has_repaired))
        }
        Err(Interruption::Halted) => return Err(Halt),
    }
    if persistence == Persistence::WholeTree { driver.machine.abandon().map_err(|_| Halt) } else { Ok(()) }
}

struct Driver<'m, 'a> {
    machine: Machine<'m, 'a>,
    persistence: Persistence,
    budget: Budget,
    /// The scout's last steps, as far back as a repair can have any effect.
    trail: VecDeque<Footprint>,
    /// Recovery is in the middle of a long run of tokens that it skips.
    is_skipping: bool,
}

enum Ending {
    /// The parse has gone as far as it was meant to.
    Complete,
    TooAmbiguous(Lexeme),
}

/// What is left to do once the machine has followed the scout.
enum Sequel {
    GoOn,
    Finish,
    RunInto(Lexeme),
    End(Ending),
}

impl Driver<'_, '_> {
    fn run(&mut self, reporter: &mut Reporter<'_>) -> Result<Ending, Interruption> {
        loop {
            let sequel = self.scout(reporter);
            self.machine.follow()?;
            match sequel {
                Sequel::GoOn => self.machine.parse.settle()?,
                Sequel::Finish => return self.machine.finish().map(|()| Ending::Complete),
                Sequel::RunInto(token) => return self.machine.run_into(token).map(|()| Ending::Complete),
                Sequel::End(ending) => return Ok(ending),
            }
            if self.machine.release() && fast::run(self.machine.parse)? == Outcome::Accepted {
                return Ok(Ending::Complete);
            }
        }
    }

    /// Goes ahead to a point that nothing can take back, and leaves the script for the way there.
    fn scout(&mut self, reporter: &mut Reporter<'_>) -> Sequel {
        let (deferral, first_token) = (self.machine.parse.deferral(), self.machine.parse.token);
        let (mut scout, mut front, brackets) = self.machine.parse.scout_with_brackets();
        let (trail, mut steps) = (&mut self.trail, 0);
        trail.clear();
        let sequel = loop {
            if front.is_accepted() {
                break Sequel::End(Ending::Complete);
            }
            if trail.len() > deferral {
                trail.pop_front();
            }
            trail.push_back(Footprint { front, guards_asked: scout.guards_asked });
            if steps >= BATCH + deferral && trail[0].front.is_alone() {
                front = trail[0].front;
                break Sequel::GoOn;
            }
            let recovery = if self.is_skipping {
                recovery::skip_on(&mut scout, front, &mut self.budget)
            } else if let Some(next) = scout.step(front) {
                (front, steps) = (next, steps + 1);
                continue;
            } else if scout.is_exhausted() {
                break Sequel::End(Ending::TooAmbiguous(scout.peek(front).token));
            } else {
                let failure = Failure::locate(&mut scout, trail.make_contiguous());
                reporter.unexpected(|text| {
                    diagnosis::diagnose(&mut scout, &failure, brackets, first_token, text)
                });
                match self.persistence {
                    Persistence::FirstError => break Sequel::RunInto(failure.stuck_at()),
                    Persistence::AllErrors if reporter.has_overflowed() => {
                        break Sequel::End(Ending::Complete);
                    }
                    _ => recovery::search(&mut scout, &failure, &mut self.budget),
                }
            };
            self.is_skipping = matches!(recovery, Recovery::Skipping(_));
            let (Recovery::Repaired(repaired) | Recovery::Skipping(repaired) | Recovery::AtEnd(repaired)) =
                recovery;
            front = repaired;
            match recovery {
                Recovery::AtEnd(_) => break Sequel::Finish,
                Recovery::Skipping(_) => break Sequel::GoOn,
                // With one more token, those that were skipped have their node.
                Recovery::Repaired(_) => front = scout.step(front).unwrap_or(front),
            }
            if front.is_alone() && !front.is_accepted() {
                break Sequel::GoOn;
            }
            trail.clear();
            steps = 0;
        };
        scout.adopt(front);
        sequel
    }
}
