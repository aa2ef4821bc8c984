//! Warns of an operator of several tokens that takes its left operand at one level, and its right one at another.
//!
//! The first token's level decides whether the operator may begin, and the last one's whether it may end. Where an
//! operand stands between the two, as in `a ? b : c`, that is how each side is given its level.

use std::collections::HashSet;

use indexmap::IndexMap;
use ll1_grammar::diagnostic::{Code, Diagnostic, Edit};
use ll1_grammar::grammar::{Symbol, TerminalId};

use super::Facts;
use super::settle::Used;
use crate::automata::{Edge, Label, PositionId, Written};

pub fn warn(facts: &Facts, used: &Used, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = facts.grammar;
    let compared = &used.precedence.alternatives;
    // By alternative: the tokens that its operator can begin with, and one that a later one overrules.
    let mut operators = IndexMap::<_, (Vec<TerminalId>, Option<(TerminalId, TerminalId, Written)>)>::new();
    for position in facts.corners.after_first_operand.iter() {
        for (first, edge) in next_tokens(facts, position) {
            for written in &edge.written {
                operators.entry((written.rule, written.alternative)).or_default().0.push(first);
            }
            for (later, written) in overruling(facts, first, edge.target) {
                let (_, overruled) = operators.entry((written.rule, written.alternative)).or_default();
                overruled.get_or_insert((first, later, written));
            }
        }
    }
    for (firsts, overruled) in operators.values() {
        let Some((first, later, written)) = *overruled else { continue };
        let alternative = &grammar.rules[written.rule].alternatives[written.alternative];
        if alternative.precedence.is_some() || !compared.contains(&alternative.number) {
            continue;
        }
        let level = |token: TerminalId| grammar.terminals[token].precedence.map(|(level, _)| level);
        let has_one_level = firsts.iter().all(|&other| level(other) == level(first));
        let (first, later) =
            (grammar.spelling(Symbol::Terminal(first)), grammar.spelling(Symbol::Terminal(later)));
        let message = format!("an operator that begins with `{first}` takes its level from `{later}`");
        let warning = Diagnostic::new(Code::OperatorLevel, written.span, message).note(
            "an alternative has the level of its last token that has one, so its two sides bind differently",
        );
        diagnostics.push(if has_one_level {
            let edit = Edit::insert(alternative.body.span.end, format!(" %prec {first}"));
            warning.fix(format!("end the alternative with `%prec {first}`"), vec![edit])
        } else {
            warning.help("give this operator an alternative of its own, with a `%prec`")
        });
    }
}

/// The tokens that can come next at a position, past any guards.
fn next_tokens<'f>(facts: &'f Facts, position: PositionId) -> Vec<(TerminalId, &'f Edge)> {
    let (mut tokens, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![position]);
    while let Some(position) = pending.pop() {
        for edge in &facts.automata.positions[position].edges {
            match edge.label {
                Label::Terminal(token) => tokens.push((token, edge)),
                Label::Guard(_) if seen.insert(edge.target) => pending.push(edge.target),
                Label::Guard(_) | Label::Rule(_) => {}
            }
        }
    }
    tokens
}

/// The tokens between `first` and a last operand that give the alternative another level. `after` follows `first`.
fn overruling(facts: &Facts, first: TerminalId, after: PositionId) -> Vec<(TerminalId, Written)> {
    let Facts { grammar, automata, corners, .. } = facts;
    let Some((own_level, _)) = grammar.terminals[first].precedence else { return Vec::new() };
    let (mut found, mut seen, mut pending) =
        (Vec::new(), HashSet::new(), vec![(after, None::<(TerminalId, &Edge)>)]);
    while let Some((position, last)) = pending.pop() {
        if automata.positions[position].calls().any(|(_, rest)| corners.after_last_operand.contains(rest))
            && let Some((token, edge)) = last
        {
            for &written in &edge.written {
                found.push((token, written));
            }
        }
        for (token, edge) in
            next_tokens(facts, position).into_iter().filter(|(_, edge)| seen.insert(edge.target))
        {
            let level = grammar.terminals[token].precedence;
            pending.push((
                edge.target,
                level.map_or(last, |(level, _)| (level != own_level).then_some((token, edge))),
            ));
        }
    }
    found
}
