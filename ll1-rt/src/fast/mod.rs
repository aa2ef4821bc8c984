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

pub(crate) use descent::descend;
pub use descent::{Descent, DescentFn, GiveUp, Start};
pub(crate) use short::parse_short;

use self::leg::{End, Goal, Leg};
use crate::parse::{Halt, Parse};

/// In tokens. A longer leg has to be confirmed less often, and takes longer to run again.
const LEG: u32 = 1024;

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Accepted,
    Trouble,
}

/// Takes so many tokens of the scout's script, which has to begin with them, unless it runs out of room.
pub fn follow(parse: &mut Parse<'_>, tokens: u32) {
    let goal = parse.token + tokens;
    parse.decided = goal;
    Leg::new(parse).run_up_to(goal);
    parse.decided = 0;
}

#[inline]
pub fn run(parse: &mut Parse<'_>) -> Result<Outcome, Halt> {
    // Even a step that pushes no frame could pass such a limit.
    if parse.settings.most_frames() == 0 {
        return Ok(Outcome::Trouble);
    }
    loop {
        let goal = Goal::AtLeast(parse.token.saturating_add(LEG));
        let mut leg = Leg::new(parse);
        match leg.run(goal) {
            End::Accepted => return Ok(Outcome::Accepted),
            End::Reached if leg.is_confirmed() => parse.settle()?,
            End::Reached | End::Trouble => {
                leg.retreat();
                return Ok(Outcome::Trouble);
            }
        }
    }
}
