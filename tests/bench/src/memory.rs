//! Peak memory and cold time, each measured in a new process. Linux only, since it reads `/proc`.

use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use crate::contestants::{self, Contestant};
use crate::table::{self, median};
use crate::workloads::{self, Language, SIZE};

/// The first argument of a child process.
pub const CHILD: &str = "measure-here";
const ROUNDS: usize = 5;

pub fn compare(contestants: &[Contestant]) {
    let paths = [SIZE, 10 * SIZE].map(|size| {
        let path = env::current_exe().unwrap().with_file_name(format!("json-numbers-{size}.json"));
        fs::write(&path, workloads::json_numbers(size)).unwrap();
        (path, size as f64)
    });
    let row = |contestant: &Contestant| {
        let [(small_time, small_peak), (large_time, large_peak)] = paths.each_ref().map(|(path, _)| {
            let run = |_| {
                let output = Command::new(env::current_exe().unwrap())
                    .args([CHILD, contestant.name])
                    .arg(path)
                    .output();
                let output = String::from_utf8(output.unwrap().stdout).unwrap();
                let (seconds, bytes) = output.split_once(' ').expect("the child reports two numbers");
                (seconds.parse::<f64>().unwrap(), bytes.parse::<f64>().unwrap())
            };
            let (times, peaks) = (0..ROUNDS).map(run).unzip();
            (median(times).unwrap(), median(peaks).unwrap())
        });
        let cells = vec![
            format!("{:.2}", small_peak / paths[0].1),
            format!("{:.0}", paths[0].1 / 1e6 / small_time),
            format!("{:.1}×", large_time / small_time),
            format!("{:.1}×", large_peak / small_peak),
        ];
        (contestant.name, cells)
    };
    let header = ["peak bytes for each byte", "MB/s", "time at 100 MB", "memory at 100 MB"].map(String::from);
    let builds_a_tree =
        |it: &&Contestant| it.parser(Language::Json).is_some_and(|parser| parser.visit.is_some());
    table::print(
        "json-numbers, first parse of a process",
        &header,
        contestants.iter().filter(builds_a_tree).map(row),
    );
}

pub fn measure_here(name: &str, path: &str) {
    let contestant = contestants::all().into_iter().find(|it| it.name == name).expect("a known contestant");
    let text = fs::read_to_string(path).unwrap();
    let (before, start) = (peak_resident_bytes(), Instant::now());
    (contestant.parser(Language::Json).unwrap().parse)(&text);
    print!("{} {}", start.elapsed().as_secs_f64(), peak_resident_bytes() - before);
}

fn peak_resident_bytes() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<usize>().unwrap() * 1024
}
