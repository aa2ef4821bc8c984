//! All that source generated in format 1 names, besides the public API and the hidden macros.
//!
//! Saved source must keep compiling, so nothing here may change its shape or meaning. The generator writes
//! some of these types as they `Debug`. A release that needs other tables adds a `v2`, and converts these.

pub use crate::fast::{Descent, GiveUp, Start};
pub use crate::tables::{
    Action, Arm, Call, Cell, Closer, Cut, Effect, FastPath, FastTable, LexerTables, ModeAction, Row, Tables,
    TokenInfo, TokenRole, TokenSet,
};
pub use crate::view::access;
use crate::{Language, Parser};

#[inline]
pub const fn parser<L: Language>(tables: &'static Tables<'static>, entry: usize) -> Parser<'static, L> {
    Parser::new(tables, entry)
}

/// Stops the build, in plain words, if generated source is in a format that this runtime does not read.
#[doc(hidden)]
#[macro_export]
macro_rules! require_format {
    (1) => {};
    ($other:tt) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in format ",
            ::core::stringify!($other),
            ", but this ll1-rt reads only format 1; update ll1-rt to the version of the ll1-gen that wrote it"
        ));
    };
}
