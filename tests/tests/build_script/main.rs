//! The generator as Cargo runs it, and what it writes as rustc reads it.

mod builder;
mod cargo;
mod doc_comments;
mod inclusion;

use ll1_tests::consumer::Consumer;

const HELLO: &str = include_str!("../../grammars/hello.ll1");

fn consumer(name: &str, edition: &str) -> Consumer {
    Consumer::new(env!("CARGO_TARGET_TMPDIR"), name, edition)
}
