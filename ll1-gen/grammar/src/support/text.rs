use std::borrow::Cow;

/// At most `max` characters of the text, and an ellipsis if there are more.
pub fn shortened(text: &str, max: usize) -> Cow<'_, str> {
    text.char_indices().nth(max).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}
