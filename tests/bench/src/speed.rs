//! Throughput. Contestants take turns in one process, so that they all meet the same noise.

use std::hint::black_box;
use std::time::Instant;

use crate::contestants::{BASELINE, Contestant};
use crate::table::{self, median};
use crate::workloads::Workload;

const ROUNDS: usize = 15;

#[derive(Clone, Copy)]
pub enum Job {
    Parse,
    Visit,
    Recover,
}

pub fn compare(title: &str, contestants: &[Contestant], workloads: &[Workload], job: Job) {
    let mut rates = vec![vec![Vec::new(); workloads.len()]; contestants.len()];
    // Round 0 warms up.
    for round in 0..=ROUNDS {
        for (column, workload) in workloads.iter().enumerate() {
            for row in (0..contestants.len()).map(|turn| (turn + round) % contestants.len()) {
                rates[row][column].extend(rate(&contestants[row], workload, job).filter(|_| round > 0));
            }
        }
    }
    let medians: Vec<Option<Vec<f64>>> =
        rates.into_iter().map(|row| row.into_iter().map(median).collect()).collect();
    let baseline =
        contestants.iter().position(|it| it.name == BASELINE).and_then(|row| medians[row].as_ref());
    let mut header: Vec<_> = workloads.iter().map(|workload| workload.name.clone()).collect();
    header.extend(baseline.map(|_| "geometric mean".to_owned()));
    let row = |(contestant, rates): (&Contestant, &Option<Vec<f64>>)| {
        let rates = rates.as_ref()?;
        let Some(baseline) = baseline else {
            return Some((contestant.name, rates.iter().map(|rate| format!("{rate:.0}")).collect()));
        };
        let ratios: Vec<_> = rates.iter().zip(baseline).map(|(rate, baseline)| rate / baseline).collect();
        let mut cells: Vec<_> =
            rates.iter().zip(&ratios).map(|(rate, ratio)| format!("{rate:.0} ({ratio:.2}×)")).collect();
        cells.push(format!("{:.2}×", ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)));
        Some((contestant.name, cells))
    };
    let title = format!("{title}: MB/s, median of {ROUNDS}");
    table::print(&title, &header, contestants.iter().zip(&medians).filter_map(row));
}

/// Makes every round after the first warm: without page faults, as in a server or an editor.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        const M_TRIM_THRESHOLD: i32 = -1;
        const M_MMAP_MAX: i32 = -4;
        mallopt(M_TRIM_THRESHOLD, -1);
        mallopt(M_MMAP_MAX, 0);
    }
}

fn rate(contestant: &Contestant, workload: &Workload, job: Job) -> Option<f64> {
    let parser = contestant.parser(workload.language)?;
    // Nobody pays for merging the small blocks that the one before has freed.
    drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
    let start = Instant::now();
    for text in &workload.texts {
        match job {
            Job::Parse => (parser.parse)(black_box(text)),
            Job::Visit => _ = black_box(parser.visit?(black_box(text))),
            Job::Recover => assert!(parser.recover?(black_box(text)) > 0, "{} saw no error", contestant.name),
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    Some(workload.texts.iter().map(String::len).sum::<usize>() as f64 / 1e6 / seconds)
}
