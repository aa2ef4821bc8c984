//! Typed views and the fold.

mod accessors;
mod fold;
mod limits;
mod names;
mod random;
