//! Runs the parse table ahead of time on one token, and fits what it does into one cell.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::tables::{Action, Arm, Begins, Cell, ExitId, KindId, ParseTable, Rank, RowId, SetId, SiteId};
use crate::tables::{StateId, Stop, TokenSet};

/// Keeps a long chain of rules from being walked again for each of its cells.
const MOST_ACTIONS: usize = 24;

pub struct Fuser<'a> {
    pub table: &'a ParseTable<'a>,
    pub refuses: &'a [bool],
    has_forks: bool,
    /// By site, tail calls included.
    pub resumes: Vec<RowId>,
    pub tail_calls: Vec<[SiteId; 2]>,
    tail_call_sites: BTreeMap<[SiteId; 2], SiteId>,
}

/// How far a run may go beyond its first action.
#[derive(Clone, Copy)]
pub enum Reach<'a> {
    AsFarAsItCan,
    /// For as long as all of these tokens take the same arms, and not as far as a shift.
    WhileAllAgree(TokenSet<'a>),
}

pub struct Run {
    pub cell: Cell,
    /// The sets of the arms that it looked at after the first, or `None` if it found one lacking.
    sets: Option<Vec<SetId>>,
}

#[derive(Clone, Copy)]
enum Part {
    Push(SiteId, Begins),
    Shift,
    Close(KindId, Rank),
    /// A shift, and a node of that token alone.
    Leaf(KindId, Rank),
    Return,
}

impl Run {
    /// Whether another token of the same first arm runs the same way.
    pub fn holds_for(&self, table: &ParseTable<'_>, token: u16) -> bool {
        self.sets.as_ref().is_some_and(|sets| sets.iter().all(|&set| table.set(set).contains(token)))
    }
}

impl<'a> Fuser<'a> {
    pub fn new(table: &'a ParseTable<'a>, refuses: &'a [bool]) -> Self {
        Self {
            table,
            refuses,
            has_forks: table.has_forks(),
            resumes: table.sites.iter().map(|site| site.resume).collect(),
            tail_calls: Vec::new(),
            tail_call_sites: BTreeMap::new(),
        }
    }

    /// `first` is the row's action for the token.
    pub fn run(&mut self, mut row: RowId, first: Action, token: u16, reach: Reach<'_>) -> Run {
        // Each part with the row that follows it. Those at the end may be more than one cell can do.
        let mut parts: Vec<(Part, RowId)> = Vec::new();
        let (mut calls, mut has_shifted, mut sets) = (0, false, Vec::new());
        let mut action = first;
        for _ in 0..MOST_ACTIONS {
            row = match action {
                Action::Goto(next) => next,
                Action::Shift(next) => {
                    has_shifted = true;
                    parts.push((Part::Shift, next));
                    next
                }
                Action::Close(kind, rank, next) => {
                    parts.push((Part::Close(kind, rank), next));
                    next
                }
                Action::Call(site) if !has_shifted && calls < Cell::MOST_CALLS => {
                    calls += 1;
                    self.push(&mut parts, site);
                    self.table.site(site).entry
                }
                Action::Call(_) => break,
                Action::Return(exit) => match leave_own_frame(&mut parts) {
                    Some(site) => self.resumes[site.index() + exit.index()],
                    None if exit == ExitId(0) => {
                        parts.push((Part::Return, RowId(0)));
                        break;
                    }
                    None if parts.is_empty() => {
                        return Run { cell: Cell::stop(Stop::Exit(exit)), sets: Some(sets) };
                    }
                    None => break,
                },
                _ if parts.is_empty() => return Run { cell: Cell::stop(stop_for(action)), sets: Some(sets) },
                _ => break,
            };
            if let Some((_, next)) = parts.last_mut() {
                *next = row;
            }
            if has_shifted {
                let Some(forced) = self.forced_action(row) else { break };
                action = forced;
                continue;
            }
            let Some(Arm(set, next_action)) = self.table.arm(row, token) else {
                return Run { cell: self.longest_cell(&parts, row), sets: None };
            };
            if let Reach::WhileAllAgree(tokens) = reach
                && !(is_subset(tokens, self.table.set(set)) && next_action.is_silent())
            {
                break;
            }
            sets.push(set);
            action = next_action;
        }
        Run { cell: self.longest_cell(&parts, row), sets: Some(sets) }
    }

    /// The one action of a row that needs no look at the next token: if that token is wrong, a later
    /// row will find it so before it is consumed.
    fn forced_action(&self, row: RowId) -> Option<Action> {
        match *self.table.arms(row) {
            [Arm(set, action)] if !self.refuses[row.index()] && !self.table.set(set).is_empty() => {
                Some(action).filter(|action| action.is_silent())
            }
            _ => None,
        }
    }

    /// A call whose caller has only just been pushed, and has nothing left to do but return, takes its frame.
    fn push(&mut self, parts: &mut Vec<(Part, RowId)>, site: SiteId) {
        let call = self.table.site(site);
        if let Some((Part::Push(outer, Begins::Here), _)) = parts.last_mut()
            && call.begins == Begins::Here
            && call.exits == 1
            && let Some(exit) = self.forced_exit(call.resume)
            && self.resumes.len() <= usize::from(u16::MAX)
        {
            let resume = self.resumes[outer.index() + exit.index()];
            *outer = *self.tail_call_sites.entry([*outer, site]).or_insert_with(|| {
                self.tail_calls.push([*outer, site]);
                self.resumes.push(resume);
                SiteId::new(self.resumes.len() - 1)
            });
        } else {
            parts.push((Part::Push(site, call.begins), call.entry));
        }
    }

    /// The exit by which a row returns, if it does nothing else.
    fn forced_exit(&self, mut row: RowId) -> Option<ExitId> {
        for _ in 0..MOST_ACTIONS {
            match self.forced_action(row)? {
                Action::Goto(next) => row = next,
                Action::Return(exit) => return Some(exit),
                _ => break,
            }
        }
        None
    }

    /// Takes parts for as long as one cell can do them. With none, it only goes to `row`.
    fn longest_cell(&self, parts: &[(Part, RowId)], mut row: RowId) -> Cell {
        let (mut code, mut kind, mut site) = (0, KindId(0), SiteId(0));
        for &(part, next) in parts {
            let has = |flags| code & flags != 0;
            let may_close = !(has(Cell::CLOSE) || self.has_forks && has(Cell::PUSH));
            let flags = match part {
                Part::Push(pushed, begins) if code == 0 => {
                    site = pushed;
                    if begins == Begins::Here { Cell::PUSH | Cell::FROM_HERE } else { Cell::PUSH }
                }
                Part::Shift => Cell::SHIFT,
                Part::Close(..) if may_close && has(Cell::SHIFT) => Cell::CLOSE | Cell::WITH_TOKEN,
                Part::Close(..) if may_close => Cell::CLOSE,
                Part::Leaf(..) if may_close && (has(Cell::FROM_HERE) || !has(Cell::PUSH)) => {
                    Cell::SHIFT | Cell::CLOSE | Cell::WITH_TOKEN | Cell::FROM_HERE
                }
                Part::Return if !has(Cell::PUSH) => Cell::RETURN,
                _ => break,
            };
            if let Part::Close(closed, rank) | Part::Leaf(closed, rank) = part {
                kind = closed;
                if self.has_forks {
                    site = SiteId(rank.0);
                }
            }
            (code, row) = (code | flags, next);
        }
        Cell::step(code, kind, site, StateId(row.0.into()))
    }
}

/// A frame that is pushed and popped in one run need not exist, if its content is at most one token.
fn leave_own_frame(parts: &mut Vec<(Part, RowId)>) -> Option<SiteId> {
    let (site, len, content) = match parts[..] {
        [.., (Part::Push(site, _), _)] => (site, 1, None),
        [.., (Part::Push(site, _), _), (content @ (Part::Shift | Part::Leaf(..)), _)] => {
            (site, 2, Some(content))
        }
        [.., (Part::Push(site, Begins::Here), _), (Part::Shift, _), (Part::Close(kind, rank), _)] => {
            (site, 3, Some(Part::Leaf(kind, rank)))
        }
        _ => return None,
    };
    parts.truncate(parts.len() - len);
    if let Some(content) = content {
        parts.push((content, RowId(0)));
    }
    Some(site)
}

fn stop_for(action: Action) -> Stop {
    match action {
        Action::Guard { guard, pass, fail } => Stop::Guard { guard, pass: StateId(pass.0.into()), fail },
        Action::Fork { first, choices } => Stop::Fork { first, choices },
        Action::Accept => Stop::Accept,
        _ => Stop::Reject,
    }
}

fn is_subset(some: TokenSet<'_>, all: TokenSet<'_>) -> bool {
    some.0.iter().enumerate().all(|(index, word)| word & !all.0.get(index).unwrap_or(&0) == 0)
}
