//! An LL(1) parser generator for build scripts.
//!
//! Write a `.ll1` grammar and compile it in `build.rs`:
//!
//! ```no_run
//! ll1_gen::compile("expr.ll1").unwrap();
//! ```
//!
//! Then include the result, in a package that depends on `ll1-rt`:
//!
//! ```text
//! mod expr {
//!     include!(concat!(env!("OUT_DIR"), "/expr.rs"));
//! }
//!
//! let tree = expr::parse("1 + 2")?;
//! ```
//!
//! [`Builder`] holds the options. For only the FIRST and FOLLOW sets and the LL(1) table, see [`sets`].

#![warn(missing_docs)]
#![allow(rustdoc::private_intra_doc_links, reason = "the hidden stages are read with their private items")]

mod builder;
mod error;
pub mod sets;

pub use builder::{Builder, compile};
pub use emit::Backend;
pub use error::Error;

// The stages are public for the `ll1` command and the tests only, and may change in any release.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automata;
#[doc(hidden)]
pub mod conflict;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod fast;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod parser;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod support;
#[doc(hidden)]
pub mod views;
