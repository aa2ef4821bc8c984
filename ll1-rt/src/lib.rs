//! The runtime of parsers that ll1 generates.

#![no_std]

extern crate alloc;

mod language;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tokens;
#[doc(hidden)]
pub mod tree;

pub use language::{Kind, Language, RawKind, Untyped};
