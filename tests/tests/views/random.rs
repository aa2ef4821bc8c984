//! On random rules, every accessor finds just the children that a derivation put in its field.

use std::fmt;

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Id};
use ll1_gen::tooling::{self, Rewriting};
use ll1_rt::tables::{END, Tables};
use ll1_rt::tokens::{Lexeme, Tokens};
use ll1_rt::tree::builder::TreeBuilder;
use ll1_rt::v1::access;
use ll1_rt::{Element, Tree, Untyped};
use ll1_tables::views::{self, Accessor, Address, Child, Count, Selection, View, Views};

const FIELDS: [&str; 3] = ["f", "g", "h"];
const INLINED_RULES: usize = 2;
/// Two rules that share a kind, and one that chooses between single symbols.
const FIXED_RULES: &str = "p = 'p' => P | 'o' => O; q = 'q' => Q | 'o' => O; _single = 'a' | h:p;";

#[test]
fn accessors_agree_with_the_derivation() {
    let any_grammar = tooling::compile("a = 'x';", Rewriting::Allowed, &mut Vec::new()).unwrap();
    let (mut runs, mut markers, mut automata, mut unclear, mut addressed) = (0, 0, 0, 0, 0);
    for seed in 0..1_000 {
        let rng = &mut Rng::with_seed(seed);
        let rules = Rules::random(rng);
        let grammar = ll1_gen::tooling::read(&rules.to_string(), &mut Vec::new()).unwrap();
        let mut warnings = Vec::new();
        let views = views::build(&grammar, &mut warnings);
        let start = grammar.rules[grammar.starts[0]].alternatives[0].kind.unwrap();
        let fields: Vec<_> = views.accessors[start].iter().filter(|it| FIELDS.contains(&&*it.name)).collect();
        for _ in 0..20 {
            let mut children = Vec::new();
            rules.derive(&rules.start, &[], rng, &mut children);
            for field in children.iter().flat_map(|child| &child.fields) {
                let is_reported =
                    warnings.iter().any(|warning| warning.message.contains(&format!("`{field}`")));
                assert!(is_reported != fields.iter().any(|it| it.name == *field), "{field} in\n{rules}");
            }
            let kinds: Vec<_> = children.iter().map(|child| child.resolve(&grammar)).collect();
            for accessor in &fields {
                let expected: Vec<_> = (0..children.len())
                    .filter(|&index| children[index].fields.contains(&&*accessor.name))
                    .collect();
                let found = any_grammar.with_tables(|tables| select(tables, &views, accessor, &kinds));
                assert_eq!(found, expected, "{} of {children:?} in\n{rules}", accessor.name);
                if let Some(address) = accessor.address {
                    assert_eq!(
                        [index_at(address, &kinds)],
                        found[..],
                        "{} of {children:?} in\n{rules}",
                        accessor.name
                    );
                    addressed += 1;
                }
                let allowed = match accessor.count {
                    Count::One => 1..=1,
                    Count::Optional => 0..=1,
                    Count::Many => 0..=usize::MAX,
                };
                assert!(allowed.contains(&found.len()), "{} of {children:?} in\n{rules}", accessor.name);
            }
        }
        let count = |has: fn(&Selection) -> bool| fields.iter().filter(|it| has(&it.selection)).count();
        runs +=
            count(|it| matches!(it, Selection::Run { skip: 1.., .. } | Selection::Run { take: Some(_), .. }));
        markers += count(|it| matches!(it, Selection::Automaton(states) if states.len() <= 2));
        automata += count(|it| matches!(it, Selection::Automaton(states) if states.len() > 2));
        unclear += warnings.len();
    }
    assert!(
        runs > 100 && markers > 20 && automata > 100 && unclear > 100 && addressed > 100,
        "{runs} runs, {markers} by markers, {automata} automata, {unclear} unclear, {addressed} addressed"
    );
}

fn index_at(address: Address, children: &[Child]) -> usize {
    let indices: Vec<_> =
        (0..children.len()).filter(|&index| matches!(children[index], Child::Node(_))).collect();
    match address {
        Address::Node(rank) => indices[rank as usize],
        Address::LastNode => indices[indices.len() - 1],
        Address::Token { nodes: 0, tokens } => tokens as usize,
        Address::Token { nodes, tokens } => indices[nodes as usize - 1] + 1 + tokens as usize,
    }
}

/// Does what the generated accessor would, and returns the indices of the children.
fn select(tables: &Tables, views: &Views, accessor: &Accessor, children: &[Child]) -> Vec<usize> {
    let has_type = |&index: &usize| match accessor.view {
        View::Single(only) => only == children[index],
        View::Choice(choice) => views.choices[choice].children.contains(&children[index]),
    };
    let states = match &accessor.selection {
        Selection::Automaton(states) => states,
        &Selection::Run { skip, take } => {
            let typed = (0..children.len()).filter(has_type);
            return typed.skip(skip as usize).take(take.unwrap_or(u32::MAX) as usize).collect();
        }
    };
    let edge = |edge: &views::Transition| {
        let (mut nodes, mut tokens) = (Vec::new(), Vec::new());
        for child in &edge.children {
            match child {
                Child::Node(kind) => nodes.push(kind.index() as u16),
                Child::Token(kind) => tokens.push(kind.index() as u16),
            }
        }
        access::Edge(nodes.leak(), tokens.leak(), edge.step)
    };
    let state = |state: &views::State| {
        let edges = state.transitions.iter().map(edge).collect::<Vec<_>>().leak();
        if state.accepts { access::State::Final(edges) } else { access::State::Inner(edges) }
    };
    let text = "x".repeat(children.len());
    let tree = tree_of(tables, &text, children);
    let matched =
        access::matched::<Element<Untyped>>(tree.root(), states.iter().map(state).collect::<Vec<_>>().leak());
    matched.map(|child| child.span().start).collect()
}

/// A root with these children, each of one byte.
fn tree_of<'a>(tables: &'a Tables, text: &'a str, children: &[Child]) -> Tree<'a, Untyped> {
    let (mut tokens, mut nodes) = (Tokens::default(), TreeBuilder::default());
    let (start, len) = (nodes.mark(0), children.len() as u32);
    for (index, child) in (0..).zip(children) {
        let kind = match child {
            Child::Token(kind) => kind.index() as u16,
            Child::Node(kind) => {
                nodes.close(kind.index() as u16, nodes.mark(index), index + 1);
                1
            }
        };
        tokens.push(Lexeme { kind, start: index, end: index + 1 });
    }
    tokens.push(Lexeme { kind: END, start: len, end: len });
    nodes.close(0, start, len);
    Tree::new(tables, text, tokens, nodes)
}

struct Rules {
    start: Part,
    /// Each also has the alternative `'c'`, so that derivations can end.
    inlined: Vec<Part>,
}

enum Part {
    Symbol(&'static str),
    Inlined(usize),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat(Box<Part>, char),
    Field(&'static str, Box<Part>),
}

/// A token by its text, or a node by its kind.
#[derive(Debug)]
struct Derived {
    name: &'static str,
    fields: Vec<&'static str>,
}

impl Rules {
    fn random(rng: &mut Rng) -> Self {
        let start = Part::Sequence((0..rng.usize(2..5)).map(|_| Part::random(rng, 2)).collect());
        Self { start, inlined: (0..INLINED_RULES).map(|_| Part::random(rng, 2)).collect() }
    }

    fn derive(&self, part: &Part, fields: &[&'static str], rng: &mut Rng, children: &mut Vec<Derived>) {
        let mut push = |name| children.push(Derived { name, fields: fields.to_vec() });
        match part {
            Part::Symbol("_single") if rng.bool() => push("a"),
            Part::Symbol("_single") => {
                self.derive(&Part::Symbol("p"), &[fields, &["h"]].concat(), rng, children)
            }
            Part::Symbol("p" | "q") if rng.bool() => push("O"),
            Part::Symbol("p") => push("P"),
            Part::Symbol("q") => push("Q"),
            Part::Symbol(literal) => push(literal.trim_matches('\'')),
            Part::Inlined(_) if rng.bool() || children.len() > 30 => {
                children.push(Derived { name: "c", fields: fields.to_vec() });
            }
            Part::Inlined(rule) => self.derive(&self.inlined[*rule], fields, rng, children),
            Part::Sequence(items) => {
                for item in items {
                    self.derive(item, fields, rng, children);
                }
            }
            Part::Choice(branches) => {
                self.derive(&branches[rng.usize(..branches.len())], fields, rng, children)
            }
            Part::Repeat(inner, mark) => {
                let times = rng.usize(usize::from(*mark == '+')..=if *mark == '?' { 1 } else { 3 });
                for _ in 0..times {
                    self.derive(inner, fields, rng, children);
                }
            }
            Part::Field(name, inner) => self.derive(inner, &[fields, &[name]].concat(), rng, children),
        }
    }
}

impl Part {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let parts = |rng: &mut Rng| (0..2).map(|_| Self::random(rng, depth - 1)).collect();
        let part = match rng.u8(..if depth == 0 { 6 } else { 11 }) {
            0..5 => Self::Symbol(rng.choice(["'a'", "'a'", "'b'", "p", "p", "q", "_single"]).unwrap()),
            5 => Self::Inlined(rng.usize(..INLINED_RULES)),
            6 | 7 => Self::Sequence(parts(rng)),
            8 => Self::Choice(parts(rng)),
            _ => Self::Repeat(Box::new(Self::random(rng, depth - 1)), rng.choice(['?', '*', '+']).unwrap()),
        };
        if rng.u8(..4) == 0 { Self::Field(rng.choice(FIELDS).unwrap(), Box::new(part)) } else { part }
    }
}

impl Derived {
    fn resolve(&self, grammar: &Grammar) -> Child {
        let node = grammar.kinds.entries().find(|(_, kind)| kind.name == self.name);
        let mut tokens = grammar.terminals.entries();
        let token = tokens.find(|(_, token)| token.literal.as_ref().is_some_and(|it| it.text == self.name));
        node.map_or_else(|| Child::Token(token.unwrap().0), |(kind, _)| Child::Node(kind))
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "s = {};", self.start)?;
        for (rule, body) in self.inlined.iter().enumerate() {
            writeln!(f, "_r{rule} = 'c' | {body};")?;
        }
        f.write_str(FIXED_RULES)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Part], by| parts.iter().map(Part::to_string).collect::<Vec<_>>().join(by);
        match self {
            Self::Symbol(symbol) => f.write_str(symbol),
            Self::Inlined(rule) => write!(f, "_r{rule}"),
            Self::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Self::Choice(branches) => write!(f, "({})", joined(branches, " | ")),
            Self::Repeat(inner, mark) => write!(f, "(({inner}){mark})"),
            Self::Field(name, inner) => write!(f, "({name}:{inner})"),
        }
    }
}
