//! ll1 beside its peers. docs/performance.md says how to read the tables.

mod builds;
mod contestants;
mod memory;
mod speed;
mod table;
mod workloads;

use std::env;
use std::process::ExitCode;

const USAGE: &str =
    "usage: ll1-bench [parse] [visit] [small] [broken] [lua] [memory] [builds] [only=NAME,NAME…]";
const SECTIONS: [&str; 7] = ["parse", "visit", "small", "broken", "lua", "memory", "builds"];

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let mut sections: Vec<_> = arguments.iter().map(String::as_str).collect();
    if let [memory::CHILD, contestant, path] = sections[..] {
        memory::measure_here(contestant, path);
        return ExitCode::SUCCESS;
    }
    let mut contestants = contestants::all();
    if let Some(parts) = sections.pop_if(|last| last.starts_with("only=")) {
        contestants.retain(|it| parts["only=".len()..].split(',').any(|part| it.name.contains(part)));
    }
    if sections.iter().any(|section| !SECTIONS.contains(section)) {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    speed::keep_freed_memory();
    let workloads = workloads::large();
    contestants::check_agreement(&contestants, &workloads);
    for section in if sections.is_empty() { SECTIONS.to_vec() } else { sections } {
        match section {
            "parse" => speed::compare("Parse", &contestants, &workloads, speed::Job::Parse),
            "visit" => speed::compare("Parse and visit", &contestants, &workloads, speed::Job::Visit),
            "small" => {
                let small = workloads::small();
                contestants::check_agreement(&contestants, &small);
                speed::compare("Inputs of about 100 bytes", &contestants, &small, speed::Job::Parse);
            }
            "broken" => {
                let broken = workloads::broken();
                speed::compare("With an error at the end", &contestants, &broken, speed::Job::Recover);
            }
            "lua" => {
                let lua = [workloads::lua()];
                contestants::check_agreement(&contestants, &lua);
                speed::compare("Lua", &contestants, &lua, speed::Job::Parse);
            }
            "memory" => memory::compare(&contestants),
            _ => builds::compare(),
        }
    }
    ExitCode::SUCCESS
}
