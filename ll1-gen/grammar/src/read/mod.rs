//! From the text of a `.ll1` file to a [`Grammar`].
//!
//! `parse` builds a syntax tree of either notation, `slips` looks in textbook rules for words that do
//! not say what their author meant, `templates` writes out their uses, and `resolve` turns names into
//! indices. Each carries on after an error, so that one run reports them all. If they come from a file
//! that is in another notation, `foreign` says that instead.

mod decode;
mod foreign;
mod lexemes;
pub mod limits;
mod mentions;
mod nearest;
mod parse;
mod report;
mod resolve;
mod slips;
mod syntax;
mod templates;

pub use decode::{DecodeError, decode, is_unmarked_utf16};
pub use foreign::{Foreign, Sketch, is_letter_run, is_remark, likeliest};
pub use lexemes::{Lexeme, Role, lexemes};
pub use mentions::{Meaning, Mention, mentions};
pub use nearest::Speller;
pub use parse::KEYWORDS;
pub use syntax::PRIMES;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Notation};
use crate::support::Span;
use report::Report;

/// Reads a grammar in either notation, or gives `None` after pushing at least one error.
pub fn read(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let known = diagnostics.len();
    read_partly(source, diagnostics).filter(|_| !diagnostics[known..].iter().any(Diagnostic::is_error))
}

/// Reads what it can. After an error the grammar's rules mean nothing, but its tokens can still be checked.
pub fn read_partly(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    if source.len() > limits::BYTES.most {
        diagnostics.push(limits::BYTES.exceeded(Span::default()));
        return None;
    }
    let mut report = Report::default();
    let grammar = parse::parse(source, &mut report).map(|mut file| {
        if file.notation == Notation::Textbook {
            slips::check(source, &file, &mut report);
        }
        let template_uses = templates::expand(&mut file, &mut report);
        resolve::resolve(source, &file, template_uses, &mut report)
    });

    let mut found = report.finish();
    let notation = grammar.as_ref().map(|grammar| grammar.notation);
    let is_in_limits = !found.iter().any(|found| matches!(found.code, Code::TooLarge | Code::TooManyErrors));
    let is_foreign = foreign::summarise(source, notation, &mut found);
    diagnostics.extend(found);
    grammar.filter(|_| is_in_limits && !is_foreign)
}

/// Pushes what is wrong with the way a grammar is written, without looking up any name.
pub fn check_syntax(source: &str, diagnostics: &mut Vec<Diagnostic>) {
    let mut report = Report::default();
    if source.len() > limits::BYTES.most {
        report.push(limits::BYTES.exceeded(Span::default()));
    } else {
        parse::parse(source, &mut report);
    }
    diagnostics.extend(report.finish());
}
