//! Habits of lecture notes that are valid textbook notation, with another meaning.

use std::collections::HashSet;

use super::split::Names;
use super::word::is_capital;
use super::{is_reserved, possible_slip, words};
use crate::diagnostic::{Code, Diagnostic};
use crate::read::foreign::{Sketch, is_letter_run, is_remark};

use crate::read::syntax::{File, Word, alternatives};

/// One warning for each habit and word, at its first place.
pub fn habits(source: &str, file: &File<'_>, names: &Names<'_>) -> Vec<Diagnostic> {
    let texts = |alternative| words(alternative).map(|word| word.text).collect();
    let sketch = Sketch(
        file.rules
            .iter()
            .map(|rule| (rule.name.text, rule.alternatives.iter().map(texts).collect()))
            .collect(),
    );
    let (marks, slash_is_choice) = (sketch.empty_marks(), sketch.slash_is_choice());
    let mut all_words = HashSet::new();
    for alternative in alternatives(&file.rules) {
        for word in words(alternative) {
            all_words.insert(word.text);
        }
    }
    let is_terminal = |letter: char| {
        let letter = letter.to_string();
        all_words.contains(&*letter) && !names.contains(&letter)
    };
    let is_lettered = file.rules.iter().all(|rule| is_capital(rule.name.text));

    let (mut warnings, mut seen) = (Vec::new(), HashSet::new());
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            let is_alone = alternative.body.items().len() == 1;
            for (index, word) in words(alternative).enumerate() {
                let (meaning, spelling) = match word.text {
                    text if names.contains(text) || is_reserved(text) || seen.contains(text) => continue,
                    text if is_alone && marks.contains(&(rule.name.text, text)) => {
                        ("the empty production", "ε".to_owned())
                    }
                    "/" if slash_is_choice => ("a choice", "|".to_owned()),
                    text if is_lettered && is_letter_run(text, is_terminal) => (
                        "a terminal for each character",
                        text.chars().map(String::from).collect::<Vec<_>>().join(" "),
                    ),
                    "#" | ";" | "--" if index > 0 && starts_remark(source, word, names) => {
                        ("the start of a comment", "//".to_owned())
                    }
                    _ => continue,
                };
                seen.insert(word.text);
                let complaint = format!(
                    "is one terminal here, but {meaning} in classroom notation, which `ll1 import` translates"
                );
                warnings.push(possible_slip(word, &complaint).respelled(&spelling).or_terminal(word.text));
            }
        }
    }
    warnings
}

/// A habit is the better guess about its word, but does not make a warning of an error.
pub fn merge(habits: Vec<Diagnostic>, slips: &mut Vec<Diagnostic>) {
    for habit in habits.into_iter().take(crate::read::limits::DIAGNOSTICS) {
        match slips.iter_mut().find(|slip| slip.primary.span == habit.primary.span) {
            Some(slip) => {
                *slip = Diagnostic { code: if slip.is_error() { Code::Slip } else { habit.code }, ..habit }
            }
            None => slips.push(habit),
        }
    }
}

fn starts_remark(source: &str, sign: Word<'_>, names: &Names<'_>) -> bool {
    let line: String =
        source[sign.span.end..].chars().take(200).take_while(|it| !"\n\r".contains(*it)).collect();
    let rest: Vec<_> =
        line.split_whitespace().take_while(|word| !word.starts_with('/') && *word != "|").collect();
    is_remark(sign.text, &rest, |word| names.contains(word))
}
