//! What stands between two lexemes: nothing, a space, or the author's line break.

use ll1_gen::tooling::Role;

use super::item::{Atom, Gap, Item, Shape};

pub fn settle(item: &mut Item) {
    // Backwards, since a line break after a sign may move before it.
    for index in (1..item.atoms.len()).rev() {
        let (written, joint) = (item.atoms[index].gap, joint(item, index));
        item.atoms[index].may_break = matches!(joint, Joint::Free);
        item.atoms[index].gap = match joint {
            Joint::Fixed(gap) => gap,
            Joint::AsWritten => written,
            Joint::Free if item.atoms[index].starts_alternative() => written,
            Joint::Free => written.min(Gap::Line),
            Joint::BreakMovesLeft => {
                item.atoms[index - 1].gap = item.atoms[index - 1].gap.max(written);
                Gap::Space
            }
        };
    }
}

enum Joint {
    Fixed(Gap),
    /// A space or a line break, as the author has it.
    AsWritten,
    /// The same, but a long line may break here.
    Free,
    /// A space. A `|` or an `=` starts a line, and does not end one.
    BreakMovesLeft,
}

fn joint(item: &Item, index: usize) -> Joint {
    let (left, right) = (&item.atoms[index - 1], &item.atoms[index]);
    if left.is_comment() || right.is_comment() || right.is_pinned {
        Joint::AsWritten
    } else if item.shape == Shape::Rule {
        within_rule(&item.atoms[..index], right)
    } else {
        within_declaration(item, left, right)
    }
}

fn within_rule(before: &[Atom], right: &Atom) -> Joint {
    let left = &before[before.len() - 1];
    match (left.sign(), right.sign()) {
        ("|" | "=", ";" | ")" | ">") | ("(" | "<", "|") => Joint::Fixed(Gap::Space),
        (_, ";" | ")" | ">" | "<" | "," | ":" | "?" | "*" | "+") => Joint::Fixed(Gap::Nothing),
        ("(" | "<" | ":" | "&" | "~", _) if joins_two_quotes(before, right) => Joint::Fixed(Gap::Space),
        ("(" | "<" | ":" | "&" | "~", _) => Joint::Fixed(Gap::Nothing),
        (_, "|") => Joint::Free,
        ("|" | "=", _) => Joint::BreakMovesLeft,
        (_, "=") => Joint::AsWritten,
        ("=>" | "->" | "→" | "::=", _) | (_, "->" | "→" | "::=") => Joint::Fixed(Gap::Space),
        _ if left.role == Role::Keyword && left.text == "%prec" => Joint::Fixed(Gap::Space),
        _ => Joint::Free,
    }
}

/// `f': 'a'` without its space would hold the literal `':'`.
fn joins_two_quotes(before: &[Atom], right: &Atom) -> bool {
    let last_word = || before.iter().rfind(|atom| !matches!(atom.sign(), "(" | "<" | ":" | "&" | "~"));
    right.text.starts_with('\'')
        && last_word().is_some_and(|word| word.role == Role::Word && word.text.ends_with('\''))
}

fn within_declaration(item: &Item, left: &Atom, right: &Atom) -> Joint {
    let is_list = item.shape == Shape::Declaration && item.definer.is_none();
    match (left.sign(), right.sign()) {
        ("(", _) | (_, ";" | "(" | ")") => Joint::Fixed(Gap::Nothing),
        ("=", _) => Joint::AsWritten,
        _ if is_list && left.role == Role::Declaration => Joint::AsWritten,
        _ if is_list => Joint::Free,
        _ => Joint::Fixed(Gap::Space),
    }
}
