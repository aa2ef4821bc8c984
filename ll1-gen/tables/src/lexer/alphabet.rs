//! Sorts the characters into classes that no pattern tells apart, so that automata need not know Unicode.

use ll1_grammar::support::IdVec;

use super::budget::Budget;
use super::regex::{CharSet, CharSets, SetId};

/// Classes are numbered by their first characters, so those with an ASCII member come first.
pub struct Alphabet {
    /// The first code point and the class of each range, in order. One begins at [`NON_ASCII`].
    pub ranges: Vec<(u32, usize)>,
    /// The classes that make up each set.
    pub members: IdVec<SetId, Vec<usize>>,
    pub class_count: usize,
    /// Whether some pattern has a `^`. Then LF and CR each have a class of their own.
    pub knows_lines: bool,
}

/// What a character says about whether a line starts after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LineBreak {
    None,
    LineFeed,
    /// One starts, unless LF comes next.
    Return,
}

/// The first code point beyond ASCII.
pub const NON_ASCII: u32 = 0x80;

impl Alphabet {
    /// None if the sets overlap in too many ways.
    pub fn new(sets: &CharSets, knows_lines: bool, budget: &mut Budget) -> Option<Self> {
        // Code points, as `usize` so that no other sort is compiled.
        let mut starts = vec![0, NON_ASCII as usize];
        for &(first, last) in sets.iter().flatten() {
            starts.push(first as usize);
            if let Some(after) = (last..=char::MAX).nth(1) {
                starts.push(after as usize);
            }
        }
        starts.sort_unstable();
        starts.dedup();

        // Each set splits every class that it touches: the ranges in the set move to a new one.
        let mut classes = vec![0; starts.len()];
        let mut covered = IdVec::new();
        let mut moved_to = vec![0];
        for set in sets.iter() {
            let ranges = ranges_in(set, &starts);
            budget.spend(ranges.len() * Budget::CELL)?;
            let first_new = moved_to.len();
            for &range in &ranges {
                if moved_to[classes[range]] < first_new {
                    moved_to[classes[range]] = moved_to.len();
                    moved_to.push(0);
                }
                classes[range] = moved_to[classes[range]];
            }
            covered.push(ranges);
        }

        let class_count = renumber(&mut classes, moved_to.len());
        u16::try_from(class_count).ok()?;
        // Each set's ranges become its classes.
        for members in covered.iter_mut() {
            for member in members.iter_mut() {
                *member = classes[*member];
            }
            members.sort_unstable();
            members.dedup();
        }
        let ranges = (0..starts.len()).map(|range| (starts[range] as u32, classes[range])).collect();
        Some(Self { ranges, members: covered, class_count, knows_lines })
    }

    pub fn class_of(&self, code_point: u32) -> usize {
        self.ranges[self.ranges.partition_point(|&(start, _)| start <= code_point) - 1].1
    }

    /// None is told apart unless it [`knows_lines`](Self::knows_lines).
    pub fn line_break(&self, class: usize) -> LineBreak {
        match self.knows_lines {
            true if class == self.class_of('\n'.into()) => LineBreak::LineFeed,
            true if class == self.class_of('\r'.into()) => LineBreak::Return,
            _ => LineBreak::None,
        }
    }

    pub fn ranges_beyond_ascii(&self) -> &[(u32, usize)] {
        &self.ranges[self.ranges.partition_point(|&(start, _)| start < NON_ASCII)..]
    }
}

fn ranges_in(set: &CharSet, starts: &[usize]) -> Vec<usize> {
    let mut ranges = Vec::new();
    for &(first, last) in set {
        let first_range = starts.partition_point(|&start| start < first as usize);
        ranges.extend(first_range..starts.partition_point(|&start| start <= last as usize));
    }
    ranges
}

/// Replaces numbers below `limit` with ones that count from 0 as they first come. Returns how many differ.
fn renumber(numbers: &mut [usize], limit: usize) -> usize {
    let (mut new_numbers, mut count) = (vec![None; limit], 0);
    for number in numbers {
        *number = *new_numbers[*number].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count
}
