//! What may not reach a terminal as it is.

/// Control characters, and those that break a line or reverse its direction.
pub fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
