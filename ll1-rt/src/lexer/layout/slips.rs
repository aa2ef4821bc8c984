//! What a line's indentation may have been meant to be, for recovery to try.
//!
//! Either the line itself is off, or the one that opened one of its blocks was, which shows only now. The right
//! indentation is that of an open block, or that of one of the next lines.

use alloc::vec::Vec;

use super::{Block, Gap, LayoutState, Layouter, Origin, Phase};
use crate::lexer::Stream;
use crate::stacks::StackId;

/// How many of the innermost blocks may be the line's, and how many may have been opened wrongly.
const OPEN_BLOCKS: usize = 8;
const DOUBTED_BLOCKS: usize = 3;
/// How many different indentations are taken from the next lines, and within how many bytes.
const LATER_INDENTATIONS: usize = 6;
pub const BYTES_AHEAD: usize = 8 * 1024;

impl LayoutState {
    pub fn begins_line(&self) -> bool {
        matches!(self.phase, Phase::Start | Phase::NewLine)
    }
}

impl<'a> Layouter<'a> {
    /// Other states for one that [begins a line](LayoutState::begins_line), the likeliest first. Each ends the
    /// gap with the token for bad indentation, which marks the place in the tree.
    pub fn corrections(&mut self, state: LayoutState, lexer: &mut Stream<'a>, gap: &Gap) -> Vec<LayoutState> {
        let own = gap.indentation(lexer);
        let later = later_indentations(&lexer.text()[gap.next.start as usize..], own);
        let outer = |&blocks: &StackId| (blocks != StackId::EMPTY).then(|| self.blocks.pop(blocks));
        let open: Vec<_> = core::iter::successors(Some(state.blocks), outer).take(OPEN_BLOCKS).collect();

        let mut readings: Vec<_> =
            open.iter().map(|&blocks| (state.blocks, self.indentation_of(blocks))).collect();
        readings.extend(later.iter().map(|&meant| (state.blocks, meant)));
        for doubted in 0..DOUBTED_BLOCKS.min(open.len() - 1) {
            for &meant in [own].iter().chain(&later) {
                readings.extend(self.reindented(&open[..=doubted], meant).map(|blocks| (blocks, own)));
            }
        }
        let mut corrections = Vec::new();
        for (blocks, indentation) in readings {
            let mut corrected = LayoutState { blocks, excused: StackId::EMPTY, ..state };
            corrected.phase = match (self.begin_line(&mut corrected, indentation), corrected.phase) {
                (true, _) => Phase::EnteringBadly,
                (false, Phase::Leaving { to, is_bad: false }) => Phase::Leaving { to, is_bad: true },
                (false, _) => continue,
            };
            if !corrections.contains(&corrected) {
                corrections.push(corrected);
            }
        }
        // No other line shows the indentation of a block that has only this one.
        let lone = Block { indentation: self.indentation_of(state.blocks), origin: Origin::MadeUp };
        let blocks = self.blocks.push(state.blocks, lone);
        corrections.push(LayoutState {
            blocks,
            excused: StackId::EMPTY,
            phase: Phase::EnteringBadly,
            ..state
        });
        corrections
    }

    /// The blocks, given from the innermost, with another indentation for the last. It must be inside the next one.
    fn reindented(&mut self, open: &[StackId], indentation: &'a str) -> Option<StackId> {
        let (&doubted, inner) = open.split_last()?;
        let outer = self.blocks.pop(doubted);
        if !indentation.starts_with(self.indentation_of(outer))
            || self.blocks.top(doubted)?.origin != Origin::Text
        {
            return None;
        }
        let mut blocks = self.blocks.push(outer, Block { indentation, origin: Origin::Text });
        for &block in inner.iter().rev() {
            blocks = self.blocks.push(blocks, self.blocks.top(block)?);
        }
        Some(blocks)
    }
}

/// The indentations of the lines after the first, other than `own`. The text is not lexed, so some may be of no use.
fn later_indentations<'a>(text: &'a str, own: &str) -> Vec<&'a str> {
    let end = (0..=BYTES_AHEAD.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let mut found = Vec::new();
    for line in text[..end].split(['\n', '\r']).skip(1) {
        let rest = line.trim_start();
        let indentation = &line[..line.len() - rest.len()];
        if !rest.is_empty() && indentation != own && !found.contains(&indentation) {
            found.push(indentation);
            if found.len() == LATER_INDENTATIONS {
                break;
            }
        }
    }
    found
}
