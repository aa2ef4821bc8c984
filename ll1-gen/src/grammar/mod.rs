//! The grammar as written, with its names resolved. Both notations become this model.

mod spelling;
mod terminal;

pub use terminal::{
    Associativity, Closer, Level, LevelId, Literal, Matcher, Mode, ModeAction, ModeId, Pattern, Terminal,
    TerminalId, TerminalSet,
};

use crate::support::{IdVec, Span, define_id};

define_id!(RuleId);
define_id!(KindId);

#[derive(Clone, Debug)]
pub struct Grammar {
    /// The text that every span points into.
    pub source: String,
    pub notation: Notation,
    pub rules: IdVec<RuleId, Rule>,
    /// [`TerminalId::END`] comes first.
    pub terminals: IdVec<TerminalId, Terminal>,
    pub kinds: IdVec<KindId, Kind>,
    /// [`ModeId::MAIN`] comes first.
    pub modes: IdVec<ModeId, Mode>,
    /// Precedence lines, loosest first.
    pub levels: IdVec<LevelId, Level>,
    /// The entry points: at least one, and none twice.
    pub starts: Vec<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Full,
    Textbook,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    /// The name, where it first heads the rule.
    pub span: Span,
    pub doc: Option<String>,
    pub alternatives: Vec<Alternative>,
}

/// A top-level alternative of a rule. In BNF, a production.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Counts from 1 through the whole file, in the order written.
    pub number: usize,
    pub body: Expr,
    /// The node that it builds. Only a `_rule` that is no entry point may build none.
    pub kind: Option<KindId>,
    /// The level that `%prec` gives it, and where.
    pub precedence: Option<(LevelId, Span)>,
    pub doc: Option<String>,
}

/// A kind of node: a rule's name or a `=> Kind`. Equal names are one kind.
#[derive(Clone, Debug)]
pub struct Kind {
    pub name: String,
    pub span: Span,
}

/// The reader bounds how deeply these nest, so later stages may recurse over them.
#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Form {
    Symbol(Symbol),
    /// With no items, ε.
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repetition),
    Field(String, Box<Expr>),
    Guard(Guard),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    ZeroOrMore,
    OneOrMore,
}

/// For each of the next tokens, at least one, what it may be. Soft keywords are as written: not added.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guard(pub Vec<TerminalSet>);

impl Grammar {
    /// The terminals that the generated lexer can find, in any mode.
    pub fn terminals_with_pattern(&self) -> TerminalSet {
        self.modes.iter().flat_map(|mode| &mode.patterns).map(|pattern| pattern.terminal).collect()
    }
}

impl Expr {
    /// Calls `visit` on this expression and on all within it, in the order written.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        match &self.form {
            Form::Symbol(_) | Form::Guard(_) => {}
            Form::Sequence(parts) | Form::Choice(parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Form::Repeat(inner, _) | Form::Field(_, inner) => inner.walk(visit),
        }
    }
}
