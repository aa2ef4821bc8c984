//! The brackets that are open, so that an error can point back at one.
//!
//! A literal that ends with `(`, `[` or `{` opens, and one that begins with `)`, `]` or `}` closes.

mod balance;
mod unseen;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use self::balance::Balance;
use self::unseen::Unseen;
use crate::input::Input;
use crate::tables::Tables;
use crate::tokens::{Lexeme, Tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

/// It catches up with the parser only when an error asks, or before tokens are lost.
#[derive(Default)]
pub struct Brackets {
    unseen: Unseen,
    /// Of the tokens after those, as far as it has seen them.
    seen: Balance,
    /// The index of the first token that it has not seen.
    next: u32,
    /// Those that it has not seen, each with the index of the token after it.
    repairs: VecDeque<(u32, Repair)>,
    effects_by_shape: [Option<Vec<Effect>>; 3],
}

#[derive(Clone, Copy)]
pub enum Repair {
    Skipped(u32),
    MadeUp(u16),
}

/// What a token does to the number of open brackets. It may close one and then open one. Adding is faster than a branch,
/// since brackets come unpredictably.
#[derive(Clone, Copy)]
struct Effect {
    /// 1 or 0.
    closes: i32,
    /// Those that it opens, less those that it closes.
    change: i32,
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
}

impl Brackets {
    /// Notes a repair just before the token with this index.
    pub fn note(&mut self, before: u32, repair: Repair) {
        self.repairs.push_back((before, repair));
    }

    /// Whether these tokens close a bracket of this shape that they did not open.
    pub fn is_closed_among(
        &mut self,
        tables: &Tables<'_>,
        shape: Bracket,
        mut kinds: impl Iterator<Item = u16>,
    ) -> bool {
        let known = &mut self.effects_by_shape[shape as usize];
        let (effects, mut open) = (known.get_or_insert_with(|| effects(tables, |it| it == shape)), 1);
        kinds.any(|kind| {
            let Effect { closes, change } = effects[usize::from(kind)];
            let is_closed = open == closes;
            open += change;
            is_closed
        })
    }

    /// The innermost one that is open after the stored tokens up to `index`, and then some `more`.
    pub fn innermost(
        &mut self,
        tables: &Tables<'_>,
        input: &Input<'_>,
        index: u32,
        more: &[Lexeme],
    ) -> Option<Lexeme> {
        self.catch_up(tables, &input.tokens, index);
        let (mut latest, mut closers) = (Balance::default(), 0);
        for &token in more {
            latest.pass(tables, token);
        }
        let stored = [&latest, &self.seen].into_iter().find_map(|it| it.innermost(&mut closers));
        stored.or_else(|| self.unseen.innermost(tables, input.text_to_lex_again()?, closers))
    }

    /// The tokens before `index` are about to go, so that it becomes zero.
    pub fn let_go(&mut self, tables: &Tables<'_>, input: &Input<'_>, index: u32) {
        if input.text_to_lex_again().is_some() {
            self.unseen.extend_to(input.end_before(index));
        } else {
            self.catch_up(tables, &input.tokens, index);
            self.next = 0;
        }
    }

    fn catch_up(&mut self, tables: &Tables<'_>, tokens: &Tokens, index: u32) {
        while let Some((before, repair)) = self.repairs.pop_front() {
            match repair {
                Repair::Skipped(count) => self.see_up_to(tables, tokens, before - count),
                Repair::MadeUp(kind) => {
                    self.see_up_to(tables, tokens, before);
                    self.seen.pass(tables, Lexeme { kind, start: 0, end: 0 });
                }
            }
            self.next = before;
        }
        self.see_up_to(tables, tokens, index);
    }

    fn see_up_to(&mut self, tables: &Tables<'_>, tokens: &Tokens, end: u32) {
        self.seen.pass_all(tables, tokens, self.next as usize..end as usize);
        self.next = self.next.max(end);
    }
}

/// By kind, for the brackets that count.
fn effects(tables: &Tables<'_>, counts: impl Fn(Bracket) -> bool) -> Vec<Effect> {
    let count = |bracket: Option<Bracket>| i32::from(bracket.is_some_and(&counts));
    let effect = |kind| {
        let closes = count(Bracket::closed_by(tables, kind));
        Effect { closes, change: count(Bracket::opened_by(tables, kind)) - closes }
    };
    (0..tables.tokens.len() as u16).map(effect).collect()
}
