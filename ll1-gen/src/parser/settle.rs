//! Chooses one move for each token: by lookahead, then guards, then precedence, then `%greedy`.

use std::cmp::Ordering;
use std::collections::{BTreeMap, VecDeque};

use super::machine::{CallId, Candidate, Choice, ExitId, Machine, Move, ProcedureId, StateId, Way};
use super::{Conflict, Rules, greedy};
use crate::automata::{GaveUp, GuardId};
use crate::grammar::{Associativity, LevelId, TerminalId, TerminalSet};
use crate::support::{IdSet, IdVec, partition};

/// Once there are this many conflicts, more would only cost time.
const MOST_CONFLICTS: usize = 10_000;
/// How many more steps comparing moves may take once the grammar is sure to be refused.
const BUDGET_AFTER_CONFLICT: usize = 200_000;

pub struct Settled {
    /// For each state that can still be reached, the tokens on which it makes each decision.
    pub decisions: IdVec<StateId, Option<Vec<(Decision, TerminalSet)>>>,
    /// The exits that can still be taken.
    pub exits: IdVec<ProcedureId, Vec<ExitId>>,
    /// The states in which `%nonassoc` has left a token without a move.
    pub refusing: IdSet<StateId>,
    pub conflicts: Vec<Conflict>,
    pub used: Used,
}

/// Moves to try in turn. All but the last are guards.
pub type Decision = Vec<Move>;

/// The declarations that have settled something.
#[derive(Default)]
pub struct Used {
    pub guards: IdSet<GuardId>,
    pub greedy: TerminalSet,
    pub levels: IdSet<LevelId>,
    /// The numbers of the alternatives whose precedence was compared with that of a token.
    pub alternatives: Vec<usize>,
}

pub fn settle(rules: &Rules, machine: &Machine) -> Result<Settled, GaveUp> {
    let settled = Settled {
        decisions: IdVec::filled(None, machine.states.len()),
        exits: IdVec::filled(Vec::new(), machine.procedures.len()),
        refusing: IdSet::new(),
        conflicts: Vec::new(),
        used: Used { greedy: machine.greedy_extensions.clone(), ..Used::default() },
    };
    let pending = machine.entries.iter().map(|&entry| machine.procedures[entry].entry).collect();
    let callers = IdVec::filled(Vec::new(), machine.procedures.len());
    let mut settler = Settler { rules, machine, settled, pending, callers, calls: IdSet::new() };
    while let Some(state) = settler.pending.pop_front() {
        if settler.settled.decisions[state].is_none() {
            settler.settled.decisions[state] = Some(settler.decide(state));
        }
        match rules.budget.get() {
            0 if settler.settled.conflicts.is_empty() => {
                return Err(GaveUp(machine.procedures[machine.states[state].procedure].rule));
            }
            0 => break,
            _ => {}
        }
    }
    Ok(settler.settled)
}

struct Settler<'a> {
    rules: &'a Rules<'a>,
    machine: &'a Machine,
    settled: Settled,
    pending: VecDeque<StateId>,
    /// The calls that can be reached, by callee and all together.
    callers: IdVec<ProcedureId, Vec<CallId>>,
    calls: IdSet<CallId>,
}

impl Settler<'_> {
    fn decide(&mut self, state: StateId) -> Vec<(Decision, TerminalSet)> {
        let candidates = &self.machine.states[state].candidates;
        let predicted: Vec<_> = candidates.iter().map(|candidate| self.predict(candidate)).collect();
        let mut decisions = BTreeMap::<Decision, TerminalSet>::new();
        let mut conflicts = BTreeMap::<Vec<usize>, TerminalSet>::new();
        for (tokens, rivals) in partition(&predicted) {
            if let [only] = rivals[..] {
                decisions.entry(vec![candidates[only].action]).or_default().insert_all(&tokens);
                continue;
            }
            for token in tokens.iter() {
                match self.choose(candidates, &rivals, token) {
                    Err(_) if self.rules.budget.get() == 0 => {}
                    Ok(decision) if decision.is_empty() => _ = self.settled.refusing.insert(state),
                    Ok(decision) => _ = decisions.entry(decision).or_default().insert(token),
                    Err(rivals) => _ = conflicts.entry(rivals).or_default().insert(token),
                }
            }
        }
        let decisions = Vec::from_iter(decisions);
        for (moves, _) in &decisions {
            for &action in moves {
                self.reach(state, action);
            }
        }
        for (rivals, tokens) in conflicts {
            for &rival in &rivals {
                self.reach(state, candidates[rival].action);
            }
            self.rules.budget.set(self.rules.budget.get().min(BUDGET_AFTER_CONFLICT));
            if self.settled.conflicts.len() >= MOST_CONFLICTS {
                break;
            }
            let rivals: Vec<_> = rivals.iter().map(|&rival| &candidates[rival]).collect();
            self.settled.conflicts.extend(Conflict::between(self.rules, self.machine, &rivals, &tokens));
        }
        decisions
    }

    fn predict(&self, candidate: &Candidate) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        for &choice in &candidate.choices {
            tokens.insert_all(&self.machine.predict(self.rules, choice));
        }
        tokens.intersection(&candidate.tokens)
    }

    /// Fails with the rivals that nothing tells apart.
    fn choose(
        &mut self,
        candidates: &[Candidate],
        rivals: &[usize],
        token: TerminalId,
    ) -> Result<Decision, Vec<usize>> {
        let (mut guards, mut rest) = (Vec::<(usize, GuardId)>::new(), Vec::new());
        for &rival in rivals {
            let Move::Guard(guard, _) = candidates[rival].action else {
                rest.push(rival);
                continue;
            };
            if let Some(&(other, _)) = guards.iter().find(|&&(_, other)| self.can_both_match(guard, other)) {
                return Err(vec![other, rival]);
            }
            self.settled.used.guards.insert(guard);
            guards.push((rival, guard));
        }
        // Where the token is also an operator without a guard, its precedence is that one's.
        if !rest.iter().any(|&rival| self.rules.consumes(&candidates[rival], token)) {
            let endings = rest.clone();
            for guard in std::mem::take(&mut guards) {
                match self.yield_to_precedence(candidates, guard.0, &endings, token) {
                    Some(left) => rest = left,
                    None => guards.push(guard),
                }
            }
        }
        self.apply_precedence(candidates, &mut rest, token);
        let is_settled =
            |rest: &[usize]| rest.iter().all(|&rival| candidates[rival].action == candidates[rest[0]].action);
        if !is_settled(&rest) && self.rules.grammar.terminals[token].greedy.is_some() {
            let rivals: Vec<_> = rest.iter().map(|&rival| &candidates[rival]).collect();
            let winners = greedy::winners(self.rules, self.machine, &rivals, token);
            if winners.is_empty() {
                return Err(rest);
            }
            rest = winners.into_iter().map(|winner| rest[winner]).collect();
            self.settled.used.greedy.insert(token);
        }
        if !is_settled(&rest) {
            return Err(rest);
        }
        let in_turn = guards.iter().map(|(rival, _)| rival).chain(rest.first());
        Ok(in_turn.map(|&rival| candidates[rival].action).collect())
    }

    /// A guard on an operator says whether it is one, and precedence still says what its left operand is. So if
    /// the operator before it has to end first, the guard yields, to be tried again after that.
    ///
    /// Returns the endings that are left if it does.
    fn yield_to_precedence(
        &mut self,
        candidates: &[Candidate],
        guard: usize,
        endings: &[usize],
        token: TerminalId,
    ) -> Option<Vec<usize>> {
        let extends = |choice: &Choice| self.rules.corners.after_first_operand.contains(choice.item.position);
        candidates[guard].choices.iter().all(extends).then_some(())?;
        let mut left = endings.to_vec();
        left.push(guard);
        self.apply_precedence(candidates, &mut left, token);
        (!left.contains(&guard)).then_some(left)
    }

    fn can_both_match(&self, one: GuardId, other: GuardId) -> bool {
        let guards = &self.rules.automata.guards;
        guards[one].0.iter().zip(&guards[other].0).all(|(a, b)| a.intersects(b))
    }

    /// As yacc settles a shift/reduce conflict: an ending's level against that of the token.
    fn apply_precedence(&mut self, candidates: &[Candidate], rivals: &mut Vec<usize>, token: TerminalId) {
        let Rules { grammar, automata, .. } = self.rules;
        let Some((token_level, _)) = grammar.terminals[token].precedence else { return };
        let Some(&shift) = rivals.iter().find(|&&rival| self.rules.consumes(&candidates[rival], token))
        else {
            return;
        };
        for rival in rivals.clone() {
            let [Choice { item, way: Way::End(index) }] = candidates[rival].choices[..] else { continue };
            let position = &automata.positions[item.position];
            let ending = &position.endings[index];
            let Some(level) = self.rules.level(position.rule, ending) else { continue };
            let used = &mut self.settled.used;
            used.levels.insert(level);
            used.levels.insert(token_level);
            used.alternatives.extend(
                ending.alternative.map(|index| grammar.rules[position.rule].alternatives[index].number),
            );
            match (level.cmp(&token_level), grammar.levels[level].associativity) {
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                    rivals.retain(|&other| other != shift)
                }
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                    rivals.retain(|&other| other != rival)
                }
                (Ordering::Equal, Associativity::None) => {
                    rivals.retain(|&other| other != shift && other != rival)
                }
            }
        }
    }

    fn reach(&mut self, from: StateId, action: Move) {
        let machine = self.machine;
        match action {
            Move::Shift(next) | Move::Close(_, next) | Move::Guard(_, next) => self.pending.push_back(next),
            Move::Call(call) if self.calls.insert(call) => {
                let site = &machine.calls[call];
                self.callers[site.callee].push(call);
                self.pending.push_back(machine.procedures[site.callee].entry);
                self.pending.extend(self.settled.exits[site.callee].iter().map(|&exit| site.returns[exit]));
            }
            Move::Call(_) => {}
            Move::Return(exit) => {
                let procedure = machine.states[from].procedure;
                if !self.settled.exits[procedure].contains(&exit) {
                    self.settled.exits[procedure].push(exit);
                    self.pending.extend(
                        self.callers[procedure].iter().map(|&call| machine.calls[call].returns[exit]),
                    );
                }
            }
        }
    }
}

impl Rules<'_> {
    /// Whether a candidate can consume the token before any rule in progress ends.
    pub(super) fn consumes(&self, candidate: &Candidate, token: TerminalId) -> bool {
        candidate.choices.iter().any(|&choice| self.predict(choice, &TerminalSet::new()).contains(token))
    }
}
