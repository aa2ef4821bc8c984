//! Timing. Jobs take turns in one process, so that they all meet the same noise.

use std::hint::black_box;
use std::time::Instant;

use crate::table::median;

pub const ROUNDS: usize = 15;

pub struct Job<'a> {
    pub bytes: usize,
    pub run: Box<dyn Fn() + 'a>,
}

impl<'a> Job<'a> {
    /// Calls `run` on each text.
    pub fn new<T>(texts: &'a [String], run: impl Fn(&'a str) -> T + 'a) -> Self {
        let run = move || {
            for text in texts {
                drop(black_box(run(black_box(text))));
            }
        };
        Self { bytes: texts.iter().map(String::len).sum(), run: Box::new(run) }
    }
}

/// The median speed of each job, in MB/s.
pub fn rates(jobs: &[Job<'_>]) -> Vec<f64> {
    let mut rates = vec![Vec::new(); jobs.len()];
    for round in 0..ROUNDS {
        for index in (0..jobs.len()).map(|turn| (turn + round) % jobs.len()) {
            // The first run pays for the memory that the job before it has freed.
            (jobs[index].run)();
            let start = Instant::now();
            (jobs[index].run)();
            rates[index].push(jobs[index].bytes as f64 / 1e6 / start.elapsed().as_secs_f64());
        }
    }
    rates.into_iter().map(|rates| median(rates).unwrap()).collect()
}

/// Makes every timed run warm: without page faults, as in a server or an editor.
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
