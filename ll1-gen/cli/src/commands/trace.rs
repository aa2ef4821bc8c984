//! `ll1 trace`

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_rt::Parser;

use crate::console::{Console, Outcome};
use crate::load::{GrammarFile, InputOptions, Origin};
use crate::print::{ERROR, FAINT, HEADING, PLAIN, RULE, TOKEN, grid, shortened};
use crate::trace::derivation::Form;
use crate::trace::{Action, Markers, Trace, Tracer};

const MAX_ITEMS_TEXT: usize = 80;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 trace expr.ll1 -e '(1 + 2) * 3'
  ll1 trace expr.ll1 sum.txt --markers
  ll1 trace expr.ll1 sum.txt --derivation")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The file to parse; - is standard input
    #[arg(required_unless_present = "text")]
    file: Option<PathBuf>,
    /// Parse this text
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "file")]
    text: Option<OsString>,
    /// Print the leftmost derivation instead
    #[arg(long)]
    derivation: bool,
    /// Show end-of-production markers, as #N
    #[arg(long, conflicts_with = "derivation")]
    markers: bool,
    /// After so many steps, show only the last
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_steps: usize,
    #[command(flatten)]
    input: InputOptions,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Arguments { grammar, file, text, derivation, markers, max_steps, input: options } = arguments;
    let source = grammar.open(console)?;
    let compiled = &source.compile_showing_slips(console)?;
    let entry = options.start.entry(&source, &compiled.grammar, console)?;
    let origin = file.map_or(Origin::Inline(text.unwrap_or_default()), Origin::File);
    let input = options.open(&origin, &compiled.grammar, console)?;
    let overview = &Overview::new(&compiled.grammar, Names::written);
    compiled.with_tables(|tables| {
        let (written, errors) = if derivation {
            let (tree, errors) = input.parse(Parser::new(tables, entry));
            if errors.is_empty() {
                let form = Form::start(&compiled.grammar, &overview.names, &tree);
                (write_derivation(console, form, max_steps), errors)
            } else {
                (Ok(()), errors)
            }
        } else {
            let markers = if markers { Markers::Shown } else { Markers::Hidden };
            let tracer = Tracer { compiled, tables, overview, entry, markers, max_steps };
            let trace = tracer.trace(&input);
            (write_steps(console, &tracer, &trace, input.text()), trace.errors)
        };
        input.report(errors, console);
        Ok(written?)
    })
}

fn write_steps(console: &mut Console, tracer: &Tracer, trace: &Trace, text: &str) -> io::Result<()> {
    let has_items = trace.steps.iter().any(|step| !step.items.is_empty());
    let mut rows =
        vec![grid::heading(&["Step", "Stack", "Input", "Action", if has_items { "At" } else { "" }])];
    let places = |items: &[String]| (FAINT, shortened(&items.join("  ‖  "), MAX_ITEMS_TEXT).into_owned());
    for (index, step) in trace.steps.iter().enumerate() {
        if step.number > index + 1 {
            rows.push(vec![(FAINT, "…".to_owned()), (FAINT, left_out(step.number - index - 1))]);
        }
        let style = match step.action {
            Action::Fail(_) => ERROR,
            Action::Accept => HEADING,
            _ => PLAIN,
        };
        rows.push(vec![
            (FAINT, step.number.to_string()),
            (RULE, step.stack_text()),
            (TOKEN, tracer.remaining_text(trace, step, text)),
            (style, tracer.action_text(trace, step)),
            places(&step.items),
        ]);
        for (mark, reading) in step.reading_marks().zip(&step.readings) {
            let mut row = vec![(PLAIN, String::new()); 3];
            row.extend([(PLAIN, format!("  {mark}: {}", reading.action)), places(&reading.items)]);
            rows.push(row);
        }
    }
    console.write_grid(&rows)
}

fn write_derivation(console: &mut Console, mut form: Form, max_steps: usize) -> io::Result<()> {
    console.write_line(PLAIN, &format!("  {}", form.text()))?;
    let mut steps = 0;
    while form.expand() {
        steps += 1;
        if steps <= max_steps {
            console.write_line(PLAIN, &format!("⇒ {}", form.text()))?;
        }
    }
    if steps.saturating_sub(1) > max_steps {
        console.write_line(FAINT, &format!("… {}", left_out(steps - 1 - max_steps)))?;
    }
    if steps > max_steps {
        console.write_line(PLAIN, &format!("⇒ {}", form.text()))?;
    }
    Ok(())
}

fn left_out(steps: usize) -> String {
    format!("{steps} steps left out; see --max-steps")
}
