//! The lexer's DFA, over classes of characters that no pattern tells apart.
//!
//! One table serves the exact lexer, which reads characters and stops where a token ends, and the fast
//! one, which reads bytes and never stops. States are numbered in three runs:
//!
//! 1. *Traps*, [`TRAP`] and [`LOST`]: the table cannot say what happens here, and the exact lexer must.
//! 2. *Twins*: a token has ended, and this byte is the first of the next. A twin behaves as the state
//!    that its mode's start state goes to on that byte.
//! 3. *Inner* states, from [`LexerTables::first_inner`]: the match goes on.
//!
//! If what a state accepts depends on the next character, it has a *probe*: a state from which that character
//! leads to a *verdict*, which accepts in its place. By itself it accepts what it does at the end of the text.
//!
//! The large arrays are little-endian bytes, so that each is one string in generated source.

use core::ops::Range;

use super::TokenSet;

/// A state of the lexer's DFA. A mode is known by its start state.
pub type LexerState = u16;

/// The match failed, or it ended in a token with an [`Effect`].
pub const TRAP: LexerState = 0;
/// No token begins just after a trap. What follows either trap is only a guess.
pub const LOST: LexerState = 1;
pub const NO_PROBE: LexerState = 0;

#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    /// The start state of the mode `main`.
    pub start: LexerState,
    pub first_inner: LexerState,
    /// The kind of text that no token matches.
    pub invalid: u16,
    /// Where each byte's column of `transitions` begins. The first byte of a longer character has a column
    /// that traps unless all such characters do the same, and its other bytes have one that does nothing.
    pub byte_columns: &'a [u32; 256],
    /// For characters beyond ASCII: the first code point of each range, in order, and then its class.
    pub ranges: &'a [[u8; 6]],
    /// The next state, by class and then by state.
    pub transitions: &'a [[u8; 2]],
    /// An [`Accept`] for each state.
    pub accepts: &'a [[u8; 4]],
    pub effects: &'a [Effect<'a>],
    /// The tokens that take part in the longest match only where they can continue the parse.
    pub contextual: TokenSet<'a>,
    /// What else a state accepts if its first choice takes no part: by state, and then best first.
    pub runners_up: &'a [(LexerState, Accept)],
    /// By state. It is empty if none has a probe.
    pub probes: &'a [LexerState],
    /// Whether each start state is followed by the one for the start of a line.
    pub has_line_starts: bool,
    pub layout: Option<Layout<'a>>,
}

/// The tokens of a `%layout`.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    pub newline: u16,
    pub indent: u16,
    pub dedent: u16,
    /// No line break counts between one of these and one of the `closers`.
    pub openers: TokenSet<'a>,
    pub closers: TokenSet<'a>,
}

/// One of [`LexerTables::ranges`], kept since the letters of a script mostly share one.
#[derive(Clone, Debug, Default)]
pub(crate) struct RecentRange {
    code_points: Range<u32>,
    column: usize,
}

/// What has been matched on reaching a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept {
    /// [`END`](super::END) if nothing has.
    pub kind: u16,
    /// Whether the parser sees it, as it does all but trivia.
    pub is_token: bool,
    /// Counts from 1 through [`LexerTables::effects`], up to [`Accept::MAX_EFFECT`]. Zero is none.
    pub effect: u16,
}

/// What is left to do once a pattern has matched.
#[derive(Clone, Copy, Debug)]
pub struct Effect<'a> {
    pub closer: Option<Closer<'a>>,
    pub action: Option<ModeAction>,
}

#[derive(Clone, Copy, Debug)]
pub struct Closer<'a> {
    pub text: &'a str,
    /// If `text` has a `$1`: where in the opener the group begins, and where in the rest it ends.
    pub group: Option<[Cut; 2]>,
    /// If the token nests: the start of a DFA for its opener alone.
    pub nested: Option<LexerState>,
}

/// The last place in a text such that one DFA accepts what is before it and another what is after it.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub before: LexerState,
    /// This one reads backwards.
    pub after: LexerState,
}

#[derive(Clone, Copy, Debug)]
pub enum ModeAction {
    Push(LexerState),
    Pop,
}

impl<'a> LexerTables<'a> {
    /// The state that a match goes on in, if it can go on with this character.
    #[inline]
    pub fn step(&self, state: LexerState, character: char) -> Option<LexerState> {
        self.step_near(state, character, &mut RecentRange::default())
    }

    /// How many of the first bytes surely change nothing for a match in this state. No step waits for the one before.
    #[inline]
    pub(crate) fn run_len(&self, state: LexerState, text: &str) -> usize {
        if self.probe(state).is_some() {
            return 0;
        }
        let stays = |&byte: &u8| self.step_byte(state.into(), byte) == state;
        // Eight at a time take a third less time.
        let whole =
            8 * text.as_bytes().as_chunks::<8>().0.iter().take_while(|it| it.iter().all(stays)).count();
        whole + text.as_bytes()[whole..].iter().take_while(|it| stays(it)).count()
    }

    /// As [`step`](Self::step), but sooner for a character beyond ASCII that is near the last such one.
    #[inline]
    pub(crate) fn step_near(
        &self,
        state: LexerState,
        character: char,
        recent: &mut RecentRange,
    ) -> Option<LexerState> {
        let column = if character.is_ascii() {
            self.byte_columns[character as usize] as usize
        } else {
            if !recent.code_points.contains(&character.into()) {
                *recent = self.range_of(character);
            }
            recent.column
        };
        let next = u16::from_le_bytes(self.transitions[column + state as usize]);
        if next >= self.first_inner { Some(next) } else { None }
    }

    /// The state in which a mode begins a token at an offset of a text.
    #[inline]
    pub(crate) fn start_state(&self, mode: LexerState, text: &str, offset: usize) -> LexerState {
        mode + LexerState::from(self.has_line_starts && crate::lexer::is_line_start(text, offset))
    }

    #[inline]
    pub(crate) fn probe(&self, state: LexerState) -> Option<LexerState> {
        self.probes.get(usize::from(state)).copied().filter(|&probe| probe != NO_PROBE)
    }

    /// The state that says what `state` accepts at an offset of a text.
    #[inline]
    pub(crate) fn verdict(&self, state: LexerState, text: &str, offset: usize) -> LexerState {
        let Some(probe) = self.probe(state) else { return state };
        text[offset..].chars().next().map_or(state, |next| self.step(probe, next).unwrap_or(TRAP))
    }

    /// The next state of the fast lexer, which may be a twin or a trap.
    #[inline(always)]
    pub(crate) fn step_byte(&self, state: usize, byte: u8) -> LexerState {
        u16::from_le_bytes(self.transitions[self.byte_columns[byte as usize] as usize + state])
    }

    #[inline]
    pub fn accept(&self, state: LexerState) -> Accept {
        let bits = u32::from_le_bytes(self.accepts[state as usize]);
        Accept { kind: (bits >> 16) as u16, is_token: bits & 1 == 1, effect: bits as u16 >> 1 }
    }

    /// The kind of a [plain match](Accept::is_plain_match), and 1 for a token or 0 for trivia. Two loads cost
    /// less than taking an [`Accept`] apart.
    #[inline(always)]
    pub(crate) fn plain_match(&self, state: LexerState) -> (u16, usize) {
        let accept = &self.accepts[state as usize];
        (u16::from_le_bytes(accept.as_chunks().0[1]), accept[0].into())
    }

    #[inline]
    pub fn is_accepting(&self, state: LexerState) -> bool {
        self.accept(state).kind != super::END
    }

    #[inline]
    pub fn effect(&self, accept: Accept) -> Option<&'a Effect<'a>> {
        Some(&self.effects[usize::from(accept.effect.checked_sub(1)?)])
    }

    /// All that a state accepts, best first.
    pub(crate) fn accepts_of(&self, state: LexerState) -> impl Iterator<Item = Accept> {
        let others = &self.runners_up[self.runners_up.partition_point(|&(other, _)| other < state)..];
        let others = others.iter().take_while(move |&&(other, _)| other == state).map(|&(_, accept)| accept);
        core::iter::once(self.accept(state)).chain(others)
    }

    /// Whether the tokens of a text can depend on how it is parsed or repaired.
    #[inline]
    pub(crate) fn is_guided(&self) -> bool {
        !self.contextual.0.is_empty() || self.layout.is_some() || self.changes_modes()
    }

    #[inline]
    pub(crate) fn changes_modes(&self) -> bool {
        self.effects.iter().any(|effect| effect.action.is_some())
    }

    fn range_of(&self, character: char) -> RecentRange {
        let first = |&[a, b, c, d, ..]: &[u8; 6]| u32::from_le_bytes([a, b, c, d]);
        let next = self.ranges.partition_point(|range| first(range) <= character.into());
        let range @ [.., low, high] = &self.ranges[next - 1];
        RecentRange {
            code_points: first(range)..self.ranges.get(next).map_or(u32::MAX, first),
            column: usize::from(u16::from_le_bytes([*low, *high])) * self.accepts.len(),
        }
    }
}

impl Accept {
    pub const NOTHING: Self = Self { kind: super::END, is_token: false, effect: 0 };
    pub const MAX_EFFECT: u16 = u16::MAX >> 1;

    /// Whether something has matched and has no [`Effect`], so that the fast lexer can end it.
    #[inline]
    pub fn is_plain_match(self) -> bool {
        self.kind != super::END && self.effect == 0
    }

    pub fn to_bytes(self) -> [u8; 4] {
        (u32::from(self.kind) << 16 | u32::from(self.effect) << 1 | u32::from(self.is_token)).to_le_bytes()
    }
}
