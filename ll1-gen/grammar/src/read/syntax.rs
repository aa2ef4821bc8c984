//! The syntax tree of a `.ll1` file: what was written and where, with no name looked up.

use std::collections::HashSet;

use crate::grammar::{Associativity, Closer, Fragment, Literal, Matcher, Notation, Repetition, TemplateId};
use crate::support::{IdVec, Span};

/// The words for nothing at all, in both notations.
pub const EMPTY: [&str; 3] = ["ε", "ϵ", "%empty"];
/// The textbook notation's further words for it, unless the file defines them.
pub const TEXTBOOK_EMPTY: [&str; 3] = ["λ", "epsilon", "lambda"];
/// The textbook notation's words for `$`, unless the file defines them.
pub const TEXTBOOK_END: [&str; 2] = ["eof", "EOF"];
/// The apostrophe, and what word processors put in its place.
pub const PRIMES: [char; 7] = ['\'', '’', '′', '″', '‘', '´', 'ʹ'];

pub struct File<'a> {
    pub notation: Notation,
    /// At least one. After a syntax error a rule may lack alternatives.
    pub rules: Vec<Rule<'a>>,
    pub templates: IdVec<TemplateId, Template<'a>>,
    pub declarations: Declarations<'a>,
    /// Names that text with a syntax error may have been meant to define.
    pub excused: HashSet<&'a str>,
}

#[derive(Default)]
pub struct Declarations<'a> {
    pub tokens: Vec<Token<'a>>,
    pub modes: Vec<Word<'a>>,
    pub starts: Vec<Symbol<'a>>,
    pub levels: Vec<Level<'a>>,
    pub greedy: Vec<Symbol<'a>>,
    /// Each `%soft`: the token, then its keywords.
    pub soft: Vec<Vec<Symbol<'a>>>,
    pub lookahead: Vec<Lookahead<'a>>,
    pub contextual: Vec<Symbol<'a>>,
    pub layouts: Vec<Layout<'a>>,
    pub fragments: Vec<Fragment>,
    pub descriptions: Vec<(Symbol<'a>, String)>,
    pub ignores_case: bool,
}

pub struct Lookahead<'a> {
    pub keyword: Word<'a>,
    pub symbols: Vec<Symbol<'a>>,
}

pub struct Layout<'a> {
    pub keyword: Word<'a>,
    pub span: Span,
    pub names: [Word<'a>; 3],
    pub brackets: Vec<[Symbol<'a>; 2]>,
}

/// One name of a `%token` or a `%skip`.
pub struct Token<'a> {
    pub name: Word<'a>,
    pub doc: Option<String>,
    pub is_trivia: bool,
    pub mode: Option<Word<'a>>,
    pub pattern: Option<Pattern<'a>>,
}

pub struct Pattern<'a> {
    pub matcher: Matcher,
    pub span: Span,
    pub closer: Option<Closer>,
    pub action: Option<Action<'a>>,
}

pub enum Action<'a> {
    Push(Word<'a>),
    Pop,
}

pub struct Level<'a> {
    pub associativity: Associativity,
    pub span: Span,
    pub symbols: Vec<Symbol<'a>>,
}

pub struct Rule<'a> {
    pub name: Word<'a>,
    pub doc: Option<String>,
    pub alternatives: Vec<Alternative<'a>>,
}

pub struct Template<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub body: Expr<'a>,
    pub span: Span,
}

pub struct Alternative<'a> {
    pub body: Expr<'a>,
    pub kind: Option<Word<'a>>,
    pub precedence: Option<Symbol<'a>>,
    pub doc: Option<String>,
}

pub struct Expr<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

pub enum Form<'a> {
    Symbol(Symbol<'a>),
    Sequence(Vec<Expr<'a>>),
    Choice(Vec<Expr<'a>>),
    Repeat(Box<Expr<'a>>, Repetition),
    Field(Word<'a>, Box<Expr<'a>>),
    Guard(Box<Expr<'a>>),
    /// `~tokens`
    Except(Box<Expr<'a>>),
    /// `template<arguments>`
    Use(Word<'a>, Vec<Expr<'a>>),
}

/// A bare word, or a literal in quotes.
#[derive(Clone)]
pub struct Symbol<'a> {
    /// As written, with any quotes.
    pub word: Word<'a>,
    pub literal: Option<Literal>,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Declarations<'a> {
    /// The symbols of all precedence lines.
    pub fn level_symbols(&self) -> impl Iterator<Item = &Symbol<'a>> {
        self.levels.iter().flat_map(|level| &level.symbols)
    }
}

impl<'a> Expr<'a> {
    pub fn empty(span: Span) -> Self {
        Self { form: Form::Sequence(Vec::new()), span }
    }

    /// This expression and all within it, in the order written.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            match &part.form {
                Form::Symbol(_) => {}
                Form::Sequence(inner) | Form::Choice(inner) | Form::Use(_, inner) => {
                    pending.extend(inner.iter().rev())
                }
                Form::Repeat(inner, _) | Form::Field(_, inner) | Form::Guard(inner) | Form::Except(inner) => {
                    pending.push(inner)
                }
            }
            Some(part)
        })
    }

    /// The items of a sequence. Anything else is its own only item.
    pub fn items(&self) -> &[Expr<'a>] {
        match &self.form {
            Form::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn symbol(&self) -> Option<&Symbol<'a>> {
        match &self.form {
            Form::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

impl<'a> From<Symbol<'a>> for Expr<'a> {
    fn from(symbol: Symbol<'a>) -> Self {
        Self { span: symbol.word.span, form: Form::Symbol(symbol) }
    }
}

impl<'a> From<Word<'a>> for Symbol<'a> {
    fn from(word: Word<'a>) -> Self {
        Self { word, literal: None }
    }
}

pub fn alternatives<'r, 'a>(rules: &'r [Rule<'a>]) -> impl Iterator<Item = &'r Alternative<'a>> {
    rules.iter().flat_map(|rule| &rule.alternatives)
}

/// Whether a name of the full notation may hold this character, before its primes.
pub fn is_name_character(character: char) -> bool {
    let is_combining_accent = matches!(character, '\u{300}'..='\u{36F}');
    character.is_alphanumeric() || character == '_' || is_combining_accent
}

/// Whether the full notation can write this as a name.
pub fn is_name(text: &str) -> bool {
    let stem = text.trim_end_matches(PRIMES);
    stem.starts_with(|first: char| !first.is_numeric()) && stem.chars().all(is_name_character)
}

/// Whether it makes a difference to ignore the letter case of this text.
pub fn has_case(text: &str) -> bool {
    text.to_lowercase() != text.to_uppercase()
}
