//! What a name stands for: its doc comment, its definition and, for a rule, its sets.

use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_gen::tooling::{Meaning, read, shortened};
use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

use super::index::{Index, Name, noun};
use crate::lsp::document::Document;
use crate::wording::InWords;

/// In characters, of a definition or a set.
const LONGEST_EXCERPT: usize = 1500;

pub fn hover(document: &Document, params: HoverParams) -> Option<Hover> {
    let (index, lines) = (Index::new(&document.text), document.lines());
    let name = index.name_at(lines.offset(params.text_document_position_params.position))?;
    let definitions: Vec<_> = index.definitions_of(name.thing).collect();
    if definitions.is_empty() {
        return None;
    }
    let mut parts = vec![code_block("ll1", &definition(&index, name, &definitions))];
    parts.extend(definitions.iter().find_map(|definition| definition.doc.clone()));
    if name.thing.meaning == Meaning::Rule {
        parts.push(match sets(index.source, name.thing.text) {
            Some(sets) => code_block("text", &sets),
            None => "*Its sets are shown when the grammar can be read.*".to_owned(),
        });
    }
    let contents = MarkupContent { kind: MarkupKind::Markdown, value: parts.join("\n\n") };
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(lines.range(name.span.clone())) })
}

fn definition(index: &Index, name: &Name, definitions: &[&Name]) -> String {
    let meaning = name.thing.meaning;
    if matches!(meaning, Meaning::Kind | Meaning::Field | Meaning::Parameter(_)) {
        return format!("{} // a {}", name.thing.text, noun(meaning));
    }
    let mut definitions = definitions.to_vec();
    definitions.dedup_by_key(|definition| definition.item);
    let items: Vec<_> = definitions.iter().map(|definition| index.item_text(definition)).collect();
    shortened(&items.join("\n"), LONGEST_EXCERPT).into_owned()
}

fn sets(source: &str, rule: &str) -> Option<String> {
    let grammar = read(source, &mut Vec::new())?;
    let nonterminal = grammar.rules.ids().find(|&id| grammar.rules[id].name == rule)?.into();
    let overview = Overview::new(&grammar, Names::written);
    Some(format!(
        "nullable  {}\nFIRST     {}\nFOLLOW    {}",
        if overview.is_nullable(nonterminal) { "yes" } else { "no" },
        shortened(&overview.set(overview.first(nonterminal)), LONGEST_EXCERPT),
        shortened(&overview.set(overview.follow(nonterminal)), LONGEST_EXCERPT),
    ))
}

/// The fence is longer than any run of backticks in the text.
fn code_block(language: &str, text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
