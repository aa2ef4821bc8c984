//! The time of a clean debug build of a consumer.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use crate::table::{self, median};

const ROUNDS: usize = 3;
const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const CONSUMERS: [(&str, &str); 2] = [("ll1", "peer-ll1"), (crate::contestants::BASELINE, "peer-lelwel")];

pub fn compare() {
    let target = env::current_exe().unwrap().with_file_name("clean-build");
    // Cargo compiles a path dependency, as ll1 is here, incrementally, and one from git or a registry not.
    let columns = ["0", "1"].map(|incremental| {
        let mut times = [Vec::new(), Vec::new()];
        for _ in 0..ROUNDS {
            for ((_, package), times) in CONSUMERS.iter().zip(&mut times) {
                _ = fs::remove_dir_all(&target);
                let mut build = cargo_build(Path::new(BENCH), package, &target);
                build.env("CARGO_INCREMENTAL", incremental);
                times.push(seconds(build));
            }
        }
        times.map(|times| median(times).unwrap())
    });
    let row = |(index, (name, _)): (usize, (&'static str, _))| {
        (
            name,
            columns
                .iter()
                .map(|times| format!("{:.1} ({:.2}×)", times[index], times[index] / times[1]))
                .collect(),
        )
    };
    let title = format!("Clean debug build with JSON and expr: seconds, median of {ROUNDS}");
    let header = ["ll1 as from git", "ll1 by path"].map(String::from);
    table::print(&title, &header, CONSUMERS.into_iter().enumerate().map(row));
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
