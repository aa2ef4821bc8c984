//! Finds the states of the parser, and the moves that each may make.
//!
//! # The words
//!
//! - An *item* is a rule in progress: a position in its automaton, written here with a dot, and its context.
//!   Alternatives that begin alike share positions until they part, and each has its own end. So the start of a rule
//!   is one item, though it is written with a dot in each alternative.
//! - A *procedure* runs in one frame. Its *roots* are the items that its caller gave it, written `[…]`. A plain call
//!   of `r` gives the *goal* `[• r]`, which stands for any caller, and has two positions of its own that no grammar
//!   writes. All other items began with the frame.
//! - A rule is *opened* when its start becomes an item of the frame, so that it needs no call at the entry. Later in
//!   the frame it is called like any other. A *scope* is a procedure and its opened rules. A plain call opens its own
//!   rule, with all that are left-recursive through it, and one that is only ever opened has no procedure.
//! - A *state* is a scope and a set of items. Its *choices* are the edges and endings of those items. A *group* is
//!   the tokens that predict the same choices, and each group gives one or more *candidates*: moves, of which
//!   `settle` keeps one for each token. Each state that can still be reached is a row.
//!
//! # The moves
//!
//! | The choices of a group | Candidate | The next state has |
//! |---|---|---|
//! | The same terminal | shift | those items, moved over it |
//! | The same rule | call its plain procedure | those items, moved over it |
//! | Different symbols, at an entry | none yet: open the outermost rule, and group again | |
//! | Different symbols, later | *hand down*: call a procedure whose roots are those items | the roots that come back |
//! | The ending of an item that is no root | close: build the node, if it has one | the items that began with that rule, moved over it |
//! | The ending of a root, or symbols of roots alone, once the frame has begun | return, giving back the roots | |
//!
//! A left-recursive rule also counts as "different symbols" if a token that extends it is in FIRST of the rest of the
//! caller's rule, and is not `%greedy`; or if the caller ends there and has a precedence to compare with such a
//! token's. Only the callee can then choose between ending and going on.
//!
//! A group may have choices of several of these sorts. Then its symbols have one candidate together, and each guard
//! and each ending has its own. The *outermost* rule is the one that the others can be the beginning of. Calls that
//! hand down the same positions for the same tokens share a procedure. Its entry has only its roots, and each token
//! chooses its own scope there.
//!
//! The next state of a shift or a call has only the items that made it. At an entry an edge with an opened rule is no
//! choice, since that rule's own start stands for it. Past the entry, states with the same scope and items are one,
//! unless `%greedy` tells them apart by the rule that has just closed.
//!
//! The moves in [`rests`] only make a large table smaller. One of less than 1,200 states has none of them.
//!
//! # An example
//!
//! ```text
//! s = e ";";
//! e = e "+" t | t;
//! t = N;
//! ```
//!
//! `s` and `t` are LL(1), and get one row for each position and one to return. The procedure of `e` opens `e`:
//!
//! | Row | Items | On | Move |
//! |---|---|---|---|
//! | 4, the entry | `[• e]`, `e = • e "+" t`, `e = • t` | `N` | call `t`, then 5 |
//! | 5 | `e = t •` | `"+"` `";"` | close `e`, go to 6 |
//! | 6 | `[e •]`, `e = e • "+" t` | `"+"` | shift, go to 7 |
//! | | | `";"` | return |
//! | 7 | `e = e "+" • t` | `N` | call `t`, then 8 |
//! | 8 | `e = e "+" t •` | `"+"` `";"` | close `e`, go to 6 |
//!
//! The call in row 4 is the *site* "`t`, then 5". After the rows of all procedures comes one that accepts. FOLLOW
//! would also let row 6 return on `"+"`, but the goal's context shows that no caller goes on with that. Row 6 is row 4's
//! items that begin with `e`, moved over it. Both closes lead there, and leave the frame standing. So each new node
//! covers the one before, and the tree leans left.
//!
//! With `e = e "+" e | N` and `%left "+"`, the state `e = e "+" • e` cannot make a plain call, since its ending has a
//! precedence. It hands itself down, and the callee opens `e` again. After an operand that frame has
//! `[e = e "+" e •]` and `e = e • "+" e`. On `"+"` these give two candidates, return and shift, and precedence keeps
//! the return. The caller gets back `e = e "+" e •`, and closes it.
//!
//! # Why it is right
//!
//! Take any state, and the text that its frame has consumed. The invariant is that its items are those of the scope
//! whose symbols before the dot derive that text with the nodes built so far, less those that some token has ruled
//! out. For a root, that counts from where it was handed down.
//!
//! Each move keeps this. A shift or a call moves just the items that have that symbol next. A close makes all the
//! text one opened rule, so the items are those of the scope that begin with it. That needs the rule to have begun
//! with the frame, which is why rules are opened only at an entry, and why items that are torn later get a new frame.
//! A root began in some caller, so it is never closed here, but given back.
//!
//! So no move builds a node that the grammar does not allow. And no sentence is lost, since each choice of each item
//! is in a candidate for every token that it predicts: a wrong choice can only be made by `settle`, where a
//! declaration asks for it. There are finitely many scopes and sets of items, so the search ends, though a budget may
//! end it sooner.

mod choices;
mod frames;
mod moves;
mod rests;

use std::collections::HashMap;

use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::support::{Id, IdVec};

use self::frames::{Callee, Resumption, Scope, ScopeId};
use self::rests::Rests;
use super::Facts;
use super::contexts::Parent;
use super::machine::{CallId, Candidate, Item, Machine, ProcedureId, State, StateId};
use crate::automata::{GaveUp, Label};

/// How many steps left-corner parsing may add to those that any grammar of this size takes.
pub const BUDGET: usize = 3_000_000;
/// What a state costs in steps. It keeps the table within the 16 bits of a state's number.
const STEPS_PER_STATE: usize = 48;

/// What to do where one token predicts several symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// Parse them side by side until a later token chooses.
    PutOff,
    /// Leave a conflict there, for `%lookahead`. It is the way out for a grammar in which the first finds no end.
    ForkEarly,
}

pub fn explore(facts: &Facts, strategy: Strategy) -> Result<Machine, GaveUp> {
    let own_steps = facts.automata.positions.iter().map(|at| 2 * STEPS_PER_STATE + 8 * at.edges.len());
    let mut explorer = Explorer {
        facts,
        strategy,
        machine: Machine::default(),
        origins: IdVec::new(),
        scopes: IdVec::new(),
        resumptions: IdVec::new(),
        rests: Rests::new(facts),
        state_ids: HashMap::new(),
        scope_ids: HashMap::new(),
        procedure_ids: HashMap::new(),
        call_ids: HashMap::new(),
        steps: 0,
        budget: BUDGET + own_steps.sum::<usize>(),
    };
    for &start in &facts.grammar.starts {
        let procedure = explorer.procedure(Callee::Rule(start), start);
        let goal = explorer.machine.procedures[procedure].roots[0].context;
        explorer.machine.contexts.0[goal].parents.push(Parent::Entry);
        explorer.machine.entries.push(procedure);
    }
    let mut steps_by_rule = IdVec::filled(0, facts.grammar.rules.len());
    let mut next = 0;
    while next < explorer.machine.states.len() {
        let (state, steps_before) = (StateId::new(next), explorer.steps);
        explorer.add_candidates(state);
        steps_by_rule[explorer.origins[state].blame] += explorer.steps - steps_before;
        if explorer.steps > explorer.budget {
            let costliest = steps_by_rule.ids().max_by_key(|&rule| steps_by_rule[rule]);
            return Err(GaveUp(costliest.unwrap_or(facts.grammar.starts[0])));
        }
        next += 1;
    }
    explorer.machine.contexts.find_lookaheads(&facts.sets);
    Ok(Machine { steps: explorer.steps, ..explorer.machine })
}

struct Explorer<'r> {
    facts: &'r Facts<'r>,
    strategy: Strategy,
    machine: Machine,
    origins: IdVec<StateId, Origin>,
    scopes: IdVec<ScopeId, Scope>,
    resumptions: IdVec<CallId, Resumption>,
    rests: Rests,
    state_ids: HashMap<(ScopeId, Vec<Item>, Option<RuleId>), StateId>,
    scope_ids: HashMap<(ProcedureId, Vec<RuleId>), ScopeId>,
    procedure_ids: HashMap<Callee, ProcedureId>,
    call_ids: HashMap<(ProcedureId, ScopeId, Vec<Item>), CallId>,
    steps: usize,
    budget: usize,
}

/// What the explorer needs to know about a state besides its items.
#[derive(Clone)]
struct Origin {
    scope: ScopeId,
    stage: Stage,
    /// The rule whose conflict this state is part of rewriting.
    blame: RuleId,
}

/// How far the frame of a state has come.
#[derive(Clone)]
enum Stage {
    /// Nothing has been consumed. If its roots were handed down, it serves only the tokens that they were torn by.
    Entry(Option<TerminalSet>),
    /// The entry of a shared [rest](rests) of a rule, whose callers give it its candidates.
    RestEntry,
    /// It has begun. `corner` is a left-recursive rule that has just ended, if `%greedy` insists on extending it.
    Begun { corner: Option<RuleId> },
}

impl Explorer<'_> {
    fn add_candidates(&mut self, state: StateId) {
        let Origin { scope, stage, .. } = self.origins[state].clone();
        match stage {
            Stage::Entry(tokens) => self.add_first_moves(state, scope, tokens),
            Stage::RestEntry => {}
            Stage::Begun { corner } => {
                let mut groups = self.groups_once_begun(state);
                if corner.is_none() && self.strategy == Strategy::PutOff && groups.len() > 1 {
                    groups = self.join_shared(scope, groups);
                }
                for mut group in groups {
                    if let Some(extending) =
                        corner.and_then(|corner| self.split_off_greedy(&mut group, corner))
                    {
                        self.add_group(state, scope, extending);
                    }
                    self.add_group(state, scope, group);
                }
            }
        }
    }

    /// Nothing has been consumed yet, so the rules that a token cannot choose between can begin in this very frame.
    /// Opens the outermost of them, again and again, until what is left is one symbol.
    fn add_first_moves(&mut self, entry: StateId, scope: ScopeId, tokens: Option<TerminalSet>) {
        let mut pending = vec![(scope, tokens)];
        while self.steps <= self.budget
            && let Some((scope, tokens)) = pending.pop()
        {
            for group in self.groups_at_entry(scope, tokens.as_ref()) {
                if let Some(action) = self.call_head(scope, &group) {
                    self.machine.states[entry].candidates.push(Candidate::new(
                        group.tokens,
                        action,
                        group.choices,
                    ));
                    continue;
                }
                match self.bundles(&group, &group.choices).iter().find_map(|it| self.rule_to_open(it)) {
                    Some(rule) => pending.push((self.open(scope, rule, &group), Some(group.tokens))),
                    None => self.add_group(entry, scope, group),
                }
            }
        }
    }

    /// The items that have an edge with this label, moved over it.
    fn advanced(&mut self, items: Vec<Item>, label: Label) -> Vec<Item> {
        self.steps += items.len();
        let mut advanced = Vec::new();
        for &item in &items {
            if !item.must_end
                && let Some(position) = self.facts.automata.positions[item.position].target(label)
            {
                advanced.push(Item { position, ..item });
            }
        }
        advanced
    }

    /// The state with these items, in a frame that has begun.
    fn state(&mut self, scope: ScopeId, mut items: Vec<Item>, corner: Option<RuleId>) -> StateId {
        items.sort_unstable();
        self.steps += items.len();
        *self.state_ids.entry((scope, items, corner)).or_insert_with_key(|(_, items, _)| {
            let Scope { procedure, blame, .. } = self.scopes[scope];
            self.steps += STEPS_PER_STATE;
            self.rests.count(items);
            self.origins.push(Origin { scope, stage: Stage::Begun { corner }, blame });
            self.machine.states.push(State { procedure, items: items.clone(), candidates: Vec::new() })
        })
    }
}
