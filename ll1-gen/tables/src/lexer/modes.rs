//! Finds the modes that the lexer can never be in.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, ModeAction, ModeId};
use ll1_grammar::support::IdSet;

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let (mut reached, mut pending) = (IdSet::new(), vec![ModeId::MAIN]);
    while let Some(mode) = pending.pop() {
        if reached.insert(mode) {
            for pattern in &grammar.modes[mode].patterns {
                if let Some(ModeAction::Push(pushed)) = pattern.action {
                    pending.push(pushed);
                }
            }
        }
    }
    for (_, mode) in grammar.modes.entries().filter(|&(id, _)| !reached.contains(id)) {
        let Some(first) = mode.patterns.first() else { continue };
        let message = format!("the lexer never enters the mode `{}`", mode.name);
        diagnostics.push(
            Diagnostic::new(Code::UnreachableMode, first.span, message)
                .label("so it never tries this pattern")
                .help(format!("end the token that opens the mode with `push({})`", mode.name)),
        );
    }
}
