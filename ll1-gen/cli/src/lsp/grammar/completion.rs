//! The names and keywords that may stand at a place.

use std::collections::HashSet;

use ll1_gen::tooling::{KEYWORDS, Lexeme, Meaning, Role};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Documentation, MarkupContent,
    MarkupKind,
};

use super::index::{Index, Name, noun};
use crate::lsp::document::{Document, start_of_word};

/// What a place is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Keyword,
    Fragment,
    Mode,
    Kind,
    Level,
    Rule,
    Token,
    Symbol,
}

pub fn complete(document: &Document, params: CompletionParams) -> Option<CompletionResponse> {
    let (index, lines) = (Index::new(&document.text), document.lines());
    let offset = lines.offset(params.text_document_position.position).min(index.source.len());
    let start = start_of_name(&index, offset);
    let item = |label: &str, kind| CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        text_edit: Some(lines.edit(start..offset, label).into()),
        ..Default::default()
    };
    let slot = slot(&index, start, offset)?;
    if slot == Slot::Keyword {
        let keywords = KEYWORDS.iter().chain(&["%prec", "%empty"]);
        return Some(keywords.map(|it| item(it, CompletionItemKind::KEYWORD)).collect::<Vec<_>>().into());
    }
    let (mut items, mut seen) = (Vec::new(), HashSet::new());
    for name in index.names.iter().filter(|name| name.is_definition && name.span.start != start) {
        if fits(&index, name, slot, offset) && seen.insert(name.thing.text) {
            let markdown =
                |value| Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value });
            items.push(CompletionItem {
                detail: Some(noun(name.thing.meaning).to_owned()),
                documentation: name.doc.clone().map(markdown),
                ..item(name.thing.text, kind_of(name.thing.meaning))
            });
        }
    }
    if slot == Slot::Mode && seen.insert("main") {
        items.push(item("main", kind_of(Meaning::Mode)));
    }
    Some(items.into())
}

/// A name may hold more than letters, as `E'` and `<stmt-list>` do.
fn start_of_name(index: &Index, offset: usize) -> usize {
    let word = start_of_word(index.source, offset);
    match lexeme_before(index, offset) {
        Some(Lexeme { span, role: Role::Word }) if offset <= span.end => span.start,
        _ => word - usize::from(index.source[..word].ends_with('%')),
    }
}

/// `None` within a comment, a literal or a regex.
fn slot(index: &Index, start: usize, offset: usize) -> Option<Slot> {
    if let Some(lexeme) = lexeme_before(index, offset) {
        let is_inside = offset < lexeme.span.end;
        match lexeme.role {
            Role::Regex if index.source[..start].ends_with("(?&") => return Some(Slot::Fragment),
            Role::Comment if offset == lexeme.span.end && index.text(lexeme).starts_with("//") => {
                return None;
            }
            Role::Comment | Role::Literal | Role::Regex if is_inside => return None,
            _ => {}
        }
    }
    if index.source[start..offset].starts_with('%') {
        return Some(Slot::Keyword);
    }
    let earlier = &index.lexemes[..index.lexemes.partition_point(|lexeme| lexeme.span.start < start)];
    let mut code = earlier.iter().rev().filter(|lexeme| lexeme.role != Role::Comment);
    let is_end = |lexeme: &Lexeme| lexeme.role == Role::Sign && index.text(lexeme) == ";";
    let opener = code.clone().find(|it| is_end(it) || matches!(it.role, Role::Declaration | Role::Head));
    let mut previous = || code.next().map_or("", |lexeme| index.text(lexeme));
    Some(match (opener.map_or("", |lexeme| index.text(lexeme)), previous(), previous()) {
        ("%token" | "%skip", "(", "push") => Slot::Mode,
        (_, "=>", _) => Slot::Kind,
        (_, "%prec", _) | ("%left" | "%right" | "%nonassoc", ..) => Slot::Level,
        ("%start", ..) => Slot::Rule,
        ("%greedy" | "%soft" | "%contextual" | "%layout", ..) => Slot::Token,
        _ => Slot::Symbol,
    })
}

fn fits(index: &Index, name: &Name, slot: Slot, offset: usize) -> bool {
    match name.thing.meaning {
        Meaning::Token if index.item_text(name).starts_with("%skip") => false,
        Meaning::Token => matches!(slot, Slot::Symbol | Slot::Token | Slot::Level),
        Meaning::Rule => matches!(slot, Slot::Symbol | Slot::Rule),
        Meaning::Template => slot == Slot::Symbol,
        Meaning::Parameter(_) => {
            slot == Slot::Symbol && index.items.partition_point(|item| item.start < offset) == name.item + 1
        }
        Meaning::Fragment => slot == Slot::Fragment,
        Meaning::Mode => slot == Slot::Mode,
        Meaning::Kind => slot == Slot::Kind,
        Meaning::Level => slot == Slot::Level,
        Meaning::Literal | Meaning::Field | Meaning::Undefined => false,
    }
}

fn kind_of(meaning: Meaning) -> CompletionItemKind {
    match meaning {
        Meaning::Rule | Meaning::Template => CompletionItemKind::FUNCTION,
        Meaning::Token => CompletionItemKind::CONSTANT,
        Meaning::Mode => CompletionItemKind::MODULE,
        Meaning::Kind => CompletionItemKind::STRUCT,
        _ => CompletionItemKind::VARIABLE,
    }
}

/// The last one that starts before this place.
fn lexeme_before<'i>(index: &'i Index, offset: usize) -> Option<&'i Lexeme> {
    index.lexemes[..index.lexemes.partition_point(|lexeme| lexeme.span.start < offset)].last()
}
