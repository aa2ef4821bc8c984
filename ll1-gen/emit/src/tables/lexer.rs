//! The lexer's tables. Each large array is one byte string, and the largest is packed: as numbers, they would be
//! most of the tokens that `syn` and rustc have to read.

use ll1_rt::tables::packed::pack_transitions;
use ll1_rt::tables::{Accept, Closer, Cut, Effect, Layout, LexerTables, ModeAction};

use super::packed::PATIENT;
use crate::literals::{byte_string, list, optional, packed, string, token_set};

const BYTES_PER_LINE: usize = 32;

/// The constant `LEXER`, and those that it names.
pub fn tables(tables: &LexerTables<'_>) -> String {
    let LexerTables { start, first_inner, invalid, has_line_starts, .. } = tables;
    let probes = list(tables.probes);
    let (states, columns) = (tables.accepts.len(), tables.transitions.len() / tables.accepts.len());
    let (effects, byte_columns) = (list(tables.effects.iter().map(effect)), list(tables.byte_columns));
    let runners_up = list(tables.runners_up.iter().map(|&(state, it)| format!("({state}, {})", accept(it))));
    let (contextual, layout) = (token_set(tables.contextual), optional(tables.layout.map(layout)));
    let ranges = bytes(tables.ranges.as_flattened());
    let accepts = bytes(tables.accepts.as_flattened());
    let (transitions, cells) = (packed(&pack_transitions(tables.transitions)), tables.transitions.len());
    format!(
        "/// The lexer: a DFA of {states} states over {columns} classes of input.
        const LEXER: LexerTables<'static> = LexerTables {{
            start: {start}, first_inner: {first_inner}, invalid: {invalid}, effects: {effects},
            contextual: {contextual}, runners_up: {runners_up}, layout: {layout},
            probes: {probes}, has_line_starts: {has_line_starts},
            byte_columns: {byte_columns},
            ranges: RANGES.as_chunks().0,
            accepts: ACCEPTS.as_chunks().0,
            transitions: &TRANSITIONS,
        }};
        /// The class of each range of characters beyond ASCII.
        const RANGES: &[u8] = {ranges};
        /// The token that each state accepts.
        const ACCEPTS: &[u8] = {accepts};
        /// The next state, by class and then by state.
        {PATIENT}
        static TRANSITIONS: [[u8; 2]; {cells}] = unpack_transitions({transitions});"
    )
}

fn effect(effect: &Effect<'_>) -> String {
    let action = effect.action.map(|action| match action {
        ModeAction::Push(mode) => format!("ModeAction::Push({mode})"),
        ModeAction::Pop => "ModeAction::Pop".to_owned(),
    });
    format!("Effect {{ closer: {}, action: {} }}", optional(effect.closer.map(closer)), optional(action))
}

fn closer(Closer { text, group, nested }: Closer<'_>) -> String {
    let cut = |Cut { before, after }| format!("Cut {{ before: {before}, after: {after} }}");
    let group = optional(group.map(|[start, end]| format!("[{}, {}]", cut(start), cut(end))));
    format!("Closer {{ text: {}, group: {group}, nested: {} }}", string(text), optional(nested))
}

fn accept(Accept { kind, is_token, effect }: Accept) -> String {
    format!("Accept {{ kind: {kind}, is_token: {is_token}, effect: {effect} }}")
}

fn layout(Layout { newline, indent, dedent, openers, closers }: Layout<'_>) -> String {
    let (openers, closers) = (token_set(openers), token_set(closers));
    format!(
        "Layout {{ newline: {newline}, indent: {indent}, dedent: {dedent}, openers: {openers}, closers: {closers} }}"
    )
}

fn bytes(bytes: &[u8]) -> String {
    let escapes: Vec<_> = (0..=u8::MAX)
        .map(|byte| if byte == 0 { r"\0".to_owned() } else { format!(r"\x{byte:02x}") })
        .collect();
    let line = |bytes: &[u8]| {
        let mut line = String::new();
        for &byte in bytes {
            line += &escapes[usize::from(byte)];
        }
        line
    };
    byte_string(bytes.chunks(BYTES_PER_LINE).map(line))
}
