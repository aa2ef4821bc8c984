//! The column of each atom of an item, given its line breaks.
//!
//! ```text
//! beside = a           below                hanging =
//!        | b ( c           = a (b c             /// Doc.
//!            | d );             d)              a
//!                          | e;               | b;
//! ```

use unicode_width::UnicodeWidthStr;

use super::item::{Gap, Item, Shape};
use super::{INDENT, LINE_ENDS};

/// Beyond this nothing is indented or aligned, so that one long lexeme cannot widen many lines.
pub const DEEPEST: usize = 80;

/// The columns that an item shares with its neighbours.
#[derive(Clone, Copy, Default)]
pub struct Stops {
    /// Of what follows the keyword of a declaration.
    pub after_keyword: usize,
    pub definer: usize,
}

/// Places the atoms of an item one after another.
pub struct Columns {
    stops: Stops,
    /// For each `(`, whether one of its `|` starts a line, and so stands under it.
    is_tall: Vec<bool>,
    /// For each atom, the first from there on that is no comment.
    code_from: Vec<usize>,
    /// Where each atom that has been placed starts and ends.
    placed: Vec<(usize, usize)>,
}

impl Columns {
    pub fn new(item: &Item, stops: Stops) -> Self {
        let mut is_tall = vec![false; item.atoms.len()];
        let mut code_from: Vec<_> = (0..item.atoms.len()).collect();
        for (index, atom) in item.atoms.iter().enumerate().rev() {
            if let Some(opener) = atom.group.filter(|_| atom.sign() == "|" && atom.starts_line()) {
                is_tall[opener] = true;
            }
            if atom.is_comment() {
                code_from[index] = code_from.get(index + 1).copied().unwrap_or(index);
            }
        }
        Self { stops, is_tall, code_from, placed: Vec::new() }
    }

    /// Where an atom starts and ends. Those before it must have been placed, and those after it are forgotten.
    pub fn place(&mut self, item: &Item, index: usize) -> (usize, usize) {
        self.placed.truncate(index);
        let atom = &item.atoms[index];
        let start = if atom.starts_line() { self.indent(item, index) } else { self.beside(item, index) };
        self.placed.push((start, column_after(start, atom.text)));
        self.placed[index]
    }

    /// Where an atom goes if it starts a line.
    pub fn indent(&self, item: &Item, index: usize) -> usize {
        let code = &item.atoms[self.code_from[index]];
        if index == 0 || item.atoms[index].is_pinned && !item.atoms[index].is_comment() {
            return item.indent;
        }
        let Some(definer) = item.definer.filter(|&at| item.shape == Shape::Rule && at < index) else {
            return item.indent + INDENT;
        };
        let is_hanging = is_hanging(item, definer);
        let bar = match code.group {
            Some(opener) => self.placed[opener].0,
            None if is_hanging => INDENT - "| ".len(),
            None => self.placed[definer].1 - 1,
        };
        let inset = match (code.sign(), code.group) {
            ("|", None) if is_hanging && item.atoms[index].is_comment() => "| ".len(),
            ("|" | ";" | ")" | ">", _) => 0,
            (_, Some(opener)) if !self.is_tall[opener] => "(".len(),
            _ => "| ".len(),
        };
        (bar + inset).min(DEEPEST)
    }

    fn beside(&self, item: &Item, index: usize) -> usize {
        let atom = &item.atoms[index];
        let is_at_edge = |opener: usize| opener + 1 == index || matches!(atom.sign(), ")" | ">");
        let is_padded = atom.group.is_some_and(|opener| self.is_tall[opener] && is_at_edge(opener));
        let natural = self.placed[index - 1].1 + usize::from(atom.gap == Gap::Space || is_padded);
        if index == 1 && has_keyword_stop(item) {
            natural.max(self.stops.after_keyword)
        } else if item.definer == Some(index) && has_definer_stop(item) {
            natural.max(self.stops.definer)
        } else {
            natural
        }
    }
}

pub fn has_keyword_stop(item: &Item) -> bool {
    item.shape == Shape::Declaration && item.atoms.get(1).is_some_and(|atom| atom.gap == Gap::Space)
}

/// Whether its `=` or its arrow is on its first line, with the first alternative beside it.
pub fn has_definer_stop(item: &Item) -> bool {
    item.definer.is_some_and(|definer| {
        !is_hanging(item, definer) && !item.atoms[1..=definer].iter().any(|atom| atom.starts_line())
    })
}

/// Where a text ends that starts in this column. A comment or a regex may hold line breaks.
pub fn column_after(start: usize, text: &str) -> usize {
    match text.rsplit_once(LINE_ENDS) {
        Some((_, last_line)) => last_line.width(),
        None => start + text.width(),
    }
}

fn is_hanging(item: &Item, definer: usize) -> bool {
    item.shape == Shape::Rule
        && !item.atoms[definer].starts_line()
        && item.atoms.get(definer + 1).is_some_and(|next| next.is_comment() && next.starts_line())
}
