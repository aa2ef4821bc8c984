//! The parse table: for each state, what to do on each PREDICT set.
//!
//! The machine has a state and a stack of frames. A frame holds where to return to and the place in
//! the tree at which it began.

/// An index into [`Tables::rows`](super::Tables::rows).
pub type StateId = u16;

#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// Their sets are disjoint, and there is at least one.
    ///
    /// The first is the shortest way out of the frame: taking first arms, whatever the input, and
    /// stepping over each call to its [`Call::returns`], always reaches a return or the accept. Where no arm
    /// for a token would, the first is one without tokens.
    pub arms: &'a [Arm<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a>(pub TokenSet<'a>, pub Action);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Consumes the token and goes to a state. After a written `$`, the next token is `$` again.
    Shift(StateId),
    /// Pushes a frame.
    Call(Call),
    /// The end-of-production marker: appends a node of this kind that covers everything since the
    /// frame began, and goes to a state. The frame stays, which is how a tree leans left.
    Close(u16, StateId),
    /// Ends a production that builds no node.
    Goto(StateId),
    /// Pops the frame, and leaves by the exit with this number.
    Return(u16),
    /// Goes to `pass` if the next tokens, the current one first, match the guard, and else to `fail`.
    Guard { guard: u16, pass: StateId, fail: Option<StateId> },
    /// The entry point has returned, at the end of input.
    Accept,
    /// Only recovery takes this, from an arm without tokens: the rule with this number is missing, and the
    /// parse goes on in a state that a call returns to by some exit other than its first.
    Lack(u16, StateId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// The rule that it parses. Where several begin alike, the first of them.
    pub rule: u16,
    pub entry: StateId,
    /// Exit `n` goes to the state at `returns + n` in [`Tables::returns`](super::Tables::returns).
    pub returns: u16,
}

/// A bit set of token kinds.
#[derive(Clone, Copy, Debug)]
pub struct TokenSet<'a>(pub &'a [u64]);

impl Row<'_> {
    #[inline]
    pub fn action(&self, token: u16) -> Option<Action> {
        self.arms.iter().find(|arm| arm.0.contains(token)).map(|arm| arm.1)
    }
}

impl TokenSet<'_> {
    #[inline]
    pub fn contains(&self, token: u16) -> bool {
        self.0.get(usize::from(token / 64)).is_some_and(|word| word >> (token % 64) & 1 == 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = u16> {
        (0..self.0.len() * 64).map(|token| token as u16).filter(|&token| self.contains(token))
    }
}
