//! Turns conflicts into reports that a newcomer can act on.
//!
//! [`remaining`] takes those that the parser's construction leaves, and [`written`] those of the textbook
//! table. Both name their choices in a [`network`], where [`example`] finds sentences for [`wording`] to show.
//! [`fix`] finds the edits that mend them.

mod causes;
#[cfg(feature = "tooling")]
mod covered;
mod example;
mod fix;
mod network;
mod remaining;
mod wording;
mod written;

#[cfg(feature = "tooling")]
pub use covered::{Ambiguity, CoveredConflict, covered};
pub use fix::Editor;
pub use remaining::explain;
pub use written::{as_written, given_up, is_ll1};

use ll1_grammar::diagnostic::Diagnostic;

use network::Network;

const MOST_REPORTS: usize = 30;
/// How many choices one report shows.
const MOST_CHOICES: usize = 4;
/// Each report goes over the whole network, so a huge grammar gets fewer: as many as have this many nodes.
const NODE_BUDGET: usize = 100_000;

/// How many conflicts are reported.
fn most_reports(network: &Network) -> usize {
    (NODE_BUDGET / network.nodes.len()).clamp(1, MOST_REPORTS)
}

/// Sorts the reports, and says if some of the conflicts have none.
fn in_order(mut reports: Vec<Diagnostic>, conflicts: usize) -> Vec<Diagnostic> {
    Diagnostic::sort(&mut reports);
    if conflicts > reports.len()
        && let Some(last) = reports.last_mut()
    {
        last.hides_others = true;
        last.notes.push("there are more conflicts, which will show once these are mended".to_owned());
    }
    reports
}
