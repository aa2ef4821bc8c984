//! The keywords that can come next.

use std::collections::BTreeSet;

use ll1_gen::tooling::grammar::{Id, Terminal, TerminalId};
use ll1_rt::RawKind;
use lsp_types::{CompletionItem, CompletionItemKind, Position, SemanticTokenType};

use super::Language;
use super::palette::{QUOTES, highlights, is_keyword};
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

/// If none fits at the start of a line, the line before may lack its last mark, such as a `;`.
fn expected_keywords<'l>(language: &'l Language, text: &str, offset: usize) -> Vec<&'l str> {
    let expected = expected_literals(language, text, offset);
    let (mut keywords, marks): (Vec<_>, Vec<_>) = expected.into_iter().partition(|it| is_keyword(it));
    let (before, typed) = (text[..offset].trim_end(), &text[offset..]);
    let begins_line = text[before.len()..offset].contains(['\n', '\r']);
    let is_typed = |keyword: &&str| keyword.chars().next() == typed.chars().next();
    if begins_line && !keywords.iter().any(is_typed) {
        for mark in marks.into_iter().filter(|mark| [";", ",", "."].contains(mark)) {
            let mended = format!("{before}{mark}{}", &text[before.len()..]);
            let after_it = expected_literals(language, &mended, offset + mark.len());
            keywords.extend(after_it.into_iter().filter(|it| is_keyword(it) && is_typed(it)));
        }
    }
    keywords
}

fn expected_literals<'l>(language: &'l Language, text: &str, offset: usize) -> Vec<&'l str> {
    let terminals = &language.compiled.grammar.terminals;
    let literal = |RawKind(kind)| Some(&*terminals[TerminalId::new(kind.into())].literal.as_ref()?.text);
    language.with_parser(|parser| parser.expected_as_such_at(text, offset).filter_map(literal).collect())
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

/// Whether a letter that is typed here becomes part of a string or a comment, closed or not.
fn is_within_prose(language: &Language, text: &str, offset: usize) -> bool {
    let (typed, word) = (format!("{}x{}", &text[..offset], &text[offset..]), start_of_word(text, offset));
    let line_start = text[..offset].rfind(['\n', '\r']).unwrap_or(0);
    let invalid = RawKind(language.compiled.with_tables(|tables| tables.invalid_token()));
    language.with_tree(&typed, |tree| {
        let is_in_closed = highlights(language, tree).iter().any(|(span, colour)| {
            let is_prose = [SemanticTokenType::STRING, SemanticTokenType::COMMENT].contains(colour);
            is_prose && span.start < word && offset < span.end
        });
        let mut earlier = tree.tokens().take_while(|token| token.span().start < word);
        is_in_closed
            || earlier.any(|token| {
                let is_open_quote = token.span().start >= line_start && token.text().contains(QUOTES);
                token.kind() == invalid && (offset < token.span().end || is_open_quote)
            })
    })
}
