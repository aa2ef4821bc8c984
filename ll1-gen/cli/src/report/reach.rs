//! How far the parser has to look to settle a fork.
//!
//! Two choices run side by side on the parse table, over every sequence of tokens that both can take. A guard on the
//! way counts as both holding and failing. The question is undecidable, so the search has a budget.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::Compiled;
use ll1_gen::tooling::grammar::TerminalSet;
use ll1_rt::tables::{Action, ParseTable, RowId, SiteId};

/// How many actions one search may take.
const BUDGET: usize = 40_000;
const FARTHEST: usize = 50;

/// In tokens, with the one on which the choices part and the one that decides.
#[derive(Clone, Copy)]
pub enum Reach {
    AtMost(usize),
    /// Both choices can go round a loop, or on to the end of input.
    Unbounded,
    /// The search found neither a bound nor a loop.
    AtLeast(usize),
}

pub struct Surveyor<'a> {
    compiled: &'a Compiled,
    table: ParseTable<'a>,
    /// The calls of each procedure, by its first row.
    callers: HashMap<RowId, Vec<SiteId>>,
}

impl<'a> Surveyor<'a> {
    pub fn new(compiled: &'a Compiled, table: ParseTable<'a>) -> Self {
        let (mut callers, mut index) = (HashMap::<_, Vec<_>>::new(), 0);
        while let Some(site) = table.sites.get(index) {
            callers.entry(site.entry).or_default().push(SiteId::new(index));
            index += usize::from(site.exits);
        }
        Self { compiled, table, callers }
    }

    /// The farthest of these forks, each given as the rows of its choices.
    pub fn reach(&self, forks: &[Vec<RowId>]) -> Reach {
        let mut exact = Search::new(self, Returns::Together);
        match exact.run(forks) {
            Err(Stop::Endless) => Reach::Unbounded,
            Ok(shared) if !exact.has_skipped && shared > 0 => Reach::AtMost(shared + 1),
            _ => match Search::new(self, Returns::Apart).run(forks) {
                Ok(shared) if shared > 0 => Reach::AtMost(shared + 1),
                _ => Reach::AtLeast(exact.deepest.max(1) + 1),
            },
        }
    }
}

/// Where two readings go when they leave the procedure in which they parted.
#[derive(Clone, Copy, PartialEq)]
enum Returns {
    /// To one caller, as they really do. All that such a search finds can happen, but it may skip some.
    Together,
    /// Each to any caller. Such a search misses nothing, but may find too much.
    Apart,
}

enum Stop {
    Endless,
    OutOfBudget,
}

#[derive(Clone)]
struct Reading {
    row: RowId,
    /// As far down as it is known. Each frame has a serial number, which tells it from a later one of the same site.
    stack: Vec<(SiteId, usize)>,
}

#[derive(Clone)]
struct Pair {
    readings: [Reading; 2],
    /// How many frames have been left that were there before the fork.
    descents: usize,
}

type Configuration = (RowId, Vec<SiteId>);

struct Search<'s> {
    surveyor: &'s Surveyor<'s>,
    returns: Returns,
    steps: usize,
    /// The pair before each token so far.
    path: Vec<Pair>,
    /// The most tokens that each pair can still share. `None` while it is on the path.
    known: HashMap<[Configuration; 2], Option<usize>>,
    deepest: usize,
    has_skipped: bool,
}

impl Reading {
    fn configuration(&self) -> Configuration {
        (self.row, self.stack.iter().map(|&(site, _)| site).collect())
    }
}

impl Pair {
    /// Whether the way here from an earlier pair touched none of its frames, and so can be taken again.
    fn repeats(&self, earlier: &Self) -> bool {
        let mut sides = self.readings.iter().zip(&earlier.readings);
        self.descents == earlier.descents
            && sides.all(|(now, then)| now.row == then.row && now.stack.starts_with(&then.stack))
    }
}

impl<'s> Search<'s> {
    fn new(surveyor: &'s Surveyor<'s>, returns: Returns) -> Self {
        let (path, known) = (Vec::new(), HashMap::new());
        Self { surveyor, returns, steps: 0, path, known, deepest: 0, has_skipped: false }
    }

    /// The most tokens that two choices of a fork can both take.
    fn run(&mut self, forks: &[Vec<RowId>]) -> Result<usize, Stop> {
        let mut most = 0;
        for choices in forks {
            for (index, &one) in choices.iter().enumerate() {
                for &other in &choices[..index] {
                    let readings = [one, other].map(|row| Reading { row, stack: Vec::new() });
                    most = most.max(self.shared(Pair { readings, descents: 0 })?);
                }
            }
        }
        Ok(most)
    }

    fn shared(&mut self, pair: Pair) -> Result<usize, Stop> {
        self.deepest = self.deepest.max(self.path.len());
        let key = pair.readings.each_ref().map(Reading::configuration);
        match self.known.get(&key) {
            Some(&Some(most)) => return Ok(most),
            Some(None) => return Err(Stop::Endless),
            None if key[0] == key[1] || self.path.iter().any(|earlier| pair.repeats(earlier)) => {
                return Err(Stop::Endless);
            }
            None if self.path.len() >= FARTHEST => return Err(Stop::OutOfBudget),
            None => {}
        }
        self.known.insert(key.clone(), None);
        self.path.push(pair.clone());
        let mut most = 0;
        for (halfway, tokens) in self.advance(pair, 0, None)? {
            for (next, _) in self.advance(halfway, 1, Some(tokens))? {
                most = most.max(1 + self.shared(next)?);
            }
        }
        self.path.pop();
        self.known.insert(key, Some(most));
        Ok(most)
    }

    /// Each way in which one side can take a token, of those `allowed`, with the tokens that go that way.
    fn advance(
        &mut self,
        pair: Pair,
        side: usize,
        allowed: Option<TerminalSet>,
    ) -> Result<Vec<(Pair, TerminalSet)>, Stop> {
        let Surveyor { compiled, table, callers } = self.surveyor;
        let (mut pending, mut seen, mut taken) = (vec![(pair, allowed)], HashSet::new(), Vec::new());
        while let Some((pair, allowed)) = pending.pop() {
            if !seen.insert((pair.readings[side].configuration(), allowed.clone())) {
                self.has_skipped = true;
                continue;
            }
            let row = compiled.row(pair.readings[side].row);
            for (tokens, action) in row.arms {
                if allowed.as_ref().is_some_and(|allowed| !allowed.intersects(tokens)) {
                    continue;
                }
                let tokens = allowed.as_ref().map_or_else(|| tokens.clone(), |it| it.intersection(tokens));
                let mut pair = pair.clone();
                let mut next = Vec::new();
                match *action {
                    Action::Shift(row) => taken.push((moved(&pair, side, row), tokens.clone())),
                    Action::Accept => taken.push((pair, tokens.clone())),
                    Action::Close(.., row) | Action::Goto(row) => next.push(moved(&pair, side, row)),
                    Action::Guard { pass, fail, .. } => {
                        next.extend(fail.into_iter().chain([pass]).map(|row| moved(&pair, side, row)));
                    }
                    Action::Fork { first, choices } => {
                        next.extend((0..choices).map(|choice| moved(&pair, side, first.choice(choice))));
                    }
                    Action::Call(site) => {
                        pair.readings[side].stack.push((site, self.steps));
                        next.push(moved(&pair, side, table.site(site).entry));
                    }
                    Action::Return(exit) => match pair.readings[side].stack.pop() {
                        Some((site, _)) => next.push(moved(&pair, side, table.resume(site, exit))),
                        None => {
                            for &site in callers.get(&row.procedure).into_iter().flatten() {
                                let mut outer = moved(&pair, side, table.resume(site, exit));
                                outer.descents += 1;
                                if self.returns == Returns::Together {
                                    outer.readings[1 - side].stack.insert(0, (site, self.steps));
                                }
                                next.push(outer);
                            }
                        }
                    },
                    Action::Missing(..) => {}
                }
                self.steps += 1 + next.len();
                pending.extend(next.into_iter().map(|pair| (pair, Some(tokens.clone()))));
            }
            if self.steps > BUDGET {
                return Err(Stop::OutOfBudget);
            }
        }
        Ok(taken)
    }
}

fn moved(pair: &Pair, side: usize, row: RowId) -> Pair {
    let mut pair = pair.clone();
    pair.readings[side].row = row;
    pair
}
