//! The server for `.ll1` files. Only diagnostics and the sets of a hover need a grammar without errors.

mod completion;
mod diagnostics;
mod fields;
mod hover;
mod index;
mod navigation;
mod rename;
mod structure;

use lsp_server::ErrorCode;
use lsp_types::request::{
    Completion, DocumentHighlightRequest, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    PrepareRenameRequest, References, Rename, Request, SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{CompletionOptions, OneOf, RenameOptions, ServerCapabilities, TextEdit};

use super::document::Document;
use super::service::{Finding, Handler, Reply, Service, error};
use super::{highlights, outline};
use crate::format::{Refusal, format};

pub struct GrammarService;

impl Service for GrammarService {
    fn capabilities() -> ServerCapabilities {
        let rename =
            RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        let completion =
            CompletionOptions { trigger_characters: Some(vec!["%".into()]), ..Default::default() };
        ServerCapabilities {
            code_action_provider: Some(true.into()),
            completion_provider: Some(completion),
            definition_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            hover_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            rename_provider: Some(OneOf::Right(rename)),
            semantic_tokens_provider: Some(highlights::capability()),
            ..Default::default()
        }
    }

    fn handler(method: &str) -> Option<Handler<Self>> {
        Some(match method {
            Completion::METHOD => |_, query| query.answer::<Completion>(completion::complete),
            DocumentHighlightRequest::METHOD => {
                |_, query| query.answer::<DocumentHighlightRequest>(navigation::occurrences)
            }
            DocumentSymbolRequest::METHOD => {
                |_, query| outline::answer(query, structure::outline(&query.document))
            }
            Formatting::METHOD => {
                |_, query| query.try_answer::<Formatting>(|document, _| formatting(document))
            }
            GotoDefinition::METHOD => |_, query| query.answer::<GotoDefinition>(navigation::definitions),
            HoverRequest::METHOD => |_, query| query.answer::<HoverRequest>(hover::hover),
            PrepareRenameRequest::METHOD => |_, query| query.answer::<PrepareRenameRequest>(rename::prepare),
            References::METHOD => |_, query| query.answer::<References>(navigation::references),
            Rename::METHOD => |_, query| query.try_answer::<Rename>(rename::rename),
            SemanticTokensFullRequest::METHOD => {
                |_, query| highlights::answer_for_all(query, &structure::highlights(&query.document))
            }
            SemanticTokensRangeRequest::METHOD => {
                |_, query| highlights::answer_for_range(query, &structure::highlights(&query.document))
            }
            _ => return None,
        })
    }

    fn diagnose(&self, document: &Document) -> Vec<Finding> {
        diagnostics::of_check(document)
    }

    fn diagnose_quickly(&self, document: &Document) -> Vec<Finding> {
        diagnostics::of_reading(document)
    }
}

/// One edit, of the lines from the first that changes to the last.
fn formatting(document: &Document) -> Reply<Option<Vec<TextEdit>>> {
    let old = &document.text;
    let new = match format(old) {
        Ok(new) if new == *old => return Ok(Some(Vec::new())),
        Ok(new) => new,
        // The editor shows the errors already, and may format on every save.
        Err(Refusal::Syntax(_)) => return Ok(None),
        Err(Refusal::WouldDiffer) => return Err(error(ErrorCode::RequestFailed, Refusal::WOULD_DIFFER)),
    };
    let start = shared_length(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let tail =
        shared_length(old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()));
    Ok(Some(vec![document.lines().edit(start..old.len() - tail, &new[start..new.len() - tail])]))
}

fn shared_length<'a>(lines: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
    lines.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
