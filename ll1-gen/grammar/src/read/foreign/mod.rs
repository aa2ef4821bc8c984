//! Tells when a whole file is in another notation, so that one diagnostic can say so.

mod classroom;
mod ebnf;
mod survey;

pub use classroom::{Sketch, is_letter_run, is_remark};

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Notation;
use crate::support::Span;
use survey::{Sort, Survey};

/// A notation that `ll1 import` translates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Classroom,
    Ebnf,
    Abnf,
    Yacc,
}

/// The foreign notation that a text is most like.
pub fn likeliest(source: &str) -> Foreign {
    guess(&Survey::new(source)).0
}

/// Puts one diagnostic in the place of those that only come from another notation.
///
/// `notation` is that as which the file was read, if it had a rule. Returns whether errors were replaced.
pub fn summarise(source: &str, notation: Option<Notation>, found: &mut Vec<Diagnostic>) -> bool {
    let errors = found.iter().filter(|it| it.is_error()).count();
    let is_too_large = found.iter().any(|it| it.code == Code::TooLarge);
    if is_too_large || errors == 0 && notation != Some(Notation::Textbook) {
        return false;
    }
    let survey = Survey::new(source);
    let (foreign, Some(evidence)) = guess(&survey) else { return false };
    if errors == 0 {
        if foreign == Foreign::Ebnf {
            warn_of_ebnf(evidence, found);
        }
        return false;
    }
    let is_textbook = notation == Some(Notation::Textbook);
    let is_slip =
        |it: &Diagnostic| it.code == Code::Slip || matches!(&source[it.primary.span.range()], "''" | "\"\"");
    let is_whole = match foreign {
        Foreign::Yacc | Foreign::Abnf => true,
        Foreign::Ebnf => is_textbook || !survey.has_declarations,
        Foreign::Classroom if survey.has_declarations => false,
        Foreign::Classroom => {
            survey.is_decorated
                || !is_textbook
                || 3 * found.iter().filter(|it| is_slip(it)).count() >= survey.rules.len()
        }
    };
    if !is_whole {
        if let Some(slip) =
            found.iter_mut().find(|it| is_slip(it) && foreign == Foreign::Classroom && is_textbook)
        {
            slip.help.push("`ll1 import` reads classroom notation as it is".to_owned());
        }
        return false;
    }
    let message = format!("this file is in {}, which `ll1 import` translates", foreign.name());
    let mut first = found.swap_remove(0);
    let summary = if errors == 1 || first.code == Code::Slip && foreign == Foreign::Classroom {
        Diagnostic::new(first.code, first.primary.span, message).label(first.message)
    } else {
        Diagnostic::new(Code::Slip, evidence, message)
    };
    let mut summary = summary.help(RUN_IMPORT);
    // Advice on one word is safe where that is all there is to mend, unless it would make terminals of EBNF's signs.
    let is_harmful = |help: &String| foreign == Foreign::Ebnf && is_textbook && help.starts_with("write `");
    if errors == 1 {
        first.help.retain(|help| !is_harmful(help));
        first.fixes.retain(|fix| !is_harmful(&fix.message));
        summary.help.append(&mut first.help);
        summary.fixes = first.fixes;
    }
    *found = vec![summary];
    true
}

const RUN_IMPORT: &str = "`ll1 import FILE` prints it as a `.ll1` file";

impl Foreign {
    pub fn name(self) -> &'static str {
        match self {
            Self::Classroom => "classroom notation",
            Self::Ebnf => "EBNF",
            Self::Abnf => "ABNF",
            Self::Yacc => "yacc's notation",
        }
    }
}

fn warn_of_ebnf(evidence: Span, found: &mut Vec<Diagnostic>) {
    let message = "this file looks like EBNF, which `ll1 import` translates, but is read as plain BNF";
    let is_there = |it: &&Diagnostic| it.primary.span.range().contains(&evidence.start);
    let span = found.iter().find(is_there).map_or(evidence, |it| it.primary.span);
    let warning = Diagnostic::new(Code::PossibleSlip, span, message).label("read as a terminal");
    found.retain(|it| it.code != Code::PossibleSlip);
    found.insert(0, warning.help(RUN_IMPORT).help("if it is meant as a terminal, put it in quotes"));
}

/// The likeliest notation, with a place that shows it unless the file may as well be a `.ll1` file with a mistake.
fn guess(survey: &Survey<'_>) -> (Foreign, Option<Span>) {
    let Some(first) = survey.rules.first() else { return (Foreign::Classroom, None) };
    let (sign, head) = (first.sign.text, Some(first.sign.span));
    let has_quotes = survey.has(|piece| piece.sort == Sort::Quoted);
    let is_terminated =
        2 * survey.rules.iter().filter(|rule| rule.is_terminated()).count() >= survey.rules.len();
    if sign == ":" && survey.has_sections {
        return (Foreign::Yacc, head);
    } else if sign == "="
        && (survey.has(|piece| piece.is("=>"))
            || is_terminated && survey.has(|piece| piece.is(":") && piece.is_joined))
    {
        return (Foreign::Ebnf, None);
    } else if sign == "="
        && !survey.has(|piece| piece.is("|"))
        && is_abnf(survey, has_quotes && !is_terminated)
    {
        return (Foreign::Abnf, head);
    }
    let has_code = sign == ":" && survey.has(|piece| piece.is("$") || piece.is("%"));
    match (ebnf::evidence(survey), sign) {
        (_, ":") if has_code && is_terminated => (Foreign::Yacc, head),
        (Some(evidence), _) => (Foreign::Ebnf, Some(evidence)),
        (None, ":") if has_quotes || survey.has_declarations => (Foreign::Yacc, head),
        (None, "=") if is_terminated => (Foreign::Ebnf, None),
        (None, "=") if has_quotes => {
            (if survey.has(|it| it.is("|")) { Foreign::Ebnf } else { Foreign::Abnf }, None)
        }
        (None, _) if ebnf::quotes_every_sign(survey) && sign == "::=" && !first.name.starts_with('<') => {
            (Foreign::Ebnf, None)
        }
        (None, _) => (Foreign::Classroom, head),
    }
}

/// `may_be` says that signs which other notations have too count as ABNF's.
fn is_abnf(survey: &Survey<'_>, may_be: bool) -> bool {
    const CORE_RULES: [&str; 10] =
        ["ALPHA", "BIT", "CRLF", "DIGIT", "DQUOTE", "HEXDIG", "OCTET", "SP", "VCHAR", "WSP"];
    let is_terminated = survey.rules.iter().all(|rule| rule.is_terminated());
    let uses_core = !is_terminated && survey.has(|piece| CORE_RULES.contains(&piece.word.text));
    for rule in &survey.rules {
        for (index, piece) in rule.pieces.iter().enumerate() {
            let next = rule.pieces.get(index + 1).filter(|next| next.is_joined);
            let is_value = |text: &str| {
                text.strip_prefix(['x', 'd', 'b']).is_some_and(|rest| {
                    rest.starts_with(|it: char| it.is_ascii_hexdigit())
                        && rest.contains(|it: char| it.is_ascii_digit())
                        || rest.len() == 2
                })
            };
            let is_prefix = piece.is("*") && (index == 0 || !piece.is_joined)
                || piece.word.text.starts_with(|it: char| it.is_ascii_digit());
            if piece.is("%")
                && next.is_some_and(|next| is_value(next.word.text) || matches!(next.word.text, "s" | "i"))
                || (may_be || uses_core) && (piece.is("/") || is_prefix)
            {
                return true;
            }
        }
    }
    uses_core && !survey.has(|piece| piece.is("{") || piece.is(","))
}
