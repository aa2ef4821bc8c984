//! The sink that builds a tree.

use alloc::vec::Vec;

use super::completion::Missing;
use super::sink::{Halt, Sink};
use crate::tables::Tables;
use crate::tokens::{Lexeme, Tokens};
use crate::tree::builder::{Mark, TreeBuilder};

/// Builds the nodes over tokens that are already stored. It halts when they no longer fit in a `u32`.
pub struct TreeSink<'a> {
    tables: &'a Tables<'a>,
    tokens: &'a Tokens,
    builder: TreeBuilder,
    softened: Vec<Softened>,
}

/// A soft keyword that was read as this other kind.
pub struct Softened {
    index: usize,
    kind: u16,
}

/// Makes the tokens what the parser took them for. Each written `$` took a copy of the last one.
pub fn align(tokens: &mut Tokens, nodes: &TreeBuilder, softened: &[Softened]) {
    for &Softened { index, kind } in softened {
        tokens.entries[index].kind = kind;
    }
    let covered = nodes.nodes.last().map_or(0, |root| root.end_token as usize);
    tokens.entries.resize(covered + 1, tokens.entries[tokens.entries.len() - 1]);
}

impl<'a> TreeSink<'a> {
    pub fn new(tables: &'a Tables<'a>, tokens: &'a Tokens) -> Self {
        Self { tables, tokens, builder: TreeBuilder::default(), softened: Vec::new() }
    }

    /// The nodes, and what to [`align`] the tokens with.
    pub fn finish(mut self) -> (TreeBuilder, Vec<Softened>) {
        // A frame that recovery had to give up may return as if it had read nothing. Then no rule closes again.
        let (nodes, tokens) = (&self.builder.nodes, self.tokens.entries.len() as u32 - 1);
        let covered = nodes.last().map_or(0, |last| last.end_token);
        if !self.builder.has_root() || covered < tokens {
            self.builder.close(self.tables.error_node(), Mark::default(), covered.max(tokens));
        }
        (self.builder, self.softened)
    }

    fn checked(&self, index: usize) -> Result<u32, Halt> {
        if index.max(self.builder.nodes.len()) < u32::MAX as usize { Ok(index as u32) } else { Err(Halt) }
    }
}

impl Sink for TreeSink<'_> {
    fn mark(&mut self, index: usize, _next: Lexeme) -> Mark {
        self.builder.mark(index as u32)
    }

    fn token(&mut self, index: usize, token: Lexeme) -> Result<(), Halt> {
        if self.tokens.entries.get(index).is_some_and(|stored| stored.kind != token.kind) {
            self.softened.push(Softened { index, kind: token.kind });
        }
        Ok(())
    }

    fn close(&mut self, index: usize, kind: u16, start: Mark) -> Result<(), Halt> {
        self.builder.close(kind, start, self.checked(index)?);
        Ok(())
    }

    fn missing(&mut self, index: usize, missing: Missing) -> Result<(), Halt> {
        let before = self.checked(index)?;
        match missing {
            Missing::Token(kind) => self.builder.missing_token(self.tables, kind, before),
            Missing::Rule(rule) => self.builder.missing_rule(self.tables, rule, before),
        }
        Ok(())
    }
}
