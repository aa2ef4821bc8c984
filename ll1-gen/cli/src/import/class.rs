//! Sets of characters.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::hash::{Hash, Hasher};

use ll1_gen::tooling::grammar::Literal;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class(pub ClassUnicode);

impl Class {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self(ClassUnicode::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last))))
    }

    pub fn of(characters: &str) -> Self {
        Self::new(characters.chars().map(|character| (character, character)))
    }

    /// The characters among these code points, which may include surrogates or go beyond Unicode.
    pub fn between(first: u32, last: u32) -> Self {
        let clip =
            |(low, high): (u32, u32)| char::from_u32(first.max(low)).zip(char::from_u32(last.min(high)));
        Self::new(
            [(0, 0xD7FF), (0xE000, 0x10FFFF)].into_iter().filter_map(clip).filter(|(from, to)| from <= to),
        )
    }

    /// What each character of a literal matches.
    pub fn of_each(literal: &Literal) -> impl Iterator<Item = Self> {
        literal.text.chars().map(|it| {
            let cases = if literal.ignores_case {
                [it.to_ascii_lowercase(), it.to_ascii_uppercase()]
            } else {
                [it; 2]
            };
            Self::new(cases.map(|case| (case, case)))
        })
    }

    pub fn union<'a>(classes: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::new(classes.into_iter().flat_map(Self::ranges))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.0.intersect(&other.0);
        both
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.0.difference(&other.0);
        rest
    }

    pub fn complement(&self) -> Self {
        Self::new([('\0', char::MAX)]).without(self)
    }

    pub fn ranges(&self) -> impl Iterator<Item = (char, char)> {
        self.0.iter().map(|range| (range.start(), range.end()))
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.ranges().flat_map(|(first, last)| first..=last)
    }

    pub fn contains(&self, character: char) -> bool {
        self.ranges().any(|(first, last)| (first..=last).contains(&character))
    }

    pub fn is_empty(&self) -> bool {
        self.0.ranges().is_empty()
    }

    pub fn only(&self) -> Option<char> {
        self.characters().next().filter(|_| self.characters().nth(1).is_none())
    }

    /// Cuts classes into pieces that do not overlap. With each piece come the classes that hold it.
    ///
    /// `None` if too many classes share too many pieces.
    pub fn partition(classes: &[&Self]) -> Option<Vec<(Self, Vec<usize>)>> {
        const BUDGET: usize = 250_000;
        let mut budget = BUDGET;
        let mut borders = BTreeMap::<u32, Vec<usize>>::new();
        for (index, class) in classes.iter().enumerate() {
            for border in class.ranges().flat_map(|(first, last)| [u32::from(first), u32::from(last) + 1]) {
                borders.entry(border).or_default().push(index);
            }
        }
        let mut pieces = Vec::<(Vec<Self>, Vec<usize>)>::new();
        let (mut inside, mut places) = (BTreeSet::new(), HashMap::new());
        for ((&start, crossed), &end) in borders.iter().zip(borders.keys().skip(1)) {
            for &index in crossed {
                if !inside.remove(&index) {
                    inside.insert(index);
                }
            }
            budget = budget.checked_sub(inside.len())?;
            let stretch = Self::between(start, end - 1);
            if !inside.is_empty() && !stretch.is_empty() {
                let place = *places.entry(inside.clone()).or_insert(pieces.len());
                if place == pieces.len() {
                    pieces.push((Vec::new(), inside.iter().copied().collect()));
                }
                pieces[place].0.push(stretch);
            }
        }
        Some(pieces.into_iter().map(|(stretches, holders)| (Self::union(&stretches), holders)).collect())
    }
}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for range in self.ranges() {
            range.hash(state);
        }
    }
}

/// As a regex.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(only) = self.only() {
            return f.write_str(&escaped(only, r"\/.+*?()|[]{}^$"));
        }
        let others = self.complement();
        let is_negated = self.contains(char::MAX) && !others.is_empty();
        f.write_str(if is_negated { "[^" } else { "[" })?;
        for (first, last) in if is_negated { &others } else { self }.ranges() {
            let [from, to] = [first, last].map(|it| escaped(it, r"\/[]^-&~"));
            match u32::from(last) - u32::from(first) {
                0 => write!(f, "{from}"),
                1 => write!(f, "{from}{to}"),
                _ => write!(f, "{from}-{to}"),
            }?;
        }
        f.write_str("]")
    }
}

fn escaped(character: char, special: &str) -> String {
    match character {
        _ if special.contains(character) => format!("\\{character}"),
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        ' '..='~' => character.to_string(),
        '\0'..='\u{FF}' => format!("\\x{:02X}", u32::from(character)),
        _ => format!("\\u{{{:X}}}", u32::from(character)),
    }
}
