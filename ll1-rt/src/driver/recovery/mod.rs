//! Choosing how to go on after an error.
//!
//! The candidates are every edit of one token or of one line's indentation at or shortly before the error, and
//! every point of the completion at which the input can resume. Those that the next tokens confirm then [race] through the
//! input, and of those that get furthest the smallest wins. If there are none, tokens are skipped until
//! there is one. The end of input always fits somewhere, so each recovery moves past its error.
//!
//! That costs as much as parsing some thousand tokens. So where errors are many, most are repaired in [haste]: a repair that has
//! won before, or a smallest one, wins without a race if it holds for a while.

mod edits;
mod haste;
mod race;
mod recipe;
mod skipping;

use alloc::vec::Vec;

use self::edits::{Change, EditPoint};
use self::haste::Haste;
use self::recipe::{Recipe, Supply};
use super::failure::Failure;
use crate::input::Order;
use crate::lexer::layout::BYTES_AHEAD;
use crate::parse::REACH_BACK;
use crate::scout::{Front, Level, Prospect, Scout};
use crate::tables::END;

/// How many tokens must parse after a repair and after the error.
const CONFIRMATION: usize = 2;
/// In haste, a repair wins if so many tokens parse from the error on.
const A_WHILE: usize = 48;
/// How many steps of the completion are searched for a place to resume, within the [`Budget`] and beyond it.
const WINDOW: usize = 128;
const NARROW_WINDOW: usize = 8;
/// Looking at so many bytes, or at a cell in so many rows, costs about as much as reading a token.
const BYTES_PER_STEP: usize = 32;
const ROWS_PER_STEP: usize = 8;

/// The scout after what has been done.
#[derive(Clone, Copy)]
pub enum Recovery {
    Repaired(Front),
    /// Tokens have been skipped, and more have to be.
    Skipping(Front),
    /// Any tokens that were left have been skipped, and much may be missing.
    AtEnd(Front),
}

/// The tokens that searches have read. They may read a fixed number, and a few more for each byte. Beyond
/// that they try only the cheapest repairs, so an input full of errors costs little more than any other.
#[derive(Default)]
pub struct Budget {
    spent: u64,
    errors: u32,
    haste: Haste,
}

impl Budget {
    const INITIAL: u64 = 1 << 20;
    const PER_BYTE: u64 = 4;
    /// A text with more errors is likely to be noise, as after a stray quote, and gets only a step for each byte.
    const MOST_ERRORS: u32 = 100;

    fn allowed(&self, progress: u64) -> u64 {
        if self.errors > Self::MOST_ERRORS { progress } else { Self::INITIAL + Self::PER_BYTE * progress }
    }
}

pub fn search(scout: &mut Scout<'_, '_>, failure: &Failure<'_>, budget: &mut Budget) -> Recovery {
    let (stuck, (place, culprit)) = (failure.stuck_front(), failure.culprit_spot());
    budget.errors = budget.errors.saturating_add(1);
    if scout.tables.is_bad_indentation(failure.stuck_at()) {
        let next = scout.peek(stuck);
        let in_nearest_block = scout.skip(stuck, next);
        return Search::run(scout, budget, place.order, |search| {
            let size = Size { changes_and_distance: 1, deleted: 1, is_edit: false };
            search.confirm(in_nearest_block, size, None, search.scout.level());
            search.try_indentations(failure);
            Recovery::Repaired(search.race().unwrap_or(in_nearest_block))
        });
    }
    let symptom = (scout.row(stuck), culprit.token.kind);
    let precedent = budget.haste.precedent(symptom);
    if budget.haste.suits(symptom, scout.progress(place.order))
        && let Some(repaired) =
            Search::run(scout, budget, place.order, |search| search.try_in_haste(failure, precedent))
    {
        budget.haste.note_hasty_repair();
        return Recovery::Repaired(repaired);
    }
    let (recovery, recipe) = Search::run(scout, budget, place.order, |search| search.try_all(failure));
    if let Some(recipe) = recipe {
        budget.haste.note_precedent(symptom, recipe);
    }
    recovery
}

/// Goes on with a search that has ended in [`Recovery::Skipping`].
pub fn skip_on(scout: &mut Scout<'_, '_>, front: Front, budget: &mut Budget) -> Recovery {
    let culprit = scout.place(front).order;
    Search::run(scout, budget, culprit, |search| search.skip_until_repaired(front))
}

struct Search<'r, 's, 'a> {
    scout: &'r mut Scout<'s, 'a>,
    spent: u64,
    allowed: u64,
    /// The place before the token to blame.
    culprit: Order,
    /// The confirmed candidates, smallest first.
    trials: Vec<Trial>,
    /// The scout's work on rival readings when the search began. It is charged here instead.
    scout_steps: u64,
    winning_recipe: Option<Recipe>,
}

#[derive(Clone, Copy)]
struct Trial {
    size: Size,
    recipe: Option<Recipe>,
    /// Just after the repair, and as far as it has got since.
    repaired: Front,
    front: Front,
}

/// Less is better: it is small and near the error; it keeps the user's tokens; and it leaves a rule missing, not one
/// token of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    changes_and_distance: usize,
    deleted: usize,
    is_edit: bool,
}

impl<'r, 's, 'a> Search<'r, 's, 'a> {
    fn run<T>(
        scout: &'r mut Scout<'s, 'a>,
        budget: &mut Budget,
        culprit: Order,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        scout.assume_rival_tokens();
        let (allowed, scout_steps) = (budget.allowed(scout.progress(culprit)), *scout.steps());
        let mut search = Self {
            scout,
            spent: budget.spent,
            allowed,
            culprit,
            trials: Vec::new(),
            scout_steps,
            winning_recipe: None,
        };
        let outcome = task(&mut search);
        search.can_afford();
        budget.spent = search.spent;
        outcome
    }

    fn can_afford(&mut self) -> bool {
        self.spent += core::mem::replace(self.scout.steps(), self.scout_steps) - self.scout_steps;
        self.spent < self.allowed
    }

    /// The whole search. It also returns the winner's recipe, if that may serve as a precedent.
    fn try_all(&mut self, failure: &Failure<'_>) -> (Recovery, Option<Recipe>) {
        let stuck = failure.stuck_front();
        self.try_completions(stuck, 0);
        if failure.stuck_at().kind != END && self.can_afford() {
            let next = self.scout.peek(stuck);
            let after = self.scout.skip(stuck, next);
            self.try_completions(after, 1);
            self.try_edits(failure, failure.culprit_spot().1.token.kind == END);
            self.try_indentations(failure);
        }
        // Under a guard, the error may lie beyond the stuck token.
        let is_whole_and_plain = self.can_afford() && failure.stuck() == failure.culprit();
        match self.skip_until_repaired(stuck) {
            Recovery::Repaired(winner) if is_whole_and_plain => match self.skip_two_instead(winner, stuck) {
                Some(repaired) => (Recovery::Repaired(repaired), None),
                None => (Recovery::Repaired(winner), self.winning_recipe),
            },
            recovery => (recovery, None),
        }
    }

    /// The first repair that holds for [`A_WHILE`]: the precedent, or a simple one in the order of their [`Size`].
    fn try_in_haste(&mut self, failure: &Failure<'_>, precedent: Option<Recipe>) -> Option<Front> {
        let (tables, level) = (self.scout.tables, self.scout.level());
        failure.front_before(failure.culprit()).filter(|_| self.can_afford())?;
        let tokens = tables.terminals().filter(|&kind| kind != END).map(Supply::Token);
        let simple = [Supply::Missing].into_iter().chain(tokens).map(Recipe::supply).chain([Recipe::DELETE]);
        precedent.into_iter().chain(simple.filter(|&it| Some(it) != precedent)).find_map(|recipe| {
            self.scout.drain_to(level);
            self.spent += 1;
            recipe.apply(self.scout, failure).filter(|&repaired| self.holds_for_a_while(repaired))
        })
    }

    fn holds_for_a_while(&mut self, repaired: Front) -> bool {
        self.spent += CONFIRMATION as u64;
        let at_error = self.scout.advance_to(repaired, self.culprit);
        let Ok(confirmed) = at_error.and_then(|it| self.scout.advance(it, CONFIRMATION)) else {
            return false;
        };
        self.spent += A_WHILE as u64;
        self.scout.advance(confirmed, A_WHILE - CONFIRMATION).is_ok()
    }

    /// An input that is merely cut short is right as far as it goes.
    fn try_edits(&mut self, failure: &Failure<'_>, is_cut_short: bool) {
        let (tables, culprit) = (self.scout.tables, failure.culprit());
        let earliest = if is_cut_short { culprit } else { culprit.saturating_sub(self.reach_back(failure)) };
        let kinds: Vec<_> = tables.terminals().filter(|&kind| kind != END).collect();
        for at in (earliest..=culprit).rev() {
            let mut point = EditPoint::new(self.scout, failure, at);
            if !is_cut_short {
                self.try_edit(failure, &point, Change::Delete);
            }
            self.spent += kinds.len() as u64;
            for kind in point.possible(tables, &kinds) {
                let Some(prospects) = point.sift(self.scout, kind) else { continue };
                if !self.can_afford() {
                    continue;
                }
                let changes = [Change::Insert(kind), Change::Replace(kind)].into_iter().zip(prospects);
                for (change, prospect) in changes.take(if is_cut_short { 1 } else { 2 }) {
                    match prospect {
                        Prospect::Useless => self.spent += CONFIRMATION as u64,
                        Prospect::Open => self.try_edit(failure, &point, change),
                    }
                }
            }
        }
    }

    /// How many tokens before the culprit an edit may be of use. Two that are never neighbours have to be parted.
    fn reach_back(&mut self, failure: &Failure<'_>) -> usize {
        let Some(before) = failure.culprit().checked_sub(1) else { return 0 };
        let (previous, culprit) = (failure.spot(self.scout, before).1.token, failure.culprit_spot().1.token);
        // Under a guided lexer, an edit may make other tokens of them.
        if self.scout.input.is_guided() {
            return REACH_BACK;
        }
        let fused = &self.scout.tables.fused;
        self.spent += (fused.states.len() / ROWS_PER_STEP) as u64;
        if fused.may_be_neighbours(previous.kind, culprit.kind) { REACH_BACK } else { 1 }
    }

    fn try_edit(&mut self, failure: &Failure<'_>, point: &EditPoint, change: Change) {
        let (level, deleted) = (self.scout.level(), usize::from(change.deletes()));
        let changes_and_distance =
            deleted + usize::from(change.inserted().is_some()) + failure.culprit() - point.number;
        match point.edit(self.scout, failure, change) {
            Some(repaired) => {
                let supplies = change.inserted().map(Supply::Token);
                let recipe = Some(Recipe {
                    back: failure.culprit() - point.number,
                    deletes: change.deletes(),
                    supplies,
                });
                self.confirm(repaired, Size { changes_and_distance, deleted, is_edit: true }, recipe, level);
            }
            None => self.scout.drain_to(level),
        }
    }

    /// Tries other indentations for each line that begins within reach.
    fn try_indentations(&mut self, failure: &Failure<'_>) {
        for at in (failure.stuck().saturating_sub(REACH_BACK)..=failure.stuck()).rev() {
            let Some(Front::Alone(reading, place)) = failure.front_before(at).filter(|_| self.can_afford())
            else {
                continue;
            };
            let places = self.scout.input.reindenting(&place);
            self.spent += if places.is_empty() { 0 } else { (BYTES_AHEAD / BYTES_PER_STEP) as u64 };
            let size = Size { changes_and_distance: 2 + failure.culprit() - at, deleted: 1, is_edit: true };
            for place in places {
                let level = self.scout.level();
                match past_bad_indentation(self.scout, Front::Alone(reading, place)) {
                    Some(repaired) => _ = self.confirm(repaired, size, None, level),
                    None => self.scout.drain_to(level),
                }
            }
        }
    }

    /// `front` is where the scout was stuck, with so many tokens skipped. Returns whether the next one has fitted anywhere.
    fn try_completions(&mut self, mut front: Front, skipped: usize) -> bool {
        let is_thorough = self.can_afford();
        let (first_level, known) = (self.scout.level(), self.trials.len());
        let mut window = if is_thorough { WINDOW } else { NARROW_WINDOW };
        let mut has_fitted = false;
        for missing in 0.. {
            if skipped + missing > 0 {
                let size = Size { changes_and_distance: skipped + missing, deleted: skipped, is_edit: false };
                let recipe = Recipe {
                    back: 0,
                    deletes: skipped > 0,
                    supplies: (missing > 0).then_some(Supply::Missing),
                };
                let recipe = (skipped <= 1 && missing <= 1).then_some(recipe);
                has_fitted |= self.confirm(front, size, recipe, self.scout.level());
            }
            match self.scout.complete_one(front, &mut window) {
                Some((next, _)) if is_thorough || self.trials.is_empty() => front = next,
                _ => break,
            }
        }
        if self.trials.len() == known {
            self.scout.drain_to(first_level);
        }
        has_fitted
    }

    /// Keeps a repair if it parses on, and else frees the scout's memory to `level`. Stopping at invalid text is no
    /// fault: that is an error of its own. Returns false if it has failed without reading a token.
    fn confirm(&mut self, repaired: Front, size: Size, recipe: Option<Recipe>, level: Level) -> bool {
        self.spent += CONFIRMATION as u64;
        let scout = &mut *self.scout;
        let front =
            match scout.advance_to(repaired, self.culprit).and_then(|it| scout.advance(it, CONFIRMATION)) {
                Ok(front) => front,
                Err(front)
                    if scout.place(front).order > self.culprit
                        && scout.peek(front).token.kind == scout.tables.invalid_token() =>
                {
                    front
                }
                Err(front) => {
                    let has_read = scout.place(front).order > scout.place(repaired).order;
                    scout.drain_to(level);
                    return has_read;
                }
            };
        self.trials.insert(
            self.trials.partition_point(|it| it.size <= size),
            Trial { size, recipe, repaired, front },
        );
        true
    }
}

/// Reads the tokens that open or leave blocks, and skips the one after them that stands for the error.
fn past_bad_indentation(scout: &mut Scout<'_, '_>, mut front: Front) -> Option<Front> {
    for _ in 0..WINDOW {
        let next = scout.peek(front);
        if scout.tables.is_bad_indentation(next.token) {
            return Some(scout.skip(front, next));
        }
        front = scout.step(front)?;
    }
    None
}
