//! The server for texts in the language of a grammar. Each answer parses the text anew, which is quick.

mod completion;
mod loading;
mod palette;
mod structure;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use ll1_gen::tooling::Compiled;
use ll1_rt::{Parser, SyntaxError, Untyped};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, FoldingRangeRequest, Request, SelectionRangeRequest,
    SemanticTokensFullRequest, SemanticTokensRangeRequest,
};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, OneOf,
    ServerCapabilities,
};

use super::document::{Document, Lines};
use super::service::{Finding, Handler, News, Query, Service};
use super::{highlights, outline};
use crate::load::Start;
use crate::print::tree::Tree;
use palette::Palette;

pub struct LanguageService {
    path: PathBuf,
    start: Start,
    /// The last one that built.
    language: Mutex<Option<Arc<Language>>>,
}

struct Language {
    compiled: Compiled,
    entry: usize,
    palette: Palette,
}

impl Service for LanguageService {
    fn capabilities() -> ServerCapabilities {
        ServerCapabilities {
            completion_provider: Some(Default::default()),
            document_symbol_provider: Some(OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(highlights::capability()),
            ..Default::default()
        }
    }

    fn handler(method: &str) -> Option<Handler<Self>> {
        Some(match method {
            Completion::METHOD => |service, query| {
                query.answer::<Completion>(|document, params| {
                    let position = params.text_document_position.position;
                    Some(completion::keywords(&*service.language()?, document, position).into())
                })
            },
            DocumentSymbolRequest::METHOD => {
                |service, query| outline::answer(query, service.ask(query, structure::outline))
            }
            FoldingRangeRequest::METHOD => |service, query| {
                query.answer::<FoldingRangeRequest>(|_, _| Some(service.ask(query, structure::folds)))
            },
            SelectionRangeRequest::METHOD => |service, query| {
                query.answer::<SelectionRangeRequest>(|document, params| {
                    let selections =
                        |tree: &Tree| structure::selections(tree, &document.lines(), &params.positions);
                    Some(service.language()?.with_tree(&document.text, selections))
                })
            },
            SemanticTokensFullRequest::METHOD => {
                |service, query| highlights::answer_for_all(query, &service.ask(query, palette::highlights))
            }
            SemanticTokensRangeRequest::METHOD => {
                |service, query| highlights::answer_for_range(query, &service.ask(query, palette::highlights))
            }
            _ => return None,
        })
    }

    fn diagnose(&self, document: &Document) -> Vec<Finding> {
        let errors =
            self.language().and_then(|it| it.with_parser(|parser| parser.parse(&document.text).err()));
        let lines = document.lines();
        errors.into_iter().flatten().map(|error| finding(document, &lines, error)).collect()
    }

    fn start(self: Arc<Self>, tell: impl Fn(News) + Send + Sync + 'static) {
        loading::load_and_watch(self, tell);
    }
}

impl LanguageService {
    pub fn new(path: PathBuf, start: Start) -> Self {
        Self { path, start, language: Mutex::new(None) }
    }

    fn language(&self) -> Option<Arc<Language>> {
        self.language.lock().expect("it is held only to copy or replace it").clone()
    }

    /// Nothing, until the grammar has built once.
    fn ask<T>(&self, query: &Query, question: fn(&Language, &Tree) -> Vec<T>) -> Vec<T> {
        let Some(language) = self.language() else { return Vec::new() };
        language.with_tree(&query.document.text, |tree| question(&language, tree))
    }
}

impl Language {
    fn with_parser<T>(&self, run: impl FnOnce(Parser<'_, Untyped>) -> T) -> T {
        self.compiled.with_tables(|tables| run(Parser::new(tables, self.entry)))
    }

    fn with_tree<T>(&self, text: &str, run: impl FnOnce(&Tree) -> T) -> T {
        self.with_parser(|parser| run(&parser.max_errors(1).parse_recovering(text).0))
    }
}

fn finding(document: &Document, lines: &Lines, error: SyntaxError) -> Finding {
    let opener = error.opener.map(|opener| DiagnosticRelatedInformation {
        location: Location::new(document.uri.clone(), lines.range(opener.span)),
        message: "this is still open".to_owned(),
    });
    let diagnostic = Diagnostic {
        range: lines.range(error.span),
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String(error.kind.code().to_owned())),
        source: Some("ll1".to_owned()),
        message: error.message,
        related_information: opener.map(|opener| vec![opener]),
        ..Default::default()
    };
    Finding { diagnostic, fixes: Vec::new() }
}
