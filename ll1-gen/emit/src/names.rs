//! Rust names for what the grammar names.
//!
//! They are always ASCII, since rustc's lints on other identifiers cannot be allowed for one module.

use std::collections::{HashMap, HashSet};

use ll1_grammar::grammar::{Grammar, KindId, Terminal, TerminalId};
use ll1_grammar::support::IdVec;

/// The variants of `TokenKind` and `NodeKind`.
pub struct KindNames {
    pub tokens: IdVec<TerminalId, String>,
    pub nodes: IdVec<KindId, String>,
}

impl KindNames {
    pub const END_TOKEN: &str = "EndOfInput";
    pub const INVALID_TOKEN: &str = "InvalidToken";
    pub const ERROR_NODE: &str = "ErrorNode";
    pub const MISSING_NODE: &str = "MissingNode";

    pub fn new(grammar: &Grammar) -> Self {
        // Declared names go first, so that `NUMBER` is `Number` also beside a keyword "number".
        let mut taken = Namespace::reserving(&[Self::END_TOKEN, Self::INVALID_TOKEN]);
        let mut declared =
            |terminal: &Terminal| terminal.name.as_deref().map(|name| taken.claim(&camel_case(name)));
        let declared: Vec<_> = grammar.terminals.iter().map(&mut declared).collect();
        let name = |(terminal, declared): (&Terminal, Option<String>)| match (declared, &terminal.literal) {
            (Some(name), _) => name,
            (None, Some(literal)) => taken.claim_or(&camel_case(&spelled_out(&literal.text)), "Keyword"),
            (None, None) => Self::END_TOKEN.to_owned(),
        };
        let tokens = grammar.terminals.iter().zip(declared).map(name).collect();
        let mut taken = Namespace::reserving(&[Self::ERROR_NODE, Self::MISSING_NODE]);
        Self {
            tokens,
            nodes: grammar.kinds.iter().map(|kind| taken.claim(&camel_case(&kind.name))).collect(),
        }
    }
}

/// Names that must differ. The second to want one gets a `2` after it, and a keyword gets a `_`.
pub struct Namespace {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Namespace {
    pub fn reserving(names: &[&str]) -> Self {
        Self { taken: names.iter().map(|&name| name.to_owned()).collect(), last_number: HashMap::new() }
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword == wanted);
        self.claim_with(&if is_keyword { format!("{wanted}_") } else { wanted.to_owned() }, str::to_owned)
    }

    /// Claims a part of a name, which may be a keyword, along with a companion that is made from it.
    pub fn claim_with(&mut self, wanted: &str, companion: fn(&str) -> String) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains(&name) || self.taken.contains(&companion(&name)) {
            let number = self.last_number.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{}{number}", wanted.trim_end_matches('_'));
        }
        self.taken.insert(companion(&name));
        self.taken.insert(name.clone());
        name
    }

    /// Tries `wanted` with a suffix before it resorts to a number.
    pub fn claim_or(&mut self, wanted: &str, suffix: &str) -> String {
        let is_free = !self.taken.contains(wanted) && wanted != "Self";
        self.claim(&if is_free { wanted.to_owned() } else { format!("{wanted}{suffix}") })
    }
}

/// `stmt-list`, `stmt_list` and `STMT_LIST` are all `StmtList`, and `E'` is `EPrime`.
pub fn camel_case(name: &str) -> String {
    words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

pub fn snake_case(name: &str) -> String {
    words(name).join("_")
}

/// Replaces the punctuation of a literal with its name: `<=` is `lt eq`.
pub fn spelled_out(text: &str) -> String {
    let is_inner =
        |index: usize| index > 0 && index + 1 < text.len() && text.starts_with(char::is_alphabetic);
    let spell = |(index, c): (usize, char)| match PUNCTUATION.iter().find(|(mark, _)| *mark == c) {
        Some(('_' | '-' | ' ', _)) if is_inner(index) => " ".to_owned(),
        Some((_, name)) => format!(" {name} "),
        None => c.to_string(),
    };
    match text {
        "->" => "arrow".to_owned(),
        "=>" => "fat arrow".to_owned(),
        _ => text.char_indices().map(spell).collect(),
    }
}

/// At least one word, in lower case, of which the first begins with a letter.
fn words(name: &str) -> Vec<String> {
    if !name.contains(char::is_alphanumeric)
        && name.contains(|c| PUNCTUATION.iter().any(|(mark, _)| *mark == c))
    {
        return words(&spelled_out(name));
    }
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in name.chars().map(without_accent) {
        if !c.is_ascii_alphanumeric() || (c.is_ascii_uppercase() && previous.is_ascii_lowercase()) {
            words.push(String::new());
        }
        match c {
            '\'' | '′' => words.extend(["prime".to_owned(), String::new()]),
            _ if c.is_ascii_alphanumeric() => {
                if let Some(word) = words.last_mut() {
                    word.push(c.to_ascii_lowercase());
                }
            }
            _ if c.is_ascii_graphic() || c == ' ' => {}
            _ => words.extend([format!("u{:x}", u32::from(c)), String::new()]),
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    if !words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        words.insert(0, "n".to_owned());
    }
    words
}

fn without_accent(c: char) -> char {
    const FROM_U_C0: &[u8; 64] = b"AAAAAA?CEEEEIIIIDNOOOOO?OUUUUY??aaaaaa?ceeeeiiiidnooooo?ouuuuy?y";
    let plain = (c as usize).checked_sub(0xC0).and_then(|index| FROM_U_C0.get(index));
    plain.filter(|&&letter| letter != b'?').map_or(c, |&letter| char::from(letter))
}

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 36] = [
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "amp"),
    ('\'', "apostrophe"), ('(', "l paren"), (')', "r paren"), ('*', "star"), ('+', "plus"), (',', "comma"),
    ('-', "minus"), ('.', "dot"), ('/', "slash"), (':', "colon"), (';', "semicolon"), ('<', "lt"),
    ('=', "eq"), ('>', "gt"), ('?', "question"), ('@', "at"), ('[', "l bracket"), ('\\', "backslash"),
    (']', "r bracket"), ('^', "caret"), ('_', "underscore"), ('`', "backtick"), ('{', "l brace"),
    ('|', "pipe"), ('}', "r brace"), ('~', "tilde"), (' ', "space"), ('\t', "tab"), ('\n', "newline"),
    ('\r', "carriage return"),
];
