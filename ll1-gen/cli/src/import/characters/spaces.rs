//! Makes one token of a run of white space, where that keeps the language.
//!
//! Standards put `ws ::= [ \t]*` on both sides of every sign. Read by characters, a run could then be divided
//! between two rules at any place, and the parser would follow each.

use std::collections::HashSet;

use crate::import::class::Class;
use crate::import::draft::{Draft, Token, rules_where};
use crate::import::expr::{Count, Expr};

/// Each costs a pass over the grammar.
const MOST_RULES: usize = 4;

/// Returns the characters of the new tokens.
pub fn join(draft: &mut Draft) -> Class {
    let runs: Vec<_> =
        (0..draft.rules.len()).filter_map(|rule| Some((rule, run(&draft.rules[rule].body())?))).collect();
    let mut joined = Vec::new();
    for (rule, (class, count)) in runs.iter().take(MOST_RULES) {
        // Tokens that overlap could divide a run between them.
        let is_alone = runs.iter().all(|(other, (others, _))| other == rule || !others.intersects(class));
        if is_alone && !can_go_on(draft, &draft.rules[*rule].name, class, *count) {
            let name = draft.fresh_name(&format!(
                "{}_RUN",
                draft.rules[*rule].name.trim_matches(['_', '\'']).to_uppercase()
            ));
            draft.tokens.push(Token::new(&name, Some(Expr::Class(class.clone()).repeated(Count::SOME))));
            draft.rules[*rule].set_body(Expr::Name(name).repeated(Count { most: Some(1), ..*count }));
            joined.push(class);
        }
    }
    Class::union(joined)
}

/// The characters and the count of `[ \t]*` or `[ \t]+`.
pub fn run(body: &Expr) -> Option<(Class, Count)> {
    let Expr::Repeat(item, count @ (Count::ANY | Count::SOME)) = body else { return None };
    item.as_class().filter(|class| class.characters().all(char::is_whitespace)).map(|class| (class, *count))
}

/// Whether a character of the run can follow it, other than in a further run that may as well be empty.
fn can_go_on(draft: &Draft, rule: &str, class: &Class, count: Count) -> bool {
    let nullable =
        rules_where(&draft.rules, |body, nullable| body.can_be_empty(&|name| nullable.contains(name)));
    let edges = Edges { nullable: &nullable };
    let starts = |expr: &Expr, rules: &HashSet<String>| {
        edges.any(expr, Side::First, &|leaf| match leaf {
            Expr::Name(name) => rules.contains(name) && (name != rule || count == Count::SOME),
            _ => leaf.first_characters().intersects(class),
        })
    };
    let ends = |expr: &Expr, rules: &HashSet<String>| {
        edges.any(
            expr,
            Side::Last,
            &|leaf| matches!(leaf, Expr::Name(name) if name == rule || rules.contains(name)),
        )
    };
    let (starting, ending) = (rules_where(&draft.rules, starts), rules_where(&draft.rules, ends));
    for part in draft
        .rules
        .iter()
        .filter(|it| it.name != rule)
        .flat_map(|it| &it.alternatives)
        .flat_map(|it| it.body.parts())
    {
        let items = match part {
            Expr::Repeat(item, count) if count.most != Some(1) => vec![&**item; 2],
            Expr::Sequence(items) => items.iter().collect(),
            _ => continue,
        };
        let mut is_after_run = false;
        for item in items {
            if is_after_run && starts(item, &starting) {
                return true;
            }
            is_after_run = ends(item, &ending) || is_after_run && edges.can_be_empty(item);
        }
    }
    false
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    First,
    Last,
}

struct Edges<'a> {
    nullable: &'a HashSet<String>,
}

impl Edges<'_> {
    /// Whether `holds` for a name, a literal or a class that can stand at this side of the expression.
    fn any(&self, expr: &Expr, side: Side, holds: &dyn Fn(&Expr) -> bool) -> bool {
        let mut children: Vec<_> = expr.children().iter().collect();
        if side == Side::Last {
            children.reverse();
        }
        for child in &children {
            if self.any(child, side, holds) {
                return true;
            } else if matches!(expr, Expr::Sequence(_)) && !self.can_be_empty(child) {
                break;
            }
        }
        children.is_empty() && holds(expr)
    }

    fn can_be_empty(&self, expr: &Expr) -> bool {
        expr.can_be_empty(&|name| self.nullable.contains(name))
    }
}
