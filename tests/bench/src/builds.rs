//! The time of a clean debug build of a consumer.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use crate::goals::Goals;
use crate::table::{self, median};

const ROUNDS: usize = 7;
const BENCH: &str = env!("CARGO_MANIFEST_DIR");
const NAMES: [&str; 2] = ["ll1", crate::contestants::BASELINE];

pub fn compare(goals: &mut Goals) {
    let target = env::current_exe().unwrap().with_file_name("clean-build");
    let columns = [consumer_from_git(), PathBuf::from(BENCH)].map(|ours| {
        let time = |workspace: &Path, package: &str| {
            _ = fs::remove_dir_all(&target);
            seconds(cargo_build(workspace, package, &target))
        };
        (0..ROUNDS)
            .map(|_| [time(&ours, "peer-ll1"), time(Path::new(BENCH), "peer-lelwel")])
            .collect::<Vec<_>>()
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
    let rows = [0, 1].map(|index| (NAMES[index], columns.iter().map(|it| cell(it, index)).collect()));
    let title = format!("Clean debug build with JSON and expr: seconds, median of {ROUNDS}");
    table::print(&title, &["ll1 from git", "ll1 by path"].map(String::from), rows);
    goals.at_most("A clean build from git against lelwel", ratio(&columns[0], 0), 1.5);
}

/// A copy of `peer-ll1` that depends on the last commit of this repository, with all that it needs downloaded.
fn consumer_from_git() -> PathBuf {
    let repository = Path::new(BENCH).join("../..").canonicalize().unwrap();
    let copy = env::current_exe().unwrap().with_file_name("from-git");
    _ = fs::remove_dir_all(&copy);
    let mut clone = Command::new("git");
    clone.args(["clone", "--quiet"]).args([&repository, &copy]);
    seconds(clone);

    let workspace = copy.join("tests/bench");
    let path = workspace.join("peers/ll1/Cargo.toml");
    let mut manifest = fs::read_to_string(&path).unwrap();
    for name in ["ll1-gen", "ll1-rt"] {
        let by_path = format!("{name}.path = \"../../../../{name}\"");
        assert!(manifest.contains(&by_path), "{} lacks {by_path}", path.display());
        manifest = manifest.replace(&by_path, &format!("{name}.git = 'file://{}'", repository.display()));
    }
    fs::write(path, manifest).unwrap();
    let mut fetch = Command::new(env!("CARGO"));
    fetch.current_dir(&workspace).args(["fetch", "--quiet"]);
    seconds(fetch);
    workspace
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
