//! `{:?}` of a view, laid out like a derived one but without recursion.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt;

use super::shapes::{Count, Field, Shapes, Struct};
use crate::{Element, Language, Node};

/// With `{:#?}`, deeper levels are indented no further, or the output would grow with the square of the depth.
const MAX_INDENT: usize = 40;

/// A node is its fields, or its text if it has none. A token is its text. An enum adds nothing to what it holds.
pub fn debug<L: Language>(
    view: Element<'_, L>,
    shapes: &'static Shapes,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let (mut pending, mut depth) = (Vec::from([Part::Whole(view)]), 0);
    while let Some(part) = pending.pop() {
        match part {
            Part::Whole(Element::Token(token)) => write!(f, "{:?}", token.text())?,
            Part::Whole(Element::Node(node)) => {
                let start = pending.len();
                push_parts(node, shapes, &mut pending);
                pending[start..].reverse();
            }
            Part::Source(text) => write!(f, "({text:?})")?,
            Part::Text(text) => f.write_str(text)?,
            Part::Open(padding) => {
                depth += 1;
                new_line(f, depth, padding)?;
            }
            Part::Comma => {
                f.write_str(",")?;
                new_line(f, depth, " ")?;
            }
            Part::Close(padding) => {
                depth -= 1;
                f.write_str(if f.alternate() { "," } else { "" })?;
                new_line(f, depth, padding)?;
            }
        }
    }
    Ok(())
}

enum Part<'a, L: Language> {
    Whole(Element<'a, L>),
    Source(&'a str),
    Text(&'static str),
    /// What stands just inside a bracket when all is on one line.
    Open(&'static str),
    Comma,
    Close(&'static str),
}

fn push_parts<'a, L: Language>(node: Node<'a, L>, shapes: &'static Shapes, parts: &mut Vec<Part<'a, L>>) {
    let struct_of = |node: Node<'_, L>| &shapes.structs[usize::from(node.entry().kind)];
    let &Struct(name, fields) = struct_of(node);
    if fields.is_empty() {
        return parts.extend([Part::Text(name), Part::Source(node.text())]);
    }
    // Fields may overlap. To show a node in each would double the output at every level.
    let mut shown = BTreeSet::new();
    parts.extend([Part::Text(name), Part::Text(" {")]);
    for (index, &Field(name, count, _)) in fields.iter().enumerate() {
        parts.extend([
            if index == 0 { Part::Open(" ") } else { Part::Comma },
            Part::Text(name),
            Part::Text(": "),
        ]);
        let (is_list, start) = (count == Count::Many, parts.len());
        for (rank, child) in shapes.field(node, index).take(if is_list { usize::MAX } else { 1 }).enumerate()
        {
            match rank {
                0 if is_list => parts.extend([Part::Text("["), Part::Open("")]),
                0 => {}
                _ => parts.push(Part::Comma),
            }
            match child.as_node().filter(|child| !shown.insert(child.id())) {
                Some(again) => parts.extend([Part::Text(struct_of(again).0), Part::Text(" { .. }")]),
                None => parts.push(Part::Whole(child)),
            }
        }
        if parts.len() == start {
            parts.push(Part::Text(if is_list { "[]" } else { "None" }));
        } else if is_list {
            parts.extend([Part::Close(""), Part::Text("]")]);
        }
    }
    parts.extend([Part::Close(" "), Part::Text("}")]);
}

fn new_line(f: &mut fmt::Formatter<'_>, depth: usize, otherwise: &str) -> fmt::Result {
    if f.alternate() { write!(f, "\n{:1$}", "", 4 * depth.min(MAX_INDENT)) } else { f.write_str(otherwise) }
}
