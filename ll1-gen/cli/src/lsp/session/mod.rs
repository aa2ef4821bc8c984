//! The protocol's life cycle, and its requests. `documents` keeps the open files and their diagnostics.

mod documents;

use std::collections::{HashMap, VecDeque};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, LogMessage,
    Notification as _, ShowMessage,
};
use lsp_types::request::{CodeActionRequest, Initialize, Request as _, SemanticTokensRefresh, Shutdown};
use lsp_types::{
    InitializeResult, MessageType, ServerCapabilities, ServerInfo, ShowMessageParams, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde_json::{Value, from_value, json};

use super::service::{News, Query, Reply, Service, error};
use super::transport::{self, Incoming};
use super::workers::{Event, Work, Workers};
use documents::OpenFile;

/// How long the end of a session waits for diagnostics.
const GRACE: Duration = Duration::from_secs(1);

pub enum Ending {
    Clean,
    /// The client broke the protocol in this way.
    Breach(String),
}

/// Serves the client on standard input until it leaves.
pub fn serve<S: Service>(service: S, out: &mut impl Write) -> io::Result<Ending> {
    let (workers, events) = Workers::new(service);
    let mut session = Session {
        out,
        workers,
        events,
        deferred: VecDeque::new(),
        phase: Phase::Uninitialized,
        client: Value::Null,
        files: HashMap::new(),
        pending: HashMap::new(),
        running_diagnoses: 0,
        requests_sent: 0,
    };
    loop {
        match session.next_event() {
            Event::Done(work) => session.finish(work)?,
            Event::Client(incoming) => {
                if let Some(ending) = session.receive(incoming)? {
                    session.settle()?;
                    return Ok(ending);
                }
            }
        }
    }
}

struct Session<'w, S> {
    out: &'w mut dyn Write,
    workers: Workers<S>,
    events: Receiver<Event>,
    /// What the client sent while the session was settling.
    deferred: VecDeque<Event>,
    phase: Phase,
    /// Its capabilities.
    client: Value,
    /// By URI.
    files: HashMap<String, OpenFile>,
    /// The requests that a worker is to answer.
    pending: HashMap<RequestId, Arc<Query>>,
    running_diagnoses: usize,
    requests_sent: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Running,
    ShutDown,
}

impl<S: Service> Session<'_, S> {
    /// Diagnoses start only when nothing else is waiting, so that a burst of edits gets one.
    fn next_event(&mut self) -> Event {
        self.deferred.pop_front().or_else(|| self.events.try_recv().ok()).unwrap_or_else(|| {
            self.start_diagnoses();
            self.events.recv().expect("the workers hold a sender")
        })
    }

    fn receive(&mut self, incoming: Incoming) -> io::Result<Option<Ending>> {
        let breach = |message: &str| Ok(Some(Ending::Breach(message.to_owned())));
        match incoming {
            Incoming::End => return Ok(Some(Ending::Clean)),
            Incoming::Garbled => {
                return breach("a message from the editor has no proper `Content-Length` header");
            }
            Incoming::Malformed { id, error } => transport::refuse(&mut self.out, id, error)?,
            Incoming::Message(Message::Request(request)) => self.request(request)?,
            Incoming::Message(Message::Response(_)) => {}
            Incoming::Message(Message::Notification(notification)) => match self.phase {
                Phase::ShutDown if notification.method == Exit::METHOD => return Ok(Some(Ending::Clean)),
                _ if notification.method == Exit::METHOD => return breach("`exit` came before `shutdown`"),
                Phase::Running => self.notification(notification)?,
                Phase::Uninitialized | Phase::ShutDown => {}
            },
        }
        Ok(None)
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refusal = match (self.phase, &*method) {
            (Phase::Uninitialized, Initialize::METHOD) => return self.initialize(id, &params),
            (Phase::Uninitialized, _) => error(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => error(ErrorCode::InvalidRequest, "the server has shut down"),
            (Phase::Running, Initialize::METHOD) => {
                error(ErrorCode::InvalidRequest, "`initialize` comes once")
            }
            (Phase::Running, Shutdown::METHOD) => {
                self.settle()?;
                self.phase = Phase::ShutDown;
                return self.reply(id, Ok(Value::Null));
            }
            (Phase::Running, CodeActionRequest::METHOD) => return self.offer_fixes(id, params),
            (Phase::Running, _) => match (S::handler(&method), self.query(params)) {
                (None, _) => error(ErrorCode::MethodNotFound, format!("there is no method `{method}`")),
                (Some(_), Err(refusal)) => refusal,
                (Some(handler), Ok(query)) => {
                    let query = Arc::new(query);
                    self.workers.answer(id.clone(), handler, Arc::downgrade(&query));
                    self.pending.insert(id, query);
                    return Ok(());
                }
            },
        };
        self.reply(id, Err(refusal))
    }

    fn initialize(&mut self, id: RequestId, params: &Value) -> io::Result<()> {
        let synchronization = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        };
        let result = InitializeResult {
            capabilities: ServerCapabilities {
                text_document_sync: Some(synchronization.into()),
                ..S::capabilities()
            },
            server_info: Some(ServerInfo {
                name: "ll1".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        };
        (self.phase, self.client) = (Phase::Running, params["capabilities"].clone());
        self.reply(id, Ok(json!(result)))?;
        self.workers.start_service();
        Ok(())
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let handled = match &*method {
            DidOpenTextDocument::METHOD => from_value(params).map(|params| self.open(params)),
            DidChangeTextDocument::METHOD => from_value(params).map(|params| self.change(params)),
            DidCloseTextDocument::METHOD => from_value(params).map(|params| self.close(params)),
            Cancel::METHOD => from_value(params["id"].clone()).map(|id| self.cancel(id)),
            _ => return Ok(()),
        };
        handled.unwrap_or_else(|why| {
            self.warn(LogMessage::METHOD, format!("ignored a malformed `{method}`: {why}"))
        })
    }

    fn cancel(&mut self, id: RequestId) -> io::Result<()> {
        if self.pending.remove(&id).is_some() || self.files.values_mut().any(|file| file.withdraw(&id)) {
            self.reply(id, Err(error(ErrorCode::RequestCanceled, "the request was cancelled")))?;
        }
        Ok(())
    }

    fn finish(&mut self, work: Work) -> io::Result<()> {
        match work {
            Work::Answer(id, reply) if self.pending.remove(&id).is_some() => self.reply(id, reply),
            Work::Answer(..) => Ok(()),
            Work::Diagnosis(document, findings) => self.finish_diagnosis(&document, findings),
            Work::QuickDiagnosis(document, findings) => self.finish_quick_diagnosis(&document, &findings),
            Work::News(_) if self.phase == Phase::ShutDown => Ok(()),
            Work::News(News::Warning(message)) => self.warn(ShowMessage::METHOD, message),
            Work::News(News::Reloaded) => {
                self.diagnose_all_again();
                if !self.client_has("/workspace/semanticTokens/refreshSupport") {
                    return Ok(());
                }
                self.requests_sent += 1;
                self.send(Request::new(self.requests_sent.into(), SemanticTokensRefresh::METHOD.into(), ()))
            }
        }
    }

    /// Answers every request, and publishes the diagnostics that come in time.
    fn settle(&mut self) -> io::Result<()> {
        let deadline = Instant::now() + GRACE;
        while !self.pending.is_empty() || !self.files.values().all(OpenFile::is_diagnosed) {
            self.start_diagnoses();
            let event = if self.pending.is_empty() {
                self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            } else {
                self.events.recv().ok()
            };
            match event {
                Some(Event::Done(work)) => self.finish(work)?,
                Some(event) => self.deferred.push_back(event),
                None => break,
            }
        }
        for file in std::mem::take(&mut self.files).into_values() {
            self.give_up(file, ErrorCode::RequestCanceled, "the server is shutting down")?;
        }
        Ok(())
    }

    fn client_has(&self, capability: &str) -> bool {
        self.client.pointer(capability) == Some(&Value::Bool(true))
    }

    fn warn(&mut self, method: &str, message: String) -> io::Result<()> {
        self.send(Notification::new(method.into(), ShowMessageParams { typ: MessageType::WARNING, message }))
    }

    fn reply(&mut self, id: RequestId, reply: Reply<Value>) -> io::Result<()> {
        self.send(Response { id, response_result: reply })
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.out)
    }
}
