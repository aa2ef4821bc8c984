//! Where exactly the input goes wrong, and what could have stood there.
//!
//! The error is at the first token that no sentence can have after those before it. That may lie beyond
//! the token at which the parser gets stuck, because a guard that matched part of the way would have let it
//! go on. A row is no guide to what is expected, so each kind of token is tried on the stack.

use alloc::vec::Vec;

use super::brackets::Bracket;
use super::completion::{Missing, is_nullable, own_tokens};
use super::lookahead::{Lookahead, Queue};
use super::machine::Machine;
use super::probe::{Probe, Reading};
use super::stack::Stack;
use crate::error::{Diagnosis, Expected};
use crate::tables::{END, TokenRole};
use crate::tokens::Lexeme;

/// A bracket whose closer comes within so many tokens of an error is not its cause.
const NEARBY: usize = 128;

/// An error among the first tokens of the queue.
pub struct Failure {
    /// The index of the token that the parser cannot read.
    pub stuck: usize,
    /// The index of the token to blame.
    pub culprit: usize,
    /// The parser before each token up to `stuck`.
    pub trail: Vec<Probe>,
}

impl Failure {
    pub fn locate(machine: &mut Machine<'_>, queue: &Queue<'_>, stuck: usize) -> Self {
        let mut probe = machine.probe();
        let stack = &mut machine.stack;
        let mut trail = Vec::with_capacity(stuck + 1);
        for index in 0..stuck {
            trail.push(probe.clone());
            probe.read(stack, &mut Lookahead::new(queue), index);
        }
        trail.push(probe);

        let mut failure = Self { stuck, culprit: stuck, trail };
        while failure.culprit < stuck + stack.peeked
            && failure.try_instead(stack, queue, queue.get(failure.culprit).kind).is_some()
        {
            failure.culprit += 1;
        }
        failure
    }

    pub fn diagnose(&self, machine: &mut Machine<'_>, queue: &mut Queue<'_>) -> Diagnosis {
        queue.fill(self.culprit + NEARBY);
        let tables = machine.stack.tables;
        let mut expected = Vec::new();
        for kind in (END + 1..tables.invalid_token()).chain([END]) {
            if tables.tokens[usize::from(kind)].role != TokenRole::Trivia
                && let Some((probe, reading)) = self.try_instead(&mut machine.stack, queue, kind)
            {
                let begins = probe.begun(reading).iter().find(|&&call| !is_nullable(tables, call));
                expected.push(Expected { kind, read_as: reading.kind, begins: begins.map(|call| call.rule) });
            }
        }
        let likeliest = match self.trail[self.stuck].clone().complete_one(&machine.stack, &mut 64) {
            Some(Missing::Token(kind)) => kind,
            Some(Missing::Rule(_)) | None => END,
        };
        let opener = self.unclosed_bracket(machine, queue, &expected);
        Diagnosis { found: queue.get(self.culprit), expected, likeliest, opener }
    }

    /// Reads a token of this kind in place of the culprit, if any outcome of the guards allows it.
    fn try_instead(&self, stack: &mut Stack<'_>, queue: &Queue<'_>, kind: u16) -> Option<(Probe, Reading)> {
        let lookahead = &mut Lookahead::prefix(queue, self.culprit, kind);
        let unaffected = self.culprit.saturating_sub(stack.peeked);
        loop {
            let mut probe = self.trail[unaffected].clone();
            if probe.read_all(stack, lookahead, unaffected..self.culprit).is_ok()
                && let Some(reading) = probe.read(stack, lookahead, self.culprit)
            {
                return Some((probe, reading));
            }
            if !lookahead.guess_again() {
                return None;
            }
        }
    }

    /// The innermost open bracket, if its frame is waiting for the closer and the error may be about that.
    fn unclosed_bracket(
        &self,
        machine: &mut Machine<'_>,
        queue: &Queue<'_>,
        expected: &[Expected],
    ) -> Option<Lexeme> {
        let tables = machine.stack.tables;
        let mut brackets = machine.brackets.fork(self.stuck);
        let mut probe = machine.probe();
        for index in 0..self.stuck {
            brackets.truncate(probe.read(&mut machine.stack, &mut Lookahead::new(queue), index)?.kept);
            brackets.shift(tables, queue.get(index), probe.depth());
        }
        let open = brackets.innermost().filter(|open| open.token.start < open.token.end)?;
        let bracket = Bracket::opened_by(tables, open.token.kind)?;
        let mut awaited = own_tokens(tables, probe.state_at(&machine.stack, open.depth as usize));
        let closer = awaited.find(|&kind| Bracket::closed_by(tables, kind).is_some())?;

        let found = queue.get(self.culprit).kind;
        let next_kinds = (self.culprit..self.culprit + NEARBY).map(|index| queue.get(index).kind);
        let is_relevant = found == END
            || Bracket::closed_by(tables, found).is_some_and(|other| other != bracket)
            || (expected.iter().any(|it| it.kind == closer) && !bracket.is_closed_among(tables, next_kinds));
        let is_certain = self.stuck == self.culprit && Bracket::closed_by(tables, closer) == Some(bracket);
        (is_relevant && is_certain).then_some(open.token)
    }
}
