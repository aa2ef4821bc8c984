//! Merges the conflicts that have one cause, across states and tokens.

use std::collections::{BTreeMap, HashMap};

use ll1_grammar::grammar::{Expr, Form, Grammar, RuleId, Symbol, TerminalSet};
use ll1_grammar::support::{Id, IdSet, Interner, Span, define_id};
use ll1_tables::automata::{Automata, PositionId};
use ll1_tables::parser::{Conflict, Remedy, Way};

define_id!(ShapeId);

pub struct Cause<'c> {
    /// The conflict that is shown.
    pub first: &'c Conflict,
    pub conflicts: Vec<&'c Conflict>,
    /// The tokens of all of them.
    pub tokens: TerminalSet,
    /// The ways on in all of them, in order.
    pub ways: Vec<(PositionId, Way)>,
}

impl Cause<'_> {
    /// One way for each choice of the conflict that is shown: edges before endings, and else in the order of the file.
    pub fn shown_ways(&self, grammar: &Grammar, automata: &Automata) -> Vec<(PositionId, Way)> {
        let mut ways = first_ways(self.first);
        // Two stable sorts, since a key of three parts would have one more sort compiled.
        ways.sort_by_cached_key(|&way| place(grammar, automata, way).key());
        ways.sort_by_cached_key(|(_, way)| usize::from(matches!(way, Way::End(_))));
        ways.truncate(super::MOST_CHOICES);
        ways
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Shapes(IdSet<ShapeId>),
    Rules(IdSet<RuleId>),
}

/// All missing precedence of an expression is one cause. So is all that stands against the same endings.
/// Choices count as the same if they have one [`Shape`], and where the only question is which rule ends, one rule.
pub fn causes<'c>(grammar: &Grammar, automata: &Automata, conflicts: &'c [Conflict]) -> Vec<Cause<'c>> {
    let mut causes = BTreeMap::new();
    let (mut shapes, mut known) = (Interner::<ShapeId, _>::default(), HashMap::new());
    for conflict in conflicts {
        let mut ways = first_ways(conflict);
        if matches!(conflict.remedy, Some(Remedy::Precedence { .. })) {
            ways.clear();
        } else if ways.iter().any(|(_, way)| matches!(way, Way::End(_))) {
            ways.retain(|(_, way)| matches!(way, Way::End(_)));
        }
        let shape_of =
            |way| *known.entry(way).or_insert_with(|| shapes.intern(shape(grammar, automata, way)));
        let key =
            if !ways.is_empty() && ways.len() == conflict.rivals.len() && matches!(ways[0].1, Way::End(_)) {
                Key::Rules(ways.iter().map(|&(position, _)| automata.positions[position].rule).collect())
            } else {
                Key::Shapes(ways.into_iter().map(shape_of).collect())
            };
        let blank =
            || Cause { first: conflict, conflicts: Vec::new(), tokens: TerminalSet::new(), ways: Vec::new() };
        let remedy = conflict.remedy.filter(|_| matches!(key, Key::Shapes(_)));
        let cause = causes.entry((key, remedy)).or_insert_with(blank);
        cause.conflicts.push(conflict);
        cause.tokens.insert_all(&conflict.tokens);
        for &way in conflict.rivals.iter().flatten() {
            if let Err(index) = cause.ways.binary_search(&way) {
                cause.ways.insert(index, way);
            }
        }
    }
    causes.into_values().collect()
}

fn first_ways(conflict: &Conflict) -> Vec<(PositionId, Way)> {
    conflict.rivals.iter().map(|rival| rival[0]).collect()
}

/// The symbol that an edge reads, or the alternative that ends.
pub fn place(grammar: &Grammar, automata: &Automata, (position, way): (PositionId, Way)) -> Span {
    let position = &automata.positions[position];
    let rule = &grammar.rules[position.rule];
    let span = match way {
        Way::Edge(index) => position.edges[index].written.first().map(|written| written.span),
        Way::End(index) => {
            position.endings[index].alternative.map(|index| rule.alternatives[index].body.span)
        }
    };
    span.unwrap_or(rule.span)
}

/// The alternative of a choice with a dot, in which all tokens look alike.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape(RuleId, String);

pub fn shape(grammar: &Grammar, automata: &Automata, (position, way): (PositionId, Way)) -> Shape {
    let position = &automata.positions[position];
    let written = match way {
        Way::Edge(index) => {
            position.edges[index].written.first().map(|it| (it.rule, it.alternative, Some(it.span)))
        }
        Way::End(index) => position.endings[index].alternative.map(|index| (position.rule, index, None)),
    };
    let Some((rule, alternative, dot)) = written else { return Shape(position.rule, String::new()) };
    let mut outline = String::new();
    add_outline(&grammar.rules[rule].alternatives[alternative].body, dot, &mut outline);
    Shape(rule, outline)
}

fn add_outline(expr: &Expr, dot: Option<Span>, outline: &mut String) {
    let is_token = |expr: &Expr| matches!(lone_item(expr).form, Form::Symbol(Symbol::Terminal(_)));
    let is_leaf = match &expr.form {
        Form::Choice(branches) => branches.iter().all(is_token),
        form => matches!(form, Form::Symbol(_) | Form::Guard(_)),
    };
    if is_leaf && dot.is_some_and(|dot| expr.span.join(dot) == expr.span) {
        outline.push('•');
    }
    match &expr.form {
        Form::Symbol(Symbol::Rule(rule)) => *outline += &format!("{} ", rule.index()),
        Form::Sequence(parts) | Form::Choice(parts) if !is_leaf => {
            outline.push('(');
            for part in parts {
                add_outline(part, dot, outline);
            }
            outline.push(')');
        }
        Form::Repeat(inner, repetition) => {
            add_outline(inner, dot, outline);
            outline.push(repetition.sign());
        }
        Form::Field(_, inner) => add_outline(inner, dot, outline),
        Form::Guard(_) => outline.push('&'),
        _ => outline.push('t'),
    }
}

fn lone_item(expr: &Expr) -> &Expr {
    match &expr.form {
        Form::Sequence(items) if items.len() == 1 => lone_item(&items[0]),
        _ => expr,
    }
}
