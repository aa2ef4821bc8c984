//! Makes text from the grammar safe inside a doc comment: no doctest, no HTML and no control character.

mod blocks;
mod inline;

pub use blocks::prose;

use ll1_pipeline::Compiled;
use ll1_tables::parser::Row;

/// One line as inline code.
pub fn code(text: &str) -> String {
    let text = printable(text);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    match longest_run {
        0 => format!("`{text}`"),
        // Three or more would open a fenced block if this began a line, were there not more on the line.
        _ => format!("{ticks} {text} {ticks}", ticks = "`".repeat(longest_run + 1)),
    }
}

/// The first few items, and an ellipsis for any others.
pub fn abridged(items: impl Iterator<Item = String>, most: usize) -> Vec<String> {
    let mut shown = Vec::new();
    for item in items {
        if shown.len() == most {
            shown.push("…".to_owned());
            break;
        }
        shown.push(item);
    }
    shown
}

/// The first few alternatives that are in progress in a row, each with a dot.
pub fn items(compiled: &Compiled, row: &Row, most: usize) -> Vec<String> {
    let Compiled { grammar, automata, .. } = compiled;
    abridged(row.positions.iter().flat_map(|&position| automata.describe(grammar, position)), most)
}

fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' => printable.push(' '),
            // Among these are the changes of direction that rustc refuses in a comment.
            _ if ll1_rt::printing::is_unsafe(c) => printable.extend(c.escape_default()),
            _ => printable.push(c),
        }
    }
    printable
}
