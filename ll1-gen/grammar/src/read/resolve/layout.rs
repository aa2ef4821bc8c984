//! `%layout`: three tokens that the lexer supplies, and the brackets within which it does not.

use std::collections::HashMap;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Layout, Notation, Symbol, TerminalId};
use crate::read::report::{duplicate, quote};
use crate::read::syntax::{self, Token, Word};

impl<'a> Resolver<'a, '_> {
    /// Comes after the other tokens, since a `%token` without a pattern may document one of these.
    pub(super) fn declare_layout_tokens(&mut self) {
        let [layout, others @ ..] = &self.file.declarations.layouts[..] else { return };
        for other in others {
            self.report.push(duplicate(other.keyword, "is declared twice", layout.keyword.span));
            for &name in &other.names {
                self.undefined.insert(name.text);
            }
        }
        let mut seen = HashMap::new();
        let [newline, indent, dedent] = layout.names.map(|name| {
            if let Some(first) = seen.insert(name.text, name.span) {
                self.report.push(duplicate(name, "already names one of the three tokens", first));
            }
            self.layout_token(name)
        });
        self.grammar.layout =
            Some(Layout { span: layout.span, newline, indent, dedent, brackets: Vec::new() });

        let has_trivia = self.grammar.terminals.iter().any(|terminal| terminal.is_trivia);
        if !has_trivia && self.file.notation == Notation::Full {
            let message = "`%layout` finds line breaks only in trivia, and this grammar skips nothing";
            let warning = Diagnostic::new(Code::UnusedDeclaration, layout.keyword.span, message);
            self.report.push(warning.help(r"add `%skip SPACE = /\s+/;`"));
        }
    }

    /// Comes after the rules, so that literals are numbered as those use them.
    pub(super) fn declare_layout_brackets(&mut self) {
        let Some(written) = self.file.declarations.layouts.first() else { return };
        let (mut brackets, mut sides) = (Vec::new(), HashMap::new());
        for pair in &written.brackets {
            let [Some(opener), Some(closer)] = pair.each_ref().map(|symbol| self.bracket(symbol)) else {
                continue;
            };
            for (side, terminal) in [opener, closer].into_iter().enumerate() {
                let word = pair[side].word;
                let (first_side, first) = *sides.entry(terminal).or_insert((side, word.span));
                if first_side != side {
                    self.report.push(duplicate(word, "cannot both open and close a pair of brackets", first));
                }
            }
            brackets.push((opener, closer));
        }
        if let Some(layout) = &mut self.grammar.layout {
            layout.brackets = brackets;
        }
    }

    fn layout_token(&mut self, name: Word<'a>) -> TerminalId {
        if let Some(&Symbol::Terminal(id)) = self.names.get(name.text) {
            let terminal = &self.grammar.terminals[id];
            if terminal.is_trivia || self.grammar.terminals_with_pattern().contains(id) {
                let message = format!("`%layout` declares {}, so it can have no pattern", quote(name.text));
                let error = Diagnostic::new(Code::Duplicate, name.span, message);
                let help = r"remove the other, and let trivia match line breaks: `%skip SPACE = /\s+/;`";
                self.report.push(error.also(terminal.span, "also declared here").help(help));
            }
            return id;
        }
        self.declare_token(&Token { name, doc: None, is_trivia: false, mode: None, pattern: None })
    }

    fn bracket(&mut self, symbol: &syntax::Symbol<'a>) -> Option<TerminalId> {
        let terminal = self.token(symbol, "`except`")?;
        if self.grammar.layout.as_ref().is_some_and(|layout| layout.tokens().contains(&terminal)) {
            self.misused(symbol.word, "comes from the layout, so it cannot be a bracket");
            return None;
        }
        Some(terminal)
    }
}
