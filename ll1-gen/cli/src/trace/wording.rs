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
    pub fn stack_text(&self) -> String {
        match self.depth - self.stack.len() {
            0 => self.stack.join(" "),
            hidden => format!("{} … {hidden} more", self.stack.join(" ")),
        }
    }
}

impl Trace {
    /// The texts of the tokens that are still to be read. `text` is the input's.
    pub fn remaining_text(&self, step: &Snapshot, text: &str) -> String {
        let remaining = &self.tokens[step.token..];
        let shown = if self.tokens.len() <= SHORT_INPUT { remaining.len() } else { NEXT_FEW };
        let words = remaining.iter().take(shown).map(|(kind, span)| {
            let word = shortened(&text[span.clone()], MAX_TOKEN_TEXT);
            match *kind {
                END => "$".to_owned(),
                _ if word.is_empty() || word == "$" || word.contains(char::is_whitespace) => json::line(word),
                _ => word.into_owned(),
            }
        });
        let words = words.collect::<Vec<_>>().join(" ");
        if shown < remaining.len() { words + " …" } else { words }
    }
}

impl Tracer<'_> {
    pub fn action_text(&self, trace: &Trace, step: &Snapshot) -> String {
        let (grammar, names) = (&self.compiled.grammar, &self.overview.names);
        let found = self.token_name(trace.tokens[step.token].0);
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
            Action::Fork { choices, taken: Some(taken) } => {
                format!("look ahead: choice {} of {choices} survives", taken + 1)
            }
            Action::Fork { choices, taken: None } => {
                format!("look ahead: none of {choices} choices survives")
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
