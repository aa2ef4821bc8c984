//! What gives EBNF away, although each of its signs could be a terminal.

use super::survey::{Piece, Rule, Sort, Survey};
use crate::read::syntax::PRIMES;
use crate::support::Span;

/// The first sign that is EBNF's, and that the full notation does not have in that place.
pub fn evidence(survey: &Survey<'_>) -> Option<Span> {
    let first = survey.rules.first()?;
    let all_quoted = quotes_every_sign(survey);
    if first.sign.text == "=" && (all_quoted || first.is_terminated()) {
        let ends_in_dot = |rule: &Rule<'_>| rule.pieces.last().is_some_and(|last| last.is("."));
        let is_marked = survey.has_pascal_comments || survey.rules.iter().all(ends_in_dot);
        let own_sign = survey.find(|piece| piece.sort == Sort::Class || piece.is_any("]},"));
        return own_sign.map(|piece| piece.word.span).or(is_marked.then_some(first.sign.span));
    }
    let is_capital = |name: &str| matches!(name.trim_end_matches(PRIMES).as_bytes(), [b'A'..=b'Z']);
    let is_lettered = survey.rules.iter().all(|rule| is_capital(rule.name));
    let groups = all_quoted && (first.sign.text == "::=" || survey.has(|it| it.is("\"(\"") || it.is("'('")));
    for rule in &survey.rules {
        for (index, piece) in rule.pieces.iter().enumerate() {
            let (before, after) =
                (index.checked_sub(1).map(|before| &rule.pieces[before]), &rule.pieces[index + 1..]);
            let is_evidence = match piece.word.text {
                _ if piece.sort == Sort::Class => {
                    all_quoted || !is_lettered || after.first().is_some_and(|it| it.is_any("*+"))
                }
                "*" | "+" | "?" => {
                    piece.is_joined && before.is_some_and(|it| is_postfix(it, after.first(), all_quoted))
                }
                "(" => inside(after, ")").is_some_and(|inside| groups || holds_choice(inside)),
                "[" => inside(after, "]")
                    .is_some_and(|inside| all_quoted || holds_choice(inside) || is_option(inside)),
                "{" => inside(after, "}").is_some_and(|inside| {
                    all_quoted || holds_choice(inside) || is_repetition(before, inside)
                }),
                _ => false,
            };
            if is_evidence {
                return Some(piece.word.span);
            }
        }
    }
    None
}

/// Whether terminals are in quotes, with no sign left bare but those that EBNF has.
pub fn quotes_every_sign(survey: &Survey<'_>) -> bool {
    // The textbook notation itself needs quotes for these.
    let is_needed =
        |text: &str| ["|", "->", "$", "//", "ε", "λ"].contains(&&text[1..text.len() - 1]) || text.len() == 2;
    let mut has_quotes = false;
    for rule in &survey.rules {
        let has_commas = rule.sign.text == "=";
        for (index, piece) in rule.pieces.iter().enumerate() {
            has_quotes |= piece.sort == Sort::Quoted && !is_needed(piece.word.text);
            let is_ebnf = piece.is_any("|()[]{}.;-/")
                || piece.is_any("*+?") && index > 0 && piece.is_joined
                || piece.is("…");
            if piece.sort == Sort::Sign && !is_ebnf && !(has_commas && piece.is_any(",*?")) {
                return false;
            }
        }
    }
    has_quotes
}

/// The pieces up to the next closer, if it is near and they are some.
fn inside<'p, 'a>(after: &'p [Piece<'a>], closer: &str) -> Option<&'p [Piece<'a>]> {
    let length = after.iter().take(100).position(|piece| piece.is(closer))?;
    Some(&after[..length]).filter(|inside| !inside.is_empty())
}

/// `digit+` or `( a )*`, but not the terminals in `SS+` or `(E)*F`.
fn is_postfix(operand: &Piece<'_>, next: Option<&Piece<'_>>, all_quoted: bool) -> bool {
    let is_word = operand.word.text.len() > 2 && operand.word.text.contains(char::is_lowercase);
    let is_operand = match operand.sort {
        Sort::Name => all_quoted || is_word && !operand.word.text.contains(PRIMES),
        Sort::Quoted | Sort::Class => true,
        Sort::Sign => operand.is_any(")]}"),
    };
    is_operand && next.is_none_or(|next| !next.is_joined || next.is_any("|)]};"))
}

fn holds_choice(inside: &[Piece<'_>]) -> bool {
    matches!(inside, [_, middle @ .., last] if !inside[0].is("|") && !last.is("|") && middle.iter().any(|piece| piece.is("|")))
}

/// `[ else statement ]`, `[ , item ]` or `[ - ]`.
fn is_option(inside: &[Piece<'_>]) -> bool {
    inside[0].is("else") || inside[0].is_any(",;+-")
}

/// `{ + term }` or `digit { digit }`.
fn is_repetition(before: Option<&Piece<'_>>, inside: &[Piece<'_>]) -> bool {
    let repeats_last = before
        .zip(inside.last())
        .is_some_and(|(before, last)| before.sort == Sort::Name && before.is(last.word.text));
    inside.len() > 1 && inside[0].is_any(",;+-*/")
        || repeats_last && before.is_some_and(|it| it.word.text.len() > 1 || inside.len() > 1)
}
