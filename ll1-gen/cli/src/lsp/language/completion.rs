//! The keywords that can come next.

use std::collections::BTreeSet;

use ll1_gen::tooling::grammar::{Id, Terminal, TerminalId};
use ll1_rt::RawKind;
use lsp_types::{CompletionItem, CompletionItemKind, Position, SemanticTokenType};

use super::Language;
use super::palette::{highlights, is_keyword};
use crate::lsp::document::{Document, start_of_word};

/// The editor narrows them down by the word that is being typed.
pub fn keywords(language: &Language, document: &Document, position: Position) -> Vec<CompletionItem> {
    let (text, lines) = (&document.text, document.lines());
    let offset = lines.offset(position);
    let mut items: Vec<CompletionItem> = Vec::new();
    if is_within_prose(language, text, offset) {
        return items;
    }
    let word = start_of_word(text, offset);
    let earlier = starts_of_keywords(language, &text[..offset]).into_iter().filter(|&start| start < word);
    for start in earlier.chain([word]) {
        for keyword in expected_keywords(language, text, start) {
            let is_continued = start == word || keyword.starts_with(&text[start..offset]);
            if is_continued && items.iter().all(|item| item.label != keyword) {
                items.push(CompletionItem {
                    label: keyword.to_owned(),
                    kind: Some(CompletionItemKind::KEYWORD),
                    text_edit: Some(lines.edit(start..offset, keyword).into()),
                    ..Default::default()
                });
            }
        }
    }
    items
}

fn expected_keywords<'l>(language: &'l Language, text: &str, offset: usize) -> Vec<&'l str> {
    let terminal = |RawKind(kind)| &language.compiled.grammar.terminals[TerminalId::new(kind.into())];
    language
        .with_parser(|parser| parser.expected_at(text, offset).map(terminal).filter_map(keyword_of).collect())
}

/// Where a keyword may have begun that the text ends in. One such as `#if` or `non-sealed` is more than a word.
fn starts_of_keywords(language: &Language, text: &str) -> BTreeSet<usize> {
    let mut starts = BTreeSet::new();
    for keyword in language.compiled.grammar.terminals.iter().filter_map(keyword_of) {
        let mut beginnings = (1..=keyword.len()).rev().filter_map(|length| keyword.get(..length));
        starts.extend(beginnings.find_map(|beginning| text.strip_suffix(beginning)).map(str::len));
    }
    starts
}

fn keyword_of(terminal: &Terminal) -> Option<&str> {
    terminal.literal.as_ref().map(|literal| &*literal.text).filter(|text| is_keyword(text))
}

/// Whether a letter that is typed here becomes part of a string or a comment.
fn is_within_prose(language: &Language, text: &str, offset: usize) -> bool {
    let typed = format!("{}x{}", &text[..offset], &text[offset..]);
    language.with_tree(&typed, |tree| highlights(language, tree)).iter().any(|(span, colour)| {
        let is_prose = [SemanticTokenType::STRING, SemanticTokenType::COMMENT].contains(colour);
        is_prose && span.start < start_of_word(text, offset) && offset < span.end
    })
}
