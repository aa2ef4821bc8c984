//! Thompson's construction, built from the end of each regex to its start.

use super::budget::Budget;
use super::regex::{Regex, SetId, Test};

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// For each regex, the node that it starts at.
    pub starts: Vec<usize>,
    /// For each node, the regex that it is part of. It never falls.
    pub owners: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum Node {
    /// Reads a character of the set and goes on.
    Read(SetId, usize),
    /// Goes on both ways, without reading.
    Fork(usize, usize),
    /// Goes on without reading, at the start of a line.
    LineStart(usize),
    /// Goes on to a node that accepts, if what comes next passes.
    Test(Test, usize),
    Accept,
}

impl Nfa {
    pub fn add(&mut self, regex: &Regex, budget: &mut Budget) -> Option<()> {
        let accept = self.push(Node::Accept);
        let start = self.compile(regex, accept, budget)?;
        self.starts.push(start);
        Some(())
    }

    /// The node from which `regex` is matched and then `next` is reached.
    fn compile(&mut self, regex: &Regex, next: usize, budget: &mut Budget) -> Option<usize> {
        budget.spend(Budget::NODE)?;
        let mut start = next;
        match regex {
            Regex::Set(set) => start = self.push(Node::Read(*set, next)),
            Regex::LineStart => start = self.push(Node::LineStart(next)),
            Regex::Test(test) => start = self.push(Node::Test(*test, next)),
            Regex::Group(inner) => start = self.compile(inner, next, budget)?,
            Regex::Sequence(parts) => {
                for part in parts.iter().rev() {
                    start = self.compile(part, start, budget)?;
                }
            }
            Regex::Choice(parts) => {
                start = self.compile(&parts[0], next, budget)?;
                for part in &parts[1..] {
                    let branch = self.compile(part, next, budget)?;
                    start = self.push(Node::Fork(branch, start));
                }
            }
            Regex::Repeat { inner, min, max: Some(max) } => {
                for copy in (0..*max).rev() {
                    start = self.compile(inner, start, budget)?;
                    if copy >= *min {
                        start = self.push(Node::Fork(start, next));
                    }
                }
            }
            Regex::Repeat { inner, min, max: None } => {
                let again = self.push(Node::Fork(next, next));
                let body = self.compile(inner, again, budget)?;
                self.nodes[again] = Node::Fork(body, next);
                start = if *min == 0 { again } else { body };
                for _ in 1..*min {
                    start = self.compile(inner, start, budget)?;
                }
            }
        }
        Some(start)
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.owners.push(self.starts.len());
        self.nodes.len() - 1
    }
}
