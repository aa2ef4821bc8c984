//! The parse table as the runtime reads it: settled and numbered.

use ll1_rt::tables::{Action, Call};

use super::Rules;
use super::machine::{CallId, Machine, Move, ProcedureId, StateId};
use super::settle::Settled;
use crate::automata::PositionId;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{RuleId, TerminalId, TerminalSet};
use crate::support::{Id, IdVec};

/// The owned form of the rows, returns and entries of [`ll1_rt::tables::Tables`].
pub struct ParseTable {
    /// Those of one procedure stand together, its entry first.
    pub rows: Vec<Row>,
    pub returns: Vec<u16>,
    pub entries: Vec<Call>,
}

pub struct Row {
    pub arms: Vec<(TerminalSet, Action)>,
    /// The rule that the row's procedure is named after.
    pub rule: RuleId,
    /// The entry row of the procedure, and how many exits it has.
    pub entry: u16,
    pub exits: u16,
    /// Whether it lacks an arm for a token that a later row might take, because of `%nonassoc`.
    pub refuses: bool,
    /// The rules in progress; see [`Automata::describe`](crate::automata::Automata::describe).
    pub positions: Vec<PositionId>,
}

impl Row {
    /// All but the one that only recovery takes, if it has such an arm.
    pub fn arms_with_tokens(&self) -> &[(TerminalSet, Action)] {
        &self.arms[usize::from(self.arms[0].0.is_empty())..]
    }
}

impl ParseTable {
    pub(super) fn new(rules: &Rules, machine: &Machine, settled: &Settled) -> Result<Self, Box<Diagnostic>> {
        let mut states: Vec<_> =
            machine.states.ids().filter(|&state| settled.decisions[state].is_some()).collect();
        states.sort_by_key(|&state| {
            let procedure = machine.states[state].procedure;
            (machine.procedures[procedure].rule, procedure)
        });
        // A state's row is followed by one for each guard that can fail.
        let mut numbers = IdVec::filled(0, machine.states.len());
        let mut count = 0;
        for &state in &states {
            numbers[state] = count as u16;
            let decisions = settled.decisions[state].iter().flatten();
            count += 1 + decisions.map(|(moves, _)| moves.len() - 1).sum::<usize>();
        }
        let (accept, dead_end) = (count as u16, count.wrapping_add(1) as u16);
        let table = Self { rows: Vec::new(), returns: vec![accept], entries: Vec::new() };
        let returns_at = IdVec::filled(None, machine.calls.len());
        let mut writer = Writer { machine, settled, numbers, returns_at, dead_end, table };
        for &state in &states {
            writer.add_rows(state);
        }
        writer.table.entries = machine.entries.iter().map(|&entry| writer.call(entry, 0)).collect();

        let mut table = writer.table;
        let rule = rules.grammar.starts[0];
        let end = vec![(TerminalSet::from_iter([TerminalId::END]), Action::Accept)];
        table.add_lone_row(rule, end);
        if table.returns.contains(&dead_end) {
            table.add_lone_row(rule, Vec::new());
        }
        if table.rows.len().max(table.returns.len()) >= usize::from(u16::MAX) {
            let message = "the parse table of this grammar would need more than 65,534 states";
            let error = Diagnostic::new(Code::TooLarge, rules.grammar.rules[rule].span, message);
            return Err(Box::new(error.help("split the grammar into smaller ones")));
        }
        Ok(table)
    }

    pub fn action(&self, row: u16, token: TerminalId) -> Option<Action> {
        self.rows[usize::from(row)]
            .arms
            .iter()
            .find(|(tokens, _)| tokens.contains(token))
            .map(|&(_, action)| action)
    }

    /// The one action of a row that needs no look at the next token: if that token is wrong, a later
    /// row will find it so before it is consumed.
    pub fn forced_action(&self, row: u16) -> Option<Action> {
        match self.rows[usize::from(row)] {
            Row { ref arms, refuses: false, .. } if arms.len() == 1 && !arms[0].0.is_empty() => {
                Some(arms[0].1).filter(|action| {
                    !matches!(action, Action::Shift(_) | Action::Guard { .. } | Action::Accept)
                })
            }
            _ => None,
        }
    }

    /// The rows to which a call may return, by exit.
    pub fn returns_of(&self, call: Call) -> &[u16] {
        let exits = self.rows[usize::from(call.entry)].exits.max(1);
        &self.returns[usize::from(call.returns)..][..usize::from(exits)]
    }

    /// Adds a row that belongs to no procedure.
    pub(super) fn add_lone_row(&mut self, rule: RuleId, arms: Vec<(TerminalSet, Action)>) {
        let entry = self.rows.len() as u16;
        self.rows.push(Row { arms, rule, entry, exits: 0, refuses: false, positions: Vec::new() });
    }
}

struct Writer<'a> {
    machine: &'a Machine,
    settled: &'a Settled,
    numbers: IdVec<StateId, u16>,
    returns_at: IdVec<CallId, Option<u16>>,
    /// Where a call to a procedure that never returns goes on after recovery.
    dead_end: u16,
    table: ParseTable,
}

impl Writer<'_> {
    fn add_rows(&mut self, state: StateId) {
        let procedure = self.machine.states[state].procedure;
        let blank = || Row {
            arms: Vec::new(),
            rule: self.machine.procedures[procedure].rule,
            entry: self.numbers[self.machine.procedures[procedure].entry],
            exits: self.settled.exits[procedure].len() as u16,
            refuses: self.settled.refusing.contains(state),
            positions: self.machine.states[state].items.iter().map(|item| item.position).collect(),
        };
        let decisions = || self.settled.decisions[state].iter().flatten();
        let own_row = self.table.rows.len();
        let mut fail_row = own_row;
        let rows: Vec<_> =
            (0..=decisions().map(|(moves, _)| moves.len() - 1).sum()).map(|_: usize| blank()).collect();
        self.table.rows.extend(rows);
        for (moves, tokens) in self.settled.decisions[state].iter().flatten() {
            let mut row = own_row;
            for (index, &step) in moves.iter().enumerate() {
                let has_next = index + 1 < moves.len();
                fail_row += usize::from(has_next);
                let action = self.action(procedure, step, has_next.then_some(fail_row as u16));
                self.table.rows[row].arms.push((tokens.clone(), action));
                row = fail_row;
            }
        }
    }

    fn action(&mut self, procedure: ProcedureId, step: Move, fail: Option<u16>) -> Action {
        match step {
            Move::Shift(next) => Action::Shift(self.numbers[next]),
            Move::Close(Some(kind), next) => Action::Close(kind.index() as u16, self.numbers[next]),
            Move::Close(None, next) => Action::Goto(self.numbers[next]),
            Move::Guard(guard, pass) => {
                Action::Guard { guard: guard.index() as u16, pass: self.numbers[pass], fail }
            }
            Move::Return(exit) => Action::Return(
                self.settled.exits[procedure].iter().take_while(|&&other| other != exit).count() as u16,
            ),
            Move::Call(call) => {
                let site = &self.machine.calls[call];
                let returns = *self.returns_at[call].get_or_insert_with(|| {
                    let (exits, start) = (&self.settled.exits[site.callee], self.table.returns.len());
                    self.table.returns.extend(exits.iter().map(|&exit| self.numbers[site.returns[exit]]));
                    if exits.is_empty() {
                        self.table.returns.push(self.dead_end);
                    }
                    start as u16
                });
                Action::Call(self.call(site.callee, returns))
            }
        }
    }

    fn call(&self, callee: ProcedureId, returns: u16) -> Call {
        let callee = &self.machine.procedures[callee];
        Call { rule: callee.rule.index() as u16, entry: self.numbers[callee.entry], returns }
    }
}
