//! The threads that keep the session free to listen.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, Weak};
use std::thread;

use ll1_gen::tooling::with_deep_stack;
use lsp_server::{ErrorCode, RequestId};
use serde_json::Value;

use super::document::Document;
use super::service::{Finding, Handler, News, Query, Reply, Service, error};
use super::transport::{self, Incoming};

pub enum Event {
    Client(Incoming),
    Done(Work),
}

pub enum Work {
    Answer(RequestId, Reply<Value>),
    Diagnosis(Arc<Document>, Vec<Finding>),
    QuickDiagnosis(Arc<Document>, Vec<Finding>),
    News(News),
}

/// A job refers weakly to what it is about, so that dropping that calls it off.
type Job = Box<dyn FnOnce() -> Option<Work> + Send>;

pub struct Workers<S> {
    service: Arc<S>,
    events: Sender<Event>,
    jobs: Sender<Job>,
}

impl<S: Service> Workers<S> {
    pub fn new(service: S) -> (Self, Receiver<Event>) {
        let (events, receiver) = mpsc::channel();
        let (jobs, queue) = mpsc::channel::<Job>();
        let to_session = events.clone();
        thread::spawn(move || {
            loop {
                let incoming = transport::read(&mut io::stdin().lock());
                let is_last = matches!(incoming, Incoming::End | Incoming::Garbled);
                if to_session.send(Event::Client(incoming)).is_err() || is_last {
                    return;
                }
            }
        });
        let (to_session, queue) = (events.clone(), Mutex::new(queue));
        spawn(move || {
            for job in queue.lock().expect("no other thread takes it").iter() {
                if let Some(work) = job() {
                    _ = to_session.send(Event::Done(work));
                }
            }
        });
        (Self { service: Arc::new(service), events, jobs }, receiver)
    }

    pub fn start_service(&self) {
        let events = self.events.clone();
        self.service.clone().start(move |news| _ = events.send(Event::Done(Work::News(news))));
    }

    pub fn answer(&self, id: RequestId, handler: Handler<S>, query: Weak<Query>) {
        let service = self.service.clone();
        _ = self.jobs.send(Box::new(move || {
            let query = query.upgrade()?;
            let reply = survive(|| handler(&service, &query));
            Some(Work::Answer(
                id,
                reply.unwrap_or_else(|| Err(error(ErrorCode::InternalError, "a bug in ll1"))),
            ))
        }));
    }

    pub fn diagnose(&self, document: Arc<Document>) {
        let (service, events) = (self.service.clone(), self.events.clone());
        spawn(move || {
            let findings = survive(|| service.diagnose(&document)).unwrap_or_else(|| {
                let warning = format!("a bug in ll1 stopped the check of {}", document.uri.as_str());
                _ = events.send(Event::Done(Work::News(News::Warning(warning))));
                Vec::new()
            });
            _ = events.send(Event::Done(Work::Diagnosis(document.clone(), findings)));
        });
    }

    pub fn diagnose_quickly(&self, document: Weak<Document>) {
        let service = self.service.clone();
        _ = self.jobs.send(Box::new(move || {
            let document = document.upgrade()?;
            let findings = survive(|| service.diagnose_quickly(&document))?;
            (!findings.is_empty()).then_some(Work::QuickDiagnosis(document, findings))
        }));
    }
}

/// Starts a thread that may ask the generator, and that ends with the process.
pub fn spawn(work: impl Fn() + Send + Sync + 'static) {
    thread::spawn(move || with_deep_stack(&work));
}

/// A bug costs one answer, and not the session. Work changes nothing that outlives it.
pub fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
