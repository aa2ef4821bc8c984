//! Turns conflicts into reports that a newcomer can act on.
//!
//! [`remaining`] takes those that the parser's construction leaves, and [`written`] those of the textbook
//! table. Both name their choices in a [`network`], where [`example`] finds sentences for [`wording`] to show.

mod causes;
mod example;
mod fixes;
mod lookahead;
mod network;
mod remaining;
mod wording;
mod written;

pub use remaining::explain;
pub use written::{as_written, given_up, is_ll1};

use network::Network;

use crate::diagnostic::Diagnostic;

const MOST_REPORTS: usize = 30;
/// How many choices one report shows.
const MOST_CHOICES: usize = 4;
/// Each report goes over the whole network, so a huge grammar gets fewer: as many as have this many nodes.
const NODE_BUDGET: usize = 100_000;

/// Reports the first few of these conflicts, and says if there are more.
fn within_limit<T>(
    network: &Network,
    mut conflicts: impl Iterator<Item = T>,
    report: impl FnMut(T) -> Diagnostic,
) -> Vec<Diagnostic> {
    let limit = (NODE_BUDGET / network.nodes.len()).clamp(1, MOST_REPORTS);
    let mut reports: Vec<_> = conflicts.by_ref().take(limit).map(report).collect();
    reports.sort_by_key(|report| report.primary.span);
    if let (Some(last), Some(_)) = (reports.last_mut(), conflicts.next()) {
        last.hides_others = true;
        last.notes.push("there are more conflicts, which will show once these are mended".to_owned());
    }
    reports
}
