//! What can follow a rule at one place where it is used. This is to FOLLOW as LALR is to SLR.

use ll1_grammar::grammar::{TerminalId, TerminalSet};
use ll1_grammar::support::{Components, Graph, IdVec, define_id};

use crate::automata::{PositionId, Sets};

define_id!(ContextId);

#[derive(Default)]
pub struct Contexts(pub IdVec<ContextId, Context>);

/// The surroundings of a rule in progress.
#[derive(Default)]
pub struct Context {
    pub parents: Vec<Parent>,
    pub lookahead: TerminalSet,
}

#[derive(Clone, Copy)]
pub enum Parent {
    /// The rule is an entry point.
    Entry,
    /// The rule is the one in this context, handed down to a new frame.
    Same(ContextId),
    /// The rule in this context called it, and goes on at `rest`.
    Caller { context: ContextId, rest: PositionId },
    /// Likewise, but it is parsed as a left corner, in its parent's frame.
    Corner { context: ContextId, rest: PositionId },
}

impl Contexts {
    pub fn find_lookaheads(&mut self, sets: &Sets) {
        let mut lookaheads = IdVec::filled(TerminalSet::new(), self.0.len());
        let mut inherits = Graph::filled(Vec::new(), self.0.len());
        for (id, context) in self.0.entries() {
            for parent in &context.parents {
                match *parent {
                    Parent::Entry => _ = lookaheads[id].insert(TerminalId::END),
                    Parent::Same(context) => inherits[id].push(context),
                    Parent::Caller { context, rest } | Parent::Corner { context, rest } => {
                        lookaheads[id].insert_all(&sets.first[rest]);
                        if sets.nullable[rest] {
                            inherits[id].push(context);
                        }
                    }
                }
            }
        }
        Components::new(&inherits).gather(&inherits, &mut lookaheads);
        for (context, lookahead) in self.0.iter_mut().zip(lookaheads.iter_mut()) {
            context.lookahead = std::mem::take(lookahead);
        }
    }
}
