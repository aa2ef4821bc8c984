//! Which of two readings wins, when they have come to the same configuration and so have the same future.
//!
//! Tokens come before trees: at the first place that they lex differently, the one with the named token wins. With
//! the same tokens, the first difference in postorder decides. There a token beats the end of a node, and of two
//! ends the alternative written first wins.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::history::{Event, Histories, HistoryId};

/// The result of a longer comparison is kept. Else it would be made again for each bracket round it.
const WORTH_KEEPING: u64 = 32;

#[derive(Default)]
pub struct Judge {
    /// Whether any place has been lexed in two ways.
    pub has_rival_tokens: bool,
    /// With the later history first.
    known: BTreeMap<(HistoryId, HistoryId, Concern), Ordering>,
    /// The events yet to be compared on each side, the next one last.
    sides: [Vec<Event>; 2],
    /// The pairs of histories that are being compared, with how many events come after each.
    open: Vec<([HistoryId; 2], [usize; 2])>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Concern {
    Tokens,
    Trees,
}

impl Judge {
    /// The lesser wins. `None` if one only has more nodes at its end, so that what follows will decide.
    pub fn compare(
        &mut self,
        histories: &Histories,
        pair: [HistoryId; 2],
        steps: &mut u64,
    ) -> Option<Ordering> {
        if self.has_rival_tokens
            && let Some(order) = self.first_difference(histories, pair, Concern::Tokens, steps)
            && order.is_ne()
        {
            return Some(order);
        }
        self.first_difference(histories, pair, Concern::Trees, steps)
    }

    /// Only so many entries of history are left, and the numbers of the others will be used again.
    #[inline]
    pub fn forget_from(&mut self, entries: usize) {
        while let Some(latest) = self.known.last_entry()
            && latest.key().0.is_beyond(entries)
        {
            latest.remove();
        }
    }

    fn recall(&self, [one, other]: [HistoryId; 2], concern: Concern) -> Option<Ordering> {
        let order = *self.known.get(&(one.max(other), one.min(other), concern))?;
        Some(if one > other { order } else { order.reverse() })
    }

    fn keep(&mut self, [one, other]: [HistoryId; 2], concern: Concern, order: Ordering) {
        let order = if one > other { order } else { order.reverse() };
        self.known.insert((one.max(other), one.min(other), concern), order);
    }

    fn first_difference(
        &mut self,
        histories: &Histories,
        pair: [HistoryId; 2],
        concern: Concern,
        steps: &mut u64,
    ) -> Option<Ordering> {
        let first_step = *steps;
        self.open.clear();
        self.sides[0].clear();
        self.sides[1].clear();
        self.unfold_both(histories, pair, steps);
        let order = loop {
            *steps += 1;
            self.close_pairs(concern, *steps - first_step);
            let [left, right] = &mut self.sides;
            match (left.last().copied(), right.last().copied()) {
                (Some(one), _) if !matters(one, concern) => _ = left.pop(),
                (_, Some(other)) if !matters(other, concern) => _ = right.pop(),
                (Some(Event::Within(one)), Some(Event::Within(other))) => {
                    let known = self.recall([one, other], concern);
                    let [left, right] = &mut self.sides;
                    if let Some(order) = known.filter(|order| order.is_ne()) {
                        break order;
                    }
                    left.pop();
                    right.pop();
                    if known.is_none() && one != other {
                        self.open.push(([one, other], [left.len(), right.len()]));
                        self.unfold_both(histories, [one, other], steps);
                    }
                }
                (Some(Event::Within(inner)), _) => unfold(histories, inner, left, steps),
                (_, Some(Event::Within(inner))) => unfold(histories, inner, right, steps),
                (Some(one), Some(other)) if rank(one) == rank(other) => _ = (left.pop(), right.pop()),
                (Some(one), Some(other)) => break rank(one).cmp(&rank(other)),
                (None, None) => return Some(Ordering::Equal),
                (None, Some(_)) | (Some(_), None) => return None,
            }
        };
        if *steps - first_step > WORTH_KEEPING {
            let lens = self.sides.each_ref().map(Vec::len);
            while let Some((pair, after)) = self.open.pop() {
                if lens[0] > after[0] && lens[1] > after[1] {
                    self.keep(pair, concern, order);
                }
            }
        }
        Some(order)
    }

    /// Lists the events of two histories, but for those at the beginning that they share.
    fn unfold_both(&mut self, histories: &Histories, mut pair: [HistoryId; 2], steps: &mut u64) {
        while pair[0] != pair[1] {
            let later = usize::from(pair[1] > pair[0]);
            let Some((before, event)) = histories.split_last(pair[later]) else { break };
            self.sides[later].push(event);
            pair[later] = before;
            *steps += 1;
        }
    }

    /// Drops the pairs that the comparison has left. Those that it left at the same time were equal.
    fn close_pairs(&mut self, concern: Concern, steps: u64) {
        let lens = self.sides.each_ref().map(Vec::len);
        while let Some(&(pair, after)) = self.open.last()
            && (lens == after || lens[0] < after[0] || lens[1] < after[1])
        {
            if lens == after && steps > WORTH_KEEPING {
                self.keep(pair, concern, Ordering::Equal);
            }
            self.open.pop();
        }
    }
}

/// Puts its events in place of an [`Event::Within`].
fn unfold(histories: &Histories, mut inner: HistoryId, side: &mut Vec<Event>, steps: &mut u64) {
    side.pop();
    while let Some((before, event)) = histories.split_last(inner) {
        side.push(event);
        inner = before;
        *steps += 1;
    }
}

fn matters(event: Event, concern: Concern) -> bool {
    match event {
        Event::Within(_) | Event::Token(_) => true,
        Event::Close(_) | Event::Insert(_) => concern == Concern::Trees,
        Event::Stored(_) | Event::SkipStored(_) | Event::Skip(_) => false,
        Event::Complete | Event::Choice(_) | Event::Passed(_) => false,
    }
}

fn rank(event: Event) -> (bool, u32) {
    match event {
        Event::Close(rank) => (true, rank.0.into()),
        Event::Token(taken) => (false, taken.0),
        _ => (false, 0),
    }
}
