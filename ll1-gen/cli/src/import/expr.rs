//! The right side of a rule, with all that any notation can say in one.

use std::collections::HashSet;

use ll1_gen::tooling::grammar::{Literal, Span};

use super::class::Class;

/// Whatever makes one bounds how deeply it nests, so all others may recurse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Name(String),
    Literal(Literal),
    /// Any one of these characters.
    Class(Class),
    EndOfInput,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    /// What the first matches and the second does not, and where the source says so.
    Except(Box<[Expr; 2]>, Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub least: usize,
    pub most: Option<usize>,
}

impl Count {
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub const ANY: Self = Self { least: 0, most: None };
    pub const SOME: Self = Self { least: 1, most: None };

    pub fn exactly(times: usize) -> Self {
        Self { least: times, most: Some(times) }
    }

    /// The sign that rules and regexes have for it.
    pub fn sign(self) -> Option<char> {
        match self {
            Self::OPTIONAL => Some('?'),
            Self::ANY => Some('*'),
            Self::SOME => Some('+'),
            _ => None,
        }
    }
}

impl Expr {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn text(text: &str) -> Self {
        if text.is_empty() {
            return Self::EMPTY;
        }
        Self::Literal(Literal { text: text.to_owned(), ignores_case: false })
    }

    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Sequence(inner) => flat.extend(inner),
                item => flat.push(item),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    pub fn choice(branches: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for branch in branches {
            match branch {
                Self::Choice(inner) => flat.extend(inner),
                branch => flat.push(branch),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) }
    }

    pub fn repeated(self, count: Count) -> Self {
        match self {
            _ if count.most == Some(0) || self == Self::EMPTY => Self::EMPTY,
            _ if count == Count::exactly(1) => self,
            Self::Repeat(item, inner) if inner.sign().is_some() && count.sign().is_some() => {
                Self::Repeat(item, if inner == count { count } else { Count::ANY })
            }
            _ => Self::Repeat(Box::new(self), count),
        }
    }

    /// The items of a sequence. Anything else is its own only item.
    pub fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// The branches of a choice. Anything else is its own only branch.
    pub fn branches(&self) -> &[Self] {
        if let Self::Choice(branches) = self { branches } else { std::slice::from_ref(self) }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(item, _) => std::slice::from_ref(item),
            Self::Except(pair, _) => &pair[..],
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(item, _) => std::slice::from_mut(item),
            Self::Except(pair, _) => &mut pair[..],
            _ => &mut [],
        }
    }

    /// This expression and all within it, in the order written.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.children().iter().rev());
            Some(part)
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| if let Self::Name(name) = part { Some(name.as_str()) } else { None })
    }

    pub fn size(&self) -> usize {
        let own_size = |part: &Self| if let Self::Literal(literal) = part { literal.text.len() } else { 1 };
        self.parts().map(own_size).sum()
    }

    pub fn depth(&self) -> usize {
        1 + self.children().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Lets `change` replace each part, from the inside out.
    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Self)) {
        for child in self.children_mut() {
            child.rewrite(change);
        }
        *self = match self.take() {
            Self::Sequence(items) => Self::sequence(items),
            Self::Choice(branches) => Self::choice(branches),
            Self::Repeat(item, count) => item.repeated(count),
            other => other,
        };
        change(self);
    }

    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::EMPTY)
    }

    /// Whether it can match the empty text, if `rule_can` says so of the rules.
    pub fn can_be_empty(&self, rule_can: &dyn Fn(&str) -> bool) -> bool {
        match self {
            Self::Name(name) => rule_can(name),
            Self::Literal(_) | Self::Class(_) | Self::EndOfInput => false,
            Self::Sequence(items) => items.iter().all(|item| item.can_be_empty(rule_can)),
            Self::Choice(branches) => branches.iter().any(|branch| branch.can_be_empty(rule_can)),
            Self::Repeat(item, count) => count.least == 0 || item.can_be_empty(rule_can),
            Self::Except(pair, _) => pair[0].can_be_empty(rule_can) && !pair[1].can_be_empty(rule_can),
        }
    }

    /// What it matches besides the empty text, if anything. `rest_of` gives the same of a rule that can be empty.
    pub fn non_empty(
        &self,
        rule_can: &dyn Fn(&str) -> bool,
        rest_of: &mut dyn FnMut(&str) -> Option<Self>,
    ) -> Option<Self> {
        if !self.can_be_empty(rule_can) {
            return Some(self.clone());
        }
        let mut branches = Vec::new();
        match self {
            Self::Name(name) => branches.extend(rest_of(name)),
            Self::Sequence(items) => {
                for (index, item) in items.iter().enumerate() {
                    let first = item.non_empty(rule_can, rest_of);
                    branches.extend(
                        first.map(|first| {
                            Self::sequence([first].into_iter().chain(items[index + 1..].to_vec()))
                        }),
                    );
                }
            }
            Self::Repeat(item, count) => {
                let item = item.non_empty(rule_can, rest_of);
                branches.extend(item.map(|item| item.repeated(Count { least: 1, ..*count })));
            }
            _ => branches
                .extend(self.children().iter().filter_map(|branch| branch.non_empty(rule_can, rest_of))),
        }
        (!branches.is_empty()).then(|| Self::choice(branches))
    }

    /// At least the size of what [`Self::non_empty`] gives.
    pub fn size_without_empty(&self) -> usize {
        let copies =
            |part: &Self| if let Self::Sequence(items) = part { items.len() * part.size() } else { 0 };
        self.size() + self.parts().map(copies).sum::<usize>()
    }

    /// The characters that a pattern can begin with.
    pub fn first_characters(&self) -> Class {
        if let Self::Literal(literal) = self {
            return Class::union(&Class::of_each(literal).next());
        }
        let mut classes: Vec<_> = self.as_class().into_iter().collect();
        for part in self.children() {
            classes.push(part.first_characters());
            if matches!(self, Self::Sequence(_)) && !part.can_be_empty(&|_| false) {
                break;
            }
        }
        Class::union(&classes)
    }

    pub fn without_repeated_branches(self) -> Self {
        let mut seen = HashSet::new();
        Self::choice(self.branches().iter().filter(|branch| seen.insert(*branch)).cloned())
    }

    /// The characters, if it is a choice of single characters.
    pub fn as_class(&self) -> Option<Class> {
        match self {
            Self::Class(class) => Some(class.clone()),
            Self::Literal(literal) if literal.text.chars().nth(1).is_none() => Class::of_each(literal).next(),
            Self::Choice(branches) => {
                Some(Class::union(&branches.iter().map(Self::as_class).collect::<Option<Vec<_>>>()?))
            }
            _ => None,
        }
    }

    /// The character, if it matches only that.
    pub fn as_character(&self) -> Option<char> {
        self.as_class()?.only()
    }
}
