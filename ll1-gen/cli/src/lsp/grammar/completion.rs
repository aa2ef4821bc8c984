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
    /// After the pattern of a token.
    Suffix,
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
    let keywords = match slot {
        Slot::Keyword => [&KEYWORDS[..], &["%prec", "%empty"]].concat(),
        Slot::Suffix => vec!["until", "nested", "push", "pop"],
        _ => Vec::new(),
    };
    let mut items: Vec<_> = keywords.iter().map(|it| item(it, CompletionItemKind::KEYWORD)).collect();
    let mut seen = HashSet::new();
    let is_offered = |name: &&Name| name.is_definition || name.thing.meaning == Meaning::Literal;
    for name in index.names.iter().filter(is_offered).filter(|name| name.span.start != start) {
        let written = &index.source[name.span.clone()];
        if fits(&index, name, slot, offset) && seen.insert(written) {
            let markdown =
                |value| Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value });
            items.push(CompletionItem {
                detail: Some(noun(name.thing.meaning).to_owned()),
                documentation: name.doc.clone().map(markdown),
                ..item(written, kind_of(name.thing.meaning))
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

/// `None` within a comment, a literal or a regex, and where a new name is given.
fn slot(index: &Index, start: usize, offset: usize) -> Option<Slot> {
    if let Some(lexeme) = lexeme_before(index, offset) {
        let is_inside =
            offset < lexeme.span.end || (offset == lexeme.span.end && is_open(index.text(lexeme)));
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
    let is_in_guard = is_in_guard(index, code.clone());
    let mut previous = || code.next().map_or("", |lexeme| index.text(lexeme));
    Some(match (opener.map_or("", |lexeme| index.text(lexeme)), previous(), previous()) {
        ("%token" | "%skip", "(", "push") => Slot::Mode,
        (_, "%token" | "%skip" | "%fragment" | "%mode", _) | ("%fragment" | "%mode", ..) => return None,
        ("%token" | "%skip", "=" | "until", _) | (_, _, "%token" | "%skip") => return None,
        ("%token" | "%skip", ..) => Slot::Suffix,
        (_, "=>", _) => Slot::Kind,
        (_, "%prec", _) | ("%left" | "%right" | "%nonassoc", ..) => Slot::Level,
        ("%start", ..) => Slot::Rule,
        ("%greedy" | "%soft" | "%contextual" | "%layout", ..) => Slot::Token,
        (_, "~", _) => Slot::Token,
        _ if is_in_guard => Slot::Token,
        _ => Slot::Symbol,
    })
}

/// Whether a literal, a regex or a comment lacks its closer.
fn is_open(text: &str) -> bool {
    match text.strip_prefix("/*") {
        Some(comment) => !comment.ends_with("*/"),
        None => {
            let mut characters = text.trim_end_matches('i').chars();
            characters.next() != characters.next_back()
        }
    }
}

/// Whether a `&(` or a `~(` is open after these lexemes, which come last first.
fn is_in_guard<'i>(index: &Index, earlier: impl Iterator<Item = &'i Lexeme>) -> bool {
    let mut signs = earlier.map(|it| if it.role == Role::Sign { index.text(it) } else { "" }).peekable();
    let mut closed = 0;
    while let Some(sign) = signs.next_if(|&sign| sign != ";") {
        match sign {
            ")" => closed += 1,
            "(" if closed > 0 => closed -= 1,
            "(" if matches!(signs.peek(), Some(&"&" | &"~")) => return true,
            _ => {}
        }
    }
    false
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
        Meaning::Literal => matches!(slot, Slot::Token | Slot::Level),
        Meaning::Field | Meaning::Undefined => false,
    }
}

fn kind_of(meaning: Meaning) -> CompletionItemKind {
    match meaning {
        Meaning::Rule | Meaning::Template => CompletionItemKind::FUNCTION,
        Meaning::Token | Meaning::Literal => CompletionItemKind::CONSTANT,
        Meaning::Mode => CompletionItemKind::MODULE,
        Meaning::Kind => CompletionItemKind::STRUCT,
        _ => CompletionItemKind::VARIABLE,
    }
}

/// The last one that starts before this place.
fn lexeme_before<'i>(index: &'i Index, offset: usize) -> Option<&'i Lexeme> {
    index.lexemes[..index.lexemes.partition_point(|lexeme| lexeme.span.start < offset)].last()
}
