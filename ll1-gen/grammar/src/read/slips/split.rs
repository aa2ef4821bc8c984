//! Finds the symbols in a word that was written without its spaces.

use std::collections::HashSet;

use crate::read::syntax::{EMPTY, File, PRIMES, is_name_character};

/// The names that a textbook grammar defines.
pub struct Names<'a> {
    pub rules: HashSet<&'a str>,
    tokens: HashSet<&'a str>,
    /// The bytes of the longest.
    longest: usize,
}

impl<'a> Names<'a> {
    pub fn new(file: &File<'a>) -> Self {
        let (mut rules, mut tokens, mut longest) = (HashSet::new(), HashSet::new(), 0);
        for rule in &file.rules {
            rules.insert(rule.name.text);
            longest = rule.name.text.len().max(longest);
        }
        for token in &file.declarations.tokens {
            tokens.insert(token.name.text);
            longest = token.name.text.len().max(longest);
        }
        Self { rules, tokens, longest }
    }

    pub fn contains(&self, word: &str) -> bool {
        self.rules.contains(word) || self.tokens.contains(word)
    }

    /// The symbols of `(S)`, `TE'` or `aSb`, or `None` if the word hides no name.
    pub fn split<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        let mut pieces = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let name = self
                .prefixes(rest)
                .find(|prefix| !splits_letters(rest, prefix.len()) && self.contains(prefix));
            let piece = name.unwrap_or_else(|| first_run(rest));
            match name.is_none().then(|| self.split_letters(piece)).flatten() {
                Some(parts) => pieces.extend(parts),
                None => pieces.push(piece),
            }
            rest = &rest[piece.len()..];
        }
        let hides_name = pieces.iter().any(|piece| self.contains(piece) || EMPTY.contains(piece));
        (hides_name && pieces.len() > 1).then_some(pieces)
    }

    fn split_letters<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        // A keyword that the commonest names of rules happen to spell.
        if word == "ELSE" {
            return None;
        }
        self.only_rules(word).or_else(|| self.capitals_among_small_letters(word))
    }

    fn only_rules<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        // For each length of a prefix that is made of names, the last of them.
        let mut last_name = vec![None; word.len() + 1];
        for (start, _) in word.char_indices() {
            if start == 0 || last_name[start].is_some() {
                for name in self.prefixes(&word[start..]).filter(|name| self.rules.contains(name)) {
                    last_name[start + name.len()].get_or_insert(name);
                }
            }
        }
        let (mut names, mut end) = (Vec::new(), word.len());
        while end > 0 {
            let name = last_name[end]?;
            names.insert(0, name);
            end -= name.len();
        }
        Some(names)
    }

    fn capitals_among_small_letters<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        let mut pieces = Vec::new();
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let piece = if first.is_uppercase() {
                let capital =
                    &rest[..rest.len() - rest[first.len_utf8()..].trim_start_matches(is_mark).len()];
                self.prefixes(capital).find(|name| self.rules.contains(name))?
            } else if first.is_alphanumeric() {
                &rest[..rest
                    .find(|next: char| next.is_uppercase() || !next.is_alphanumeric())
                    .unwrap_or(rest.len())]
            } else {
                return None;
            };
            pieces.push(piece);
            rest = &rest[piece.len()..];
        }
        Some(pieces)
    }

    /// The prefixes of a text that are short enough to be names, longest first.
    fn prefixes<'w>(&self, text: &'w str) -> impl Iterator<Item = &'w str> + use<'w> {
        (1..=text.len().min(self.longest)).rev().filter_map(|end| text.get(..end))
    }
}

fn is_letter(character: char) -> bool {
    is_name_character(character) || PRIMES.contains(&character)
}

/// What may follow the capital in the name of a rule: `E'`, `A1`.
fn is_mark(character: char) -> bool {
    character.is_numeric() || PRIMES.contains(&character)
}

fn splits_letters(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_letter) && text[at..].starts_with(is_letter)
}

/// The leading literal, or letters, digits and primes, or else the first character.
fn first_run(text: &str) -> &str {
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => &text[..text[1..].find(quote).map_or(1, |length| length + 2)],
        Some(first) if !is_name_character(first) => &text[..first.len_utf8()],
        _ => &text[..text.find(|next| !is_letter(next)).unwrap_or(text.len())],
    }
}
