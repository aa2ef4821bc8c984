//! Finds the tokens that the lexer could never produce.

use std::collections::HashSet;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Matcher, Pattern, TerminalSet};

use super::dfa::Dfa;
use super::token::{Token, name};

/// The most rivals that one message names.
const MAX_NAMED: usize = 5;

/// `dfa` is that of the `tokens` of one mode.
pub fn check(
    grammar: &Grammar,
    tokens: &[Token<'_>],
    dfa: &Dfa,
    contextual: &TerminalSet,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut is_produced = vec![false; tokens.len()];
    let mut rivals = vec![HashSet::new(); tokens.len()];
    // A contextual token shadows nothing.
    let is_sure = |&index: &usize| !contextual.contains(tokens[index].pattern.terminal);
    let mut contests = Vec::new();
    for state in dfa.reachable(dfa.starts().collect()) {
        let state = &dfa.states[usize::from(state)];
        contests.push(&state.accepted);
        let Some(probe) = state.probe else { continue };
        for (&verdict, &next) in dfa.states[usize::from(probe)].next.iter().zip(&state.next) {
            let Some(verdict) = dfa.states.get(usize::from(verdict)) else { continue };
            // The character that passes a test may itself make a longer match.
            let longer = dfa.states.get(usize::from(next)).filter(|next| next.probe.is_none());
            match longer.and_then(|longer| longer.accepted.iter().copied().find(is_sure)) {
                Some(winner) => {
                    for &loser in &verdict.accepted {
                        rivals[loser].insert(winner);
                    }
                }
                None => contests.push(&verdict.accepted),
            }
        }
    }
    for accepted in contests {
        let (leading, others) =
            accepted.split_at(accepted.iter().position(is_sure).unwrap_or(accepted.len()));
        for &index in leading {
            is_produced[index] = true;
        }
        let [winner, losers @ ..] = others else { continue };
        is_produced[*winner] = true;
        // The parser may read a soft keyword as the token that it beat.
        let soft = grammar.terminals[tokens[*winner].pattern.terminal].soft.map(|(terminal, _)| terminal);
        for &loser in losers {
            is_produced[loser] |= soft == Some(tokens[loser].pattern.terminal);
            if !is_produced[loser] {
                rivals[loser].insert(*winner);
            }
        }
    }
    for (index, token) in tokens.iter().enumerate() {
        if !is_produced[index] && !token.is_implicit() {
            let mut rivals: Vec<_> = rivals[index].iter().copied().collect();
            rivals.sort_unstable();
            let rivals: Vec<_> = rivals.iter().map(|&rival| tokens[rival].pattern).collect();
            diagnostics.push(never_produced(grammar, token.pattern, &rivals));
        }
    }
}

fn never_produced(grammar: &Grammar, pattern: &Pattern, rivals: &[&Pattern]) -> Diagnostic {
    let token = name(grammar, pattern);
    if rivals.is_empty() {
        return Diagnostic::new(
            Code::ImpossibleToken,
            pattern.span,
            format!("no text matches the token {token}"),
        )
        .note("it needs a character from a class that has none");
    }
    let named = &rivals[..rivals.len().min(MAX_NAMED)];
    let mut names: Vec<_> = named.iter().map(|rival| name(grammar, rival)).collect();
    if rivals.len() > named.len() {
        names.push(format!("{} more", rivals.len() - named.len()));
    }
    let message =
        format!("the token {token} is never produced: all that it matches goes to {}", names.join(" or "));
    let is_literal = |pattern: &Pattern| matches!(pattern.matcher, Matcher::Literal(_));
    let is_earlier = |rival: &Pattern| is_literal(rival) == is_literal(pattern) && rival.span < pattern.span;
    let help = match rivals.iter().find(|rival| is_earlier(rival)) {
        Some(rival) => format!("declare {token} before {}, or remove one of them", name(grammar, rival)),
        None if !rivals.iter().all(|rival| is_literal(rival)) => "remove one of them".to_owned(),
        None => format!("write a rule that chooses between the literals, in place of {token}"),
    };
    let diagnostic = Diagnostic::new(Code::ShadowedToken, pattern.span, message)
        .note("on a tie a literal beats a regex, and then the earlier declaration wins")
        .help(help);
    named.iter().fold(diagnostic, |diagnostic, rival| diagnostic.also(rival.span, "this wins"))
}
