//! The tokens of a `%layout`, which stand in the gaps between the others.
//!
//! A gap in which a line break counts holds a NEWLINE, then any DEDENTs, and then perhaps an INDENT, or else an
//! empty invalid token for bad indentation. The first two sorts are at the start of the gap and the last two at
//! its end, so that none stretches a node over comments.

mod gap;
mod slips;

pub use gap::Gap;
pub use slips::BYTES_AHEAD;

use self::gap::is_line_break;
use super::Stream;
use crate::stacks::{StackId, Stacks};
use crate::tables::{END, Layout};
use crate::tokens::{Lexeme, TokenEntry};

/// All that the layout tokens to come depend on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LayoutState {
    blocks: StackId,
    /// The blocks with the last bad indentation on top. More lines like that one are no new errors.
    excused: StackId,
    brackets: u32,
    phase: Phase,
}

/// How far the gap before the next token has been dealt with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    /// No token has come yet.
    #[default]
    Start,
    /// A token of the text has just come.
    InLine,
    /// The gap begins a line, whose indentation is yet to be compared.
    NewLine,
    /// Blocks are being left until these are open. Then the indentation may be an error.
    Leaving {
        to: StackId,
        is_bad: bool,
    },
    /// Recovery has the line open a block, with indentation that is an error.
    EnteringBadly,
    Done,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Block<'a> {
    indentation: &'a str,
    origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Text,
    /// Recovery skipped its INDENT, so it has no DEDENT either.
    Skipped,
    /// Recovery made up its INDENT. It takes the indentation of the next line if that is more, or else ends.
    MadeUp,
}

pub struct Layouter<'a> {
    tokens: Layout<'a>,
    invalid: u16,
    blocks: Stacks<Block<'a>>,
}

impl<'a> Layouter<'a> {
    pub fn new(tokens: Layout<'a>, invalid: u16) -> Self {
        Self { tokens, invalid, blocks: Stacks::new() }
    }

    /// Takes the tokens after `last` for as long as no token of the layout can stand between, and counts them.
    #[inline]
    pub fn pass_line(
        &self,
        state: &mut LayoutState,
        text: &[u8],
        mut last: TokenEntry,
        tokens: &[TokenEntry],
    ) -> usize {
        for (count, &token) in tokens.iter().enumerate() {
            // The end of a long token is not known here, so its gap seems to begin within it.
            let gap = &text[last.start as usize + usize::from(last.len)..token.start as usize];
            // Most gaps are empty or one space, and which of these is hard to predict.
            let is_brief = gap.len() <= usize::from(text[token.start as usize - 1] == b' ');
            if token.kind == END || (!is_brief && state.brackets == 0 && gap.iter().any(is_line_break)) {
                return count;
            }
            self.count_bracket(state, token.kind);
            last = token;
        }
        tokens.len()
    }

    /// The next layout token in a gap, if it has one more.
    #[inline]
    pub fn next(&mut self, state: &mut LayoutState, lexer: &mut Stream<'a>, gap: &Gap) -> Option<Lexeme> {
        let at = |offset, kind| Some(Lexeme { kind, start: offset, end: offset });
        let is_at_end = gap.next.kind == END;
        loop {
            match state.phase {
                Phase::Start if is_at_end => return None,
                Phase::Start => state.phase = Phase::NewLine,
                Phase::InLine if is_at_end || (state.brackets == 0 && gap.has_line_break(lexer)) => {
                    state.phase = Phase::NewLine;
                    return at(gap.start, self.tokens.newline);
                }
                Phase::InLine | Phase::Done => return None,
                Phase::NewLine if is_at_end => {
                    state.phase = Phase::Leaving { to: StackId::EMPTY, is_bad: false }
                }
                Phase::NewLine => {
                    if self.begin_line(state, gap.indentation(lexer)) {
                        return at(gap.next.start, self.tokens.indent);
                    }
                }
                Phase::EnteringBadly => {
                    state.phase = Phase::Leaving { to: state.blocks, is_bad: true };
                    return at(gap.next.start, self.tokens.indent);
                }
                Phase::Leaving { to, is_bad } if state.blocks == to => {
                    state.phase = Phase::Done;
                    return if is_bad { at(gap.next.start, self.invalid) } else { None };
                }
                Phase::Leaving { .. } => {
                    let left = self.blocks.top(state.blocks)?;
                    state.blocks = self.blocks.pop(state.blocks);
                    if left.origin != Origin::Skipped {
                        return at(gap.start, self.tokens.dedent);
                    }
                }
            }
        }
    }

    /// Takes a token of the text.
    #[inline]
    pub fn pass(&self, state: &mut LayoutState, kind: u16) {
        state.phase = if kind == END { Phase::Done } else { Phase::InLine };
        self.count_bracket(state, kind);
    }

    /// Whether it matters to the layout if recovery makes up such a token.
    #[inline]
    pub fn is_moved_by(&self, kind: u16) -> bool {
        let Layout { indent, dedent, openers, closers, .. } = self.tokens;
        kind == indent || kind == dedent || openers.contains(kind) || closers.contains(kind)
    }

    /// Takes a token that recovery has made up.
    pub fn insert(&mut self, state: &mut LayoutState, kind: u16) {
        if kind == self.tokens.indent {
            let block = Block { indentation: self.indentation_of(state.blocks), origin: Origin::MadeUp };
            state.blocks = self.blocks.push(state.blocks, block);
            state.phase = Phase::Done;
        } else if kind == self.tokens.dedent
            && let Some(block) = self.blocks.top(state.blocks)
        {
            state.blocks = self.blocks.pop(state.blocks);
            if let Phase::Leaving { .. } = state.phase {
                state.phase = Phase::NewLine;
            }
            if block.origin != Origin::MadeUp {
                state.blocks = self.blocks.push(state.blocks, Block { origin: Origin::Skipped, ..block });
            }
        }
        self.count_bracket(state, kind);
    }

    /// Takes back what a token did, now that recovery has skipped it.
    pub fn skip(&mut self, before: &LayoutState, after: &mut LayoutState, kind: u16) {
        after.brackets = before.brackets;
        if kind == self.tokens.indent
            && let Some(block) = self.blocks.top(after.blocks)
        {
            after.blocks =
                self.blocks.push(self.blocks.pop(after.blocks), Block { origin: Origin::Skipped, ..block });
        }
    }

    #[inline]
    fn count_bracket(&self, state: &mut LayoutState, kind: u16) {
        state.brackets = state.brackets.saturating_sub(self.tokens.closers.contains(kind).into());
        state.brackets += u32::from(self.tokens.openers.contains(kind));
    }

    /// Returns whether the line opens a block.
    fn begin_line(&mut self, state: &mut LayoutState, indentation: &'a str) -> bool {
        let current = self.indentation_of(state.blocks);
        if indentation.len() > current.len()
            && indentation.starts_with(current)
            && !self.is_excused(state, indentation)
        {
            let adopts = self.blocks.top(state.blocks).is_some_and(|block| block.origin == Origin::MadeUp);
            let outer = if adopts { self.blocks.pop(state.blocks) } else { state.blocks };
            state.blocks = self.blocks.push(outer, Block { indentation, origin: Origin::Text });
            state.phase = Phase::Done;
            return !adopts;
        }
        let (to, is_bad) = match self.matching(state.blocks, indentation) {
            Some(to) => {
                state.excused = StackId::EMPTY;
                (to, false)
            }
            None => {
                let to = self.nearest(state.blocks, indentation);
                let excused = self.blocks.push(to, Block { indentation, origin: Origin::Text });
                (to, core::mem::replace(&mut state.excused, excused) != excused)
            }
        };
        state.phase = Phase::Leaving { to, is_bad };
        false
    }

    fn is_excused(&self, state: &LayoutState, indentation: &str) -> bool {
        self.blocks.top(state.excused).is_some_and(|bad| bad.indentation == indentation)
            && self.blocks.pop(state.excused) == state.blocks
    }

    /// The open block that has just this indentation.
    #[inline]
    fn matching(&self, mut blocks: StackId, indentation: &str) -> Option<StackId> {
        while let Some(block) = self.blocks.top(blocks) {
            if block.origin != Origin::MadeUp && block.indentation.len() <= indentation.len() {
                return (block.indentation == indentation).then_some(blocks);
            }
            blocks = self.blocks.pop(blocks);
        }
        indentation.is_empty().then_some(blocks)
    }

    /// The open block whose indentation is nearest in width, and on a tie the inner one.
    fn nearest(&self, mut blocks: StackId, indentation: &str) -> StackId {
        let mut best = None;
        loop {
            let own = self.indentation_of(blocks);
            if self.blocks.top(blocks).is_none_or(|block| block.origin != Origin::MadeUp) {
                let distance = width(own).abs_diff(width(indentation));
                match best {
                    Some((least, _)) if least <= distance => {}
                    _ => best = Some((distance, blocks)),
                }
                if own.len() < indentation.len() && width(own) <= width(indentation)
                    || blocks == StackId::EMPTY
                {
                    return best.map_or(blocks, |(_, nearest)| nearest);
                }
            }
            blocks = self.blocks.pop(blocks);
        }
    }

    fn indentation_of(&self, blocks: StackId) -> &'a str {
        self.blocks.top(blocks).map_or("", |block| block.indentation)
    }
}

/// With tab stops at every eighth column. It only says which block is nearest.
fn width(indentation: &str) -> usize {
    indentation.chars().fold(0, |width, it| if it == '\t' { (width / 8 + 1) * 8 } else { width + 1 })
}
