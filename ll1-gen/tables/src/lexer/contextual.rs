//! Warns of a contextual token that changes nothing, and of one that lets a keyword cut a word in two.

use std::cell::OnceCell;
use std::collections::HashMap;

use indexmap::IndexMap;
use ll1_grammar::analysis::{Bnf, Sets};
use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Literal, Matcher, Pattern, Symbol, TerminalId, TerminalSet};
use ll1_grammar::support::{IdVec, Span};

use super::alphabet::{Alphabet, NON_ASCII};
use super::mode_dfa::{Followers, ModeDfa};

/// The most keywords that one message names.
const MAX_NAMED: usize = 5;
/// The search for other ways to lex a literal is quadratic.
const LONGEST_CHECKED: usize = 32;

/// What the DFAs of the modes show about the contextual tokens.
#[derive(Default)]
pub struct Survey {
    /// Those in place of which something else can be lexed.
    contested: TerminalSet,
    /// Those of them whose text a sentence may have as other tokens. It is worked out for the literals of a `%lookahead`.
    read_otherwise: TerminalSet,
    followers: OnceCell<Followers>,
    /// By contextual token and keyword: the token matches the keyword and a further letter, and nothing else
    /// surely does. These can begin with such a letter.
    cuts: IndexMap<(TerminalId, TerminalId), TerminalSet>,
}

impl Survey {
    pub fn add_mode(
        &mut self,
        grammar: &Grammar,
        mode: &ModeDfa<'_>,
        alphabet: &Alphabet,
        contextual: &TerminalSet,
    ) {
        if contextual.is_empty() {
            return;
        }
        let contested = mode.contested().intersection(contextual);
        for pattern in
            mode.tokens.iter().map(|token| token.pattern).filter(|it| contested.contains(it.terminal))
        {
            let is_read_otherwise = match &pattern.matcher {
                Matcher::Literal(literal) if is_checked(grammar, pattern.terminal, literal) => {
                    let text: Vec<_> = literal.text.chars().map(|it| alphabet.class_of(it.into())).collect();
                    mode.may_lex_otherwise(grammar, pattern.terminal, &text, self.followers(grammar))
                }
                _ => true,
            };
            if is_read_otherwise {
                self.read_otherwise.insert(pattern.terminal);
            }
        }
        self.contested.insert_all(&contested);
        self.add_cuts(mode, alphabet, contextual);
    }

    pub fn report(&self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        let idle = grammar.contextual_tokens().difference(&self.contested);
        for token in idle.iter() {
            diagnostics.push(uncontested(grammar, token));
        }
        for token in self.contested.difference(&self.read_otherwise).iter() {
            diagnostics.push(never_read_otherwise(grammar, token));
        }
        if self.cuts.is_empty() {
            return;
        }
        // If no token can begin with the rest of the word, cutting it only moves an error.
        let followers = self.followers(grammar);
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

    fn followers(&self, grammar: &Grammar) -> &Followers {
        self.followers.get_or_init(|| {
            let bnf = Bnf::new(grammar);
            Sets::new(&bnf).follow_of_terminals(grammar, &bnf)
        })
    }

    fn add_cuts(&mut self, mode: &ModeDfa<'_>, alphabet: &Alphabet, contextual: &TerminalSet) {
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

/// Whether a `%lookahead` names a token that has just one text, and a short one.
fn is_checked(grammar: &Grammar, token: TerminalId, literal: &Literal) -> bool {
    let is_named = grammar.lookahead.tokens.iter().any(|&(named, _)| named == token);
    is_named && !literal.ignores_case && literal.text.len() <= LONGEST_CHECKED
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

fn never_read_otherwise(grammar: &Grammar, token: TerminalId) -> Diagnostic {
    let message = format!("`%lookahead {}` settles nothing", grammar.spelling(Symbol::Terminal(token)));
    Diagnostic::new(Code::UnusedDeclaration, declaration(grammar, token).1, message)
        .note("its text can be lexed as other tokens, but no rule has those in a row")
        .help("leave it out of the `%lookahead`")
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
