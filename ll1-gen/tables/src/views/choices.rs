//! The enums, and the type of each rule that always gives exactly one child.

use std::collections::HashSet;

use ll1_grammar::grammar::{Expr, Form, Grammar, RuleId, Symbol};
use ll1_grammar::support::IdVec;

use super::{Budget, Child, Choice, ChoiceId, ChoiceOrigin, OverBudget, View};

pub struct Choices {
    pub all: IdVec<ChoiceId, Choice>,
    /// None for a `_rule` that is not one child.
    pub rules: IdVec<RuleId, Option<RuleView>>,
}

#[derive(Clone, Copy)]
pub struct RuleView {
    pub view: View,
    /// Whether it is a `_rule` with fields, which belong to the nodes that use it.
    pub lends_fields: bool,
}

/// How deeply the enums of `_rules` may hold each other: well within what rustc can lay out.
const MAX_NESTING: usize = 16;

impl Choices {
    pub fn of_rules(grammar: &Grammar, budget: &mut Budget) -> Self {
        let mut choices = Self { all: IdVec::new(), rules: IdVec::filled(None, grammar.rules.len()) };
        // Each round types the rules whose symbols were typed in earlier rounds.
        for _ in 0..MAX_NESTING {
            let mut typed = Vec::new();
            for rule in grammar.rules.ids() {
                if choices.rules[rule].is_none()
                    && let Some(view) = choices.rule_view(grammar, rule, budget)
                {
                    typed.push((rule, view));
                }
            }
            if typed.is_empty() {
                break;
            }
            for (rule, view) in typed {
                choices.rules[rule] = Some(view);
            }
        }
        choices
    }

    /// Keeps the views as variants if the kind of a child tells them apart, and else spells them out.
    pub fn between(
        &self,
        origin: ChoiceOrigin,
        mut variants: Vec<View>,
        budget: &mut Budget,
    ) -> Result<Choice, OverBudget> {
        let mut seen = HashSet::new();
        variants.retain(|&view| seen.insert(view));
        let mut children = Vec::new();
        for variant in &variants {
            budget.spend(self.children(variant).len())?;
            children.extend_from_slice(self.children(variant));
        }
        let with_repeats = children.len();
        Child::sort_and_dedup(&mut children);
        if children.len() < with_repeats {
            variants = children.iter().map(|&child| View::Single(child)).collect();
        }
        Ok(Choice { origin, variants, children })
    }

    /// An enum, unless there is nothing to choose.
    pub fn view_of(&mut self, choice: Choice) -> View {
        if let [only] = choice.variants[..] { only } else { View::Choice(self.all.push(choice)) }
    }

    pub fn children<'a>(&'a self, view: &'a View) -> &'a [Child] {
        match view {
            View::Single(child) => std::slice::from_ref(child),
            View::Choice(choice) => &self.all[*choice].children,
        }
    }

    fn rule_view(&mut self, grammar: &Grammar, id: RuleId, budget: &mut Budget) -> Option<RuleView> {
        let rule = &grammar.rules[id];
        let mut parts = Vec::new();
        let mut names_kinds = false;
        for alternative in &rule.alternatives {
            match alternative.kind {
                Some(kind) => {
                    names_kinds |= grammar.kinds[kind].name != rule.name;
                    parts.push(RuleView { view: View::Single(Child::Node(kind)), lends_fields: false });
                }
                None => self.collect_single_symbols(&alternative.body, &mut parts)?,
            }
        }
        let choice = self
            .between(ChoiceOrigin::Rule(id), parts.iter().map(|part| part.view).collect(), budget)
            .ok()?;
        let view = if names_kinds { View::Choice(self.all.push(choice)) } else { self.view_of(choice) };
        Some(RuleView { view, lends_fields: parts.iter().any(|part| part.lends_fields) })
    }

    /// Fails unless every way through `expr` is one symbol that has a type.
    fn collect_single_symbols(&self, expr: &Expr, parts: &mut Vec<RuleView>) -> Option<()> {
        match &expr.form {
            Form::Symbol(Symbol::Rule(rule)) => parts.push(self.rules[*rule]?),
            Form::Symbol(Symbol::Terminal(terminal)) => {
                parts.push(RuleView { view: View::Single(Child::Token(*terminal)), lends_fields: false });
            }
            Form::Choice(branches) => {
                for branch in branches {
                    self.collect_single_symbols(branch, parts)?;
                }
            }
            Form::Sequence(items) => {
                let mut items = items.iter().filter(|item| !matches!(item.form, Form::Guard(_)));
                let (Some(only), None) = (items.next(), items.next()) else { return None };
                self.collect_single_symbols(only, parts)?;
            }
            Form::Field(_, inner) => {
                self.collect_single_symbols(inner, parts)?;
                parts.last_mut()?.lends_fields = true;
            }
            Form::Repeat(..) | Form::Guard(_) => return None,
        }
        Some(())
    }
}
