//! A BNF grammar that is being rewritten. No step changes the language of a rule that exists.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::grammar::{Grammar, Guard, IdVec, RuleId, TerminalId};
use ll1_gen::tooling::textbook::{
    Bnf, BnfSymbol, Implications, NonterminalId, NonterminalSet, Occurrence, Production, Role,
};

use super::Refusal;

/// The most symbols that substitution may copy in one rewrite.
const MAX_COPIED: usize = 1_000_000;

pub struct Draft {
    /// The nonterminals of the [`Bnf`], and then the new ones.
    pub rules: IdVec<NonterminalId, Rule>,
    /// How many of them the grammar has as written.
    pub written: usize,
    pub nullable: NonterminalSet,
    /// The entry points, and the rules that none of them reached to begin with.
    pub roots: Vec<NonterminalId>,
    pub guards: Vec<Guard>,
    /// For a nullable rule, the rule that derives the same but ε.
    pub non_empty: HashMap<NonterminalId, NonterminalId>,
    copied: usize,
}

pub struct Rule {
    /// The written rule that it is or comes from.
    pub origin: RuleId,
    /// Which layer of operators of that rule it belongs to. The rule itself is layer 0.
    pub layer: usize,
    /// [`Role::Rule`] needs a name; any other can be written in place, in EBNF.
    pub role: Role,
    pub productions: Vec<Rhs>,
    /// The text of a choice that is written with `~`.
    pub negation: Option<String>,
    pub is_changed: bool,
    /// It must stay as written.
    pub is_frozen: bool,
}

pub type Rhs = Vec<Item>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Terminal(TerminalId),
    Rule(NonterminalId),
    /// An index into [`Draft::guards`]. It is carried along like a terminal.
    Guard(usize),
}

impl Draft {
    pub fn new(grammar: &Grammar) -> Result<Self, Refusal> {
        let bnf = Bnf::new(grammar);
        let reachable = bnf.reachable();
        let unreachable =
            grammar.rules.ids().map(NonterminalId::from).filter(|&rule| !reachable.contains(rule));
        let mut draft = Self {
            rules: IdVec::new(),
            written: bnf.nonterminals.len(),
            nullable: NonterminalSet::new(),
            roots: bnf.starts.iter().copied().chain(unreachable).collect(),
            guards: Vec::new(),
            non_empty: HashMap::new(),
            copied: 0,
        };
        let first_alike = first_alike(grammar, &bnf);
        for (id, nonterminal) in bnf.nonterminals.entries() {
            let productions = bnf.productions_of(id).map(|it| draft.import(it, &first_alike)).collect();
            let (origin, role) = (nonterminal.rule, nonterminal.role);
            let is_negation = role == Role::Choice && grammar.negations.contains(&nonterminal.span);
            draft.rules.push(Rule {
                negation: is_negation.then(|| grammar.excerpt(nonterminal.span)),
                origin,
                layer: 0,
                role,
                productions,
                is_changed: false,
                is_frozen: false,
            });
        }
        draft.nullable = draft.solve(|rhs| rhs.iter().map(|item| item.rule()).collect());
        if reachable.difference(&draft.productive()).is_empty() {
            Ok(draft)
        } else {
            Err(Refusal::Unproductive)
        }
    }

    pub fn is_nullable(&self, items: &[Item]) -> bool {
        items.iter().all(|item| item.rule().is_some_and(|rule| self.nullable.contains(rule)))
    }

    /// A new rule without productions, to be named after `parent`.
    pub fn add_rule(&mut self, parent: NonterminalId) -> NonterminalId {
        let Rule { origin, layer, .. } = self.rules[parent];
        self.rules.push(Rule {
            origin,
            layer,
            role: Role::Rule,
            productions: vec![],
            negation: None,
            is_changed: true,
            is_frozen: false,
        })
    }

    /// Replaces the productions of a rule, and drops any that come twice.
    pub fn set(&mut self, id: NonterminalId, mut productions: Vec<Rhs>) {
        let mut seen = HashSet::new();
        productions.retain(|rhs| seen.insert(rhs.clone()));
        if productions.iter().any(|rhs| self.is_nullable(rhs)) {
            self.nullable.insert(id);
        }
        let rule = &mut self.rules[id];
        if rule.productions != productions {
            (rule.productions, rule.role, rule.is_changed) = (productions, Role::Rule, true);
        }
    }

    /// `start` and then `end`, paid for out of the budget.
    pub fn join(&mut self, rule: NonterminalId, start: &[Item], end: &[Item]) -> Result<Rhs, Refusal> {
        self.copied += start.len() + end.len() + 1;
        if self.copied > MAX_COPIED {
            Err(Refusal::TooLarge(self.rules[rule].origin))
        } else {
            Ok([start, end].concat())
        }
    }

    /// Drops each production that derives nothing, such as one that needs a non-empty `A` where `A → ε`.
    pub fn remove_unproductive(&mut self) {
        let productive = self.productive();
        for id in self.rules.ids() {
            let is_productive = |rhs: &&Rhs| rules_in(rhs).all(|rule| productive.contains(rule));
            let productions: Vec<_> =
                self.rules[id].productions.iter().filter(is_productive).cloned().collect();
            if productions.len() < self.rules[id].productions.len() {
                self.set(id, productions);
            }
        }
        self.roots.retain(|&root| productive.contains(root));
    }

    fn productive(&self) -> NonterminalSet {
        self.solve(|rhs| Some(rules_in(rhs).collect()))
    }

    fn solve(&self, premises: fn(&Rhs) -> Option<Vec<NonterminalId>>) -> NonterminalSet {
        let implications = self
            .rules
            .entries()
            .flat_map(|(id, rule)| rule.productions.iter().filter_map(move |rhs| Some((premises(rhs)?, id))));
        Implications::new(self.rules.len(), implications.collect()).solve()
    }

    fn import(&mut self, production: &Production, first_alike: &IdVec<NonterminalId, NonterminalId>) -> Rhs {
        let item = |occurrence: &Occurrence| match occurrence.symbol {
            BnfSymbol::Terminal(terminal) => Item::Terminal(terminal),
            BnfSymbol::Nonterminal(nonterminal) => Item::Rule(first_alike[nonterminal]),
        };
        let mut rhs: Rhs = production.rhs.iter().map(item).collect();
        for (guard, position) in production.guards.iter().rev() {
            rhs.insert(*position, Item::Guard(self.guards.len()));
            self.guards.push(guard.clone());
        }
        rhs
    }
}

impl Item {
    pub fn rule(self) -> Option<NonterminalId> {
        if let Item::Rule(rule) = self { Some(rule) } else { None }
    }
}

pub fn rules_in(items: &[Item]) -> impl Iterator<Item = NonterminalId> {
    items.iter().filter_map(|item| item.rule())
}

/// For each nonterminal, the first of its rule that reads alike, so that `x* a | x* b` has a common prefix.
fn first_alike(grammar: &Grammar, bnf: &Bnf) -> IdVec<NonterminalId, NonterminalId> {
    let mut firsts = HashMap::new();
    let mut alike = IdVec::new();
    for (id, it) in bnf.nonterminals.entries() {
        let written = (!grammar.is_template_use(it.span)).then(|| &grammar.source[it.span.range()]);
        let text = it.expansion.as_deref().or(written);
        alike.push(text.map_or(id, |text| *firsts.entry((it.rule, it.role, text)).or_insert(id)));
    }
    alike
}
