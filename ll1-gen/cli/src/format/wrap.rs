//! The line breaks that the formatter adds: between alternatives with kinds, and in lines that are too long.

use std::cmp::Reverse;

use super::columns::{Columns, Stops};
use super::item::{Atom, Gap, Item, Shape};
use super::{INDENT, WIDTH};

pub fn add_breaks(item: &mut Item) {
    // A break may move what comes before it, by making a group tall, and may call for others.
    loop {
        let kinds = item.atoms.iter().filter(|atom| atom.sign() == "=>").count();
        let is_stacked = item.atoms.iter().any(|atom| atom.starts_alternative() && atom.starts_line());
        if kinds > 1 || kinds == 1 && is_stacked {
            stack_alternatives(item);
        }
        if !break_long_lines(item) {
            return;
        }
    }
}

/// Gives each alternative a line of its own.
fn stack_alternatives(item: &mut Item) {
    for atom in item.atoms.iter_mut().filter(|atom| atom.starts_alternative()) {
        atom.gap = atom.gap.max(Gap::Line);
    }
}

/// Returns whether it broke any.
fn break_long_lines(item: &mut Item) -> bool {
    let is_list_of_symbols = is_list_of_symbols(item);
    let mut columns = Columns::new(item, Stops::default());
    let (mut index, mut has_broken) = (0, false);
    // The atoms of this line that a break would move to the left.
    let mut candidates = Vec::new();
    while index < item.atoms.len() {
        let (start, end) = columns.place(item, index);
        let atom = &item.atoms[index];
        if atom.starts_line() {
            candidates.clear();
        } else if may_break(item, index, start) && columns.indent(item, index) < start {
            candidates.push(index);
        }
        let is_too_long = end > WIDTH && !atom.is_comment();
        if is_too_long && let Some(&best) = candidates.iter().min_by_key(|&&at| (rank(item, at), Reverse(at)))
        {
            item.atoms[best].gap = Gap::Line;
            if item.atoms[best].starts_alternative() && !is_list_of_symbols {
                stack_alternatives(item);
                return true;
            }
            (index, has_broken) = (best, true);
        } else {
            index += 1;
        }
    }
    has_broken
}

fn may_break(item: &Item, index: usize, column: usize) -> bool {
    let atom = &item.atoms[index];
    atom.may_break || item.shape == Shape::Rule && atom.sign() == "=" && column > 2 * INDENT
}

/// The lower, the better a place to break.
fn rank(item: &Item, index: usize) -> (usize, u8) {
    let atom = &item.atoms[index];
    let order = match atom.sign() {
        "|" => 0,
        "=" => 1,
        _ => 2,
    };
    (atom.depth, order)
}

/// Whether each alternative is one symbol, so that several read well on a line.
fn is_list_of_symbols(item: &Item) -> bool {
    let body = &item.atoms[item.definer.map_or(0, |definer| definer + 1)..];
    let is_part = |atom: &&Atom| !atom.is_comment() && atom.sign() != ";";
    body.split(Atom::starts_alternative).all(|alternative| alternative.iter().filter(is_part).count() <= 1)
}
