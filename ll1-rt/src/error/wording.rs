//! The sentences of syntax errors.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::diagnosis::{Diagnosis, Expected};
use super::escape::{escaped, quoted};
use crate::tables::{END, RuleId, Symbol, Tables, TokenInfo, TokenRole};

/// A longer list of tokens names the rules that they begin.
const SHORT_LIST: usize = 3;
/// A list that is still longer than this is cut.
const LONG_LIST: usize = 8;

pub fn unexpected(tables: &Tables<'_>, diagnosis: &Diagnosis, text: &str) -> String {
    let kind = diagnosis.found.kind;
    let found = if text.is_empty() && kind == tables.invalid_token() {
        "an invalid token".to_owned()
    } else if text.trim().is_empty() && kind != tables.invalid_token() {
        token(tables, kind)
    } else if tables.lexer.contextual.contains(kind) && info(tables, kind).literal.is_none() {
        format!("{} {}", token(tables, kind), quoted(text))
    } else {
        quoted(text)
    };
    let remark = if kind == tables.invalid_token() && is_for_another_mode(tables, diagnosis, text) {
        ", which is no token of the lexer's mode here"
    } else if kind == tables.invalid_token() && !text.is_empty() {
        ", which is not a valid token"
    } else if is_keyword_for_name(tables, diagnosis) {
        ", which is a keyword"
    } else {
        ""
    };
    match choices(tables, diagnosis).as_slice() {
        [] => format!("unexpected {found}{remark}"),
        [only] => format!("expected {only}, found {found}{remark}"),
        [most @ .., last] => format!("expected {} or {last}, found {found}{remark}", most.join(", ")),
    }
}

pub fn unterminated(tables: &Tables<'_>, kind: u16, opener: &str) -> String {
    let name = words(info(tables, kind).name).to_lowercase();
    // Delimited trivia is a comment, whatever the grammar calls it.
    let is_comment = info(tables, kind).role == TokenRole::Trivia && !name.contains("comment");
    format!(
        "unterminated {}: this {} is never closed",
        if is_comment { "comment" } else { &name },
        quoted(opener)
    )
}

/// Rules first, then tokens. A soft keyword that would only be a name goes without saying.
fn choices(tables: &Tables<'_>, diagnosis: &Diagnosis) -> Vec<String> {
    let expected: Vec<&Expected> = diagnosis.expected.iter().filter(|it| it.kind == it.read_as).collect();
    let (mut rules, mut tokens) = (Vec::new(), Vec::new());
    for &&Expected { kind, begins, .. } in &expected {
        let is_one_of_several = || expected.iter().any(|other| other.begins == begins && other.kind != kind);
        match begins {
            Some(rule) if rules.contains(&rule) => {}
            Some(rule) if expected.len() > SHORT_LIST && is_one_of_several() => rules.push(rule),
            _ => tokens.push(kind),
        }
    }
    let count = rules.len() + tokens.len();
    if count > LONG_LIST
        && let Some(index) = tokens.iter().position(|&kind| kind == diagnosis.likeliest)
    {
        tokens[..=index].rotate_right(1);
    }
    let mut choices: Vec<String> = rules.iter().map(|&index| rule(tables, index)).collect();
    choices.extend(tokens.iter().map(|&kind| token(tables, kind)));
    if count > LONG_LIST {
        choices.truncate(LONG_LIST / 2);
        choices.push(format!("one of {} more", count - choices.len()));
    }
    choices
}

/// Whether invalid text begins with the very literal that is expected.
fn is_for_another_mode(tables: &Tables<'_>, diagnosis: &Diagnosis, text: &str) -> bool {
    let mut literals = diagnosis.expected.iter().filter_map(|it| info(tables, it.kind).literal);
    tables.lexer.changes_modes() && literals.any(|literal| text.starts_with(literal))
}

/// Whether a reserved word stands where a token with a pattern could.
fn is_keyword_for_name(tables: &Tables<'_>, diagnosis: &Diagnosis) -> bool {
    let found = info(tables, diagnosis.found.kind);
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic) && text.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    found.role == TokenRole::Plain
        && found.literal.is_some_and(is_word)
        && diagnosis.expected.iter().any(|it| it.kind != END && info(tables, it.kind).literal.is_none())
}

fn token(tables: &Tables<'_>, kind: u16) -> String {
    if let Some(description) = tables.description(Symbol::Token(kind)) {
        return escaped(description);
    }
    match info(tables, kind) {
        _ if kind == END => "end of input".to_owned(),
        TokenInfo { literal: Some(literal), .. } => quoted(literal),
        TokenInfo { name, .. } => escaped(name),
    }
}

/// "an expression" for `_expression`. A plural takes no article, nor does a name such as `E'`.
fn rule(tables: &Tables<'_>, rule: RuleId) -> String {
    if let Some(description) = tables.description(Symbol::Rule(rule)) {
        return escaped(description);
    }
    let noun = words(tables.rules[rule.index()]);
    let article = match noun.to_ascii_lowercase().as_bytes() {
        _ if noun.chars().filter(|it| it.is_alphabetic()).count() < 2 => "",
        [.., last_but_one, b's'] if !b"aisu".contains(last_but_one) => "",
        [b'u', b'n', b'a' | b'i', ..] | [b'u', b's' | b'r', b'e' | b'i' | b'l', ..] => "a ",
        [b'a' | b'e' | b'i' | b'o' | b'u', ..] => "an ",
        _ => "a ",
    };
    format!("{article}{noun}")
}

fn words(name: &str) -> String {
    escaped(&name.trim_matches(['_', '<', '>']).replace('_', " "))
}

fn info<'a>(tables: &Tables<'a>, kind: u16) -> TokenInfo<'a> {
    tables.tokens[usize::from(kind)]
}
