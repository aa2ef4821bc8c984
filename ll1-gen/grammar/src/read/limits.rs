//! How large a grammar may be. Later stages rely on these to fit indices in 16 bits, and to recurse.

use crate::diagnostic::{Code, Diagnostic};
use crate::support::Span;

pub const BYTES: Limit = Limit { most: 4 << 20, of: "bytes" };
pub const RULES: Limit = Limit { most: 20_000, of: "rules" };
pub const KINDS: Limit = Limit { most: 20_000, of: "kinds of node" };
pub const TERMINALS: Limit = Limit { most: 10_000, of: "tokens" };
pub const MODES: Limit = Limit { most: 250, of: "lexer modes" };
pub const LEVELS: Limit = Limit { most: 250, of: "precedence lines" };
pub const NESTING: Limit = Limit { most: 128, of: "groups, repetitions and fields inside one another" };
pub const EXPANSION: Limit = Limit { most: 250_000, of: "symbols and groups that templates or `~` supply" };
pub const NAME_BYTES: Limit = Limit { most: 200, of: "bytes in a name or a bare word" };

/// How many errors, and how many warnings, the reader shows.
pub const DIAGNOSTICS: usize = 100;

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    of: &'static str,
}

impl Limit {
    pub(super) fn exceeded(self, span: Span) -> Diagnostic {
        let Self { most, of } = self;
        Diagnostic::new(Code::TooLarge, span, format!("a grammar may have at most {most} {of}"))
    }
}
