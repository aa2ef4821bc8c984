//! The runtime of parsers that ll1 generates. It needs only `core` and `alloc`.
//!
//! A generated module has `parse` and `parse_recovering`, and aliases of these types for its grammar:
//!
//! - A [`Tree`] of [`Node`]s and [`Token`]s borrows the text and loses none of it. An [`OwnedTree`] owns it.
//! - The types of its `ast` module are [`View`]s of that tree, which can be folded into values. Those of
//!   `partial` also fit nodes with errors.
//! - [`Errors`] are exact, and a tree comes with them on request. A [`Diagnostic`] is an error of your own.
//! - Its [`Parser`] sets limits, takes your own tokens, or feeds a listener without building a tree.
//!
//! The feature `serde` serializes trees and errors, and `miette` makes errors its `Diagnostic`s.
//!
//! In the examples, the module `sum` was generated from this grammar:
//!
//! ```text
#![doc = include_str!("../doc/sum.ll1")]
//! ```
//!
//! Code for any grammar is generic over [`Language`]:
//!
//! ```
//! # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
//! use ll1_rt::{Language, Parser};
//!
//! fn count_nodes<L: Language>(parser: Parser<L>, text: &str) -> usize {
//!     let (tree, _errors) = parser.parse_recovering(text);
//!     tree.root().descendants().count()
//! }
//!
//! assert_eq!(count_nodes(sum::parser(), "1 + 2"), 3);
//! ```

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod brackets;
mod completion;
mod driver;
mod editing;
mod error;
mod fallible;
mod fast;
#[doc(hidden)]
pub mod fuse;
mod input;
mod language;
mod lazy;
#[doc(hidden)]
pub mod lexer;
mod listener;
mod nodes;
mod own_tokens;
mod parse;
mod parser;
mod position;
#[doc(hidden)]
pub mod printing;
mod run;
mod scout;
mod settings;
mod stack;
mod stacks;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tokens;
#[doc(hidden)]
pub mod tree;
#[doc(hidden)]
pub mod v1;
#[doc(hidden)]
pub mod v2;
mod view;

#[doc(hidden)]
pub use driver::TraceStep;
pub use error::{Diagnostic, ErrorKind, Errors, Label, Opener, Place, SyntaxError};
pub use fallible::{Fallible, OwnTokens};
pub use language::{Kind, Language, RawKind, Spelling, Untyped};
pub use listener::Event;
pub use parser::Parser;
pub use position::{LineIndex, Position, Utf16Position};
pub use tree::{
    Children, Element, Missing, Node, NodeId, OwnedTree, Piece, Token, Tree, Trivia, Walk, WalkEvent,
};
pub use view::{Values, View, ViewError};
