//! A grammar as it is written: reading its text, and what a textbook would say of it.
//!
//! This is the first part of `ll1-gen`. Use that instead: anything here can change in any release.

pub mod analysis;
pub mod diagnostic;
pub mod grammar;
pub mod read;
pub mod support;
