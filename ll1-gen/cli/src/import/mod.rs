//! Translates a grammar from another notation into the text of a `.ll1` file.
//!
//! ```text
//! classroom, yacc ─────────────┐
//!                              ├→ draft → settle → print
//! ebnf, abnf → characters ─────┘
//! ```
//!
//! Each notation is read into a [`draft::Draft`]. EBNF and ABNF speak of characters, so `characters` finds their
//! tokens. `settle` then asks the generator which declarations the draft needs.

mod abnf;
mod characters;
mod class;
mod classroom;
mod draft;
mod ebnf;
mod expr;
mod head;
mod print;
mod remarks;
mod scanner;
mod settle;
mod yacc;

use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::foreign::{Foreign, likeliest};
use ll1_gen::tooling::grammar::Span;
use ll1_gen::tooling::{is_unmarked_utf16, limits, read};

pub use remarks::Warning;

use characters::WhiteSpace;
use remarks::{Remarks, Translated};

pub struct Imported {
    pub text: String,
    pub warnings: Vec<Warning>,
}

/// Without a notation, it takes the likeliest. There is at least one error, if any.
pub fn import(source: &str, notation: Option<Foreign>) -> Result<Imported, Vec<Diagnostic>> {
    let mut remarks = Remarks::default();
    match translate(source, notation, &mut remarks) {
        Ok(text) => Ok(Imported { text, warnings: remarks.warnings }),
        Err(_) => Err(remarks.errors),
    }
}

fn translate(source: &str, notation: Option<Foreign>, remarks: &mut Remarks) -> Translated<String> {
    if source.len() > limits::BYTES.most {
        let message = format!("a grammar may have at most {} bytes", limits::BYTES.most);
        return Err(remarks.too_large(Span::default(), message));
    } else if is_unmarked_utf16(source.as_bytes()) {
        let message = "the file is binary, or UTF-16 without a byte-order mark; save it as UTF-8";
        return Err(remarks.syntax(Span::default(), message));
    } else if notation.is_none() && is_native(source) {
        remarks.assumed(None, "this is a `.ll1` file already, so it is printed as it is");
        return Ok(source.to_owned());
    }
    let notation = notation.unwrap_or_else(|| {
        let notation = likeliest(source);
        remarks.assumed(None, format!("the file is in {}; `--from` names another notation", notation.name()));
        notation
    });
    let draft = match notation {
        Foreign::Classroom => classroom::read(source, remarks)?,
        Foreign::Ebnf => characters::tokenise(ebnf::read(source, remarks)?, WhiteSpace::Unknown, remarks)?,
        Foreign::Abnf => characters::tokenise(abnf::read(source, remarks)?, WhiteSpace::Written, remarks)?,
        Foreign::Yacc => yacc::read(source, remarks)?,
    };
    let text = settle::settle(draft, remarks)?;
    Ok(format!("{}\n{text}", print::comment(&format!("Imported from {}.", notation.name()))))
}

/// Whether it is a sound `.ll1` file, and has something that only those have.
fn is_native(source: &str) -> bool {
    let mut diagnostics = Vec::new();
    let Some(grammar) = read(source, &mut diagnostics) else { return false };
    let has_declaration = scanner::lines(source).any(|line| scanner::starts_declaration(line));
    diagnostics.is_empty()
        && (has_declaration || grammar.kinds.len() > grammar.rules.len() || !grammar.templates.is_empty())
}
