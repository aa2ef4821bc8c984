//! Translation without a tree. The parser builds a batch of nodes as it would for one, and lets them go once they
//! have been announced.

use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::parse::Halt;
use crate::stack::Frame;
use crate::tokens::{TokenEntry, Tokens};
use crate::tree::builder::{Mark, NodeEntry};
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

/// What has been parsed since the last batch. Marks count from its start.
pub(crate) struct Batch<'b> {
    pub tokens: &'b Tokens,
    /// How many of the tokens have been consumed.
    pub count: u32,
    /// Not linked.
    pub nodes: &'b [NodeEntry],
    pub frames: &'b mut [Frame],
}

pub(crate) trait Drain {
    /// Afterwards the marks of the frames mean something only to the drain.
    fn drain(&mut self, batch: Batch<'_>) -> Result<(), Halt>;
}

/// Turns batches into events.
pub(crate) struct Announcer<'t, L, F, E> {
    text: &'t str,
    listener: F,
    pub outcome: Result<(), E>,
    /// Where the last token ended.
    end: usize,
    /// An *orphan* is a token or a node without a parent yet. Before each node of the batch and after the last, this
    /// says how many more orphans there are than tokens of the batch have been consumed.
    surplus: Vec<u32>,
    language: PhantomData<L>,
}

/// Sets off the mark of a frame that began in an earlier batch, which holds its offset and the orphans before it.
const EARLIER: u32 = 1 << 31;

impl<'t, L, F, E> Announcer<'t, L, F, E> {
    pub fn new(text: &'t str, listener: F) -> Self {
        Self { text, listener, outcome: Ok(()), end: 0, surplus: vec![0], language: PhantomData }
    }
}

impl<'t, L: Language, F: FnMut(Event<'t, L>) -> Result<(), E>, E> Announcer<'t, L, F, E> {
    fn announce(&mut self, batch: &Batch<'_>) -> Result<(), E> {
        let Self { text, listener, surplus, .. } = self;
        let Batch { tokens, count, nodes, .. } = *batch;
        surplus.resize(nodes.len() + 1, 0);
        let (text, entries, surplus) = (*text, &tokens.entries[..count as usize], &mut surplus[..]);
        let (mut next, mut end, mut last_surplus) = (0, self.end, surplus[0]);
        let token_event = |entry: &TokenEntry, end| {
            let (kind, span) = (Kind::from_raw(entry.kind), entry.start as usize..end);
            Event::Token { kind, text: text.get(span.clone()).unwrap_or_default(), span }
        };
        for (index, &node) in nodes.iter().enumerate() {
            while next < entries.len().min(node.end_token as usize) {
                end = tokens.end_of(&entries[next]) as usize;
                listener(token_event(&entries[next], end))?;
                next += 1;
            }
            let (offset, orphans) =
                resolve(entries, surplus, Mark { token: node.first_token, node: node.link });
            let children =
                (last_surplus.wrapping_add(node.end_token).wrapping_sub(orphans) & !EARLIER) as usize;
            last_surplus = orphans.wrapping_add(1).wrapping_sub(node.end_token);
            surplus[index + 1] = last_surplus;
            let span = end.min(offset as usize)..end;
            listener(Event::Node { kind: Kind::from_raw(node.kind), span, children })?;
        }
        for entry in &entries[next..] {
            end = tokens.end_of(entry) as usize;
            listener(token_event(entry, end))?;
        }
        self.end = end;
        Ok(())
    }
}

/// The offset at which a mark is, and how many orphans there were then.
#[inline(always)]
fn resolve(entries: &[TokenEntry], surplus: &[u32], mark: Mark) -> (u32, u32) {
    match surplus.get(mark.node as usize) {
        Some(surplus) => {
            let offset = entries.get(mark.token as usize).map_or(u32::MAX, |token| token.start);
            (offset, surplus.wrapping_add(mark.token))
        }
        None => (mark.token, mark.node),
    }
}

impl<'t, L: Language, F: FnMut(Event<'t, L>) -> Result<(), E>, E> Drain for Announcer<'t, L, F, E> {
    fn drain(&mut self, batch: Batch<'_>) -> Result<(), Halt> {
        self.outcome = self.announce(&batch);
        if self.outcome.is_err() {
            return Err(Halt);
        }
        for frame in batch.frames.iter_mut().rev().take_while(|frame| frame.start.get().node & EARLIER == 0) {
            let (offset, orphans) = resolve(&batch.tokens.entries, &self.surplus, frame.start.get());
            frame.start = Mark { token: offset, node: orphans | EARLIER }.into();
        }
        self.surplus[0] = self.surplus[batch.nodes.len()].wrapping_add(batch.count);
        Ok(())
    }
}
