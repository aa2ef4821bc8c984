//! The flat, lossless tree.

pub mod builder;
