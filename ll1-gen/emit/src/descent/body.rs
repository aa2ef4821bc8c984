//! Fits the rows of a procedure together into the body of a function.

use std::collections::{HashMap, HashSet};

use ll1_rt::tables::RowId;

use super::flow::{Flow, reverse_postorder};
use super::steps::{Piece, Steps};

/// Beyond these a body is a loop over its states, which neither `syn` nor rustc has to recurse into.
const MOST_ROWS: usize = 160;
const MOST_NESTING: usize = 40;
/// Unoptimised, a longer function could need more stack by itself than descent allows for all.
const MOST_STATES: usize = 4000;

pub fn body(steps: &Steps, entry: RowId) -> String {
    let successors = |row| {
        let mut rows = steps.successors(row);
        rows.retain(|&next| !is_leaf(steps, next));
        rows
    };
    let rows = reverse_postorder(entry, &successors);
    if rows.len() > MOST_STATES {
        return "Err(GiveUp)".to_owned();
    }
    let structured = (rows.len() <= MOST_ROWS).then(|| {
        let mut nodes = HashMap::new();
        for (node, &row) in rows.iter().enumerate() {
            nodes.insert(row, node);
        }
        let edges: Vec<_> =
            rows.iter().map(|&row| successors(row).iter().map(|next| nodes[next]).collect()).collect();
        let flow = Flow::new(&edges)?;
        let mut writer = BodyWriter { steps, rows: &rows, nodes, flow, labels: HashSet::new(), nesting: 0 };
        writer.tree(0, None)
    });
    structured.flatten().unwrap_or_else(|| state_loop(steps, entry))
}

/// A row that only returns is repeated wherever it is reached.
fn is_leaf(steps: &Steps, row: RowId) -> bool {
    steps.forced_action(row).is_some() && steps.successors(row).is_empty()
}

fn state_loop(steps: &Steps, entry: RowId) -> String {
    let mut arms = String::new();
    for row in reverse_postorder(entry, &|row| steps.successors(row)) {
        let code = fill(steps.row(row), |next, _| Some(format!("state = {};", next.0)));
        arms += &format!("{} => {{ {} }}", row.0, code.unwrap_or_default());
    }
    format!("let mut state = {}; loop {{ match state {{ {arms} _ => return Err(GiveUp), }} }}", entry.0)
}

/// Joins the pieces, with `goto` for each hole. It is told how many blocks are open round the hole.
fn fill(pieces: Vec<Piece>, mut goto: impl FnMut(RowId, usize) -> Option<String>) -> Option<String> {
    let (mut code, mut open) = (String::new(), 0);
    for piece in pieces {
        match piece {
            Piece::Code(text) => code += &text,
            Piece::Goto(next) => code += &goto(next, open)?,
            Piece::Open => (code, open) = (code + "{", open + 1),
            Piece::Close => (code, open) = (code + "}", open - 1),
        }
    }
    Some(code)
}

struct BodyWriter<'a> {
    steps: &'a Steps<'a>,
    /// The row of each node of the flow, and the node of each row.
    rows: &'a [RowId],
    nodes: HashMap<RowId, usize>,
    flow: Flow,
    /// The labels that some `break` or `continue` needs.
    labels: HashSet<String>,
    nesting: usize,
}

impl BodyWriter<'_> {
    /// The code of a node and of all that it dominates. Falling off its end leads to `next`.
    fn tree(&mut self, node: usize, next: Option<usize>) -> Option<String> {
        let joins = self.flow.joins[node].clone();
        if !self.flow.heads_loop[node] {
            return self.followed_by(&joins, next, |writer, next| writer.node(node, next));
        }
        let after_loop = self.flow.after_loop[node].clone();
        self.followed_by(&after_loop, next, |writer, _| {
            let body = writer.nested(1, |writer| {
                writer.followed_by(&joins, Some(node), |writer, next| writer.node(node, next))
            })?;
            let label = writer.label("repeat", node);
            let label = if writer.labels.contains(&label) { format!("{label}: ") } else { String::new() };
            Some(format!("{label}loop {{ {body} }}"))
        })
    }

    /// Writes `first` and then each join, with a block to break out of where falling through will not do.
    fn followed_by(
        &mut self,
        joins: &[usize],
        next: Option<usize>,
        first: impl FnOnce(&mut Self, Option<usize>) -> Option<String>,
    ) -> Option<String> {
        let after = |index: usize| joins.get(index).copied().or(next);
        let mut code = self.nested(joins.len(), |writer| first(writer, after(0)))?;
        for (index, &join) in joins.iter().enumerate() {
            let label = self.label("row", join);
            if self.labels.contains(&label) {
                code = format!("{label}: {{ {code} }}");
            }
            code += &self.nested(joins.len() - index - 1, |writer| writer.tree(join, after(index + 1)))?;
        }
        Some(code)
    }

    fn node(&mut self, node: usize, next: Option<usize>) -> Option<String> {
        let (steps, row) = (self.steps, self.rows[node]);
        fill(steps.row(row), |target, open| {
            if is_leaf(steps, target) {
                return fill(steps.row(target), |_, _| None);
            }
            let target = self.nodes[&target];
            if target > node && !self.flow.is_join[target] {
                return self.nested(open, |writer| writer.tree(target, next));
            }
            if Some(target) == next {
                return Some(String::new());
            }
            let loop_left = self.flow.after_loop.iter().position(|joins| joins.first() == Some(&target));
            let (jump, label) = match loop_left {
                _ if target <= node => ("continue", self.label("repeat", target)),
                Some(head) => ("break", self.label("repeat", head)),
                None => ("break", self.label("row", target)),
            };
            self.labels.insert(label.clone());
            Some(format!("{jump} {label};"))
        })
    }

    fn nested(&mut self, levels: usize, write: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        self.nesting += levels;
        if self.nesting > MOST_NESTING {
            return None;
        }
        let code = write(self);
        self.nesting -= levels;
        code
    }

    fn label(&self, prefix: &str, node: usize) -> String {
        format!("'{prefix}_{}", self.rows[node].0)
    }
}
