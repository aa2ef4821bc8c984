//! Small data structures and helpers that every stage uses.

mod graph;
mod id;
mod id_set;
mod span;
mod stack;
mod text;

pub use graph::{Components, Graph};
pub use id::{Id, IdVec, Interner};
pub use id_set::{IdSet, partition};
pub use span::Span;
pub use stack::with_deep_stack;
pub use text::shortened;

pub use crate::define_id;
