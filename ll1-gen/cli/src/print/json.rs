//! JSON, written an entry at a time so that a large document never sits in memory.

use std::io::{self, Write};

use serde_json::Value;

use super::{escape, is_unsafe};

/// The value on one line. It also escapes the unsafe characters that JSON would let through.
pub fn line(value: impl Into<Value>) -> String {
    escape(&value.into().to_string(), is_unsafe, |it| format!("\\u{:04x}", u32::from(it))).into_owned()
}

/// A member of an object.
pub fn member(key: &str, value: Value) -> String {
    format!("{}: {}", line(key), line(value))
}

/// The entries of an array or object that is itself a member of the outermost object, one a line.
pub fn write_entries(out: &mut dyn Write, entries: impl Iterator<Item = String>) -> io::Result<()> {
    for (index, entry) in entries.enumerate() {
        write!(out, "{}\n    {entry}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "\n  ")
}
