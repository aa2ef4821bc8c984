//! The habits of one file, which say what its signs mean.

use super::lexer::{File, Kind, Rule};

#[derive(Clone, Copy)]
pub struct Style {
    /// Terminals are bare, as in a textbook: `E -> T { + T }`. Otherwise a sign that EBNF lacks is an error.
    pub has_bare_terminals: bool,
    /// So are parentheses, unless they hold a choice or are repeated.
    pub has_bare_parentheses: bool,
    /// Commas part the items, as in ISO's EBNF, and so a name may have several words.
    pub has_commas: bool,
    /// Every rule ends in a `;` or a `.`.
    pub has_terminators: bool,
    /// `.` is any character, as in a regex.
    pub has_classes: bool,
}

impl Style {
    pub fn of(file: &File<'_>) -> Self {
        let ends =
            |rule: &Rule<'_>| rule.lexemes.last().is_some_and(|it| matches!(it.kind, Kind::Sign(";" | ".")));
        let has_terminators = file.rules.iter().all(ends);
        let has_classes = file.kinds().any(|kind| matches!(kind, Kind::Class(_)));
        let literals =
            || file.kinds().filter_map(|kind| if let Kind::Literal(text) = kind { Some(text) } else { None });
        // A textbook quotes only the signs that its notation has.
        let has_quotes = literals()
            .any(|text| !text.is_empty() && !["(", ")", "[", "]", "{", "}", "|"].contains(&&**text));
        let (sign, name) = file.rules.first().map_or(("", ""), |rule| (rule.sign, &*rule.name));
        let is_iso = sign == "=" && has_terminators;
        let has_bare_terminals = !has_quotes && !has_classes && !is_iso;
        let is_textbook = sign != "::=" || name.starts_with('<') || file.rules.iter().any(has_bare_sign);
        Self {
            has_bare_terminals,
            has_bare_parentheses: has_bare_terminals && is_textbook && literals().next().is_none(),
            has_commas: !has_bare_terminals
                && (file.kinds().any(|kind| *kind == Kind::Sign(","))
                    || file.rules.iter().any(|rule| rule.name.contains(' ') && !rule.name.starts_with('<'))),
            has_terminators,
            has_classes,
        }
    }
}

fn has_bare_sign(rule: &Rule<'_>) -> bool {
    let mut end = 0;
    rule.lexemes.iter().any(|lexeme| {
        let is_joined = std::mem::replace(&mut end, lexeme.span.end) == lexeme.span.start;
        matches!(lexeme.kind, Kind::Sign(sign) if !("()[]{}|".contains(sign) || is_joined && "*+?".contains(sign)))
    })
}
