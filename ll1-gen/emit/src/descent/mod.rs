//! The recursive-descent back end: the parse table again, as one function for each procedure.

mod body;
mod flow;
mod steps;

use std::collections::HashMap;

use codegen::Scope;
use ll1_grammar::grammar::Notation;
use ll1_pipeline::Compiled;
use ll1_rt::tables::Begins;
use ll1_tables::parser::Row;

use super::docs::{abridged, code, items};
use super::names::{KindNames, Namespace, snake_case};
use steps::{Needs, Steps};

const DOC: &str = "Recursive descent, for valid input. On an error, or where the text nests too deeply for the \
    call stack,\nthese functions give up and the table starts over.";
/// A rule's function must not be hidden by a variable.
const RESERVED: [&str; 6] = ["p", "outer", "start", "state", "entry", "entry_point"];
const MOST_WORDS_SHOWN: usize = 60;

pub fn add(scope: &mut Scope, compiled: &Compiled, kinds: &KindNames) {
    let table = &compiled.table;
    let mut entries = Vec::new();
    for (number, row) in table.rows.iter().enumerate() {
        if row.entry.index() == number && !row.positions.is_empty() {
            entries.push(row);
        }
    }
    let (whole_rules, shared): (Vec<&Row>, Vec<&Row>) =
        entries.iter().partition(|row| is_whole_rule(compiled, row));
    let (mut taken, mut functions) = (Namespace::reserving(&RESERVED), HashMap::new());
    for row in whole_rules.iter().chain(&shared) {
        functions.insert(row.entry, taken.claim(&snake_case(&compiled.grammar.rules[row.rule].name)));
    }

    let module = scope.new_module("descent").doc(DOC).scope();
    module.raw(
        "use super::{NodeKind as Node, TokenKind as Token}; use ::ll1_rt::v2::{Descent, GiveUp, Start};",
    );
    let has_doubts = compiled.with_tables(|tables| !tables.fused.doubts.is_empty());
    let needs = Needs { has_doubts, has_forks: table.has_forks };
    let mut arms = String::new();
    for (index, site) in table.entries.iter().enumerate() {
        let entry = table.sites[site.index()].entry;
        let decide =
            if has_doubts { format!("p.decide({}, p.begin(outer)?)?;", entry.0) } else { String::new() };
        arms += &format!("{index} => {{ {decide} {}(p, outer) }}", functions[&entry]);
    }
    let function =
        module.new_fn("entry_point").vis("pub(super)").arg("p", "&mut Descent<'_, '_>").arg("entry", "usize");
    function
        .arg("outer", "Start")
        .ret("Result<(), GiveUp>")
        .line(format!("match entry {{ {arms} _ => Err(GiveUp), }}"));

    let steps = Steps { compiled, kinds, functions: &functions, needs };
    let mut is_rest = vec![false; table.rows.len()];
    for site in &table.sites {
        is_rest[site.entry.index()] |= site.begins == Begins::WithCaller;
    }
    for row in entries {
        let body = body::body(&steps, row.entry);
        let function = module.new_fn(&functions[&row.entry]).doc(describe(compiled, row));
        function.arg("p", "&mut Descent<'_, '_>").arg("outer", "Start");
        function.ret(if row.exits > 1 { "Result<u16, GiveUp>" } else { "Result<(), GiveUp>" });
        let begin = if is_rest[row.entry.index()] { "go_on" } else { "begin" };
        function.line(format!("let start = p.{begin}(outer)?;")).line(body);
    }
}

fn is_whole_rule(compiled: &Compiled, entry: &Row) -> bool {
    entry.positions.contains(&compiled.automata.of(entry.rule).goal)
}

fn describe(compiled: &Compiled, entry: &Row) -> String {
    let grammar = &compiled.grammar;
    let rule = &grammar.rules[entry.rule];
    if is_whole_rule(compiled, entry) {
        let alternatives: Vec<_> =
            rule.alternatives.iter().map(|alternative| grammar.excerpt(alternative.body.span)).collect();
        let arrow = if grammar.notation == Notation::Full { "=" } else { "->" };
        let text = format!("{} {arrow} {}", rule.name, alternatives.join(" | "));
        return code(&abridged(text.split(' ').map(str::to_owned), MOST_WORDS_SHOWN).join(" "));
    }
    let items: String = items(compiled, entry, 4).iter().map(|item| format!("\n- {}", code(item))).collect();
    let result = if entry.exits > 1 { ", and returns which can go on" } else { "" };
    format!("Parses {} where it depends on what it is part of{result}:{items}", code(&rule.name))
}
