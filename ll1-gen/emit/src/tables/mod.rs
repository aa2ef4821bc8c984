//! The constant tables.

mod fused;
mod lexer;
mod packed;
mod readable;

use codegen::Scope;
use ll1_pipeline::Compiled;
use ll1_pipeline::conflict;
use ll1_rt::tables::{SecondReading, Symbol, Tables, TokenInfo, TokenRole};

use super::literals::{list, optional, string};

/// Nobody reads a table of more rows than this, unless it is the textbook's.
const MOST_READABLE_ROWS: usize = 300;

pub fn add(scope: &mut Scope, compiled: &Compiled) {
    let module =
        scope.new_module("tables").doc("The lexer's DFA and the parse table, which `ll1_rt` runs.").scope();
    module.raw("use ::ll1_rt::v2::{Begins::*, SecondReading::*, TokenRole::*, *};");
    compiled.with_tables(|tables| {
        module.raw(root(tables));
        let is_readable =
            tables.parser.rows.len() <= MOST_READABLE_ROWS || conflict::is_ll1(&compiled.grammar);
        module.raw(if is_readable {
            readable::parse_table(compiled, &tables.parser)
        } else {
            packed::parse_table(&tables.parser)
        });
        module.raw(fused::table(&tables.fused, tables.tokens.len()));
        module.raw(lexer::tables(&tables.lexer));
    });
}

fn root(tables: &Tables) -> String {
    let names = |names: &[&str]| list(names.iter().map(|name| string(name)));
    let (tokens, nodes, rules) =
        (list(tables.tokens.iter().map(token)), names(tables.nodes), names(tables.rules));
    let descriptions = list(tables.descriptions.iter().map(|&(described, text)| match described {
        Symbol::Token(kind) => format!("(Symbol::Token({kind}), {})", string(text)),
        Symbol::Rule(rule) => format!("(Symbol::Rule(RuleId({})), {})", rule.0, string(text)),
    }));
    format!(
        "pub(super) static TABLES: Tables<'static> = TABLE;
        const TABLE: Tables<'static> = Tables {{
            tokens: {tokens}, nodes: {nodes}, rules: {rules}, descriptions: {descriptions},
            lexer: LEXER, parser: PARSER, fused: FUSED,
        }};"
    )
}

fn token(token: &TokenInfo) -> String {
    let when = |second| match second {
        SecondReading::Instead => "Instead",
        SecondReading::AsWell => "AsWell",
    };
    let role = match token.role {
        TokenRole::Plain => "Plain".to_owned(),
        TokenRole::Trivia => "Trivia".to_owned(),
        TokenRole::Soft(other, second) => format!("Soft({other}, {})", when(second)),
        TokenRole::Contextual(second) => format!("Contextual({})", when(second)),
    };
    format!("token({}, {}, {role})", string(token.name), optional(token.literal.map(string)))
}
