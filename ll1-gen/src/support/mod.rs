//! Small data structures that every stage uses.

mod graph;
mod id;
mod id_set;
mod span;
mod text;

pub use graph::{Components, Graph};
pub(crate) use id::define_id;
pub use id::{Id, IdVec, Interner};
pub use id_set::{IdSet, partition};
pub use span::Span;
pub use text::shortened;
