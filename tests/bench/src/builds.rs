//! The time of a clean debug build of a consumer.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use crate::goals::Goals;
use crate::table::{self, median};

const ROUNDS: usize = 7;
const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const CONSUMERS: [(&str, &str); 2] = [("ll1", "peer-ll1"), (crate::contestants::BASELINE, "peer-lelwel")];

pub fn compare(goals: &mut Goals) {
    let target = env::current_exe().unwrap().with_file_name("clean-build");
    // Cargo compiles a path dependency, as ll1 is here, incrementally, and one from git or a registry not.
    let columns = ["0", "1"].map(|incremental| {
        let time = |(_, package): (&str, &str)| {
            _ = fs::remove_dir_all(&target);
            let mut build = cargo_build(Path::new(BENCH), package, &target);
            build.env("CARGO_INCREMENTAL", incremental);
            seconds(build)
        };
        (0..ROUNDS).map(|_| CONSUMERS.map(time)).collect::<Vec<_>>()
    });
    // The machine's speed drifts, so each ratio is of two builds in a row.
    let ratio = |rounds: &[[f64; 2]], index: usize| {
        median(rounds.iter().map(|it| it[index] / it[1]).collect()).unwrap()
    };
    let cell = |rounds: &[[f64; 2]], index: usize| {
        format!(
            "{:.1} ({:.2}×)",
            median(rounds.iter().map(|it| it[index]).collect()).unwrap(),
            ratio(rounds, index)
        )
    };
    let rows = [0, 1].map(|index| (CONSUMERS[index].0, columns.iter().map(|it| cell(it, index)).collect()));
    let title = format!("Clean debug build with JSON and expr: seconds, median of {ROUNDS}");
    table::print(&title, &["ll1 as from git", "ll1 by path"].map(String::from), rows);
    goals.at_most("A clean build from git against lelwel", ratio(&columns[0], 0), 1.5);
}

pub fn cargo_build(workspace: &Path, package: &str, target: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(workspace)
        .args(["build", "--quiet", "--package", package, "--target-dir"])
        .arg(target);
    command
}

pub fn seconds(mut command: Command) -> f64 {
    let start = Instant::now();
    assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?} failed");
    start.elapsed().as_secs_f64()
}
