//! The brackets that are open, so that an error can point back at one.
//!
//! A literal that ends with `(`, `[` or `{` opens, and one that begins with `)`, `]` or `}` closes.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::input::Input;
use crate::tables::Tables;
use crate::tokens::{Lexeme, Tokens};

/// How many tokens are scanned at a time.
const CHUNK: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

/// It catches up with the parser only when an error asks, or before tokens are lost.
#[derive(Default)]
pub struct Brackets {
    /// One that recovery made up is empty.
    open: Vec<Lexeme>,
    /// The index of the first token that it has not seen.
    next: u32,
    /// How many tokens were let go unseen. A listener meets one error at most, and they can be lexed again then.
    unseen: usize,
    /// Those that it has not seen, each with the index of the token after it.
    repairs: VecDeque<(u32, Repair)>,
    /// By kind: how many brackets it closes, and then opens.
    effects: Vec<[u8; 2]>,
}

#[derive(Clone, Copy)]
pub enum Repair {
    Skipped(u32),
    MadeUp(u16),
}

impl Bracket {
    #[inline]
    pub fn opened_by(tables: &Tables<'_>, kind: u16) -> Option<Self> {
        match tables.tokens[usize::from(kind)].literal?.as_bytes() {
            [.., b'('] => Some(Self::Round),
            [.., b'['] => Some(Self::Square),
            [.., b'{'] => Some(Self::Curly),
            _ => None,
        }
    }

    #[inline]
    pub fn closed_by(tables: &Tables<'_>, kind: u16) -> Option<Self> {
        match tables.tokens[usize::from(kind)].literal?.as_bytes() {
            [b')', ..] => Some(Self::Round),
            [b']', ..] => Some(Self::Square),
            [b'}', ..] => Some(Self::Curly),
            _ => None,
        }
    }

    /// Whether these tokens close a bracket of this shape that they did not open.
    pub fn is_closed_among(self, tables: &Tables<'_>, mut kinds: impl Iterator<Item = u16>) -> bool {
        let mut open = 1;
        kinds.any(|kind| {
            open -= i32::from(Self::closed_by(tables, kind) == Some(self));
            open += i32::from(open > 0 && Self::opened_by(tables, kind) == Some(self));
            open == 0
        })
    }
}

impl Brackets {
    /// Notes a repair just before the token with this index.
    pub fn note(&mut self, before: u32, repair: Repair) {
        self.repairs.push_back((before, repair));
    }

    /// The innermost one that is open after the stored tokens up to `index`, and then some `more`.
    pub fn innermost(
        &mut self,
        tables: &Tables<'_>,
        input: &Input<'_>,
        index: u32,
        more: &[Lexeme],
    ) -> Option<Lexeme> {
        for token in input.relexed().into_iter().flatten().take(core::mem::take(&mut self.unseen)) {
            pass(tables, &mut self.open, token);
        }
        self.catch_up(tables, &input.tokens, index);
        let mut open = self.open[self.open.len().saturating_sub(more.len() + 1)..].to_vec();
        for &token in more {
            pass(tables, &mut open, token);
        }
        open.pop()
    }

    /// The tokens before `index` are about to go, so that it becomes zero.
    pub fn let_go(&mut self, tables: &Tables<'_>, input: &Input<'_>, index: u32) {
        if input.relexed().is_some() {
            self.unseen += index as usize;
        } else {
            self.catch_up(tables, &input.tokens, index);
            self.next = 0;
        }
    }

    fn catch_up(&mut self, tables: &Tables<'_>, tokens: &Tokens, index: u32) {
        while let Some((before, repair)) = self.repairs.pop_front() {
            match repair {
                Repair::Skipped(count) => self.scan(tables, tokens, before - count),
                Repair::MadeUp(kind) => {
                    self.scan(tables, tokens, before);
                    pass(tables, &mut self.open, Lexeme { kind, start: 0, end: 0 });
                }
            }
            self.next = before;
        }
        self.scan(tables, tokens, index);
    }

    /// Brackets come too unpredictably to branch on. So each token is written just above the top of a stack, and only
    /// an opener moves the top past itself.
    fn scan(&mut self, tables: &Tables<'_>, tokens: &Tokens, end: u32) {
        if self.effects.is_empty() {
            let effect = |kind| {
                [Bracket::closed_by(tables, kind), Bracket::opened_by(tables, kind)]
                    .map(|it| u8::from(it.is_some()))
            };
            self.effects = (0..tables.tokens.len() as u16).map(effect).collect();
        }
        let mut stack = [0_u16; 2 * CHUNK];
        while self.next < end {
            let (first, len) = (self.next as usize, CHUNK.min((end - self.next) as usize));
            let (mut top, mut lowest) = (CHUNK, CHUNK);
            for (index, token) in tokens.entries[first..first + len].iter().enumerate() {
                let [closes, opens] = self.effects[usize::from(token.kind)];
                top -= usize::from(closes);
                lowest = lowest.min(top);
                stack[top % (2 * CHUNK)] = index as u16;
                top += usize::from(opens);
            }
            self.open.truncate(self.open.len().saturating_sub(CHUNK - lowest));
            self.open.extend(stack[lowest..top].iter().map(|&index| tokens.get(first + usize::from(index))));
            self.next += len as u32;
        }
    }
}

#[inline]
fn pass(tables: &Tables<'_>, open: &mut Vec<Lexeme>, token: Lexeme) {
    if Bracket::closed_by(tables, token.kind).is_some() {
        open.pop();
    }
    if Bracket::opened_by(tables, token.kind).is_some() {
        open.push(token);
    }
}
