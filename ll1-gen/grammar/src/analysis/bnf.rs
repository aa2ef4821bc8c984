//! The grammar as plain BNF. Each decision inside a rule becomes a nonterminal:
//!
//! ```text
//! (a | b) → a | b        x? → x | ε        x* → x x* | ε        x+ → x x*  and  x* → x+ | ε
//! ```
//!
//! Fields are dropped, and a guard is ε.

use crate::grammar::{Expr, Form, Grammar, Guard, Repetition, RuleId, Symbol, TerminalId};
use crate::support::{Id, IdSet, IdVec, Span, define_id};

define_id!(NonterminalId);
define_id!(ProductionId);

pub type NonterminalSet = IdSet<NonterminalId>;

#[derive(Clone, Debug)]
pub struct Bnf {
    /// The rules, each at its own index, and then the inner decisions in the order written.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The top-level alternatives by their numbers, and then the productions of the inner decisions.
    pub productions: IdVec<ProductionId, Production>,
    pub starts: Vec<NonterminalId>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub role: Role,
    /// The rule that it is, or that it stands in.
    pub rule: RuleId,
    /// The rule's name, or the whole decision.
    pub span: Span,
    /// The decision written out, if it is short and comes from a template, whose use is all that its span has.
    pub expansion: Option<String>,
    pub productions: Vec<ProductionId>,
}

/// What a nonterminal stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Rule,
    Choice,
    Optional,
    /// `x*` or `x+`. Its first production is `x` and then the symbol that goes round again.
    Loop,
    /// The `x*` that follows the first `x` of an `x+`.
    MoreRounds,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Occurrence>,
    /// Each guard, and how many symbols come before it.
    pub guards: Vec<(Guard, usize)>,
    pub span: Span,
}

/// A symbol at one place in a right side.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub symbol: BnfSymbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BnfSymbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Bnf {
    pub fn new(grammar: &Grammar) -> Self {
        let mut bnf = Self {
            nonterminals: IdVec::new(),
            productions: IdVec::new(),
            starts: grammar.starts.iter().map(|&rule| rule.into()).collect(),
        };
        let mut alternatives = Vec::new();
        for (id, rule) in grammar.rules.entries() {
            let lhs = bnf.add_nonterminal(Role::Rule, id, rule.span);
            for alternative in &rule.alternatives {
                alternatives.push((lhs, alternative));
            }
        }
        alternatives.sort_by_cached_key(|(_, alternative)| alternative.number);
        for (lhs, alternative) in &alternatives {
            bnf.add_production(*lhs, alternative.body.span);
        }
        for (index, (_, alternative)) in alternatives.iter().enumerate() {
            bnf.lower(grammar, &alternative.body, ProductionId::new(index));
        }
        bnf
    }

    pub fn productions_of(&self, nonterminal: NonterminalId) -> impl Iterator<Item = &Production> {
        self.nonterminals[nonterminal].productions.iter().map(|&id| &self.productions[id])
    }

    /// The nonterminals that some entry point leads to.
    pub fn reachable(&self) -> NonterminalSet {
        let mut reached = NonterminalSet::new();
        let mut pending = self.starts.clone();
        while let Some(nonterminal) = pending.pop() {
            if reached.insert(nonterminal) {
                for production in self.productions_of(nonterminal) {
                    pending.extend(production.nonterminals());
                }
            }
        }
        reached
    }

    /// Appends the symbols of `expr` to a production.
    fn lower(&mut self, grammar: &Grammar, expr: &Expr, production: ProductionId) {
        let rule = self.nonterminals[self.productions[production].lhs].rule;
        let symbol = match &expr.form {
            Form::Guard(guard) => {
                let Production { rhs, guards, .. } = &mut self.productions[production];
                return guards.push((guard.clone(), rhs.len()));
            }
            Form::Field(_, inner) => return self.lower(grammar, inner, production),
            Form::Sequence(items) => {
                for item in items {
                    self.lower(grammar, item, production);
                }
                return;
            }
            Form::Symbol(Symbol::Terminal(terminal)) => BnfSymbol::Terminal(*terminal),
            Form::Symbol(Symbol::Rule(rule)) => BnfSymbol::Nonterminal((*rule).into()),
            Form::Choice(branches) => {
                BnfSymbol::Nonterminal(self.lower_choice(grammar, branches, rule, expr))
            }
            Form::Repeat(body, repetition) => {
                BnfSymbol::Nonterminal(self.lower_repeat(grammar, body, *repetition, rule, expr))
            }
        };
        self.productions[production].rhs.push(Occurrence { symbol, span: expr.span });
    }

    fn lower_choice(
        &mut self,
        grammar: &Grammar,
        branches: &[Expr],
        rule: RuleId,
        whole: &Expr,
    ) -> NonterminalId {
        let choice = self.add_decision(grammar, Role::Choice, rule, whole);
        let productions: Vec<_> = branches.iter().map(|it| self.add_production(choice, it.span)).collect();
        for (branch, production) in branches.iter().zip(productions) {
            self.lower(grammar, branch, production);
        }
        choice
    }

    fn lower_repeat(
        &mut self,
        grammar: &Grammar,
        body: &Expr,
        repetition: Repetition,
        rule: RuleId,
        whole: &Expr,
    ) -> NonterminalId {
        let span = whole.span;
        let occurrence = |nonterminal| Occurrence { symbol: BnfSymbol::Nonterminal(nonterminal), span };
        let role = if repetition == Repetition::Optional { Role::Optional } else { Role::Loop };
        let repeat = self.add_decision(grammar, role, rule, whole);
        let round = self.add_production(repeat, body.span);
        let mut may_stop = repeat;
        if repetition == Repetition::OneOrMore {
            may_stop = self.add_decision(grammar, Role::MoreRounds, rule, whole);
            let again = self.add_production(may_stop, body.span);
            self.productions[again].rhs.push(occurrence(repeat));
        }
        self.add_production(may_stop, span);
        self.lower(grammar, body, round);
        if role == Role::Loop {
            self.productions[round].rhs.push(occurrence(may_stop));
        }
        repeat
    }

    fn add_decision(&mut self, grammar: &Grammar, role: Role, rule: RuleId, whole: &Expr) -> NonterminalId {
        let id = self.add_nonterminal(role, rule, whole.span);
        if grammar.is_template_use(whole.span) {
            self.nonterminals[id].expansion = grammar.spelled_briefly(whole);
        }
        id
    }

    fn add_nonterminal(&mut self, role: Role, rule: RuleId, span: Span) -> NonterminalId {
        self.nonterminals.push(Nonterminal { role, rule, span, expansion: None, productions: Vec::new() })
    }

    fn add_production(&mut self, lhs: NonterminalId, span: Span) -> ProductionId {
        let id = self.productions.push(Production { lhs, rhs: Vec::new(), guards: Vec::new(), span });
        self.nonterminals[lhs].productions.push(id);
        id
    }
}

impl Production {
    /// The nonterminals of the right side, in order.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.rhs.iter().filter_map(Occurrence::nonterminal)
    }
}

impl Occurrence {
    pub fn nonterminal(&self) -> Option<NonterminalId> {
        match self.symbol {
            BnfSymbol::Nonterminal(nonterminal) => Some(nonterminal),
            BnfSymbol::Terminal(_) => None,
        }
    }

    pub fn terminal(&self) -> Option<TerminalId> {
        match self.symbol {
            BnfSymbol::Terminal(terminal) => Some(terminal),
            BnfSymbol::Nonterminal(_) => None,
        }
    }

    pub fn is_in(&self, set: &NonterminalSet) -> bool {
        self.nonterminal().is_some_and(|nonterminal| set.contains(nonterminal))
    }
}

impl ProductionId {
    /// Counts from 1.
    pub fn number(self) -> usize {
        self.index() + 1
    }
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}
