//! The values of tokens. The lexer has checked their form.

use std::fmt;

use ll1_rt::Diagnostic;

use super::syntax::Token;
use super::syntax::ast::SimpleKey;

pub enum Scalar {
    String(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// A date, a time or both: the name of its type, and its text as in RFC 3339.
    Moment(&'static str, String),
}

impl Scalar {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::String(_) => "string",
            Self::Integer(_) => "integer",
            Self::Float(_) => "float",
            Self::Boolean(_) => "bool",
            Self::Moment(name, _) => name,
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String(text) | Self::Moment(_, text) => f.write_str(text),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) if value.is_nan() => f.write_str("nan"),
            Self::Float(value) => value.fmt(f),
            Self::Boolean(value) => value.fmt(f),
        }
    }
}

pub fn key(name: SimpleKey<'_>) -> Result<String, Diagnostic> {
    match name {
        SimpleKey::UnquotedKey(token) => Ok(token.text().to_owned()),
        SimpleKey::BasicString(token) => basic_string(token, 1),
        SimpleKey::LiteralString(token) => Ok(unquoted(token, 1).to_owned()),
    }
}

/// What is between so many quotes at each end, but for a line end right after the first.
pub fn unquoted(token: Token<'_>, quotes: usize) -> &str {
    let inner = &token.text()[quotes..token.text().len() - quotes];
    inner.strip_prefix('\n').or_else(|| inner.strip_prefix("\r\n")).unwrap_or(inner)
}

pub fn basic_string(token: Token<'_>, quotes: usize) -> Result<String, Diagnostic> {
    let (mut decoded, mut rest) = (String::new(), unquoted(token, quotes));
    while let Some((plain, escape)) = rest.split_once('\\') {
        decoded += plain;
        let (character, len) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{C}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => (code_point(token, &escape[1..5])?, 5),
            b'U' => (code_point(token, &escape[1..9])?, 9),
            same @ (b'"' | b'\\') => (char::from(same), 1),
            // A backslash that ends its line.
            _ => {
                rest = escape.trim_start_matches([' ', '\t', '\r', '\n']);
                continue;
            }
        };
        decoded.push(character);
        rest = &escape[len..];
    }
    Ok(decoded + rest)
}

pub fn integer(token: Token<'_>) -> Result<Scalar, Diagnostic> {
    let text = token.text().replace('_', "");
    let value = match text.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => text.parse(),
    };
    value.map(Scalar::Integer).map_err(|_| out_of_range(token, "this integer does not fit in 64 bits"))
}

pub fn float(token: Token<'_>) -> Result<Scalar, Diagnostic> {
    match token.text().replace('_', "").parse::<f64>() {
        Ok(value) if !value.is_infinite() || token.text().ends_with("inf") => Ok(Scalar::Float(value)),
        _ => Err(out_of_range(token, "this number does not fit in 64 bits")),
    }
}

/// A token that begins with a date.
pub fn dated(type_name: &'static str, token: Token<'_>) -> Result<Scalar, Diagnostic> {
    let number = |digits: &str| digits.bytes().fold(0, |number, digit| 10 * number + u32::from(digit - b'0'));
    let [year, month, day] = [0..4, 5..7, 8..10].map(|digits| number(&token.text()[digits]));
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if day > days {
        return Err(out_of_range(token, &format!("this month has only {days} days")));
    }
    Ok(Scalar::Moment(type_name, token.text().to_uppercase().replace(' ', "T")))
}

fn code_point(token: Token<'_>, digits: &str) -> Result<char, Diagnostic> {
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| out_of_range(token, &format!("no character has the code {digits}")))
}

fn out_of_range(token: Token<'_>, message: &str) -> Diagnostic {
    Diagnostic::new(token, message).with_code("out-of-range")
}
