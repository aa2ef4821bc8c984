//! Tries sentences on the parser that has been built.

use std::cell::OnceCell;

use ll1_grammar::diagnostic::{Diagnostic, Edit};
use ll1_grammar::grammar::{Grammar, Symbol, TerminalId};
use ll1_grammar::support::{Id, Span};
use ll1_rt::tables::{Action, RowId, Tables};
use ll1_rt::{Parser, RawKind, TraceStep, Untyped};
use ll1_tables::automata::{Automata, GuardId, Label};
use ll1_tables::parser::{Overruling, ParseTable};

use super::Sentence;
use super::allowed::Allowed;
use super::spelling::Speller;
use crate::conflict::Editor;

/// The most declarations that one warning blames.
const MOST_OVERRULERS: usize = 3;

pub struct Trial<'a> {
    pub grammar: &'a Grammar,
    pub automata: &'a Automata,
    pub table: &'a ParseTable,
    pub tables: &'a Tables<'a>,
    pub allowed: &'a Allowed<'a>,
    pub speller: OnceCell<Speller<'a>>,
    pub editor: OnceCell<Editor<'a>>,
}

/// A sentence that the parser has been seen to reject.
pub struct Lost {
    pub length: usize,
    shown: String,
    /// The JSON names of its tokens.
    example: Vec<String>,
}

/// A declaration or a guard that has chosen among moves.
#[derive(PartialEq)]
pub struct Overruler {
    pub name: String,
    pub span: Span,
}

impl Lost {
    pub fn shown_in(self, mut warning: Diagnostic) -> Diagnostic {
        warning.examples.push(self.example);
        warning.note(format!("the rules allow {}, but the parser rejects it", self.shown))
    }
}

impl Trial<'_> {
    pub fn accepts(&self, sentence: &Sentence) -> bool {
        self.trace(sentence, &mut |_| {})
    }

    /// `None` if its tokens parse, or else its text, which contextual tokens may let be read in another way.
    pub fn lost(&self, sentence: &Sentence) -> Option<Lost> {
        if self.accepts(sentence) {
            return None;
        }
        match self.spell(sentence, sentence.tokens.len()) {
            Some(words) => self.lost_as(sentence, &words.concat()),
            None => Some(self.record(sentence, self.shown(sentence))),
        }
    }

    /// `None` if this text for a sentence parses.
    pub fn lost_as(&self, sentence: &Sentence, text: &str) -> Option<Lost> {
        let is_rejected = Parser::<Untyped>::new(self.tables, sentence.entry).trace(text, |_| {}).is_err();
        is_rejected.then(|| self.record(sentence, quoted(text) + &self.entry_point(sentence)))
    }

    /// A word for each token, with the space before it, such that the lexer finds the first `agreed` of them.
    pub fn spell(&self, sentence: &Sentence, agreed: usize) -> Option<Vec<String>> {
        let speller = self.speller.get_or_init(|| Speller::new(self.grammar, &self.tables.lexer));
        speller.spell(&sentence.tokens, agreed)
    }

    /// Its text, or else the names of its tokens.
    pub fn shown(&self, sentence: &Sentence) -> String {
        let text = self.spell(sentence, sentence.tokens.len()).map(|words| words.concat());
        let names = || sentence.tokens.iter().map(|&token| self.name(token)).collect::<Vec<_>>().join(" ");
        quoted(&text.unwrap_or_else(names)) + &self.entry_point(sentence)
    }

    /// The edit that adds a declaration outside any mode.
    pub fn declare(&self, line: &str) -> Edit {
        self.editor.get_or_init(|| Editor::new(self.grammar)).declare(&[line.to_owned()])
    }

    pub fn name(&self, token: TerminalId) -> String {
        self.grammar.spelling(Symbol::Terminal(token))
    }

    /// What has settled conflicts on the way through a sentence, the last first.
    pub fn overrulers(&self, sentence: &Sentence) -> Vec<Overruler> {
        let mut overrulers = Vec::new();
        self.trace(sentence, &mut |step| {
            let (row, token) = (self.table.row(step.row), TerminalId::new(step.token.kind.into()));
            for &(overruled, by) in &row.overruled {
                if overruled == token {
                    overrulers.extend(self.declaration(token, by));
                }
            }
            if let Some(Action::Guard { guard, .. }) = step.action {
                let span = self.guard_span(step.row, GuardId::new(guard.index()));
                overrulers.extend(span.map(|span| Overruler { name: "a guard".to_owned(), span }));
            }
        });
        if overrulers.is_empty() {
            // Where a greedy token extends a left-recursive rule, its rivals never became moves.
            for &token in &sentence.tokens {
                overrulers.extend(self.declaration(token, Overruling::Greedy));
            }
        }
        let mut distinct = Vec::new();
        for overruler in overrulers.into_iter().rev() {
            if distinct.len() < MOST_OVERRULERS && !distinct.contains(&overruler) {
                distinct.push(overruler);
            }
        }
        distinct
    }

    /// Where a guard that a row tries is written. Guards with the same tokens have one number.
    pub fn guard_span(&self, row: RowId, guard: GuardId) -> Option<Span> {
        let mut targets = Vec::new();
        for &(_, action) in &self.table.row(row).arms {
            if let Action::Guard { guard: tried, pass, .. } = action
                && tried.index() == guard.index()
            {
                targets.extend_from_slice(&self.table.row(pass).positions);
            }
        }
        // The edge that leads where the row does, or else the first with this guard.
        let mut first = None;
        for edge in self.automata.edges() {
            if edge.label == Label::Guard(guard) {
                if targets.contains(&edge.target) {
                    return Some(edge.written.first()?.span);
                }
                first.get_or_insert(edge);
            }
        }
        Some(first?.written.first()?.span)
    }

    fn declaration(&self, token: TerminalId, by: Overruling) -> Option<Overruler> {
        let (terminal, token) = (&self.grammar.terminals[token], self.name(token));
        Some(match by {
            Overruling::Greedy => Overruler { name: format!("`%greedy {token}`"), span: terminal.greedy? },
            Overruling::Precedence => {
                Overruler { name: format!("the precedence of `{token}`"), span: terminal.precedence?.1 }
            }
        })
    }

    /// Returns whether the tokens parse. With `dyn` the runtime's tracer is compiled once.
    fn trace(&self, sentence: &Sentence, observer: &mut dyn FnMut(TraceStep<'_>)) -> bool {
        let text = ".".repeat(sentence.tokens.len());
        let tokens =
            sentence.tokens.iter().enumerate().map(|(at, token)| (RawKind(token.index() as u16), at..at + 1));
        Parser::<Untyped>::new(self.tables, sentence.entry).trace_tokens(&text, tokens, observer).is_ok()
    }

    fn record(&self, sentence: &Sentence, shown: String) -> Lost {
        let example = sentence.tokens.iter().map(|token| self.tables.tokens[token.index()].name.to_owned());
        Lost { length: sentence.tokens.len(), shown, example: example.collect() }
    }

    fn entry_point(&self, sentence: &Sentence) -> String {
        let rule = &self.grammar.rules[self.grammar.starts[sentence.entry]];
        if sentence.entry == 0 { String::new() } else { format!(" for the entry point `{}`", rule.name) }
    }
}

/// A text for a message, on one line.
pub fn quoted(text: &str) -> String {
    match text {
        "" => "the empty text".to_owned(),
        _ if text.contains(char::is_control) || text.trim() != text => format!("`{text:?}`"),
        _ => format!("`{text}`"),
    }
}
