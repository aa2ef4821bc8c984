//! One deterministic automaton for each rule, over the symbols of its right side.
//!
//! Determinising factors the common prefixes within a rule, EBNF and all, and merges two ways
//! through it that give the same children.

mod corners;
mod fields;
mod nfa;
mod sets;
mod subsets;

pub use corners::Corners;
pub use fields::FieldClash;
pub use sets::Sets;

use crate::grammar::{Grammar, Guard, KindId, LevelId, RuleId, TerminalId};
use crate::support::{IdVec, Interner, Span, define_id};

define_id!(PositionId);
define_id!(GuardId);

#[derive(Debug)]
pub struct Automata {
    pub positions: IdVec<PositionId, Position>,
    /// `None` for a rule that no entry point reaches.
    pub rules: IdVec<RuleId, Option<RuleAutomaton>>,
    /// Wherever one names a token, it also lists the soft keywords that can be read as that token.
    pub guards: Interner<GuardId, Guard>,
    pub field_clashes: Vec<FieldClash>,
}

#[derive(Clone, Copy, Debug)]
pub struct RuleAutomaton {
    pub start: PositionId,
    /// The start of `goal = rule`, which stands for whoever calls the rule.
    pub goal: PositionId,
}

/// A state of a rule's automaton: all the places that a dot can be after the same symbols.
#[derive(Debug)]
pub struct Position {
    pub rule: RuleId,
    /// Their labels are distinct and in order.
    pub edges: Vec<Edge>,
    /// Their kinds are distinct, so two of them are a conflict.
    pub endings: Vec<Ending>,
}

#[derive(Debug)]
pub struct Edge {
    pub label: Label,
    pub target: PositionId,
    /// Each place where the label is written: an index into the rule's alternatives, and the span.
    pub written: Vec<(usize, Span)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Terminal(TerminalId),
    Rule(RuleId),
    Guard(GuardId),
}

/// A way for a rule to end.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    /// An index into the rule's alternatives. `None` at the end of a goal.
    pub alternative: Option<usize>,
    pub kind: Option<KindId>,
    /// From `%prec`, or else from the last token on the way here that has a precedence.
    pub level: Option<LevelId>,
}

/// Rewriting this rule took more steps than the budget allows.
#[derive(Clone, Copy, Debug)]
pub struct GaveUp(pub RuleId);

impl Automata {
    pub fn new(grammar: &Grammar) -> Result<Self, GaveUp> {
        let mut automata = Self {
            positions: IdVec::new(),
            rules: IdVec::filled(None, grammar.rules.len()),
            guards: Interner::default(),
            field_clashes: Vec::new(),
        };
        let mut budget = subsets::BUDGET;
        let mut pending = grammar.starts.clone();
        while let Some(rule) = pending.pop() {
            if automata.rules[rule].is_none() {
                let nfa = nfa::Nfa::new(grammar, rule, &mut automata.guards);
                pending.extend(nfa.rules());
                let start =
                    subsets::determinise(grammar, &nfa, &mut automata, &mut budget).ok_or(GaveUp(rule))?;
                automata.rules[rule] = Some(RuleAutomaton { start, goal: automata.add_goal(rule) });
            }
        }
        Ok(automata)
    }

    /// The automaton of a rule that an entry point reaches.
    pub fn of(&self, rule: RuleId) -> RuleAutomaton {
        self.rules[rule].expect("only reachable rules are asked for")
    }

    /// The alternatives at a position as they are written, each with a dot: `e = e "+" • e`.
    pub fn describe(&self, grammar: &Grammar, position: PositionId) -> Vec<String> {
        let Position { rule, edges, endings } = &self.positions[position];
        let rule = &grammar.rules[*rule];
        let before_symbols =
            edges.iter().flat_map(|edge| &edge.written).map(|(index, span)| (*index, span.start));
        let ended = endings.iter().filter_map(|ending| ending.alternative);
        let mut dots: Vec<_> = before_symbols.chain(ended.map(|index| (index, usize::MAX))).collect();
        dots.sort_unstable();
        dots.dedup_by_key(|(index, _)| *index);
        dots.into_iter().map(|(index, dot)| grammar.dotted(rule, &rule.alternatives[index], dot)).collect()
    }

    fn add_goal(&mut self, rule: RuleId) -> PositionId {
        let endings = vec![Ending { alternative: None, kind: None, level: None }];
        let target = self.positions.push(Position { rule, edges: Vec::new(), endings });
        let edges = vec![Edge { label: Label::Rule(rule), target, written: Vec::new() }];
        self.positions.push(Position { rule, edges, endings: Vec::new() })
    }
}

impl Position {
    pub fn target(&self, label: Label) -> Option<PositionId> {
        let index = self.edges.binary_search_by_key(&label, |edge| edge.label).ok()?;
        Some(self.edges[index].target)
    }

    /// The edges that are labelled with a rule.
    pub fn calls(&self) -> impl Iterator<Item = (RuleId, PositionId)> {
        self.edges.iter().filter_map(|edge| match edge.label {
            Label::Rule(rule) => Some((rule, edge.target)),
            _ => None,
        })
    }
}
