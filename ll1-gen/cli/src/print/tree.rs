//! A syntax tree as an outline, as JSON and as DOT. Each takes time and space linear in the tree.

use std::io::{self, Write};

use ll1_gen::tooling::diagnostic::Color;
use ll1_rt::tables::{END, Tables};
use ll1_rt::{Missing, Untyped, WalkEvent};

use super::{ERROR, FAINT, RULE, TOKEN, json, paint, safe};

pub type Tree<'a> = ll1_rt::Tree<'a, Untyped>;
pub type Node<'a> = ll1_rt::Node<'a, Untyped>;
pub type Token<'a> = ll1_rt::Token<'a, Untyped>;

/// Deeper lines of an outline give their depth as a number instead.
const MAX_INDENTATION: usize = 48;

pub fn write_outline(out: &mut dyn Write, color: Color, tables: &Tables, tree: &Tree) -> io::Result<()> {
    // For each open node, whether it is the last child of its parent.
    let mut open = Vec::new();
    let mut events = tree.root().walk().peekable();
    while let Some(event) = events.next() {
        match event {
            WalkEvent::Enter(node) => {
                let is_last = node.next_sibling().is_none();
                let style = if node.is_error() || node.missing().is_some() { ERROR } else { RULE };
                let branch = branch(&open, if is_last { "└─ " } else { "├─ " });
                writeln!(
                    out,
                    "{}{}",
                    paint(color, FAINT, &branch),
                    paint(color, style, &node_label(tables, node))
                )?;
                open.push(is_last);
            }
            WalkEvent::Token(token) => {
                let is_last = matches!(events.peek(), Some(WalkEvent::Leave(_)));
                let branch = branch(&open, if is_last { "└─ " } else { "├─ " });
                writeln!(
                    out,
                    "{}{}",
                    paint(color, FAINT, &branch),
                    paint(color, TOKEN, &token_label(tables, token))
                )?;
            }
            WalkEvent::Leave(node) => {
                if is_empty(node) {
                    writeln!(out, "{}", paint(color, FAINT, &(branch(&open, "└─ ") + "ε")))?;
                }
                open.pop();
            }
        }
    }
    Ok(())
}

/// On one line. A node has `kind`, `start`, `end` and `children`; a token has `token`, `start`, `end` and `text`.
pub fn write_json(out: &mut dyn Write, tables: &Tables, tree: &Tree) -> io::Result<()> {
    let mut separator = "";
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(node) => {
                let (kind, span) = (json::line(node.name()), node.span());
                write!(out, r#"{separator}{{"kind":{kind},"start":{},"end":{},"#, span.start, span.end)?;
                if let Some(name) = missing_name(tables, node) {
                    write!(out, r#""missing":{},"#, json::line(name))?;
                }
                write!(out, r#""children":["#)?;
            }
            WalkEvent::Token(token) => {
                let (name, span, text) = (json::line(token.name()), token.span(), json::line(token.text()));
                write!(
                    out,
                    r#"{separator}{{"token":{name},"start":{},"end":{},"text":{text}}}"#,
                    span.start, span.end
                )?;
            }
            WalkEvent::Leave(_) => write!(out, "]}}")?,
        }
        separator = if matches!(event, WalkEvent::Enter(_)) { "" } else { "," };
    }
    writeln!(out)
}

pub fn write_dot(out: &mut dyn Write, tables: &Tables, tree: &Tree) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    let mut open = Vec::new();
    for (id, event) in tree.root().walk().enumerate() {
        let vertex = match event {
            WalkEvent::Enter(node) if node.is_error() || node.missing().is_some() => {
                Some((node_label(tables, node), "color=red"))
            }
            WalkEvent::Enter(node) => Some((node_label(tables, node), "shape=ellipse")),
            WalkEvent::Token(token) => Some((token_label(tables, token), "shape=box")),
            WalkEvent::Leave(node) => is_empty(node).then(|| ("ε".to_owned(), "shape=plaintext")),
        };
        if let Some((label, look)) = vertex {
            writeln!(out, "  n{id} [label={}, {look}];", dot_string(&label))?;
            open.last().map_or(Ok(()), |parent| writeln!(out, "  n{parent} -> n{id};"))?;
        }
        match event {
            WalkEvent::Enter(_) => open.push(id),
            WalkEvent::Token(_) => {}
            WalkEvent::Leave(_) => _ = open.pop(),
        }
    }
    writeln!(out, "}}")
}

/// What comes before a label in an outline. The root has nothing.
fn branch(open: &[bool], twig: &str) -> String {
    match open {
        [] => String::new(),
        _ if open.len() > MAX_INDENTATION => format!("[{}] {twig}", open.len()),
        [_, ancestors @ ..] => {
            ancestors.iter().map(|&is_last| if is_last { "   " } else { "│  " }).chain([twig]).collect()
        }
    }
}

fn is_empty(node: Node) -> bool {
    node.children().next().is_none() && node.missing().is_none()
}

fn node_label(tables: &Tables, node: Node) -> String {
    missing_name(tables, node).map_or(node.name().to_owned(), |name| format!("{} {name}", node.name()))
}

fn missing_name<'a>(tables: &Tables<'a>, node: Node<'a>) -> Option<&'a str> {
    Some(match node.missing()? {
        Missing::Rule(name) => name,
        Missing::Token(kind) => tables.tokens[usize::from(kind.0)].name,
    })
}

/// The text in quotes, after the token's name if that says more.
fn token_label(tables: &Tables, token: Token) -> String {
    let info = tables.tokens[usize::from(token.kind().0)];
    match info.literal {
        _ if token.kind().0 == END => "$".to_owned(),
        Some(_) => json::line(token.text()),
        None => format!("{} {}", info.name, json::line(token.text())),
    }
}

/// Graphviz reads escapes and entities in a label, and refuses a long string unless it comes in pieces.
fn dot_string(label: &str) -> String {
    let characters: Vec<char> = safe(label).chars().collect();
    let quoted = |piece: &[char]| {
        let text = String::from_iter(piece).replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;");
        format!("\"{text}\"")
    };
    characters.chunks(1000).map(quoted).collect::<Vec<_>>().join(" + ")
}
