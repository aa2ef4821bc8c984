//! Build times: a clean debug build of a consumer, and the generator as a build script runs it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use crate::table::{self, median};

const ROUNDS: usize = 5;
const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const CONSUMERS: [(&str, &str); 2] = [("ll1", "peer-ll1"), (crate::contestants::BASELINE, "peer-lelwel")];

pub fn compare() {
    let target = env::current_exe().unwrap().with_file_name("clean-build");
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for ((_, package), times) in CONSUMERS.iter().zip(&mut times) {
            _ = fs::remove_dir_all(&target);
            times.push(seconds(cargo_build(Path::new(BENCH), package, &target)));
        }
    }
    let times = times.map(|times| median(times).unwrap());
    let row = |((name, _), time): ((&'static str, _), f64)| {
        (name, vec![format!("{time:.1} ({:.2}×)", time / times[1])])
    };
    let title = format!("Clean debug build with JSON and expr, median of {ROUNDS}");
    table::print(&title, &["seconds".to_owned()], CONSUMERS.into_iter().zip(times).map(row));

    let root = Path::new(BENCH).join("../..");
    seconds(cargo_build(&root, "ll1-cli", &target));
    let row = |(name, path): (&'static str, &str)| {
        let generate = || {
            let mut command = Command::new(target.join("debug/ll1"));
            command.arg("generate").arg(root.join(path));
            command
        };
        let time = median((0..ROUNDS).map(|_| seconds(generate())).collect()).unwrap();
        (name, vec![format!("{time:.2}"), format!("{}", generate().output().unwrap().stdout.len() / 1000)])
    };
    let grammars = [
        ("JSON", "grammars/json.ll1"),
        ("Lua", "grammars/lua.ll1"),
        ("40 keywords and Unicode names", "tests/bench/keywords.ll1"),
    ];
    table::print(
        "Generating, unoptimised",
        &["seconds", "kB of source"].map(String::from),
        grammars.map(row),
    );
}

fn cargo_build(workspace: &Path, package: &str, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(workspace)
        .args(["build", "--quiet", "--package", package, "--target-dir"])
        .arg(target);
    command
}

fn seconds(mut command: Command) -> f64 {
    let start = Instant::now();
    assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?} failed");
    start.elapsed().as_secs_f64()
}
