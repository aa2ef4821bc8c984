//! All that source generated in format 2 names, besides the public API and the hidden macros.
//!
//! Saved source must keep compiling, so nothing here may change its shape or meaning. A release that needs other
//! tables adds a `v3`, and converts these as [`v1`](crate::v1) does.

pub use crate::fast::{Descent, DescentFn, GiveUp, Start};
pub use crate::tables::packed::{
    Slots, cut, cut_sets, unpack_arms, unpack_cells, unpack_row_ids, unpack_sites, unpack_states,
    unpack_transitions, unpack_words,
};
pub use crate::tables::written::*;
pub use crate::tables::{
    Accept, Action, Arm, Begins, Closer, Cut, Doubt, Effect, ExitId, FusedTable, GuardId, KindId, Layout,
    LexerTables, ModeAction, ParseTable, Rank, Row, RowId, RuleId, SecondReading, SetId, Site, SiteId,
    StateId, Symbol, Tables, TokenInfo, TokenRole, TokenSet,
};
pub use crate::view::access;
use crate::{Language, Parser};

#[inline]
pub const fn parser<L: Language>(
    tables: &'static Tables<'static>,
    entry: usize,
    descent: Option<DescentFn>,
) -> Parser<'static, L> {
    Parser::new(tables, entry).with_descent(descent)
}

/// Stops the build, in plain words, if generated source is in a format that this runtime does not read.
#[doc(hidden)]
#[macro_export]
macro_rules! require_format {
    (1) => {};
    (2) => {};
    ($other:tt) => {
        ::core::compile_error!(::core::concat!(
            "this parser was generated in format ",
            ::core::stringify!($other),
            ", but this ll1-rt reads only formats 1 and 2; update ll1-rt to the version of the ll1-gen that wrote it"
        ));
    };
}
