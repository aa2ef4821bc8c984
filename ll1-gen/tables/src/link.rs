//! Puts the parse table and the grammar's symbols in the form that the runtime reads, and has it fuse the table.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Matcher, TerminalId, TerminalSet};
use ll1_grammar::support::{Id, Interner, define_id};
use ll1_rt::fuse::Fused;
use ll1_rt::tables::{
    self as rt, Arm, LexerTables, SecondReading, SetId, Tables, TokenInfo, TokenRole, TokenSet,
};

use crate::automata::Automata;
use crate::parser::ParseTable;

define_id!(SetIndex);

pub struct Linked {
    numbered: Numbered,
    fused: Fused,
}

/// The rows and guards, with a number for each distinct set of tokens.
struct Numbered {
    sets: Interner<SetIndex, TerminalSet>,
    rows: Vec<Vec<Arm>>,
    guards: Vec<Vec<SetId>>,
}

impl Linked {
    /// Returns `None` only after reporting an error.
    pub fn new(
        grammar: &Grammar,
        automata: &Automata,
        table: &ParseTable,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut sets = Interner::<SetIndex, _>::default();
        let mut id = |set: &TerminalSet| SetId::new(sets.intern(set.clone()).index());
        let (mut rows, mut refuses) = (Vec::new(), Vec::new());
        for row in &table.rows {
            rows.push(row.arms.iter().map(|(on, action)| Arm(id(on), *action)).collect());
            refuses.push(row.refuses);
        }
        let guards = automata.guards.iter().map(|guard| guard.0.iter().map(&mut id).collect()).collect();
        let numbered = Numbered { sets, rows, guards };

        let names = grammar.json_names();
        let Some(fused) =
            Fused::new(&numbered.slices().parse_table(table), &tokens(grammar, &names), &refuses)
        else {
            let message = "the parse table of this grammar would need more than 16 million cells";
            let error = Diagnostic::new(Code::TooLarge, grammar.rules[grammar.starts[0]].span, message);
            diagnostics.push(error.help("split the grammar into smaller ones"));
            return None;
        };
        Some(Self { numbered, fused })
    }

    pub fn with_tables<T>(
        &self,
        grammar: &Grammar,
        table: &ParseTable,
        lexer: LexerTables<'_>,
        run: impl FnOnce(&Tables<'_>) -> T,
    ) -> T {
        let (names, slices) = (grammar.json_names(), self.numbered.slices());
        run(&Tables {
            tokens: &tokens(grammar, &names),
            nodes: &node_names(grammar),
            rules: &rule_names(grammar),
            descriptions: &descriptions(grammar),
            lexer,
            parser: slices.parse_table(table),
            fused: self.fused.table(),
        })
    }
}

/// The lists of a [`Numbered`], as the runtime borrows them.
struct Slices<'a> {
    rows: Vec<&'a [Arm]>,
    sets: Vec<TokenSet<'a>>,
    guards: Vec<&'a [SetId]>,
}

impl Numbered {
    fn slices(&self) -> Slices<'_> {
        Slices {
            rows: self.rows.iter().map(Vec::as_slice).collect(),
            sets: self.sets.iter().map(|set| TokenSet(set.words())).collect(),
            guards: self.guards.iter().map(Vec::as_slice).collect(),
        }
    }
}

impl Slices<'_> {
    fn parse_table<'a>(&'a self, table: &'a ParseTable) -> rt::ParseTable<'a> {
        let Self { rows, sets, guards } = self;
        rt::ParseTable { rows, sets, sites: &table.sites, guards, entries: &table.entries }
    }
}

fn node_names(grammar: &Grammar) -> Vec<&str> {
    let mut names: Vec<_> = grammar.kinds.iter().map(|kind| &*kind.name).collect();
    names.extend_from_slice(&["ERROR", "MISSING"]);
    names
}

fn rule_names(grammar: &Grammar) -> Vec<&str> {
    grammar.rules.iter().map(|rule| &*rule.name).collect()
}

fn tokens<'a>(grammar: &'a Grammar, names: &'a [String]) -> Vec<TokenInfo<'a>> {
    let (contextual, mut tokens) = (grammar.contextual_tokens(), Vec::new());
    for (id, terminal) in grammar.terminals.entries() {
        let second =
            || if grammar.is_read_both_ways(id) { SecondReading::AsWell } else { SecondReading::Instead };
        let role = match terminal.soft {
            _ if terminal.is_trivia => TokenRole::Trivia,
            Some((other, _)) => TokenRole::Soft(other.index() as u16, second()),
            None if contextual.contains(id) => TokenRole::Contextual(second()),
            None => TokenRole::Plain,
        };
        let literal =
            terminal.literal.as_ref().map(|literal| &*literal.text).or_else(|| only_text(grammar, id));
        tokens.push(TokenInfo { name: &names[id.index()], literal, role });
    }
    tokens.push(TokenInfo { name: "INVALID", literal: None, role: TokenRole::Plain });
    tokens
}

/// The text of a token that rules must call by name, since another mode has that literal under another name.
fn only_text(grammar: &Grammar, token: TerminalId) -> Option<&str> {
    let mut text = None;
    for pattern in grammar.patterns() {
        if pattern.terminal != token {
            continue;
        }
        let Matcher::Literal(literal) = &pattern.matcher else { return None };
        if pattern.closer.is_some() || text.is_some_and(|text| text != literal.text) {
            return None;
        }
        text = Some(&*literal.text);
    }
    text
}

fn descriptions(grammar: &Grammar) -> Vec<(rt::Symbol, &str)> {
    let mut descriptions = Vec::new();
    for (id, terminal) in grammar.terminals.entries() {
        if let Some(text) = terminal.description.as_deref() {
            descriptions.push((rt::Symbol::Token(id.index() as u16), text));
        }
    }
    for (id, rule) in grammar.rules.entries() {
        if let Some(text) = rule.description.as_deref() {
            descriptions.push((rt::Symbol::Rule(rt::RuleId::new(id.index())), text));
        }
    }
    descriptions
}
