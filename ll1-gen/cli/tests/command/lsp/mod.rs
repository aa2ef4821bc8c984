//! `ll1 lsp`, message by message. The conformance tests drive it with Neovim.

mod client;
mod grammars;
mod languages;
mod protocol;
