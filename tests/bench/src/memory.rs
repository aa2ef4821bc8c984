//! Peak memory and cold time, each measured in a new process. Linux only, since it reads `/proc`.

use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use crate::contestants::{self, Contestant};
use crate::table::{self, median};
use crate::workloads::{self, Language, SIZE};

/// The first argument of a child process.
pub const CHILD: &str = "measure-here";
const ROUNDS: usize = 5;

pub fn compare() {
    let paths = [SIZE, 10 * SIZE].map(|size| {
        let path = env::current_exe().unwrap().with_file_name(format!("json-numbers-{size}.json"));
        fs::write(&path, workloads::json_numbers(size)).unwrap();
        path
    });
    let row = |contestant: &Contestant| {
        // The machine's speed drifts, so the two sizes take turns and are compared within a round.
        let rounds: Vec<_> =
            (0..ROUNDS).map(|_| paths.each_ref().map(|path| measure(contestant, path))).collect();
        let typical =
            |figure: fn(&[Measurement; 2]) -> f64| median(rounds.iter().map(figure).collect()).unwrap();
        let cells = vec![
            format!("{:.2}", typical(|[small, _]| small.peak_bytes / SIZE as f64)),
            format!("{:.0}", typical(|[small, _]| SIZE as f64 / 1e6 / small.seconds)),
            format!("{:.1}×", typical(|[small, large]| large.seconds / small.seconds)),
            format!("{:.1}×", typical(|[small, large]| large.peak_bytes / small.peak_bytes)),
        ];
        (contestant.name, cells)
    };
    let header = ["peak bytes for each byte", "MB/s", "time at 100 MB", "memory at 100 MB"].map(String::from);
    table::print(
        "json-numbers, first parse of a process",
        &header,
        contestants::chosen().iter().filter(|it| it.builds_a_tree()).map(row),
    );
}

pub fn measure_here(name: &str, path: &str) {
    let contestant = contestants::all().into_iter().find(|it| it.name == name).expect("a known contestant");
    let text = fs::read_to_string(path).unwrap();
    let (before, start) = (peak_resident_bytes(), Instant::now());
    (contestant.parser(Language::Json).parse)(&text);
    print!("{} {}", start.elapsed().as_secs_f64(), peak_resident_bytes() - before);
}

struct Measurement {
    seconds: f64,
    peak_bytes: f64,
}

fn measure(contestant: &Contestant, path: &Path) -> Measurement {
    let output = Command::new(env::current_exe().unwrap()).args([CHILD, contestant.name]).arg(path).output();
    let output = String::from_utf8(output.unwrap().stdout).unwrap();
    let (seconds, bytes) = output.split_once(' ').expect("the child reports two numbers");
    Measurement { seconds: seconds.parse().unwrap(), peak_bytes: bytes.parse().unwrap() }
}

fn peak_resident_bytes() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap() * 1024
}
