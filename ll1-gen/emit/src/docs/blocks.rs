//! The blocks of a doc comment: lists, quotes and fences, as CommonMark has them.
//!
//! rustdoc runs any indented or unlabelled block of code as a test. So each line is written again behind just
//! the indentation that its lists need, and a marker is either sure to open a block or is escaped.

use super::inline::Inline;
use super::printable;

/// Markers inside more lists and quotes than this are text.
const MAX_DEPTH: usize = 16;

/// A doc comment of the grammar. Its Markdown is kept, but HTML is text, and no code is Rust.
pub fn prose(doc: &str) -> String {
    let mut writer =
        BlockWriter { inline: Inline::new(doc), lines: Vec::new(), containers: Vec::new(), leaf: Leaf::None };
    for line in doc.lines() {
        writer.add_line(&printable(&line.replace('\t', "    ")));
    }
    writer.close_fence();
    let text = writer.lines.join("\n");
    if text.trim().is_empty() { "Undocumented.".to_owned() } else { text }
}

struct BlockWriter {
    inline: Inline,
    lines: Vec<String>,
    /// Those that are open, outermost first.
    containers: Vec<Container>,
    leaf: Leaf,
}

#[derive(Clone, Copy)]
enum Container {
    Quote,
    /// How far the text of a list item is indented, in the grammar and in the output.
    Item {
        read: usize,
        written: usize,
    },
}

/// What is open in the innermost container.
#[derive(PartialEq)]
enum Leaf {
    None,
    Paragraph,
    Fence(String),
}

impl BlockWriter {
    fn add_line(&mut self, line: &str) {
        let (continued, rest) = self.continued_by(line);
        let continues_all = continued == self.containers.len();
        if continues_all && let Leaf::Fence(fence) = &self.leaf {
            if rest.trim().starts_with(fence) && fence_at(rest.trim()) == Some(rest.trim()) {
                self.close_fence();
            } else {
                self.write(self.prefix() + rest);
            }
            return;
        }
        self.close_fence();

        let in_paragraph = self.leaf == Leaf::Paragraph;
        let (opened, markers, text) = opened_by(rest, MAX_DEPTH - continued, in_paragraph && continues_all);
        let leaf = match fence_at(text) {
            Some(fence) => Leaf::Fence(fence.to_owned()),
            None if text.is_empty() || is_heading(text) || is_thematic_break(text) => Leaf::None,
            None => Leaf::Paragraph,
        };
        // A further line of a paragraph stays in its containers without naming them.
        if !(in_paragraph && leaf == Leaf::Paragraph && opened.is_empty()) {
            self.containers.truncate(continued);
        }
        let text = match &leaf {
            Leaf::Fence(fence) => format!("{fence}text"),
            Leaf::Paragraph => escape_marker(self.inline.line(text)),
            Leaf::None => self.inline.line(text),
        };
        self.write(self.prefix() + &markers + &text);
        self.containers.extend(opened);
        self.leaf = leaf;
    }

    /// How many of the open containers a line stays in, and what is left of it.
    fn continued_by<'a>(&self, mut line: &'a str) -> (usize, &'a str) {
        for (depth, container) in self.containers.iter().enumerate() {
            let text = line.trim_start_matches(' ');
            line = match *container {
                Container::Quote if text.starts_with('>') => {
                    text[1..].strip_prefix(' ').unwrap_or(&text[1..])
                }
                Container::Item { .. } if text.is_empty() => text,
                Container::Item { read, .. } if line.len() - text.len() >= read => &line[read..],
                _ => return (depth, line),
            };
        }
        (self.containers.len(), line)
    }

    fn close_fence(&mut self) {
        if let Leaf::Fence(fence) = &self.leaf {
            self.write(self.prefix() + fence);
            self.leaf = Leaf::None;
        }
    }

    fn prefix(&self) -> String {
        let prefix = |container: &Container| match *container {
            Container::Quote => "> ".to_owned(),
            Container::Item { written, .. } => " ".repeat(written),
        };
        self.containers.iter().map(prefix).collect()
    }

    fn write(&mut self, line: String) {
        self.lines.push(line.trim_end().to_owned());
    }
}

/// The containers that begin on a line, their markers, and the text after those.
fn opened_by(mut line: &str, most: usize, interrupts_paragraph: bool) -> (Vec<Container>, String, &str) {
    let (mut opened, mut markers) = (Vec::new(), String::new());
    while opened.len() < most {
        let text = line.trim_start();
        if let Some(quoted) = text.strip_prefix('>') {
            opened.push(Container::Quote);
            markers += "> ";
            line = quoted.strip_prefix(' ').unwrap_or(quoted);
            continue;
        }
        let Some(marker) = list_marker(text) else { break };
        let content = text[marker.len()..].trim_start();
        let can_interrupt = matches!(marker, "-" | "+" | "*" | "1." | "1)");
        if content.is_empty()
            || is_thematic_break(text)
            || (interrupts_paragraph && opened.is_empty() && !can_interrupt)
        {
            break;
        }
        opened.push(Container::Item { read: line.len() - content.len(), written: marker.len() + 1 });
        markers += &format!("{marker} ");
        line = content;
    }
    (opened, markers, line.trim())
}

/// A bullet, or a number with `.` or `)`.
fn list_marker(text: &str) -> Option<&str> {
    let word = text.split(char::is_whitespace).next()?;
    let is_number =
        |digits: &str| (1..=9).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit());
    (matches!(word, "-" | "+" | "*") || word.strip_suffix(['.', ')']).is_some_and(is_number)).then_some(word)
}

fn escape_marker(mut text: String) -> String {
    if let Some(marker) = list_marker(&text) {
        text.insert(marker.len() - 1, '\\');
    } else if text.starts_with('>') {
        text.insert(0, '\\');
    }
    text
}

/// The run of three or more backticks or tildes that opens a block of code.
fn fence_at(text: &str) -> Option<&str> {
    let mark = text.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (fence, label) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (fence.len() >= 3 && !(mark == '`' && label.contains('`'))).then_some(fence)
}

fn is_heading(text: &str) -> bool {
    let title = text.trim_start_matches('#');
    (1..=6).contains(&(text.len() - title.len())) && title.starts_with(' ')
}

fn is_thematic_break(text: &str) -> bool {
    let is_made_of =
        |mark| text.matches(mark).count() >= 3 && text.chars().all(|it| it == mark || it.is_whitespace());
    ['-', '*', '_'].into_iter().any(is_made_of)
}
