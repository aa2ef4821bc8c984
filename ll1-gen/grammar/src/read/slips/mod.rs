//! Slips in the textbook notation, where any word is a valid terminal.
//!
//! What is almost surely a slip is an error. What a grammar might really mean is a warning, and is
//! read as written. Quotes silence both.

mod classroom;
mod split;
mod word;

use std::collections::{HashMap, HashSet};

use super::limits;
use super::report::{FULL_NOTATION_ONLY, Report, quote, quote_literal};
use super::syntax::{Alternative, EMPTY, Expr, File, Rule, TEXTBOOK_EMPTY, TEXTBOOK_END, Word, alternatives};
use crate::diagnostic::{Code, Diagnostic};
use split::Names;
use word::WordChecker;

pub fn check(source: &str, file: &File<'_>, report: &mut Report) {
    let mut checker = WordChecker::new(file);
    let (mut heads, mut terminals) = (HashSet::new(), HashSet::new());
    let (mut slips, mut places) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for alternative in alternatives(&file.rules) {
        for word in words(alternative) {
            places.entry(word.text).or_default().push(word.span);
        }
    }
    for rule in &file.rules {
        if heads.insert(rule.name.text) {
            slips.extend(checker.check_head(rule.name));
        }
        for alternative in &rule.alternatives {
            for word in words(alternative) {
                let has_meaning = checker.names.contains(word.text) || is_reserved(word.text);
                // Words beyond the limits are errors already, and would cost time here.
                let is_in_limits =
                    word.text.len() <= limits::NAME_BYTES.most && terminals.len() <= limits::TERMINALS.most;
                if word.text.starts_with(['"', '\'']) {
                    slips.extend(quotes_round_names(word, &checker.names));
                } else if !has_meaning
                    && is_in_limits
                    && !file.excused.contains(word.text)
                    && terminals.insert(word.text)
                {
                    slips.extend(checker.check(word).map(|slip| slip.repeated_at(&places[word.text])));
                }
            }
            slips.extend(check_alternative(alternative, &checker.names));
        }
        slips.extend(group_across_alternatives(rule));
        slips.extend(dots_between_alternatives(rule));
    }
    slips.extend(terminators(&file.rules));
    classroom::merge(classroom::habits(source, file, &checker.names), &mut slips);
    for slip in slips {
        report.push(slip);
    }
}

/// Words whose meaning depends on whether they stand alone.
fn check_alternative(alternative: &Alternative<'_>, names: &Names<'_>) -> Option<Diagnostic> {
    let words: Vec<_> = words(alternative).collect();

    let is_dots =
        |word: &Word<'_>| word.text.chars().all(|it| ".…⋯·".contains(it)) && !names.contains(word.text);
    let text: String = words.iter().take_while(|word| is_dots(word)).map(|word| word.text).collect();
    if words.iter().all(is_dots) && matches!(&*text, "..." | "...." | "…" | "⋯" | "···") {
        let ellipsis = Word { text: &text, span: alternative.body.span };
        let help = "write every alternative, or declare a pattern: `%token digit = /[0-9]/;`";
        return Some(
            slip(ellipsis, "does not stand for the alternatives between").help(help).or_terminal(&text),
        );
    }
    match words[..] {
        [from, dots, to]
            if is_dots(&dots)
                && dots.text != "."
                && is_range(from.text, to.text)
                && !names.contains(from.text) =>
        {
            Some(
                possible_slip(dots, "is a terminal, not a range")
                    .help("declare a pattern: `%token digit = /[0-9]/;`")
                    .or_terminal(dots.text),
            )
        }
        [_] => None,
        // A last `;` or `.` is reported as a terminator.
        [_, last] if is_terminator(last) => None,
        _ => {
            let &word = words.iter().find(|word| is_empty(word.text) && !names.contains(word.text))?;
            let complaint = "means the empty production, but stands among other symbols";
            // `λ x . E` is a function, but `a ε` may be just `a`.
            let slip = if EMPTY.contains(&word.text) {
                possible_slip(word, complaint)
            } else {
                slip(word, complaint)
            };
            Some(slip.replacement("remove it, or put a `|` beside it", "").or_terminal(word.text))
        }
    }
}

/// `" chars "`, where the quotes were meant as terminals.
fn quotes_round_names(literal: Word<'_>, names: &Names<'_>) -> Option<Diagnostic> {
    let inside = literal.text.strip_prefix("\" ")?.strip_suffix(" \"")?;
    let spelling = format!("'\"' {inside} '\"'");
    let has_name = inside.split_whitespace().any(|word| names.contains(word));
    has_name.then(|| slip(literal, "is one literal, with a name inside it").respelled(&spelling))
}

/// `0 | 1 | .. | 9`. Elsewhere `..` may well be an operator.
fn dots_between_alternatives(rule: &Rule<'_>) -> Option<Diagnostic> {
    let only_word = |alternative| words(alternative).next().filter(|_| alternative.body.items().len() == 1);
    rule.alternatives.windows(3).find_map(|three| {
        let (from, dots, to) = (only_word(&three[0])?, only_word(&three[1])?, only_word(&three[2])?);
        (dots.text == ".." && is_range(from.text, to.text) && from.text.contains(char::is_alphanumeric)).then(
            || {
                slip(dots, "does not stand for the alternatives between")
                    .help(r#"write each one, or `".."` for the terminal"#)
            },
        )
    })
}

/// `a ( b | c )`, whose `|` divides the whole rule.
fn group_across_alternatives(rule: &Rule<'_>) -> Option<Diagnostic> {
    [("(", ")"), ("[", "]"), ("{", "}")].into_iter().find_map(|(opener, closer)| {
        let count = |alternative, text| words(alternative).filter(|word| word.text == text).count();
        let mut alternatives = rule.alternatives.iter().filter(|it| it.body.items().len() > 1);
        let opens = alternatives.find(|it| count(it, opener) > count(it, closer))?;
        alternatives.find(|it| count(it, opener) < count(it, closer))?;
        let word = words(opens).filter(|word| word.text == opener).last()?;
        let warning = possible_slip(word, "is a terminal, so the `|` after it divides the whole rule");
        Some(warning.note(FULL_NOTATION_ONLY).help("make the group a rule, or put the brackets in quotes"))
    })
}

/// A `;` or `.` that was meant to end each rule.
fn terminators(rules: &[Rule<'_>]) -> Option<Diagnostic> {
    let terminator = |alternative| words(alternative).last().filter(|&word| is_terminator(word));
    let complain = |word: Word<'_>, sort: fn(Word<'_>, &str) -> Diagnostic| {
        let help =
            format!("remove it from each rule, or write {} for the terminal", quote_literal(word.text));
        let ends = rules.iter().filter_map(|rule| terminator(rule.alternatives.last()?));
        let slip =
            sort(word, "is a terminal here: a textbook rule needs nothing to end it").replacement(help, "");
        let places: Vec<_> = ends.filter(|end| end.text == word.text).map(|end| end.span).collect();
        Some(slip.repeated_at(&places))
    };
    for alternative in alternatives(rules) {
        if alternative.body.items().len() == 2
            && let Some(word) = terminator(alternative)
            && words(alternative).any(|word| EMPTY.contains(&word.text))
        {
            return complain(word, slip);
        }
    }
    let mut ends = rules.iter().map(|rule| terminator(rule.alternatives.last()?));
    let first = ends.next()??;
    if !ends.all(|end| end.is_some_and(|word| word.text == first.text)) {
        return None;
    }
    // A real terminal would hardly end just the last alternative, in rule after rule.
    let uneven =
        rules.iter().filter(|rule| rule.alternatives.iter().any(|it| terminator(it).is_none())).count();
    match (rules.len(), uneven) {
        (1, 0) => None,
        (2.., 2..) | (3.., 1) => complain(first, slip),
        _ => complain(first, possible_slip),
    }
}

/// The symbols of an alternative as written, with any quotes.
fn words<'a>(alternative: &Alternative<'a>) -> impl Iterator<Item = Word<'a>> {
    alternative.body.items().iter().filter_map(Expr::symbol).map(|symbol| symbol.word)
}

fn is_empty(text: &str) -> bool {
    EMPTY.contains(&text) || TEXTBOOK_EMPTY.contains(&text)
}

fn is_reserved(text: &str) -> bool {
    is_empty(text) || text == "$" || TEXTBOOK_END.contains(&text)
}

fn is_terminator(word: Word<'_>) -> bool {
    matches!(word.text, ";" | ".")
}

fn is_range(from: &str, to: &str) -> bool {
    from.len() == 1 && to.len() == 1 && from < to
}

fn slip(word: Word<'_>, complaint: &str) -> Diagnostic {
    Diagnostic::new(Code::Slip, word.span, format!("{} {complaint}", quote(word.text)))
}

fn possible_slip(word: Word<'_>, complaint: &str) -> Diagnostic {
    Diagnostic { code: Code::PossibleSlip, ..slip(word, complaint) }
}
