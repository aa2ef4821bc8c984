//! `ll1 table`

use std::collections::BTreeMap;
use std::io::{self, Write};

use ll1_gen::tooling::grammar::{TerminalId, TerminalSet};
use ll1_gen::tooling::textbook::{Cell, Names, Overview, ProductionId};
use serde_json::Value;

use crate::console::{Console, Outcome};
use crate::load::GrammarFile;
use crate::print::grid::{self, Row};
use crate::print::{ERROR, FAINT, HEADING, PLAIN, RULE, json};
use crate::wording::{InWords, end_last};

/// A table whose terminals need more columns of text than this is printed as a list.
const MAX_MATRIX_WIDTH: usize = 130;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 table expr.ll1
  ll1 table expr.ll1 --json")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Print JSON, with the keys `ll1` and `table`
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments.grammar.open(console)?.read_for_analysis(console)?;
    if arguments.json {
        return Ok(write_json(console, &Overview::new(&grammar, Names::json))?);
    }
    let overview = Overview::new(&grammar, Names::written);
    let numbered =
        |id: ProductionId| vec![(FAINT, id.number().to_string()), (PLAIN, overview.production(id))];
    console.write_grid(&overview.bnf.productions.ids().map(numbered).collect::<Vec<_>>())?;
    writeln!(console)?;

    let mut used = TerminalSet::of(TerminalId::END);
    for production in overview.bnf.productions.ids() {
        used.insert_all(&overview.predict(production).terminals());
    }
    let width: usize = overview.members(&used).iter().map(|name| grid::width(name) + 2).sum();
    console.write_grid(&if width <= MAX_MATRIX_WIDTH {
        matrix(&overview, &used)
    } else {
        list(&overview)
    })?;
    writeln!(console)?;
    Ok(write_verdict(console, &overview)?)
}

fn matrix(overview: &Overview, columns: &TerminalSet) -> Vec<Row> {
    let mut rows = vec![grid::heading(&[&[""], &overview.members(columns)[..]].concat())];
    for id in overview.nonterminals() {
        let cells = overview.row(id);
        let entry = |terminal| match cells.iter().find(|cell| cell.terminal == terminal) {
            Some(cell) => entry(&cell.numbers()),
            None => (FAINT, "·".to_owned()),
        };
        let name = (RULE, overview.names.nonterminals[id].clone());
        rows.push([name].into_iter().chain(end_last(columns).map(entry)).collect());
    }
    rows
}

/// A line for all the cells of a row that hold the same.
fn list(overview: &Overview) -> Vec<Row> {
    let mut rows = vec![grid::heading(&["Nonterminal", "Production", "On"])];
    for id in overview.nonterminals() {
        let mut alike = BTreeMap::<_, TerminalSet>::new();
        for cell in overview.row(id) {
            alike.entry(cell.numbers()).or_default().insert(cell.terminal);
        }
        let mut name = overview.names.nonterminals[id].clone();
        for (numbers, terminals) in alike {
            let terminals = overview.members(&terminals).join(" ");
            rows.push(vec![(RULE, std::mem::take(&mut name)), entry(&numbers), (PLAIN, terminals)]);
        }
    }
    rows
}

fn write_verdict(console: &mut Console, overview: &Overview) -> io::Result<()> {
    let mut rows = vec![grid::heading(&["Nonterminal", "On", "Productions", "Conflict"])];
    rows.extend(overview.conflicts().map(|(id, cell)| {
        let kinds: Vec<_> = cell.conflicts().iter().map(ToString::to_string).collect();
        vec![
            (RULE, overview.names.nonterminals[id].clone()),
            (PLAIN, overview.names.terminals[cell.terminal].clone()),
            entry(&cell.numbers()),
            (PLAIN, kinds.join(", ")),
        ]
    }));
    let cells = match rows.len() - 1 {
        0 => return console.write_line(HEADING, "The grammar is LL(1)."),
        1 => "1 cell has".to_owned(),
        count => format!("{count} cells have"),
    };
    console.write_grid(&rows)?;
    writeln!(console)?;
    console.write_line(HEADING, &format!("The grammar is not LL(1) as written: {cells} a conflict."))?;
    console.write_line(PLAIN, "`ll1 check` tells whether a parser can be built from it all the same.")
}

fn write_json(out: &mut dyn Write, overview: &Overview) -> io::Result<()> {
    let Overview { bnf, names, .. } = overview;
    let rows = bnf.nonterminals.ids().map(|id| {
        let member = |cell: &Cell| (names.terminals[cell.terminal].clone(), Value::from(cell.numbers()));
        json::member(&names.nonterminals[id], overview.row(id).iter().map(member).collect())
    });
    write!(out, "{{\n  \"ll1\": {},\n  \"table\": {{", overview.conflicts().next().is_none())?;
    json::write_entries(out, rows)?;
    writeln!(out, "}}\n}}")
}

fn entry(numbers: &[usize]) -> (anstyle::Style, String) {
    let text = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    (if numbers.len() > 1 { ERROR } else { PLAIN }, text)
}
