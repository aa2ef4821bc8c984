//! One deterministic automaton for each rule, over the symbols of its right side.
//!
//! Determinising factors the common prefixes within a rule, EBNF and all, and merges two ways
//! through it that give the same children.

mod corners;
mod fields;
mod inlining;
mod nfa;
mod sets;
mod subsets;

pub use corners::Corners;
pub use fields::FieldClash;
pub use inlining::{add_rules, inlinable};
pub use sets::Sets;

use ll1_grammar::grammar::{Grammar, Guard, KindId, LevelId, RuleId, TerminalId};
use ll1_grammar::support::{Id, IdSet, IdVec, Interner, Span, define_id};

define_id!(PositionId);
define_id!(GuardId);

pub struct Automata {
    pub positions: IdVec<PositionId, Position>,
    /// `None` for a rule that no entry point reaches, or that is inlined.
    pub rules: IdVec<RuleId, Option<RuleAutomaton>>,
    /// Wherever one names a token, it also lists the soft keywords that can be read as that token.
    pub guards: Interner<GuardId, Guard>,
    pub field_clashes: Vec<FieldClash>,
}

#[derive(Clone, Copy)]
pub struct RuleAutomaton {
    pub start: PositionId,
    /// The start of `goal = rule`, which stands for whoever calls the rule.
    pub goal: PositionId,
}

/// A state of a rule's automaton: all the places that a dot can be after the same symbols.
pub struct Position {
    pub rule: RuleId,
    /// Their labels are distinct and in order.
    pub edges: Vec<Edge>,
    /// Their kinds are distinct, so two of them are a conflict.
    pub endings: Vec<Ending>,
    /// The alternatives that can end here. Those of one kind share an ending.
    pub ended: Vec<usize>,
}

pub struct Edge {
    pub label: Label,
    pub target: PositionId,
    /// Each place where the label is written, in order.
    pub written: Vec<Written>,
}

/// A symbol in an alternative of a rule: the automaton's own, or one that is inlined in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Written {
    pub rule: RuleId,
    pub alternative: usize,
    pub span: Span,
    /// As [`ll1_grammar::grammar::Expr::number`].
    pub number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Terminal(TerminalId),
    Rule(RuleId),
    Guard(GuardId),
}

/// A way for a rule to end.
#[derive(Clone, Copy)]
pub struct Ending {
    /// An index into the rule's alternatives. `None` at the end of a goal.
    pub alternative: Option<usize>,
    pub kind: Option<KindId>,
    /// From `%prec`, or else from the last token on the way here that has a precedence.
    pub level: Option<LevelId>,
}

/// Rewriting this rule took more steps than the budget allows.
#[derive(Clone, Copy)]
pub struct GaveUp(pub RuleId);

impl Automata {
    /// The `inlined` rules, which must be [`inlinable`], are written out wherever they are used.
    pub fn new(grammar: &Grammar, inlined: &IdSet<RuleId>) -> Result<Self, GaveUp> {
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
                let nfa = nfa::Nfa::new(grammar, rule, inlined, &mut automata.guards, &mut budget)
                    .ok_or(GaveUp(rule))?;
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

    /// The edges of all positions.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.positions.iter().flat_map(|position| &position.edges)
    }

    /// The alternatives at a position as they are written, each with a dot: `e = e "+" • e`.
    pub fn describe(&self, grammar: &Grammar, position: PositionId) -> Vec<String> {
        let Position { rule, edges, endings, .. } = &self.positions[position];
        // Each alternative, with the number and the offset of the part after its dot.
        let mut dots = Vec::new();
        for edge in edges {
            for it in &edge.written {
                dots.push(((it.rule, it.alternative), (it.number, it.span.start)));
            }
        }
        for alternative in endings.iter().filter_map(|ending| ending.alternative) {
            dots.push(((*rule, alternative), (usize::MAX, usize::MAX)));
        }
        dots.sort_unstable();
        dots.dedup_by_key(|(alternative, _)| *alternative);
        let mut described = Vec::new();
        for &((rule, index), (number, dot)) in &dots {
            let rule = &grammar.rules[rule];
            let alternative = &rule.alternatives[index];
            let in_template = grammar.dotted_in_template(rule, alternative, number);
            described.push(in_template.unwrap_or_else(|| grammar.dotted(rule, alternative, dot)));
        }
        described
    }

    fn add_goal(&mut self, rule: RuleId) -> PositionId {
        let endings = vec![Ending { alternative: None, kind: None, level: None }];
        let target = self.positions.push(Position { rule, edges: Vec::new(), endings, ended: Vec::new() });
        let edges = vec![Edge { label: Label::Rule(rule), target, written: Vec::new() }];
        self.positions.push(Position { rule, edges, endings: Vec::new(), ended: Vec::new() })
    }
}

impl Label {
    /// Sorts as the label does, and is a pair for the same reason as [`Span::key`]. It leaves `(0, 0)` for no label.
    pub fn key(self) -> (usize, usize) {
        match self {
            Self::Terminal(terminal) => (1, terminal.index()),
            Self::Rule(rule) => (2, rule.index()),
            Self::Guard(guard) => (3, guard.index()),
        }
    }

    pub fn rule(self) -> Option<RuleId> {
        if let Self::Rule(rule) = self { Some(rule) } else { None }
    }
}

impl Position {
    pub fn ends_goal(&self) -> bool {
        self.endings.first().is_some_and(|ending| ending.alternative.is_none())
    }

    pub fn target(&self, label: Label) -> Option<PositionId> {
        let index = self.edges.binary_search_by_key(&label, |edge| edge.label).ok()?;
        Some(self.edges[index].target)
    }

    /// The edges that are labelled with a rule.
    pub fn calls(&self) -> impl Iterator<Item = (RuleId, PositionId)> {
        self.edges.iter().filter_map(|edge| Some((edge.label.rule()?, edge.target)))
    }
}
