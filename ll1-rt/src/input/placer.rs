//! Puts the tokens of a layout between those that the lexer has guessed, and knows the layout's state at each.

use alloc::vec::Vec;

use crate::lexer::Stream;
use crate::lexer::layout::{Gap, LayoutState, Layouter};
use crate::tables::END;
use crate::tokens::{Lexeme, TokenEntry, Tokens};

/// One error is often near another, so after a repair only so many tokens are stored at first, and then ever more.
const FIRST_BATCH: usize = 64;

pub struct Placer<'a> {
    pub layouter: Layouter<'a>,
    /// The state before the tokens with some indices, in order. Only tokens of the text lie between two of them.
    log: Vec<(u32, LayoutState)>,
    /// Tokens of the text. So many of the first have been stored, and the others wait for that.
    guessed: Vec<TokenEntry>,
    placed: usize,
    /// How many are stored next.
    batch: usize,
}

impl<'a> Placer<'a> {
    pub fn new(layouter: Layouter<'a>) -> Self {
        Self { layouter, log: Vec::new(), guessed: Vec::new(), placed: 0, batch: usize::MAX }
    }

    pub fn has_waiting(&self) -> bool {
        self.placed < self.guessed.len()
    }

    /// Lets the tokens from `index` on wait, which the lexer has just written. No others do.
    pub fn take_block(&mut self, tokens: &mut Tokens, index: usize) {
        self.drop_waiting();
        self.guessed.extend(tokens.entries.drain(index..));
    }

    /// Lets the stored tokens from `index` on wait again, without those of the layout.
    pub fn take_back(&mut self, tokens: &mut Tokens, index: usize) {
        self.guessed.splice(..self.placed, tokens.entries.drain(index..).filter(is_of_text));
        (self.placed, self.batch) = (0, FIRST_BATCH);
    }

    pub fn drop_waiting(&mut self) {
        self.guessed.clear();
        self.placed = 0;
    }

    /// Appends some waiting tokens, and the layout's, to those that end at `offset`.
    pub fn place(&mut self, tokens: &mut Tokens, lexer: &mut Stream<'a>, mut offset: u32) {
        let (text, mut state) = (lexer.text().as_bytes(), self.state_at(tokens, tokens.entries.len() as u32));
        let waiting = &self.guessed[self.placed..];
        let mut rest = &waiting[..waiting.len().min(self.batch)];
        (self.placed, self.batch) = (self.placed + rest.len(), self.batch.saturating_mul(2));
        while let [entry, after @ ..] = rest {
            let next = Lexeme { kind: entry.kind, start: entry.start, end: entry.start };
            let gap = Gap::new(offset, tokens.modes_at(offset), next);
            while let Some(token) = self.layouter.next(&mut state, lexer, &gap) {
                tokens.entries.push(TokenEntry { start: token.start, len: 0, kind: token.kind });
                self.log.push((tokens.entries.len() as u32, state));
            }
            self.layouter.pass(&mut state, entry.kind);
            self.log.push((tokens.entries.len() as u32 + 1, state));

            let line;
            (line, rest) = rest.split_at(1 + self.layouter.pass_line(&mut state, text, *entry, after));
            tokens.entries.extend_from_slice(line);
            offset = tokens.get(tokens.entries.len() - 1).end;
        }
        self.log.push((tokens.entries.len() as u32, state));
    }

    /// The state before the stored token with this index.
    pub fn state_at(&self, tokens: &Tokens, index: u32) -> LayoutState {
        let (logged, mut state) = self.log[..self.logged_up_to(index)].last().copied().unwrap_or_default();
        for token in &tokens.entries[logged as usize..index as usize] {
            self.layouter.pass(&mut state, token.kind);
        }
        state
    }

    /// The tokens from `index` on have been replaced by some that lead to this state.
    pub fn resume(&mut self, tokens: &Tokens, index: u32, state: LayoutState) {
        self.log.truncate(self.logged_up_to(index));
        self.log.push((tokens.entries.len() as u32, state));
    }

    /// No state before `index` will be asked for.
    pub fn settle(&mut self, tokens: &Tokens, index: u32) {
        let state = self.state_at(tokens, index);
        self.log.splice(..self.logged_up_to(index), [(index, state)]);
    }

    /// So many settled tokens have been let go.
    pub fn renumber(&mut self, discarded: u32) {
        for (index, _) in &mut self.log {
            *index -= discarded;
        }
    }

    fn logged_up_to(&self, index: u32) -> usize {
        self.log.partition_point(|&(logged, _)| logged <= index)
    }
}

/// The tokens of a layout are empty, and no others are but the end of input.
#[inline]
pub fn is_of_text(token: &TokenEntry) -> bool {
    token.len > 0 || token.kind == END
}
