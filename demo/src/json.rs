//! A JSON reformatter. It writes top-down, so it keeps a stack of its own in place of recursion.

use ll1_rt::View;

use syntax::ast::{Document, Value};

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

/// Deeper levels are indented no further, or the output would grow with the square of the depth.
const MAX_INDENT: usize = 20;

/// A member of an object, or an item of an array.
type Entry<'a> = (Option<syntax::Token<'a>>, Value<'a>);

/// An object or an array that is being written.
struct Container<'a> {
    entries: Box<dyn Iterator<Item = Entry<'a>> + 'a>,
    closer: char,
    is_empty: bool,
}

pub fn reformat(text: &str) -> anyhow::Result<String> {
    let tree = syntax::parse(text)?;
    let mut output = String::new();
    let mut open = Vec::from_iter(begin(tree.view::<Document>()?.value(), &mut output));
    while let Some(mut container) = open.pop() {
        if let Some((key, value)) = container.entries.next() {
            output += if container.is_empty { "" } else { "," };
            open.push(Container { is_empty: false, ..container });
            new_line(open.len(), &mut output);
            if let Some(key) = key {
                output.extend([key.text(), ": "]);
            }
            open.extend(begin(value, &mut output));
        } else {
            if !container.is_empty {
                new_line(open.len(), &mut output);
            }
            output.push(container.closer);
        }
    }
    Ok(output + "\n")
}

/// Writes a scalar just as it was spelled, or opens a container.
fn begin<'a>(value: Value<'a>, output: &mut String) -> Option<Container<'a>> {
    let (opener, entries, closer): (_, Box<dyn Iterator<Item = Entry>>, _) = match value {
        Value::Object(object) => {
            ('{', Box::new(object.members().map(|member| (Some(member.key()), member.value()))), '}')
        }
        Value::Array(array) => ('[', Box::new(array.items().map(|item| (None, item))), ']'),
        Value::String(_) | Value::Number(_) | Value::True(_) | Value::False(_) | Value::Null(_) => {
            output.push_str(value.text());
            return None;
        }
    };
    output.push(opener);
    Some(Container { entries, closer, is_empty: true })
}

fn new_line(depth: usize, output: &mut String) {
    output.push('\n');
    output.extend(std::iter::repeat_n("  ", depth.min(MAX_INDENT)));
}
