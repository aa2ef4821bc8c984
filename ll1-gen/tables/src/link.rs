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
        let rows =
            table.rows.iter().map(|row| row.arms.iter().map(|(on, action)| Arm(id(on), *action)).collect());
        let rows = rows.collect();
        let guards = automata.guards.iter().map(|guard| guard.0.iter().map(&mut id).collect()).collect();
        let numbered = Numbered { sets, rows, guards };

        let (names, refuses): (_, Vec<_>) =
            (grammar.json_names(), table.rows.iter().map(|row| row.refuses).collect());
        let Some(fused) =
            numbered.lend(table, |parser| Fused::new(&parser, &tokens(grammar, &names), &refuses))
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
        let names = grammar.json_names();
        let nodes: Vec<_> =
            grammar.kinds.iter().map(|kind| &*kind.name).chain(["ERROR", "MISSING"]).collect();
        let rules: Vec<_> = grammar.rules.iter().map(|rule| &*rule.name).collect();
        let (tokens, descriptions, fused) =
            (&tokens(grammar, &names), &descriptions(grammar), self.fused.table());
        self.numbered.lend(table, |parser| {
            run(&Tables { tokens, nodes: &nodes, rules: &rules, descriptions, lexer, parser, fused })
        })
    }
}

impl Numbered {
    fn lend<T>(&self, table: &ParseTable, run: impl FnOnce(rt::ParseTable<'_>) -> T) -> T {
        run(rt::ParseTable {
            rows: &self.rows.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            sets: &self.sets.iter().map(|set| TokenSet(set.words())).collect::<Vec<_>>(),
            sites: &table.sites,
            guards: &self.guards.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            entries: &table.entries,
        })
    }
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
    let patterns = grammar.modes.iter().flat_map(|mode| &mode.patterns).filter(|it| it.terminal == token);
    let mut texts = patterns.map(|pattern| match &pattern.matcher {
        Matcher::Literal(literal) if pattern.closer.is_none() => Some(&*literal.text),
        _ => None,
    });
    let first = texts.next()??;
    texts.all(|text| text == Some(first)).then_some(first)
}

fn descriptions(grammar: &Grammar) -> Vec<(rt::Symbol, &str)> {
    let tokens =
        grammar.terminals.entries().map(|(id, it)| (rt::Symbol::Token(id.index() as u16), &it.description));
    let rules = grammar
        .rules
        .entries()
        .map(|(id, it)| (rt::Symbol::Rule(rt::RuleId::new(id.index())), &it.description));
    tokens.chain(rules).filter_map(|(symbol, description)| Some((symbol, description.as_deref()?))).collect()
}
