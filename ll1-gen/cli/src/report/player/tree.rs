//! The tree of a parse, with the step at which each node appears.

use ll1_gen::tooling::textbook::BnfSymbol;
use serde_json::{Value, json};

use super::token_text;
use crate::report::symbols::label;
use crate::trace::{Action, Trace, Tracer};

/// One prediction adds a whole right side, so the limit on steps does not bound the tree.
const MAX_NODES: usize = 10_000;

struct Node {
    sort: &'static str,
    name: String,
    /// What a token shows once it is matched.
    text: Option<String>,
    parent: Option<usize>,
    /// The index of the first step that shows it.
    born: usize,
    /// The index of the step that expands, matches or builds it, or fails at it.
    done: Option<usize>,
}

/// The classroom machine grows the tree from the root, and the real driver from the leaves.
pub fn grow(tracer: &Tracer, trace: &Trace, text: &str) -> Value {
    let Tracer { overview, compiled, entry, .. } = tracer;
    let predicted = |symbol: BnfSymbol, parent, born| {
        let sort = if matches!(symbol, BnfSymbol::Terminal(_)) { "token" } else { "rule" };
        Node { parent, ..Node::new(sort, overview.names.symbol(symbol), born) }
    };
    let mut nodes = Vec::new();
    // From the root, the nodes still to do, with the next one last. From the leaves, those without a parent.
    let mut open = Vec::new();
    let is_from_root = tracer.suits_classroom();
    if is_from_root {
        nodes.push(predicted(BnfSymbol::Nonterminal(overview.bnf.starts[*entry]), None, 0));
        open.push(0);
    }
    let mut steps = 0;
    for (index, step) in trace.steps.iter().enumerate().take_while(|(index, step)| step.number == index + 1) {
        match step.action {
            Action::Predict(production) => {
                let rhs = &overview.bnf.productions[production].rhs;
                let Some(parent) = open.pop().filter(|_| nodes.len() + rhs.len() <= MAX_NODES) else { break };
                nodes[parent].done = Some(index);
                open.extend((nodes.len()..nodes.len() + rhs.len()).rev());
                nodes.extend(rhs.iter().map(|it| predicted(it.symbol, Some(parent), index + 1)));
                if rhs.is_empty() {
                    nodes.push(Node::empty(parent, index));
                }
            }
            Action::Match(terminal) => {
                if !is_from_root {
                    nodes.push(predicted(BnfSymbol::Terminal(terminal), None, index + 1));
                    open.push(nodes.len() - 1);
                }
                let Some(token) = (if is_from_root { open.pop() } else { open.last().copied() }) else {
                    break;
                };
                nodes[token].text = Some(token_text(tracer, trace, step.token, text));
                nodes[token].done = Some(index);
            }
            Action::Close { kind, children } => {
                let parent = nodes.len();
                for child in open.drain(open.len() - children..) {
                    nodes[child].parent = Some(parent);
                }
                open.push(parent);
                let name = &compiled.grammar.kinds[kind].name;
                nodes.push(Node { done: Some(index), ..Node::new("rule", name, index + 1) });
                if children == 0 {
                    nodes.push(Node::empty(parent, index));
                }
            }
            Action::Fail(_) if is_from_root => {
                if let Some(&top) = open.last() {
                    nodes[top].done = Some(index);
                }
            }
            _ => {}
        }
        steps += 1;
    }
    json!({"steps": steps, "nodes": nodes.iter().map(Node::json).collect::<Value>()})
}

impl Node {
    fn new(sort: &'static str, name: &str, born: usize) -> Self {
        Self { sort, name: label(name), text: None, parent: None, born, done: None }
    }

    fn empty(parent: usize, step: usize) -> Self {
        Self { parent: Some(parent), done: Some(step), ..Self::new("empty", "ε", step + 1) }
    }

    fn json(&self) -> Value {
        let Self { sort, name, text, parent, born, done } = self;
        json!({"sort": sort, "name": name, "text": text, "parent": parent, "born": born, "done": done})
    }
}
