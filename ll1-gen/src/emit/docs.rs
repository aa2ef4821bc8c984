//! Makes text from the grammar safe inside a doc comment: no doctest, no HTML and no control character.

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

/// A doc comment of the grammar. Inline Markdown is kept, and a fenced block becomes plain text.
pub fn prose(doc: &str) -> String {
    let mut lines = Vec::new();
    let mut in_fence = false;
    for line in doc.lines().map(printable) {
        if line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~") {
            lines.push(if in_fence { "```" } else { "```text" }.to_owned());
            in_fence = !in_fence;
        } else if in_fence {
            lines.push(line);
        } else {
            lines.push(inert(&line));
        }
    }
    if in_fence {
        lines.push("```".to_owned());
    }
    let text = lines.join("\n");
    if text.trim().is_empty() { "Undocumented.".to_owned() } else { text }
}

/// The first few items, and an ellipsis for any others.
pub fn abridged(items: impl Iterator<Item = String>, most: usize) -> impl Iterator<Item = String> {
    items
        .take(most + 1)
        .enumerate()
        .map(move |(index, item)| if index < most { item } else { "…".to_owned() })
}

/// Indentation or a fence, even inside a list or a quote, would begin a block of code to be tested.
fn inert(line: &str) -> String {
    let line = line
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace("```", r"\`\`\`")
        .replace("~~~", r"\~\~\~");
    let has_only_simple_code =
        line.matches('`').count().is_multiple_of(2) && !line.contains("``") && !line.contains(r"\`");
    if !has_only_simple_code {
        return line.replace(r"\`", "`").replace('\\', r"\\").replace('`', r"\`").replace('<', "&lt;");
    }
    let escape = |(index, part): (usize, &str)| {
        if index % 2 == 0 { part.replace('<', "&lt;") } else { part.to_owned() }
    };
    line.split('`').enumerate().map(escape).collect::<Vec<_>>().join("`")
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
