//! Reports the conflicts that rewriting and declarations have left, and the clashes of fields.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::Grammar;
use ll1_tables::automata::{Automata, FieldClash, Label, PositionId};
use ll1_tables::parser::{Conflict, Way};

use super::causes::{Cause, causes, place};
use super::example::{Examples, Shortest};
use super::fix::{Case, add_fixes};
use super::network::{Choice, Network};
use super::wording::{Wording, code};
use super::{in_order, most_reports};

pub fn explain(grammar: &Grammar, automata: &Automata, conflicts: &[Conflict]) -> Vec<Diagnostic> {
    let mut network = Network::of_automata(grammar, automata);
    let causes = causes(grammar, automata, conflicts);
    let mut add_ways = |cause: &Cause| -> Vec<_> {
        cause.ways.iter().map(|&(position, way)| network.add_way(automata, position, way)).collect()
    };
    let choices: Vec<_> = causes.iter().map(&mut add_ways).collect();
    let clashes: Vec<_> =
        automata.field_clashes.iter().map(|clash| add_clash(&mut network, automata, clash)).collect();

    let wording = Wording { grammar, network: &network };
    let mut explainer = Explainer { grammar, automata, wording, shortest: Shortest::new(&network) };
    let most = most_reports(&network);
    let (mut cases, mut reports) = (Vec::new(), Vec::new());
    for (cause, choices) in causes.iter().zip(&choices).take(most) {
        let (case, report) = explainer.conflict(cause, choices);
        cases.push(case);
        reports.push(report);
    }
    if !cases.is_empty() {
        add_fixes(&explainer.wording, automata, &explainer.shortest, conflicts, &cases, &mut reports);
    }
    for (clash, &choice) in automata.field_clashes.iter().zip(&clashes).take(most - cases.len()) {
        reports.push(explainer.clash(clash, choice));
    }
    in_order(reports, causes.len() + clashes.len())
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automata: &'a Automata,
    wording: Wording<'a>,
    shortest: Shortest<'a>,
}

impl Explainer<'_> {
    fn conflict<'c>(&mut self, cause: &'c Cause, choices: &'c [Choice]) -> (Case<'c>, Diagnostic) {
        let Self { grammar, automata, .. } = *self;
        let shown = cause.shown_ways(grammar, automata);
        self.shortest.aim_at(cause.first.tokens.iter().next());
        let choice = |way: &_| choices[cause.ways.partition_point(|other| other < way)];
        let examples = Examples::new(&self.shortest, &shown.iter().map(choice).collect::<Vec<_>>());

        let described: Vec<_> =
            shown.iter().map(|&way| (place(grammar, automata, way), self.describe(way))).collect();
        let (one, other) = (&described[0].1, &described[1].1);
        let question = match cause.first.rivals.len() {
            2 if one == other => format!("in which of two ways to {one}"),
            2 => format!("whether to {one} or to {other}"),
            count => format!("which of {count} choices to make, such as to {one} or to {other}"),
        };
        let headline =
            format!("on {}, the parser cannot tell {question}", self.wording.tokens(&cause.tokens));
        let report = self.wording.report(&headline, &described, &examples);
        (Case { cause, choices, shown, examples }, report)
    }

    fn describe(&self, (id, way): (PositionId, Way)) -> String {
        let position = &self.automata.positions[id];
        let name = |rule| code(&self.grammar.rules[rule].name);
        let is_at_start = id == self.automata.of(position.rule).start
            && self.wording.network.nodes[id.into()].arrivals.is_empty();
        match way {
            Way::Edge(index) => {
                let edge = &position.edges[index];
                let rule = name(edge.written.first().map_or(position.rule, |written| written.rule));
                match edge.label {
                    Label::Terminal(_) if is_at_start => format!("begin {rule}"),
                    Label::Terminal(_) => format!("go on with {rule}"),
                    Label::Rule(callee) => format!("begin {} within {rule}", name(callee)),
                    Label::Guard(_) => {
                        format!("take the guard {}", code(&self.grammar.excerpt(edge.written[0].span)))
                    }
                }
            }
            Way::End(index) => match position.endings[index] {
                ending if ending.alternative.is_none() => "end the input".to_owned(),
                ending if position.endings.len() > 1 => {
                    let kind =
                        ending.kind.map_or("no node".to_owned(), |kind| code(&self.grammar.kinds[kind].name));
                    format!("end {} as {kind}", name(position.rule))
                }
                _ if is_at_start => format!("leave {} empty", name(position.rule)),
                _ => format!("end {}", name(position.rule)),
            },
        }
    }

    fn clash(&mut self, clash: &FieldClash, choice: Choice) -> Diagnostic {
        self.shortest.aim_at(None);
        let examples = Examples::new(&self.shortest, &[choice, choice]);
        let describe = |index: usize| match &clash.places[index].1 {
            Some(field) => format!("in the field {}", code(field)),
            None => "outside that field".to_owned(),
        };
        let (one, other) = (describe(0), describe(1));
        let rule = code(&self.grammar.rules[self.automata.positions[clash.position].rule].name);
        let (first, second) = if clash.places[0].1.is_some() { (&one, &other) } else { (&other, &one) };
        let message = format!("in {rule}, the parser cannot tell whether a child is {first} or {second}");
        let mut report = Diagnostic::new(Code::Conflict, clash.places[0].0, message)
            .label(format!("choice 1: {one}"))
            .also(clash.places[1].0, format!("choice 2: {other}"))
            .help("give both the same field, or put a token between them; `(a:x b:x?)?` fills `a` first");
        if let Some(derivation) = &examples.derivations[0] {
            report
                .notes
                .push(format!("both fit the child after the dot: {}", self.wording.sentence(derivation)));
        }
        self.wording.with_examples(report, &examples)
    }
}

/// The choice to end the rule with the symbols that both ways of a clash match.
fn add_clash(network: &mut Network, automata: &Automata, clash: &FieldClash) -> Choice {
    let (mut position, mut edges) = (clash.position, Vec::new());
    for &label in &clash.rest {
        let written = &automata.positions[position].edges;
        let index = written.partition_point(|edge| edge.label < label);
        edges.push(network.nodes[position.into()].edges[index]);
        position = written[index].target;
    }
    network.add_choice(clash.position.into(), &edges, network.nodes[position.into()].ending)
}
