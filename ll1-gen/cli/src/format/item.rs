//! What the formatter works on: items, which start lines, and their atoms.

use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::{Lexeme, Role};

use super::{INDENT, text_of};
use crate::items::items;

/// A rule or a declaration with the comments on its lines, or a line of comments.
pub struct Item<'a> {
    pub shape: Shape,
    pub indent: usize,
    /// At least one.
    pub atoms: Vec<Atom<'a>>,
    /// The index of its `=` or its arrow.
    pub definer: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Comment,
    /// Also a template.
    Rule,
    Declaration,
    /// `%mode name {`
    ModeStart,
    ModeEnd,
}

/// A lexeme, and its place among the others.
pub struct Atom<'a> {
    pub text: &'a str,
    pub role: Role,
    /// What comes before it.
    pub gap: Gap,
    /// Whether that may become a line break.
    pub may_break: bool,
    /// The index of the `(` or `<` that it is within. A closer is within its opener.
    pub group: Option<usize>,
    pub depth: usize,
    /// The reader warns of where it stands. Moving it would hide the warning and keep the slip.
    pub is_pinned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Nothing,
    Space,
    Line,
    BlankLine,
}

impl<'a> Atom<'a> {
    /// Its text if it is punctuation of the notation, and else nothing.
    pub fn sign(&self) -> &'a str {
        if self.role == Role::Sign { self.text } else { "" }
    }

    pub fn is_comment(&self) -> bool {
        self.role == Role::Comment
    }

    pub fn starts_line(&self) -> bool {
        self.gap >= Gap::Line
    }

    pub fn follows_blank_line(&self) -> bool {
        self.gap == Gap::BlankLine
    }

    pub fn starts_alternative(&self) -> bool {
        self.sign() == "|" && self.group.is_none()
    }
}

/// The items, with the gaps as the author left them.
pub fn read<'a>(source: &'a str, lexemes: &[Lexeme], warnings: &[Diagnostic]) -> Vec<Item<'a>> {
    let mut runs: Vec<Vec<Atom>> = Vec::new();
    let mut previous_end = 0;
    for lexemes in items(source, lexemes) {
        let mut atoms = Vec::new();
        for lexeme in lexemes {
            atoms.push(Atom {
                text: text_of(source, lexeme),
                role: lexeme.role,
                gap: written_gap(&source[previous_end..lexeme.span.start]),
                may_break: false,
                group: None,
                depth: 0,
                is_pinned: warnings.iter().any(|warning| warning.primary.span.start == lexeme.span.start),
            });
            previous_end = lexeme.span.end;
        }
        match runs.last_mut() {
            Some(run) if atoms[0].is_pinned => run.extend(atoms),
            _ => runs.push(atoms),
        }
    }

    let (mut found, mut indent) = (Vec::<Item>::new(), 0);
    for mut atoms in runs.into_iter().flat_map(split_off_comments) {
        let shape = shape_of(&atoms[0]);
        let is_at_edge =
            shape == Shape::ModeEnd || found.last().is_none_or(|it| it.shape == Shape::ModeStart);
        atoms[0].gap = if is_at_edge { Gap::Line } else { atoms[0].gap.max(Gap::Line) };
        find_groups(&mut atoms);
        if shape == Shape::ModeEnd {
            indent = 0;
        }
        let definer = atoms.iter().position(|atom| matches!(atom.sign(), "=" | "->" | "→" | "::="));
        found.push(Item { shape, indent, atoms, definer });
        if shape == Shape::ModeStart {
            indent = INDENT;
        }
    }
    found
}

fn written_gap(space: &str) -> Gap {
    match space.matches('\n').count() + space.matches('\r').count() - space.matches("\r\n").count() {
        0 => Gap::Space,
        1 => Gap::Line,
        _ => Gap::BlankLine,
    }
}

/// The item, and each line of comments after it.
fn split_off_comments(atoms: Vec<Atom<'_>>) -> Vec<Vec<Atom<'_>>> {
    let last_code = atoms.iter().rposition(|atom| !atom.is_comment()).unwrap_or(0);
    let mut parts: Vec<Vec<Atom>> = Vec::new();
    for (index, atom) in atoms.into_iter().enumerate() {
        match parts.last_mut() {
            Some(part) if index <= last_code || !atom.starts_line() => part.push(atom),
            _ => parts.push(vec![atom]),
        }
    }
    parts
}

fn shape_of(first: &Atom) -> Shape {
    match first.role {
        Role::Comment => Shape::Comment,
        Role::Declaration if first.text == "%mode" => Shape::ModeStart,
        Role::Declaration => Shape::Declaration,
        Role::Sign => Shape::ModeEnd,
        _ => Shape::Rule,
    }
}

fn find_groups(atoms: &mut [Atom]) {
    let mut open = Vec::new();
    for (index, atom) in atoms.iter_mut().enumerate() {
        (atom.group, atom.depth) = (open.last().copied(), open.len());
        match atom.sign() {
            "(" | "<" => open.push(index),
            ")" | ">" => drop(open.pop()),
            _ => {}
        }
    }
}
