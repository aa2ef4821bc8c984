//! Regular expressions over sets of characters. Literals and regexes both become these.

use ll1_grammar::grammar::Literal;
use ll1_grammar::support::{Interner, define_id};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::conditions::Condition;

define_id!(SetId);

/// Inclusive ranges, in order.
pub type CharSet = Vec<(char, char)>;
pub type CharSets = Interner<SetId, CharSet>;

/// `regex-syntax` bounds how deeply these nest.
#[derive(Clone)]
pub enum Regex {
    Set(SetId),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: u32,
        max: Option<u32>,
    },
    Group(Box<Regex>),
    /// Nothing comes before it.
    LineStart,
    /// Nothing comes after it.
    Test(Test),
}

/// What may come after a match.
#[derive(Clone, Copy)]
pub struct Test {
    pub next: SetId,
    pub at_end: bool,
}

/// The texts that a regex matches by way of its group, in three parts.
pub struct AroundGroup {
    pub before: Vec<Regex>,
    pub group: Regex,
    pub after: Vec<Regex>,
}

impl Regex {
    pub fn from_literal(literal: &Literal, sets: &mut CharSets) -> Self {
        let set = |character| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            if literal.ignores_case {
                class.case_fold_simple();
            }
            Self::from_class(&class, sets)
        };
        Self::Sequence(literal.text.chars().map(set).collect())
    }

    /// The expression must be one that the lexer takes.
    pub fn from_hir(hir: &Hir, sets: &mut CharSets) -> Self {
        let mut lower = |hir| Self::from_hir(hir, sets);
        match hir.kind() {
            HirKind::Empty => Self::Sequence(Vec::new()),
            HirKind::Concat(parts) => Self::Sequence(parts.iter().map(lower).collect()),
            HirKind::Alternation(parts) => Self::Choice(parts.iter().map(lower).collect()),
            HirKind::Capture(capture) => match Condition::of(capture) {
                None => Self::Group(lower(&capture.sub).into()),
                Some(Condition::Next { class, at_end }) => {
                    Self::Test(Test { next: intern(&class, sets), at_end })
                }
                Some(Condition::LineStart) => {
                    // Each needs a class of its own.
                    sets.intern(vec![('\n', '\n')]);
                    sets.intern(vec![('\r', '\r')]);
                    Self::LineStart
                }
            },
            HirKind::Repetition(repeat) => {
                Self::Repeat { inner: lower(&repeat.sub).into(), min: repeat.min, max: repeat.max }
            }
            HirKind::Literal(bytes) => {
                let text = String::from_utf8_lossy(&bytes.0).into_owned();
                Self::from_literal(&Literal { text, ignores_case: false }, sets)
            }
            HirKind::Class(Class::Unicode(class)) => Self::from_class(class, sets),
            HirKind::Class(Class::Bytes(class)) => {
                Self::from_class(&class.to_unicode_class().expect("only ASCII bytes are UTF-8"), sets)
            }
            HirKind::Look(_) => unreachable!("assertions have been refused"),
        }
    }

    /// Whether it matches the empty text.
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Choice(parts) => parts.iter().any(Self::is_nullable),
            Self::Repeat { min: 0, .. } => true,
            _ => self.parts().iter().all(Self::is_nullable),
        }
    }

    /// Whether it matches only white space.
    pub fn is_blank(&self, sets: &CharSets) -> bool {
        match self {
            Self::Set(set) => sets[*set].iter().all(|&(first, last)| (first..=last).all(char::is_whitespace)),
            _ => self.parts().iter().all(|part| part.is_blank(sets)),
        }
    }

    pub fn has_line_start(&self) -> bool {
        matches!(self, Self::LineStart) || self.parts().iter().any(Self::has_line_start)
    }

    /// Matches the same texts wherever they stand.
    pub fn without_conditions(&self) -> Self {
        match self {
            Self::Set(set) => Self::Set(*set),
            Self::Sequence(parts) => Self::Sequence(parts.iter().map(Self::without_conditions).collect()),
            Self::Choice(parts) => Self::Choice(parts.iter().map(Self::without_conditions).collect()),
            Self::Repeat { inner, min, max } => {
                Self::Repeat { inner: inner.without_conditions().into(), min: *min, max: *max }
            }
            Self::Group(inner) => Self::Group(inner.without_conditions().into()),
            Self::LineStart | Self::Test(_) => Self::Sequence(Vec::new()),
        }
    }

    pub fn group_count(&self) -> usize {
        usize::from(matches!(self, Self::Group(_)))
            + self.parts().iter().map(Self::group_count).sum::<usize>()
    }

    /// Splits a regex with one group at that group, unless the group can match more than once.
    pub fn around_group(&self) -> Option<AroundGroup> {
        match self {
            Self::Group(inner) => {
                Some(AroundGroup { before: Vec::new(), group: (**inner).clone(), after: Vec::new() })
            }
            Self::Sequence(parts) => parts.iter().enumerate().find_map(|(index, part)| {
                let AroundGroup { before, group, after } = part.around_group()?;
                let before = [&parts[..index], &before].concat();
                Some(AroundGroup { before, group, after: [&after, &parts[index + 1..]].concat() })
            }),
            Self::Repeat { max, .. } if *max != Some(1) => None,
            _ => self.parts().iter().find_map(Self::around_group),
        }
    }

    /// Whether every match goes through a group that takes at least one character.
    pub fn always_fills_group(&self) -> bool {
        match self {
            Self::Group(inner) => !inner.is_nullable(),
            Self::Choice(parts) => parts.iter().all(Self::always_fills_group),
            Self::Repeat { min: 0, .. } => false,
            _ => self.parts().iter().any(Self::always_fills_group),
        }
    }

    /// Matches the same texts, read backwards, wherever they stand.
    pub fn reversed(&self) -> Self {
        match self {
            Self::Set(set) => Self::Set(*set),
            Self::Sequence(parts) => Self::Sequence(parts.iter().rev().map(Self::reversed).collect()),
            Self::Choice(parts) => Self::Choice(parts.iter().map(Self::reversed).collect()),
            Self::Repeat { inner, min, max } => {
                Self::Repeat { inner: inner.reversed().into(), min: *min, max: *max }
            }
            Self::Group(inner) => inner.reversed(),
            Self::LineStart | Self::Test(_) => Self::Sequence(Vec::new()),
        }
    }

    fn from_class(class: &ClassUnicode, sets: &mut CharSets) -> Self {
        Self::Set(intern(class, sets))
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Set(_) | Self::LineStart | Self::Test(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { inner, .. } | Self::Group(inner) => std::slice::from_ref(inner),
        }
    }
}

fn intern(class: &ClassUnicode, sets: &mut CharSets) -> SetId {
    sets.intern(class.iter().map(|range| (range.start(), range.end())).collect())
}
