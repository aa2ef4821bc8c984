//! Runs the `ll1` command as a user would.

mod analysis;
mod fmt;
mod generate;
mod import;
mod lsp;
mod manners;
mod manual;
mod parse;
mod report;
mod rewrite;
mod sample;
mod support;
mod trace;
