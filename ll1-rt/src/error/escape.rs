//! Showing the user's text on a terminal without letting it act there.

use alloc::format;
use alloc::string::String;

/// The text with an escape for each character that is invisible or a control.
pub fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    push_escaped(&mut shown, text);
    shown
}

pub fn push_escaped(shown: &mut String, text: &str) {
    for character in text.chars() {
        if is_visible(character) { shown.push(character) } else { shown.extend(character.escape_debug()) }
    }
}

/// Escaped, cut if it is long, and in backticks unless it holds one.
pub fn quoted(text: &str) -> String {
    let mut shown = String::new();
    push_quoted(&mut shown, text);
    shown
}

pub fn push_quoted(shown: &mut String, text: &str) {
    const MAX_CHARACTERS: usize = 32;
    let cut = text.char_indices().nth(MAX_CHARACTERS).map_or(text.len(), |(cut, _)| cut);
    let quote = if text[..cut].contains('`') { '\'' } else { '`' };
    shown.push(quote);
    push_escaped(shown, &text[..cut]);
    if cut < text.len() {
        shown.push('…');
    }
    shown.push(quote);
}

/// The columns that escaped text takes on a terminal, as far as one can say without Unicode's tables.
pub fn width(shown: &str) -> usize {
    let columns = |character: char| match u32::from(character) {
        0..0x300 => 1,
        // What is visible after a letter and escaped on its own is a combining mark.
        _ if character.escape_debug().len() > 1 => 0,
        0x1100..0x1160 | 0x2E80..0xA4D0 | 0xAC00..0xD7A4 | 0xF900..0xFB00 | 0xFE30..0xFE70 => 2,
        0xFF01..0xFF61 | 0xFFE0..0xFFE7 | 0x1F300..0x1FB00 | 0x20000..0x40000 => 2,
        _ if WIDE_SYMBOLS.contains(character) => 2,
        0x2648..0x2654 | 0x1F191..0x1F19B | 0x1F200..0x1F266 => 2,
        _ => 1,
    };
    shown.chars().map(columns).sum()
}

/// The emoji that are scattered among narrow symbols.
const WIDE_SYMBOLS: &str =
    "⌚⌛⏩⏪⏫⏬⏰⏳◽◾☔☕♿⚓⚡⚪⚫⚽⚾⛄⛅⛎⛔⛪⛲⛳⛵⛺⛽✅✊✋✨❌❎❓❔❕❗➕➖➗➰➿⬛⬜⭐⭕🀄🃏🆎";

fn is_visible(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    format!("a{character}").escape_debug().count() == 2
}
