//! Recognises the habits of yacc, ANTLR, EBNF and lecture notes, to say how ll1 spells the same thing.

use super::cursor::{Cursor, is_space};
use super::starts;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Notation;
use crate::read::report::{quote, quote_literal};
use crate::read::syntax::{PRIMES, Word, is_name, is_name_character};

/// What any notation puts after a rule's name. Longer ones come before their prefixes, and the
/// last two are the arrows of Word's symbol fonts.
pub const DEFINERS: [&str; 24] = [
    "::=", "->", "→", "-->", "==>", "=>", "::", ":=", ":-", ":", "=", "<-", "←", "⟶", "⇒", "⟹", "↦", "➔",
    "➝", "–>", "—>", "−>", "\u{F0AE}", "\u{F0E0}",
];

/// The start of a rule in any notation: its name, and the sign after that.
pub fn head(cursor: Cursor<'_>) -> Option<(Word<'_>, Word<'_>)> {
    let rest = cursor.rest();
    let inside = rest.strip_prefix('<').unwrap_or(rest);
    if !inside.starts_with(char::is_alphabetic) && !inside.starts_with('_') {
        return None;
    }
    let after =
        inside.trim_start_matches(|next| is_name_character(next) || next == '-' || PRIMES.contains(&next));
    let name = rest[..rest.len() - after.len()].trim_end_matches('-');
    let length = name.len() + usize::from(name.starts_with('<') && rest[name.len()..].starts_with('>'));
    let after = cursor.after(length);
    // A row of `=` underlines a title.
    let sign = after.at_any(&DEFINERS).filter(|&sign| sign != "=" || !after.at("=="))?;
    Some((cursor.peek(length), after.peek(sign.len())))
}

/// A label such as `1`, `2.`, `3)`, `(4)` or `[5]` at the start of a line.
pub fn line_number(cursor: Cursor<'_>) -> Option<Word<'_>> {
    let rest = cursor.rest();
    let digits = rest.strip_prefix(['(', '[']).unwrap_or(rest);
    if !cursor.starts_line() || !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let after = digits.trim_start_matches(|next: char| next.is_ascii_digit() || ".):]".contains(next));
    let number = cursor.peek(rest.len() - after.len());
    (after.starts_with(is_space) || number.text.ends_with(['.', ')', ':', ']'])).then_some(number)
}

/// The error for text that starts neither a rule nor a declaration.
pub fn stray_text(cursor: Cursor<'_>, notation: Option<Notation>) -> Diagnostic {
    if let Some((name, sign)) = head(cursor) {
        return wrong_head(name, sign, notation);
    }
    if let Some(name) = starts::textbook_rule(cursor) {
        let after = cursor.after(name.text.len());
        return wrong_head(name, after.lexeme(), notation);
    }
    let line = cursor.line();
    let help = match cursor.lexeme().text {
        "%" => "ll1 has no sections or code blocks: remove this line",
        ";" | "}" | ")" => "remove it",
        "|" => "a `;` ends the whole rule: write it only after the last alternative",
        _ if notation == Some(Notation::Full) => {
            "a rule is written `name = …;`, and a comment starts with `//`"
        }
        _ => {
            "a rule is written `name = …;` or `name -> …`; if this is a title or a comment, start it with `//`"
        }
    };
    let message = format!("expected a rule or a declaration, found {}", quote(line.text));
    Diagnostic::new(Code::Syntax, line.span, message).help(help)
}

pub fn wrong_head(name: Word<'_>, sign: Word<'_>, notation: Option<Notation>) -> Diagnostic {
    if sign.text == "=" && notation != Some(Notation::Textbook) && !is_name(name.text) {
        let spelling = name.text.trim_matches(['<', '>']).replace('-', "_");
        return Diagnostic::new(
            Code::Slip,
            name.span,
            format!("{} is not a name in the full notation", quote(name.text)),
        )
        .replacement(format!("write {}, or use `->` for the textbook notation", quote(&spelling)), spelling);
    }
    let full = quote(&format!("{} = …;", name.text));
    let textbook = quote(&format!("{} -> …", name.text));
    let message =
        format!("{} does not define a rule{}", quote(sign.text), notation.map_or("", |_| " in this file"));
    let error = Diagnostic::new(Code::Slip, sign.span, message);
    match notation {
        Some(Notation::Full) => error.help(format!("write {full}, as the first rule does")),
        Some(Notation::Textbook) => {
            error.help(format!("write {textbook}, or indent this line if it continues the rule above"))
        }
        None => error.help(format!("write {full} or {textbook}; if this is a title, start it with `//`")),
    }
}

/// Advice on something that cannot stand in a rule of the full notation.
pub fn in_full_rule(cursor: Cursor<'_>) -> Option<String> {
    let found = cursor.lexeme().text;
    let advice = match found {
        "[" => "an optional part is written `( … )?`, and a class of characters `%token NAME = /[…]/;`",
        "{" => "a repetition is written `( … )*`, and a grammar holds no code",
        "/" => "a regex is declared as `%token NAME = /…/;`, a choice is written `|`, and a slash `\"/\"`",
        "," => "items are separated by white space alone, and a comma is written `\",\"`",
        "<" => "a name is written without angle brackets, and the sign as `\"<\"`",
        "." | "…" if cursor.at("..") || found == "…" => {
            "a range is declared as a token: `%token DIGIT = /[0-9]/;`"
        }
        "." => "a rule ends in `;`, and a full stop is written `\".\"`",
        "#" => "a comment starts with `//`, and an alternative is named with `=> Kind`",
        "-" if cursor.is_joined() => "names are joined with `_`, and a minus is written `\"-\"`",
        "!" => r#"any token but some is written `~("a" | "b")`, and a regex can negate: `/[^…]/`"#,
        "=" | ":" => "a field is written `name:item`, and a sign is written in quotes",
        "“" | "”" | "‘" | "’" | "„" | "`" => "a literal is written in straight quotes: `\"text\"`",
        _ if is_name(found) || found.starts_with(['"', '\'', '(']) => {
            "`%prec` and `=> Kind` come last in their alternative"
        }
        "" | ")" | ";" | "|" => return None,
        _ => return Some(format!("a literal is written in quotes: {}", quote_literal(found))),
    };
    Some(advice.to_owned())
}

/// Advice on a declaration that another generator has.
pub fn foreign_declaration(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "%ignore" | "%whitespace" => r"trivia is declared as `%skip SPACE = /\s+/;`",
        "%glr" => "write `%lookahead;`",
        "%caseless" => "write `%ignore_case;`",
        "%precedence" => "write `%left`, `%right` or `%nonassoc`",
        "%type" | "%union" | "%define" | "%code" => "a grammar holds no code or types: remove it",
        "%expect" => "no conflict is settled silently: use a precedence line, `%greedy` or a guard",
        "%prec" | "%empty" => "it belongs inside an alternative",
        _ => return None,
    })
}
