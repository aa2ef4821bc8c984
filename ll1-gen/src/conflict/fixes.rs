//! The fix that fits a conflict, spelled so that it can be pasted.

use std::collections::{BTreeSet, HashSet};

use indexmap::IndexSet;

use super::causes::{Cause, place};
use super::example::{Examples, Shortest};
use super::lookahead::telling_apart;
use super::network::{Choice, NodeId, Symbol};
use super::wording::code;
use crate::automata::{Automata, Label, PositionId, add_rules};
use crate::diagnostic::Code;
use crate::grammar::{Alternative, Grammar, Literal, Notation, RuleId, TerminalId, TerminalSet};
use crate::parser::{self, Remedy, Way};

/// A guard that names more tokens than this helps nobody.
const MOST_GUARD_TOKENS: usize = 24;
/// A larger grammar is not built a second time only to try a suggestion.
const MOST_POSITIONS_TO_RETRY: usize = 2000;

pub struct Fixer<'a> {
    pub grammar: &'a Grammar,
    pub automata: &'a Automata,
    pub shortest: &'a Shortest<'a>,
    pub cause: &'a Cause<'a>,
    /// The choices that are shown, in order.
    pub shown: &'a [(PositionId, Way)],
    /// One for each of the cause's ways.
    pub choices: &'a [Choice],
    pub greedy_would_loop: bool,
}

/// Whether a `%greedy` for these causes would only trade them for an endless loop, as it does in
/// `a = a a "x" | ;`, where extending the rule means an empty `a` again and again.
pub fn greedy_would_loop(grammar: &Grammar, automata: &Automata, causes: &[Cause]) -> bool {
    let mut tokens = TerminalSet::new();
    for cause in causes {
        if cause.first.remedy == Some(Remedy::Greedy) {
            tokens.insert_all(&cause.tokens);
        }
    }
    if tokens.is_empty() || automata.positions.len() > MOST_POSITIONS_TO_RETRY {
        return false;
    }
    let (mut mended, mut found) = (grammar.clone(), Vec::new());
    for token in tokens.iter() {
        mended.terminals[token].greedy.get_or_insert_default();
    }
    parser::build(&mended, &mut found).is_err() && found.iter().any(|error| error.code == Code::EndlessLoop)
}

impl Fixer<'_> {
    pub fn fixes(&self, examples: &Examples) -> Vec<String> {
        let remedy = self.cause.first.remedy.filter(|&it| it != Remedy::Greedy || !self.greedy_would_loop);
        if self.shown.iter().all(|&way| matches!(self.label(way), Some(Label::Guard(_)))) {
            return vec![
                "make the guards exclude each other: at some place they must share no token".to_owned(),
            ];
        }
        let is_ambiguous = examples.two_trees.is_some();
        let guard = if is_ambiguous { None } else { self.guard() };
        match (remedy, guard) {
            (_, Some(guard)) => vec![guard],
            (Some(Remedy::Precedence { .. }), None) => self.precedence(),
            (Some(Remedy::Greedy), None) if is_ambiguous => vec![self.greedy()],
            (Some(Remedy::Greedy), None) => vec![self.greedy(), self.merge()],
            (None, None) if is_ambiguous => {
                vec!["remove one of the choices, or add a token that only one of them has".to_owned()]
            }
            (None, None) => vec![self.merge()],
        }
    }

    fn greedy(&self) -> String {
        let tokens = self.declared(&self.cause.tokens).join(" ");
        format!("to always go on rather than end a rule here, add `%greedy {tokens};`")
    }

    fn merge(&self) -> String {
        let names_rules = self.grammar.notation == Notation::Full;
        let example = if names_rules { "; a `_rule` builds no node, so it need not be chosen" } else { "" };
        format!(
            "put the choice off: let both use the same rules up to the token that tells them apart{example}"
        )
    }

    fn precedence(&self) -> Vec<String> {
        let mut operators = self.cause.tokens.clone();
        let (mut tokenless, mut operator_rules) = (BTreeSet::new(), IndexSet::new());
        for &(position, way) in &self.cause.ways {
            if let Way::End(index) = way
                && self.automata.positions[position].endings[index].level.is_none()
                && !self.add_last_tokens(position.into(), &mut operators)
            {
                tokenless.insert(place(self.grammar, self.automata, (position, way)));
                operator_rules.extend(self.operator_rule(position, index));
            }
        }
        let lacking = operators.iter().filter(|&token| self.grammar.terminals[token].precedence.is_none());
        let lacking = self.declared(&lacking.collect()).join(" ");
        let mut fixes = Vec::new();
        if !lacking.is_empty() {
            fixes.push(format!(
                "say how the operators group: add `%left {lacking};`\n\
                 give each level a line of its own, loosest first; `%right` and `%nonassoc` work the same way"
            ));
        }
        for &rule in &operator_rules {
            let name = &self.grammar.rules[rule].name;
            fixes.push(if self.grammar.notation == Notation::Full && !name.starts_with('_') {
                format!("rename `{name}` to `_{name}`, so that it builds no node and each operator keeps its own level")
            } else {
                format!("write an alternative for each token of {}, so that each keeps its own level", code(name))
            });
        }
        let level = &self.declared(&self.cause.tokens)[0];
        let cost = if operator_rules.is_empty() { "" } else { ", and all its operators have that one level" };
        fixes.extend(tokenless.into_iter().map(|span| {
            let alternative = code(&self.grammar.excerpt(span));
            format!(
                "{alternative} has no token to take its precedence from: end it with `%prec {level}`{cost}"
            )
        }));
        fixes
    }

    /// A rule of nothing but tokens that builds a node, within the alternative of an ending.
    fn operator_rule(&self, position: PositionId, ending: usize) -> Option<RuleId> {
        let (position, rules) = (&self.automata.positions[position], &self.grammar.rules);
        let named_in = |alternative: &Alternative| {
            let mut named = Vec::new();
            add_rules(&alternative.body, &mut named);
            named
        };
        let is_operator = |alternative| named_in(alternative).is_empty() && alternative.kind.is_some();
        let named = named_in(&rules[position.rule].alternatives[position.endings[ending].alternative?]);
        named.into_iter().find(|&rule| rules[rule].alternatives.iter().all(is_operator))
    }

    /// Adds the last token on each way to a node. Returns whether every way has one.
    fn add_last_tokens(&self, node: NodeId, tokens: &mut TerminalSet) -> bool {
        let nodes = &self.shortest.network.nodes;
        let (mut seen, mut pending) = (HashSet::from([node]), vec![node]);
        while let Some(node) = pending.pop() {
            for edge in &nodes[node].arrivals {
                match edge.symbol {
                    Symbol::Token(token) => _ = tokens.insert(token),
                    _ => {
                        if seen.insert(edge.source) {
                            pending.push(edge.source);
                        }
                    }
                }
            }
        }
        !seen.contains(&nodes[node].start)
    }

    /// The shortest guard that one of the shown choices could take.
    fn guard(&self) -> Option<String> {
        let guards =
            self.shown.iter().enumerate().filter_map(|(index, &way)| Some((index, self.guard_for(way)?)));
        let (index, guard) = guards.min_by_key(|(_, guard)| guard.len())?;
        if self.grammar.notation == Notation::Textbook {
            return Some(format!(
                "in the full notation, the guard `{guard}` would pick choice {}",
                index + 1
            ));
        }
        let span = place(self.grammar, self.automata, self.shown[index]);
        let (source, text) = (&self.grammar.source, self.grammar.excerpt(span));
        let is_operand = source[..span.start].trim_end().ends_with(':')
            || source[span.end..].trim_start().starts_with(['?', '*', '+']);
        let guarded = match self.shown[index].1 {
            Way::End(_) => format!("{text} {guard}"),
            Way::Edge(_) if is_operand => format!("({guard} {text})"),
            Way::Edge(_) => format!("{guard} {text}"),
        };
        Some(format!(
            "look further ahead with a guard: write choice {} as `{}`",
            index + 1,
            guarded.trim_start()
        ))
    }

    fn guard_for(&self, own: (PositionId, Way)) -> Option<String> {
        let position = &self.automata.positions[own.0];
        let is_written_once = match own.1 {
            Way::Edge(index) => position.edges[index].written.len() == 1,
            Way::End(index) => position.endings[index].alternative.is_some(),
        };
        // A guard wins, so on a symbol that other ways share it would shut those out.
        if !is_written_once || !self.cause.first.rivals.contains(&vec![own]) {
            return None;
        }
        let ways = || self.cause.ways.iter().zip(self.choices);
        let own_place = place(self.grammar, self.automata, own);
        let rivals = ways().filter(|(way, _)| place(self.grammar, self.automata, **way) != own_place);
        let rivals: Vec<_> = rivals.map(|(_, choice)| choice.way).collect();
        let sets = telling_apart(self.shortest, *ways().find(|(way, _)| **way == own)?.1, &rivals)?;
        let has_level = matches!(own.1, Way::End(index) if position.endings[index].level.is_some());
        let overrides_precedence = has_level && !sets[0].difference(&self.cause.tokens).is_empty();
        let size: usize = sets.iter().map(TerminalSet::len).sum();
        if sets.len() < 2 || size > MOST_GUARD_TOKENS || overrides_precedence {
            return None;
        }
        let group = |set| match &self.declared(set)[..] {
            [only] => only.clone(),
            several => format!("({})", several.join(" | ")),
        };
        Some(format!("&({})", sets.iter().map(group).collect::<Vec<_>>().join(" ")))
    }

    fn label(&self, (position, way): (PositionId, Way)) -> Option<Label> {
        if let Way::Edge(index) = way {
            Some(self.automata.positions[position].edges[index].label)
        } else {
            None
        }
    }

    /// Tokens as declarations write them, in either notation.
    fn declared(&self, tokens: &TerminalSet) -> Vec<String> {
        let spelling = |token: TerminalId| {
            let terminal = &self.grammar.terminals[token];
            terminal.name.clone().or(terminal.literal.as_ref().map(Literal::quoted))
        };
        tokens.iter().map(|token| spelling(token).unwrap_or_else(|| "$".to_owned())).collect()
    }
}
