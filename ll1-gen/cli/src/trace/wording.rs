//! The parts of a step in words.

use ll1_gen::tooling::grammar::{Id, TerminalId};
use ll1_rt::tables::{END, SetId};

use super::{Action, Failure, Snapshot, Trace, Tracer};
use crate::print::{json, shortened};
use crate::wording::InWords;

/// An input with no more tokens than this is shown whole, and of a longer one only the next few.
const SHORT_INPUT: usize = 40;
const NEXT_FEW: usize = 8;
const MAX_TOKEN_TEXT: usize = 20;

impl Snapshot {
    /// The number of each reading, with a mark on the one that is taken.
    pub fn reading_marks(&self) -> impl Iterator<Item = String> {
        (0..self.readings.len()).map(|index| {
            let is_taken = self.action == Action::Fork { taken: Some(index as u16) };
            format!("{} {}", if is_taken { '✓' } else { '✕' }, index + 1)
        })
    }

    pub fn stack_text(&self) -> String {
        match self.depth - self.stack.len() {
            0 => self.stack.join(" "),
            hidden => format!("{} … {hidden} more", self.stack.join(" ")),
        }
    }
}

impl Tracer<'_> {
    /// The texts of the tokens that are still to be read. `text` is the input's.
    pub fn remaining_text(&self, trace: &Trace, step: &Snapshot, text: &str) -> String {
        let remaining = &trace.tokens[step.token..];
        let shown = if trace.tokens.len() <= SHORT_INPUT { remaining.len() } else { NEXT_FEW };
        let words = remaining.iter().take(shown).map(|(kind, span)| {
            let word = shortened(&text[span.clone()], MAX_TOKEN_TEXT);
            match *kind {
                END => "$".to_owned(),
                _ if self.is_layout(*kind) => self.token_name(*kind).to_owned(),
                _ if word.is_empty() || word == "$" || word.contains(char::is_whitespace) => json::line(word),
                _ => word.into_owned(),
            }
        });
        let words = words.collect::<Vec<_>>().join(" ");
        if shown < remaining.len() { words + " …" } else { words }
    }

    /// Whether `%layout` supplies it, so that it has no text to be shown by.
    pub fn is_layout(&self, kind: u16) -> bool {
        let layout = self.compiled.grammar.layout.as_ref();
        layout.is_some_and(|layout| layout.tokens().contains(&TerminalId::new(kind.into())))
    }

    pub fn action_text(&self, trace: &Trace, step: &Snapshot) -> String {
        let (grammar, names) = (&self.compiled.grammar, &self.overview.names);
        let found = match &trace.tokens[step.token] {
            (kind, span)
                if *kind == self.tables.invalid_token() && span.is_empty() && grammar.layout.is_some() =>
            {
                "bad indentation"
            }
            (kind, _) => self.token_name(*kind),
        };
        match step.action {
            Action::Predict(id) => format!("predict {}: {}", id.number(), self.overview.production(id)),
            Action::Match(terminal) => format!("match {}", names.terminals[terminal]),
            Action::End(id) => format!("end {}: {}", id.number(), self.overview.production(id)),
            Action::Enter(rule) => format!("enter {}", grammar.rules[rule].name),
            Action::Close { kind, children } => {
                let noun = if children == 1 { "child" } else { "children" };
                format!("build {} with {children} {noun}", grammar.kinds[kind].name)
            }
            Action::Pass => "end without a node".to_owned(),
            Action::Leave(rule) => format!("leave {}", grammar.rules[rule].name),
            Action::Guard { guard, holds } => {
                let tokens: Vec<_> =
                    self.tables.parser.guards[guard.index()].iter().map(|&set| self.one_of(set)).collect();
                format!("guard &({}) {}", tokens.join(" "), if holds { "holds" } else { "fails" })
            }
            Action::Fork { taken: Some(taken) } => {
                // Where all readings end in an error, none can be said to survive.
                let fate = if trace.errors.is_empty() { "survives" } else { "gets furthest" };
                format!("look ahead: reading {} of {} {fate}", taken + 1, step.readings.len())
            }
            Action::Fork { taken: None } => {
                format!("look ahead: none of {} readings survives", step.readings.len())
            }
            Action::Accept => "accept".to_owned(),
            Action::Fail(Failure::EmptyCell) => {
                format!(
                    "error: empty cell [{}, {found}]",
                    step.row.map_or("$", |row| &names.nonterminals[row])
                )
            }
            Action::Fail(Failure::Mismatch(terminal)) => {
                format!("error: mismatched terminal: expected {}, found {found}", names.terminals[terminal])
            }
            Action::Fail(Failure::TooAmbiguous) => "error: too many readings to follow".to_owned(),
            Action::Fail(Failure::InputLeftOver) => "error: input left over".to_owned(),
        }
    }

    fn one_of(&self, set: SetId) -> String {
        let names: Vec<_> = self.tables.parser.set(set).iter().map(|kind| self.token_name(kind)).collect();
        if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) }
    }

    pub fn token_name(&self, kind: u16) -> &str {
        if kind == self.tables.invalid_token() {
            "text that is no token"
        } else {
            &self.overview.names.terminals[TerminalId::new(kind.into())]
        }
    }
}
