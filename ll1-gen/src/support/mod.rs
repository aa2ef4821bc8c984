//! Small data structures that every stage uses.
//!
//! Every user compiles this crate, so the stages sort, hash and collect with what is here. The standard
//! library's generic code for the same would add more than half to its size.

mod collect;
mod graph;
mod hash_index;
mod id;
mod id_set;
mod map;
mod sort;
mod span;
mod text;

pub(crate) use collect::{Collect, PushAll};
pub use graph::{Components, Graph};
pub(crate) use id::define_id;
pub use id::{Id, IdVec, Interner};
pub use id_set::{IdSet, partition};
pub use map::{Map, Set};
pub use sort::{sort, sort_by_key};
pub use span::Span;
pub use text::shortened;
