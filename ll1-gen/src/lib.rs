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
//! The [`manual`] describes the grammar language, and how to mend conflicts.
//!
//! [`Builder`] holds the options. For only the FIRST and FOLLOW sets and the LL(1) table, see [`sets`].

#[warn(missing_docs)]
mod builder;
#[warn(missing_docs)]
mod error;
mod render;
#[warn(missing_docs)]
pub mod sets;
#[cfg(feature = "tooling")]
#[doc(hidden)]
pub mod tooling;

pub use builder::{Builder, compile};
pub use error::Error;
pub use ll1_emit::Backend;

/// How to write a grammar. These modules hold only documentation.
#[cfg(doc)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "an example names its file after its language")]
pub mod manual {
    #[doc = include_str!("../manual/language.md")]
    pub mod language {}

    #[doc = include_str!("../manual/conflicts.md")]
    pub mod conflicts {}
}
