//! What could come next at a place in a text. Only the scout runs, since nothing is built.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::failure::{Failure, Footprint};
use super::recovery::{self, Budget, Recovery};
use crate::error::Expected;
use crate::input::Place;
use crate::parse::Parse;
use crate::tables::END;
use crate::tokens::Lexeme;

/// The expected set of an error at the first token that is not wholly before `cursor`. Earlier errors are repaired.
pub fn expected_at(parse: &mut Parse<'_>, cursor: u32) -> Vec<Expected> {
    // A layout token is empty. It is before the cursor if the white space that it stands for begins there.
    let is_reached = |before: &Place, token: Lexeme| {
        token.kind == END || token.end > cursor || before.order.offset >= cursor
    };
    let deferral = parse.deferral();
    let (mut scout, mut front) = parse.scout();
    let (mut trail, mut budget) = (VecDeque::new(), Budget::default());
    loop {
        if trail.len() > deferral {
            trail.pop_front();
        }
        trail.push_back(Footprint { front, guards_asked: scout.guards_asked });
        if !is_reached(&scout.place(front), scout.peek(front).token)
            && let Some(next) = scout.step(front)
        {
            front = next;
            continue;
        }
        if scout.is_exhausted() {
            return Vec::new();
        }
        let failure = Failure::locate_up_to(&mut scout, trail.make_contiguous(), is_reached);
        let (before, culprit) = failure.culprit_spot();
        if is_reached(&before, culprit.token) {
            return failure.expected(&mut scout);
        }
        let mut recovery = recovery::search(&mut scout, &failure, &mut budget);
        front = loop {
            match recovery {
                Recovery::Skipping(front) => recovery = recovery::skip_on(&mut scout, front, &mut budget),
                Recovery::Repaired(front) | Recovery::AtEnd(front) => break front,
            }
        };
        trail.clear();
    }
}
