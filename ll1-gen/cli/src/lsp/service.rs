//! What the two servers differ in.

use std::sync::Arc;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::Request;
use lsp_types::{Diagnostic, ServerCapabilities, TextEdit};
use serde::Deserialize;
use serde_json::Value;

use super::document::Document;

pub trait Service: Send + Sync + Sized + 'static {
    fn capabilities() -> ServerCapabilities;

    /// What answers this method, about one open document.
    fn handler(method: &str) -> Option<Handler<Self>>;

    /// All that is wrong with a document. It may take long.
    fn diagnose(&self, document: &Document) -> Vec<Finding>;

    /// Errors that take no time to find, to show while earlier texts are still being diagnosed.
    fn diagnose_quickly(&self, _document: &Document) -> Vec<Finding> {
        Vec::new()
    }

    /// Called once, when the client is ready to be told things.
    fn start(self: Arc<Self>, _tell: impl Fn(News) + Send + Sync + 'static) {}
}

pub type Handler<S> = fn(&S, &Query) -> Reply<Value>;
pub type Reply<T> = Result<T, ResponseError>;

/// A request, with its document as it was then.
pub struct Query {
    pub document: Arc<Document>,
    pub params: Value,
    /// Whether the client takes an outline as a tree.
    pub nests_symbols: bool,
}

/// A diagnostic, and its fixes, best first.
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub fixes: Vec<Fix>,
}

pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

/// What a service has to say without being asked.
pub enum News {
    /// Its answers may be different from here on.
    Reloaded,
    Warning(String),
}

impl Query {
    pub fn answer<R: Request>(&self, handle: impl FnOnce(&Document, R::Params) -> R::Result) -> Reply<Value> {
        self.try_answer::<R>(|document, params| Ok(handle(document, params)))
    }

    pub fn try_answer<R: Request>(
        &self,
        handle: impl FnOnce(&Document, R::Params) -> Reply<R::Result>,
    ) -> Reply<Value> {
        let params =
            R::Params::deserialize(&self.params).map_err(|why| error(ErrorCode::InvalidParams, why))?;
        serde_json::to_value(handle(&self.document, params)?)
            .map_err(|why| error(ErrorCode::InternalError, why))
    }
}

pub fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}
