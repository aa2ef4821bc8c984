//! Small programs on parsers that ll1 generates. With no arguments, a tour of them.

mod calculator;
mod fault;
mod json;
mod netstrings;
mod plan;
mod tally;
mod toml;

use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, anyhow};

/// Turns a text into what is printed.
type Translation = fn(&str) -> Result<String>;

struct Command {
    name: &'static str,
    about: &'static str,
    translate: Translation,
    /// The inputs of the tour.
    samples: &'static [&'static str],
}

const SHIPPING: &str = include_str!("../samples/shipping.tally");

const COMMANDS: [Command; 10] = [
    Command {
        name: "calc",
        about: "evaluate an arithmetic expression",
        translate: calculator::calculate,
        samples: &["2 * (3 + 4) - 2^3^0", "2 * (3 + ) - 1"],
    },
    Command {
        name: "json",
        about: "reformat JSON",
        translate: json::reformat,
        samples: &[r#"{"name":"ll1","tags":["fast","exact"],"conflicts":[]}"#],
    },
    Command {
        name: "toml",
        about: "convert TOML to JSON",
        translate: toml::to_json,
        samples: &[include_str!("../samples/shed.toml"), "[roof]\nslope = 20\n\n[roof.slope]"],
    },
    Command {
        name: "tagged",
        about: "convert TOML to the JSON of toml-test, which keeps the types",
        translate: toml::to_tagged_json,
        samples: &["built = 2024-02-29"],
    },
    Command { name: "run", about: "interpret a Tally program", translate: tally::run, samples: &[SHIPPING] },
    Command {
        name: "compile",
        about: "translate a Tally program for a stack machine",
        translate: tally::compile,
        samples: &["print if 1 < 2 then 3 else -4;"],
    },
    Command {
        name: "check",
        about: "check the types of a Tally program",
        translate: tally::check,
        samples: &[include_str!("../samples/mistyped.tally")],
    },
    Command {
        name: "cost",
        about: "estimate the cycles that a Tally program takes",
        translate: tally::cost,
        samples: &[SHIPPING],
    },
    Command {
        name: "plan",
        about: "add up the hours of an indented plan",
        translate: plan::add_up,
        samples: &[include_str!("../samples/shed.plan")],
    },
    Command {
        name: "strings",
        about: "list netstrings, which take a lexer of their own",
        translate: netstrings::list,
        samples: &["5:hello, 7:3:and:,,"],
    },
];

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    let command = arguments.first().and_then(|name| COMMANDS.iter().find(|command| command.name == *name));
    let outcome = match (command, &arguments[..]) {
        (_, []) => Ok(tour()),
        (_, ["help"] | [.., "-h" | "--help"]) => Ok(usage()),
        (Some(command), [_] | [_, "-"]) => command.apply_to_file("<stdin>", read_standard_input()),
        (Some(command), [_, "-e", text]) => command.apply("<argument>", text),
        (Some(command), [_, path]) if *path != "-e" => command.apply_to_file(path, fs::read_to_string(path)),
        _ => {
            eprint!("{}", usage());
            return ExitCode::from(2);
        }
    };
    match outcome.and_then(|output| print(&output)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

impl Command {
    fn apply(&self, file: &str, text: &str) -> Result<String> {
        (self.translate)(text).map_err(|error| anyhow!(fault::render(&error, file, text)))
    }

    fn apply_to_file(&self, file: &str, text: io::Result<String>) -> Result<String> {
        self.apply(file, &text.with_context(|| format!("error: cannot read {file:?}"))?)
    }
}

fn tour() -> String {
    let mut tour = String::new();
    for command in &COMMANDS {
        tour += &format!("== {}: {}\n", command.name, command.about);
        for sample in command.samples {
            tour.extend(sample.lines().map(|line| format!("> {line}\n")));
            tour += &command.apply("sample", sample).unwrap_or_else(|error| format!("{error}\n"));
            tour.push('\n');
        }
    }
    tour + "Try your own input: cargo run -p ll1-demo -- calc -e '1 + 2 * 3'\n"
}

fn usage() -> String {
    let mut usage = "usage: ll1-demo [COMMAND [FILE | -e TEXT]]\n\n".to_owned();
    usage.extend(COMMANDS.iter().map(|command| format!("  {:9}{}\n", command.name, command.about)));
    usage + "\nWithout FILE or TEXT, it reads standard input. Without COMMAND, it shows a tour.\n"
}

fn read_standard_input() -> io::Result<String> {
    let mut text = String::new();
    io::stdin().read_to_string(&mut text).map(|_| text)
}

/// A closed pipe only means that the reader has seen enough.
fn print(output: &str) -> Result<()> {
    match io::stdout().write_all(output.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("error: cannot write the result"),
    }
}
