//! The parse table as the runtime reads it: settled and numbered.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{KindId, RuleId, TerminalId, TerminalSet};
use ll1_grammar::support::{Id, IdVec};
use ll1_rt::tables::{self as rt, Action, Rank, RowId, Site, SiteId};

use super::machine::{CallId, Candidate, Choice, Machine, Move, ProcedureId, StateId, Way};
use super::settle::{Decision, Overruling, Settled};
use super::{Conflict, Facts};
use crate::automata::PositionId;

/// The owned form of [`ll1_rt::tables::ParseTable`], with what each row stands for.
pub struct ParseTable {
    /// Those of one procedure stand together, its entry first. A state's row is followed by those for its guards and forks.
    pub rows: Vec<Row>,
    pub sites: Vec<Site>,
    pub entries: Vec<SiteId>,
    pub has_forks: bool,
    /// The conflicts that its forks are for.
    pub covered: Vec<Conflict>,
}

#[derive(Clone)]
pub struct Row {
    pub arms: Vec<(TerminalSet, Action)>,
    /// The rule that the row's procedure is named after.
    pub rule: RuleId,
    /// The entry row of the procedure, and how many exits it has.
    pub entry: RowId,
    pub exits: u16,
    /// Whether it lacks an arm for a token that a later row might take, because of `%nonassoc`.
    pub refuses: bool,
    /// The rules in progress; see [`Automata::describe`](crate::automata::Automata::describe).
    pub positions: Vec<PositionId>,
    /// The endings that its state can close.
    pub closes: Vec<Closing>,
    /// The tokens on which a declaration has taken a move away from its state.
    pub overruled: Vec<(TerminalId, Overruling)>,
}

/// An ending of a position, and the action that stands for it.
#[derive(Clone)]
pub struct Closing {
    pub position: PositionId,
    pub ending: usize,
    pub kind: Option<KindId>,
    pub next: RowId,
}

impl Row {
    /// All but the one that only recovery takes, if it has such an arm.
    pub fn arms_with_tokens(&self) -> &[(TerminalSet, Action)] {
        &self.arms[usize::from(self.arms[0].0.is_empty())..]
    }
}

impl ParseTable {
    pub(super) fn new(facts: &Facts, machine: &Machine, settled: &Settled) -> Result<Self, Box<Diagnostic>> {
        let mut states: Vec<_> =
            machine.states.ids().filter(|&state| settled.decisions[state].is_some()).collect();
        states.sort_by_cached_key(|&state| {
            let procedure = machine.states[state].procedure;
            (machine.procedures[procedure].rule.index(), procedure.index())
        });
        let mut numbers = IdVec::filled(RowId(0), machine.states.len());
        let (mut count, mut has_forks) = (0, false);
        for &state in &states {
            numbers[state] = RowId::new(count);
            count += 1;
            for (decision, _) in settled.decisions[state].iter().flatten() {
                count += extra_rows(decision);
                has_forks |= decision.forks();
            }
        }
        // The accept and the dead end come after those, and `check_size` leaves room for the last resort of `ways_out`.
        check_size(facts, count + 2)?;
        let (accept, dead_end) = (RowId::new(count), RowId::new(count + 1));
        let table =
            Self { rows: Vec::new(), sites: Vec::new(), entries: Vec::new(), has_forks, covered: Vec::new() };
        let first_sites = IdVec::filled(None, machine.calls.len());
        let mut writer = Writer { machine, settled, numbers, first_sites, dead_end, table };
        for &entry in &machine.entries {
            let site = writer.add_sites(entry, &[accept]);
            writer.table.entries.push(site);
        }
        for &state in &states {
            writer.add_rows(state);
        }

        let (mut table, rule) = (writer.table, facts.grammar.starts[0]);
        table.add_lone_row(rule, vec![(TerminalSet::of(TerminalId::END), Action::Accept)]);
        if table.sites.iter().any(|site| site.resume == dead_end) {
            table.add_lone_row(rule, Vec::new());
        }
        check_size(facts, table.sites.len())?;
        Ok(table)
    }

    pub fn row(&self, row: RowId) -> &Row {
        &self.rows[row.index()]
    }

    pub fn action(&self, row: RowId, token: TerminalId) -> Option<Action> {
        self.row(row).arms.iter().find(|(tokens, _)| tokens.contains(token)).map(|&(_, action)| action)
    }

    /// The sites of a call, by exit.
    pub fn exits_of(&self, site: SiteId) -> &[Site] {
        &self.sites[site.index()..][..usize::from(self.sites[site.index()].exits)]
    }

    /// Adds a row that belongs to no procedure.
    pub(super) fn add_lone_row(&mut self, rule: RuleId, arms: Vec<(TerminalSet, Action)>) {
        let entry = RowId::new(self.rows.len());
        let (positions, closes, overruled) = Default::default();
        self.rows.push(Row { arms, rule, entry, exits: 0, refuses: false, positions, closes, overruled });
    }
}

fn check_size(facts: &Facts, rows_or_sites: usize) -> Result<(), Box<Diagnostic>> {
    if rows_or_sites < usize::from(u16::MAX) {
        return Ok(());
    }
    let message = "the parse table of this grammar would need more than 65,534 states";
    let error = Diagnostic::new(Code::TooLarge, facts.grammar.rules[facts.grammar.starts[0]].span, message);
    Err(Box::new(error.help("split the grammar into smaller ones")))
}

/// How many rows [`Writer::decide`] adds: one after each guard that has a fall-back, and one for each choice of a fork.
fn extra_rows(Decision { guards, otherwise }: &Decision) -> usize {
    let fall_backs = guards.len() - usize::from(otherwise.is_empty());
    let guard_forks =
        guards.iter().filter(|(_, rivals)| !rivals.is_empty()).map(|(_, rivals)| 2 + rivals.len());
    fall_backs + guard_forks.sum::<usize>() + if otherwise.len() > 1 { otherwise.len() } else { 0 }
}

struct Writer<'a> {
    machine: &'a Machine,
    settled: &'a Settled,
    numbers: IdVec<StateId, RowId>,
    first_sites: IdVec<CallId, Option<SiteId>>,
    /// Where a call to a procedure that never returns goes on after recovery.
    dead_end: RowId,
    table: ParseTable,
}

impl Writer<'_> {
    fn add_rows(&mut self, state: StateId) {
        let procedure = self.machine.states[state].procedure;
        let blank = Row {
            arms: Vec::new(),
            rule: self.machine.procedures[procedure].rule,
            entry: self.numbers[self.machine.procedures[procedure].entry],
            exits: self.settled.exits[procedure].len() as u16,
            refuses: self.settled.refusing.contains(state),
            positions: self.machine.states[state].items.iter().map(|item| item.position).collect(),
            closes: self.machine.states[state].candidates.iter().filter_map(|it| self.closing(it)).collect(),
            overruled: self.settled.used.overruled[state].clone(),
        };
        self.table.rows.push(blank.clone());
        for (decision, tokens) in self.settled.decisions[state].iter().flatten() {
            let mut rows = Vec::new();
            let action = self.decide(procedure, decision, &mut rows);
            self.table.rows[self.numbers[state].index()].arms.push((tokens.clone(), action));
            for action in rows {
                self.table.rows.push(Row { arms: vec![(tokens.clone(), action)], ..blank.clone() });
            }
        }
    }

    fn closing(&self, candidate: &Candidate) -> Option<Closing> {
        let Move::Close(kind, next, _) = candidate.action else { return None };
        let [Choice { item, way: Way::End(ending) }] = candidate.choices[..] else { return None };
        let closing = Closing { position: item.position, ending, kind, next: self.numbers[next] };
        self.settled.decisions[next].is_some().then_some(closing)
    }

    /// Returns the first action of a decision. Each of the others is put in `rows`, to be the one arm of a new row.
    fn decide(&mut self, procedure: ProcedureId, decision: &Decision, rows: &mut Vec<Action>) -> Action {
        let first_row = self.table.rows.len();
        let mut add_row = |action| {
            rows.push(action);
            RowId::new(first_row + rows.len() - 1)
        };
        let choices: Vec<_> = decision.otherwise.iter().map(|&it| self.action(procedure, it)).collect();
        let mut next =
            if choices.len() > 1 { Some(fork(&choices, &mut add_row)) } else { choices.first().copied() };
        for (guard, rivals) in decision.guards.iter().rev() {
            let Action::Guard { guard, mut pass, .. } = self.action(procedure, *guard) else { continue };
            if !rivals.is_empty() {
                let mut choices = vec![Action::Goto(pass)];
                for &rival in rivals {
                    choices.push(self.action(procedure, rival));
                }
                let fork = fork(&choices, &mut add_row);
                pass = add_row(fork);
            }
            next = Some(Action::Guard { guard, pass, fail: next.map(&mut add_row) });
        }
        next.expect("a decision has a move")
    }

    fn action(&mut self, procedure: ProcedureId, step: Move) -> Action {
        match step {
            Move::Shift(next) => Action::Shift(self.numbers[next]),
            Move::Close(Some(kind), next, rank) => {
                let rank = if self.table.has_forks { rank } else { Rank(0) };
                Action::Close(rt::KindId::new(kind.index()), rank, self.numbers[next])
            }
            Move::Close(None, next, _) => Action::Goto(self.numbers[next]),
            Move::Guard(guard, pass) => {
                Action::Guard { guard: rt::GuardId::new(guard.index()), pass: self.numbers[pass], fail: None }
            }
            Move::Return(exit) => {
                let earlier = self.settled.exits[procedure].iter().take_while(|&&other| other != exit);
                Action::Return(rt::ExitId::new(earlier.count()))
            }
            Move::Call(call) => Action::Call(self.site_of(call)),
        }
    }

    fn site_of(&mut self, call: CallId) -> SiteId {
        if let Some(known) = self.first_sites[call] {
            return known;
        }
        let site = &self.machine.calls[call];
        let exits = self.settled.exits[site.callee].iter();
        let mut resumes: Vec<_> = exits.map(|&exit| self.numbers[site.returns[exit]]).collect();
        if resumes.is_empty() {
            resumes.push(self.dead_end);
        }
        let first = self.add_sites(site.callee, &resumes);
        self.first_sites[call] = Some(first);
        first
    }

    /// Adds one site for each exit, and returns the first.
    fn add_sites(&mut self, callee: ProcedureId, resumes: &[RowId]) -> SiteId {
        let (first, callee) = (SiteId::new(self.table.sites.len()), &self.machine.procedures[callee]);
        let (rule, entry) = (rt::RuleId::new(callee.rule.index()), self.numbers[callee.entry]);
        for (index, &resume) in resumes.iter().enumerate() {
            let exits = (resumes.len() - index) as u16;
            self.table.sites.push(Site { rule, entry, resume, exits, begins: callee.begins });
        }
        first
    }
}

fn fork(choices: &[Action], add_row: &mut impl FnMut(Action) -> RowId) -> Action {
    let first = add_row(choices[0]);
    for &choice in &choices[1..] {
        add_row(choice);
    }
    Action::Fork { first, choices: choices.len() as u16 }
}
