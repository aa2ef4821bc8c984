//! The sentences of syntax errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::diagnosis::{Diagnosis, Expected};
use super::escape::{escaped, push_escaped, push_quoted, quoted};
use super::remarks::{could_be_name, looks_expected};
use crate::tables::{END, RuleId, Symbol, Tables, TokenInfo, TokenRole};
use crate::tokens::Lexeme;

/// A longer list of tokens names the rules that they begin.
const SHORT_LIST: usize = 3;
/// A list that is still longer than this is cut.
pub const LONG_LIST: usize = 8;
/// From so many signs on, a long list says "an operator".
const CROWD: usize = 5;
/// Most messages have fewer bytes.
const USUAL_LEN: usize = 80;

/// One of the things that a message says were expected.
#[derive(Clone, Copy)]
enum Choice {
    Token(u16),
    Rule(RuleId),
    Operator,
    More(usize),
}

pub fn unexpected(tables: &Tables<'_>, diagnosis: &Diagnosis, whole: &str) -> String {
    let text_of = |token: Lexeme| &whole[token.start as usize..token.end as usize];
    let (kind, text) = (diagnosis.found.kind, text_of(diagnosis.found));
    let is_contextual = tables.lexer.contextual.contains(kind);
    let (choices, mut message) = (choices(tables, diagnosis), String::with_capacity(USUAL_LEN));
    for (nth, &choice) in choices.iter().enumerate() {
        message += if nth == 0 {
            "expected "
        } else if nth + 1 == choices.len() {
            " or "
        } else {
            ", "
        };
        match choice {
            Choice::Token(kind) => push_token(&mut message, tables, kind),
            Choice::Rule(rule) => push_rule(&mut message, tables, rule),
            Choice::Operator => message += "an operator",
            Choice::More(more) => message += &format!("one of {more} more"),
        }
    }
    message += if choices.is_empty() { "unexpected " } else { ", found " };
    if text.is_empty() && kind == tables.invalid_token() {
        message += "an invalid token";
    } else if text.trim().is_empty() && kind != tables.invalid_token() {
        push_token(&mut message, tables, kind);
    } else {
        if is_contextual && info(tables, kind).literal.is_none() {
            push_token(&mut message, tables, kind);
            message.push(' ');
        }
        push_quoted(&mut message, text);
    }
    if kind == tables.invalid_token() && is_for_another_mode(tables, diagnosis, text) {
        message += ", which is no token of the lexer's mode here";
    } else if kind == tables.invalid_token() && !text.is_empty() {
        message += ", which is not a valid token";
    } else if let Some((word, keyword)) = diagnosis.misspelt {
        message += &format!("; {} may be a misspelling of ", quoted(text_of(word)));
        push_token(&mut message, tables, keyword);
    } else if is_keyword(tables, kind) && could_be_name(tables, diagnosis, text) {
        message += ", which is a keyword";
    } else if !text.is_empty() && !is_contextual && looks_expected(tables, diagnosis, text) {
        message += ", which was read as ";
        push_escaped(&mut message, info(tables, kind).name);
    }
    message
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

/// Rules first and then tokens, but in a long list the likely tokens lead. A soft keyword that would only be a name goes
/// without saying.
fn choices(tables: &Tables<'_>, diagnosis: &Diagnosis) -> Vec<Choice> {
    let expected = || diagnosis.expected.iter().filter(|it| it.kind == it.read_as);
    if expected().count() <= SHORT_LIST {
        return expected().map(|it| Choice::Token(it.kind)).collect();
    }
    let (mut rules, mut tokens) = (Vec::new(), Vec::new());
    for one in expected() {
        let is_one_of_several =
            || expected().any(|it| it.fit.begins == one.fit.begins && it.kind != one.kind);
        match one.fit.begins {
            Some(rule) if rules.contains(&rule) => {}
            Some(rule) if is_one_of_several() => rules.push(rule),
            _ => tokens.push(one),
        }
    }
    let names = |rules: &[RuleId], tokens: &[&Expected]| -> Vec<_> {
        let rules = rules.iter().map(|&it| Choice::Rule(it));
        rules.chain(tokens.iter().map(|it| Choice::Token(it.kind))).collect()
    };
    if rules.len() + tokens.len() <= LONG_LIST {
        return names(&rules, &tokens);
    }

    let literal = |it: &Expected| info(tables, it.kind).literal.unwrap_or_default();
    let is_likely = |it: &&Expected| {
        (it.kind == diagnosis.likeliest && it.kind != END)
            || matches!(literal(it), "," | ";" | ")" | "]" | "}")
    };
    let (mut likely, mut others): (Vec<&Expected>, Vec<&Expected>) = tokens.into_iter().partition(is_likely);
    if let Some(index) = likely.iter().position(|it| it.kind == diagnosis.likeliest) {
        let likeliest = likely.remove(index);
        likely.insert(0, likeliest);
    }
    let mut choices = names(&[], &likely);
    // Whatever goes on with the same operand as a crowd of signs does is an operator too, such as `and`.
    let is_sign = |it: &&&Expected| literal(it).starts_with(|sign| "+-*/%<>=!&|^~".contains(sign));
    let depths = others.iter().filter(is_sign).map(|it| it.fit.depth);
    if let Some(least) = depths.clone().min().filter(|_| depths.count() >= CROWD) {
        let is_operator = |it: &Expected| it.fit.depth >= least && !literal(it).is_empty();
        others.retain(|it| !is_operator(it));
        rules.retain(|&rule| !expected().filter(|it| it.fit.begins == Some(rule)).all(is_operator));
        choices.push(Choice::Operator);
    }
    let shown = choices.len().max(LONG_LIST / 2);
    choices.extend(names(&rules, &others));
    if choices.len() > LONG_LIST {
        let more = choices.split_off(shown).len();
        choices.push(Choice::More(more));
    }
    choices
}

/// Whether invalid text begins with the very literal that is expected.
fn is_for_another_mode(tables: &Tables<'_>, diagnosis: &Diagnosis, text: &str) -> bool {
    let mut literals = diagnosis.expected.iter().filter_map(|it| info(tables, it.kind).literal);
    tables.lexer.changes_modes() && literals.any(|literal| text.starts_with(literal))
}

fn is_keyword(tables: &Tables<'_>, kind: u16) -> bool {
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic) && text.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    info(tables, kind).role == TokenRole::Plain && info(tables, kind).literal.is_some_and(is_word)
}

fn push_token(message: &mut String, tables: &Tables<'_>, kind: u16) {
    match (tables.description(Symbol::Token(kind)), info(tables, kind)) {
        (Some(description), _) => push_escaped(message, description),
        _ if kind == END => *message += "end of input",
        (_, TokenInfo { literal: Some(literal), .. }) => push_quoted(message, literal),
        (_, TokenInfo { name, .. }) => push_escaped(message, name),
    }
}

/// "an expression" for `_expression`. A plural takes no article, nor does a name such as `E'`.
fn push_rule(message: &mut String, tables: &Tables<'_>, rule: RuleId) {
    if let Some(description) = tables.description(Symbol::Rule(rule)) {
        return push_escaped(message, description);
    }
    let noun = words(tables.rules[rule.index()]);
    let article = match noun.to_ascii_lowercase().as_bytes() {
        _ if noun.chars().filter(|it| it.is_alphabetic()).count() < 2 => "",
        [.., last_but_one, b's'] if !b"aisu".contains(last_but_one) => "",
        [b'u', b'n', b'a' | b'i', ..] | [b'u', b's' | b'r', b'e' | b'i' | b'l', ..] => "a ",
        [b'a' | b'e' | b'i' | b'o' | b'u', ..] => "an ",
        _ => "a ",
    };
    message.extend([article, &noun]);
}

fn words(name: &str) -> String {
    escaped(&name.trim_matches(['_', '<', '>']).replace('_', " "))
}

fn info<'a>(tables: &Tables<'a>, kind: u16) -> TokenInfo<'a> {
    tables.tokens[usize::from(kind)]
}
