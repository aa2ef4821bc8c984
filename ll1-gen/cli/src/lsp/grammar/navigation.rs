//! From one name to the others for the same thing.

use lsp_types::DocumentHighlightParams;
use lsp_types::{
    DocumentHighlight, GotoDefinitionParams, GotoDefinitionResponse, Location, Position, ReferenceParams,
};

use super::index::{Index, Name};
use crate::lsp::document::Document;

/// A textbook rule, a token of several modes and a kind may each have more than one.
pub fn definitions(document: &Document, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (index, lines) = (Index::new(&document.text), document.lines());
    let name = index.name_at(lines.offset(params.text_document_position_params.position))?;
    let place = |name: &Name| Location::new(document.uri.clone(), lines.range(name.span.clone()));
    Some(index.definitions_of(name.thing).map(place).collect::<Vec<_>>().into())
}

pub fn references(document: &Document, params: ReferenceParams) -> Option<Vec<Location>> {
    let is_wanted = |name: &Name| params.context.include_declaration || !name.is_definition;
    places(document, params.text_document_position.position, is_wanted)
}

pub fn occurrences(document: &Document, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let found = places(document, params.text_document_position_params.position, |_| true)?;
    Some(found.into_iter().map(|place| DocumentHighlight { range: place.range, kind: None }).collect())
}

fn places(
    document: &Document,
    position: Position,
    is_wanted: impl Fn(&Name) -> bool,
) -> Option<Vec<Location>> {
    let (index, lines) = (Index::new(&document.text), document.lines());
    let names =
        index.references_to(index.name_at(lines.offset(position))?.thing).filter(|name| is_wanted(name));
    Some(names.map(|name| Location::new(document.uri.clone(), lines.range(name.span.clone()))).collect())
}
