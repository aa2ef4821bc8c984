//! How long the generator takes, unoptimised as in a build script, and how much source it writes.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::builds::{cargo_build, seconds};
use crate::goals::Goals;
use crate::table::{self, median};

const ROUNDS: usize = 3;

struct Generated {
    seconds: f64,
    kilobytes: f64,
}

pub fn compare(goals: &mut Goals) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    seconds(cargo_build(&root, "ll1-cli", &root.join("target")));
    let mut rows = Vec::new();
    let mut measure = |name: &'static str, path: PathBuf| {
        let generated = generate(&root.join("target/debug/ll1"), &root.join(path));
        rows.push((name, vec![format!("{:.2}", generated.seconds), format!("{:.0}", generated.kilobytes)]));
        generated
    };
    let grammars = [
        ("JSON", "grammars/json.ll1", None),
        ("TOML", "grammars/toml.ll1", None),
        ("Lua", "grammars/lua.ll1", Some(300.0)),
        ("Python", "grammars/python.ll1", Some(1000.0)),
        ("Java", "grammars/java.ll1", Some(1000.0)),
        ("SQLite's SQL", "tests/bench/sqlite.ll1", Some(1000.0)),
        ("40 keywords and Unicode names", "tests/bench/keywords.ll1", None),
    ];
    for (name, path, most_kilobytes) in grammars {
        let generated = measure(name, path.into());
        if let Some(bound) = most_kilobytes {
            goals.at_most(&format!("Source for {name}, in kB"), generated.kilobytes, bound);
        }
    }
    let few = measure("20 operators on 10 levels", write_operators(10));
    let many = measure("200 operators on 100 levels", write_operators(100));
    goals.at_most("200 operators against 20, in source", many.kilobytes / few.kilobytes, 15.0);
    goals.at_most("200 operators against 20, in time", many.seconds / few.seconds, 15.0);
    table::print("Generating, unoptimised", &["seconds", "kB of source"].map(String::from), rows);
}

fn generate(command: &Path, grammar: &Path) -> Generated {
    let run = || {
        let mut command = Command::new(command);
        command.arg("generate").arg(grammar);
        command
    };
    Generated {
        seconds: median((0..ROUNDS).map(|_| seconds(run())).collect()).unwrap(),
        kilobytes: run().output().unwrap().stdout.len() as f64 / 1000.0,
    }
}

/// A grammar with two operators on each level, and an alternative for each operator.
fn write_operators(levels: usize) -> PathBuf {
    let mut source = String::from("%token NUMBER = /[0-9]+/;\n");
    let mut rule = String::from("e = NUMBER | \"(\" e \")\"");
    for level in 0..levels {
        let associativity = if level % 3 == 2 { "right" } else { "left" };
        source += &format!("%{associativity} \"a{level}\" \"b{level}\";\n");
        rule += &format!(" | e \"a{level}\" e | e \"b{level}\" e");
    }
    let path = env::current_exe().unwrap().with_file_name(format!("operators-{levels}.ll1"));
    fs::write(&path, format!("{source}{rule};\n")).unwrap();
    path
}
