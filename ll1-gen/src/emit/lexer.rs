//! The lexer's tables. Each large array is one byte string: as numbers, they would be most of the tokens
//! that `syn` and rustc have to read.

use codegen::Scope;
use ll1_rt::tables::LexerTables;

const BYTES_PER_LINE: usize = 32;

/// Adds the constant `LEXER` to a scope that has the types of `ll1_rt::tables`.
pub fn add(scope: &mut Scope, tables: LexerTables<'_>) {
    let LexerTables { start, first_inner, invalid, byte_columns, effects, .. } = tables;
    let (states, columns) = (tables.accepts.len(), tables.transitions.len() / tables.accepts.len());
    let ranges = byte_string(tables.ranges.as_flattened());
    let accepts = byte_string(tables.accepts.as_flattened());
    let transitions = byte_string(tables.transitions.as_flattened());
    scope.raw("use ::ll1_rt::v1::ModeAction::*;");
    scope.raw(format!(
        "/// The lexer: a DFA of {states} states over {columns} classes of input.
        const LEXER: LexerTables<'static> = LexerTables {{
            start: {start}, first_inner: {first_inner}, invalid: {invalid}, effects: &{effects:?},
            byte_columns: &{byte_columns:?},
            ranges: RANGES.as_chunks().0,
            accepts: ACCEPTS.as_chunks().0,
            transitions: TRANSITIONS.as_chunks().0,
        }};
        /// The class of each range of characters beyond ASCII.
        const RANGES: &[u8] = {ranges};
        /// The token that each state accepts.
        const ACCEPTS: &[u8] = {accepts};
        /// The next state, by class and then by state.
        const TRANSITIONS: &[u8] = {transitions};"
    ));
}

fn byte_string(bytes: &[u8]) -> String {
    let escapes: Vec<_> = (0..=u8::MAX)
        .map(|byte| if byte == 0 { r"\0".to_owned() } else { format!(r"\x{byte:02x}") })
        .collect();
    let mut string = String::from("b\"");
    for line in bytes.chunks(BYTES_PER_LINE) {
        string += "\\\n    ";
        for &byte in line {
            string += &escapes[usize::from(byte)];
        }
    }
    string + "\""
}
