//! Every diagnostic code. `docs/diagnostics.md` says what each means, and each has a snapshot in `tests/diagnostics/`.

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
    Error Slip = "slip",
    Warning PossibleSlip = "possible-slip",
    Error UndefinedSymbol = "undefined-symbol",
    Error Duplicate = "duplicate",
    Error MisusedSymbol = "misused-symbol",
    Error TooLarge = "too-large",
    Error TooManyErrors = "too-many-errors",

    // Analysis
    Warning UnreachableRule = "unreachable-rule",
    Error UnproductiveRule = "unproductive-rule",
    Error Cycle = "cycle",
    Error EmptyRepetition = "empty-repetition",
    Error HugeEmptyTree = "huge-empty-tree",
    Warning AfterEnd = "after-end",

    // The lexer
    Error InvalidRegex = "invalid-regex",
    Error UnsupportedRegex = "unsupported-regex",
    Error LazyRepeat = "lazy-repeat",
    Error EmptyToken = "empty-token",
    Error ImpossibleToken = "impossible-token",
    Error ShadowedToken = "shadowed-token",
    Error CloserGroup = "closer-group",
    Error EmptyCloser = "empty-closer",
    Error LexerTooLarge = "lexer-too-large",
    Warning UnreachableMode = "unreachable-mode",
    Warning KeywordInWord = "keyword-in-word",

    // The parse table
    Error Conflict = "conflict",
    Error EndlessLoop = "endless-loop",
    Warning DeadEnd = "dead-end",
    Warning UnusedDeclaration = "unused-declaration",

    // What is lost
    Warning DeadAlternative = "dead-alternative",
    Warning LostText = "lost-text",
    Warning UnlexedToken = "unlexed-token",
    Warning OperatorLevel = "operator-level",

    // Typed views
    Warning UnclearField = "unclear-field",
}
