//! `ll1 sets`

use std::io::{self, Write};

use ll1_gen::tooling::textbook::{Names, Overview, Predict, TerminalSets};
use serde_json::json;

use crate::console::{Console, Outcome};
use crate::load::GrammarFile;
use crate::print::grid::{self, Row};
use crate::print::{FAINT, HEADING, PLAIN, RULE, json};
use crate::wording::InWords;

/// A chain of n rules can take n passes, and nobody reads that many.
const MAX_PASSES: usize = 100;
const MAX_CHANGES: usize = 10_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 sets expr.ll1
  ll1 sets expr.ll1 --steps
  ll1 sets expr.ll1 --json")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Print JSON, with the keys `nonterminals` and `productions`
    #[arg(long)]
    json: bool,
    /// First show how each set grows, pass by pass
    #[arg(long, conflicts_with = "json")]
    steps: bool,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments.grammar.open(console)?.read_for_analysis(console)?;
    if arguments.json {
        return Ok(write_json(console, &Overview::new(&grammar, Names::json))?);
    }
    let overview = Overview::new(&grammar, Names::written);
    if arguments.steps {
        write_passes(console, &overview)?;
    }
    Ok(write_sets(console, &overview)?)
}

fn write_sets(console: &mut Console, overview: &Overview) -> io::Result<()> {
    let Overview { bnf, names, .. } = overview;
    let mut rows = vec![grid::heading(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"])];
    rows.extend(overview.nonterminals().into_iter().map(|id| {
        vec![
            (RULE, names.nonterminals[id].clone()),
            (PLAIN, if overview.is_nullable(id) { "yes" } else { "no" }.to_owned()),
            (PLAIN, overview.set(overview.first(id))),
            (PLAIN, overview.set(overview.follow(id))),
        ]
    }));
    console.write_grid(&rows)?;
    writeln!(console)?;

    let mut rows = vec![grid::heading(&["#", "Production", "PREDICT", "From"])];
    rows.extend(bnf.productions.ids().map(|id| {
        vec![
            (FAINT, id.number().to_string()),
            (PLAIN, overview.production(id)),
            (PLAIN, overview.set(&overview.predict(id).terminals())),
            (FAINT, origin(overview, overview.predict(id))),
        ]
    }));
    console.write_grid(&rows)
}

fn origin(overview: &Overview, Predict { from_first, from_follow }: &Predict) -> String {
    match (from_first.is_empty(), from_follow.is_empty()) {
        (true, true) => String::new(),
        (false, true) => "FIRST".to_owned(),
        (true, false) => "FOLLOW".to_owned(),
        (false, false) => {
            format!("both: FIRST {} and FOLLOW {}", overview.set(from_first), overview.set(from_follow))
        }
    }
}

fn write_passes(console: &mut Console, overview: &Overview) -> io::Result<()> {
    let name = |id| (RULE, overview.names.nonterminals[id].clone());
    write_until_fixed(console, "Nullable", overview.nullable_passes(), |before, after| {
        after.difference(before).iter().map(|id| vec![name(id), (PLAIN, "is nullable".to_owned())]).collect()
    })?;
    let growth = |before: &TerminalSets, after: &TerminalSets| {
        let row = |id| {
            vec![
                name(id),
                (PLAIN, format!("gains {}", overview.set(&after[id].difference(&before[id])))),
                (FAINT, format!("now {}", overview.set(&after[id]))),
            ]
        };
        after.ids().filter(|&id| after[id] != before[id]).map(row).collect()
    };
    write_until_fixed(console, "FIRST", overview.first_passes(), growth)?;
    write_until_fixed(console, "FOLLOW", overview.follow_passes(), growth)
}

/// `changes` gives a row for each difference that one pass makes.
fn write_until_fixed<T>(
    console: &mut Console,
    title: &str,
    passes: impl Iterator<Item = T>,
    changes: impl Fn(&T, &T) -> Vec<Row>,
) -> io::Result<()> {
    console.write_line(HEADING, title)?;
    let mut passes = passes.peekable();
    let mut rows = Vec::new();
    let mut ending = vec![(FAINT, "…".to_owned()), (FAINT, "later passes are not shown".to_owned())];
    for number in 1..=MAX_PASSES {
        if rows.len() > MAX_CHANGES {
            break;
        }
        let mut label = format!("pass {number}");
        let (Some(before), Some(after)) = (passes.next(), passes.peek()) else {
            ending = vec![(FAINT, label), (FAINT, "no change".to_owned())];
            break;
        };
        for change in changes(&before, after) {
            rows.push([vec![(FAINT, std::mem::take(&mut label))], change].concat());
        }
    }
    rows.push(ending);
    console.write_grid(&rows)?;
    writeln!(console)
}

fn write_json(out: &mut dyn Write, overview: &Overview) -> io::Result<()> {
    let Overview { bnf, names, .. } = overview;
    let nonterminals = bnf.nonterminals.ids().map(|id| {
        let (first, follow) = (overview.members(overview.first(id)), overview.members(overview.follow(id)));
        let value = json!({"nullable": overview.is_nullable(id), "first": first, "follow": follow});
        json::member(&names.nonterminals[id], value)
    });
    let productions = bnf.productions.entries().map(|(id, production)| {
        json::line(json!({
            "number": id.number(),
            "lhs": names.nonterminals[production.lhs],
            "rhs": names.rhs(production),
            "predict": overview.members(&overview.predict(id).terminals()),
        }))
    });
    write!(out, "{{\n  \"nonterminals\": {{")?;
    json::write_entries(out, nonterminals)?;
    write!(out, "}},\n  \"productions\": [")?;
    json::write_entries(out, productions)?;
    writeln!(out, "]\n}}")
}
