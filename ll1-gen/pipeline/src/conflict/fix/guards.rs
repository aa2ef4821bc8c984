//! Proposes guards.

use ll1_grammar::diagnostic::Edit;
use ll1_grammar::grammar::{Notation, TerminalSet};
use ll1_grammar::support::Span;
use ll1_tables::automata::PositionId;
use ll1_tables::parser::Way;

use super::telling_apart::telling_apart;
use super::{Case, Fixer, Proposal, Sort};
use crate::conflict::causes::{place, shape};
use crate::conflict::example::Event;

/// A guard that names more tokens than this helps nobody.
const MOST_GUARD_TOKENS: usize = 24;
/// Nor do guards in more places than this.
const MOST_PLACES: usize = 4;

/// Where a guard goes: before a symbol, or after an alternative that ends.
#[derive(Clone, Copy)]
enum Placement {
    Before,
    After,
}

impl Fixer<'_> {
    /// The shortest guard that tells one of the shown choices from its rivals.
    pub(super) fn telling_guard(&self, case: &Case) -> Option<Proposal> {
        let (mut best, mut least_added) = (None, usize::MAX);
        for (index, &shown) in case.shown.iter().enumerate() {
            let Some(edits) = self.guard_each(case, shown) else {
                continue;
            };
            let lead = format!("look further ahead with a guard: write choice {} as", index + 1);
            let added: usize = edits.iter().map(|edit| edit.text.len() - edit.span.range().len()).sum();
            if added < least_added {
                (best, least_added) = (Some(self.guard_proposal(&lead, edits)), added);
            }
        }
        best
    }

    /// Where the two trees of an input take one token from different places, a guard makes either place win.
    pub(super) fn preferring_guards(&self, case: &Case) -> Vec<Proposal> {
        let [Some(one), Some(other), ..] = &case.examples.derivations[..] else { return Vec::new() };
        let token =
            |event: &Event| if let Event::Token(token, span) = *event { Some((token, span)) } else { None };
        let mut pairs = one.0.iter().filter_map(token).zip(other.0.iter().filter_map(token));
        let parting =
            pairs.find(|(one, other)| one != other).filter(|_| self.grammar.notation == Notation::Full);
        let Some((one, other)) = parting else { return Vec::new() };
        let mut proposals = Vec::new();
        for (token, span) in [one, other] {
            let Some(place) = self.wording.dotted(span).filter(|_| self.editor.is_written_at(span)) else {
                continue;
            };
            let edit = self.guard_edit(span, Placement::Before, &[TerminalSet::of(token)]);
            let lead = format!("to always take {} at {place}, write it as", self.wording.token(token));
            proposals.push(self.guard_proposal(&lead, vec![edit]));
        }
        proposals
    }

    fn guard_proposal(&self, lead: &str, edits: Vec<Edit>) -> Proposal {
        let one_line =
            |edit: &Edit| format!("`{}`", edit.text.split_whitespace().collect::<Vec<_>>().join(" "));
        let mut help = format!("{lead} {}", one_line(&edits[0]));
        if edits.len() > 1 {
            help +=
                &format!(", and likewise {}", edits[1..].iter().map(one_line).collect::<Vec<_>>().join(", "));
        }
        Proposal { help, edits, sort: Sort::Guard }
    }

    /// Guards a choice, and then those of its cause that differ from it only in a token.
    fn guard_each(&self, case: &Case, shown: (PositionId, Way)) -> Option<Vec<Edit>> {
        let Self { grammar, automata, .. } = *self;
        if grammar.notation == Notation::Textbook {
            return None;
        }
        let (own_shape, mut ways) = (shape(grammar, automata, shown), vec![shown]);
        for &way in &case.cause.ways {
            let span = place(grammar, automata, way);
            let is_among = |ways: &[_]| ways.iter().any(|&other| place(grammar, automata, other) == span);
            if !is_among(&case.shown) && !is_among(&ways) && shape(grammar, automata, way) == own_shape {
                ways.push(way);
            }
            if ways.len() > MOST_PLACES {
                return None;
            }
        }
        let mut edits = Vec::new();
        for way in ways {
            let placement = if matches!(way.1, Way::End(_)) { Placement::After } else { Placement::Before };
            edits.push(self.guard_edit(
                self.guardable(case, way)?,
                placement,
                &self.telling_tokens(case, way)?,
            ));
        }
        Some(edits)
    }

    /// A guard wins, so on a symbol that other ways share it would shut those out.
    fn guardable(&self, case: &Case, own: (PositionId, Way)) -> Option<Span> {
        let (position, span) = (&self.automata.positions[own.0], place(self.grammar, self.automata, own));
        let is_written_once = match own.1 {
            Way::Edge(index) => position.edges[index].written.len() == 1,
            Way::End(index) => position.endings[index].alternative.is_some(),
        };
        let is_alone = case.cause.conflicts.iter().any(|it| it.rivals.iter().any(|rival| *rival == [own]));
        (is_written_once && is_alone && self.editor.is_written_at(span)).then_some(span)
    }

    fn telling_tokens(&self, case: &Case, own: (PositionId, Way)) -> Option<Vec<TerminalSet>> {
        let place = |way: &(PositionId, Way)| place(self.grammar, self.automata, *way);
        let choice = |way: &_| case.choices[case.cause.ways.partition_point(|other| other < way)];
        let mut rivals = Vec::new();
        for conflict in &case.cause.conflicts {
            let ways = conflict.rivals.concat();
            if ways.iter().any(|way| place(way) == place(&own)) {
                for way in ways.iter().filter(|way| place(way) != place(&own)) {
                    rivals.push(choice(way).way);
                }
            }
        }
        let sets = telling_apart(self.shortest, choice(&own), &rivals)?;
        let endings = &self.automata.positions[own.0].endings;
        let has_level = matches!(own.1, Way::End(index) if endings[index].level.is_some());
        let overrides_precedence = has_level && !sets[0].difference(&case.cause.tokens).is_empty();
        let size: usize = sets.iter().map(TerminalSet::len).sum();
        (sets.len() > 1 && size <= MOST_GUARD_TOKENS && !overrides_precedence).then_some(sets)
    }

    fn guard_edit(&self, span: Span, placement: Placement, sets: &[TerminalSet]) -> Edit {
        let group = |set| match &self.editor.tokens(set)[..] {
            [only] => only.clone(),
            several => format!("({})", several.join(" | ")),
        };
        let guard = format!("&({})", sets.iter().map(group).collect::<Vec<_>>().join(" "));
        let source = &self.grammar.source;
        let text = &source[span.range()];
        let is_operand = source[..span.start].trim_end().ends_with(':')
            || source[span.end..].trim_start().starts_with(['?', '*', '+']);
        Edit::replace(
            span,
            match placement {
                Placement::After if text.is_empty() => guard,
                Placement::After => format!("{text} {guard}"),
                Placement::Before if is_operand => format!("({guard} {text})"),
                Placement::Before => format!("{guard} {text}"),
            },
        )
    }
}
