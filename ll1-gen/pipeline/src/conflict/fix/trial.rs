//! Applies edits to a copy of the grammar, and sees whether they mend a conflict and harm nothing.

use std::collections::HashSet;

use ll1_grammar::diagnostic::{Edit, Fix};
use ll1_grammar::grammar::{RuleId, TerminalSet};
use ll1_grammar::read::read;
use ll1_tables::automata::{Automata, Label, PositionId};
use ll1_tables::parser::{Conflict, Way};

use super::Case;
use super::lost::loses_nothing;
use super::variant::Variant;
use crate::conflict::example::Input;
use crate::conflict::network::Network;

/// How many steps of the construction all trials together may take. The first is made whatever it takes.
const BUDGET: usize = 2_000_000;
/// What a trial costs besides its construction and the bytes that it reads.
const STEPS_PER_TRIAL: usize = 30_000;

pub struct Trials<'a> {
    original: &'a Variant,
    /// Those that the conflicts were found in.
    automata: &'a Automata,
    /// Of all the conflicts.
    choices: HashSet<LastingChoice>,
    /// Those of all the reports, each with the tokens of its conflict.
    examples: Vec<(Input, &'a TerminalSet)>,
    steps: usize,
}

/// A choice, in terms that hold both before and after an edit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LastingChoice {
    /// At this offset of the original.
    Symbol(usize),
    Guard(usize),
    End(RuleId, Option<usize>),
}

impl<'a> Trials<'a> {
    pub fn new(
        original: &'a Variant,
        automata: &'a Automata,
        conflicts: &[Conflict],
        cases: &'a [Case],
        network: &Network,
    ) -> Self {
        let mut examples = Vec::new();
        for case in cases {
            for derivation in &case.examples.derivations {
                if let Some(input) =
                    derivation.as_ref().and_then(|it| it.as_input(&original.grammar, network))
                {
                    examples.push((input, &case.cause.tokens));
                }
            }
        }
        let mut ways = Vec::new();
        for conflict in conflicts {
            ways.append(&mut conflict.rivals.concat());
        }
        let choices = choices(automata, &ways, &[]);
        Self { original, automata, choices, examples, steps: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.steps >= BUDGET
    }

    /// The mended grammar, if the edits pass.
    pub fn run(&mut self, case: &Case, edits: &[Edit]) -> Option<Variant> {
        if self.is_spent() {
            return None;
        }
        let (original, fix) = (self.original, Fix::new("", edits.to_vec()));
        let source = fix.apply(&original.grammar.source);
        self.steps += STEPS_PER_TRIAL + source.len() + original.built.steps;
        let mended = Variant::new(read(&source, &mut Vec::new())?, &original.grammar, &mut Vec::new())?;
        self.steps += mended.built.steps.saturating_sub(original.built.steps);

        let is_near = |tokens: &TerminalSet| tokens.intersects(&case.cause.tokens);
        let examples: Vec<_> = self.examples.iter().map(|(input, tokens)| (input, is_near(tokens))).collect();
        let passes = self.is_gone(case, &mended, edits)
            && loses_nothing(original, &mended, &examples)
            && !kills_alternative(original, &mended);
        passes.then_some(mended)
    }

    /// Whether a conflict is gone, and has not just moved.
    pub fn is_gone(&self, case: &Case, mended: &Variant, edits: &[Edit]) -> bool {
        let edits = &Fix::new("", edits.to_vec()).edits;
        let own = choices(self.automata, &case.cause.ways, &[]);
        let tokens = case.cause.tokens.iter().map(|token| mended.own_tokens[token]).collect();
        mended.built.conflicts.iter().all(|conflict| {
            let (mut own_rivals, mut has_new, mut has_new_guard) = (0, false, false);
            for rival in &conflict.rivals {
                let choices = choices(&mended.built.automata, rival, edits);
                own_rivals += usize::from(!choices.is_disjoint(&own));
                for choice in choices.iter().filter(|choice| !self.choices.contains(choice)) {
                    has_new = true;
                    has_new_guard |= matches!(choice, LastingChoice::Guard(_));
                }
            }
            match own_rivals {
                1 if conflict.tokens.intersects(&tokens) => !has_new,
                2.. if conflict.tokens.intersects(&tokens) => false,
                _ => !has_new_guard,
            }
        })
    }
}

/// Where either search runs out of steps, none is known to die.
fn kills_alternative(original: &Variant, mended: &Variant) -> bool {
    let Some(dead) = mended.dead_alternatives().filter(|dead| !dead.is_empty()) else { return false };
    original.dead_alternatives().is_some_and(|before| dead.iter().any(|number| !before.contains(number)))
}

fn choices(automata: &Automata, ways: &[(PositionId, Way)], edits: &[Edit]) -> HashSet<LastingChoice> {
    let mut choices = HashSet::new();
    for &(position, way) in ways {
        let position = &automata.positions[position];
        match way {
            Way::End(index) => {
                _ = choices.insert(LastingChoice::End(position.rule, position.endings[index].alternative))
            }
            Way::Edge(index) => {
                let edge = &position.edges[index];
                let choice = if matches!(edge.label, Label::Guard(_)) {
                    LastingChoice::Guard
                } else {
                    LastingChoice::Symbol
                };
                for written in &edge.written {
                    choices.insert(choice(original_offset(written.span.start, edits)));
                }
            }
        }
    }
    choices
}

/// Where an offset of the mended text was. Within an edit, text that it keeps at its start stays in place.
fn original_offset(offset: usize, edits: &[Edit]) -> usize {
    let (mut added, mut removed) = (0, 0);
    for Edit { span, text } in edits {
        let start = span.start + added - removed;
        if offset < start {
            break;
        } else if offset < start + text.len() {
            return span.start + if offset - start < span.range().len() { offset - start } else { 0 };
        }
        (added, removed) = (added + text.len(), removed + span.range().len());
    }
    offset + removed - added
}
