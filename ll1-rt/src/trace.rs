//! For `ll1 trace`.

use crate::driver::{Halt, Sink, Step};
use crate::tokens::Lexeme;
use crate::tree::builder::Mark;

/// Shows each step of the machine to an observer, and keeps nothing.
pub(crate) struct TraceSink<'a>(pub &'a mut dyn FnMut(Step<'_>));

impl Sink for TraceSink<'_> {
    fn mark(&mut self, _index: usize, _next: Lexeme) -> Mark {
        Mark::default()
    }

    fn token(&mut self, _index: usize, _token: Lexeme) -> Result<(), Halt> {
        Ok(())
    }

    fn close(&mut self, _index: usize, _kind: u16, _start: Mark) -> Result<(), Halt> {
        Ok(())
    }

    fn observe(&mut self, step: Step<'_>) {
        (self.0)(step);
    }
}
