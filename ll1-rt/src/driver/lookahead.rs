//! The queue of tokens not yet consumed, and what the parser sees of it.

use alloc::vec::Vec;

use crate::tables::{END, Tables};
use crate::tokens::Lexeme;

/// The next tokens, pulled from their source on demand. [`END`] repeats for ever.
pub struct Queue<'a> {
    source: &'a mut dyn Iterator<Item = Lexeme>,
    buffer: Vec<Lexeme>,
    /// Where the queue begins in the buffer.
    head: usize,
    /// How many tokens came before the queue.
    pub discarded: usize,
}

/// The queue as it is, or as a repair would leave it, or only as far as an error.
pub struct Lookahead<'a> {
    tokens: &'a [Lexeme],
    edit: Edit,
    /// From this index on, tokens are unknown.
    known: usize,
    /// The outcomes assumed for guards that run past the known tokens, oldest first.
    guesses: Vec<Guess>,
}

/// Deletes tokens from the queue, inserts one, or both.
#[derive(Clone, Copy)]
pub struct Edit {
    pub at: usize,
    pub deleted: usize,
    pub inserted: Option<u16>,
}

struct Guess {
    guard: u16,
    index: usize,
    passes: bool,
}

impl<'a> Queue<'a> {
    pub fn new(source: &'a mut dyn Iterator<Item = Lexeme>) -> Self {
        Self { source, buffer: Vec::new(), head: 0, discarded: 0 }
    }

    /// Makes the first `len` tokens available.
    pub fn fill(&mut self, len: usize) {
        while self.buffer.len() - self.head < len
            && self.buffer.last().is_none_or(|last| last.kind != END)
            && let Some(token) = self.source.next()
        {
            self.buffer.push(token);
        }
    }

    pub fn get(&self, index: usize) -> Lexeme {
        token_at(&self.buffer, self.head + index)
    }

    /// Drops the first tokens, none of which may be [`END`].
    pub fn discard(&mut self, count: usize) {
        self.head += count;
        self.discarded += count;
        if self.head > self.buffer.len() / 2 {
            self.buffer.drain(..self.head);
            self.head = 0;
        }
        self.fill(1);
    }
}

impl<'a> Lookahead<'a> {
    pub fn new(queue: &'a Queue<'_>) -> Self {
        Self::edited(queue, Edit { at: usize::MAX, deleted: 0, inserted: None })
    }

    pub fn edited(queue: &'a Queue<'_>, edit: Edit) -> Self {
        Self { tokens: &queue.buffer[queue.head..], edit, known: usize::MAX, guesses: Vec::new() }
    }

    /// The tokens before `index`, then one of this kind, and then nobody knows what.
    pub fn prefix(queue: &'a Queue<'_>, index: usize, kind: u16) -> Self {
        let edited = Self::edited(queue, Edit { at: index, deleted: 0, inserted: Some(kind) });
        Self { known: index + 1, ..edited }
    }

    #[inline]
    pub fn kind(&self, index: usize) -> u16 {
        self.token(index).kind
    }

    /// An inserted token has the span of the one after it.
    #[inline]
    pub fn token(&self, index: usize) -> Lexeme {
        let Edit { at, deleted, inserted } = self.edit;
        match inserted {
            _ if index < at => token_at(self.tokens, index),
            Some(kind) if index == at || kind == END => {
                Lexeme { kind, ..token_at(self.tokens, at + deleted) }
            }
            Some(_) => token_at(self.tokens, index + deleted - 1),
            None => token_at(self.tokens, index + deleted),
        }
    }

    pub fn is_inserted(&self, index: usize) -> bool {
        index == self.edit.at && self.edit.inserted.is_some()
    }

    /// Whether a guard passes at the token with this index, which is being read as `kind`.
    pub fn passes(&mut self, tables: &Tables<'_>, guard: u16, index: usize, kind: u16) -> bool {
        for (offset, allowed) in tables.guards[usize::from(guard)].iter().enumerate() {
            if index + offset >= self.known && self.edit.inserted != Some(END) {
                return self.guess(guard, index);
            }
            if !allowed.contains(if offset == 0 { kind } else { self.kind(index + offset) }) {
                return false;
            }
        }
        true
    }

    /// Moves on to the next combination of guesses, unless all have been tried.
    pub fn guess_again(&mut self) -> bool {
        while let Some(guess) = self.guesses.pop() {
            if guess.passes {
                self.guesses.push(Guess { passes: false, ..guess });
                return true;
            }
        }
        false
    }

    fn guess(&mut self, guard: u16, index: usize) -> bool {
        if let Some(guess) = self.guesses.iter().find(|guess| (guess.guard, guess.index) == (guard, index)) {
            return guess.passes;
        }
        self.guesses.push(Guess { guard, index, passes: true });
        true
    }
}

#[inline]
fn token_at(tokens: &[Lexeme], index: usize) -> Lexeme {
    if index < tokens.len() {
        return tokens[index];
    }
    let last = tokens[tokens.len() - 1];
    debug_assert!(last.kind == END, "the queue was not filled far enough");
    last
}
