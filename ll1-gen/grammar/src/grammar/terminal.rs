//! The lexical half of a grammar: terminals, their patterns and their precedence.

use crate::support::{IdSet, Span, define_id};

define_id!(TerminalId);
define_id!(ModeId);
define_id!(
    /// A precedence line. A greater one binds tighter.
    LevelId
);

pub type TerminalSet = IdSet<TerminalId>;

impl TerminalId {
    /// The end of input, `$`.
    pub const END: Self = Self(0);
}

impl ModeId {
    pub const MAIN: Self = Self(0);
}

/// A token or a kind of trivia. Only the end of input has neither a name nor a literal.
#[derive(Clone, Debug, Default)]
pub struct Terminal {
    pub name: Option<String>,
    /// The literal that rules may write for it.
    pub literal: Option<Literal>,
    /// Its declaration, or else its first use.
    pub span: Span,
    pub doc: Option<String>,
    pub is_trivia: bool,
    /// Its precedence line, and its place on that line.
    pub precedence: Option<(LevelId, Span)>,
    /// Whether some `%prec` names it.
    pub lends_precedence: bool,
    /// Its place in a `%greedy`.
    pub greedy: Option<Span>,
    /// The token that this soft keyword may be read as, and its place in the `%soft`.
    pub soft: Option<(TerminalId, Span)>,
    /// Its place in a `%contextual`. A `%lookahead` that names it does not show here.
    pub contextual: Option<Span>,
    /// How messages speak of it, from a `%describe`. It has no control character.
    pub description: Option<String>,
}

/// A `%layout`. Its three tokens have names and no patterns.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The whole declaration, without its `;`.
    pub span: Span,
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// Openers and their closers. No token is both, but one may be in several pairs.
    pub brackets: Vec<(TerminalId, TerminalId)>,
}

impl Layout {
    pub fn tokens(&self) -> [TerminalId; 3] {
        [self.newline, self.indent, self.dedent]
    }
}

/// A `%fragment`: a pattern that is no token, for regexes to use as `(?&NAME)`.
#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: String,
    pub name_span: Span,
    /// The text between the slashes, untouched and not yet checked.
    pub regex: String,
    /// The regex as written, with its slashes.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub text: String,
    pub ignores_case: bool,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    /// In the order of declaration. A terminal that is in no mode is never lexed.
    pub patterns: Vec<Pattern>,
}

/// How one mode recognises a terminal.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub terminal: TerminalId,
    /// The whole token or, with a closer, its opener.
    pub matcher: Matcher,
    /// The matcher as written, with its quotes or slashes. Empty for the textbook notation's white space.
    pub span: Span,
    pub closer: Option<Closer>,
    pub action: Option<ModeAction>,
}

#[derive(Clone, Debug)]
pub enum Matcher {
    Literal(Literal),
    /// The text between the slashes, untouched and not yet checked.
    Regex(String),
}

/// The `until "…"` of a delimited token.
#[derive(Clone, Debug)]
pub struct Closer {
    /// Unescaped; a `$1` is still in it.
    pub text: String,
    pub nested: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeAction {
    Push(ModeId),
    Pop,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}
