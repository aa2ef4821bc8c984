//! The tokens, as the parser gets them.
//!
//! They are stored in one array, which becomes the tree's. For most grammars the lexer fills it before the parse
//! begins. Where the tokens depend on the parse, those ahead of the parser are only a [guess](guesser), and
//! a reading that finds it wrong leaves them and lexes for itself until its tokens are written back.

mod guesser;
mod place;
mod placer;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use guesser::Fresh;
pub use place::{Next, Order, Place, Track};

use self::guesser::Guesser;
use crate::lexer::{Filter, Keeping, Unfiltered, lex};
use crate::tables::SecondReading::AsWell;
use crate::tables::{END, LexerState, Tables, TokenRole};
use crate::tokens::{Lexeme, Tokens};

/// How many of the user's own tokens are fetched at a time.
const OWN_AT_ONCE: usize = 1024;

pub struct Input<'a> {
    tables: &'a Tables<'a>,
    /// Never empty, unless there is a guesser.
    pub tokens: Tokens,
    supply: Supply<'a>,
    /// How many tokens have been let go, and where they ended.
    pub discarded: (usize, u32),
    /// The index and the first kind of each token that has been read as another kind, in order.
    renamed: Vec<(u32, u16)>,
}

/// Where more tokens come from.
enum Supply<'a> {
    /// All are stored.
    Spent,
    /// It ends with [`END`], and has no trivia.
    Own(&'a mut dyn Iterator<Item = Lexeme>),
    Lexer(Box<Guesser<'a>>),
}

impl<'a> Input<'a> {
    pub fn lexed(tables: &'a Tables<'a>, text: &'a str, keeping: Keeping) -> Self {
        let is_whole = keeping == Keeping::All || text.len() <= Guesser::BLOCK;
        if is_whole && !tables.lexer.is_guided() {
            return Self::stored(tables, lex(&tables.lexer, text));
        }
        let supply = Supply::Lexer(Box::new(Guesser::new(tables, text, keeping)));
        Self { supply, ..Self::stored(tables, Tokens::default()) }
    }

    /// The tokens must end with [`END`].
    #[inline]
    pub fn stored(tables: &'a Tables<'a>, tokens: Tokens) -> Self {
        Self { tables, tokens, supply: Supply::Spent, discarded: (0, 0), renamed: Vec::new() }
    }

    pub fn streamed(tables: &'a Tables<'a>, tokens: &'a mut dyn Iterator<Item = Lexeme>) -> Self {
        Self { supply: Supply::Own(tokens), ..Self::stored(tables, Tokens::default()) }
    }

    /// Whether a token can be lexed another way.
    #[inline]
    pub fn is_guided(&self) -> bool {
        matches!(&self.supply, Supply::Lexer(guesser) if guesser.is_guided)
    }

    /// Stores more tokens, unless guessing them has wasted too much. After the end of input it ends again.
    #[inline]
    pub fn extend(&mut self) -> bool {
        let entries = &mut self.tokens.entries;
        match entries.last() {
            Some(&end) if end.kind == END => {
                entries.reserve_exact(1);
                entries.push(end);
                entries.len() < u32::MAX as usize
            }
            _ => self.fetch(),
        }
    }

    /// Whether the token with this index is stored, or can be.
    #[inline]
    pub fn reaches(&mut self, index: usize) -> bool {
        while index >= self.tokens.entries.len() {
            if !self.extend() {
                return false;
            }
        }
        true
    }

    /// The place before the token with this index.
    #[inline]
    pub fn place(&self, index: u32) -> Place {
        Place { order: Order::at(self.end_before(index)), track: Track::Stored(index) }
    }

    /// The place after so many stored tokens from the `first` on, which comes at `order`.
    #[inline]
    pub fn past_stored(&self, mut order: Order, first: u32, count: usize) -> Place {
        let passed = self.tokens.entries.get(first as usize..first as usize + count).unwrap_or_default();
        // Only the last token that is not empty, and those after it, say what the order is.
        for nth in passed.iter().rposition(|token| token.len > 0).unwrap_or(0)..count {
            order = order.after(self.tokens.get(first as usize + nth));
        }
        Place { order, track: Track::Stored(first + count as u32) }
    }

    /// The token that comes next if all contextual ones take part. The end of input is followed by itself.
    #[inline]
    pub fn guess(&mut self, place: &Place) -> Next {
        if let Track::Stored(index) = place.track
            && self.reaches(index as usize)
        {
            let token = self.tokens.get(index as usize);
            let track = Track::Stored(index + u32::from(token.kind != END));
            return Next { token, after: Place { order: place.order.after(token), track } };
        }
        self.lex(place, &mut Unfiltered)
    }

    /// The kinds of so many [guesses](Self::guess) in a row. If all are stored, no place has to be worked out.
    pub fn guess_kinds(&mut self, mut place: Place, count: usize) -> impl Iterator<Item = u16> {
        let first = match place.track {
            Track::Stored(index) if index as usize + count <= self.tokens.entries.len() => {
                Some(index as usize)
            }
            _ => None,
        };
        (0..count).map(move |nth| match first {
            Some(first) => self.tokens.entries[first + nth].kind,
            None => {
                let next = self.guess(&place);
                place = next.after;
                next.token.kind
            }
        })
    }

    /// The token that comes next if only the contextual ones that the filter allows take part.
    #[inline]
    pub fn next(&mut self, place: &Place, filter: &mut impl FnMut(u16) -> bool) -> Next {
        if self.tables.lexer.contextual.0.is_empty() || !self.is_guided() {
            return self.guess(place);
        }
        if let Track::Stored(index) = place.track
            && self.reaches(index as usize)
            && self.guess_holds(index, filter)
        {
            return self.guess(place);
        }
        self.lex(place, filter)
    }

    /// One place that stands for two, if the lexer would go on alike from both.
    pub fn common_place(&self, one: &Place, other: &Place) -> Option<Place> {
        match &self.supply {
            _ if one == other => Some(*one),
            Supply::Lexer(guesser) if one.order == other.order => {
                let context = guesser.context(&self.tokens, one);
                let is_same = context == guesser.context(&self.tokens, other);
                is_same.then_some(Place { track: Track::Own(context), ..*one })
            }
            _ => None,
        }
    }

    /// Stores all the remaining tokens as they are guessed, and returns the index of the end of input.
    pub fn store_rest(&mut self) -> u32 {
        while self.tokens.entries.last().is_none_or(|last| last.kind != END) {
            if let Supply::Lexer(guesser) = &mut self.supply {
                guesser.forgive();
            }
            self.fetch();
        }
        self.tokens.entries.partition_point(|token| token.kind != END) as u32
    }

    fn lex(&mut self, place: &Place, filter: &mut impl Filter) -> Next {
        if let Track::Beside(index, layout) = place.track
            && let Some(index) = self.next_of_text(index)
            && self.guess_holds(index, filter)
            && let Supply::Lexer(guesser) = &mut self.supply
        {
            return guesser.next_beside(&self.tokens, place.order, index, layout);
        }
        let Supply::Lexer(guesser) = &mut self.supply else {
            unreachable!("only a guided input lexes again")
        };
        guesser.lex(&self.tokens, place, filter)
    }

    #[inline]
    fn guess_holds(&self, index: u32, filter: &mut impl Filter) -> bool {
        let (contextual, kind) = (self.tables.lexer.contextual, self.tokens.entries[index as usize].kind);
        // Invalid text may be a contextual token that lacks its closer.
        contextual.0.is_empty()
            || (kind != self.tables.invalid_token() && (!contextual.contains(kind) || filter.allows(kind)))
    }

    /// The first index from this one on whose token is not the layout's, unless guessing pauses before it.
    #[inline]
    fn next_of_text(&mut self, mut index: u32) -> Option<u32> {
        while self.reaches(index as usize) {
            if placer::is_of_text(&self.tokens.entries[index as usize]) {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    /// Whether it may matter to the tokens after it if recovery makes up such a token.
    #[inline]
    pub fn is_moved_by(&self, kind: u16) -> bool {
        matches!(&self.supply, Supply::Lexer(guesser) if guesser.is_moved_by(kind))
    }

    /// The place after a token that recovery makes up.
    #[inline]
    pub fn inserting(&mut self, place: &Place, kind: u16) -> Place {
        match &mut self.supply {
            Supply::Lexer(guesser) if guesser.is_moved_by(kind) => {
                guesser.inserting(&self.tokens, place, kind)
            }
            _ => *place,
        }
    }

    /// The place after a token that recovery deletes, as if it had never been there.
    pub fn deleting(&mut self, place: &Place, next: &Next) -> Place {
        match &mut self.supply {
            Supply::Lexer(guesser) if guesser.has_context => guesser.deleting(&self.tokens, place, next),
            _ => next.after,
        }
    }

    /// If a line begins after this place, the same place with each indentation that the line may have been meant to have.
    pub fn reindenting(&mut self, place: &Place) -> Vec<Place> {
        match &mut self.supply {
            Supply::Lexer(guesser) if guesser.has_context => guesser.reindenting(&self.tokens, place),
            _ => Vec::new(),
        }
    }

    /// What [`rewrite`](Self::rewrite) needs to know of a token that a reading has lexed for itself.
    pub fn fresh(&self, place: &Place, token: Lexeme) -> Fresh {
        Fresh::new(&self.tokens, place, token)
    }

    /// The mode in which the token after a place was lexed.
    pub fn mode_of(&mut self, place: &Place, token: Lexeme) -> LexerState {
        match &mut self.supply {
            Supply::Lexer(guesser) if guesser.has_context => guesser.mode_of(&self.tokens, place, token),
            _ => self.tables.lexer.start,
        }
    }

    /// The text, if the lexer alone can go on after any of its tokens.
    pub fn text_to_lex_again(&self) -> Option<&'a str> {
        match &self.supply {
            Supply::Lexer(guesser) if !guesser.is_guided => Some(guesser.text()),
            _ => None,
        }
    }

    /// About how many tokens will be stored at once.
    pub fn foreseen(&self) -> usize {
        let entries = &self.tokens.entries;
        if matches!(self.supply, Supply::Spent) { entries.len() } else { entries.capacity() }
    }

    #[inline]
    pub fn rename(&mut self, index: u32, kind: u16) {
        let first = core::mem::replace(&mut self.tokens.entries[index as usize].kind, kind);
        if first != kind {
            self.renamed.push((index, first));
        }
    }

    /// The token that `%lookahead` names, if the text has one where the stored token was read as another `kind`.
    #[cold]
    pub fn passed_over(&mut self, index: u32, kind: u16) -> Option<u16> {
        let tables = self.tables;
        let is_named =
            |kind| matches!(tables.role(kind), TokenRole::Soft(_, AsWell) | TokenRole::Contextual(AsWell));
        let first = if self.is_guided() && tables.terminals().any(is_named) {
            self.lex(&self.place(index), &mut |other| other == kind || is_named(other)).token.kind
        } else {
            self.renamed[self.renamed.binary_search_by_key(&index, |&(renamed, _)| renamed).ok()?].1
        };
        (first != kind && is_named(first)).then_some(first)
    }

    /// Puts the tokens of a reading in place of the guess from `index` on. It is on `track` after them.
    pub fn rewrite(&mut self, index: u32, fresh: &[Fresh], track: Track) {
        let offset = self.end_before(index);
        let Supply::Lexer(guesser) = &mut self.supply else { return };
        match track {
            Track::Stored(_) => {}
            Track::Beside(rest, layout) => {
                guesser.rewrite_layout(&mut self.tokens, index..rest, fresh, layout)
            }
            Track::Own(context) => guesser.rewrite(&mut self.tokens, index, offset, fresh, context),
        }
    }

    /// Takes back all decisions about the tokens from `index` on.
    pub fn rewind(&mut self, index: u32) {
        let offset = self.end_before(index);
        while let Some((renamed, kind)) = self.renamed.pop_if(|(renamed, _)| *renamed >= index) {
            self.tokens.entries[renamed as usize].kind = kind;
        }
        if let Supply::Lexer(guesser) = &mut self.supply {
            guesser.rewind(&mut self.tokens, index, offset);
        }
    }

    /// Promises not to go back before `index`, up to which all decisions have been made.
    pub fn settle(&mut self, index: u32) {
        self.renamed.clear();
        if let Supply::Lexer(guesser) = &mut self.supply {
            guesser.settle(&self.tokens, index);
        }
    }

    /// Lets the tokens go that are [settled](Self::settle), so that `index` becomes zero.
    pub fn discard(&mut self, index: u32) {
        // Enough must be left to see that the input has ended.
        self.reaches(index as usize);
        self.discarded = (self.discarded.0 + index as usize, self.end_before(index));
        self.tokens.discard(index as usize, self.discarded.1);
        if let Supply::Lexer(guesser) = &mut self.supply {
            guesser.renumber(index);
        }
    }

    #[inline]
    pub fn end_before(&self, index: u32) -> u32 {
        index.checked_sub(1).map_or(self.discarded.1, |previous| self.tokens.get(previous as usize).end)
    }

    fn fetch(&mut self) -> bool {
        let offset = self.end_before(self.tokens.entries.len() as u32);
        match &mut self.supply {
            Supply::Spent => false,
            Supply::Own(source) => {
                for token in source.take(OWN_AT_ONCE) {
                    self.tokens.push(token);
                }
                true
            }
            Supply::Lexer(guesser) => guesser.guess_more(&mut self.tokens, offset),
        }
    }
}
