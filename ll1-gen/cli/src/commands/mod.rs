//! A file for each subcommand, with its `Arguments` and its `run`.

pub mod check;
pub mod fmt;
pub mod generate;
pub mod import;
pub mod lsp;
mod output;
pub mod parse;
pub mod report;
pub mod rewrite;
pub mod sample;
pub mod sets;
pub mod table;
pub mod trace;
