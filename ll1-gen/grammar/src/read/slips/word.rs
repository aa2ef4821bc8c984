//! Bare words that are probably not meant as one terminal.

use std::collections::HashMap;

use super::split::Names;
use super::{possible_slip, slip};
use crate::diagnostic::Diagnostic;
use crate::read::nearest::Speller;
use crate::read::parse::KEYWORDS;
use crate::read::report::{FULL_NOTATION_ONLY, literal, quote};
use crate::read::syntax::{File, PRIMES, Word};

const CURLY_QUOTES: [char; 9] = ['“', '”', '„', '‘', '’', '«', '»', '`', '´'];
const FALSE_BARS: [char; 5] = ['∣', '│', '¦', '｜', '⏐'];
const FALSE_EPSILONS: [&str; 10] =
    ["ɛ", "Ɛ", "є", "𝜀", "𝜖", "𝜆", "\u{F065}", r"\epsilon", r"\varepsilon", r"\lambda"];

pub struct WordChecker<'a> {
    pub names: Names<'a>,
    rules_in_order: Vec<&'a str>,
    /// Each rule's name, by its spelling with plain apostrophes.
    primed: HashMap<String, &'a str>,
    has_bracketed_rules: bool,
    has_only_capital_rules: bool,
    speller: Speller,
}

impl<'a> WordChecker<'a> {
    pub fn new(file: &File<'a>) -> Self {
        let rules: Vec<_> = file.rules.iter().map(|rule| rule.name.text).collect();
        let mut primed = HashMap::new();
        for &name in rules.iter().rev() {
            primed.insert(straighten(name), name);
        }
        Self {
            names: Names::new(file),
            primed,
            has_bracketed_rules: rules.iter().any(|name| is_bracketed(name)),
            has_only_capital_rules: rules.iter().all(|name| is_capital(name)),
            rules_in_order: rules,
            speller: Speller::default(),
        }
    }

    /// The name before an arrow.
    pub fn check_head(&self, name: Word<'_>) -> Option<Diagnostic> {
        let other_spelling = self.primed.get(&straighten(name.text)).filter(|first| **first != name.text);
        if let Some(first) = other_spelling {
            Some(slip(name, &format!("differs from {} only in its prime", quote(first))).respelled(first))
        } else if name.text.contains(' ') {
            Some(slip(name, "has a space in it").respelled(&name.text.replace(' ', "-")))
        } else if name.text.contains('|') {
            Some(slip(name, "cannot name a rule").help("put white space round `|`"))
        } else {
            invisible(name)
        }
    }

    /// A word that names nothing, and so would be a terminal.
    pub fn check(&mut self, word: Word<'_>) -> Option<Diagnostic> {
        if let Some(slip) = invisible(word).or_else(|| curly_quotes(word)) {
            return Some(slip);
        }
        let slip = self.sure_slip(word).or_else(|| self.doubtful(word))?;
        Some(slip.or_terminal(word.text))
    }

    fn sure_slip(&self, word: Word<'_>) -> Option<Diagnostic> {
        let text = word.text;
        let stem = text.trim_end_matches(PRIMES);
        let is_label =
            |inside: &str| !inside.is_empty() && inside.chars().all(|it| it.is_ascii_digit() || it == '.');
        Some(if let Some(rule) = self.primed.get(&straighten(text)) {
            slip(word, &format!("differs from the rule {} only in its prime", quote(rule))).respelled(rule)
        } else if text.contains(FALSE_BARS) {
            slip(word, "only looks like `|`").respelled(spaced(&text.replace(FALSE_BARS, "|")).trim())
        } else if FALSE_EPSILONS.contains(&text) {
            slip(word, "only looks like the empty production").respelled("ε")
        } else if has_inner_bar(text) {
            slip(word, "is one word, not a choice").respelled(&self.spaced_choice(text))
        } else if text.contains(' ') {
            slip(word, "has a space in it").respelled(&text.replace(' ', "-"))
        } else if stem != text && self.names.rules.contains(stem) {
            slip(word, "heads no rule").replacement(format!("add a rule for it, or {}", write(stem)), stem)
        } else if text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).is_some_and(is_label) {
            slip(word, "looks like the number of a production")
                .replacement("remove it, or put white space between symbols", "")
        } else if matches!(text.as_bytes(), [b')' | b']' | b'}', b'*' | b'+' | b'?']) {
            slip(word, "repeats nothing here")
                .note(FULL_NOTATION_ONLY)
                .help("write the repetition as a rule of its own")
        } else {
            let pieces = self.names.split(text)?;
            let error = slip(word, "is one word, with a name inside it").respelled(&pieces.join(" "));
            match pieces[..] {
                [name, sign @ ("*" | "+" | "?")] => repetition(word, name, sign),
                [name, digits] if digits.chars().all(char::is_numeric) => error
                    .replacement(format!("or, if the number is a subscript, write {}", quote(name)), name),
                _ if text.ends_with(['*', '+', '?']) || text.contains(['[', '{']) => {
                    error.note(FULL_NOTATION_ONLY)
                }
                _ => error,
            }
        })
    }

    fn doubtful(&mut self, word: Word<'_>) -> Option<Diagnostic> {
        let text = word.text;
        let has_letters = text.contains(char::is_alphanumeric);
        Some(
            if is_bracketed(text) && self.has_bracketed_rules
                || is_capital(text) && self.has_only_capital_rules
            {
                let warning = possible_slip(word, "heads no rule, so it is a terminal");
                match self.speller.nearest(text, &mut self.rules_in_order.iter().copied()) {
                    Some(nearest) if is_bracketed(text) => warning.meant_as(nearest),
                    _ => warning.help("add a rule for it, or give it a pattern with `%token`"),
                }
            } else if KEYWORDS.contains(&text.trim_end_matches(';')) {
                possible_slip(word, "is a terminal here")
                    .help("to declare it, put it at the very start of a line")
            } else if has_letters && is_pattern(text) {
                possible_slip(word, "matches only its own spelling")
                    .help("declare a pattern: `%token digit = /[0-9]/;`")
            } else if has_letters
                && (text.contains(['(', ')', '[', ']', '{', '}', '"', ';', ',', '+', '*', '='])
                    || text.ends_with(['?', '$']))
            {
                possible_slip(word, "is one terminal")
                    .help("put white space between symbols")
                    .note(FULL_NOTATION_ONLY)
            } else if let Some(plain) =
                [("−", "-"), ("–", "-"), ("∗", "*")].iter().find(|(typeset, _)| *typeset == text)
            {
                possible_slip(word, "is a typeset sign, which a keyboard's does not match").respelled(plain.1)
            } else {
                return None;
            },
        )
    }

    /// `aS|b` as `a S | b`.
    fn spaced_choice(&self, text: &str) -> String {
        let (spaced, mut words) = (spaced(text), Vec::new());
        for word in spaced.split_whitespace() {
            words.extend(self.names.split(word).unwrap_or(vec![word]));
        }
        words.join(" ")
    }
}

fn invisible(word: Word<'_>) -> Option<Diagnostic> {
    let is_invisible = |character: char| {
        character.is_control()
            || matches!(character, '\u{AD}' | '\u{202A}'..='\u{202E}' | '\u{2061}'..='\u{2069}')
    };
    let help = "remove it, or write it as an escape in quotes";
    let error = || {
        slip(word, "has an invisible character in it").replacement(help, word.text.replace(is_invisible, ""))
    };
    word.text.contains(is_invisible).then(error)
}

fn curly_quotes(word: Word<'_>) -> Option<Diagnostic> {
    let inside =
        word.text.strip_prefix(CURLY_QUOTES)?.trim_end_matches(CURLY_QUOTES).trim_end_matches(['\'', '"']);

    (!inside.is_empty()).then(|| slip(word, "is not in straight quotes").respelled(&literal(inside)))
}

fn repetition(word: Word<'_>, name: &str, sign: &str) -> Diagnostic {
    let rule = match sign {
        "?" => format!("option -> {name} | ε"),
        "*" => format!("list -> {name} list | ε"),
        _ => format!("list -> {name} list | {name}"),
    };
    slip(word, "is one word, with a name inside it").note(FULL_NOTATION_ONLY).help(format!(
        "use a rule such as {}, or for two symbols {}",
        quote(&rule),
        write(&format!("{name} {sign}"))
    ))
}

/// `a|b` and `|b`, but not `||`, `|=` or `<|`.
fn has_inner_bar(text: &str) -> bool {
    text.trim_matches('|').contains('|') || text.contains('|') && text.contains(char::is_alphanumeric)
}

/// `a-z`, `0..9`, `[0-9]+` or `/x+/`.
fn is_pattern(text: &str) -> bool {
    let is_range =
        |dash: &str| text.split_once(dash).is_some_and(|(from, to)| from.len() == 1 && to.len() == 1);
    ["-", "..", "...", "…"].into_iter().any(is_range)
        || text.starts_with('[') && text.contains('-')
        || text.starts_with('/') && text.ends_with('/')
}

fn is_bracketed(text: &str) -> bool {
    text.starts_with('<') && text.ends_with('>') && text[1..].starts_with(char::is_alphabetic)
}

pub fn is_capital(text: &str) -> bool {
    matches!(text.trim_end_matches(PRIMES).as_bytes(), [b'A'..=b'Z'])
}

fn straighten(name: &str) -> String {
    name.replace('″', "''").replace(PRIMES, "'").replace('`', "'")
}

fn spaced(text: &str) -> String {
    text.replace('|', " | ")
}

fn write(spelling: &str) -> String {
    format!("write {}", quote(spelling))
}
