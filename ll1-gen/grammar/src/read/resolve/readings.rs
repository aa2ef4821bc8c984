//! `%lookahead` and `%contextual`, which let a text be read in more than one way.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Symbol, TerminalId, TerminalSet};
use crate::read::report::quote;
use crate::support::IdSet;

impl Resolver<'_, '_> {
    pub(super) fn declare_lookahead(&mut self) {
        let lexed = self.terminals_with_text();
        let (mut named_rules, mut named_tokens) = (IdSet::new(), TerminalSet::new());
        for line in &self.file.declarations.lookahead {
            if line.symbols.is_empty()
                && self.grammar.lookahead.everywhere.replace(line.keyword.span).is_some()
            {
                self.needless(line.keyword, "already covers every rule");
            }
            for written in &line.symbols {
                let (Some(symbol), word) = (self.existing_symbol(written), written.word) else { continue };
                let is_new = match symbol {
                    Symbol::Rule(rule) => named_rules.insert(rule),
                    Symbol::Terminal(token) => named_tokens.insert(token),
                };
                match symbol {
                    _ if !is_new => self.needless(word, "is already named in a `%lookahead`"),
                    Symbol::Rule(rule) => self.grammar.lookahead.rules.push((rule, word.span)),
                    Symbol::Terminal(TerminalId::END) => {
                        self.misused(word, "is the end of input, but `%lookahead` takes rules and tokens");
                    }
                    Symbol::Terminal(id) if self.is_trivia(id, word) => {}
                    Symbol::Terminal(id)
                        if lexed.contains(id) || self.grammar.terminals[id].soft.is_some() =>
                    {
                        self.grammar.lookahead.tokens.push((id, word.span));
                    }
                    Symbol::Terminal(_) => {
                        let message =
                            format!("{} has no pattern, so it has no other reading", quote(word.text));
                        let help = "name the rule that has the conflict, or make the token a `%soft` keyword";
                        self.report.push(Diagnostic::new(Code::MisusedSymbol, word.span, message).help(help));
                    }
                }
            }
        }
    }

    pub(super) fn declare_contextual(&mut self) {
        let lexed = self.terminals_with_text();
        for written in &self.file.declarations.contextual {
            if self.existing_symbol(written).is_none() {
                continue;
            }
            let (Some(id), word) = (self.token(written, "`%contextual`"), written.word) else { continue };
            if !lexed.contains(id) {
                self.needless(word, "has no pattern, so `%contextual` makes no difference to it");
            } else if *self.grammar.terminals[id].contextual.get_or_insert(word.span) != word.span {
                self.needless(word, "is already contextual");
            }
        }
    }

    /// The literals, and the tokens that have a pattern.
    pub(super) fn terminals_with_text(&self) -> TerminalSet {
        let mut terminals = self.grammar.terminals_with_pattern();
        for (id, terminal) in self.grammar.terminals.entries() {
            if terminal.literal.is_some() {
                terminals.insert(id);
            }
        }
        terminals
    }
}
