//! A grammar as one HTML page that needs nothing else.
//!
//! Each file of `sections` writes one part of it. Only the filter and the [`player`] need the scripts.
//! Anchors are made of indices, never of names, and whatever could outgrow the grammar has a limit.

mod conflicts;
mod diagram;
mod html;
mod lookahead;
pub mod player;
mod reach;
mod sections;
mod symbols;

use std::path::Path;

use ll1_gen::tooling::Compiled;
use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::grammar::{Grammar, Rule, TerminalSet};
use ll1_gen::tooling::textbook::Overview;

pub use html::Html;

use conflicts::Conflicts;
use html::html;
use lookahead::Lookahead;
use symbols::Symbols;

const STYLE: &str = concat!(include_str!("page.css"), include_str!("player/player.css"));
const SCRIPT: &str = include_str!("page.js");
const MANY_PRODUCTIONS: usize = 500;

pub struct Page<'a> {
    file: &'a str,
    grammar: &'a Grammar,
    overview: &'a Overview,
    diagnostics: &'a [Diagnostic],
    symbols: Symbols<'a>,
    conflicts: Conflicts,
    lookahead: Lookahead,
}

impl<'a> Page<'a> {
    pub fn new(
        file: &'a str,
        grammar: &'a Grammar,
        overview: &'a Overview,
        diagnostics: &'a [Diagnostic],
        compiled: Option<&Compiled>,
    ) -> Self {
        let lookahead = compiled.map(Lookahead::new).unwrap_or_default();
        let symbols = Symbols::new(grammar, overview);
        let conflicts = Conflicts::new(grammar, overview, diagnostics, &lookahead);
        Self { file: file_name(file), grammar, overview, diagnostics, symbols, conflicts, lookahead }
    }

    pub fn html(&self, player: Option<Html>) -> Html {
        let sections = [
            ("parse", "Parse", player),
            ("problems", "Problems", sections::problems(self)),
            ("rules", "Rules", Some(sections::rules(self))),
            ("tokens", "Tokens", Some(sections::tokens(self))),
            ("sets", "Sets", Some(sections::sets(self))),
            ("table", "LL(1) table", Some(sections::table(self))),
            ("conflicts", "Conflicts", sections::conflicts(self)),
            ("lookahead", "Lookahead", sections::lookahead(self)),
        ];
        let sections = sections.iter().filter(|(.., body)| body.is_some());
        let links = sections.clone().map(|(id, title, _)| html!("<li><a href=#{}>{}</a>", id, title));
        let bodies = sections
            .map(|(id, title, body)| html!("<section id={}><h2>{}</h2>\n{}</section>\n", id, title, body));
        html!(
            include_str!("page.html"),
            file = self.file,
            style = Html::trusted(STYLE),
            size = (self.overview.bnf.productions.len() > MANY_PRODUCTIONS).then_some("huge"),
            links = links.collect::<Html>(),
            index = self.index(),
            verdict = self.verdict(),
            counts = self.counts(),
            bodies = bodies.collect::<Html>(),
            script = Html::trusted(SCRIPT),
        )
    }

    fn index(&self) -> Html {
        let entry = |(id, rule): (_, &Rule)| {
            let mark = self.conflicts.worst_in(id).map(|conflict| conflict.fate.mark());
            html!("<li data-name=\"{}\">{}{}", rule.name, self.symbols.rule(id), mark)
        };
        self.grammar.rules.entries().map(entry).collect()
    }

    fn verdict(&self) -> Html {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let (class, anchor, text) = match errors {
            0 if self.lookahead.count > 0 => {
                let conflicts = counted(self.lookahead.count, "conflict");
                ("good", "lookahead", format!("✓ Builds, and looks past one token at {conflicts}"))
            }
            0 if !self.tokens_read_both_ways().is_empty() => {
                let tokens = counted(self.tokens_read_both_ways().len(), "token");
                ("good", "lookahead", format!("✓ Builds, and reads {tokens} both ways"))
            }
            0 if self.conflicts.list.is_empty() => ("good", "table", "✓ LL(1) as written".to_owned()),
            0 => ("good", "conflicts", "✓ Builds, though not LL(1) as written".to_owned()),
            _ => ("blocking", "problems", format!("✕ Does not build: {}", counted(errors, "error"))),
        };
        html!("<a class=\"badge {}\" href=#{}>{}</a>", class, anchor, text)
    }

    fn tokens_read_both_ways(&self) -> TerminalSet {
        let Grammar { lookahead, terminals, .. } = self.grammar;
        let soft =
            terminals.ids().filter(|&id| lookahead.everywhere.is_some() && terminals[id].soft.is_some());
        lookahead.tokens.iter().map(|&(token, _)| token).chain(soft).collect()
    }

    fn counts(&self) -> String {
        let Grammar { rules, terminals, .. } = self.grammar;
        let alternatives = rules.iter().map(|rule| rule.alternatives.len()).sum();
        let tokens = terminals.iter().skip(1).filter(|terminal| !terminal.is_trivia).count();
        [counted(rules.len(), "rule"), counted(alternatives, "alternative"), counted(tokens, "token")]
            .join(" · ")
    }
}

/// A page that is passed on should not tell where its files were.
fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
