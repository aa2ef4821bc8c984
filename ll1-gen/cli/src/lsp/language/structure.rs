//! What the tree gives: folds, selections and the outline.

use std::collections::BTreeMap;
use std::ops::Range;

use ll1_gen::tooling::grammar::Id;
use ll1_rt::{Node, Piece, RawKind, Untyped, WalkEvent};
use lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange, SemanticTokenType, SymbolKind};

use super::Language;
use crate::lsp::document::Lines;
use crate::lsp::outline::{Entry, MOST_SYMBOLS};
use crate::print::tree::Tree;

const MOST_FOLDS: usize = 100_000;
/// Each is within the next in the JSON too, which clients read recursively.
const MOST_SELECTIONS: usize = 100;

/// The longest fold that starts on each line.
pub fn folds(language: &Language, tree: &Tree) -> Vec<FoldingRange> {
    let line_of = |offset| tree.lines().utf16_position(offset).line;
    let mut folds = BTreeMap::<u32, (u32, Option<FoldingRangeKind>)>::new();
    let mut add = |first: u32, last: u32, kind| {
        if last > folds.get(&first).map_or(first, |&(longest, _)| longest) {
            folds.insert(first, (last, kind));
        }
    };
    let indent = language.compiled.grammar.layout.as_ref().map(|it| RawKind(it.indent.index() as u16));
    for node in tree.root().descendants().filter(|&node| has_own_token(node, indent)) {
        let start = node.span().start;
        add(line_of(start), line_of(start + node.text().trim_end().len()), None);
        let mut opener = None;
        for token in node.children().filter_map(|child| child.as_token()) {
            if let Some(opener) = opener.take_if(|_| token.text().starts_with([')', ']', '}'])) {
                add(line_of(opener), line_of(token.span().start), None);
            }
            if token.text().ends_with(['(', '[', '{']) {
                opener = Some(token.span().start);
            }
        }
    }
    // The first and last lines of the comments since the last token or blank line.
    let mut comments = None;
    let mut last_token_end = None;
    for piece in tree.pieces() {
        match language.palette.highlight(piece) {
            Some((span, colour)) if colour == SemanticTokenType::COMMENT => {
                let (start, end) = (line_of(span.start), line_of(span.end));
                let first = comments.filter(|&(_, last)| start <= last + 1).map_or(start, |(first, _)| first);
                add(first, end, Some(FoldingRangeKind::Comment));
                let follows_code = last_token_end.is_some_and(|offset| line_of(offset) == start);
                comments = (!follows_code).then_some((first, end));
            }
            _ if matches!(piece, Piece::Token(_)) && !piece.text().trim().is_empty() => {
                (comments, last_token_end) = (None, Some(piece.span().end));
            }
            _ => {}
        }
    }
    let mut ranges = Vec::new();
    for (&start_line, (last, kind)) in folds.iter().take(MOST_FOLDS) {
        // In `} else {`, the line belongs to the second fold.
        let end_line = last - u32::from(folds.contains_key(last));
        if start_line < end_line {
            ranges.push(FoldingRange { start_line, end_line, kind: kind.clone(), ..Default::default() });
        }
    }
    ranges
}

/// For each place, the token there, then each node round it, then the whole text.
pub fn selections(tree: &Tree, lines: &Lines, positions: &[Position]) -> Vec<SelectionRange> {
    let mut selections = Vec::new();
    for &position in positions {
        let mut selection = SelectionRange { range: lines.range(0..tree.text().len()), parent: None };
        for span in spans_round(tree, lines.offset(position)).into_iter().rev() {
            if lines.range(span.clone()) != selection.range {
                selection = SelectionRange { range: lines.range(span), parent: Some(Box::new(selection)) };
            }
        }
        selections.push(selection);
    }
    selections
}

/// The nodes that have a field `name`.
pub fn outline(language: &Language, tree: &Tree) -> Vec<Entry> {
    let compiled = &language.compiled;
    let fields: Vec<_> = compiled.grammar.kinds.ids().map(|kind| compiled.field(kind, "name")).collect();
    let (mut entries, mut open) = (Vec::new(), Vec::new());
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(node) if entries.len() < MOST_SYMBOLS => {
                let RawKind(kind) = node.kind();
                let Some(Some(field)) = fields.get(usize::from(kind)) else { continue };
                let Some(name) = field.first_in(node).filter(|it| !it.text().trim().is_empty()) else {
                    continue;
                };
                let (kind, detail) = (symbol_kind(node.name()), node.name().to_owned());
                entries.push(Entry {
                    name: name.span(),
                    whole: node.span(),
                    kind,
                    detail,
                    depth: open.len(),
                });
                open.push(node);
            }
            WalkEvent::Leave(node) if open.last() == Some(&node) => _ = open.pop(),
            _ => {}
        }
    }
    entries
}

/// A mere list of nodes, such as a block of statements, has no first line to fold into.
fn has_own_token(node: Node<'_, Untyped>, indent: Option<RawKind>) -> bool {
    let mut tokens = node.children().filter_map(|child| child.as_token());
    !node.is_error() && tokens.any(|it| !it.text().trim().is_empty() || Some(it.kind()) == indent)
}

/// Innermost first, and none twice.
fn spans_round(tree: &Tree, offset: usize) -> Vec<Range<usize>> {
    let touched = tree.token_at(offset).or_else(|| tree.token_at(offset.checked_sub(1)?));
    let mut spans: Vec<_> = touched.iter().map(|token| token.span()).collect();
    let nearest = touched.or_else(|| tree.tokens().find(|token| token.span().start > offset));
    for node in nearest.iter().flat_map(|token| token.parent().ancestors()) {
        if node.span().start <= offset && spans.last() != Some(&node.span()) {
            spans.push(node.span());
        }
        if spans.len() == MOST_SELECTIONS {
            break;
        }
    }
    spans
}

/// The icon, by what the kind of node is called.
fn symbol_kind(name: &str) -> SymbolKind {
    const WORDS: [(&str, SymbolKind); 10] = [
        ("method", SymbolKind::METHOD),
        ("constructor", SymbolKind::CONSTRUCTOR),
        ("func", SymbolKind::FUNCTION),
        ("class", SymbolKind::CLASS),
        ("interface", SymbolKind::INTERFACE),
        ("struct", SymbolKind::STRUCT),
        ("record", SymbolKind::STRUCT),
        ("enum", SymbolKind::ENUM),
        ("module", SymbolKind::MODULE),
        ("field", SymbolKind::FIELD),
    ];
    let name = name.to_lowercase();
    // In `enum_field` the last word says what it is.
    let places = WORDS.iter().filter_map(|&(word, kind)| Some((name.rfind(word)? + word.len(), kind)));
    places.max_by_key(|&(end, _)| end).map_or(SymbolKind::VARIABLE, |(_, kind)| kind)
}
