//! The text of one line of a doc comment. Code spans and autolinks stay, and any other `<` is escaped.

pub struct Inline {
    /// A link's address can swallow a backtick, and a table's bar can cut a span in two. What looked like
    /// code would then be HTML.
    spans_may_break: bool,
}

impl Inline {
    pub fn new(doc: &str) -> Self {
        Self { spans_may_break: ["](", "][", "]:", "[^", "|"].iter().any(|sign| doc.contains(sign)) }
    }

    pub fn line(&self, mut text: &str) -> String {
        let mut line = String::new();
        while let Some(first) = text.chars().next() {
            let (length, written) = match first {
                '`' => self.backticks(text),
                '<' => autolink(text).map_or((1, "&lt;".to_owned()), |link| (link.len(), link.to_owned())),
                '\\' if text[1..].starts_with('<') => (2, "&lt;".to_owned()),
                '\\' if text[1..].starts_with(|next: char| next.is_ascii_punctuation()) => {
                    (2, text[..2].to_owned())
                }
                // After the label of a footnote, these two could begin a block of code.
                '~' if text.starts_with("~~~") => (3, r"\~\~\~".to_owned()),
                _ if first.is_whitespace() => (text.len() - text.trim_start().len(), " ".to_owned()),
                _ => (first.len_utf8(), first.to_string()),
            };
            line += &written;
            text = &text[length..];
        }
        line
    }

    /// The length of the span that `text` starts with, or else of its backticks, and what to write for that.
    fn backticks(&self, text: &str) -> (usize, String) {
        let ticks = run_of_backticks(text);
        let mut end = ticks;
        while let Some(gap) = text[end..].find('`') {
            let (start, closer) = (end + gap, run_of_backticks(&text[end + gap..]));
            end = start + closer;
            if closer == ticks {
                let code = &text[ticks..start];
                let is_safe = !(self.spans_may_break && could_hold_tag(code));
                return (end, if is_safe { text[..end].to_owned() } else { code_element(code) });
            }
        }
        (ticks, r"\`".repeat(ticks))
    }
}

fn run_of_backticks(text: &str) -> usize {
    text.len() - text.trim_start_matches('`').len()
}

fn could_hold_tag(code: &str) -> bool {
    code.split('<')
        .skip(1)
        .any(|after| after.starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next)))
}

/// Looks like a code span, but has nothing in it that Markdown reads.
fn code_element(code: &str) -> String {
    let escaped =
        |c: char| if c.is_ascii_punctuation() { format!("&#{};", u32::from(c)) } else { c.to_string() };
    format!("<code>{}</code>", code.trim().chars().map(escaped).collect::<String>())
}

/// The `<scheme:address>` or `<name@host>` that `text` starts with.
fn autolink(text: &str) -> Option<&str> {
    let address = text[1..].split(|c: char| c.is_whitespace() || "<>`".contains(c)).next()?;
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_alphanumeric())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c))
    };
    let is_uri = address.split_once(':').is_some_and(|(scheme, _)| scheme.len() >= 2 && is_word(scheme));
    let is_email = address.split_once('@').is_some_and(|(name, host)| is_word(name) && is_word(host));
    let is_closed = text[1 + address.len()..].starts_with('>');
    (is_closed && (is_uri || is_email)).then(|| &text[..address.len() + 2])
}
