//! The recursive-descent back end: the parse table again, as one function for each procedure.

mod body;
mod flow;
mod steps;

use std::collections::HashMap;

use codegen::Scope;

use super::docs::{abridged, code};
use super::names::{KindNames, Namespace, snake_case};
use crate::grammar::Notation;
use crate::parser::Row;
use crate::pipeline::Compiled;
use steps::Steps;

const DOC: &str = "Recursive descent, for valid input. On an error, or where the text nests too deeply for the \
    call stack,\nthese functions give up and the table driver starts over.";
/// A rule's function must not be hidden by a variable.
const RESERVED: [&str; 6] = ["p", "outer", "start", "state", "entry", "entry_point"];
const MOST_WORDS_SHOWN: usize = 60;

pub fn add(scope: &mut Scope, compiled: &Compiled, kinds: &KindNames) {
    let table = &compiled.table;
    let is_entry =
        |(number, row): &(usize, &Row)| usize::from(row.entry) == *number && !row.positions.is_empty();
    let entries: Vec<_> = table.rows.iter().enumerate().filter(is_entry).map(|(_, row)| row).collect();
    let (whole_rules, shared): (Vec<&Row>, Vec<&Row>) =
        entries.iter().partition(|row| is_whole_rule(compiled, row));
    let mut taken = Namespace::reserving(RESERVED);
    let mut name = |row: &&Row| (row.entry, taken.claim(&snake_case(&compiled.grammar.rules[row.rule].name)));
    let functions: HashMap<_, _> = whole_rules.iter().chain(&shared).map(&mut name).collect();

    let module = scope.new_module("descent").doc(DOC).scope();
    module.raw(
        "use super::{NodeKind as Node, TokenKind as Token}; use ::ll1_rt::v1::{Descent, GiveUp, Start};",
    );
    let arms: String = table
        .entries
        .iter()
        .enumerate()
        .map(|(index, call)| format!("{index} => {}(p, outer),", functions[&call.entry]))
        .collect();
    let function =
        module.new_fn("entry_point").vis("pub(super)").arg("p", "&mut Descent<'_, '_>").arg("entry", "usize");
    function
        .arg("outer", "Start")
        .ret("Result<(), GiveUp>")
        .line(format!("match entry {{ {arms} _ => Err(GiveUp), }}"));

    let steps = Steps { compiled, kinds, functions: &functions };
    for row in entries {
        let body = body::body(&steps, row.entry);
        let body =
            body.strip_suffix("return Ok(());").map_or_else(|| body.clone(), |rest| format!("{rest} Ok(())"));
        let function = module.new_fn(&functions[&row.entry]).doc(describe(compiled, row));
        function.arg("p", "&mut Descent<'_, '_>").arg("outer", "Start");
        function.ret(if row.exits > 1 { "Result<u16, GiveUp>" } else { "Result<(), GiveUp>" });
        function.line("let start = p.begin(outer)?;").line(body);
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
