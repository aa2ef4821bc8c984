//! The recursive-descent back end: the parse table again, as one function for each procedure.

mod body;
mod flow;
mod steps;

use std::collections::{HashMap, HashSet};

use codegen::Scope;
use ll1_grammar::grammar::Notation;
use ll1_pipeline::Compiled;
use ll1_rt::tables::Begins;
use ll1_tables::parser::Row;

use super::docs::{abridged, code};
use super::names::{KindNames, Namespace, snake_case};
use steps::{Needs, Steps};

const DOC: &str = "Recursive descent, for valid input. On an error, or where the text nests too deeply for the \
    call stack,\nthese functions give up and the table starts over.";
/// A rule's function must not be hidden by a variable.
const RESERVED: [&str; 6] = ["p", "outer", "start", "state", "entry", "entry_point"];
const MOST_WORDS_SHOWN: usize = 60;

pub fn add(scope: &mut Scope, compiled: &Compiled, kinds: &KindNames) {
    let table = &compiled.table;
    let is_entry = |(number, row): &(usize, &Row)| row.entry.index() == *number && !row.positions.is_empty();
    let entries: Vec<_> = table.rows.iter().enumerate().filter(is_entry).map(|(_, row)| row).collect();
    let (whole_rules, shared): (Vec<&Row>, Vec<&Row>) =
        entries.iter().partition(|row| is_whole_rule(compiled, row));
    let mut taken = Namespace::reserving(RESERVED);
    let mut name = |row: &&Row| (row.entry, taken.claim(&snake_case(&compiled.grammar.rules[row.rule].name)));
    let functions: HashMap<_, _> = whole_rules.iter().chain(&shared).map(&mut name).collect();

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
    let rests = table.sites.iter().filter(|site| site.begins == Begins::WithCaller);
    let rests: HashSet<_> = rests.map(|site| site.entry).collect();
    for row in entries {
        let body = body::body(&steps, row.entry);
        let function = module.new_fn(&functions[&row.entry]).doc(describe(compiled, row));
        function.arg("p", "&mut Descent<'_, '_>").arg("outer", "Start");
        function.ret(if row.exits > 1 { "Result<u16, GiveUp>" } else { "Result<(), GiveUp>" });
        let begin = if rests.contains(&row.entry) { "go_on" } else { "begin" };
        function.line(format!("let start = p.{begin}(outer)?;")).line(body);
    }
}

fn is_whole_rule(compiled: &Compiled, entry: &Row) -> bool {
    entry.positions.contains(&compiled.automata.of(entry.rule).goal)
}

fn describe(compiled: &Compiled, entry: &Row) -> String {
    let Compiled { grammar, automata, .. } = compiled;
    let rule = &grammar.rules[entry.rule];
    if is_whole_rule(compiled, entry) {
        let alternatives: Vec<_> =
            rule.alternatives.iter().map(|alternative| grammar.excerpt(alternative.body.span)).collect();
        let arrow = if grammar.notation == Notation::Full { "=" } else { "->" };
        let text = format!("{} {arrow} {}", rule.name, alternatives.join(" | "));
        return code(
            &abridged(text.split(' ').map(str::to_owned), MOST_WORDS_SHOWN).collect::<Vec<_>>().join(" "),
        );
    }
    let items = entry.positions.iter().flat_map(|&position| automata.describe(grammar, position));
    let items: String = abridged(items, 4).map(|item| format!("\n- {}", code(&item))).collect();
    let result = if entry.exits > 1 { ", and returns which can go on" } else { "" };
    format!("Parses {} where it depends on what it is part of{result}:{items}", code(&rule.name))
}
