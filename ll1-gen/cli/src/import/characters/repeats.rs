//! Leaves only the repetitions that a `.ll1` file can have: `?`, and `*` and `+` of what cannot be empty.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::grammar::Span;

use crate::import::draft::{Draft, Rule, rules_where};
use crate::import::expr::{Count, Expr};
use crate::import::remarks::{Remarks, Translated, quote};

/// How many symbols writing out may add to a grammar.
const BUDGET: usize = 100_000;
/// How many optional copies stand in one rule.
const MOST_IN_A_ROW: usize = 16;

pub fn write_out(draft: &mut Draft, remarks: &mut Remarks) -> Translated<()> {
    let starts: Vec<_> = draft.starts.iter().chain(&draft.spare_starts).cloned().collect();
    let was_reached = draft.reached_from(starts.iter().map(String::as_str).collect());
    let mut rules = std::mem::take(&mut draft.rules);
    let nullable = rules_where(&rules, |body, nullable| body.can_be_empty(&|name| nullable.contains(name)));
    let names: HashSet<_> = rules.iter().map(|rule| &rule.name).collect();
    let with_text = rules_where(&rules, |body, with_text| {
        body.parts().any(|part| match part {
            Expr::Name(name) => with_text.contains(name) || !names.contains(name),
            _ => matches!(part, Expr::Literal(_) | Expr::EndOfInput),
        })
    });
    let bodies =
        rules.iter().map(|rule| (rule.name.clone(), (rule.body(), rule.span, rule.is_helper))).collect();
    let mut writer = Writer {
        draft,
        nullable,
        with_text,
        bodies,
        non_empty: HashMap::new(),
        pending: Vec::new(),
        budget: BUDGET,
    };
    rules.reverse();
    while let Some((mut rule, mut fits)) = writer.next_helper().or_else(|| Some((rules.pop()?, true))) {
        let mut body = rule.body();
        body.rewrite(&mut |part| {
            if let Expr::Repeat(item, count) = part {
                let written = writer.repetition(item.take(), *count, &rule).filter(|_| fits);
                fits = written.is_some();
                *part = written.unwrap_or(Expr::EMPTY);
            }
        });
        if !fits {
            return Err(remarks.too_large(
                rule.span,
                format!("the repetitions of {} are too large to write out", quote(&rule.name)),
            ));
        }
        rule.set_body(body);
        writer.draft.rules.push(rule);
    }
    // A helper may have taken the place of a rule everywhere.
    let names = draft.rules.iter().filter(|rule| !rule.is_helper).map(|rule| &rule.name);
    let roots = names.filter(|name| !was_reached.contains(*name)).chain(&starts);
    let needed = draft.reached_from(roots.map(String::as_str).collect());
    draft.rules.retain(|rule| needed.contains(&rule.name));
    Ok(())
}

struct Writer<'d> {
    draft: &'d mut Draft,
    nullable: HashSet<String>,
    /// The rules that can match more than the empty text.
    with_text: HashSet<String>,
    bodies: HashMap<String, (Expr, Span, bool)>,
    /// For a nullable rule, the helper that has its other sentences.
    non_empty: HashMap<String, String>,
    pending: Vec<Pending>,
    budget: usize,
}

enum Pending {
    Written(Rule),
    NonEmpty(String),
}

impl Writer<'_> {
    /// `None` if the budget runs out.
    fn repetition(&mut self, mut item: Expr, mut count: Count, rule: &Rule) -> Option<Expr> {
        if count.most != Some(1) && item.can_be_empty(&|name| self.nullable.contains(name)) {
            self.budget = self.budget.checked_sub(item.size_without_empty())?;
            let Some(rest) = self.without_empty(&item) else { return Some(Expr::EMPTY) };
            (item, count.least) = (rest, 0);
        }
        if count.sign().is_some() {
            return Some(item.repeated(count));
        }
        self.budget = self.budget.checked_sub(item.size().checked_mul(count.most.unwrap_or(count.least))?)?;
        let mut items = vec![item.clone(); count.least];
        match count.most {
            Some(most) => items.push(self.up_to(&item, most - count.least, rule)),
            None => *items.last_mut()? = item.repeated(Count::SOME),
        }
        Some(Expr::sequence(items))
    }

    fn up_to(&mut self, item: &Expr, most: usize, rule: &Rule) -> Expr {
        if most <= MOST_IN_A_ROW {
            return Expr::sequence(vec![item.clone().repeated(Count::OPTIONAL); most]);
        }
        // Nested, so that the parser never has to guess which rule a copy belongs to.
        let mut rest = Expr::EMPTY;
        for copies in 1..=most {
            rest = Expr::sequence([item.clone(), rest]).repeated(Count::OPTIONAL);
            if copies % MOST_IN_A_ROW == 0 || copies == most {
                let name = self
                    .draft
                    .fresh_name(&format!("_{}_up_to_{copies}", rule.name.trim_matches(['_', '\''])));
                self.pending.push(Pending::Written(Rule::helper(&name, rule.span, rest)));
                rest = Expr::Name(name);
            }
        }
        rest
    }

    fn without_empty(&mut self, expr: &Expr) -> Option<Expr> {
        let Self { draft, nullable, with_text, non_empty, pending, .. } = self;
        expr.non_empty(&|name| nullable.contains(name), &mut |name| {
            with_text.get(name)?;
            let helper = non_empty.entry(name.to_owned()).or_insert_with(|| {
                pending.push(Pending::NonEmpty(name.to_owned()));
                draft.fresh_name(&format!("_some_{}", name.trim_start_matches('_')))
            });
            Some(Expr::Name(helper.clone()))
        })
    }

    /// With whether the budget sufficed for it.
    fn next_helper(&mut self) -> Option<(Rule, bool)> {
        Some(match self.pending.pop()? {
            Pending::Written(rule) => (rule, true),
            Pending::NonEmpty(name) => {
                let (body, span, is_helper) = self.bodies[&name].clone();
                let budget = self.budget.checked_sub(body.size_without_empty());
                self.budget = budget.unwrap_or(0);
                let body = budget.and_then(|_| self.without_empty(&body)).unwrap_or(Expr::EMPTY);
                let rule = Rule::helper(&self.non_empty[&name], span, body);
                (Rule { kind: (!is_helper).then_some(name), ..rule }, budget.is_some())
            }
        })
    }
}
