//! Translation without a tree.

use core::ops::Range;

use crate::driver::{Halt, Sink};
use crate::tokens::Lexeme;
use crate::tree::builder::Mark;
use crate::{Kind, Language};

/// What a listener hears: the tokens and nodes of the tree that is not built, each node after its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<'a, L: Language> {
    /// A token was consumed.
    #[non_exhaustive]
    Token {
        /// Its kind.
        kind: L::TokenKind,
        /// Its bytes in the text.
        span: Range<usize>,
        /// The text of its span.
        text: &'a str,
    },
    /// A production ended.
    #[non_exhaustive]
    Node {
        /// The kind of its node.
        kind: L::NodeKind,
        /// From its first token to its last. Without tokens, it is empty and just after the previous one.
        span: Range<usize>,
        /// How many tokens and nodes are its children. A listener that pushes one value for each event
        /// finds theirs on top of its stack.
        children: usize,
    },
}

/// Turns the machine's output into events. Its marks hold the offset at which a frame began, and the value
/// of `orphans` then.
pub(crate) struct ListenerSink<'a, 'b, L: Language> {
    text: &'a str,
    listener: &'b mut dyn FnMut(Event<'a, L>) -> Result<(), Halt>,
    /// Where the last token ended.
    end: usize,
    /// How many tokens and nodes have no parent yet.
    orphans: u32,
}

impl<'a, 'b, L: Language> ListenerSink<'a, 'b, L> {
    pub fn new(text: &'a str, listener: &'b mut dyn FnMut(Event<'a, L>) -> Result<(), Halt>) -> Self {
        Self { text, listener, end: 0, orphans: 0 }
    }
}

impl<L: Language> Sink for ListenerSink<'_, '_, L> {
    fn mark(&mut self, _index: usize, next: Lexeme) -> Mark {
        Mark { token: next.start, node: self.orphans }
    }

    fn token(&mut self, _index: usize, token: Lexeme) -> Result<(), Halt> {
        let span = token.start as usize..token.end as usize;
        self.end = span.end;
        self.orphans = self.orphans.wrapping_add(1);
        (self.listener)(Event::Token {
            kind: Kind::from_raw(token.kind),
            text: &self.text[span.clone()],
            span,
        })
    }

    fn close(&mut self, _index: usize, kind: u16, start: Mark) -> Result<(), Halt> {
        let span = self.end.min(start.token as usize)..self.end;
        let children = self.orphans.wrapping_sub(start.node) as usize;
        self.orphans = start.node.wrapping_add(1);
        (self.listener)(Event::Node { kind: Kind::from_raw(kind), span, children })
    }
}
