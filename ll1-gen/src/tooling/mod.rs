//! All that the `ll1` command and an editor may ask of the generator. It can change in any release.
//!
//! | Question | Answer |
//! |---|---|
//! | What text do these bytes hold? | [`decode`] |
//! | What grammar is this? | [`read`], which gives the model in [`grammar`] |
//! | Where is each name defined and used, even if the file has errors? | [`mentions`] |
//! | Does it parse, and into which pieces? | [`check_syntax`] and [`lexemes`] |
//! | What is left of it after an error? | [`read_partly`] |
//! | What does a token's regex match? | [`parse_regex`] |
//! | Which other notation is it most like? | [`foreign::likeliest`] |
//! | Are its rules sound? | [`check_rules`] |
//! | What would a textbook say of it? | [`textbook::Overview`] |
//! | Does it build, and to what? | [`compile`], which gives a [`Compiled`] |
//! | Where does it look further than one token? | [`Compiled::covered_conflicts`] |
//! | Which child of a node is in this field? | [`Compiled::field`] |
//! | Is this saved source up to date? | [`staleness`] |
//!
//! Only the last touches a file, and none prints anything. Whatever is wrong is pushed onto
//! a list of [`diagnostic`]s, whose spans count bytes of the text. They recurse over nested expressions, so call
//! them within [`with_deep_stack`].

mod compiled;
mod field;
mod overview;

pub use compiled::RowOutline;
pub use field::Field;

pub use crate::analysis::check as check_rules;
pub use crate::builder::saved::staleness;
pub use crate::conflict::{Ambiguity, CoveredConflict};
pub use crate::lexer::{Condition, parse_regex};
pub use crate::pipeline::{Compiled, Rewriting, compile};
pub use crate::read::{
    DecodeError, KEYWORDS, Lexeme, Meaning, Mention, Role, check_syntax, decode, is_unmarked_utf16, lexemes,
    limits, mentions, read, read_partly,
};
pub use crate::support::{shortened, with_deep_stack};

/// The grammar as written, as plain data with typed indices.
pub mod grammar {
    pub use crate::grammar::*;
    pub use crate::read::PRIMES;
    pub use crate::support::{Id, IdSet, IdVec, Span};
}

/// What the reader knows of other notations, so that its warnings and `ll1 import` agree.
pub mod foreign {
    pub use crate::read::{Foreign, KEYWORDS, Sketch, is_letter_run, is_remark, likeliest};
}

/// Errors and warnings about a grammar.
pub mod diagnostic {
    pub use crate::diagnostic::{Code, Color, Diagnostic, Edit, Fix, Label, Severity, render};
}

/// The grammar as BNF, with its sets and its LL(1) table. None of it needs a parser to exist.
pub mod textbook {
    pub use super::overview::{Overview, knots};
    pub use crate::analysis::{
        Bnf, BnfSymbol, Cell, Implications, Names, Nonterminal, NonterminalId, NonterminalSet, Occurrence,
        Origin, Predict, Production, ProductionId, Role, TerminalSets,
    };
}
