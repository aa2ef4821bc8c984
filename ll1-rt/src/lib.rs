//! The runtime of parsers that ll1 generates.

#![no_std]

extern crate alloc;

mod driver;
mod error;
#[doc(hidden)]
pub mod fast;
mod language;
mod lazy;
#[doc(hidden)]
pub mod lexer;
mod listener;
mod own_tokens;
mod parser;
mod position;
mod run;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tokens;
#[doc(hidden)]
pub mod tree;
mod view;

#[doc(hidden)]
pub use driver::{Frame, Step};
pub use error::{ErrorKind, Errors, Opener, SyntaxError};
pub use language::{Kind, Language, RawKind, Untyped};
pub use listener::Event;
pub use parser::Parser;
pub use position::{LineIndex, Position};
pub use tree::{Children, Element, Missing, Node, Token, Tree, Trivia, Walk, WalkEvent};
#[doc(hidden)]
pub use view::access;
pub use view::{Values, View, ViewError};
