//! Generated source compiles without a warning wherever it is included, whatever the grammar names.

use std::env;
use std::fmt::Write;

use ll1_gen::{Backend, Builder};
use ll1_tests::consumer::repository;

use crate::consumer;

const GRAMMARS: [&str; 6] =
    ["awkward", "every_doubt", "fields", "hello", "view_names", "view_names_textbook"];

const LIBRARY: &str = r##"//! A strict crate.
#![no_std]
#![forbid(unsafe_code, unused_must_use)]
#![cfg_attr(not(test), forbid(clippy::unwrap_used, clippy::panic, clippy::indexing_slicing))]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, clippy::pedantic)]

#[test]
fn awkward_names_parse() {
    extern crate alloc;
    use alloc::string::ToString;
    let expected = r#"(result (option "some" (box "[" (self (type "x")) "]")) (option "none"))"#;
    assert_eq!(awkward_table::parse("some [x] none").unwrap().sexp().to_string(), expected);
    assert_eq!(awkward_descent::parse("some [x] none").unwrap().sexp().to_string(), expected);
    assert!(awkward_table::parse_recovering2("big").is_ok());
}
"##;

const HOSTILE_NAMES: &str = "
    /// Not the prelude's.\n#[derive(Debug)] pub struct Result;
    /// Not the prelude's.\n#[derive(Debug)] pub enum Option { /** Hides `Some`. */ Some, /** Hides `Ok`. */ Ok }
    pub use self::Option::{Ok, Some};
    /// Not the crate.\npub mod core {}
    /// Not the generated one.\n#[derive(Debug)] pub struct Token;";

#[test]
fn in_every_edition_public_or_private() {
    // Clippy is not part of every installation of Rust, so .ci/run asks for it.
    let linter = env::var("LL1_LINTER").unwrap_or("check".into());
    let mut library = LIBRARY.to_owned();
    let mut sources = Vec::new();
    for grammar in GRAMMARS {
        for (suffix, backend) in [("table", Backend::Table), ("descent", Backend::Descent)] {
            let name = format!("{grammar}_{suffix}");
            let path = repository().join(format!("tests/grammars/{grammar}.ll1"));
            sources.push((format!("src/{name}.in"), Builder::new(path).backend(backend).generate().unwrap()));
            writeln!(library, "/// Public.\npub mod {name} {{ {HOSTILE_NAMES} include!(\"{name}.in\"); }}")
                .unwrap();
            writeln!(library, "mod unused_{name} {{ include!(\"{name}.in\"); }}").unwrap();
        }
    }
    for edition in ["2018", "2021", "2024"] {
        let package = consumer(&format!("edition-{edition}"), edition);
        for (file, source) in &sources {
            package.write(file, source);
        }
        package.write("src/lib.rs", &library);
        package.cargo(&[&linter]).success();
        if edition == "2024" {
            // Also shows that no doc comment of a grammar has become a doctest.
            let tested = package.cargo(&["test"]).success().stdout;
            assert!(tested.contains("running 1 test\n") && tested.contains("running 0 tests"), "{tested}");
            assert!(!package.cargo(&["doc", "--no-deps"]).success().stderr.contains("warning"));
        }
    }
}
