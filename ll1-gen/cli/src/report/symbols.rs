//! How symbols, sets and productions look, wherever they stand on the page.

use std::collections::BTreeMap;

use ll1_gen::tooling::grammar::{Form, Grammar, Id, RuleId, Symbol, TerminalId, TerminalSet};
use ll1_gen::tooling::textbook::{BnfSymbol, NonterminalId, Overview, ProductionId, Role};

use super::html::{Html, html};
use crate::print::{safe, shortened};
use crate::wording::end_last;

pub const MAX_NAME: usize = 48;
const MAX_MEMBERS: usize = 80;
const MAX_RIGHT_SIDE: usize = 24;
const MAX_USERS: usize = 24;

pub struct Symbols<'a> {
    grammar: &'a Grammar,
    overview: &'a Overview,
    /// The rules that name each symbol, in the order written.
    users: BTreeMap<Symbol, Vec<RuleId>>,
}

impl<'a> Symbols<'a> {
    pub fn new(grammar: &'a Grammar, overview: &'a Overview) -> Self {
        let mut users = BTreeMap::<_, Vec<_>>::new();
        for (id, rule) in grammar.rules.entries() {
            for alternative in &rule.alternatives {
                alternative.body.walk(&mut |expr| {
                    if let Form::Symbol(symbol) = expr.form {
                        users.entry(symbol).or_default().push(id);
                    }
                });
            }
        }
        for rules in users.values_mut() {
            rules.dedup();
        }
        Self { grammar, overview, users }
    }

    pub fn rule(&self, id: RuleId) -> Html {
        html!("<a class=rule href=#{}>{}</a>", anchor(Symbol::Rule(id)), label(&self.grammar.rules[id].name))
    }

    pub fn terminal(&self, id: TerminalId) -> Html {
        html!("<code class=token>{}</code>", label(&self.overview.names.terminals[id]))
    }

    /// A rule, or a decision inside one.
    pub fn nonterminal(&self, id: NonterminalId) -> Html {
        match &self.overview.bnf.nonterminals[id] {
            nonterminal if nonterminal.role == Role::Rule => self.rule(nonterminal.rule),
            _ => html!(
                "<code class=inner title=\"{0}\">{0}</code>",
                label(&self.overview.names.nonterminals[id])
            ),
        }
    }

    /// What the filter finds a row by: the rule that it is, or stands in.
    pub fn rule_name(&self, id: NonterminalId) -> &str {
        &self.grammar.rules[self.overview.bnf.nonterminals[id].rule].name
    }

    pub fn set(&self, set: &TerminalSet) -> Html {
        Html::first_few(&end_last(set).collect::<Vec<_>>(), MAX_MEMBERS, |&id| self.terminal(id))
    }

    pub fn production(&self, id: ProductionId) -> Html {
        let production = &self.overview.bnf.productions[id];
        let rhs = Html::first_few(&production.rhs, MAX_RIGHT_SIDE, |occurrence| match occurrence.symbol {
            BnfSymbol::Terminal(terminal) => self.terminal(terminal),
            BnfSymbol::Nonterminal(nonterminal) => self.nonterminal(nonterminal),
        });
        let empty = production.rhs.is_empty().then_some("ε");
        html!("<span class=production>{} → {}{}</span>", self.nonterminal(production.lhs), rhs, empty)
    }

    /// Links to the rules that name a symbol, if any does.
    pub fn users(&self, symbol: Symbol) -> Option<Html> {
        self.users.get(&symbol).map(|users| Html::first_few(users, MAX_USERS, |&rule| self.rule(rule)))
    }
}

pub fn anchor(symbol: Symbol) -> String {
    match symbol {
        Symbol::Rule(rule) => format!("rule-{}", rule.index()),
        Symbol::Terminal(terminal) => format!("token-{}", terminal.index()),
    }
}

/// A name or a token's text, short and on one line.
pub fn label(text: &str) -> String {
    safe(&shortened(text, MAX_NAME)).into_owned()
}
