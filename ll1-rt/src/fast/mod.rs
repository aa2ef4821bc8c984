//! The fast path: from the tokens of a valid text to its nodes, with no thought for errors.
//!
//! It gives up on anything unusual, and the exact driver then starts over on the same tokens. So
//! recovery costs nothing on valid input, and every error comes from one place.

mod descent;
mod table;

pub use descent::{Descent, DescentFn, GiveUp, Start};

use alloc::vec::Vec;

use crate::settings::Settings;
use crate::tables::{END, FastPath};
use crate::tokens::{TokenEntry, Tokens};
use crate::tree::builder::{NodeEntry, TreeBuilder};

/// On success, soft keywords have their decided kinds and each written `$` has its token. On failure,
/// the tokens are as they were.
pub(crate) fn parse(settings: &Settings<'_>, tokens: &mut Tokens) -> Option<TreeBuilder> {
    let count = tokens.entries.len();
    let mut input = Input { tokens: &mut tokens.entries, renamed: Vec::new(), insisted: None };
    let nodes = match &settings.tables.fast {
        FastPath::None => None,
        FastPath::Table(table) => table::parse(settings, table, &mut input),
        FastPath::Descent(run) => descent::parse(settings, *run, &mut input),
    };
    if nodes.is_none() {
        input.tokens.truncate(count);
        input.renamed.into_iter().for_each(|(index, kind)| input.tokens[index].kind = kind);
    }
    nodes
}

/// The tokens, and what it takes to undo the changes to them.
struct Input<'t> {
    tokens: &'t mut Vec<TokenEntry>,
    renamed: Vec<(usize, u16)>,
    /// The soft keyword for which a step has been taken that its other kind would not have taken.
    insisted: Option<usize>,
}

impl Input<'_> {
    /// Reads a soft keyword as another kind, unless it is too late.
    fn rename(&mut self, index: usize, kind: u16) -> Option<()> {
        (self.insisted != Some(index)).then_some(())?;
        self.renamed.push((index, core::mem::replace(&mut self.tokens[index].kind, kind)));
        Some(())
    }

    /// After a written `$` has consumed the last token, the input ends again.
    fn repeat_end(&mut self) -> Option<()> {
        let end = *self.tokens.last().filter(|token| token.kind == END)?;
        (self.tokens.len() < u32::MAX as usize).then(|| self.tokens.push(end))
    }
}

/// Reserves for the nodes that the rest of the tokens should bring at the rate so far. Doubling would
/// copy more often, and could leave half of the tree's memory unused.
#[cold]
fn reserve_nodes(nodes: &mut Vec<NodeEntry>, tokens_read: usize, tokens: usize) {
    let rate = (nodes.len() as f32 / tokens_read as f32).min(2.0) * 1.1;
    let expected = (tokens.saturating_sub(tokens_read) as f32 * rate) as usize;
    nodes.reserve_exact(expected.max(nodes.len() / 4 + 16));
}
