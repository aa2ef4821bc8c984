//! From the text of a grammar to the tables that run it, or to the reason why there are none. No files, no environment
//! and no printing.
//!
//! This is the third part of `ll1-gen`. Use that instead: anything here can change in any release.

pub mod conflict;
#[cfg(feature = "tooling")]
mod field;
mod losses;
#[cfg(feature = "tooling")]
mod questions;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::Grammar;
use ll1_grammar::{analysis, read};
use ll1_rt::tables::Tables;
use ll1_tables::automata::Automata;
use ll1_tables::lexer::{self, Lexer};
use ll1_tables::link::Linked;
use ll1_tables::parser::{self, ParseTable, Refusal};
use ll1_tables::views::{self, Views};

#[cfg(feature = "tooling")]
pub use {field::Field, questions::RowOutline};

/// Whether the grammar may be other than LL(1) as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewriting {
    Allowed,
    Forbidden,
}

/// A parser, built.
pub struct Compiled {
    /// What it was built from.
    pub grammar: Grammar,
    pub lexer: Lexer,
    pub automata: Automata,
    pub table: ParseTable,
    pub linked: Linked,
    pub views: Views,
}

/// Runs every stage. Returns `None` only after reporting an error.
pub fn compile(source: &str, rewriting: Rewriting, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
    let read_from = diagnostics.len();
    let grammar = read::read_partly(source, diagnostics)?;
    if diagnostics[read_from..].iter().any(Diagnostic::is_error) {
        check_patterns(&grammar, diagnostics);
        Diagnostic::sort(&mut diagnostics[read_from..]);
        return None;
    }
    let checked_from = diagnostics.len();
    analysis::check(&grammar, diagnostics);
    let rules_are_sound = !diagnostics[checked_from..].iter().any(Diagnostic::is_error);
    let lexer = lexer::build(&grammar, diagnostics);
    let parser = if rules_are_sound { build_parser(&grammar, rewriting, diagnostics) } else { None };
    let built = lexer.zip(parser).map(|built| (built, views::build(&grammar, diagnostics)));
    for diagnostic in &mut diagnostics[checked_from..] {
        grammar.show_templates(diagnostic);
    }
    let ((lexer, (automata, table)), views) = built?;
    let linked = Linked::new(&grammar, &automata, &table, diagnostics)?;
    let compiled = Compiled { grammar, lexer, automata, table, linked, views };
    debug_assert_eq!(compiled.with_tables(|tables| tables.verify()), Ok(()), "ll1 built unsound tables");
    let mut warnings = diagnostics.split_off(checked_from);
    losses::warn(&compiled, &mut warnings);
    diagnostics.append(&mut warnings);
    Some(compiled)
}

impl Compiled {
    /// Lends the tables in the form in which generated code holds them.
    pub fn with_tables<T>(&self, run: impl FnOnce(&Tables<'_>) -> T) -> T {
        self.lexer.with_tables(|lexer| self.linked.with_tables(&self.grammar, &self.table, lexer, run))
    }
}

/// A bad pattern is a mistake of its own, whatever else is wrong. Shadowing may only echo a duplicate.
fn check_patterns(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(lexer::errors(grammar).into_iter().filter(|found| found.code != Code::ShadowedToken));
}

fn build_parser(
    grammar: &Grammar,
    rewriting: Rewriting,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Automata, ParseTable)> {
    if rewriting == Rewriting::Forbidden {
        let conflicts = conflict::as_written(grammar);
        if !conflicts.is_empty() {
            diagnostics.extend(conflicts);
            return None;
        }
    }
    match parser::build(grammar, diagnostics) {
        Ok(built) => return Some(built),
        Err(Refusal::Conflicts(automata, conflicts)) => {
            diagnostics.extend(conflict::explain(grammar, &automata, &conflicts))
        }
        Err(Refusal::GaveUp(why)) => diagnostics.push(conflict::given_up(grammar, why)),
        Err(Refusal::Reported) => {}
    }
    None
}
