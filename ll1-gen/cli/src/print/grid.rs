//! Aligned columns.

use std::io::{self, Write};

use anstyle::Style;
use ll1_gen::tooling::diagnostic::Color;
use unicode_width::UnicodeWidthStr;

use super::{HEADING, paint, safe};

/// A longer entry pushes the rest of its own row aside, and leaves the other rows alone.
const MAX_COLUMN_WIDTH: usize = 60;
const GAP: usize = 2;

pub type Row = Vec<(Style, String)>;

pub fn heading(titles: &[&str]) -> Row {
    titles.iter().map(|&title| (HEADING, title.to_owned())).collect()
}

pub fn width(text: &str) -> usize {
    safe(text).width()
}

pub fn write(out: &mut dyn Write, color: Color, rows: &[Row]) -> io::Result<()> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (widest, (_, text)) in widths.iter_mut().zip(row) {
            *widest = width(text).clamp(*widest, MAX_COLUMN_WIDTH);
        }
    }
    for row in rows {
        let mut padding = 0;
        for (column_width, (style, text)) in widths.iter().zip(row) {
            if !text.is_empty() {
                write!(out, "{}{}", " ".repeat(padding), paint(color, *style, text))?;
                padding = 0;
            }
            padding += column_width.saturating_sub(width(text)) + GAP;
        }
        writeln!(out)?;
    }
    Ok(())
}
