//! Every diagnostic code. Each has an entry in the manual and a snapshot in `tests/diagnostics/`.

use super::Severity;

macro_rules! codes {
    ($($severity:ident $variant:ident = $name:literal,)*) => {
        /// What kind of fault a diagnostic reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    // Reading
    // Text that is no part of a rule or a declaration, or one of those that is malformed.
    Error Syntax = "syntax",
    // A habit of another notation, or a textbook word that is almost surely not meant as one terminal.
    Error Slip = "slip",
    // Textbook notation that is valid, but probably does not say what was meant.
    Warning PossibleSlip = "possible-slip",
    // A name that no rule, token or mode has.
    Error UndefinedSymbol = "undefined-symbol",
    // A name, a literal, a mode or a precedence that is declared twice.
    Error Duplicate = "duplicate",
    // A symbol where its sort cannot stand, such as trivia in a rule or a rule in a guard.
    Error MisusedSymbol = "misused-symbol",
    // The grammar is over one of the stated limits.
    Error TooLarge = "too-large",
    // The file has more errors than are shown.
    Error TooManyErrors = "too-many-errors",

    // Analysis
    // No entry point leads to the rule. It is left out of the parser, and its faults are not reported.
    Warning UnreachableRule = "unreachable-rule",
    // Every alternative of the rule needs the rule again, so no input matches it.
    Error UnproductiveRule = "unproductive-rule",
    // A rule derives just itself, as in `A -> A` or with neighbours that can be empty.
    Error Cycle = "cycle",
    // What `*` or `+` repeats can be empty.
    Error EmptyRepetition = "empty-repetition",
    // A rule would build over 100,000 nodes without reading a token.
    Error HugeEmptyTree = "huge-empty-tree",

    // The lexer
    // A regex is not in the syntax of the `regex` crate.
    Error InvalidRegex = "invalid-regex",
    // A regex has an anchor, a word boundary, look-around or a backreference.
    Error UnsupportedRegex = "unsupported-regex",
    // A regex has a lazy repeat, which the longest match would ignore; `until` stops at the first closer.
    Error LazyRepeat = "lazy-repeat",
    // A token, or the opener of a delimited one, can match the empty text.
    Error EmptyToken = "empty-token",
    // No text at all matches a token.
    Error ImpossibleToken = "impossible-token",
    // Other tokens win every text that a token matches.
    Error ShadowedToken = "shadowed-token",
    // A closer has `$1`, but its opener does not have exactly one group that matches at most once.
    Error CloserGroup = "closer-group",
    // The closer of a delimited token can be empty.
    Error EmptyCloser = "empty-closer",
    // One pattern, or all of them together, would need too large a DFA.
    Error LexerTooLarge = "lexer-too-large",
    // No token that the lexer can reach pushes a mode.
    Warning UnreachableMode = "unreachable-mode",

    // The parse table
    // One token cannot tell two choices apart, even after rewriting (or, in strict mode, as written).
    Error Conflict = "conflict",
    Error EndlessLoop = "endless-loop",
    Warning UnusedDeclaration = "unused-declaration",

    // Typed views
    // The kinds of a node's children do not show which of them a field names, so it gets no accessor.
    Warning UnclearField = "unclear-field",
}
