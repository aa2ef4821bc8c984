//! The grammar on its way from another notation to a `.ll1` file.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::grammar::{Associativity, Literal, Notation, Span};

use super::expr::Expr;

pub struct Draft {
    /// The notation to print it in.
    pub notation: Notation,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub levels: Vec<Level>,
    /// With none, parsing starts at the first rule.
    pub starts: Vec<String>,
    /// Further entry points, which are given up if the grammar does not build with them.
    pub spare_starts: Vec<String>,
    /// Lines of the source that are declarations of ll1 already.
    pub declarations: Vec<String>,
    /// Tokens whose text may be other tokens in the same place.
    pub ambiguous: Vec<Expr>,
    pub needs_lookahead: bool,
    /// The terminals of a textbook grammar that the reader would question without quotes.
    pub quoted: HashSet<String>,
    names: Names,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    /// Its name in the source.
    pub span: Span,
    pub comments: Vec<String>,
    pub alternatives: Vec<Alternative>,
    /// The source does not have it, so it builds no node.
    pub is_helper: bool,
    /// The rule whose node a helper builds all the same.
    pub kind: Option<String>,
}

#[derive(Clone)]
pub struct Alternative {
    pub body: Expr,
    pub precedence: Option<Precedence>,
}

#[derive(Clone)]
pub struct Precedence {
    pub symbol: Expr,
    /// Whether the alternative is an operator that has this level without saying so.
    pub is_evident: bool,
}

pub struct Token {
    pub name: String,
    /// It names no rule.
    pub pattern: Option<Expr>,
    pub is_trivia: bool,
    pub description: Option<String>,
    pub comments: Vec<String>,
}

pub struct Level {
    pub associativity: Associativity,
    pub symbols: Vec<Expr>,
    /// It settles nothing, and is printed as a comment.
    pub is_idle: bool,
    /// The source does not have it, so it is not printed at all if it is idle.
    pub is_added: bool,
}

impl Draft {
    pub fn new(notation: Notation, rules: Vec<Rule>) -> Self {
        Self {
            notation,
            rules,
            tokens: Vec::new(),
            levels: Vec::new(),
            starts: Vec::new(),
            spare_starts: Vec::new(),
            declarations: Vec::new(),
            ambiguous: Vec::new(),
            needs_lookahead: false,
            quoted: HashSet::new(),
            names: Names::default(),
        }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.rules.iter().flat_map(|rule| &rule.alternatives).map(|alternative| &alternative.body)
    }

    pub fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).map(|alternative| &mut alternative.body)
    }

    pub fn is_start(&self, name: &str) -> bool {
        self.starts.iter().any(|start| start == name)
    }

    /// These names, and those that they lead to.
    pub fn reached_from<'a>(&'a self, mut pending: Vec<&'a str>) -> HashSet<String> {
        let rules: HashMap<_, _> = self.rules.iter().map(|rule| (&*rule.name, rule)).collect();
        let mut reached = HashSet::new();
        while let Some(name) = pending.pop() {
            if reached.insert(name.to_owned()) {
                pending.extend(rules.get(name).into_iter().flat_map(|rule| rule.uses()));
            }
        }
        reached
    }

    /// Returns whether there were any.
    pub fn drop_spare_starts(&mut self) -> bool {
        !std::mem::take(&mut self.spare_starts).is_empty()
    }

    /// Makes every alternative that has a level say so. Returns whether any did not.
    pub fn state_evident_levels(&mut self) -> bool {
        let alternatives = self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        let mut has_changed = false;
        for precedence in alternatives.filter_map(|alternative| alternative.precedence.as_mut()) {
            has_changed |= std::mem::take(&mut precedence.is_evident);
        }
        has_changed
    }

    /// The literals of the rules, each once, in the order of their first use.
    pub fn literals(&self) -> Vec<Literal> {
        let (mut literals, mut seen) = (Vec::new(), HashSet::new());
        for part in self.bodies().flat_map(Expr::parts) {
            if let Expr::Literal(literal) = part
                && seen.insert(literal)
            {
                literals.push(literal.clone());
            }
        }
        literals
    }

    /// Gives each name a spelling that the full notation has. One that has it already keeps it.
    pub fn respell(&mut self) {
        let mut written: Vec<_> = declared_tokens(&self.declarations).collect();
        self.for_each_name(&mut |name| written.push(name.clone()));
        written.sort_by_key(|name| spell(name) != *name);
        let mut spellings = HashMap::new();
        for name in written {
            spellings.entry(name).or_insert_with_key(|name| self.names.fresh(&spell(name)));
        }
        self.for_each_name(&mut |name| name.clone_from(&spellings[name]));
    }

    /// A name like `wanted` that nothing has yet. The names must have been respelled.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        self.names.fresh(wanted)
    }

    fn for_each_name(&mut self, visit: &mut dyn FnMut(&mut String)) {
        let mut symbols: Vec<_> = self.levels.iter_mut().flat_map(|level| &mut level.symbols).collect();
        for Rule { name, alternatives, .. } in &mut self.rules {
            visit(name);
            for Alternative { body, precedence } in alternatives {
                symbols.push(body);
                symbols.extend(precedence.as_mut().map(|precedence| &mut precedence.symbol));
            }
        }
        for name in self.tokens.iter_mut().map(|token| &mut token.name).chain(&mut self.starts) {
            visit(name);
        }
        for symbol in symbols {
            symbol.rewrite(&mut |part| {
                if let Expr::Name(name) = part {
                    visit(name);
                }
            });
        }
    }
}

impl Rule {
    pub fn new(name: impl Into<String>, span: Span, body: Expr) -> Self {
        let mut rule = Self {
            name: name.into(),
            span,
            comments: Vec::new(),
            alternatives: Vec::new(),
            is_helper: false,
            kind: None,
        };
        rule.add(body);
        rule
    }

    pub fn helper(name: &str, span: Span, body: Expr) -> Self {
        Self { is_helper: true, ..Self::new(name, span, body) }
    }

    /// Adds an alternative, or one for each branch of a choice.
    pub fn add(&mut self, body: Expr) {
        let branches = if let Expr::Choice(branches) = body { branches } else { vec![body] };
        self.alternatives.extend(branches.into_iter().map(|body| Alternative { body, precedence: None }));
    }

    pub fn body(&self) -> Expr {
        Expr::choice(self.alternatives.iter().map(|alternative| alternative.body.clone()))
    }

    pub fn set_body(&mut self, body: Expr) {
        self.alternatives.clear();
        self.add(body);
    }

    /// The rules and tokens that it names.
    pub fn uses(&self) -> impl Iterator<Item = &str> {
        self.alternatives.iter().flat_map(|alternative| alternative.body.names())
    }
}

impl Token {
    pub fn new(name: impl Into<String>, pattern: Option<Expr>) -> Self {
        Self { name: name.into(), pattern, is_trivia: false, description: None, comments: Vec::new() }
    }
}

/// The names that these lines of ll1 declare.
pub fn declared_tokens(declarations: &[String]) -> impl Iterator<Item = String> {
    let lists =
        declarations.iter().filter_map(|line| line.strip_prefix("%token").or(line.strip_prefix("%skip")));
    lists
        .flat_map(|list| list.split(['=', ';']).next().unwrap_or_default().split_whitespace())
        .map(str::to_owned)
}

/// The least set of rules such that `holds` for some alternative of each, given the set.
pub fn rules_where(rules: &[Rule], holds: impl Fn(&Expr, &HashSet<String>) -> bool) -> HashSet<String> {
    let mut users = HashMap::<_, Vec<_>>::new();
    let mut pending = Vec::new();
    for rule in rules {
        for body in rule.alternatives.iter().map(|alternative| &alternative.body) {
            pending.push((rule, body));
            for name in body.names().collect::<HashSet<_>>() {
                users.entry(name).or_default().push((rule, body));
            }
        }
    }
    let mut found = HashSet::new();
    while let Some((rule, body)) = pending.pop() {
        if !found.contains(&rule.name) && holds(body, &found) {
            found.insert(rule.name.clone());
            pending.extend(users.get(&*rule.name).into_iter().flatten());
        }
    }
    found
}

/// Joins the rules that have one name, in the place of the first.
pub fn merged(rules: Vec<Rule>) -> Vec<Rule> {
    let (mut merged, mut places) = (Vec::<Rule>::new(), HashMap::new());
    for rule in rules {
        let place = *places.entry(rule.name.clone()).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(first) => {
                first.alternatives.extend(rule.alternatives);
                first.comments.extend(rule.comments);
            }
            None => merged.push(rule),
        }
    }
    merged
}

/// Each name that is taken, with the last number that was put after it.
#[derive(Default)]
struct Names(HashMap<String, usize>);

impl Names {
    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let number = self.0.entry(wanted.to_owned()).or_default();
            *number += 1;
            name = format!("{}_{number}", wanted.replace('\'', ""));
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

fn spell(name: &str) -> String {
    let inside = name.trim_matches(['<', '>']);
    let (stem, primes) = inside.split_at(inside.trim_end_matches('\'').len());
    let stem = stem.replace(|it: char| !it.is_alphanumeric(), "_");
    let needs_letter = stem.chars().next().is_none_or(char::is_numeric) || stem == "ε" || stem == "ϵ";
    format!("{}{stem}{primes}", if needs_letter { "n" } else { "" })
}
