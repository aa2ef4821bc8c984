//! What the words of lecture notes probably mean. The reader warns where it reads them otherwise, and
//! `ll1 import` acts on the same judgement.

use std::collections::{HashMap, HashSet};

use crate::read::syntax::{EMPTY, TEXTBOOK_EMPTY};

/// Alone in an alternative these are hardly ever terminals. They are in lower case.
const PLAIN_MARKS: [&str; 29] = [
    "eps",
    "epsilon",
    "empty",
    "lambda",
    "<empty>",
    "<epsilon>",
    "<eps>",
    "(empty)",
    "∈",
    "∊",
    "€",
    "£",
    "∅",
    "ø",
    "φ",
    "ϕ",
    "є",
    "ɛ",
    "ǫ",
    "ε",
    "ϵ",
    "λ",
    "𝜀",
    "𝜖",
    "𝜆",
    "\u{F065}",
    r"\epsilon",
    r"\varepsilon",
    r"\lambda",
];

/// Rules as their names and the words of their alternatives. A name may come several times.
pub struct Sketch<'a>(pub Vec<(&'a str, Vec<Vec<&'a str>>)>);

impl<'a> Sketch<'a> {
    /// The words that stand for the empty production when alone, each with the rule in which it does.
    pub fn empty_marks(&self) -> HashSet<(&'a str, &'a str)> {
        let mut rules = HashMap::<_, Vec<&[&str]>>::new();
        let (mut alone, mut among_others) = (HashMap::<_, usize>::new(), HashSet::new());
        for (name, alternatives) in &self.0 {
            for words in alternatives {
                rules.entry(*name).or_default().push(words);
                match words[..] {
                    [word] => *alone.entry(word).or_default() += 1,
                    _ => among_others.extend(words.iter().copied()),
                }
            }
        }
        let is_own_word = |word: &str| EMPTY.contains(&word) || TEXTBOOK_EMPTY.contains(&word);
        let has_plain_mark =
            alone.keys().any(|word| !rules.contains_key(word) && (is_plain_mark(word) || is_own_word(word)));
        let has_d = alone.contains_key("d") || among_others.contains("d");
        let mut marks = HashSet::new();
        for (&name, alternatives) in &rules {
            let mut singles = Vec::new();
            for words in alternatives {
                if let [word] = **words {
                    singles.push(word);
                }
            }
            let is_list = singles.len() == alternatives.len();
            let is_recursive = alternatives.iter().any(|words| words.contains(&name));
            let are_signs = is_list && !singles.iter().any(|word| word.contains(char::is_alphanumeric));
            let has_truth = singles.iter().any(|word| word.eq_ignore_ascii_case("true"));
            for &word in singles.iter().filter(|word| !rules.contains_key(*word)) {
                // A terminal would be in a list of its like.
                let is_likely = match &*word.to_ascii_lowercase() {
                    "e" => {
                        singles.len() <= 3
                            && (is_recursive || !has_d || alone[word] > 1)
                            && !(is_list && alone.contains_key("E") && alone.contains_key("e"))
                    }
                    "null" | "nil" => singles.len() <= 3 && !has_truth,
                    "#" | "@" | "$" => !are_signs || singles.len() <= 3,
                    "^" | "~" | "!" | "&" => !are_signs && singles.len() <= 3,
                    _ => false,
                };
                let is_doubtful = has_plain_mark || alternatives.len() == 1 || among_others.contains(word);
                if is_plain_mark(word) || is_likely && !is_doubtful {
                    marks.insert((name, word));
                }
            }
        }
        marks
    }

    /// Whether `/` parts alternatives, as `|` does in other notes.
    pub fn slash_is_choice(&self) -> bool {
        let mut names = HashSet::new();
        let has_other_way =
            self.0.iter().any(|(name, alternatives)| alternatives.len() > 1 || !names.insert(*name));
        let (mut has_slash, mut is_terminal) = (false, false);
        for words in self.0.iter().flat_map(|(_, alternatives)| alternatives) {
            let parts: Vec<_> = words.split(|word| *word == "/").collect();
            if parts.len() > 1 && parts.iter().any(|part| matches!(part, [word] if is_plain_mark(word))) {
                return true;
            }
            has_slash |= parts.len() > 1;
            is_terminal |= parts.len() > 1 && (parts[0].is_empty() || parts[0] == parts[1]);
        }
        has_slash && !is_terminal && !has_other_way
    }
}

/// Whether `ab`, `01` or `()` is a terminal for each character, in a grammar whose rules are named by capitals.
pub fn is_letter_run(word: &str, is_terminal: impl Fn(char) -> bool) -> bool {
    let is_from = |alphabet: &str| word.chars().all(|it| alphabet.contains(it));
    let is_known = word.chars().all(|it| (it.is_alphanumeric() || "()[]{}".contains(it)) && is_terminal(it));
    word.chars().count() > 1
        && word != "id"
        && (is_known || is_from("abcd") && word != "add" || is_from("01") && word.starts_with('0'))
}

/// Whether a `#` or a `;` after some symbols starts a comment, given the rest of its line.
pub fn is_remark(sign: &str, rest: &[&str], is_name: impl Fn(&str) -> bool) -> bool {
    const KEYWORDS: [&str; 12] =
        ["begin", "do", "done", "else", "end", "fi", "id", "if", "od", "then", "until", "while"];
    let is_prose = |word: &&&str| {
        let letters = word.trim_end_matches(['.', ',', ':']);
        letters.len() > 2
            && letters.chars().all(char::is_alphabetic)
            && !is_name(letters)
            && !KEYWORDS.contains(&letters)
    };
    let prose = rest.iter().filter(is_prose).count();
    match sign {
        "#" | "--" => prose > 0,
        ";" => {
            prose > 0
                && 2 * prose > rest.len()
                && !rest.iter().any(|word| word.contains([';', ')', '}', '=']))
        }
        _ => false,
    }
}

fn is_plain_mark(word: &str) -> bool {
    word.len() <= 12 && PLAIN_MARKS.contains(&&*word.to_lowercase())
}
