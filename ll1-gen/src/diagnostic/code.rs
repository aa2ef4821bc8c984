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
    Error Syntax = "syntax",
    Error UndefinedSymbol = "undefined-symbol",
    Error TooLarge = "too-large",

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
    Error InvalidRegex = "invalid-regex",
    Error EmptyToken = "empty-token",

    // The parse table
    Error Conflict = "conflict",
    Error EndlessLoop = "endless-loop",
    Warning UnusedDeclaration = "unused-declaration",

    // Typed views
    Warning UnclearField = "unclear-field",
}
