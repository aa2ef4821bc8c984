//! The LL(1) table: the cell [A, t] holds each production of A whose PREDICT set has t.
//!
//! It is a view of the PREDICT sets, made a row at a time, since the whole can be very large.

use std::fmt;

use super::{Bnf, NonterminalId, Origin, ProductionId, Sets};
use crate::grammar::{TerminalId, TerminalSet};
use crate::support::Id;

/// A cell that is not empty. More than one production is a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub terminal: TerminalId,
    pub productions: Vec<(ProductionId, Origin)>,
}

/// Why one token predicts two productions of a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Both can begin with the token.
    FirstFirst,
    /// One can begin with the token; the other can be empty, and the token can follow.
    FirstFollow,
    /// Both can be empty, and the token can follow.
    TwoEmpty,
}

impl Sets {
    /// The cells of a nonterminal, in the order of their terminals.
    pub fn row(&self, bnf: &Bnf, nonterminal: NonterminalId) -> Vec<Cell> {
        let mut entries = Vec::new();
        for &production in &bnf.nonterminals[nonterminal].productions {
            let predict = &self.predict[production];
            for terminal in predict.terminals().iter() {
                if let Some(origin) = predict.origin(terminal) {
                    entries.push((terminal, (production, origin)));
                }
            }
        }
        entries.sort_by_cached_key(|(terminal, _)| terminal.index());
        let mut cells = Vec::<Cell>::new();
        for &(terminal, production) in &entries {
            match cells.last_mut() {
                Some(cell) if cell.terminal == terminal => cell.productions.push(production),
                _ => cells.push(Cell { terminal, productions: vec![production] }),
            }
        }
        cells
    }

    pub fn has_conflict(&self, bnf: &Bnf, nonterminal: NonterminalId) -> bool {
        let mut taken = TerminalSet::new();
        bnf.nonterminals[nonterminal].productions.iter().any(|&production| {
            let terminals = self.predict[production].terminals();
            let overlaps = taken.intersects(&terminals);
            taken.insert_all(&terminals);
            overlaps
        })
    }

    pub fn is_ll1(&self, bnf: &Bnf) -> bool {
        !bnf.nonterminals.ids().any(|nonterminal| self.has_conflict(bnf, nonterminal))
    }
}

impl Cell {
    pub fn numbers(&self) -> Vec<usize> {
        self.productions.iter().map(|(production, _)| production.number()).collect()
    }

    /// Each kind of conflict that some two of its productions have.
    pub fn conflicts(&self) -> Vec<ConflictKind> {
        let all_but = |origin| self.productions.iter().filter(|(_, other)| *other != origin).count();
        let (by_first, by_follow) = (all_but(Origin::Follow), all_but(Origin::First));
        let mut kinds = Vec::new();
        if by_first > 1 {
            kinds.push(ConflictKind::FirstFirst);
        }
        if by_first > 0 && by_follow > 0 && self.productions.len() > 1 {
            kinds.push(ConflictKind::FirstFollow);
        }
        if by_follow > 1 {
            kinds.push(ConflictKind::TwoEmpty);
        }
        kinds
    }
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::TwoEmpty => "two empty alternatives",
        })
    }
}
