//! The parse table: for each row, what to do on each PREDICT set.
//!
//! The machine is in one row, and has a stack of frames. A frame holds the site to return to and the place
//! in the tree at which it began.

use super::{ExitId, GuardId, KindId, Rank, RowId, RuleId, SetId, SiteId};

/// Its arms have disjoint sets, and there is at least one.
///
/// The first is the shortest way out of the frame: taking first arms, whatever the input, and stepping over
/// each call, always reaches a return or the accept. Where no arm for a token would, the first has no tokens.
pub type Row<'a> = &'a [Arm];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm(pub SetId, pub Action);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Consumes the token. After a written `$`, the next token is `$` again.
    Shift(RowId),
    /// Pushes a frame, and goes to the entry of the site's procedure.
    Call(SiteId),
    /// The end-of-production marker: appends a node that covers everything since the frame began. The frame
    /// stays, which is how a tree leans left. The rank is zero in a table without forks.
    Close(KindId, Rank, RowId),
    /// Ends a production that builds no node.
    Goto(RowId),
    /// Pops the frame.
    Return(ExitId),
    /// Goes to `pass` if the next tokens, the current one first, match the guard, and else to `fail`.
    Guard { guard: GuardId, pass: RowId, fail: Option<RowId> },
    /// A conflict that `%lookahead` covers. Each choice has a row, and the text says which is right.
    Fork { first: RowId, choices: u16 },
    /// The entry point has returned, at the end of input.
    Accept,
    /// Only recovery takes this, from an arm without tokens: the rule is missing, and the parse goes on in a
    /// row that its call returns to by some exit other than the first.
    Missing(RuleId, RowId),
}

/// A call, and one of its exits. Those of its other exits follow the first, which stands for the call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// The rule that it parses. Where several begin alike, the first of them.
    pub rule: RuleId,
    pub entry: RowId,
    /// Where the caller goes on after this exit.
    pub resume: RowId,
    /// How many exits the procedure has, from this one on.
    pub exits: u16,
    pub begins: Begins,
}

/// Where in the tree a new frame begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Begins {
    Here,
    /// The procedure is the rest of a rule that began with the caller's frame, so no rule is opened.
    WithCaller,
}

/// A bit set of token kinds.
#[derive(Clone, Copy, Debug)]
pub struct TokenSet<'a>(pub &'a [u64]);

impl Action {
    /// Whether it neither consumes the token nor looks any further.
    pub fn is_silent(self) -> bool {
        matches!(self, Self::Call(_) | Self::Close(..) | Self::Goto(_) | Self::Return(_))
    }
}

impl TokenSet<'_> {
    #[inline]
    pub fn contains(&self, token: u16) -> bool {
        self.0.get(usize::from(token / 64)).is_some_and(|word| word >> (token % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u16> {
        let (mut next_word, mut rest) = (0, 0_u64);
        core::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.0.get(next_word)?;
                next_word += 1;
            }
            let lowest = (next_word - 1) * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(lowest as u16)
        })
    }
}

/// The parse table with all that its rows refer to.
#[derive(Clone, Copy, Debug)]
pub struct ParseTable<'a> {
    pub rows: &'a [Row<'a>],
    pub sets: &'a [TokenSet<'a>],
    pub sites: &'a [Site],
    /// For each guard, what each of the next tokens may be.
    pub guards: &'a [&'a [SetId]],
    /// A parse begins as if the call for its entry point had just been made.
    pub entries: &'a [SiteId],
}

impl<'a> ParseTable<'a> {
    #[inline]
    pub fn arms(&self, row: RowId) -> Row<'a> {
        self.rows[row.index()]
    }

    #[inline]
    pub fn set(&self, set: SetId) -> TokenSet<'a> {
        self.sets[set.index()]
    }

    #[inline]
    pub fn site(&self, site: SiteId) -> Site {
        self.sites[site.index()]
    }

    #[inline]
    pub fn arm(&self, row: RowId, token: u16) -> Option<Arm> {
        self.arms(row).iter().find(|arm| self.set(arm.0).contains(token)).copied()
    }

    #[inline]
    pub fn action(&self, row: RowId, token: u16) -> Option<Action> {
        self.arm(row, token).map(|arm| arm.1)
    }

    /// The row that a call returns to by one of its exits.
    #[inline]
    pub fn resume(&self, site: SiteId, exit: ExitId) -> RowId {
        self.sites[site.index() + exit.index()].resume
    }

    /// The most tokens that a guard looks at beyond the current one.
    pub fn peeked(&self) -> usize {
        self.guards.iter().map(|guard| guard.len().saturating_sub(1)).max().unwrap_or(0)
    }

    /// Whether any guard has this token after its first.
    pub fn is_peeked_for(&self, token: u16) -> bool {
        self.guards.iter().any(|guard| guard[1..].iter().any(|&set| self.set(set).contains(token)))
    }

    pub fn has_forks(&self) -> bool {
        self.rows.iter().flat_map(|arms| arms.iter()).any(|arm| matches!(arm.1, Action::Fork { .. }))
    }
}
