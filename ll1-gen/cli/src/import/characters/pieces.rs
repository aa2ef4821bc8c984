//! Makes tokens of classes of characters, and finds the tokens that a lexer alone cannot tell apart.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::grammar::{Literal, Span};

use super::spaces;
use crate::import::class::Class;
use crate::import::draft::{Draft, Rule, Token};
use crate::import::expr::Expr;

/// A piece with no more characters is written as their literals, and a class with no more pieces in its place.
const FEW: usize = 3;

/// Cuts the classes of the rules into pieces that do not overlap, so that each character is one token wherever it
/// stands. A class becomes the choice of its pieces. No piece is partly in `apart`.
///
/// `None` if there would be too many.
pub fn cut(draft: &mut Draft, apart: &Class) -> Option<()> {
    let (mut classes, mut seen) = (Vec::new(), HashSet::new());
    for rule in &draft.rules {
        for part in rule.alternatives.iter().flat_map(|alternative| alternative.body.parts()) {
            if let Some(class) = single_class(part).filter(|class| seen.insert(class.clone())) {
                classes.push((class, rule.name.clone(), rule.span));
            }
        }
    }
    let apart = apart.intersection(&Class::union(classes.iter().map(|(class, ..)| class)));
    if !apart.is_empty() && seen.insert(apart.clone()) {
        classes.push((apart, String::new(), Span::default()));
    }
    let mut whole_rules = HashMap::new();
    let starts: HashSet<_> = draft.starts.iter().chain(&draft.spare_starts).collect();
    for rule in draft.rules.iter().filter(|rule| !starts.contains(&rule.name)).rev() {
        let is_class = |expr: &Expr| matches!(expr, Expr::Class(_));
        whole_rules.extend(
            rule.body()
                .as_class()
                .filter(|_| rule.body().branches().iter().all(is_class))
                .map(|class| (class, rule.name.clone())),
        );
    }

    let (mut choices, mut made_tokens) = (vec![Vec::new(); classes.len()], HashSet::new());
    for (piece, holders) in Class::partition(&classes.iter().map(|(class, ..)| class).collect::<Vec<_>>())? {
        let tokens = literals(&piece).unwrap_or_else(|| {
            let name = whole_rules
                .get(&piece)
                .cloned()
                .unwrap_or_else(|| draft.fresh_name(&piece_name(&piece, &classes[holders[0]].1)));
            made_tokens.insert(name.clone());
            draft.tokens.push(Token::new(&name, Some(Expr::Class(piece))));
            vec![Expr::Name(name)]
        });
        for holder in holders {
            choices[holder].extend(tokens.iter().cloned());
        }
    }
    let mut comments = HashMap::new();
    draft.rules.retain_mut(|rule| {
        let is_token = made_tokens.contains(&rule.name);
        if is_token {
            comments.insert(rule.name.clone(), std::mem::take(&mut rule.comments));
        }
        !is_token
    });
    for token in &mut draft.tokens {
        token.comments.extend(comments.remove(&token.name).unwrap_or_default());
    }
    let choices = classes
        .into_iter()
        .zip(choices)
        .map(|((class, rule, span), pieces)| (class, (Expr::choice(pieces), rule, span)));
    replace_classes(draft, choices.collect());
    Some(())
}

/// A class that is an alternative among single symbols is written there, and any other of many pieces gets a rule.
fn replace_classes(draft: &mut Draft, mut choices: HashMap<Class, (Expr, String, Span)>) {
    let (mut rules, mut helpers) = (std::mem::take(&mut draft.rules), HashMap::new());
    for rule in &mut rules {
        let (mut branches, mut new_rules) = (Vec::new(), Vec::new());
        let is_list = rule.alternatives.iter().all(|alternative| alternative.body.items().len() == 1);
        for mut body in rule.alternatives.drain(..).map(|alternative| alternative.body) {
            let is_whole = is_list && single_class(&body).is_some();
            body.rewrite(&mut |part| {
                let Some(class) = single_class(part) else { return };
                let Some((choice, owner, span)) = choices.get_mut(&class) else { return };
                if is_whole || choice.branches().len() <= FEW {
                    return *part = choice.clone();
                }
                let name = helpers.entry(class).or_insert_with(|| {
                    let name = draft.fresh_name(&format!("_{}_class", owner.trim_matches(['_', '\''])));
                    new_rules.push(Rule::helper(&name, *span, choice.clone()));
                    name
                });
                *part = Expr::Name(name.clone());
            });
            branches.push(body);
        }
        rule.set_body(Expr::choice(branches).without_repeated_branches());
        draft.rules.push(rule.clone());
        draft.rules.extend(new_rules);
    }
}

/// The tokens whose text can also be read, or begun, as another token. `%lookahead` keeps both readings.
pub fn overlapping(draft: &Draft) -> Option<Vec<Expr>> {
    let used: HashSet<_> = draft.rules.iter().flat_map(Rule::uses).collect();
    let named = draft.tokens.iter().filter(|token| used.contains(&*token.name));
    let mut tokens: Vec<_> =
        named.filter_map(|it| Some((Expr::Name(it.name.clone()), it.pattern.clone()?))).collect();
    tokens.extend(
        draft.literals().into_iter().map(|literal| (Expr::Literal(literal.clone()), Expr::Literal(literal))),
    );
    let firsts: Vec<_> = tokens.iter().map(|(_, pattern)| pattern.first_characters()).collect();
    let mut overlapping = HashSet::new();
    for (_, holders) in Class::partition(&firsts.iter().collect::<Vec<_>>())? {
        for &one in &holders {
            let mut others = holders.iter().filter(|&&other| other != one).take(1000);
            if others.any(|&other| can_hide(&tokens[one].1, &tokens[other].1)) {
                overlapping.insert(one);
            }
        }
    }
    let tokens = tokens.into_iter().enumerate().filter(|(index, _)| overlapping.contains(index));
    Some(tokens.map(|(_, (symbol, _))| symbol).collect())
}

/// Whether the lexer may prefer one token where a text is meant as another that can begin alike.
fn can_hide(one: &Expr, other: &Expr) -> bool {
    match (one, other) {
        (Expr::Literal(one), Expr::Literal(other)) => {
            one.text.len() >= other.text.len()
                && Class::of_each(one).zip(Class::of_each(other)).all(|(a, b)| a.intersects(&b))
        }
        // A word that starts with a keyword is one word.
        (_, Expr::Literal(_)) => spaces::run(one).is_some(),
        _ => true,
    }
}

fn single_class(expr: &Expr) -> Option<Class> {
    expr.as_class().filter(|_| !matches!(expr, Expr::Choice(_)))
}

fn literals(piece: &Class) -> Option<Vec<Expr>> {
    let characters: Vec<_> = piece.characters().take(FEW + 1).collect();
    match characters[..] {
        // Unicode has a third `k` and a third `s`.
        [upper, lower]
            if upper.is_ascii_uppercase() && lower == upper.to_ascii_lowercase() && !"ks".contains(lower) =>
        {
            Some(vec![Expr::Literal(Literal { text: lower.to_string(), ignores_case: true })])
        }
        _ => (characters.len() <= FEW)
            .then(|| characters.iter().map(|it| Expr::text(&it.to_string())).collect()),
    }
}

/// `DIGIT_3_TO_9` or `LETTER_A_TO_F`, or else a name after the first rule that has the piece.
fn piece_name(piece: &Class, rule: &str) -> String {
    match piece.ranges().collect::<Vec<_>>()[..] {
        [(first, last)] if first.is_ascii_digit() && last.is_ascii_digit() => {
            format!("DIGIT_{first}_TO_{last}")
        }
        [(first, last)] if first.is_ascii_uppercase() && last.is_ascii_uppercase() => {
            format!("UPPER_{first}_TO_{last}")
        }
        [(first, last)] if first.is_ascii_lowercase() && last.is_ascii_lowercase() => {
            format!("LOWER_{first}_TO_{last}").to_uppercase()
        }
        _ => format!("{}_SET", rule.trim_matches(['_', '\'']).to_uppercase()),
    }
}
