//! The grammar reader, and how its diagnostics are drawn.

mod declarations;
mod files;
mod foreign;
mod full;
mod limits;
mod mentions;
mod outline;
mod render;
mod shorthands;
mod textbook;

use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::grammar::{Grammar, Terminal};

/// The grammar of a source that has no error and no warning.
#[track_caller]
fn read(source: &str) -> Grammar {
    let mut diagnostics = Vec::new();
    let grammar = ll1_gen::tooling::read(source, &mut diagnostics);
    assert_eq!(diagnostics, [], "in {source}");
    grammar.unwrap()
}

#[track_caller]
fn diagnostics(source: &str) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let grammar = ll1_gen::tooling::read(source, &mut diagnostics);
    assert_eq!(grammar.is_none(), diagnostics.iter().any(Diagnostic::is_error), "in {source}");
    diagnostics
}

#[track_caller]
fn assert_reads_as(source: &str, rules: &str) {
    assert_eq!(outline::outline(&read(source)), rules);
}

/// Exactly these diagnostics, each as its code and the text that it underlines.
#[track_caller]
fn assert_reports(source: &str, expected: &[(&str, &str)]) {
    let found = diagnostics(source);
    let found: Vec<_> = found.iter().map(|it| (it.code.name(), &source[it.primary.span.range()])).collect();
    assert_eq!(found, expected, "in {source}");
}

/// Exactly one diagnostic, with this code, whose help has this text.
#[track_caller]
fn assert_advises(source: &str, code: &str, advice: &str) {
    let [found] = &diagnostics(source)[..] else { panic!("{source} gave {:#?}", diagnostics(source)) };
    assert_eq!(found.code.name(), code, "in {source}");
    assert!(found.help.iter().any(|help| help.contains(advice)), "{source} gave {found:#?}");
}

/// The terminal with this name or quoted literal.
#[track_caller]
fn terminal<'g>(grammar: &'g Grammar, spelling: &str) -> &'g Terminal {
    &grammar.terminals
        [grammar.terminals.ids().find(|&id| outline::terminal(grammar, id) == spelling).unwrap()]
}

/// For each mode, its name and the terminals that it lexes.
fn lexed(grammar: &Grammar) -> Vec<String> {
    let modes = grammar.modes.iter().map(|mode| {
        let terminals: Vec<_> =
            mode.patterns.iter().map(|it| outline::terminal(grammar, it.terminal)).collect();
        format!("{}: {}", mode.name, terminals.join(" "))
    });
    modes.collect()
}
