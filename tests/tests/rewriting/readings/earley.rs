//! A naive Earley parser for any grammar without cycles, with the manual's preference between trees.

use std::collections::{BTreeMap, BTreeSet};

use crate::ebnf::{Ebnf, Expr};

/// The kind of token that ends every text.
pub const END: char = '$';

/// A grammar in plain productions. Groups and repetitions have become rules that build no node.
pub struct Productions {
    all: Vec<Production>,
    rules: usize,
}

struct Production {
    rule: usize,
    symbols: Vec<Symbol>,
    kind: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Token(char),
    Rule(usize),
}

impl Productions {
    pub fn new(grammar: &Ebnf) -> Self {
        let mut productions = Self { all: Vec::new(), rules: grammar.rules.len() };
        for (rule, written) in grammar.rules.iter().enumerate() {
            for (body, kind) in &written.alternatives {
                let symbols = productions.lower(body);
                productions.all.push(Production { rule, symbols, kind: kind.clone() });
            }
        }
        productions
    }

    /// Whether a rule derives itself and nothing more.
    pub fn has_cycle(&self) -> bool {
        let corners = self.left_corners();
        let is_reached = closure(corners.iter().filter(|corner| corner.is_alone));
        is_reached.iter().any(|(from, to)| from == to)
    }

    /// Whether a rule begins with itself behind a symbol that can be empty.
    pub fn has_hidden_left_recursion(&self) -> bool {
        let corners = self.left_corners();
        let is_reached = closure(corners.iter());
        corners.iter().any(|corner| corner.is_hidden && is_reached.contains(&(corner.inner, corner.outer)))
    }

    fn lower(&mut self, expr: &Expr) -> Vec<Symbol> {
        let choices = match expr {
            Expr::Token(letter) => return vec![Symbol::Token(*letter)],
            Expr::Rule(rule) => return vec![Symbol::Rule(*rule)],
            Expr::Field(_, item) => return self.lower(item),
            Expr::Sequence(items) => return items.iter().flat_map(|item| self.lower(item)).collect(),
            Expr::Choice(items) => items.iter().map(|item| self.lower(item)).collect(),
            Expr::Repeat(item, sign) => {
                let once = self.lower(item);
                let again = [vec![Symbol::Rule(self.rules)], once.clone()].concat();
                match sign {
                    '?' => vec![vec![], once],
                    '*' => vec![vec![], again],
                    _ => vec![once, again],
                }
            }
        };
        let rule = self.rules;
        self.rules += 1;
        self.all.extend(choices.into_iter().map(|symbols| Production { rule, symbols, kind: None }));
        vec![Symbol::Rule(rule)]
    }

    fn left_corners(&self) -> Vec<Corner> {
        let are_empty =
            |symbols: &[Symbol], nullable: &[Symbol]| symbols.iter().all(|it| nullable.contains(it));
        let mut nullable = Vec::new();
        for _ in 0..self.rules {
            let empty = self.all.iter().filter(|production| are_empty(&production.symbols, &nullable));
            nullable = empty.map(|production| Symbol::Rule(production.rule)).collect();
        }
        let mut corners = Vec::new();
        for Production { rule, symbols, .. } in &self.all {
            for (at, &symbol) in symbols.iter().enumerate() {
                if let (Symbol::Rule(inner), true) = (symbol, are_empty(&symbols[..at], &nullable)) {
                    let is_alone = are_empty(&symbols[at + 1..], &nullable);
                    corners.push(Corner { outer: *rule, inner, is_hidden: at > 0, is_alone });
                }
            }
        }
        corners
    }
}

/// The rule `outer` can begin with `inner`.
struct Corner {
    outer: usize,
    inner: usize,
    is_hidden: bool,
    is_alone: bool,
}

fn closure<'a>(corners: impl Iterator<Item = &'a Corner>) -> BTreeSet<(usize, usize)> {
    let steps: Vec<_> = corners.map(|corner| (corner.outer, corner.inner)).collect();
    let (mut reached, mut pending) = (BTreeSet::new(), steps.clone());
    while let Some((from, middle)) = pending.pop() {
        if reached.insert((from, middle)) {
            pending.extend(steps.iter().filter(|step| step.0 == middle).map(|step| (from, step.1)));
        }
    }
    reached
}

/// The state after some tokens, from rule 0.
#[derive(Clone)]
pub struct Chart<'a> {
    productions: &'a [Production],
    sets: Vec<Vec<Item>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

/// The order is the preference: a token beats the end of a node, and an earlier production a later one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Token,
    End { production: usize },
}

/// Trees side by side: in postorder, and as s-expressions that each follow a space.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Forest {
    events: Vec<Event>,
    sexps: String,
}

type Known = BTreeMap<(Item, usize), Vec<Forest>>;

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Productions) -> Self {
        let mut chart = Self { productions: &grammar.all, sets: Vec::new() };
        chart.add_set(chart.beginnings(0, 0));
        chart
    }

    /// The kinds of token that can come next, [`END`] among them.
    pub fn expected(&self) -> BTreeSet<char> {
        let end = self.sets.len() - 1;
        let mut expected = BTreeSet::new();
        for item in &self.sets[end] {
            match self.next(item) {
                Some(Symbol::Token(kind)) => _ = expected.insert(kind),
                None if item.origin == 0 && self.rule(item) == 0 => _ = expected.insert(END),
                _ => {}
            }
        }
        expected
    }

    pub fn after(&self, kind: char) -> Self {
        let mut chart = self.clone();
        chart.add_set(self.advanced(self.sets.len() - 1, Symbol::Token(kind)));
        chart
    }

    /// The trees that no other beats, given the text of each token. Several are a tie.
    pub fn best_trees(&self, texts: &[&str]) -> Vec<String> {
        let mut known = Known::new();
        let roots = self.sets[texts.len()].iter().filter(|item| self.next(item).is_none());
        let roots = roots.filter(|item| item.origin == 0 && self.rule(item) == 0);
        let trees = roots.flat_map(|&item| self.forests(item, texts.len(), texts, &mut known)).collect();
        unbeaten(trees).into_iter().map(|tree| tree.sexps.trim_start().to_owned()).collect()
    }

    fn add_set(&mut self, items: Vec<Item>) {
        let here = self.sets.len();
        self.sets.push(items);
        // An empty rule may end before all that wait for it are in the set, so go round until nothing comes.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut index = 0;
            while let Some(&item) = self.sets[here].get(index) {
                index += 1;
                let found = match self.next(&item) {
                    Some(Symbol::Token(_)) => continue,
                    Some(Symbol::Rule(rule)) => self.beginnings(rule, here),
                    None => self.advanced(item.origin, Symbol::Rule(self.rule(&item))),
                };
                for item in found {
                    if !self.sets[here].contains(&item) {
                        self.sets[here].push(item);
                        has_grown = true;
                    }
                }
            }
        }
    }

    /// The best readings of what the item has matched up to the token `end`.
    fn forests(&self, item: Item, end: usize, texts: &[&str], known: &mut Known) -> Vec<Forest> {
        if let Some(forests) = known.get(&(item, end)) {
            return forests.clone();
        }
        let Production { symbols, kind, .. } = &self.productions[item.production];
        let mut forests = Vec::new();
        let before = Item { dot: item.dot.saturating_sub(1), ..item };
        match symbols[..item.dot].last() {
            None => forests.push(Forest::default()),
            Some(Symbol::Token(_)) => {
                let token = Forest { events: vec![Event::Token], sexps: format!(" {:?}", texts[end - 1]) };
                forests = joined(&self.forests(before, end - 1, texts, known), &[token]);
            }
            Some(&Symbol::Rule(rule)) => {
                for last in
                    self.sets[end].iter().filter(|it| self.next(it).is_none() && self.rule(it) == rule)
                {
                    if self.sets[last.origin].contains(&before) {
                        let left = self.forests(before, last.origin, texts, known);
                        forests.extend(joined(&left, &self.forests(*last, end, texts, known)));
                    }
                }
            }
        }
        if let (None, Some(kind)) = (self.next(&item), kind) {
            for forest in &mut forests {
                forest.events.push(Event::End { production: item.production });
                forest.sexps = format!(" ({kind}{})", forest.sexps);
            }
        }
        known.entry((item, end)).or_insert(unbeaten(forests)).clone()
    }

    fn beginnings(&self, rule: usize, origin: usize) -> Vec<Item> {
        let own = (0..self.productions.len()).filter(|&index| self.productions[index].rule == rule);
        own.map(|production| Item { production, dot: 0, origin }).collect()
    }

    fn advanced(&self, set: usize, over: Symbol) -> Vec<Item> {
        let waiting = self.sets[set].iter().filter(|item| self.next(item) == Some(over));
        waiting.map(|item| Item { dot: item.dot + 1, ..*item }).collect()
    }

    fn next(&self, item: &Item) -> Option<Symbol> {
        self.productions[item.production].symbols.get(item.dot).copied()
    }

    fn rule(&self, item: &Item) -> usize {
        self.productions[item.production].rule
    }
}

fn joined(left: &[Forest], right: &[Forest]) -> Vec<Forest> {
    let join = |left: &Forest, right: &Forest| Forest {
        events: [&*left.events, &*right.events].concat(),
        sexps: format!("{}{}", left.sexps, right.sexps),
    };
    left.iter().flat_map(|left| right.iter().map(move |right| join(left, right))).collect()
}

/// A forest that loses at a difference loses whatever comes round it. One that only stops short may yet win.
fn unbeaten(forests: Vec<Forest>) -> Vec<Forest> {
    let beats =
        |one: &Forest, other: &Forest| one.events < other.events && !other.events.starts_with(&one.events);
    let best = forests.iter().filter(|forest| !forests.iter().any(|other| beats(other, forest)));
    best.cloned().collect::<BTreeSet<_>>().into_iter().collect()
}
