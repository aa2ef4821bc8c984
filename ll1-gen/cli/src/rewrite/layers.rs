//! Turns precedence lines into the textbook's layers of rules, one for each level.
//!
//! Prefix and postfix operators get the two innermost layers whatever their levels, because only
//! there can each apply to any operand, as it does under precedence: `a * not b`.

use std::collections::BTreeMap;

use ll1_gen::tooling::grammar::{Associativity, Grammar, IdSet, LevelId, RuleId};
use ll1_gen::tooling::textbook::{NonterminalId, Role};

use super::draft::{Draft, Item, Rhs};

/// What became of the precedence lines.
#[derive(Default)]
pub struct Precedence {
    /// The levels that layers have replaced.
    pub spent: IdSet<LevelId>,
    /// The rules that still need theirs.
    pub kept: Vec<RuleId>,
}

/// The productions of a rule by shape, without the operands at their ends.
#[derive(Default)]
struct Operators {
    infix: BTreeMap<Option<LevelId>, Vec<Rhs>>,
    prefix: Vec<(Option<LevelId>, Rhs)>,
    postfix: Vec<(Option<LevelId>, Rhs)>,
    operands: Vec<Rhs>,
}

impl Draft {
    pub fn layer_operators(&mut self, grammar: &Grammar) -> Precedence {
        let mut precedence = Precedence::default();
        let mut needed = IdSet::new();
        for rule in grammar.rules.ids() {
            let operators = self.operators(grammar, rule);
            let levels = operators.infix.keys().copied().chain(operators.unary_levels()).flatten().collect();
            if operators.need_their_lines(grammar) {
                needed.insert_all(&levels);
                precedence.kept.push(rule);
                for part in self.rules.iter_mut().filter(|it| it.origin == rule) {
                    part.is_frozen = true;
                }
            } else if !IdSet::is_empty(&levels) && operators.are_ambiguous() && operators.have_levels() {
                precedence.spent.insert_all(&levels);
                self.build_layers(grammar, rule.into(), operators);
            } else {
                needed.insert_all(&levels);
            }
        }
        precedence.spent = precedence.spent.difference(&needed);
        precedence
    }

    fn operators(&self, grammar: &Grammar, rule: RuleId) -> Operators {
        let this = Item::Rule(rule.into());
        let mut operators = Operators::default();
        for (alternative, rhs) in
            grammar.rules[rule].alternatives.iter().zip(&self.rules[rule.into()].productions)
        {
            let with_level = |operator: Rhs| {
                let mut levels = operator.iter().filter_map(|item| match *item {
                    Item::Terminal(terminal) => grammar.terminals[terminal].precedence,
                    _ => None,
                });
                (alternative.precedence.or(levels.next_back()).map(|(level, _)| level), operator)
            };
            match &rhs[..] {
                [first, middle @ .., last] if *first == this && *last == this => {
                    for (level, operator) in self.ungroup(middle).into_iter().map(with_level) {
                        operators.infix.entry(level).or_default().push(operator);
                    }
                }
                [first, rest @ ..] if *first == this => {
                    operators.postfix.extend(self.ungroup(rest).into_iter().map(with_level));
                }
                [rest @ .., last] if *last == this => {
                    operators.prefix.extend(self.ungroup(rest).into_iter().map(with_level));
                }
                _ => operators.operands.push(rhs.clone()),
            }
        }
        operators
    }

    /// Each operator of a leading group such as `("+" | "-")` on its own, since each has its own level.
    fn ungroup(&self, items: &[Item]) -> Vec<Rhs> {
        match items {
            [Item::Rule(group), rest @ ..] if self.rules[*group].role == Role::Choice => {
                let branches = self.rules[*group].productions.iter().flat_map(|branch| self.ungroup(branch));
                branches.map(|branch| [&branch, rest].concat()).collect()
            }
            _ => vec![items.to_vec()],
        }
    }

    fn build_layers(&mut self, grammar: &Grammar, rule: NonterminalId, operators: Operators) {
        let Operators { mut infix, prefix, postfix, mut operands } = operators;
        let associativity = |level: Option<LevelId>| level.map(|level| grammar.levels[level].associativity);
        // A power operator can stay inside the prefix operators, as in `-a ^ -b`.
        let power = infix.last_entry().filter(|tightest| {
            associativity(*tightest.key()) == Some(Associativity::Right)
                && !prefix.is_empty()
                && prefix.iter().all(|(level, _)| level < tightest.key())
        });
        let power = power.map(|tightest| tightest.remove());

        let mut layer = rule;
        for (level, operators) in infix {
            layer = self.add_layer(layer, operators, |this, next| match associativity(level) {
                Some(Associativity::Left) => (Some(this), next),
                Some(Associativity::Right) => (Some(next), this),
                _ => (Some(next), next),
            });
        }
        let prefix_layer = Item::Rule(layer);
        if !prefix.is_empty() {
            layer =
                self.add_layer(layer, prefix.into_iter().map(|(_, it)| it).collect(), |this, _| (None, this));
        }
        if let Some(operators) = power {
            layer = self.add_layer(layer, operators, |_, next| (Some(next), prefix_layer));
        }
        operands
            .extend(postfix.into_iter().map(|(_, operator)| [vec![Item::Rule(layer)], operator].concat()));
        self.set(layer, operands);
    }

    /// Fills `layer` with these operators, and returns the next layer in. From the two layers,
    /// `operands` picks what stands to the left and to the right of an operator.
    fn add_layer(
        &mut self,
        layer: NonterminalId,
        operators: Vec<Rhs>,
        operands: impl Fn(Item, Item) -> (Option<Item>, Item),
    ) -> NonterminalId {
        let next = self.add_rule(layer);
        self.rules[next].layer += 1;
        if self.nullable.contains(layer) {
            self.nullable.insert(next);
        }
        let (left, right) = operands(Item::Rule(layer), Item::Rule(next));
        let applied =
            operators.into_iter().map(|operator| left.into_iter().chain(operator).chain([right]).collect());
        self.set(layer, applied.chain([vec![Item::Rule(next)]]).collect());
        next
    }
}

impl Operators {
    fn unary_levels(&self) -> impl Iterator<Item = Option<LevelId>> {
        self.prefix.iter().chain(&self.postfix).map(|(level, _)| *level)
    }

    fn are_ambiguous(&self) -> bool {
        !self.infix.is_empty() || (!self.prefix.is_empty() && !self.postfix.is_empty())
    }

    fn have_levels(&self) -> bool {
        !self.infix.contains_key(&None)
    }

    /// With a loose `not`, `a < not b < c` parses where `a < b < c` does not, which layers cannot say.
    fn need_their_lines(&self, grammar: &Grammar) -> bool {
        let levels = self.infix.keys().flatten();
        let mut non_associative =
            levels.filter(|&&it| grammar.levels[it].associativity == Associativity::None);
        non_associative.any(|&level| !self.have_levels() || self.unary_levels().any(|it| it <= Some(level)))
    }
}
