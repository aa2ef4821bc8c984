//! ll1 beside other parser generators, and beside itself in other jobs, on made-up JSON and expressions.

use peer_ll1::other_jobs;

use crate::contestants::{self, BASELINE, Contestant};
use crate::goals::Goals;
use crate::race::{self, Job};
use crate::table::Speeds;
use crate::workloads::{self, Language, Workload};

pub fn parse(goals: &mut Goals) {
    let ratio = compare("Parse", &contestants::chosen(), &workloads::large(), parse_job);
    goals.at_least("Aim: against lelwel", ratio, 3.0);
}

pub fn small(_: &mut Goals) {
    compare("Inputs of about 100 bytes", &contestants::chosen(), &workloads::small(), parse_job);
}

pub fn visit(_: &mut Goals) {
    let mut contestants = contestants::chosen();
    contestants.retain(Contestant::builds_a_tree);
    compare("Parse and visit", &contestants, &workloads::large(), |contestant, workload| {
        Job::new(&workload.texts, contestant.parser(workload.language).visit.unwrap())
    });
}

pub fn listen(goals: &mut Goals) {
    let mut speeds = Speeds::new([
        "building a tree",
        "a listener that adds up kinds",
        "a listener that keeps a stack of values",
    ]);
    for workload in &workloads::large() {
        let listeners: [fn(&str) -> usize; 2] = match workload.language {
            Language::Json => [other_jobs::listen_to_json, other_jobs::evaluate_json],
            Language::Expr => [other_jobs::listen_to_expr, other_jobs::evaluate_expr],
        };
        let [adding, evaluating] = listeners.map(|listen| Job::new(&workload.texts, listen));
        let jobs = [parse_job(&contestants::ll1(), workload), adding, evaluating];
        speeds.add_column(&workload.name, race::rates(&jobs));
    }
    speeds.print("ll1 without a tree", 0);
    goals.at_least("The listener against building a tree, at worst", speeds.least_ratio(1, 0), 0.7);
}

pub fn typed(goals: &mut Goals) {
    let mut speeds = Speeds::new(["parsing", "parsing and calling every accessor"]);
    for workload in workloads::large().iter().filter(|it| matches!(it.language, Language::Expr)) {
        let jobs = [
            parse_job(&contestants::ll1(), workload),
            Job::new(&workload.texts, other_jobs::walk_typed_expr),
        ];
        speeds.add_column(&workload.name, race::rates(&jobs));
    }
    speeds.print("ll1's typed views", 0);
    goals.at_least("Aim: parsing and a typed walk against parsing", speeds.least_ratio(1, 0), 0.5);
}

/// Gives ll1's mean ratio to the baseline.
fn compare(
    title: &str,
    contestants: &[Contestant],
    workloads: &[Workload],
    job: for<'a> fn(&Contestant, &'a Workload) -> Job<'a>,
) -> f64 {
    contestants::check_agreement(contestants, workloads);
    let mut speeds = Speeds::new(contestants.iter().map(|contestant| contestant.name));
    for workload in workloads {
        let jobs: Vec<_> = contestants.iter().map(|contestant| job(contestant, workload)).collect();
        speeds.add_column(&workload.name, race::rates(&jobs));
    }
    let baseline = contestants.iter().position(|contestant| contestant.name == BASELINE).unwrap();
    speeds.print(title, baseline);
    speeds.mean_ratio(0, baseline)
}

fn parse_job<'a>(contestant: &Contestant, workload: &'a Workload) -> Job<'a> {
    Job::new(&workload.texts, contestant.parser(workload.language).parse)
}
