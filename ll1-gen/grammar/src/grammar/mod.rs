//! The grammar as written, with its names resolved. Both notations become this model.

mod spelling;
mod template;
mod terminal;

pub use template::{Template, TemplateId};
pub use terminal::{
    Associativity, Closer, Fragment, Layout, Level, LevelId, Literal, Matcher, Mode, ModeAction, ModeId,
    Pattern, Terminal, TerminalId, TerminalSet,
};

use indexmap::{IndexMap, IndexSet};

use crate::support::{IdSet, IdVec, Span, define_id};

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
    pub lookahead: Lookahead,
    pub layout: Option<Layout>,
    /// In the order written. No two have one name.
    pub fragments: Vec<Fragment>,
    /// Whether there is an `%ignore_case`. Every [`Literal`] says so itself.
    pub ignores_case: bool,
    pub templates: IdVec<TemplateId, Template>,
    /// For each use in a rule, the templates that it leads to. The parts that these supply have its span.
    pub template_uses: IndexMap<Span, IdSet<TemplateId>>,
    /// Where a rule has `~…`, which has become a choice whose branches all have that span.
    pub negations: IndexSet<Span>,
}

/// What the `%lookahead` declarations name, each once and with its place there.
#[derive(Clone, Debug, Default)]
pub struct Lookahead {
    /// The keyword of a `%lookahead;` without names.
    pub everywhere: Option<Span>,
    pub rules: Vec<(RuleId, Span)>,
    /// Each is a literal, has a pattern or is a soft keyword. None is trivia.
    pub tokens: Vec<(TerminalId, Span)>,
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
    /// How messages speak of it, from a `%describe`. It has no control character.
    pub description: Option<String>,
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
    /// Counts the parts of its alternative in postorder, and so tells apart those that a template supplies.
    /// The branches of a `~` have its own number.
    pub number: usize,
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
        self.patterns().map(|pattern| pattern.terminal).collect()
    }

    /// The patterns of all modes.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.modes.iter().flat_map(|mode| &mode.patterns)
    }

    /// The alternatives of all rules.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// Whether a token is read in two ways where both fit.
    pub fn is_read_both_ways(&self, token: TerminalId) -> bool {
        self.lookahead.tokens.iter().any(|&(named, _)| named == token)
            || (self.lookahead.everywhere.is_some() && self.terminals[token].soft.is_some())
    }

    /// The tokens that the lexer finds only where they fit. A soft keyword is found anywhere, and then renamed.
    pub fn contextual_tokens(&self) -> TerminalSet {
        let mut tokens: TerminalSet = self.lookahead.tokens.iter().map(|&(token, _)| token).collect();
        for (id, terminal) in self.terminals.entries() {
            if terminal.contextual.is_some() {
                tokens.insert(id);
            }
        }
        tokens.iter().filter(|&token| self.terminals[token].soft.is_none()).collect()
    }

    /// The named tokens that only the user's own lexer can supply.
    pub fn own_tokens(&self) -> TerminalSet {
        let mut supplied = self.terminals_with_pattern();
        if let Some(layout) = &self.layout {
            supplied.extend(layout.tokens());
        }
        self.terminals
            .ids()
            .filter(|&id| self.terminals[id].name.is_some() && !supplied.contains(id))
            .collect()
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
