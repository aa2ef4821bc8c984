//! Puts choices and their examples into words.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Symbol, TerminalId, TerminalSet};
use ll1_grammar::support::{Span, shortened};

use super::example::{Derivation, Event, Examples, Piece};
use super::network::{Network, NodeId};

/// How many tokens of a sentence are shown on each side of the dot, and twice as many pieces of a tree.
const MOST_WORDS: usize = 24;
/// How many tokens of a conflict, or rules of a chain, are named.
const MOST_NAMES: usize = 5;

pub struct Wording<'a> {
    pub grammar: &'a Grammar,
    pub network: &'a Network,
}

impl Wording<'_> {
    /// Underlines the choices, each with what it does, and adds how the token gets there and the examples.
    pub fn report(&self, headline: &str, choices: &[(Span, String)], examples: &Examples) -> Diagnostic {
        let verdict = if examples.two_trees.is_some() { "the grammar is ambiguous: " } else { "" };
        let label = |index: usize| format!("choice {}: {}", index + 1, choices[index].1);
        let mut report =
            Diagnostic::new(Code::Conflict, choices[0].0, format!("{verdict}{headline}")).label(label(0));
        for (index, (span, _)) in choices.iter().enumerate().skip(1) {
            report = report.also(*span, label(index));
        }
        if let ([Some(one), Some(other), ..], None) = (&examples.derivations[..], &examples.two_trees)
            && let Some([first, second]) = parting(one, other)
        {
            report = report.also(first, "choice 1 is inside this").also(second, "choice 2 is inside this");
        }
        for (index, derivation) in examples.derivations.iter().enumerate() {
            if let Some(derivation) = derivation
                && let Some(way) = self.way_of_token(derivation)
            {
                report.notes.push(format!("in choice {}, {way}", index + 1));
            }
        }
        for (index, derivation) in examples.derivations.iter().enumerate() {
            report.notes.push(match (derivation, &examples.two_trees) {
                (Some(derivation), Some(_)) if index == 0 => {
                    format!("this input has two trees: {}", self.sentence(derivation))
                }
                (_, Some([one, other])) if index == 1 => {
                    format!("choice 1 builds {}\nchoice 2 builds {}", self.tree(one), self.tree(other))
                }
                (Some(derivation), _) => {
                    format!("an input for choice {}: {}", index + 1, self.sentence(derivation))
                }
                (None, _) => format!("choice {} has no input that is short enough to show", index + 1),
            });
        }
        self.with_examples(report, examples)
    }

    pub fn with_examples(&self, mut report: Diagnostic, examples: &Examples) -> Diagnostic {
        let names = self.grammar.json_names();
        for derivation in examples.derivations.iter().flatten() {
            report.examples.push(derivation.sentence().0.iter().map(|&token| names[token].clone()).collect());
        }
        report
    }

    /// As in "`a`, `b` or the end of input".
    pub fn tokens(&self, tokens: &TerminalSet) -> String {
        let mut names: Vec<_> = tokens.iter().take(MOST_NAMES).map(|token| self.token(token)).collect();
        if tokens.len() > MOST_NAMES {
            names[MOST_NAMES - 1] = format!("{} other tokens", tokens.len() - MOST_NAMES + 1);
        }
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
    }

    pub fn token(&self, token: TerminalId) -> String {
        if token == TerminalId::END { "the end of input".to_owned() } else { code(&self.spelling(token)) }
    }

    pub fn sentence(&self, derivation: &Derivation) -> String {
        let (tokens, dot) = derivation.sentence();
        let shown = dot.saturating_sub(MOST_WORDS)..tokens.len().min(dot + MOST_WORDS);
        let mut words: Vec<_> = tokens[shown.clone()].iter().map(|&token| self.spelling(token)).collect();
        words.insert(dot - shown.start, "•".to_owned());
        let gap = |is_cut, text| if is_cut { text } else { "" };
        format!("{}{}{}", gap(shown.start > 0, "… "), words.join(" "), gap(shown.end < tokens.len(), " …"))
    }

    /// The rules that end between the dot and the next token, or else those that begin there.
    fn way_of_token(&self, derivation: &Derivation) -> Option<String> {
        let mut open = open_at_dot(derivation);
        let (mut ended, mut begun) = (Vec::new(), Vec::new());
        let mut after_dot = derivation.0.iter().skip_while(|&&event| event != Event::Dot);
        let next = after_dot.find_map(|&event| {
            match event {
                Event::Token(token, span) => return Some((token, span)),
                Event::Open(callee, span) => begun.push((callee, span)),
                Event::Close(_) if begun.pop().is_none() => ended.extend(open.pop()),
                Event::Close(_) | Event::Dot => {}
            }
            None
        });
        let (ends, begins) =
            (self.chain(&ended, ", which can end "), self.chain(&begun, ", which can begin with "));
        let Some((token, span)) = next else {
            return ends.map(|ends| format!("the input can end after {ends}"));
        };
        let (token, place) = (self.token(token), self.dotted(begun.first().map_or(span, |(_, span)| *span))?);
        match (ends, begins) {
            (Some(ends), _) => Some(format!("{token} can follow {ends}: {place}")),
            (None, _) if !ended.is_empty() => Some(format!("{token} can come next: {place}")),
            (None, begins) => {
                begins.map(|begins| format!("the next rule is {begins}, which can begin with {token}"))
            }
        }
    }

    fn chain(&self, calls: &[(NodeId, Span)], link: &str) -> Option<String> {
        let rules = calls.iter().filter_map(|(callee, _)| self.network.nodes[*callee].rule);
        let mut names: Vec<_> = rules.map(|rule| code(&self.grammar.rules[rule].name)).collect();
        if names.len() > MOST_NAMES {
            let skipped = format!("{} more rules in turn", names.len() - 3);
            names = vec![names[0].clone(), names[1].clone(), skipped, names[names.len() - 1].clone()];
        }
        (!names.is_empty()).then(|| names.join(link))
    }

    /// The alternative that holds a symbol, with a dot before it.
    pub fn dotted(&self, symbol: Span) -> Option<String> {
        self.grammar.rules.iter().find_map(|rule| {
            let alternative =
                rule.alternatives.iter().find(|it| it.body.span.range().contains(&symbol.start))?;
            Some(code(&self.grammar.dotted(rule, alternative, symbol.start)))
        })
    }

    pub fn tree(&self, pieces: &[Piece]) -> String {
        let mut text = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            let from_edge = index.min(pieces.len() - 1 - index);
            match *piece {
                _ if from_edge >= 2 * MOST_WORDS => text += if index == 2 * MOST_WORDS { " …" } else { "" },
                Piece::Open(kind) => text += &format!(" ({}", self.grammar.kinds[kind].name),
                Piece::Token(token) => text += &format!(" {}", self.spelling(token)),
                Piece::Close => text.push(')'),
                Piece::Chain => text += " …",
            }
        }
        text.trim_start().to_owned()
    }

    fn spelling(&self, token: TerminalId) -> String {
        self.grammar.spelling(Symbol::Terminal(token))
    }
}

/// Source text in backquotes, cut short if it is long.
pub fn code(text: &str) -> String {
    const LONGEST: usize = 160;
    format!("`{}`", shortened(text, LONGEST))
}

/// The first calls at which the ways to two choices differ, if both go on into a rule there.
fn parting(one: &Derivation, other: &Derivation) -> Option<[Span; 2]> {
    let mut calls = open_at_dot(one).into_iter().zip(open_at_dot(other));
    calls
        .find(|(one, other)| one != other)
        .filter(|(one, other)| one.0 != other.0)
        .map(|(one, other)| [one.1, other.1])
}

/// The calls that are open at the dot, outermost first.
fn open_at_dot(derivation: &Derivation) -> Vec<(NodeId, Span)> {
    let mut open = Vec::new();
    for event in &derivation.0 {
        match *event {
            Event::Open(callee, span) => open.push((callee, span)),
            Event::Close(_) => _ = open.pop(),
            Event::Token(..) => {}
            Event::Dot => break,
        }
    }
    open
}
