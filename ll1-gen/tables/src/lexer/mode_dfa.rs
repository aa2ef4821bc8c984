//! What the DFA of a mode says about the ways to lex a text.

use ll1_grammar::grammar::{Grammar, Pattern, TerminalId, TerminalSet};
use ll1_grammar::support::IdVec;

use super::dfa::{DEAD, Dfa};
use super::token::Token;

pub struct ModeDfa<'a> {
    pub tokens: &'a [Token<'a>],
    pub dfa: &'a Dfa,
}

/// By token, those that can come just after it.
pub type Followers = IdVec<TerminalId, TerminalSet>;

impl ModeDfa<'_> {
    /// The tokens with a match that begins with a match of another.
    pub fn contested(&self) -> TerminalSet {
        // For each state, what has matched on some way to it. Any two are as good as all.
        let mut earlier = vec![TerminalSet::new(); self.dfa.states.len()];
        let mut pending = self.dfa.reachable(self.dfa.starts().collect());
        let mut contested = TerminalSet::new();
        while let Some(state) = pending.pop() {
            let own: TerminalSet = self.matches(state).iter().map(|pattern| pattern.terminal).collect();
            let mut matched = earlier[usize::from(state)].clone();
            matched.insert_all(&own);
            if matched.len() > 1 {
                contested.insert_all(&own);
            }
            if matched.is_empty() {
                continue;
            }
            for &next in self.dfa.states[usize::from(state)].next.iter().filter(|&&next| next != DEAD) {
                let known = &mut earlier[usize::from(next)];
                if known.len() < 2 && !matched.difference(known).is_empty() {
                    known.extend(matched.iter().take(2));
                    pending.push(next);
                }
            }
        }
        contested
    }

    /// Whether a sentence may have the text of a token, given as classes, as other tokens. In doubt it may.
    pub fn may_lex_otherwise(
        &self,
        grammar: &Grammar,
        token: TerminalId,
        text: &[usize],
        followers: &Followers,
    ) -> bool {
        // For each place in the text, the tokens that can begin there.
        let mut beginning = vec![TerminalSet::new(); text.len()];
        beginning[0] = grammar.terminals_with_pattern().difference(&TerminalSet::of(token));
        for start in 0..text.len() {
            let expected = std::mem::take(&mut beginning[start]);
            if expected.is_empty() {
                continue;
            }
            let is_in_doubt = |other: TerminalId| {
                grammar.terminals[other].is_trivia || grammar.terminals[other].soft.is_some()
            };
            for mut state in self.dfa.starts() {
                for end in start + 1..=text.len() {
                    state = self.next(state, text[end - 1]);
                    for pattern in self.matches(state) {
                        let is_plain =
                            end < text.len() && pattern.closer.is_none() && pattern.action.is_none();
                        if is_in_doubt(pattern.terminal) || (expected.contains(pattern.terminal) && !is_plain)
                        {
                            return true;
                        } else if expected.contains(pattern.terminal) {
                            beginning[end].insert_all(&followers[pattern.terminal]);
                        }
                    }
                }
                // The last token may go on beyond the text.
                if start > 0
                    && state != DEAD
                    && self.matches_from(state).iter().any(|it| expected.contains(it) || is_in_doubt(it))
                {
                    return true;
                }
            }
        }
        false
    }

    pub fn next(&self, state: u16, class: usize) -> u16 {
        if state == DEAD { DEAD } else { self.dfa.states[usize::from(state)].next[class] }
    }

    /// All that a state accepts, before any character.
    pub fn matches(&self, state: u16) -> Vec<&Pattern> {
        let Some(state) = self.dfa.states.get(usize::from(state)) else { return Vec::new() };
        let mut regexes = state.accepted.clone();
        if let Some(probe) = state.probe {
            for &verdict in &self.dfa.states[usize::from(probe)].next {
                if let Some(verdict) = self.dfa.states.get(usize::from(verdict)) {
                    regexes.extend_from_slice(&verdict.accepted);
                }
            }
        }
        regexes.sort_unstable();
        regexes.dedup();
        regexes.iter().map(|&regex| self.tokens[regex].pattern).collect()
    }

    /// The tokens that can match in a state or later.
    pub fn matches_from(&self, state: u16) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        for state in self.dfa.reachable(vec![state]) {
            for pattern in self.matches(state) {
                tokens.insert(pattern.terminal);
            }
        }
        tokens
    }
}
