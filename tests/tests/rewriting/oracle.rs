//! The trees of a grammar by brute force: combine all phrases bottom-up until nothing new comes.

use std::collections::{BTreeMap, BTreeSet};

use crate::ebnf::{Ebnf, Expr};

/// Phrases of one letter a token, each with up to two of its readings: two are enough to show ambiguity.
/// A reading is a run of trees, each after a [`CHILD`] and its fields.
pub type Phrases = BTreeMap<String, BTreeSet<String>>;

const CHILD: &str = "\n";

/// For each rule, its phrases that are `wanted`. Whatever is wanted, so must all its parts be.
pub fn phrases(grammar: &Ebnf, wanted: &dyn Fn(&str) -> bool) -> Vec<Phrases> {
    let mut rules = vec![Phrases::new(); grammar.rules.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (index, rule) in grammar.rules.iter().enumerate().rev() {
            for (body, kind) in &rule.alternatives {
                let mut found = matches(body, &rules, wanted);
                if let Some(kind) = kind {
                    found =
                        reread(found, |children| format!("{CHILD}({kind}{})", children.replace(CHILD, " ")));
                }
                has_grown |= merge(&mut rules[index], found);
            }
        }
    }
    rules
}

/// A reading as an s-expression, which shows no fields.
pub fn sexp(reading: &str) -> String {
    reading.trim_start().replace("x:", "").replace("y:", "")
}

fn matches(expr: &Expr, rules: &[Phrases], wanted: &dyn Fn(&str) -> bool) -> Phrases {
    let single = |phrase: String, reading: String| Phrases::from([(phrase, BTreeSet::from([reading]))]);
    let empty = || single(String::new(), String::new());
    let inner = |expr| matches(expr, rules, wanted);
    match expr {
        Expr::Token(letter) => single(letter.to_string(), format!("{CHILD}\"{letter}\"")),
        Expr::Rule(index) => rules[*index].clone(),
        Expr::Sequence(items) => items.iter().fold(empty(), |left, item| join(&left, &inner(item), wanted)),
        Expr::Choice(items) => items.iter().fold(Phrases::new(), |mut all, item| {
            merge(&mut all, inner(item));
            all
        }),
        Expr::Field(name, item) => reread(inner(item), |run| run.replace(CHILD, &format!("{CHILD}{name}:"))),
        Expr::Repeat(item, sign) => {
            let once = inner(item);
            let mut all = once.clone();
            while *sign != '?' && {
                let more = join(&all, &once, wanted);
                merge(&mut all, more)
            } {}
            if *sign != '+' {
                merge(&mut all, empty());
            }
            all
        }
    }
}

fn join(left: &Phrases, right: &Phrases, wanted: &dyn Fn(&str) -> bool) -> Phrases {
    let (mut joined, mut phrase) = (Phrases::new(), String::new());
    for (start, firsts) in left {
        for (end, lasts) in right {
            phrase.clone_from(start);
            phrase.push_str(end);
            if wanted(&phrase) {
                let both = firsts.iter().flat_map(|first| lasts.iter().map(move |last| first.clone() + last));
                merge(&mut joined, Phrases::from([(phrase.clone(), both.collect())]));
            }
        }
    }
    joined
}

fn reread(phrases: Phrases, change: impl Fn(&str) -> String) -> Phrases {
    phrases.into_iter().map(|(phrase, runs)| (phrase, runs.iter().map(|run| change(run)).collect())).collect()
}

/// Returns whether anything was new.
fn merge(all: &mut Phrases, more: Phrases) -> bool {
    let mut has_grown = false;
    for (phrase, readings) in more {
        let known = all.entry(phrase).or_default();
        for reading in readings {
            has_grown |= known.len() < 2 && known.insert(reading);
        }
    }
    has_grown
}
