//! Keeps the stored tokens a block ahead of the parser, and mends them where a reading has found them wrong.
//!
//! If the longest match among all tokens can continue the parse, it is also the longest among those that can.
//! So the fast lexer guesses without asking the parser. After a wrong guess the next few tokens usually fall in
//! with the stored ones again. If not, those are thrown away and guessing starts over in small steps. Should that
//! waste several times the text so far, it pauses, and readings lex for themselves. So time stays linear.

use alloc::vec::Vec;
use core::ops::Range;

use super::place::{LexerContext, Next, Order, Place, Track};
use super::placer::Placer;
use crate::lexer::layout::{Gap, LayoutState, Layouter};
use crate::lexer::{BlockLexer, Filter, Keeping, Unfiltered};
use crate::stacks::StackId;
use crate::tables::{END, LexerState, Tables};
use crate::tokens::{Lexeme, TokenEntry, Tokens};

/// How many bytes are guessed at first after starting over. It doubles with each step.
const FIRST_STRIDE: usize = 64;
/// How many tokens are lexed in the hope of falling in with the stored ones.
const ATTEMPTS_TO_REJOIN: usize = 4;
/// So many bytes may be lexed in vain, and a few more for each byte that has been parsed.
const FREE_WASTE: u64 = 64 * 1024;
const WASTE_PER_BYTE: u64 = 4;

pub struct Guesser<'a> {
    tables: &'a Tables<'a>,
    lexer: BlockLexer<'a>,
    pub is_guided: bool,
    /// Whether the [`LexerContext`] ever changes.
    pub has_context: bool,
    changes_modes: bool,
    stride: usize,
    wasted: u64,
    /// The stored tokens from this index on are as they were guessed.
    guessed_from: u32,
    placer: Option<Placer<'a>>,
    /// The tokens that are about to replace some stored ones.
    replacement: Vec<TokenEntry>,
}

/// A token that a reading has lexed for itself.
#[derive(Clone, Copy)]
pub struct Fresh {
    pub token: Lexeme,
    /// The modes at the end of the token before it.
    modes: StackId,
}

impl Fresh {
    pub(super) fn new(tokens: &Tokens, place: &Place, token: Lexeme) -> Self {
        let modes = match place.track {
            Track::Stored(_) | Track::Beside(..) => tokens.modes_at(place.order.offset),
            Track::Own(context) => context.modes,
        };
        Self { token, modes }
    }
}

impl<'a> Guesser<'a> {
    pub const BLOCK: usize = BlockLexer::BLOCK;

    pub fn new(tables: &'a Tables<'a>, text: &'a str, keeping: Keeping) -> Self {
        let layouter = tables.lexer.layout.map(|layout| Layouter::new(layout, tables.invalid_token()));
        let changes_modes = tables.lexer.changes_modes();
        Self {
            tables,
            lexer: BlockLexer::new(&tables.lexer, text, keeping),
            is_guided: tables.lexer.is_guided(),
            has_context: layouter.is_some() || changes_modes,
            changes_modes,
            stride: Self::BLOCK.min(text.len().max(FIRST_STRIDE)),
            wasted: 0,
            guessed_from: 0,
            placer: layouter.map(Placer::new),
            replacement: Vec::new(),
        }
    }

    /// Appends at least one token to those that end at `offset`, unless guessing has to pause.
    pub fn guess_more(&mut self, tokens: &mut Tokens, offset: u32) -> bool {
        if !self.placer.as_ref().is_some_and(Placer::has_waiting) {
            if self.wasted > FREE_WASTE + WASTE_PER_BYTE * u64::from(offset) {
                return false;
            }
            let known = tokens.entries.len();
            while tokens.entries.len() == known {
                self.lexer.lex(tokens, self.stride);
                self.stride = Self::BLOCK.min(2 * self.stride);
            }
            if let Some(placer) = &mut self.placer {
                placer.take_block(tokens, known);
            }
        }
        if let Some(placer) = &mut self.placer {
            placer.place(tokens, &mut self.lexer.exact, offset);
        }
        true
    }

    /// The next token of a reading that is [beside](Track::Beside) the stored ones. The next of the text has this index.
    #[inline]
    pub fn next_beside(
        &mut self,
        tokens: &Tokens,
        order: Order,
        index: u32,
        mut layout: LayoutState,
    ) -> Next {
        let gap = Gap::new(order.offset, tokens.modes_at(order.offset), tokens.get(index as usize));
        let (token, index) = match self.layout_token(&mut layout, &gap) {
            Some(before_it) => (before_it, index),
            None => (gap.next, index + u32::from(gap.next.kind != END)),
        };
        Next { token, after: Place { order: order.after(token), track: Track::Beside(index, layout) } }
    }

    pub fn lex(&mut self, tokens: &Tokens, place: &Place, filter: &mut impl Filter) -> Next {
        let mut context = self.context(tokens, place);
        let found = self.lexer.exact.token_from(place.order.offset, context.modes, filter);
        let mut token = found.token;
        let gap = Gap::new(place.order.offset, context.modes, token);
        match self.layout_token(&mut context.layout, &gap) {
            Some(before_it) => {
                token = before_it;
                context.modes = if token.start > gap.start { found.modes_before } else { gap.modes };
            }
            None => context.modes = found.modes_after,
        }
        let track = match place.track {
            // Only the kind differs, as between a key and a number.
            Track::Stored(index)
                if !self.has_context
                    && token.kind != END
                    && (index as usize) < tokens.entries.len()
                    && tokens.get(index as usize)
                        == Lexeme { kind: tokens.entries[index as usize].kind, ..token } =>
            {
                Track::Stored(index + 1)
            }
            _ => Track::Own(context),
        };
        Next { token, after: Place { order: place.order.after(token), track } }
    }

    /// The mode in which the token after a place was lexed.
    pub fn mode_of(&mut self, tokens: &Tokens, place: &Place, token: Lexeme) -> LexerState {
        let mut modes = self.context(tokens, place).modes;
        self.lexer.exact.for_each_trivia(place.order.offset..token.start, modes, |_, _, after| modes = after);
        self.lexer.exact.change_to(modes, token.start).mode
    }

    pub fn text(&self) -> &'a str {
        self.lexer.exact.text()
    }

    /// Lets guessing go on, whatever it has wasted.
    pub fn forgive(&mut self) {
        self.wasted = 0;
    }

    #[inline]
    pub fn is_moved_by(&self, kind: u16) -> bool {
        self.changes_modes || self.placer.as_ref().is_some_and(|it| it.layouter.is_moved_by(kind))
    }

    pub fn inserting(&mut self, tokens: &Tokens, place: &Place, kind: u16) -> Place {
        let before = self.context(tokens, place);
        let mut context = before;
        if let Some(literal) = self.tables.tokens[usize::from(kind)].literal {
            context.modes = self.lexer.exact.after_literal(context.modes, kind, literal);
        }
        if let Some(Placer { layouter, .. }) = &mut self.placer {
            layouter.insert(&mut context.layout, kind);
        }
        if context == before { *place } else { repaired(tokens, place, context) }
    }

    pub fn deleting(&mut self, tokens: &Tokens, place: &Place, next: &Next) -> Place {
        let (before, after) = (self.context(tokens, place), self.context(tokens, &next.after));
        let mut context = LexerContext { modes: before.modes, ..after };
        if let Some(Placer { layouter, .. }) = &mut self.placer {
            layouter.skip(&before.layout, &mut context.layout, next.token.kind);
        }
        if context == after { next.after } else { repaired(tokens, &next.after, context) }
    }

    pub fn reindenting(&mut self, tokens: &Tokens, place: &Place) -> Vec<Place> {
        let context = self.context(tokens, place);
        let Some(Placer { layouter, .. }) = self.placer.as_mut().filter(|_| context.layout.begins_line())
        else {
            return Vec::new();
        };
        let next = self.lexer.exact.token_from(place.order.offset, context.modes, &mut Unfiltered).token;
        if next.kind == END {
            return Vec::new();
        }
        let gap = Gap::new(place.order.offset, context.modes, next);
        let corrected = |layout| repaired(tokens, place, LexerContext { layout, ..context });
        layouter.corrections(context.layout, &mut self.lexer.exact, &gap).into_iter().map(corrected).collect()
    }

    /// The tokens before `index` end at `offset`.
    pub fn rewrite(
        &mut self,
        tokens: &mut Tokens,
        index: u32,
        offset: u32,
        fresh: &[Fresh],
        context: LexerContext,
    ) {
        self.guessed_from = index + fresh.len() as u32 + 1;
        if !self.has_context && self.splice(tokens, index as usize, offset, fresh) {
            return;
        }
        tokens.truncate(index as usize, offset);
        let mut offset = offset;
        for &Fresh { token, modes } in fresh {
            if self.has_context {
                note_modes(tokens, &self.lexer.exact, offset, modes);
                self.lexer.exact.for_each_trivia(offset..token.start, modes, |lexer, piece, modes| {
                    note_modes(tokens, lexer, piece.end as u32, modes);
                });
            }
            tokens.push(token);
            offset = token.end;
        }
        note_modes(tokens, &self.lexer.exact, offset, context.modes);
        self.start_over(tokens, index, offset, context);
    }

    /// As [`rewrite`](Self::rewrite), where the fresh tokens differ from the `replaced` ones only in those of the layout,
    /// or in kind. The text after them is not lexed again.
    pub fn rewrite_layout(
        &mut self,
        tokens: &mut Tokens,
        replaced: Range<u32>,
        fresh: &[Fresh],
        layout: LayoutState,
    ) {
        let Some(placer) = &mut self.placer else { return };
        self.guessed_from = replaced.start + fresh.len() as u32 + 1;
        placer.take_back(tokens, replaced.end as usize);
        tokens.entries.truncate(replaced.start as usize);
        tokens.entries.extend(fresh.iter().map(|fresh| TokenEntry::new(fresh.token)));
        placer.resume(tokens, replaced.start, layout);
    }

    pub fn rewind(&mut self, tokens: &mut Tokens, index: u32, offset: u32) {
        if index + 1 < self.guessed_from {
            let context =
                self.context(tokens, &Place { order: Order::at(offset), track: Track::Stored(index) });
            tokens.truncate(index as usize, offset);
            self.guessed_from = index;
            self.start_over(tokens, index, offset, context);
        }
    }

    pub fn settle(&mut self, tokens: &Tokens, index: u32) {
        if let Some(placer) = &mut self.placer {
            placer.settle(tokens, index);
        }
    }

    /// So many settled tokens have been let go.
    pub fn renumber(&mut self, discarded: u32) {
        self.guessed_from = self.guessed_from.saturating_sub(discarded);
        if let Some(placer) = &mut self.placer {
            placer.renumber(discarded);
        }
    }

    /// The next token of the layout in a gap. If it has no more, the token after it is taken.
    #[inline]
    fn layout_token(&mut self, state: &mut LayoutState, gap: &Gap) -> Option<Lexeme> {
        let layouter = &mut self.placer.as_mut()?.layouter;
        let token = layouter.next(state, &mut self.lexer.exact, gap);
        if token.is_none() {
            layouter.pass(state, gap.next.kind);
        }
        token
    }

    /// Puts fresh tokens in place of stored ones, if these soon fall in with them again.
    fn splice(&mut self, tokens: &mut Tokens, index: usize, offset: u32, fresh: &[Fresh]) -> bool {
        self.replacement.clear();
        self.replacement.extend(fresh.iter().map_while(|fresh| TokenEntry::short(fresh.token)));
        if self.replacement.len() < fresh.len() || tokens.has_long_from(offset) {
            return false;
        }
        let (mut end, mut replaced) = (fresh.last().map_or(offset, |last| last.token.end), index);
        for _ in 0..ATTEMPTS_TO_REJOIN {
            while replaced < tokens.entries.len() && tokens.entries[replaced].start < end {
                replaced += 1;
            }
            if replaced + 1 >= tokens.entries.len()
                || self.replacement.last().is_some_and(|last| last.kind == END)
            {
                return false;
            }
            if replaced > index && tokens.get(replaced - 1).end == end {
                tokens.entries.splice(index..replaced, self.replacement.drain(..));
                return true;
            }
            let next = self.lexer.exact.token_from(end, StackId::EMPTY, &mut Unfiltered).token;
            self.wasted += u64::from(next.end - end) / 2;
            let Some(entry) = TokenEntry::short(next) else { return false };
            self.replacement.push(entry);
            end = next.end;
        }
        false
    }

    /// Goes on guessing after the stored tokens, which end at `offset` and have changed from `index` on.
    fn start_over(&mut self, tokens: &Tokens, index: u32, offset: u32, context: LexerContext) {
        self.wasted += self.lexer.reach().saturating_sub(offset as usize) as u64;
        self.lexer.restart(offset as usize, context.modes);
        self.stride = FIRST_STRIDE;
        if let Some(placer) = &mut self.placer {
            placer.drop_waiting();
            placer.resume(tokens, index, context.layout);
        }
    }

    pub fn context(&self, tokens: &Tokens, place: &Place) -> LexerContext {
        let layout = match place.track {
            Track::Stored(index) => {
                self.placer.as_ref().map(|it| it.state_at(tokens, index)).unwrap_or_default()
            }
            Track::Beside(_, layout) => layout,
            Track::Own(context) => return context,
        };
        LexerContext { modes: tokens.modes_at(place.order.offset), layout }
    }
}

/// A place to which a repair has given another context.
fn repaired(tokens: &Tokens, place: &Place, context: LexerContext) -> Place {
    let track = match place.track {
        Track::Stored(index) | Track::Beside(index, _)
            if context.modes == tokens.modes_at(place.order.offset) =>
        {
            Track::Beside(index, context.layout)
        }
        _ => Track::Own(context),
    };
    Place { track, ..*place }
}

/// Notes the modes from an offset on, unless they held before.
fn note_modes(tokens: &mut Tokens, lexer: &crate::lexer::Stream<'_>, offset: u32, modes: StackId) {
    if tokens.modes_at(offset) != modes {
        tokens.extras_mut().mode_changes.push(lexer.change_to(modes, offset));
    }
}
