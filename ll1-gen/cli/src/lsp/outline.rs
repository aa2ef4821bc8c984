//! Document symbols: from a flat list to the form that the client takes.

#![expect(deprecated, reason = "a symbol has a field `deprecated`, which has to be filled in")]

use std::iter::Peekable;
use std::ops::Range;
use std::vec;

use ll1_gen::tooling::shortened;
use lsp_types::request::DocumentSymbolRequest;
use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};
use serde_json::Value;

use super::document::{Document, Lines};
use super::service::{Query, Reply};

pub const MOST_SYMBOLS: usize = 100_000;
/// What is deeper is shown at this depth, since clients read JSON recursively.
const DEEPEST: usize = 32;
const LONGEST_NAME: usize = 100;

/// One line of an outline. Those within it follow it.
pub struct Entry {
    pub name: Range<usize>,
    pub whole: Range<usize>,
    pub kind: SymbolKind,
    pub detail: String,
    /// How many entries it is within.
    pub depth: usize,
}

pub fn answer(query: &Query, entries: Vec<Entry>) -> Reply<Value> {
    query.answer::<DocumentSymbolRequest>(|document, _| {
        let lines = document.lines();
        Some(if query.nests_symbols {
            DocumentSymbolResponse::Nested(nested(document, &lines, &mut entries.into_iter().peekable(), 0))
        } else {
            DocumentSymbolResponse::Flat(flat(document, &lines, entries))
        })
    })
}

fn nested(
    document: &Document,
    lines: &Lines,
    entries: &mut Peekable<vec::IntoIter<Entry>>,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    while let Some(entry) = entries.next_if(|entry| entry.depth.min(DEEPEST) >= depth) {
        let children = nested(document, lines, entries, depth + 1);
        symbols.push(DocumentSymbol {
            name: name_of(document, &entry),
            detail: Some(entry.detail),
            kind: entry.kind,
            tags: None,
            deprecated: None,
            range: lines.range(entry.whole),
            selection_range: lines.range(entry.name),
            children: (!children.is_empty()).then_some(children),
        });
    }
    symbols
}

fn flat(document: &Document, lines: &Lines, entries: Vec<Entry>) -> Vec<SymbolInformation> {
    let (mut symbols, mut containers) = (Vec::new(), Vec::new());
    for entry in entries {
        containers.truncate(entry.depth);
        let name = name_of(document, &entry);
        symbols.push(SymbolInformation {
            name: name.clone(),
            kind: entry.kind,
            tags: None,
            deprecated: None,
            location: Location::new(document.uri.clone(), lines.range(entry.whole)),
            container_name: containers.last().cloned(),
        });
        containers.push(name);
    }
    symbols
}

fn name_of(document: &Document, entry: &Entry) -> String {
    shortened(&document.text[entry.name.clone()], LONGEST_NAME)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}
