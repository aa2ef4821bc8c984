//! ll1 beside its peers. docs/performance.md says how to read the tables.

mod broken;
mod builds;
mod contestants;
mod generators;
mod goals;
mod languages;
mod memory;
mod race;
mod sizes;
mod table;
mod texts;
mod workloads;

use std::env;
use std::process::ExitCode;

use goals::Goals;

type Section = (&'static str, fn(&mut Goals));

const SECTIONS: [Section; 18] = [
    ("json", languages::json),
    ("lua", languages::lua),
    ("graphql", languages::graphql),
    ("sql", languages::sql),
    ("java", languages::java),
    ("python", languages::python),
    ("toml", languages::toml),
    ("parse", generators::parse),
    ("visit", generators::visit),
    ("small", generators::small),
    ("listen", generators::listen),
    ("typed", generators::typed),
    ("broken", broken::errors),
    ("broken-languages", broken::languages),
    ("keystroke", broken::keystroke),
    ("memory", |_| memory::compare()),
    ("sizes", sizes::compare),
    ("builds", builds::compare),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if let [flag, contestant, path] = &arguments[..]
        && flag == memory::CHILD
    {
        memory::measure_here(contestant, path);
        return ExitCode::SUCCESS;
    }
    let names = SECTIONS.map(|(name, _)| name);
    let chosen: Vec<_> = arguments.iter().map(String::as_str).filter(|it| *it != contestants::FEW).collect();
    if chosen.iter().any(|name| !names.contains(name)) {
        eprintln!("usage: ll1-bench [{}] [{}]", contestants::FEW, names.join("] ["));
        return ExitCode::from(2);
    }
    race::keep_freed_memory();
    let mut goals = Goals::default();
    for (name, run) in SECTIONS {
        if chosen.is_empty() || chosen.contains(&name) {
            run(&mut goals);
        }
    }
    goals.print();
    ExitCode::SUCCESS
}
