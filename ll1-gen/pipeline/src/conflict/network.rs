//! A grammar as automata that call each other: the one form in which examples are searched for.

use ll1_grammar::analysis::{Bnf, BnfSymbol, NonterminalId, Role};
use ll1_grammar::grammar::{Grammar, KindId, RuleId, TerminalId};
use ll1_grammar::support::{Id, IdVec, Span, define_id};
use ll1_tables::automata::{Automata, GuardId, Label, PositionId};
use ll1_tables::parser::Way;

define_id!(NodeId);

pub struct Network {
    pub nodes: IdVec<NodeId, Node>,
    /// The start of each entry point.
    pub entries: Vec<NodeId>,
}

pub struct Node {
    /// The first node of its automaton, which also stands for that automaton.
    pub start: NodeId,
    /// `None` within a decision inside a rule, or a goal.
    pub rule: Option<RuleId>,
    pub edges: Vec<NetworkEdge>,
    /// If the automaton can end here, the node that it then builds.
    pub ending: Option<Option<KindId>>,
    /// The edges that lead here.
    pub arrivals: Vec<NetworkEdge>,
    /// The edges that call the automaton that starts here.
    pub calls: Vec<NetworkEdge>,
}

#[derive(Clone, Copy)]
pub struct NetworkEdge {
    pub source: NodeId,
    pub symbol: Symbol,
    pub target: NodeId,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Token(TerminalId),
    Call(NodeId),
    Guard(GuardId),
}

/// One way on from the node `at`. The node `way` is a copy of it that has no other.
#[derive(Clone, Copy)]
pub struct Choice {
    pub at: NodeId,
    pub way: NodeId,
}

impl Network {
    /// Node `n` is position `n`. The entry points are their goals.
    pub fn of_automata(grammar: &Grammar, automata: &Automata) -> Self {
        let goal = |&rule: &RuleId| automata.of(rule).goal.into();
        let mut network = Self { nodes: IdVec::new(), entries: grammar.starts.iter().map(goal).collect() };
        for (id, position) in automata.positions.entries() {
            let automaton = automata.of(position.rule);
            let rule = Some(position.rule).filter(|_| id != automaton.goal && !position.ends_goal());
            let start = if rule.is_some() { automaton.start } else { automaton.goal };
            network.add_node(start.into(), rule, position.endings.first().map(|ending| ending.kind));
        }
        for (id, position) in automata.positions.entries() {
            if id == automata.of(position.rule).goal && !network.entries.contains(&id.into()) {
                continue;
            }
            for edge in &position.edges {
                let symbol = match edge.label {
                    Label::Terminal(token) => Symbol::Token(token),
                    Label::Rule(rule) => Symbol::Call(automata.of(rule).start.into()),
                    Label::Guard(guard) => Symbol::Guard(guard),
                };
                let span = edge.written.first().map_or(grammar.rules[position.rule].span, |it| it.span);
                network.add_edge(NetworkEdge { source: id.into(), symbol, target: edge.target.into(), span });
            }
        }
        network
    }

    /// Node `n` starts nonterminal `n`. Also returns the choice that each production is.
    pub fn of_bnf(grammar: &Grammar, bnf: &Bnf) -> (Self, Vec<Choice>) {
        let start_of = |nonterminal: NonterminalId| NodeId::new(nonterminal.index());
        let entries: Vec<_> = bnf.starts.iter().copied().map(start_of).collect();
        let mut network = Self { nodes: IdVec::new(), entries };
        for (id, nonterminal) in bnf.nonterminals.entries() {
            network.add_node(
                start_of(id),
                (nonterminal.role == Role::Rule).then_some(nonterminal.rule),
                None,
            );
        }
        let mut kinds = vec![None; bnf.productions.len()];
        for alternative in grammar.alternatives() {
            kinds[alternative.number - 1] = alternative.kind;
        }
        let mut choices = Vec::new();
        for (production, kind) in bnf.productions.iter().zip(kinds) {
            let at = start_of(production.lhs);
            let (first_edge, mut source) = (network.nodes[at].edges.len(), at);
            for occurrence in &production.rhs {
                let symbol = match occurrence.symbol {
                    BnfSymbol::Terminal(token) => Symbol::Token(token),
                    BnfSymbol::Nonterminal(callee) => Symbol::Call(start_of(callee)),
                };
                let target = network.add_node(at, network.nodes[at].rule, None);
                network.add_edge(NetworkEdge { source, symbol, target, span: occurrence.span });
                source = target;
            }
            network.nodes[source].ending = Some(kind);
            let edge = network.nodes[at].edges.get(first_edge).copied();
            choices.push(network.add_choice(at, edge.as_slice(), edge.is_none().then_some(kind)));
        }
        (network, choices)
    }

    pub fn add_way(&mut self, automata: &Automata, position: PositionId, way: Way) -> Choice {
        let at = position.into();
        match way {
            Way::Edge(index) => self.add_choice(at, &[self.nodes[at].edges[index]], None),
            Way::End(index) => {
                self.add_choice(at, &[], Some(automata.positions[position].endings[index].kind))
            }
        }
    }

    /// The choice to take these edges in turn, and then to end in this way, if one is given.
    pub fn add_choice(
        &mut self,
        at: NodeId,
        edges: &[NetworkEdge],
        ending: Option<Option<KindId>>,
    ) -> Choice {
        let Node { start, rule, .. } = self.nodes[at];
        let mut way = match edges.last() {
            Some(last) if ending.is_none() => last.target,
            _ => self.add_node(start, rule, ending),
        };
        for &edge in edges.iter().rev() {
            let source = self.add_node(start, rule, None);
            self.nodes[source].edges.push(NetworkEdge { source, target: way, ..edge });
            way = source;
        }
        Choice { at, way }
    }

    fn add_node(&mut self, start: NodeId, rule: Option<RuleId>, ending: Option<Option<KindId>>) -> NodeId {
        self.nodes.push(Node {
            start,
            rule,
            edges: Vec::new(),
            ending,
            arrivals: Vec::new(),
            calls: Vec::new(),
        })
    }

    fn add_edge(&mut self, edge: NetworkEdge) {
        self.nodes[edge.source].edges.push(edge);
        self.nodes[edge.target].arrivals.push(edge);
        if let Symbol::Call(callee) = edge.symbol {
            self.nodes[callee].calls.push(edge);
        }
    }
}

impl From<PositionId> for NodeId {
    fn from(position: PositionId) -> Self {
        Self::new(position.index())
    }
}
