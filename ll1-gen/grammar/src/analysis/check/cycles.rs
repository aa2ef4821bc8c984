//! Rules that derive themselves and nothing else: A ⇒⁺ A.

use std::collections::{HashMap, VecDeque};

use super::{MAX_SHOWN, Subject};
use crate::analysis::{NonterminalId, NonterminalSet, Production, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::{Components, IdVec, Span};

/// A production A → α B β in which α and β are nullable, so that A ⇒⁺ B.
#[derive(Clone, Copy)]
struct Collapse<'a> {
    production: &'a Production,
    target: NonterminalId,
    span: Span,
}

type Collapses<'a> = IdVec<NonterminalId, Vec<Collapse<'a>>>;

impl Subject<'_> {
    /// Reports one cycle for each knot of rules, and returns their members.
    pub(super) fn report_cycles(&self, diagnostics: &mut Vec<Diagnostic>) -> NonterminalSet {
        let collapses: Collapses = self.bnf.nonterminals.ids().map(|id| self.collapses_from(id)).collect();
        let targets = collapses
            .iter()
            .map(|collapses| collapses.iter().map(|collapse| collapse.target).collect())
            .collect();
        let components = Components::new(&targets);
        let mut cyclic = NonterminalSet::new();
        for members in components.members.iter().filter(|members| self.reachable.contains(members[0])) {
            if let Some(cycle) = shortest_cycle(members[0], &collapses, &components) {
                diagnostics.push(self.describe_cycle(members[0], &cycle));
                for &member in members {
                    cyclic.insert(member);
                }
            }
        }
        cyclic
    }

    fn collapses_from(&self, nonterminal: NonterminalId) -> Vec<Collapse<'_>> {
        let mut collapses = Vec::new();
        for production in self.bnf.productions_of(nonterminal) {
            // A loop that goes round with nothing has an error of its own.
            let symbols = match (self.bnf.nonterminals[nonterminal].role, &production.rhs[..]) {
                (Role::Loop, [body @ .., _]) => body,
                (_, symbols) => symbols,
            };
            let solid: Vec<_> = symbols.iter().copied().filter(|it| !it.is_in(&self.nullable)).collect();
            let may_stand_alone = match solid.len() {
                0 => symbols,
                1 => &solid,
                _ => &[],
            };
            for occurrence in may_stand_alone {
                if let Some(target) = occurrence.nonterminal() {
                    collapses.push(Collapse { production, target, span: occurrence.span });
                }
            }
        }
        collapses
    }

    fn describe_cycle(&self, rule: NonterminalId, cycle: &[Collapse]) -> Diagnostic {
        let name = self.rule_name(rule);
        let between_rules: Vec<_> = cycle.iter().filter(|collapse| self.is_rule(collapse.target)).collect();
        let mut chain = vec![name];
        chain.extend(between_rules.iter().map(|collapse| self.rule_name(collapse.target)));
        if chain.len() > MAX_SHOWN + 2 {
            // The cycle ends where it began.
            chain.truncate(MAX_SHOWN);
            chain.extend_from_slice(&["…", name]);
        }
        let label = |collapse: &Collapse| {
            format!(
                "`{}` can be just this `{}`",
                self.rule_name(collapse.production.lhs),
                self.rule_name(collapse.target)
            )
        };
        let message = format!("rule `{name}` derives itself in a cycle: {}", chain.join(" → "));
        let mut diagnostic =
            Diagnostic::new(Code::Cycle, between_rules[0].span, message).label(label(between_rules[0]));
        for collapse in between_rules.iter().take(MAX_SHOWN).skip(1) {
            diagnostic = diagnostic.also(collapse.span, label(collapse));
        }
        let neighbours = cycle.iter().flat_map(|collapse| {
            let is_neighbour =
                |span: &Span| span.end <= collapse.span.start || collapse.span.end <= span.start;
            collapse.production.rhs.iter().map(|occurrence| occurrence.span).filter(is_neighbour)
        });
        for span in neighbours.take(MAX_SHOWN) {
            diagnostic = diagnostic.also(span, "this can be empty");
        }
        diagnostic
            .note("a parser could go round the cycle any number of times without reading a token")
            .help("remove one of these alternatives, or make it read at least one token more")
    }
}

/// The fewest collapses from a nonterminal back to itself, by breadth-first search in its component.
fn shortest_cycle<'a>(
    start: NonterminalId,
    collapses: &Collapses<'a>,
    components: &Components<NonterminalId>,
) -> Option<Vec<Collapse<'a>>> {
    let mut reached_by = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while !reached_by.contains_key(&start) {
        for collapse in &collapses[queue.pop_front()?] {
            if components.rank[collapse.target] == components.rank[start]
                && !reached_by.contains_key(&collapse.target)
            {
                reached_by.insert(collapse.target, *collapse);
                queue.push_back(collapse.target);
            }
        }
    }
    let mut cycle = vec![reached_by[&start]];
    while let Some(last) = cycle.last().filter(|last| last.production.lhs != start) {
        cycle.push(reached_by[&last.production.lhs]);
    }
    cycle.reverse();
    Some(cycle)
}
