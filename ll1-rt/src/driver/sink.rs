//! Where the machine's output goes.

use super::completion::Missing;
use super::stack::Frame;
use crate::tables::{Action, StateId};
use crate::tokens::Lexeme;
use crate::tree::builder::Mark;

/// Takes tokens and nodes in postorder. Each `index` counts the tokens so far, skipped ones included.
pub trait Sink {
    /// The place at which a frame begins, in whatever terms [`Sink::close`] wants it.
    fn mark(&mut self, index: usize, next: Lexeme) -> Mark;

    fn token(&mut self, index: usize, token: Lexeme) -> Result<(), Halt>;

    fn close(&mut self, index: usize, kind: u16, start: Mark) -> Result<(), Halt>;

    /// Only a parse that recovers calls this.
    fn missing(&mut self, _index: usize, _missing: Missing) -> Result<(), Halt> {
        Ok(())
    }

    fn observe(&mut self, _step: Step<'_>) {}
}

/// The sink takes no more.
pub struct Halt;

/// What the machine is about to do.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// The row that it is in.
    pub state: StateId,
    /// Outermost first.
    pub stack: &'a [Frame],
    /// How many tokens have been consumed.
    pub index: usize,
    /// The current token, with the kind that it is read as.
    pub token: Lexeme,
    /// None if the row has no arm for the token. A guard's outcome shows in the next step, if there is one.
    pub action: Option<Action>,
}
