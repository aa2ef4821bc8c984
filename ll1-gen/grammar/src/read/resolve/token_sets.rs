//! Guards and `~`, which hold sets of single tokens.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Expr, Form, Guard, Symbol, TerminalId, TerminalSet};
use crate::read::limits::EXPANSION;
use crate::read::syntax;
use crate::support::Span;

/// What `~` chooses from. That is known only once every rule has been resolved.
pub enum AnyToken {
    NotNeeded,
    /// Meanwhile a `~` stands for the tokens that it names, which makes them tokens of the grammar.
    Needed,
    Known {
        tokens: TerminalSet,
        parts_left: usize,
    },
}

#[derive(Clone, Copy)]
enum Place {
    Guard,
    Except,
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn guard(&mut self, inside: &syntax::Expr<'a>) -> Guard {
        let mut positions = Vec::new();
        self.add_positions(inside, &mut positions);
        Guard(positions)
    }

    /// The choice that `~inside` stands for.
    pub(super) fn except(&mut self, inside: &syntax::Expr<'a>, span: Span) -> Form {
        let tokens = self.other_tokens(inside, span);
        if !self.grammar.is_template_use(span) {
            self.grammar.negations.insert(span);
        }
        Form::Choice(
            tokens
                .iter()
                .map(|id| Expr { form: Form::Symbol(Symbol::Terminal(id)), span, number: self.parts })
                .collect(),
        )
    }

    fn add_positions(&mut self, expr: &syntax::Expr<'a>, positions: &mut Vec<TerminalSet>) {
        match &expr.form {
            syntax::Form::Sequence(items) if !items.is_empty() => {
                for item in items {
                    self.add_positions(item, positions);
                }
            }
            _ => positions.push(self.token_set(expr, Place::Guard)),
        }
    }

    fn other_tokens(&mut self, inside: &syntax::Expr<'a>, span: Span) -> TerminalSet {
        let named = self.token_set(inside, Place::Except);
        let AnyToken::Known { tokens, parts_left } = &mut self.any_token else {
            self.any_token = AnyToken::Needed;
            return named;
        };
        let others = tokens.difference(&named);
        if others.is_empty() {
            let error = Diagnostic::new(Code::MisusedSymbol, span, "this `~` leaves no token");
            let help = "`~` chooses among the tokens of the grammar; for other text, declare one: `%token OTHER = /./;`";
            self.report.push(error.help(help));
        } else if let Some(left) = parts_left.checked_sub(others.len()) {
            *parts_left = left;
        } else {
            if !self.report.has_errors() {
                self.report.push(EXPANSION.exceeded(span));
            }
            return TerminalSet::new();
        }
        others
    }

    fn token_set(&mut self, expr: &syntax::Expr<'a>, place: Place) -> TerminalSet {
        let (holder, help) = match place {
            Place::Guard => ("a guard", r#"write a fixed number of tokens, as in `&(NAME ("=" | ":"))`"#),
            Place::Except => ("`~`", r#"it leaves out single tokens, as in `~";"` or `~("(" | ")")`"#),
        };
        let mut terminals = TerminalSet::new();
        match &expr.form {
            syntax::Form::Choice(branches) => {
                for branch in branches {
                    terminals.insert_all(&self.token_set(branch, place));
                }
            }
            syntax::Form::Except(inside) => terminals = self.other_tokens(inside, expr.span),
            syntax::Form::Symbol(symbol) if !self.is_empty(symbol) => match self.visible_symbol(symbol) {
                Some(Symbol::Terminal(terminal)) => _ = terminals.insert(terminal),
                Some(Symbol::Rule(_)) => {
                    self.misused(symbol.word, &format!("is a rule, but {holder} holds only tokens"));
                }
                None => {}
            },
            _ => {
                let message = format!("{holder} holds only tokens, and groups of single tokens with `|`");
                self.report.push(Diagnostic::new(Code::Syntax, expr.span, message).help(help));
            }
        }
        terminals
    }

    /// The declared tokens, and the literals among `in_use`.
    pub(super) fn learn_all_tokens(&mut self, in_use: &TerminalSet) {
        let mut tokens = TerminalSet::new();
        for (id, terminal) in self.grammar.terminals.entries() {
            if id != TerminalId::END
                && !terminal.is_trivia
                && (terminal.name.is_some() || in_use.contains(id))
            {
                tokens.insert(id);
            }
        }
        self.any_token = AnyToken::Known { tokens, parts_left: EXPANSION.most };
    }
}
