//! The fast path: from valid tokens to their nodes, with no thought for errors.
//!
//! It goes in [legs](leg) of up to a thousand tokens. After each, the scout makes sure that the next few tokens fit
//! too, so that no repair can reach back into the leg, and what it built is settled. On trouble it goes back to a call
//! that is still open or to the start of the leg, runs again to just short of where a repair could reach, and leaves
//! the parse to the exact driver. That hands it back once the trouble is behind. So an error costs time only near
//! itself, and is dealt with exactly as if the exact driver had done everything.

mod descent;
mod leg;
mod short;
mod steps;

use alloc::vec::Vec;

pub(crate) use descent::descend;
pub use descent::{Descent, DescentFn, GiveUp, Start};
pub(crate) use short::parse_short;

use self::leg::{End, Goal, Leg};
use crate::parse::{Halt, Parse};

/// In tokens. A longer leg has to be confirmed less often, and takes longer to run again.
pub const LONGEST_LEG: u32 = 1024;
/// One error is often near another, so legs begin short after it.
pub const SHORTEST_LEG: u32 = 256;
/// Confirming a leg costs as much as running so many tokens. Growing by that keeps the two costs even.
const LEG_GROWTH: u32 = 48;

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Accepted,
    Trouble,
}

#[inline]
pub fn run(parse: &mut Parse<'_>, mut length: u32) -> Result<Outcome, Halt> {
    let mut saved_frames = Vec::new();
    loop {
        let goal = Goal::AtLeast(parse.token.saturating_add(length));
        let mut leg = Leg::new(parse, &mut saved_frames);
        match leg.run(goal) {
            End::Accepted => return Ok(Outcome::Accepted),
            End::Reached if leg.is_confirmed() => parse.settle()?,
            End::Reached | End::Trouble => {
                leg.retreat();
                return Ok(Outcome::Trouble);
            }
        }
        length = LONGEST_LEG.min(length + LEG_GROWTH);
    }
}
