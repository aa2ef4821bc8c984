//! Chooses one move for each token: by lookahead, then guards, then precedence, then `%greedy`. If that leaves
//! several and `%lookahead` covers their conflict, the parser forks.

use std::collections::{BTreeMap, VecDeque};

use ll1_grammar::grammar::{RuleId, TerminalId, TerminalSet};
use ll1_grammar::support::{IdSet, IdVec, partition};

use super::coverage::{Cover, Coverage};
use super::machine::{CallId, Candidate, ExitId, Machine, Move, ProcedureId, StateId};
use super::precedence::{self, Compared};
use super::{Conflict, Facts, greedy};
use crate::automata::{GaveUp, GuardId};

/// Once there are this many conflicts, more would only cost time.
const MOST_CONFLICTS: usize = 10_000;
/// How many more steps comparing moves may take once the grammar is sure to be refused.
const BUDGET_AFTER_CONFLICT: usize = 200_000;
/// What a fork on one token costs in a rehearsal, which nothing else cuts short.
const STEPS_PER_FORK: usize = 50;

pub struct Settled {
    /// For each state that can still be reached, the tokens on which it makes each decision.
    pub decisions: IdVec<StateId, Option<Vec<(Decision, TerminalSet)>>>,
    /// The exits that can still be taken.
    pub exits: IdVec<ProcedureId, Vec<ExitId>>,
    /// The states in which `%nonassoc` has left a token without a move.
    pub refusing: IdSet<StateId>,
    pub conflicts: Vec<Conflict>,
    /// The conflicts that have become forks.
    pub covered: Vec<Conflict>,
    pub used: Used,
}

/// What a state does on a token.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Decision {
    /// Tried in turn. Each has the later ones that can match as well, which the parser then follows too.
    pub guards: Vec<(Move, Vec<Move>)>,
    /// If no guard passes. With none the token is refused, and with several the parser forks.
    pub otherwise: Vec<Move>,
}

/// The declarations that have settled something.
#[derive(Default)]
pub struct Used {
    pub guards: IdSet<GuardId>,
    pub greedy: TerminalSet,
    pub precedence: Compared,
    pub lookahead: IdSet<RuleId>,
    /// The tokens on which a state has lost a move.
    pub overruled: IdVec<StateId, Vec<(TerminalId, Overruling)>>,
}

/// Which of a token's declarations has taken a move away.
#[derive(Clone, Copy)]
pub enum Overruling {
    Precedence,
    Greedy,
}

/// What becomes of the conflicts that nothing covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leftovers {
    /// They will be reported, so each needs its remedy, but not every state a decision.
    Refuse,
    Fork,
}

pub fn settle(facts: &Facts, machine: &Machine, leftovers: Leftovers) -> Result<Settled, GaveUp> {
    let settled = Settled {
        decisions: IdVec::filled(None, machine.states.len()),
        exits: IdVec::filled(Vec::new(), machine.procedures.len()),
        refusing: IdSet::new(),
        conflicts: Vec::new(),
        covered: Vec::new(),
        used: Used {
            greedy: machine.greedy_extensions.clone(),
            overruled: IdVec::filled(Vec::new(), machine.states.len()),
            ..Used::default()
        },
    };
    let mut pending = VecDeque::new();
    for &entry in &machine.entries {
        pending.push_back(machine.procedures[entry].entry);
    }
    let (callers, coverage) =
        (IdVec::filled(Vec::new(), machine.procedures.len()), Coverage::new(facts, machine));
    let mut settler =
        Settler { facts, machine, leftovers, coverage, settled, pending, callers, calls: IdSet::new() };
    while let Some(state) = settler.pending.pop_front() {
        if settler.settled.decisions[state].is_none() {
            settler.settled.decisions[state] = Some(settler.decide(state));
        }
        match facts.budget.get() {
            0 if settler.settled.conflicts.is_empty() || leftovers == Leftovers::Fork => {
                return Err(GaveUp(machine.procedures[machine.states[state].procedure].rule));
            }
            0 => break,
            _ => {}
        }
    }
    Ok(settler.settled)
}

struct Settler<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    leftovers: Leftovers,
    coverage: Coverage<'a>,
    settled: Settled,
    pending: VecDeque<StateId>,
    /// The calls that can be reached, by callee and all together.
    callers: IdVec<ProcedureId, Vec<CallId>>,
    calls: IdSet<CallId>,
}

/// The candidates that are left for a token once the declarations have had their say.
struct Left<'a> {
    guards: Vec<(GuardId, &'a Candidate)>,
    others: Vec<&'a Candidate>,
}

impl Decision {
    pub fn forks(&self) -> bool {
        self.otherwise.len() > 1 || self.guards.iter().any(|(_, rivals)| !rivals.is_empty())
    }
}

impl<'a> Settler<'a> {
    fn decide(&mut self, state: StateId) -> Vec<(Decision, TerminalSet)> {
        let candidates = &self.machine.states[state].candidates;
        let predicted: Vec<_> = candidates.iter().map(|candidate| self.predict(candidate)).collect();
        let mut decisions = BTreeMap::<Decision, TerminalSet>::new();
        let mut conflicts = BTreeMap::<Vec<usize>, TerminalSet>::new();
        for (tokens, rivals) in partition(&predicted) {
            if let [only] = rivals[..] {
                decisions.entry(sole(candidates[only].action)).or_default().insert_all(&tokens);
                continue;
            }
            for token in tokens.iter() {
                let left = self.apply_declarations(state, chosen(candidates, &rivals), token);
                let decision = self.decision(&left);
                if decision.forks() && self.leftovers == Leftovers::Fork {
                    self.facts.spend(STEPS_PER_FORK);
                }
                if decision.forks() && self.facts.budget.get() > 0 {
                    let in_conflict = self.in_conflict(left);
                    let is_in =
                        |&&rival: &&usize| in_conflict.iter().any(|&it| std::ptr::eq(it, &candidates[rival]));
                    conflicts
                        .entry(rivals.iter().filter(is_in).copied().collect())
                        .or_default()
                        .insert(token);
                }
                if decision.guards.is_empty() && decision.otherwise.is_empty() {
                    self.settled.refusing.insert(state);
                } else {
                    decisions.entry(decision).or_default().insert(token);
                }
            }
        }
        let mut in_order = Vec::new();
        for (decision, tokens) in decisions {
            for &(guard, _) in &decision.guards {
                self.reach(state, guard);
            }
            for &action in &decision.otherwise {
                self.reach(state, action);
            }
            in_order.push((decision, tokens));
        }
        for (rivals, tokens) in conflicts {
            self.add_conflict(&chosen(candidates, &rivals), &tokens);
        }
        in_order
    }

    fn predict(&self, candidate: &Candidate) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        for &choice in &candidate.choices {
            tokens.insert_all(&self.facts.predict(choice, self.machine.follow(choice)));
        }
        tokens.intersection(&candidate.tokens)
    }

    fn apply_declarations(
        &mut self,
        state: StateId,
        rivals: Vec<&'a Candidate>,
        token: TerminalId,
    ) -> Left<'a> {
        let (facts, used) = (self.facts, &mut self.settled.used);
        let (mut left, rival_count) = (Left { guards: Vec::new(), others: Vec::new() }, rivals.len());
        for rival in rivals {
            if let Move::Guard(guard, _) = rival.action {
                used.guards.insert(guard);
                left.guards.push((guard, rival));
            } else {
                left.others.push(rival);
            }
        }
        // A guard on an operator says whether it is one, and precedence still says what its left operand is. So if the
        // operator before it has to end first, the guard yields, to be tried again after that. But where the token is also
        // an operator without a guard, its precedence is that one's.
        if !left.others.iter().any(|rival| facts.consumes(rival, token)) {
            let endings = left.others.clone();
            left.guards.retain(|&(_, guard)| {
                if !precedence::guards_operator(facts, self.machine, state, guard) {
                    return true;
                }
                let mut winners = [&endings[..], &[guard]].concat();
                precedence::apply(facts, &mut winners, token, &mut used.precedence);
                let stays = winners.iter().any(|&winner| std::ptr::eq(winner, guard));
                if !stays {
                    left.others = winners;
                }
                stays
            });
        }
        precedence::apply(facts, &mut left.others, token, &mut used.precedence);
        if left.guards.len() + left.others.len() < rival_count {
            used.overruled[state].push((token, Overruling::Precedence));
        }
        if distinct_moves(&left.others).len() > 1 && facts.grammar.terminals[token].greedy.is_some() {
            let winners = greedy::winners(facts, self.machine, &left.others, token);
            if !winners.is_empty() {
                left.others = winners.into_iter().map(|winner| left.others[winner]).collect();
                used.greedy.insert(token);
                used.overruled[state].push((token, Overruling::Greedy));
            }
        }
        left
    }

    fn decision(&self, left: &Left) -> Decision {
        let mut guards = Vec::new();
        for (index, &(guard, candidate)) in left.guards.iter().enumerate() {
            let mut rivals = Vec::new();
            for &(other, rival) in &left.guards[index + 1..] {
                if self.can_both_match(guard, other) {
                    rivals.push(rival.action);
                }
            }
            guards.push((candidate.action, rivals));
        }
        Decision { guards, otherwise: distinct_moves(&left.others) }
    }

    /// The first two guards that can both match, or else the other candidates.
    fn in_conflict(&self, left: Left<'a>) -> Vec<&'a Candidate> {
        for (index, &(guard, later)) in left.guards.iter().enumerate() {
            if let Some(&(_, earlier)) =
                left.guards[..index].iter().find(|it| self.can_both_match(it.0, guard))
            {
                return vec![earlier, later];
            }
        }
        left.others
    }

    fn can_both_match(&self, one: GuardId, other: GuardId) -> bool {
        let guards = &self.facts.automata.guards;
        guards[one].0.iter().zip(&guards[other].0).all(|(a, b)| a.intersects(b))
    }

    fn add_conflict(&mut self, rivals: &[&Candidate], tokens: &TerminalSet) {
        let cover = self.coverage.of(rivals, tokens, &mut self.settled.used.lookahead);
        let list =
            if cover == Cover::Covered { &mut self.settled.covered } else { &mut self.settled.conflicts };
        let cover = if self.leftovers == Leftovers::Fork { Cover::Covered } else { cover };
        if cover == Cover::None {
            self.facts.budget.set(self.facts.budget.get().min(BUDGET_AFTER_CONFLICT));
        }
        if list.len() < MOST_CONFLICTS {
            list.extend(Conflict::between(self.facts, self.machine, rivals, tokens, cover));
        }
    }

    fn reach(&mut self, from: StateId, action: Move) {
        let machine = self.machine;
        match action {
            Move::Shift(next) | Move::Close(_, next, _) | Move::Guard(_, next) => {
                self.pending.push_back(next)
            }
            Move::Call(call) if self.calls.insert(call) => {
                let site = &machine.calls[call];
                self.callers[site.callee].push(call);
                self.pending.push_back(machine.procedures[site.callee].entry);
                for &exit in &self.settled.exits[site.callee] {
                    self.pending.push_back(site.returns[exit]);
                }
            }
            Move::Call(_) => {}
            Move::Return(exit) => {
                let procedure = machine.states[from].procedure;
                if !self.settled.exits[procedure].contains(&exit) {
                    self.settled.exits[procedure].push(exit);
                    for &call in &self.callers[procedure] {
                        self.pending.push_back(machine.calls[call].returns[exit]);
                    }
                }
            }
        }
    }
}

fn chosen<'a>(candidates: &'a [Candidate], indices: &[usize]) -> Vec<&'a Candidate> {
    indices.iter().map(|&index| &candidates[index]).collect()
}

fn sole(action: Move) -> Decision {
    match action {
        Move::Guard(..) => Decision { guards: vec![(action, Vec::new())], otherwise: Vec::new() },
        _ => Decision { guards: Vec::new(), otherwise: vec![action] },
    }
}

/// Of moves with the same effect, only that of the alternative written first.
fn distinct_moves(candidates: &[&Candidate]) -> Vec<Move> {
    let mut moves: Vec<_> = candidates.iter().map(|candidate| candidate.action).collect();
    moves.sort_unstable();
    moves.dedup_by(|later, earlier| later.has_same_effect(*earlier));
    moves
}
