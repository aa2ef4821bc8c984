//! Turns batches into events, in two forms that tell the same ones.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::extents::{Extent, Orphans};
use super::{Batch, Drain, Event};
use crate::parse::Halt;
use crate::tokens::TokenEntry;
use crate::tree::builder::Mark;
use crate::{Kind, Language};

pub struct Announcer<'t, L, F, E> {
    text: &'t str,
    listener: F,
    pub outcome: Result<(), E>,
    /// Where the last token of the earlier batches ended.
    end: usize,
    orphans: Orphans,
    agenda: Agenda,
    language: PhantomData<L>,
}

/// The events of a batch, worked out ahead.
#[derive(Default)]
struct Agenda {
    /// For each in turn.
    is_node: Vec<bool>,
    extents: Vec<Extent>,
}

/// An [`Event`] without its span. A choice between two whole events would be made through memory.
enum Subject<'t, L: Language> {
    Token(L::TokenKind, &'t str),
    Node(L::NodeKind, usize),
}

impl<'t, L, F, E> Announcer<'t, L, F, E> {
    pub fn new(text: &'t str, listener: F) -> Self {
        let (orphans, agenda) = (Orphans::new(), Agenda::default());
        Self { text, listener, outcome: Ok(()), end: 0, orphans, agenda, language: PhantomData }
    }
}

impl<'t, L: Language, F: FnMut(Event<'t, L>) -> Result<(), E>, E> Announcer<'t, L, F, E> {
    /// For where nodes are few, as in JSON.
    fn announce_branching(&mut self, batch: &Batch<'_>) -> Result<(), E> {
        let (text, tokens, listener) = (self.text, batch.tokens, &mut self.listener);
        let (entries, mut next, mut end) = (&tokens.entries[..batch.count as usize], 0, self.end);
        let token_event = |entry: &TokenEntry, end| {
            let (kind, span) = (Kind::from_raw(entry.kind), entry.start as usize..end);
            Event::Token { kind, text: text.get(span.clone()).unwrap_or_default(), span }
        };
        for (node, Extent { offset, children }) in self.orphans.extents(batch) {
            while next < entries.len().min(node.end_token as usize) {
                end = tokens.end_of(&entries[next]) as usize;
                listener(token_event(&entries[next], end))?;
                next += 1;
            }
            let span = end.min(offset as usize)..end;
            listener(Event::Node { kind: Kind::from_raw(node.kind), span, children: children as usize })?;
        }
        for entry in &entries[next..] {
            end = tokens.end_of(entry) as usize;
            listener(token_event(entry, end))?;
        }
        Ok(())
    }

    /// For where it is hard to predict whether a token or a node comes next, as in an expression. Each step prepares
    /// both, so that only a listener that needs to has to branch. No token may be long, and one must follow the batch.
    fn announce_branch_free(&mut self, batch: &Batch<'_>) -> Result<(), E> {
        self.agenda.fill(&mut self.orphans, batch);
        let (text, entries, nodes) = (self.text, &batch.tokens.entries[..], batch.nodes);
        let extents = &self.agenda.extents[..nodes.len()];
        let last_node = nodes.len().checked_sub(1).expect("the batch has many nodes");
        let (mut next_node, mut end) = (0, self.end);
        for (nth, &is_node) in self.agenda.is_node.iter().enumerate() {
            let index = next_node.min(last_node);
            let (token, Extent { offset, children }) = (entries[nth - next_node], extents[index]);
            let token_span = token.start as usize..token.start as usize + usize::from(token.len);
            let start = select_unpredictable(is_node, end.min(offset as usize), token_span.start);
            end = select_unpredictable(is_node, end, token_span.end);
            let node = Subject::<L>::Node(Kind::from_raw(nodes[index].kind), children as usize);
            let token = Subject::Token(Kind::from_raw(token.kind), text.get(token_span).unwrap_or_default());
            (self.listener)(match select_unpredictable(is_node, node, token) {
                Subject::Token(kind, text) => Event::Token { kind, span: start..end, text },
                Subject::Node(kind, children) => Event::Node { kind, span: start..end, children },
            })?;
            next_node += usize::from(is_node);
        }
        Ok(())
    }
}

impl<'t, L: Language, F: FnMut(Event<'t, L>) -> Result<(), E>, E> Drain for Announcer<'t, L, F, E> {
    fn drain(&mut self, batch: Batch<'_>) -> Result<(), Halt> {
        let is_dense = !Mark { token: batch.count, node: batch.nodes.len() as u32 }.is_mostly_tokens();
        let is_followed = batch.tokens.entries.len() > batch.count as usize;
        self.outcome = if is_dense && is_followed && !batch.tokens.has_long_from(0) {
            self.announce_branch_free(&batch)
        } else {
            self.announce_branching(&batch)
        };
        if self.outcome.is_err() {
            return Err(Halt);
        }
        if let Some(last) = batch.tokens.entries[..batch.count as usize].last() {
            self.end = batch.tokens.end_of(last) as usize;
        }
        self.orphans.carry_over(batch);
        Ok(())
    }
}

impl Agenda {
    fn fill(&mut self, orphans: &mut Orphans, batch: &Batch<'_>) {
        self.is_node.clear();
        self.is_node.resize(batch.nodes.len() + batch.count as usize, false);
        self.extents.resize(batch.nodes.len(), Extent::default());
        let is_node = &mut self.is_node[..];
        for (index, (slot, (node, extent))) in self.extents.iter_mut().zip(orphans.extents(batch)).enumerate()
        {
            (*slot, is_node[index + node.end_token as usize]) = (extent, true);
        }
    }
}
