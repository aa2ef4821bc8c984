//! Renames a thing everywhere, unless the grammar would then say something else.

use std::collections::HashMap;
use std::mem::discriminant;

use ll1_gen::tooling::{Meaning, read};
use lsp_server::ErrorCode;
use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::index::{Index, Name, Thing, is_symbol, noun};
use crate::lsp::document::Document;
use crate::lsp::service::{Reply, error};

pub fn prepare(document: &Document, params: TextDocumentPositionParams) -> Option<PrepareRenameResponse> {
    let (index, lines) = (Index::new(&document.text), document.lines());
    let name = renamable_at(&index, lines.offset(params.position))?;
    Some(PrepareRenameResponse::Range(lines.range(name.span.clone())))
}

pub fn rename(document: &Document, params: RenameParams) -> Reply<Option<WorkspaceEdit>> {
    let (index, lines, new_name) = (Index::new(&document.text), document.lines(), &params.new_name);
    let refusal = |message: String| Err(error(ErrorCode::RequestFailed, message));
    let Some(&Name { thing, .. }) =
        renamable_at(&index, lines.offset(params.text_document_position.position))
    else {
        return refusal("only a name that the grammar gives can be renamed".to_owned());
    };
    let own_items: Vec<_> = index.names_of(thing).map(|name| name.item).collect();
    let is_rival = |other: &&Name| match (thing.meaning, other.thing.meaning) {
        _ if other.thing.text != new_name || thing.is_one_with(other.thing) => false,
        (Meaning::Field, Meaning::Field) => own_items.contains(&other.item),
        _ => would_merge(thing, other.thing),
    };
    if let Some(rival) = index.names.iter().find(is_rival) {
        return refusal(format!("there is a {} `{new_name}` already", noun(rival.thing.meaning)));
    }
    let (mut renamed, mut edits, mut copied) = (String::new(), Vec::new(), 0);
    for Name { span, .. } in index.names.iter().filter(|name| thing.is_one_with(name.thing)) {
        renamed.extend([&index.source[copied..span.start], new_name]);
        edits.push(lines.edit(span.clone(), new_name));
        copied = span.end;
    }
    renamed.push_str(&index.source[copied..]);
    if !reads_alike(&index, &Index::new(&renamed), thing, new_name) {
        return refusal(format!("`{new_name}` cannot be the name of this {}", noun(thing.meaning)));
    }
    Ok(Some(WorkspaceEdit::new([(document.uri.clone(), edits)].into())))
}

/// Another literal would be another language, and the mode `main` has no other name.
fn renamable_at<'i, 'a>(index: &'i Index<'a>, offset: usize) -> Option<&'i Name<'a>> {
    index.name_at(offset).filter(|name| match name.thing.meaning {
        Meaning::Literal => false,
        Meaning::Mode => name.thing.text != "main",
        _ => true,
    })
}

/// Whether two things cannot have one name.
fn would_merge(one: Thing, other: Thing) -> bool {
    is_symbol(one.meaning) && is_symbol(other.meaning)
        || one.is_kind() && other.is_kind()
        || one.meaning == other.meaning
}

/// The reader is the judge of what a name is, which differs between the notations and between places.
fn reads_alike(before: &Index, after: &Index, renamed: Thing, new_name: &str) -> bool {
    let (mut forward, mut backward) = (HashMap::new(), HashMap::new());
    let corresponds = |(old, new): (&Name<'_>, &Name<'_>)| {
        let (old, new) = (old.thing, new.thing);
        discriminant(&old.meaning) == discriminant(&new.meaning) && (old != renamed || new.text == new_name)
    };
    let mut pairs = before.names.iter().zip(&after.names);
    before.lexemes.len() == after.lexemes.len()
        && before.names.len() == after.names.len()
        && pairs.clone().all(corresponds)
        && pairs.all(|(old, new)| {
            *forward.entry(old.thing).or_insert(new.thing) == new.thing
                && *backward.entry(new.thing).or_insert(old.thing) == old.thing
        })
        && errors(after.source) <= errors(before.source)
}

fn errors(source: &str) -> usize {
    let mut diagnostics = Vec::new();
    read(source, &mut diagnostics);
    diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
}
