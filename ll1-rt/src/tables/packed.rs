//! Large tables as text, which `syn`, `prettyplease` and rustc pass over as one token, and which constant
//! functions unpack while the user's crate is compiled.
//!
//! A number is written in base 32, lowest digit first. Its last digit is a byte from `#` on, and the others
//! are bytes from `]` on, so nothing needs an escape. Each `unpack` function has its `pack` beside it.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Action, Arm, Begins, Cell, FusedTable, Row, Site, TokenSet};
use super::{ExitId, GuardId, KindId, Rank, RowId, RuleId, SetId, SiteId, StateId};

const LAST_DIGIT: u8 = b'#';
const OTHER_DIGIT: u8 = b']';

/// The arrays of a [`FusedTable`] that are indexed by state.
pub struct Slots<const CELLS: usize, const CHECKS: usize> {
    pub cells: [Cell; CELLS],
    pub checks: [u16; CHECKS],
}

pub fn pack_numbers(numbers: impl IntoIterator<Item = u64>) -> String {
    let mut text = String::new();
    for mut number in numbers {
        while number >= 32 {
            text.push(char::from(OTHER_DIGIT + (number % 32) as u8));
            number /= 32;
        }
        text.push(char::from(LAST_DIGIT + number as u8));
    }
    text
}

pub const fn unpack_states<const LEN: usize>(mut text: &[u8]) -> [StateId; LEN] {
    let (mut states, mut index) = ([StateId(0); LEN], 0);
    while index < LEN {
        states[index] = StateId(number(&mut text) as u32);
        index += 1;
    }
    states
}

pub const fn unpack_row_ids<const LEN: usize>(mut text: &[u8]) -> [RowId; LEN] {
    let (mut rows, mut index) = ([RowId(0); LEN], 0);
    while index < LEN {
        rows[index] = row(&mut text);
        index += 1;
    }
    rows
}

pub fn pack_sites(sites: &[Site]) -> String {
    let fields = |site: &Site| {
        let begins = u16::from(site.begins == Begins::WithCaller);
        [site.rule.0, site.entry.0, site.resume.0, site.exits, begins].map(u64::from)
    };
    pack_numbers(sites.iter().flat_map(fields))
}

pub const fn unpack_sites<const LEN: usize>(mut text: &[u8]) -> [Site; LEN] {
    let blank = Site { rule: RuleId(0), entry: RowId(0), resume: RowId(0), exits: 0, begins: Begins::Here };
    let (mut sites, mut index, text) = ([blank; LEN], 0, &mut text);
    while index < LEN {
        let (rule, entry, resume, exits) = (RuleId(short(text)), row(text), row(text), short(text));
        let begins = if number(text) == 0 { Begins::Here } else { Begins::WithCaller };
        sites[index] = Site { rule, entry, resume, exits, begins };
        index += 1;
    }
    sites
}

/// The arms of all rows, one after another.
pub fn pack_arms(rows: &[Row<'_>]) -> String {
    let mut numbers = Vec::new();
    for &Arm(set, action) in rows.iter().flat_map(|arms| arms.iter()) {
        let fields: &[u16] = match action {
            Action::Shift(next) => &[0, next.0],
            Action::Call(site) => &[1, site.0],
            Action::Close(kind, rank, next) => &[2, kind.0, rank.0, next.0],
            Action::Goto(next) => &[3, next.0],
            Action::Return(exit) => &[4, exit.0],
            Action::Guard { guard, pass, fail: Some(fail) } => &[5, guard.0, pass.0, fail.0],
            Action::Guard { guard, pass, fail: None } => &[6, guard.0, pass.0],
            Action::Fork { first, choices } => &[7, first.0, choices],
            Action::Missing(rule, next) => &[8, rule.0, next.0],
            Action::Accept => &[9],
        };
        numbers.push(set.0.into());
        numbers.extend(fields.iter().copied().map(u64::from));
    }
    pack_numbers(numbers)
}

pub const fn unpack_arms<const LEN: usize>(mut text: &[u8]) -> [Arm; LEN] {
    let (mut arms, mut index, text) = ([Arm(SetId(0), Action::Accept); LEN], 0, &mut text);
    while index < LEN {
        let set = SetId(number(text) as u32);
        let action = match number(text) {
            0 => Action::Shift(row(text)),
            1 => Action::Call(SiteId(short(text))),
            2 => Action::Close(KindId(short(text)), Rank(short(text)), row(text)),
            3 => Action::Goto(row(text)),
            4 => Action::Return(ExitId(short(text))),
            5 => Action::Guard { guard: GuardId(short(text)), pass: row(text), fail: Some(row(text)) },
            6 => Action::Guard { guard: GuardId(short(text)), pass: row(text), fail: None },
            7 => Action::Fork { first: row(text), choices: short(text) },
            8 => Action::Missing(RuleId(short(text)), row(text)),
            _ => Action::Accept,
        };
        arms[index] = Arm(set, action);
        index += 1;
    }
    arms
}

/// Cuts an array into slices, whose lengths are the numbers of `text`.
pub const fn cut<'a, T, const LEN: usize>(mut items: &'a [T], mut text: &[u8]) -> [&'a [T]; LEN] {
    let (mut slices, mut index) = ([items; LEN], 0);
    while index < LEN {
        (slices[index], items) = items.split_at(number(&mut text) as usize);
        index += 1;
    }
    slices
}

/// The words of all sets, one after another.
pub const fn unpack_words<const LEN: usize>(mut text: &[u8]) -> [u64; LEN] {
    let (mut words, mut index) = ([0; LEN], 0);
    while index < LEN {
        words[index] = number(&mut text);
        index += 1;
    }
    words
}

/// As [`cut`], for sets.
pub const fn cut_sets<'a, const LEN: usize>(words: &'a [u64], text: &[u8]) -> [TokenSet<'a>; LEN] {
    let (slices, mut sets, mut index) = (cut::<u64, LEN>(words, text), [TokenSet(&[]); LEN], 0);
    while index < LEN {
        sets[index] = TokenSet(slices[index]);
        index += 1;
    }
    sets
}

/// Returns the text and how many distinct cells it has.
///
/// First come those cells. Then each row has its default, how many other cells it has, and for each of
/// those how many tokens to pass over, and the cell.
#[inline] // Only the generator has to compile it, and without debug information.
pub fn pack_cells(table: &FusedTable<'_>, tokens: usize) -> (String, usize) {
    let (mut distinct, mut indices, mut rows) = (Vec::new(), BTreeMap::new(), Vec::new());
    let mut index_of = |cell: Cell| {
        *indices.entry(cell).or_insert_with(|| {
            distinct.push(cell.0);
            distinct.len() as u64 - 1
        })
    };
    for &state in table.states {
        let default = table.cells[state.index() - 1];
        rows.extend([index_of(default), 0]);
        let (count, mut passed) = (rows.len() - 1, 0);
        for token in 0..tokens {
            let cell = table.cell(state, token as u16);
            if cell == default {
                passed += 1;
            } else {
                rows.extend([core::mem::take(&mut passed), index_of(cell)]);
                rows[count] += 1;
            }
        }
    }
    let count = distinct.len();
    (pack_numbers(distinct.into_iter().chain(rows)), count)
}

/// With no `CHECKS`, each row's default is spread over its `tokens`.
pub const fn unpack_cells<const DISTINCT: usize, const CELLS: usize, const CHECKS: usize>(
    states: &[StateId],
    tokens: usize,
    mut text: &[u8],
) -> Slots<CELLS, CHECKS> {
    let (mut distinct, mut index, text) = ([Cell::REJECT; DISTINCT], 0, &mut text);
    while index < DISTINCT {
        distinct[index] = Cell(number(text));
        index += 1;
    }
    let (mut cells, mut checks) = ([Cell::REJECT; CELLS], [FusedTable::NO_TOKEN; CHECKS]);
    let mut states = states;
    while let [StateId(state), rest @ ..] = states {
        let (state, default) = (*state as usize, distinct[number(text) as usize]);
        let (mut slot, end) = (state - 1, if CHECKS == 0 { state + tokens } else { state });
        while slot < end {
            cells[slot] = default;
            slot += 1;
        }
        let (mut count, mut token) = (number(text), 0);
        while count > 0 {
            token += number(text) as usize;
            cells[state + token] = distinct[number(text) as usize];
            if CHECKS > 0 {
                checks[state + token] = token as u16;
            }
            (count, token) = (count - 1, token + 1);
        }
        states = rest;
    }
    Slots { cells, checks }
}

/// The lexer's transitions, as the length and the state of each run.
pub fn pack_transitions(transitions: &[[u8; 2]]) -> String {
    let runs = transitions.chunk_by(|one, next| one == next);
    pack_numbers(runs.flat_map(|run| [run.len() as u64, u16::from_le_bytes(run[0]).into()]))
}

pub const fn unpack_transitions<const LEN: usize>(mut text: &[u8]) -> [[u8; 2]; LEN] {
    let (mut transitions, mut index) = ([[0; 2]; LEN], 0);
    while index < LEN {
        let (end, state) = (index + number(&mut text) as usize, short(&mut text).to_le_bytes());
        while index < end {
            transitions[index] = state;
            index += 1;
        }
    }
    transitions
}

const fn row(text: &mut &[u8]) -> RowId {
    RowId(number(text) as u16)
}

const fn short(text: &mut &[u8]) -> u16 {
    number(text) as u16
}

const fn number(text: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let [digit, rest @ ..] = *text {
        *text = rest;
        if *digit < OTHER_DIGIT {
            return number | ((*digit - LAST_DIGIT) as u64) << shift;
        }
        number |= ((*digit - OTHER_DIGIT) as u64) << shift;
        shift += 5;
    }
    number
}
