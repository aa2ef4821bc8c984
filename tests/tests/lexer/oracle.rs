//! A naive lexer: at each place it tries every pattern in every way.

use std::collections::BTreeSet;

use crate::{INVALID, Piece};

pub enum Regex {
    OneOf(Vec<char>),
    NoneOf(Vec<char>),
    Sequence(Box<Regex>, Box<Regex>),
    Choice(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
    LineStart,
    Before(Box<Regex>),
    NotBefore(Box<Regex>),
}

pub enum Matcher {
    Literal(String),
    Regex(Regex),
    /// What comes before a group, the group, and what comes after it.
    Grouped([Regex; 3]),
}

pub struct Pattern {
    pub name: String,
    pub is_trivia: bool,
    pub matcher: Matcher,
    pub closer: Option<String>,
    pub is_nested: bool,
    pub action: Option<Action>,
}

pub enum Action {
    Push(usize),
    Pop,
}

pub fn pieces<'a>(modes: &'a [Vec<Pattern>], text: &'a str) -> Vec<Piece<'a>> {
    let (mut pieces, mut stack, mut start) = (Vec::new(), vec![0], 0);
    while start < text.len() {
        let patterns = &modes[*stack.last().unwrap()];
        let mut piece = Piece { name: INVALID, text: &text[start..], is_trivia: false };
        match longest(patterns, text, start) {
            None => {
                let mut offsets = piece.text.char_indices().map(|(offset, _)| offset);
                let len = offsets.find(|&offset| longest(patterns, text, start + offset).is_some());
                piece.text = &piece.text[..len.unwrap_or(piece.text.len())];
            }
            Some((pattern, opener_end)) => {
                if let Some(end) = pattern.whole_end(text, start, opener_end) {
                    piece =
                        Piece { name: &pattern.name, text: &text[start..end], is_trivia: pattern.is_trivia };
                    match pattern.action {
                        Some(Action::Push(mode)) => stack.push(mode),
                        Some(Action::Pop) if stack.len() > 1 => stack.truncate(stack.len() - 1),
                        _ => {}
                    }
                }
            }
        }
        start += piece.text.len();
        pieces.push(piece);
    }
    pieces
}

/// The pattern that wins at `start`, and where its match ends.
fn longest<'a>(patterns: &'a [Pattern], text: &str, start: usize) -> Option<(&'a Pattern, usize)> {
    let matches = patterns.iter().rev().filter_map(|it| Some((it, it.matcher.longest(text, start)?)));
    matches.max_by_key(|&(pattern, end)| (end, matches!(pattern.matcher, Matcher::Literal(_))))
}

impl Pattern {
    fn whole_end(&self, text: &str, start: usize, opener_end: usize) -> Option<usize> {
        let Some(closer) = &self.closer else { return Some(opener_end) };
        let group = self.matcher.group(text, start, opener_end);
        let closer = closer.replace("$1", group);
        let (mut end, mut depth) = (opener_end, 1);
        while depth > 0 {
            if text[end..].starts_with(&closer) {
                (end, depth) = (end + closer.len(), depth - 1);
            } else if let Some(inner) = self.is_nested.then(|| self.matcher.longest(text, end)).flatten() {
                (end, depth) = (inner, depth + usize::from(self.matcher.group(text, end, inner) == group));
            } else {
                end += text[end..].chars().next()?.len_utf8();
            }
        }
        Some(end)
    }
}

impl Matcher {
    fn longest(&self, text: &str, start: usize) -> Option<usize> {
        match self {
            Self::Literal(literal) => text[start..].starts_with(literal).then_some(start + literal.len()),
            Self::Regex(regex) => regex.ends(text, [start].into()).pop_last(),
            Self::Grouped(parts) => {
                parts.iter().fold([start].into(), |starts, part| part.ends(text, starts)).pop_last()
            }
        }
    }

    fn group<'a>(&self, text: &'a str, opener_start: usize, opener_end: usize) -> &'a str {
        let Self::Grouped([before, group, after]) = self else { return "" };
        let ends = |regex: &Regex, start| regex.ends(text, [start].into()).into_iter();
        let spans =
            ends(before, opener_start).flat_map(|start| ends(group, start).map(move |end| (start, end)));
        let (start, end) =
            spans.filter(|&(_, end)| ends(after, end).any(|it| it == opener_end)).max().unwrap();
        &text[start..end]
    }
}

impl Regex {
    /// Where a match can end that begins at one of `starts`.
    fn ends(&self, text: &str, mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let step = |is_wanted: &dyn Fn(&char) -> bool| {
            let end =
                |&start: &usize| Some(start + text[start..].chars().next().filter(is_wanted)?.len_utf8());
            starts.iter().filter_map(end).collect()
        };
        match self {
            _ if starts.is_empty() => starts,
            Self::OneOf(members) => step(&|character| members.contains(character)),
            Self::NoneOf(members) => step(&|character| !members.contains(character)),
            Self::Sequence(first, second) => second.ends(text, first.ends(text, starts)),
            Self::Choice(first, second) => &first.ends(text, starts.clone()) | &second.ends(text, starts),
            Self::LineStart => {
                starts.retain(|&start| {
                    let (before, after) = text.split_at(start);
                    start == 0 || before.ends_with('\n') || before.ends_with('\r') && !after.starts_with('\n')
                });
                starts
            }
            Self::Before(next) | Self::NotBefore(next) => {
                starts.retain(|&start| {
                    next.ends(text, [start].into()).is_empty() != matches!(self, Self::Before(_))
                });
                starts
            }
            Self::Repeat(inner, min, max) => {
                let mut ends = BTreeSet::new();
                for count in 0..=max.unwrap_or(usize::MAX) {
                    starts.retain(|&start| count < *min || ends.insert(start));
                    if starts.is_empty() {
                        break;
                    }
                    starts = inner.ends(text, starts);
                }
                ends
            }
        }
    }
}
