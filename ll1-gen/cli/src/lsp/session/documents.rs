//! The open files, and when each is diagnosed.

use std::io;
use std::sync::Arc;

use lsp_server::{ErrorCode, Notification, RequestId};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::request::CodeActionRequest;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, TextDocumentItem,
};
use serde_json::Value;

use super::Session;
use crate::lsp::document::Document;
use crate::lsp::fixes::code_actions;
use crate::lsp::service::{Finding, Query, Reply, Service, error};

/// A diagnosis cannot be stopped. With a second, the latest text need not wait for one that is out of date.
const MOST_DIAGNOSES: usize = 2;

pub struct OpenFile {
    /// Work on any other version is out of date.
    document: Arc<Document>,
    diagnosis: Diagnosis,
    /// The requests for fixes that came before the diagnosis.
    waiting: Vec<(RequestId, Query)>,
}

enum Diagnosis {
    Due,
    /// No thread is free for it.
    Delayed,
    Running,
    Done(Vec<Finding>),
}

impl OpenFile {
    pub fn is_diagnosed(&self) -> bool {
        matches!(self.diagnosis, Diagnosis::Done(_))
    }

    /// Returns whether the request was waiting here.
    pub fn withdraw(&mut self, id: &RequestId) -> bool {
        self.waiting.extract_if(.., |(waiting, _)| waiting == id).count() > 0
    }
}

impl<S: Service> Session<'_, S> {
    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) -> io::Result<()> {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.store(Document { uri, version, text })
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) -> io::Result<()> {
        let Some(file) = self.files.get(params.text_document.uri.as_str()) else { return Ok(()) };
        let mut document =
            Document { version: params.text_document.version, ..Document::clone(&file.document) };
        for change in params.content_changes {
            document.apply(change);
        }
        self.store(document)
    }

    pub(super) fn close(&mut self, params: DidCloseTextDocumentParams) -> io::Result<()> {
        let Some(file) = self.files.remove(params.text_document.uri.as_str()) else { return Ok(()) };
        self.send(publication(&file.document, &[]))?;
        self.give_up(file, ErrorCode::ContentModified, "the document was closed")
    }

    pub(super) fn query(&self, params: Value) -> Reply<Query> {
        let file = params["textDocument"]["uri"].as_str().and_then(|uri| self.files.get(uri));
        let file =
            file.ok_or_else(|| error(ErrorCode::InvalidParams, "the request names no open document"))?;
        let nests_symbols = self.client_has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
        Ok(Query { document: file.document.clone(), params, nests_symbols })
    }

    pub(super) fn offer_fixes(&mut self, id: RequestId, params: Value) -> io::Result<()> {
        let query = match self.query(params) {
            Ok(query) => query,
            Err(refusal) => return self.reply(id, Err(refusal)),
        };
        let file = self.files.get_mut(query.document.uri.as_str()).expect("a query is of an open file");
        let Diagnosis::Done(findings) = &file.diagnosis else {
            file.waiting.push((id, query));
            return Ok(());
        };
        let reply = query.answer::<CodeActionRequest>(|_, params| Some(code_actions(findings, &params)));
        self.reply(id, reply)
    }

    pub(super) fn start_diagnoses(&mut self) {
        for file in self.files.values_mut() {
            match file.diagnosis {
                Diagnosis::Due | Diagnosis::Delayed if self.running_diagnoses < MOST_DIAGNOSES => {
                    self.workers.diagnose(file.document.clone());
                    self.running_diagnoses += 1;
                    file.diagnosis = Diagnosis::Running;
                }
                Diagnosis::Due => {
                    self.workers.diagnose_quickly(Arc::downgrade(&file.document));
                    file.diagnosis = Diagnosis::Delayed;
                }
                Diagnosis::Delayed | Diagnosis::Running | Diagnosis::Done(_) => {}
            }
        }
    }

    pub(super) fn diagnose_all_again(&mut self) {
        for file in self.files.values_mut() {
            (file.document, file.diagnosis) = (Arc::new(Document::clone(&file.document)), Diagnosis::Due);
        }
    }

    pub(super) fn finish_diagnosis(
        &mut self,
        document: &Arc<Document>,
        findings: Vec<Finding>,
    ) -> io::Result<()> {
        self.running_diagnoses -= 1;
        let Some(file) = self.undiagnosed(document) else { return Ok(()) };
        let notification = publication(document, &findings);
        file.diagnosis = Diagnosis::Done(findings);
        let waiting = std::mem::take(&mut file.waiting);
        self.send(notification)?;
        for (id, query) in waiting {
            self.offer_fixes(id, query.params)?;
        }
        Ok(())
    }

    pub(super) fn finish_quick_diagnosis(
        &mut self,
        document: &Arc<Document>,
        findings: &[Finding],
    ) -> io::Result<()> {
        if self.undiagnosed(document).is_some() { self.send(publication(document, findings)) } else { Ok(()) }
    }

    /// Refuses the requests that wait for a diagnosis that will not come.
    pub(super) fn give_up(&mut self, file: OpenFile, code: ErrorCode, reason: &str) -> io::Result<()> {
        for (id, _) in file.waiting {
            self.reply(id, Err(error(code, reason)))?;
        }
        Ok(())
    }

    fn store(&mut self, document: Document) -> io::Result<()> {
        let uri = document.uri.as_str().to_owned();
        let file = OpenFile { document: Arc::new(document), diagnosis: Diagnosis::Due, waiting: Vec::new() };
        match self.files.insert(uri, file) {
            Some(earlier) => self.give_up(earlier, ErrorCode::ContentModified, "the document has changed"),
            None => Ok(()),
        }
    }

    /// The file, if this is its latest version and still lacks a diagnosis.
    fn undiagnosed(&mut self, document: &Arc<Document>) -> Option<&mut OpenFile> {
        let file = self.files.get_mut(document.uri.as_str())?;
        (Arc::ptr_eq(&file.document, document) && !file.is_diagnosed()).then_some(file)
    }
}

fn publication(document: &Document, findings: &[Finding]) -> Notification {
    let diagnostics = findings.iter().map(|finding| finding.diagnostic.clone()).collect();
    let params = PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, Some(document.version));
    Notification::new(PublishDiagnostics::METHOD.into(), params)
}
