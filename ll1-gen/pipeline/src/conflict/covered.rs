//! Describes the conflicts that `%lookahead` covers, for tools to show.

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::grammar::{KindId, TerminalId, TerminalSet};
use ll1_grammar::support::{Id, Span};
use ll1_rt::tables::{Action, RowId};
use ll1_rt::{Parser, RawKind, Untyped, WalkEvent};
use ll1_tables::automata::PositionId;
use ll1_tables::parser::{Row, Way};

use super::causes::{Cause, causes, place};
use super::example::{Derivation, Event, Examples, Shortest, differing_parts};
use super::network::{Choice, Network, NodeId};
use super::wording::{Wording, code};
use crate::Compiled;

/// The covered conflicts that have one cause.
pub struct CoveredConflict {
    /// The tokens on which readings part.
    pub tokens: TerminalSet,
    /// Has the choices as its labels, and inputs for them in its notes.
    pub report: Diagnostic,
    /// The row of each choice, for each fork of the parse table that stands for it.
    pub forks: Vec<Vec<RowId>>,
    /// The search for one is bounded, so `None` proves nothing.
    pub ambiguity: Option<Ambiguity>,
}

/// A sentence with two trees. Of each, only the part that differs is given.
pub struct Ambiguity {
    /// Its tokens, with a dot where readings part.
    pub sentence: String,
    /// The tree that the parser builds.
    pub winner: String,
    /// Another that the rules allow.
    pub loser: String,
}

/// The first few, and how many there are.
pub fn covered(compiled: &Compiled, most: usize) -> (Vec<CoveredConflict>, usize) {
    let Compiled { grammar, automata, table, .. } = compiled;
    let causes = causes(grammar, automata, &table.covered);
    let mut network = Network::of_automata(grammar, automata);
    let mut shown = Vec::new();
    for cause in causes.iter().take(most) {
        let ways = cause.shown_ways(grammar, automata);
        let choices: Vec<Choice> = ways.iter().map(|&(at, way)| network.add_way(automata, at, way)).collect();
        let labels: Vec<_> =
            ways.iter().map(|&way| (place(grammar, automata, way), label(compiled, way))).collect();
        shown.push((cause, choices, labels));
    }

    let (wording, mut shortest) = (Wording { grammar, network: &network }, Shortest::new(&network));
    let mut conflicts = Vec::new();
    for (cause, choices, labels) in shown {
        shortest.aim_at(cause.first.tokens.iter().next());
        let examples = Examples::new(&shortest, &choices);
        let ambiguity = ambiguity(compiled, &wording, &examples);
        let mut report = wording.report("readings part", &labels, &Examples { two_trees: None, ..examples });
        grammar.show_templates(&mut report);
        let forks = table.rows.iter().flat_map(|row| forks_in(compiled, row, cause)).collect();
        conflicts.push(CoveredConflict { tokens: cause.tokens.clone(), report, forks, ambiguity });
    }
    conflicts.sort_by_cached_key(|conflict| conflict.report.primary.span.key());
    (conflicts, causes.len())
}

fn label(Compiled { grammar, automata, .. }: &Compiled, (position, way): (PositionId, Way)) -> String {
    let position = &automata.positions[position];
    let name = |rule| code(&grammar.rules[rule].name);
    match way {
        Way::Edge(index) => {
            let written = position.edges[index].written.first();
            format!("go on with {}", name(written.map_or(position.rule, |written| written.rule)))
        }
        Way::End(_) if position.ends_goal() => "end the input".to_owned(),
        Way::End(_) => format!("end {}", name(position.rule)),
    }
}

/// A row does not know its conflicts, so they are matched by their tokens and places.
fn forks_in(compiled: &Compiled, row: &Row, cause: &Cause) -> Vec<Vec<RowId>> {
    let positions = &compiled.automata.positions;
    let is_in_row = |rival: &&Vec<(PositionId, Way)>| rival.iter().any(|way| row.positions.contains(&way.0));
    // A conflict names what a caller does next, where the row has the end of a goal.
    let callers = usize::from(row.positions.iter().any(|&id| positions[id].ends_goal()));
    let mut forks = Vec::new();
    for (tokens, action) in &row.arms {
        if let Action::Fork { first, choices } = *action
            && cause.conflicts.iter().any(|conflict| {
                conflict.tokens.intersects(tokens)
                    && conflict.rivals.iter().filter(is_in_row).count() + callers >= conflict.rivals.len()
            })
        {
            forks.push((0..choices).map(|choice| first.choice(choice)).collect());
        }
    }
    forks
}

/// Examples do not heed precedence or guards, so the parser itself is asked for its tree.
fn ambiguity(compiled: &Compiled, wording: &Wording, examples: &Examples) -> Option<Ambiguity> {
    let ([Some(one), Some(other), ..], Some(_)) = (&examples.derivations[..], &examples.two_trees) else {
        return None;
    };
    let parts = |built: &Derivation| {
        [one, other].map(|derivation| differing_parts(&[built.clone(), derivation.clone()]))
    };
    let entries = 0..compiled.grammar.starts.len();
    let parses = entries.filter_map(|entry| parse(compiled, entry, &one.sentence().0));
    let closest = parses.map(|built| parts(&built)).min_by_key(|parts| parts.iter().flatten().count())?;
    let [winner, loser] = closest.into_iter().flatten().next()?.map(|part| wording.tree(&part));
    Some(Ambiguity { sentence: wording.sentence(one), winner, loser })
}

/// Only the tree of the result means anything, and not its places.
fn parse(compiled: &Compiled, entry: usize, sentence: &[TerminalId]) -> Option<Derivation> {
    let nowhere = Span { start: 0, end: 0 };
    compiled.with_tables(|tables| {
        let tokens = sentence.iter().map(|token| (RawKind(token.index() as u16), 0..0));
        let tree = Parser::<Untyped>::new(tables, entry).parse_tokens("", tokens).ok()?;
        let events = tree.root().walk().skip(1).map(|event| match event {
            WalkEvent::Enter(_) => Event::Open(NodeId::new(0), nowhere),
            WalkEvent::Token(token) => Event::Token(TerminalId::new(token.kind().0.into()), nowhere),
            WalkEvent::Leave(node) => Event::Close(Some(KindId::new(node.kind().0.into()))),
        });
        Some(Derivation(events.collect()))
    })
}
