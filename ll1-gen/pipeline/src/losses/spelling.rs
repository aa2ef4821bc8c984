//! A short text for a sentence, read off the lexer's automaton.

use std::collections::HashSet;

use ll1_grammar::grammar::{Grammar, TerminalId};
use ll1_grammar::support::{Id, IdVec};
use ll1_rt::lexer::Stream;
use ll1_rt::tables::{END, LexerState, LexerTables, ModeAction};

/// What words are made of, the most readable first.
const CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ\
                          _\"'!#$%&()*+,-./:;<=>?@[\\]^`{|}~ \n\t\r";

pub struct Speller<'a> {
    lexer: &'a LexerTables<'a>,
    words: IdVec<TerminalId, Option<String>>,
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &Grammar, lexer: &'a LexerTables<'a>) -> Self {
        let mut words: IdVec<TerminalId, _> =
            grammar.terminals.iter().map(|terminal| Some(terminal.literal.as_ref()?.text.clone())).collect();
        for mode in modes(lexer) {
            for (state, text) in matches(lexer, mode, CHARACTERS) {
                let accept = lexer.accept(state);
                let closer =
                    lexer.effect(accept).and_then(|effect| effect.closer).map_or("", |closer| closer.text);
                words[TerminalId::new(accept.kind.into())]
                    .get_or_insert_with(|| text + &closer.replace("$1", ""));
            }
        }
        Self { lexer, words }
    }

    /// A word for each token, with the space before it, such that the lexer finds the first `agreed` of them.
    pub fn spell(&self, tokens: &[TerminalId], agreed: usize) -> Option<Vec<String>> {
        let mut words = Vec::new();
        for &token in tokens {
            words.push(self.words[token].as_deref()?);
        }
        let spacings: [fn(&str, &str) -> bool; 3] = [
            |one, next| !one.trim().is_empty() && !next.trim().is_empty(),
            |one, next| one.ends_with(char::is_alphanumeric) && next.starts_with(char::is_alphanumeric),
            |_, _| false,
        ];
        for has_space in spacings {
            let gap = |at: usize| if at > 0 && has_space(words[at - 1], words[at]) { " " } else { "" };
            let spaced: Vec<_> = (0..words.len()).map(|at| [gap(at), words[at]].concat()).collect();
            let text = spaced.concat();
            let found = Stream::new(self.lexer, &text).map(|token| usize::from(token.kind));
            if found.take(agreed).eq(tokens.iter().take(agreed).map(|token| token.index())) {
                return Some(spaced);
            }
        }
        None
    }
}

/// The start state of each mode that the lexer can enter.
pub fn modes(lexer: &LexerTables) -> Vec<LexerState> {
    let mut starts = vec![lexer.start];
    for effect in lexer.effects {
        if let Some(ModeAction::Push(start)) = effect.action
            && !starts.contains(&start)
        {
            starts.push(start);
        }
    }
    starts
}

/// Each accepting state that these characters lead to, with its shortest text. Shorter texts come first.
pub fn matches(lexer: &LexerTables, start: LexerState, characters: &str) -> Vec<(LexerState, String)> {
    let (mut found, mut seen, mut done) = (vec![(start, String::new())], HashSet::new(), 0);
    while let Some((state, text)) = found.get(done).cloned() {
        for character in characters.chars() {
            if let Some(next) = lexer.step(state, character).filter(|&next| seen.insert(next)) {
                found.push((next, format!("{text}{character}")));
            }
        }
        done += 1;
    }
    found.retain(|&(state, _)| lexer.accept(state).kind != END);
    found
}
