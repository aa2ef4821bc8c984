//! An LL(1) parser generator for build scripts.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod support;
#[doc(hidden)]
pub mod views;
