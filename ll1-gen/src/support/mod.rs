//! Small data structures that every stage uses.

mod id;
mod id_set;
mod span;

pub(crate) use id::define_id;
pub use id::{Id, IdVec, Interner};
pub use id_set::IdSet;
pub use span::Span;
