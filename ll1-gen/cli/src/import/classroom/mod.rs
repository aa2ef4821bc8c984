//! Grammars as they stand in lecture notes and on blackboards. They stay plain BNF, production for production.

mod layout;
mod words;

use std::collections::HashSet;

use ll1_gen::tooling::foreign::Sketch;
use ll1_gen::tooling::grammar::Notation;

use super::draft::{Draft, Rule, merged};
use super::expr::Expr;
use super::remarks::{Remarks, Translated, list, quote};
use words::{Sort, Symbol};

/// A rule as the symbols of each alternative.
struct Written {
    rule: Rule,
    alternatives: Vec<Vec<Symbol>>,
}

pub fn read(source: &str, remarks: &mut Remarks) -> Translated<Draft> {
    let notes = layout::read(source, remarks)?;
    let bodies = words::split(&notes, remarks)?;
    let mut rules = Vec::new();
    for (written, symbols) in notes.rules.iter().zip(bodies) {
        let rule = Rule {
            comments: written.comments.clone(),
            alternatives: Vec::new(),
            ..Rule::new(&written.name, written.span, Expr::EMPTY)
        };
        rules.push(Written {
            rule,
            alternatives: symbols.split(|it| it.is("|")).map(<[_]>::to_vec).collect(),
        });
    }
    drop_terminators(&mut rules, remarks);
    if sketch(&rules).slash_is_choice() {
        part_at_slashes(&mut rules, remarks);
    }
    drop_empty_marks(&mut rules, remarks);

    let mut draft = Draft::new(Notation::Textbook, Vec::new());
    for Written { mut rule, alternatives } in rules {
        for symbols in expand_ranges(alternatives, remarks) {
            rule.add(Expr::sequence(symbols.iter().map(|symbol| meaning(symbol, remarks))));
        }
        draft.rules.push(rule);
    }
    remarks.check()?;
    // Productions are numbered in the order written, so only neighbours are joined.
    let mut joined = Vec::new();
    for run in draft.rules.chunk_by(|one, next| one.name == next.name) {
        joined.extend(merged(run.to_vec()));
    }
    draft.rules = joined;
    draft.starts.extend(notes.start.filter(|start| *start != draft.rules[0].name));
    draft.declarations = notes.declarations;
    say_which_terminals(&draft, remarks);
    Ok(draft)
}

fn sketch(rules: &[Written]) -> Sketch<'_> {
    fn words(symbols: &[Symbol]) -> Vec<&str> {
        symbols
            .iter()
            .map(|symbol| if symbol.sort == Sort::Quoted { "\"\"" } else { &*symbol.text })
            .collect()
    }
    Sketch(
        rules
            .iter()
            .map(|it| (&*it.rule.name, it.alternatives.iter().map(|symbols| words(symbols)).collect()))
            .collect(),
    )
}

/// A `;`, a `.` or a `,` after every rule.
fn drop_terminators(rules: &mut [Written], remarks: &mut Remarks) {
    let ends_in = |symbols: &Vec<Symbol>, sign: &str| symbols.last().is_some_and(|last| last.is(sign));
    for sign in [";", ".", ","] {
        let (last, others) = (rules.len() - 1, usize::from(sign == "," && rules.len() > 1));
        let ends_all = rules[..=last - others]
            .iter()
            .all(|it| it.alternatives.last().is_some_and(|it| ends_in(it, sign)));
        // A terminal would hardly end just the last alternative, in rule after rule.
        let is_uneven = rules.iter().any(|it| it.alternatives.iter().any(|it| !ends_in(it, sign)));
        if ends_all && (is_uneven || rules.len() > 2 && sign != "," || last > 0 && sign == ".") {
            for symbols in rules.iter_mut().filter_map(|it| it.alternatives.last_mut()) {
                if let Some(terminator) = symbols.pop_if(|last| last.is(sign)) {
                    remarks
                        .assumed(terminator.span, format!("the `{sign}` that ends each rule is no terminal"));
                }
            }
            return;
        }
    }
}

fn part_at_slashes(rules: &mut [Written], remarks: &mut Remarks) {
    for Written { rule, alternatives } in rules {
        let mut parts = Vec::new();
        for symbols in alternatives.iter() {
            let Some(slash) = symbols.iter().find(|symbol| symbol.is("/")) else {
                parts.push(symbols.clone());
                continue;
            };
            remarks.assumed(slash.span, "`/` parts alternatives; a terminal would be written `\"/\"`");
            for part in symbols.split(|symbol| symbol.is("/")) {
                if part.is_empty() || matches!(part, [only] if only.text == rule.name) {
                    let help = "write `|` between alternatives, or put the terminal in quotes";
                    remarks.untranslatable(slash.span, "a `/` that may be a choice or a terminal", help);
                }
                parts.push(part.to_vec());
            }
        }
        *alternatives = parts;
    }
}

fn drop_empty_marks(rules: &mut [Written], remarks: &mut Remarks) {
    let marks = sketch(rules).empty_marks();
    let marks: HashSet<_> =
        marks.into_iter().map(|(rule, mark)| (rule.to_owned(), mark.to_owned())).collect();
    for Written { rule, alternatives } in rules {
        for symbols in alternatives {
            let [only] = &symbols[..] else { continue };
            if only.sort == Sort::Bare && marks.contains(&(rule.name.clone(), only.text.clone())) {
                if only.text != "ε" {
                    remarks
                        .assumed(only.span, format!("{} alone is the empty production", quote(&only.text)));
                }
                symbols.clear();
            }
        }
    }
}

/// `0 | 1 | … | 9`, and the alternatives `a-z`, `a..z` and `[0-9]`.
fn expand_ranges(alternatives: Vec<Vec<Symbol>>, remarks: &mut Remarks) -> Vec<Vec<Symbol>> {
    let is_dots = |text: &str| matches!(text, ".." | "..." | "...." | "…" | "⋯" | "···");
    let text = |symbols: &[Symbol]| symbols.iter().map(|symbol| &*symbol.text).collect::<String>();
    let mut expanded = Vec::new();
    for (index, symbols) in alternatives.iter().enumerate() {
        let (Some(first), Some(last)) = (symbols.first(), symbols.last()) else {
            expanded.push(Vec::new());
            continue;
        };
        let (whole, span) = (text(symbols), first.span.join(last.span));
        let has_rule = symbols.iter().any(|symbol| symbol.sort == Sort::Name);
        let is_bare = symbols.iter().all(|symbol| symbol.sort == Sort::Bare);
        let letters = if is_dots(&whole) && is_bare {
            let neighbour = |at: usize| alternatives.get(at).map(|it| text(it)).unwrap_or_default();
            let between = range(&neighbour(index.wrapping_sub(1)), &neighbour(index + 1));
            if between.is_none() && whole != ".." {
                remarks.untranslatable(span, "these dots", "write every alternative that they stand for");
            }
            between.map(|letters| letters[1..letters.len() - 1].to_vec())
        } else if has_rule {
            None
        } else {
            let inside = whole.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(&whole);
            // With spaces, `a - b` is a difference.
            let has_dash = is_bare && span.range().len() == whole.len();
            let mut signs = ["...", "..", "…"].into_iter().chain(has_dash.then_some("-"));
            signs.find_map(|sign| inside.split_once(sign)).and_then(|(from, to)| range(from, to))
        };
        match letters {
            Some(letters) => {
                remarks.assumed(span, format!("{} is a range of characters", quote(&whole)));
                expanded.extend(
                    letters.iter().map(|it| vec![Symbol { text: it.to_string(), span, sort: Sort::Quoted }]),
                );
            }
            None => expanded.push(symbols.clone()),
        }
    }
    expanded
}

/// Both ends are digits, or letters of one case.
fn range(from: &str, to: &str) -> Option<Vec<char>> {
    let (&[from], &[to]) = (from.as_bytes(), to.as_bytes()) else { return None };
    let sorts = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    (from < to && sorts.iter().any(|is_of_sort| is_of_sort(&from) && is_of_sort(&to)))
        .then(|| (from..=to).map(char::from).collect())
}

fn meaning(symbol: &Symbol, remarks: &mut Remarks) -> Expr {
    match (symbol.sort, &*symbol.text) {
        (Sort::Name, name) => Expr::Name(name.to_owned()),
        (Sort::Bare, "ε" | "ϵ" | "%empty") => Expr::EMPTY,
        (Sort::Bare, "$" | "eof" | "EOF") => Expr::EndOfInput,
        (Sort::Bare, word @ ("λ" | "lambda" | "epsilon")) => {
            remarks.assumed(symbol.span, format!("`{word}` among other symbols is a terminal"));
            Expr::text(word)
        }
        (_, text) => Expr::text(text),
    }
}

/// A list of them shows at a glance whether the words were split as meant.
fn say_which_terminals(draft: &Draft, remarks: &mut Remarks) {
    let terminals: Vec<_> = draft.literals().into_iter().map(|literal| literal.text).collect();
    let is_word = |text: &&String| {
        text.contains(char::is_alphabetic)
            && (text.len() > 1 || text.contains(char::is_uppercase) || *text == "e")
    };
    let words: Vec<_> = terminals.iter().filter(is_word).collect();
    if !words.is_empty() {
        remarks.assumed(
            None,
            format!("each of these is one terminal, which matches its own spelling: {}", list(&words)),
        );
    }
}
