//! All that the `ll1` command and an editor may ask of the generator. It needs the feature `tooling`, and can
//! change in any release.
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
//! | What Rust is generated for it? | [`rust_source`] |
//! | Where does it look further than one token? | [`Compiled::covered_conflicts`] |
//! | Which child of a node is in this field? | [`Compiled::field`] |
//! | Is this saved source up to date? | [`staleness`] |
//!
//! Only the last touches a file, and none prints anything. Whatever is wrong is pushed onto
//! a list of [`diagnostic`]s, whose spans count bytes of the text. They recurse over nested expressions, so call
//! them within [`with_deep_stack`].

mod overview;

pub use crate::builder::saved::staleness;
pub use ll1_emit::emit as rust_source;
pub use ll1_grammar::analysis::check as check_rules;
pub use ll1_grammar::read::{
    DecodeError, KEYWORDS, Lexeme, Meaning, Mention, Role, check_syntax, decode, is_unmarked_utf16, lexemes,
    limits, mentions, read, read_partly,
};
pub use ll1_grammar::support::{shortened, with_deep_stack};
pub use ll1_pipeline::conflict::{Ambiguity, CoveredConflict};
pub use ll1_pipeline::{Compiled, Field, Rewriting, RowOutline, compile};
pub use ll1_tables::lexer::{Condition, parse_regex};

/// The grammar as written, as plain data with typed indices.
pub mod grammar {
    pub use ll1_grammar::grammar::*;
    pub use ll1_grammar::read::PRIMES;
    pub use ll1_grammar::support::{Id, IdSet, IdVec, Span};
}

/// What the reader knows of other notations, so that its warnings and `ll1 import` agree.
pub mod foreign {
    pub use ll1_grammar::read::{Foreign, KEYWORDS, Sketch, is_letter_run, is_remark, likeliest};
}

/// Errors and warnings about a grammar.
pub mod diagnostic {
    pub use crate::render::{Color, render};
    pub use ll1_grammar::diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity};
}

/// The grammar as BNF, with its sets and its LL(1) table. None of it needs a parser to exist.
pub mod textbook {
    pub use super::overview::{Overview, knots};
    pub use ll1_grammar::analysis::{
        Bnf, BnfSymbol, Cell, Implications, Names, Nonterminal, NonterminalId, NonterminalSet, Occurrence,
        Origin, Predict, Production, ProductionId, Role, TerminalSets,
    };
}
