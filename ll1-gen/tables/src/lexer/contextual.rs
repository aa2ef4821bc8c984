//! Warns of a contextual token that changes nothing, and of one that lets a keyword cut a word in two.

use std::collections::HashMap;

use indexmap::IndexMap;
use ll1_grammar::analysis::{Bnf, Sets};
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Matcher, Pattern, Symbol, TerminalId, TerminalSet};
use ll1_grammar::support::{IdVec, Span};

use super::alphabet::{Alphabet, NON_ASCII};
use super::dfa::{DEAD, Dfa};
use super::token::Token;

/// The most keywords that one message names.
const MAX_NAMED: usize = 5;

/// What the DFAs of the modes show about the contextual tokens.
#[derive(Default)]
pub struct Survey {
    /// Those in place of which something else can be lexed.
    contested: TerminalSet,
    /// By contextual token and keyword: the token matches the keyword and a further letter, and nothing else
    /// surely does. These can begin with such a letter.
    cuts: IndexMap<(TerminalId, TerminalId), TerminalSet>,
}

impl Survey {
    /// `dfa` is that of the `tokens` of one mode.
    pub fn add_mode(
        &mut self,
        tokens: &[Token<'_>],
        dfa: &Dfa,
        alphabet: &Alphabet,
        contextual: &TerminalSet,
    ) {
        if !contextual.is_empty() {
            let mode = Mode { tokens, dfa };
            self.contested.insert_all(&mode.contested());
            self.add_cuts(&mode, alphabet, contextual);
        }
    }

    pub fn report(&self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        let idle = grammar.contextual_tokens().difference(&self.contested);
        for token in idle.iter() {
            diagnostics.push(uncontested(grammar, token));
        }
        if self.cuts.is_empty() {
            return;
        }
        // If no token can begin with the rest of the word, cutting it only moves an error.
        let bnf = Bnf::new(grammar);
        let followers = Sets::new(&bnf).follow_of_terminals(grammar, &bnf);
        let (mut names, mut keywords) = (Vec::new(), IdVec::filled(Vec::new(), grammar.terminals.len()));
        for (&(name, keyword), rests) in &self.cuts {
            if followers[keyword].intersects(rests) {
                if keywords[name].is_empty() {
                    names.push(name);
                }
                keywords[name].push(keyword);
            }
        }
        for name in names {
            diagnostics.push(cut_word(grammar, name, &keywords[name]));
        }
    }

    fn add_cuts(&mut self, mode: &Mode<'_>, alphabet: &Alphabet, contextual: &TerminalSet) {
        let letters = classes_of_letters(alphabet);
        let is_name = |pattern: &&Pattern| matches!(pattern.matcher, Matcher::Regex(_));
        let mut beginning_with = HashMap::new();
        for keyword in mode.tokens.iter().map(|token| token.pattern).filter(|it| it.closer.is_none()) {
            let Matcher::Literal(literal) = &keyword.matcher else { continue };
            if !literal.text.ends_with(is_letter) {
                continue;
            }
            let classes = literal.text.chars().map(|character| alphabet.class_of(character.into()));
            let state = classes.fold(0, |state, class| mode.next(state, class));
            for &letter in &letters {
                let longer = mode.matches(mode.next(state, letter));
                if let Some(name) = longer.iter().copied().find(is_name)
                    && longer.iter().all(|pattern| contextual.contains(pattern.terminal))
                {
                    let first = mode.next(0, letter);
                    let rests = beginning_with.entry(first).or_insert_with(|| mode.matches_from(first));
                    self.cuts.entry((name.terminal, keyword.terminal)).or_default().insert_all(rests);
                }
            }
        }
    }
}

struct Mode<'a> {
    tokens: &'a [Token<'a>],
    dfa: &'a Dfa,
}

impl Mode<'_> {
    /// The tokens with a match that begins with a match of another.
    fn contested(&self) -> TerminalSet {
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

    fn next(&self, state: u16, class: usize) -> u16 {
        if state == DEAD { DEAD } else { self.dfa.states[usize::from(state)].next[class] }
    }

    /// All that a state accepts, before any character.
    fn matches(&self, state: u16) -> Vec<&Pattern> {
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
    fn matches_from(&self, state: u16) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        for state in self.dfa.reachable(vec![state]) {
            for pattern in self.matches(state) {
                tokens.insert(pattern.terminal);
            }
        }
        tokens
    }
}

/// Each once, in the order of their first letters. Beyond ASCII, a range goes by its first character.
fn classes_of_letters(alphabet: &Alphabet) -> Vec<usize> {
    let (mut classes, mut is_listed) = (Vec::new(), vec![false; alphabet.class_count]);
    for code_point in (0..NON_ASCII).chain(alphabet.ranges_beyond_ascii().iter().map(|range| range.0)) {
        let class = alphabet.class_of(code_point);
        if char::from_u32(code_point).is_some_and(is_letter)
            && !std::mem::replace(&mut is_listed[class], true)
        {
            classes.push(class);
        }
    }
    classes
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn uncontested(grammar: &Grammar, token: TerminalId) -> Diagnostic {
    let (keyword, span) = declaration(grammar, token);
    let message = format!("`{keyword}` makes no difference to {}", quoted(grammar, token));
    Diagnostic::new(Code::UnusedDeclaration, span, message)
        .note("no other token or trivia matches its text or the start of it, so none could be lexed in its place")
        .help(format!("leave it out of the `{keyword}`"))
}

fn cut_word(grammar: &Grammar, name: TerminalId, keywords: &[TerminalId]) -> Diagnostic {
    let mut named: Vec<_> = keywords.iter().take(MAX_NAMED).map(|&it| quoted(grammar, it)).collect();
    if keywords.len() > named.len() {
        named.push(format!("{} more", keywords.len() - named.len()));
    }
    let (span, name) = (declaration(grammar, name).1, quoted(grammar, name));
    let message = format!("where {name} cannot come, {} can match the start of a word", named.join(" or "));
    Diagnostic::new(Code::KeywordInWord, span, message)
        .also(grammar.terminals[keywords[0]].span, "the rest of the word would be read as the next token")
        .help(format!("declare another token with the pattern of {name} after it, and use that in no rule"))
        .help("or, if the aim is to use keywords as names, use `%soft` for them instead")
}

/// What makes a token contextual, and its place there.
fn declaration(grammar: &Grammar, token: TerminalId) -> (&'static str, Span) {
    match grammar.lookahead.tokens.iter().find(|&&(named, _)| named == token) {
        Some(&(_, span)) => ("%lookahead", span),
        None => ("%contextual", grammar.terminals[token].contextual.unwrap_or_default()),
    }
}

fn quoted(grammar: &Grammar, token: TerminalId) -> String {
    format!("`{}`", grammar.spelling(Symbol::Terminal(token)))
}
