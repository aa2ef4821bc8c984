//! What the manual says a text means: a naive lexer, guided by the Earley parser, tries every reading in turn.

use std::collections::BTreeSet;
use std::ops::Range;

use super::earley::{Chart, END, Productions};
use super::lexicon::{Declaration, Lexicon, Pattern};

pub type Tokens = Vec<(char, Range<usize>)>;

#[derive(Debug)]
pub struct Success {
    pub tokens: Tokens,
    /// Several if the preference leaves a tie.
    pub trees: Vec<String>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Failure {
    pub offset: usize,
    pub expected: BTreeSet<char>,
}

pub fn read(grammar: &Productions, lexicon: &Lexicon, text: &str) -> Result<Success, Failure> {
    let mut search = Search { lexicon, text, furthest: Failure::default() };
    search.go_on(&Chart::new(grammar), &Tokens::new(), 0).ok_or(search.furthest)
}

struct Search<'a> {
    lexicon: &'a Lexicon,
    text: &'a str,
    furthest: Failure,
}

impl Search<'_> {
    /// The first reading from here that succeeds.
    fn go_on(&mut self, chart: &Chart<'_>, tokens: &Tokens, offset: usize) -> Option<Success> {
        let expected = chart.expected();
        if offset == self.text.len() && expected.contains(&END) {
            let texts: Vec<_> = tokens.iter().map(|(_, span)| &self.text[span.clone()]).collect();
            return Some(Success { tokens: tokens.clone(), trees: chart.best_trees(&texts) });
        }
        for (kind, len) in self.readings(&self.text[offset..], &expected) {
            let success = match kind {
                None => self.go_on(chart, tokens, offset + len),
                Some(kind) if expected.contains(&kind) => {
                    let tokens = [tokens.clone(), vec![(kind, offset..offset + len)]].concat();
                    self.go_on(&chart.after(kind), &tokens, offset + len)
                }
                Some(_) => None,
            };
            if success.is_some() {
                return success;
            }
        }
        self.fail(offset, &expected);
        None
    }

    /// The kind and length of what `rest` may begin with, best first. Trivia has no kind.
    fn readings(&self, rest: &str, expected: &BTreeSet<char>) -> Vec<(Option<char>, usize)> {
        let fits = |token: &Declaration| token.kind.is_some_and(|kind| expected.contains(&kind));
        let is_contextual =
            |token: &Declaration| token.soft.is_none() && (token.is_contextual || token.is_named);
        let mut matches: Vec<_> =
            self.lexicon.0.iter().map(|token| (token, token.pattern.match_len(rest))).collect();
        matches.retain(|&(token, len)| len > 0 && (fits(token) || !is_contextual(token)));
        // The sort is stable, so the earlier declaration wins what is left of a tie.
        matches
            .sort_by_key(|&(token, len)| (rest.len() - len, !matches!(token.pattern, Pattern::Literal(_))));

        let mut readings = Vec::new();
        for (token, len) in matches {
            readings.push((token.kind, len));
            if token.soft.is_some() && (token.is_named || !fits(token)) {
                readings.push((token.soft, len));
            }
            if token.soft.is_some() || !token.is_named {
                break;
            }
        }
        readings
    }

    fn fail(&mut self, offset: usize, expected: &BTreeSet<char>) {
        if offset > self.furthest.offset {
            self.furthest = Failure { offset, expected: BTreeSet::new() };
        }
        if offset == self.furthest.offset {
            let as_names =
                self.lexicon.0.iter().filter(|token| token.soft.is_some_and(|name| expected.contains(&name)));
            self.furthest.expected.extend(as_names.filter_map(|token| token.kind).chain(expected.clone()));
        }
    }
}
