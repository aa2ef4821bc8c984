//! The states of the parser before lookaheads and declarations have chosen among their moves.

use std::cell::OnceCell;

use ll1_grammar::grammar::{KindId, RuleId, TerminalSet};
use ll1_grammar::support::{IdVec, Interner, define_id};
use ll1_rt::tables::{Begins, Rank};

use super::contexts::{ContextId, Contexts};
use crate::automata::{GuardId, PositionId};

define_id!(StateId);
define_id!(ProcedureId);
define_id!(CallId);
define_id!(ExitId);

#[derive(Default)]
pub struct Machine {
    pub states: IdVec<StateId, State>,
    pub procedures: IdVec<ProcedureId, Procedure>,
    pub calls: IdVec<CallId, CallSite>,
    pub contexts: Contexts,
    /// One for each entry point.
    pub entries: Vec<ProcedureId>,
    /// The `%greedy` tokens for which extending a left-recursive rule has displaced another choice.
    pub greedy_extensions: TerminalSet,
    /// How much work it took to find.
    pub steps: usize,
}

impl Machine {
    /// What can come after the rule of a choice, where that is used.
    pub fn follow(&self, choice: Choice) -> &TerminalSet {
        &self.contexts.0[choice.item.context].lookahead
    }

    pub fn is_entry(&self, state: StateId) -> bool {
        self.procedures[self.states[state].procedure].entry == state
    }
}

/// What runs in one frame.
///
/// Its *roots* are positions in its caller. A plain call has one, the goal of the rule, which all
/// callers share. Where a caller cannot choose by one token, it hands down the positions that it is
/// torn between, and gets back those that are left, advanced, once they alone can go on.
pub struct Procedure {
    /// The rule that it is named after.
    pub rule: RuleId,
    pub roots: Vec<Item>,
    pub entry: StateId,
    /// The roots, advanced, that each way of returning gives back.
    pub exits: Interner<ExitId, Vec<Item>>,
    pub callers: Vec<CallId>,
    pub begins: Begins,
}

pub struct CallSite {
    pub callee: ProcedureId,
    pub returns: IdVec<ExitId, StateId>,
}

/// A rule in progress.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// Which root of the procedure it is. `None` if the rule began with the frame.
    pub root: Option<usize>,
    pub position: PositionId,
    pub context: ContextId,
    /// Only its ending was handed down, for a guard in the callee to win over or fall back on. Its edges are ruled out.
    pub must_end: bool,
}

pub struct State {
    pub procedure: ProcedureId,
    pub items: Vec<Item>,
    pub candidates: Vec<Candidate>,
}

/// A move that may be right for these tokens, and the choices in the grammar that it makes.
pub struct Candidate {
    pub tokens: TerminalSet,
    pub action: Move,
    /// Edges, or one ending. A call may hand down both.
    pub choices: Vec<Choice>,
    /// The tokens that it can consume before any rule in progress ends, once someone has asked.
    pub consumed: OnceCell<TerminalSet>,
}

impl Candidate {
    pub fn new(tokens: TerminalSet, action: Move, choices: Vec<Choice>) -> Self {
        Self { tokens, action, choices, consumed: OnceCell::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Shift(StateId),
    Call(CallId),
    Close(Option<KindId>, StateId, Rank),
    Return(ExitId),
    Guard(GuardId, StateId),
}

impl Move {
    /// Two alternatives may build the same node and go on in the same way.
    pub fn has_same_effect(self, other: Self) -> bool {
        match (self, other) {
            (Self::Close(kind, next, _), Self::Close(other_kind, other_next, _)) => {
                (kind, next) == (other_kind, other_next)
            }
            _ => self == other,
        }
    }
}

/// One way on from an item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Choice {
    pub item: Item,
    pub way: Way,
}

/// An index into the edges or the endings of a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Way {
    Edge(usize),
    End(usize),
}
