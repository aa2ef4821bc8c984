//! Values as Rust.

use std::fmt::{Display, Write};

use ll1_rt::tables::TokenSet;

const DIGITS_PER_LINE: usize = 96;

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let (mut list, mut separator) = (String::from("&["), "");
    for item in items {
        _ = write!(list, "{separator}{item}");
        separator = ", ";
    }
    list + "]"
}

pub fn optional(value: Option<impl Display>) -> String {
    value.map_or("None".to_owned(), |value| format!("Some({value})"))
}

pub fn string(text: &str) -> String {
    format!("{text:?}")
}

pub fn token_set(set: TokenSet<'_>) -> String {
    format!("TokenSet({})", list(set.0.iter().map(|word| format!("{word:#x}"))))
}

/// A byte string of what [`ll1_rt::tables::packed`] has written.
pub fn packed(digits: &str) -> String {
    let lines = (0..digits.len()).step_by(DIGITS_PER_LINE);
    byte_string(lines.map(|start| &digits[start..digits.len().min(start + DIGITS_PER_LINE)]))
}

/// The lines are escaped already. A string of several has each on a line of its own.
pub fn byte_string(lines: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    let (mut string, line_break) = (String::from("b\""), if lines.len() > 1 { "\\\n    " } else { "" });
    for line in lines {
        string += line_break;
        string += line.as_ref();
    }
    string + "\""
}
