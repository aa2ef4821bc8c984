//! The moves of the parser when all that is known of the next token is a set that it is in.

use ll1_grammar::grammar::{Grammar, ModeAction, ModeId, TerminalId, TerminalSet};
use ll1_grammar::support::{Id, Interner, define_id};
use ll1_rt::tables::{self as rt, Action, ExitId, RowId, SiteId};
use ll1_tables::automata::{Automata, GuardId};
use ll1_tables::parser::ParseTable;

define_id!(OutlookId);

/// The most modes that are followed inside one another.
const MOST_MODES: usize = 6;

pub struct Stepper<'a> {
    grammar: &'a Grammar,
    automata: &'a Automata,
    pub table: &'a ParseTable,
    pub all_tokens: TerminalSet,
    outlooks: Interner<OutlookId, Outlook>,
}

/// Where the parser is, but for its stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub row: RowId,
    pub outlook: OutlookId,
}

pub enum Advance {
    /// It goes on with the same token.
    Stay(Spot),
    /// It consumes the token, and the next is one of these.
    Shift(Spot, TerminalSet),
    Call(SiteId),
    Return(ExitId),
    Accept,
}

/// What the text so far says about the text to come.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Outlook {
    /// In order.
    promises: Vec<Promise>,
    /// The lexer's stack, or nothing if it is not known.
    modes: Vec<ModeId>,
}

/// A guard has been said to pass or to fail, and the tokens after the current one have to bear that out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Promise {
    guard: GuardId,
    /// How many of its tokens have matched, the current one among them.
    matched: usize,
    passes: bool,
}

impl<'a> Stepper<'a> {
    pub fn new(grammar: &'a Grammar, automata: &'a Automata, table: &'a ParseTable) -> Self {
        let all_tokens = grammar.terminals.ids().filter(|&id| !grammar.terminals[id].is_trivia).collect();
        Self { grammar, automata, table, all_tokens, outlooks: Interner::default() }
    }

    /// The outlook at the start of a text.
    pub fn at_start(&mut self) -> OutlookId {
        let has_modes = self.grammar.modes.len() > 1 && self.grammar.own_tokens().is_empty();
        let modes = if has_modes { vec![ModeId::MAIN] } else { Vec::new() };
        self.outlooks.intern(Outlook { promises: Vec::new(), modes })
    }

    /// Each step from a spot, with those of the tokens that it is for.
    pub fn steps(&mut self, spot: Spot, tokens: &TerminalSet) -> Vec<(TerminalSet, Advance)> {
        let mut steps = Vec::new();
        for (on, action) in self.table.row(spot.row).arms.iter().filter(|(on, _)| on.intersects(tokens)) {
            let on = on.intersection(tokens);
            match *action {
                Action::Shift(row) => self.add_shifts(Spot { row, ..spot }, on, &mut steps),
                Action::Close(.., row) | Action::Goto(row) => {
                    steps.push((on, Advance::Stay(Spot { row, ..spot })))
                }
                Action::Guard { guard, pass, fail } => {
                    for (row, passes) in [(Some(pass), true), (fail, false)] {
                        let next = row.and_then(|row| self.promising(Spot { row, ..spot }, guard, passes));
                        steps.extend(next.map(|next| (on.clone(), Advance::Stay(next))));
                    }
                }
                Action::Fork { first, choices } => {
                    for choice in 0..choices {
                        steps.push((on.clone(), Advance::Stay(Spot { row: first.choice(choice), ..spot })));
                    }
                }
                Action::Call(site) => steps.push((on, Advance::Call(site))),
                Action::Return(exit) => steps.push((on, Advance::Return(exit))),
                Action::Accept => steps.push((on, Advance::Accept)),
                Action::Missing(..) => {}
            }
        }
        steps
    }

    /// The spot, for texts that make a guard pass or fail whose first token has matched. `None` if there are none.
    pub fn promising(&mut self, spot: Spot, guard: rt::GuardId, passes: bool) -> Option<Spot> {
        let guard = GuardId::new(guard.index());
        if self.automata.guards[guard].0.len() == 1 {
            return passes.then_some(spot);
        }
        let mut outlook = self.outlooks[spot.outlook].clone();
        let promise = Promise { guard, matched: 1, passes };
        if let Err(index) = outlook.promises.binary_search(&promise) {
            outlook.promises.insert(index, promise);
        }
        Some(Spot { outlook: self.outlooks.intern(outlook), ..spot })
    }

    /// The mode in which the next token is lexed, if that is certain.
    pub fn mode(&self, outlook: OutlookId) -> Option<ModeId> {
        let mode = *self.outlooks[outlook].modes.last()?;
        let mut patterns = self.grammar.modes[mode].patterns.iter();
        let trivia_leaves =
            patterns.any(|it| it.action.is_some() && self.grammar.terminals[it.terminal].is_trivia);
        (!trivia_leaves).then_some(mode)
    }

    /// `next` still has the outlook from before the token.
    fn add_shifts(&mut self, next: Spot, on: TerminalSet, steps: &mut Vec<(TerminalSet, Advance)>) {
        let outlook = self.outlooks[next.outlook].clone();
        let is_alike = outlook.modes.is_empty() && !on.contains(TerminalId::END);
        let groups = if is_alike { vec![on] } else { on.iter().map(TerminalSet::of).collect() };
        for on in groups {
            let modes = on.iter().next().and_then(|token| self.modes_after(next.outlook, token));
            let possible = if on.contains(TerminalId::END) { on.clone() } else { self.all_tokens.clone() };
            for (tokens, promises) in self.keeping(&outlook.promises, possible) {
                let outlook =
                    self.outlooks.intern(Outlook { promises, modes: modes.clone().unwrap_or_default() });
                steps.push((on.clone(), Advance::Shift(Spot { outlook, ..next }, tokens)));
            }
        }
    }

    /// Sorts the tokens that break no promise by the promises that they leave open.
    fn keeping(&self, promises: &[Promise], tokens: TerminalSet) -> Vec<(TerminalSet, Vec<Promise>)> {
        let mut parts = vec![(tokens, Vec::new())];
        for &promise in promises {
            let sets = &self.automata.guards[promise.guard].0;
            let mut matching = sets[promise.matched].clone();
            if promise.passes {
                // A keyword that has passed the guard may yet be read as a name.
                let names = matching.iter().filter_map(|token| Some(self.grammar.terminals[token].soft?.0));
                matching.insert_all(&names.collect());
            }
            let rest = Promise { matched: promise.matched + 1, ..promise };
            let rest = Some(rest).filter(|rest| rest.matched < sets.len());
            for (tokens, mut open) in std::mem::take(&mut parts) {
                if !promise.passes {
                    parts.push((tokens.difference(&matching), open.clone()));
                }
                if promise.passes || rest.is_some() {
                    open.extend(rest);
                    parts.push((tokens.intersection(&matching), open));
                }
            }
            parts.retain(|(tokens, _)| !tokens.is_empty());
        }
        parts
    }

    /// A token that its mode lacks is taken all the same, so that one fault does not hide all that comes after it.
    fn modes_after(&self, outlook: OutlookId, token: TerminalId) -> Option<Vec<ModeId>> {
        let mode = &self.grammar.modes[self.mode(outlook)?];
        let mut modes = self.outlooks[outlook].modes.clone();
        let Some(pattern) = mode.patterns.iter().find(|pattern| pattern.terminal == token) else {
            let mut elsewhere = self.grammar.patterns();
            return elsewhere.all(|it| it.terminal != token || it.action.is_none()).then_some(modes);
        };
        let has_recurred = (0..modes.len()).any(|depth| modes[..depth].contains(&modes[depth]));
        match pattern.action {
            Some(ModeAction::Push(_)) if has_recurred || modes.len() == MOST_MODES => return None,
            Some(ModeAction::Push(mode)) => modes.push(mode),
            Some(ModeAction::Pop) if modes.len() > 1 => _ = modes.pop(),
            _ => {}
        }
        Some(modes)
    }
}
