//! Text for people and for programs. Nothing from a grammar or an input can steer a terminal.

pub mod grid;
pub mod json;
pub mod tree;

use std::borrow::Cow;

pub use ll1_gen::tooling::shortened;
pub use ll1_rt::printing::is_unsafe;

use anstyle::{AnsiColor, Style};
use ll1_gen::tooling::diagnostic::Color;

pub const PLAIN: Style = Style::new();
pub const HEADING: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const RULE: Style = AnsiColor::Cyan.on_default();
pub const TOKEN: Style = AnsiColor::Green.on_default();
pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// The text, made safe, and in this style if there is colour.
pub fn paint(color: Color, style: Style, text: &str) -> Cow<'_, str> {
    match color {
        Color::Plain => safe(text),
        Color::Ansi => format!("{style}{}{style:#}", safe(text)).into(),
    }
}

/// The text with Rust's escapes for the characters that a terminal would act on.
pub fn safe(text: &str) -> Cow<'_, str> {
    escape(text, is_unsafe, |it| it.escape_default().to_string())
}

pub fn escape(text: &str, needs_escape: fn(char) -> bool, escaped: fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return text.into();
    }
    text.chars().map(|it| if needs_escape(it) { escaped(it) } else { it.to_string() }).collect()
}

/// Symbols with spaces between them, or ε for none.
pub fn sequence(symbols: &[&str]) -> String {
    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
}
