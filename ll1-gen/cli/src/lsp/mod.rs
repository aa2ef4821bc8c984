//! Two language servers: one for `.ll1` files, and one for the language of a grammar.
//!
//! Each is a `Service`, which only computes. `session` speaks the protocol for both, and does nothing slow:
//!
//! ```text
//! standard input → reader ─→ session ─→ standard output
//!                             ↑   ↓
//!                  one thread for requests, in order
//!                  up to two for diagnostics, each of a document's latest text
//! ```

mod document;
mod fixes;
mod grammar;
mod highlights;
mod language;
mod outline;
mod service;
mod session;
mod transport;
mod workers;

pub use grammar::GrammarService;
pub use language::LanguageService;
pub use session::{Ending, serve};
