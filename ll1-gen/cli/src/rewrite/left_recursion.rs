//! Paull's removal of left recursion, applied to each knot of rules that begin with each other.
//!
//! Textbooks first remove every ε-production. Here that is done only in a knot where a nullable
//! symbol hides the recursion, as in A → B A x with B → ε, and only at the left edge.

use ll1_gen::tooling::textbook::{NonterminalId, knots};

use super::Refusal;
use super::draft::{Draft, Item, Rhs, Rule, rules_in};

/// Rules that were promised by [`Draft::non_empty`] and have no productions yet, each after its source.
type Promised = Vec<(NonterminalId, NonterminalId)>;

impl Draft {
    /// Works in rounds, because the non-empty copy of a left-recursive rule is left-recursive too.
    pub fn remove_left_recursion(&mut self) -> Result<(), Refusal> {
        loop {
            let knots = self.knots();
            if knots.is_empty() {
                return Ok(());
            }
            let (hidden, plain): (Vec<_>, Vec<_>) = knots.into_iter().partition(|knot| self.is_hidden(knot));
            for knot in &plain {
                self.untie(knot)?;
            }
            for &rule in hidden.iter().flatten() {
                self.expose_first_symbols(rule)?;
            }
        }
    }

    /// The sets of rules that are left-recursive through each other, each in ascending order.
    fn knots(&self) -> Vec<Vec<NonterminalId>> {
        let corners_of = |rule: &Rule| {
            let productions = rule.productions.iter().filter(|_| !rule.is_frozen);
            productions.flat_map(|rhs| rules_in(self.left_edge(rhs))).collect()
        };
        knots(&self.rules.iter().map(corners_of).collect())
    }

    /// The items that can come first: up to and with the first that is not nullable.
    fn left_edge<'a>(&self, rhs: &'a [Item]) -> &'a [Item] {
        let solid = rhs.iter().position(|&item| !self.is_nullable(&[item]));
        solid.map_or(rhs, |index| &rhs[..=index])
    }

    fn is_hidden(&self, knot: &[NonterminalId]) -> bool {
        let productions = knot.iter().flat_map(|&rule| &self.rules[rule].productions);
        let mut later_corners = productions.flat_map(|rhs| self.left_edge(rhs).iter().skip(1));
        later_corners.any(|item| item.rule().is_some_and(|rule| knot.binary_search(&rule).is_ok()))
    }

    /// Takes the rules last first. The first is the usual way into the knot, so it ends up with the
    /// loop, and the others often fall out of use.
    fn untie(&mut self, knot: &[NonterminalId]) -> Result<(), Refusal> {
        for (index, &rule) in knot.iter().enumerate().rev() {
            let done = &knot[index + 1..];
            let heads = |draft: &Self| {
                let heads = draft.rules[rule].productions.iter().filter_map(|rhs| rhs.first()?.rule());
                heads.filter(|head| done.binary_search(head).is_ok()).collect::<Vec<_>>()
            };
            while let Some(&head) = heads(self).iter().max() {
                // Substituting into several productions at once is what makes Paull's method exponential.
                if heads(self).iter().filter(|&&other| other == head).count() > 1 {
                    self.left_factor(rule);
                }
                self.substitute(rule, head)?;
            }
            self.remove_direct_recursion(rule)?;
        }
        Ok(())
    }

    /// With B → δ₁ | δ₂, A → B γ becomes A → δ₁ γ | δ₂ γ.
    fn substitute(&mut self, rule: NonterminalId, head: NonterminalId) -> Result<(), Refusal> {
        let mut productions = Vec::new();
        for rhs in self.rules[rule].productions.clone() {
            let (starts, rest) = match rhs.strip_prefix(&[Item::Rule(head)]) {
                Some(rest) => (self.rules[head].productions.clone(), rest),
                None => (vec![Vec::new()], &rhs[..]),
            };
            for start in starts {
                productions.push(self.join(rule, &start, rest)?);
            }
        }
        self.set(rule, productions);
        Ok(())
    }

    /// A → A α | β becomes A → β A' and A' → α A' | ε. An α that can be empty loses its ε.
    fn remove_direct_recursion(&mut self, rule: NonterminalId) -> Result<(), Refusal> {
        let (mut alphas, mut betas) = (Vec::new(), Vec::new());
        for rhs in self.rules[rule].productions.clone() {
            match rhs.strip_prefix(&[Item::Rule(rule)]) {
                Some(alpha) if self.is_nullable(alpha) => {
                    alphas.extend(self.without_empty(rule, &[alpha.to_vec()])?)
                }
                Some(alpha) => alphas.push(alpha.to_vec()),
                None => betas.push(rhs),
            }
        }
        if !alphas.is_empty() {
            let tail = self.add_rule(rule);
            for rhs in alphas.iter_mut().chain(&mut betas) {
                rhs.push(Item::Rule(tail));
            }
            alphas.push(Vec::new());
            self.set(tail, alphas);
        }
        if betas.len() < self.rules[rule].productions.len() {
            self.set(rule, betas);
        }
        Ok(())
    }

    /// Makes each production of the rule ε, or begin with a symbol that is not nullable.
    fn expose_first_symbols(&mut self, rule: NonterminalId) -> Result<(), Refusal> {
        let productions = if self.nullable.contains(rule) {
            let mut productions = self.without_empty(rule, &[vec![Item::Rule(rule)]])?;
            productions.push(Vec::new());
            productions
        } else {
            self.without_empty(rule, &self.rules[rule].productions.clone())?
        };
        self.set(rule, productions);
        Ok(())
    }

    /// Right sides that derive the same but ε, none of which begins with a nullable symbol.
    fn without_empty(&mut self, rule: NonterminalId, productions: &[Rhs]) -> Result<Vec<Rhs>, Refusal> {
        let mut promised = Promised::new();
        let result = self.split_by_first_solid(rule, productions, &mut promised)?;
        while let Some((source, copy)) = promised.pop() {
            let productions = self.rules[source].productions.clone();
            let productions = self.split_by_first_solid(source, &productions, &mut promised)?;
            self.set(copy, productions);
        }
        Ok(result)
    }

    /// With X and Y nullable, X Y z becomes X⁺ Y z | Y⁺ z | z, where X⁺ is X without ε.
    fn split_by_first_solid(
        &mut self,
        rule: NonterminalId,
        productions: &[Rhs],
        promised: &mut Promised,
    ) -> Result<Vec<Rhs>, Refusal> {
        let mut split = Vec::new();
        for rhs in productions {
            for (index, &item) in self.left_edge(rhs).iter().enumerate() {
                let solid = match item.rule().filter(|&it| self.nullable.contains(it)) {
                    Some(nullable) => Item::Rule(self.non_empty_copy(nullable, promised)),
                    None => item,
                };
                split.push(self.join(rule, &[solid], &rhs[index + 1..])?);
            }
        }
        Ok(split)
    }

    fn non_empty_copy(&mut self, source: NonterminalId, promised: &mut Promised) -> NonterminalId {
        if !self.non_empty.contains_key(&source) {
            let copy = self.add_rule(source);
            self.non_empty.insert(source, copy);
            promised.push((source, copy));
        }
        self.non_empty[&source]
    }
}
