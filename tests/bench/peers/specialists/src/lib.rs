//! The best parsers that were written for one language, and tree-sitter.

pub mod tree_sitter;

use std::hint::black_box;

use common::Reader;
use sqlite3_parser::{Bump, FallibleIterator};

pub const SIMD_JSON: Reader = Reader {
    name: "simd-json",
    builds: "a tape of converted values, from a copy of the text",
    read: |text| black_box(simd_json::to_tape(&mut text.as_bytes().to_vec())).is_ok(),
};

pub const FULL_MOON: Reader = Reader {
    name: "full_moon",
    builds: "a lossless AST",
    read: |text| black_box(full_moon::parse(text)).is_ok(),
};

pub const APOLLO: Reader = Reader {
    name: "apollo-parser",
    builds: "a lossless tree",
    read: |text| black_box(apollo_parser::Parser::new(text).parse()).errors().len() == 0,
};

pub const CYNIC: Reader = Reader {
    name: "cynic-parser",
    builds: "an AST in arenas",
    read: |text| black_box(cynic_parser::parse_type_system_document(text)).is_ok(),
};

pub const SQLITE3_PARSER: Reader = Reader {
    name: "sqlite3-parser",
    builds: "an AST in an arena",
    read: |text| {
        let arena = Bump::new();
        let statements = sqlite3_parser::lexer::sql::Parser::new(&arena, text.as_bytes());
        black_box(statements.collect::<Vec<_>>()).is_ok()
    },
};

pub const RUFF: Reader = Reader {
    name: "ruff_python_parser",
    builds: "tokens and an AST, with literals converted and f-strings parsed",
    read: |text| black_box(ruff_python_parser::parse_module(text)).is_ok(),
};

pub const TOML_EDIT: Reader = Reader {
    name: "toml_edit",
    builds: "a document of converted values, with keys checked",
    read: |text| black_box(toml_edit::Document::parse(text)).is_ok(),
};

pub const TOML_PARSER: Reader = Reader {
    name: "toml_parser",
    builds: "tokens and a list of events, with no scalar checked",
    read: |text| {
        let tokens = toml_parser::Source::new(text).lex().into_vec();
        let (mut events, mut error) = (Vec::with_capacity(tokens.len()), None);
        toml_parser::parser::parse_document(&tokens, &mut events, &mut error);
        black_box(events);
        error.is_none()
    },
};
