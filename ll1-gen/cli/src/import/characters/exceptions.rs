//! `A - B`, where both are characters or lists of words. Beyond that the result need not be context-free.

use std::collections::HashMap;

use crate::import::draft::Draft;
use crate::import::expr::Expr;
use crate::import::remarks::{Remarks, Translated};

/// How many parts of rules may be looked at, and how deeply.
const BUDGET: usize = 200_000;
const MOST_DEPTH: usize = 100;

pub fn resolve(draft: &mut Draft, remarks: &mut Remarks) -> Translated<()> {
    let rules = draft.rules.iter().map(|rule| (rule.name.clone(), rule.body())).collect();
    let mut resolver = Resolver { rules, budget: BUDGET };
    for body in draft.bodies_mut() {
        body.rewrite(&mut |part| {
            if let Expr::Except(_, minus) = *part {
                *part = resolver.options(part, 0).map(Expr::choice).unwrap_or_else(|| {
                    let help =
                        "both sides must be choices of characters or of literals, and something must be left";
                    remarks.untranslatable(minus, "this exception", help);
                    Expr::EMPTY
                });
            }
        });
    }
    remarks.check()
}

struct Resolver {
    rules: HashMap<String, Expr>,
    budget: usize,
}

impl Resolver {
    /// The class and the longer literals that an expression is a choice of: at least one.
    fn options(&mut self, expr: &Expr, depth: usize) -> Option<Vec<Expr>> {
        self.budget = self.budget.checked_sub(1).filter(|_| depth < MOST_DEPTH)?;
        let mut options = Vec::new();
        match expr {
            Expr::Class(_) | Expr::Literal(_) => options.push(expr.clone()),
            Expr::Name(name) => {
                let body = self.rules.get(name)?.clone();
                self.budget = self.budget.checked_sub(body.size())?;
                options = self.options(&body, depth + 1)?;
            }
            Expr::Choice(branches) => {
                for branch in branches {
                    options.extend(self.options(branch, depth + 1)?);
                }
            }
            Expr::Except(pair, _) => {
                let (all, left_out) =
                    (self.options(&pair[0], depth + 1)?, self.options(&pair[1], depth + 1)?);
                self.budget = self.budget.checked_sub(all.len() * left_out.len())?;
                let characters = left_out.iter().find_map(Expr::as_class);
                for option in all.into_iter().filter(|option| !left_out.contains(option)) {
                    match option.as_class().zip(characters.as_ref()).map(|(all, some)| all.without(some)) {
                        Some(rest) if rest.is_empty() => {}
                        Some(rest) => options.push(Expr::Class(rest)),
                        None => options.push(option),
                    }
                }
            }
            _ => return None,
        }
        let (characters, mut words): (Vec<_>, Vec<_>) =
            options.into_iter().partition(|it| it.as_class().is_some());
        if !characters.is_empty() {
            words.push(Expr::Class(Expr::Choice(characters).as_class()?));
        }
        Some(words).filter(|options| !options.is_empty())
    }
}
