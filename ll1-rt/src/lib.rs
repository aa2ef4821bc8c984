//! The runtime of parsers that ll1 generates.

#![no_std]

extern crate alloc;

mod language;
mod lazy;
#[doc(hidden)]
pub mod lexer;
mod position;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tokens;
#[doc(hidden)]
pub mod tree;
mod view;

pub use language::{Kind, Language, RawKind, Untyped};
pub use position::{LineIndex, Position};
pub use tree::{Children, Element, Missing, Node, Token, Tree, Trivia, Walk, WalkEvent};
#[doc(hidden)]
pub use view::access;
pub use view::{Values, View, ViewError};
