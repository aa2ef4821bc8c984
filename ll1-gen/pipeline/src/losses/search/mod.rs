//! Runs the parse table on all texts at once.
//!
//! The parser is a pushdown automaton, so what it can do is a question of reachability. [`steps`] makes its moves on a
//! set of tokens, [`reach`] follows them forwards from the entry points, [`taken`] goes backwards from the accept, and
//! [`trails`] finishes a parse from any point.

mod reach;
mod steps;
mod taken;
mod trails;

pub use reach::Reach;
pub use steps::{Spot, Stepper};
pub use taken::Taken;
pub use trails::{Trail, Trails};
