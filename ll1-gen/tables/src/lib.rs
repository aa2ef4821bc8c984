//! From a grammar to the tables that run it: the lexer, the parse table and the shapes of the typed views.
//!
//! This is the second part of `ll1-gen`. Use that instead: anything here can change in any release.

pub mod automata;
pub mod lexer;
pub mod link;
pub mod parser;
pub mod views;
