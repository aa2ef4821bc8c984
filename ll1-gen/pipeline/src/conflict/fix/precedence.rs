//! Proposes the precedence that the operators of one expression lack.

use std::collections::{BTreeMap, HashSet};
use std::iter;

use ll1_grammar::diagnostic::Edit;
use ll1_grammar::grammar::{
    Alternative, Associativity, Form, LevelId, Notation, RuleId, TerminalId, TerminalSet,
};
use ll1_grammar::read::{Meaning, mentions};
use ll1_grammar::support::{IdSet, IdVec};
use ll1_tables::automata::add_rules;
use ll1_tables::parser::{Remedy, Way};

use super::operators::{Fixity, Tier};
use super::{Case, Fixer, Proposal, Sort};
use crate::conflict::network::{NodeId, Symbol};
use crate::conflict::wording::code;

/// What a conflict knows of one alternative.
#[derive(Default)]
struct Operation {
    /// The tokens with which it extends its left operand.
    firsts: TerminalSet,
    /// Whether it ends in an operand.
    is_open: bool,
    /// If it lacks a level, the tokens that it could take one from.
    lasts: TerminalSet,
    /// Whether it lacks a level, and such a token too.
    needs_prec: bool,
}

type Operations = BTreeMap<(RuleId, usize), Operation>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    Written(LevelId),
    New(Tier),
}

struct Plan {
    /// Where each token without a level goes.
    lines: IdVec<TerminalId, Option<Line>>,
    /// The alternatives that get a `%prec`.
    precs: Vec<((RuleId, usize), TerminalId)>,
    /// The rules of operators that have several levels, which one `%prec` would make one.
    mixed_rules: IdSet<RuleId>,
}

impl Fixer<'_> {
    pub(super) fn precedence(&self, case: &Case) -> Option<Proposal> {
        let (plan, rules) = (self.plan(case)?, &self.grammar.rules);
        let (mut steps, mut edits) = self.line_edits(&plan);
        for &((rule, index), token) in &plan.precs {
            let (span, prec) = (rules[rule].alternatives[index].body.span, self.editor.token(token));
            steps.push(format!("end {} with `%prec {prec}`", code(&self.grammar.excerpt(span))));
            edits.push(Edit::insert(span.end, format!(" %prec {prec}")));
        }
        for rule in plan.mixed_rules.iter() {
            let (name, source) = (self.hideable(rule)?, &self.grammar.source);
            steps.push(format!(
                "rename `{name}` to `_{name}`, so that it builds no node and each operator keeps its level"
            ));
            for mention in mentions(source) {
                if mention.meaning == Meaning::Rule && source[mention.span.range()] == *name {
                    edits.push(Edit::insert(mention.span.start, "_"));
                }
            }
        }
        let mut help = format!("say how the operators group: {}", steps.join("; "));
        if plan.lines.iter().any(|line| matches!(line, Some(Line::New(_)))) {
            help += "\nlater lines bind tighter; this is the usual order, so check that it is yours";
        }
        (!edits.is_empty()).then_some(Proposal { help, edits, sort: Sort::Declaration })
    }

    /// Help for each rule of operators that no edit can give their own levels.
    pub(super) fn operator_advice(&self, case: &Case) -> Vec<String> {
        let is_expression = matches!(case.cause.first.remedy, Some(Remedy::Precedence { .. }));
        let Some(plan) = is_expression.then(|| self.plan(case)).flatten() else { return Vec::new() };
        let advice = |rule: RuleId| {
            let name = code(&self.grammar.rules[rule].name);
            format!("for precedence to count, write an alternative for each token of {name}")
        };
        plan.mixed_rules.iter().filter(|&rule| self.hideable(rule).is_none()).map(advice).collect()
    }

    /// The name of a rule, if a `_` before it would make it build no node.
    fn hideable(&self, rule: RuleId) -> Option<&str> {
        let name = &self.grammar.rules[rule].name;
        (self.grammar.notation == Notation::Full && !name.starts_with('_')).then_some(name)
    }

    fn plan(&self, case: &Case) -> Option<Plan> {
        let (operations, terminals) = (self.operations(case), &self.grammar.terminals);
        let mut plan = Plan {
            lines: IdVec::filled(None, terminals.len()),
            precs: Vec::new(),
            mixed_rules: IdSet::new(),
        };
        let line_of = |plan: &Plan, token: TerminalId| {
            terminals[token].precedence.map(|(level, _)| Line::Written(level)).or(plan.lines[token])
        };
        let usual = |token: TerminalId, fixity| self.usual_line(Tier::of(&terminals[token], fixity));

        // What begins an operation has to be compared with the level at which that operation ends.
        for (&(rule, index), operation) in &operations {
            let prec = self.grammar.rules[rule].alternatives[index].precedence;
            let is_application = operation.needs_prec && self.operator_rule(rule, index).is_none();
            for token in operation.firsts.iter().filter(|&token| terminals[token].precedence.is_none()) {
                let ends_one = operations.values().any(|other| other.lasts.contains(token));
                let is_infix = (operation.is_open && !is_application) || ends_one;
                let line = match prec {
                    Some((level, _)) => Line::Written(level),
                    None if is_infix || self.is_operator_rule(rule) => usual(token, Fixity::Infix),
                    None => usual(token, Fixity::Postfix),
                };
                plan.lines[token].get_or_insert(line);
            }
        }
        for (&(rule, index), operation) in &operations {
            let operator_rule = self.operator_rule(rule, index).filter(|_| operation.needs_prec);
            let mut operators = operation.firsts.clone();
            if let Some(rule) = operator_rule.filter(|_| operators.is_empty()) {
                operators = self.sets.first[self.automata.rules[rule]?.start].clone();
            }
            let own_line = operation.firsts.iter().find_map(|token| line_of(&plan, token));
            for token in operation.lasts.iter().chain(operators.iter()) {
                if line_of(&plan, token).is_none() {
                    plan.lines[token] = Some(own_line.unwrap_or(usual(token, Fixity::Prefix)));
                }
            }
            if operation.needs_prec {
                let first = operators
                    .iter()
                    .max_by_key(|&token| (line_of(&plan, token), std::cmp::Reverse(token)))?;
                let is_mixed = operators.iter().any(|token| line_of(&plan, token) != line_of(&plan, first));
                match operator_rule.filter(|_| is_mixed) {
                    Some(rule) => _ = plan.mixed_rules.insert(rule),
                    None => plan.precs.push(((rule, index), first)),
                }
            }
        }
        Some(plan)
    }

    fn operations(&self, case: &Case) -> Operations {
        let mut operations = Operations::new();
        for &(id, way) in &case.cause.ways {
            let position = &self.automata.positions[id];
            match way {
                Way::Edge(index) => {
                    let edge = &position.edges[index];
                    let tokens = self.sets.predict(self.automata, edge, &TerminalSet::new());
                    for written in &edge.written {
                        let operation = operations.entry((written.rule, written.alternative)).or_default();
                        operation.firsts.insert_all(&tokens.intersection(&case.cause.tokens));
                    }
                }
                Way::End(index) => {
                    let Some(alternative) = position.endings[index].alternative else { continue };
                    let operation = operations.entry((position.rule, alternative)).or_default();
                    operation.is_open = true;
                    if position.endings[index].level.is_none() {
                        operation.needs_prec |= !self.add_last_tokens(id.into(), &mut operation.lasts);
                    }
                }
            }
        }
        operations
    }

    /// The written line of an operator of this tier, or else a new one.
    fn usual_line(&self, tier: Tier) -> Line {
        let known = self.written_tiers().into_iter().find(|&(_, other)| other == tier);
        known.map_or(Line::New(tier), |(level, _)| Line::Written(level))
    }

    /// The levels of the well-known operators that have one, and those that `%prec` gives to a sign.
    fn written_tiers(&self) -> Vec<(LevelId, Tier)> {
        let mut tiers = Vec::new();
        for terminal in self.grammar.terminals.iter() {
            let Some((level, _)) = terminal.precedence else { continue };
            match Tier::of(terminal, Fixity::Infix) {
                Tier::OtherInfix => {}
                tier => tiers.push((level, tier)),
            }
        }
        for alternative in self.grammar.alternatives() {
            if let (Some((level, _)), Form::Sequence(items)) =
                (alternative.precedence, &alternative.body.form)
                && let ([_, _], [operators @ .., _]) = (&items[..], &named_in(alternative)[..])
                && operators.iter().all(|&rule| self.is_operator_rule(rule))
            {
                tiers.push((level, Tier::Prefix));
            }
        }
        tiers
    }

    /// The written line above which a new one is least out of the usual order. `None` is below them all.
    fn level_after(&self, tier: Tier) -> Option<LevelId> {
        let (known, levels) = (self.written_tiers(), self.grammar.levels.ids());
        let out_of_order = |next: Option<LevelId>| {
            known
                .iter()
                .filter(|&&(level, other)| next.is_none_or(|next| level < next) != (other < tier))
                .count()
        };
        if tier == Tier::Keyword {
            return self.grammar.levels.ids().next();
        }
        let (mut best, mut least) = (None, out_of_order(None));
        for level in levels.rev() {
            let count = out_of_order(Some(level));
            if count < least {
                (best, least) = (Some(level), count);
            }
        }
        best
    }

    /// The edits that give tokens their levels, and each in words.
    fn line_edits(&self, plan: &Plan) -> (Vec<String>, Vec<Edit>) {
        let levels = &self.grammar.levels;
        // Sorted by line. A `BTreeMap` would take longer to compile.
        let mut by_line = Vec::<(Line, TerminalSet)>::new();
        for (token, &line) in plan.lines.entries() {
            let Some(line) = line else { continue };
            match by_line.binary_search_by_key(&line, |it| it.0) {
                Ok(index) => _ = by_line[index].1.insert(token),
                Err(index) => by_line.insert(index, (line, TerminalSet::of(token))),
            }
        }
        let (mut steps, mut edits) = (Vec::new(), Vec::new());
        // The new lines, by where they go among the written ones.
        let (mut below_all, mut above) = (Vec::new(), IdVec::filled(Vec::new(), levels.len()));
        for &(line, ref tokens) in &by_line {
            let tokens = self.editor.tokens(tokens).join(" ");
            match line {
                Line::Written(level) => {
                    steps.push(format!(
                        "add `{tokens}` to {}",
                        code(&self.grammar.excerpt(levels[level].span))
                    ));
                    edits.push(Edit::insert(levels[level].span.end, format!(" {tokens}")));
                }
                Line::New(tier) => {
                    let keyword =
                        if tier.associativity() == Associativity::Left { "%left" } else { "%right" };
                    let lines = self.level_after(tier).map_or(&mut below_all, |next| &mut above[next]);
                    lines.push(format!("{keyword} {tokens};"));
                }
            }
        }
        let by_next_level =
            iter::once((None, &below_all)).chain(above.entries().map(|(next, lines)| (Some(next), lines)));
        for (next, lines) in by_next_level {
            if lines.is_empty() {
                continue;
            }
            let beside =
                |word, level: LevelId| format!(" {word} {}", code(&self.grammar.excerpt(levels[level].span)));
            let (edit, place) = match (next, levels.ids().next_back()) {
                (Some(next), _) => (self.editor.before_level(next, lines), beside("above", next)),
                (None, Some(last)) => (self.editor.after_level(last, lines), beside("below", last)),
                (None, None) => (self.editor.declare(lines), String::new()),
            };
            steps.push(format!("add `{}`{place}", lines.join(" ")));
            edits.push(edit);
        }
        (steps, edits)
    }

    /// The first rule of operators that an alternative names.
    fn operator_rule(&self, rule: RuleId, alternative: usize) -> Option<RuleId> {
        let named = named_in(&self.grammar.rules[rule].alternatives[alternative]);
        named.into_iter().find(|&rule| self.is_operator_rule(rule))
    }

    /// Whether a rule has nothing but tokens.
    fn is_operator_rule(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule].alternatives.iter().all(|alternative| named_in(alternative).is_empty())
    }

    /// Adds the last token on each way to a node. Returns whether every way has one.
    fn add_last_tokens(&self, node: NodeId, tokens: &mut TerminalSet) -> bool {
        let nodes = &self.shortest.network.nodes;
        let (mut seen, mut pending) = (HashSet::new(), vec![node]);
        seen.insert(node);
        while let Some(node) = pending.pop() {
            for edge in &nodes[node].arrivals {
                if let Symbol::Token(token) = edge.symbol {
                    tokens.insert(token);
                } else if seen.insert(edge.source) {
                    pending.push(edge.source);
                }
            }
        }
        !seen.contains(&nodes[node].start)
    }
}

fn named_in(alternative: &Alternative) -> Vec<RuleId> {
    let mut named = Vec::new();
    add_rules(&alternative.body, &mut named);
    named
}
