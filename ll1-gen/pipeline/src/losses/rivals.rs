//! The tokens whose own text goes to another pattern: a literal in other letter case, or white space.

use std::collections::HashMap;

use ll1_grammar::diagnostic::{Code, Diagnostic, Edit};
use ll1_grammar::grammar::{Grammar, Matcher, Pattern, TerminalId};
use ll1_grammar::read::{Lexeme, Role, lexemes};
use ll1_grammar::support::{Id, IdSet};

use super::bare::Bare;
use super::spelling::{matches, modes};
use super::trial::{Trial, quoted};

/// How many uses of a token are tried for one that loses a text.
const MOST_USES: usize = 16;

pub fn warn(trial: &Trial, bare: &Bare, warnings: &mut Vec<Diagnostic>) {
    for &(loose, exact) in case_twins(trial.grammar).iter().take(super::MOST_OF_A_KIND) {
        warnings.extend(twin_warning(trial, bare, loose, exact));
    }
    for Swallowed { token, text, trivia, space } in swallowed(trial) {
        let Some(&part) = bare.uses_of(token).first() else { continue };
        let (token, name) = (trial.name(token), trial.name(trivia));
        let span = trial.grammar.terminals[trivia].span;
        let mut warning =
            Diagnostic::new(Code::UnlexedToken, span, format!("`{name}` can swallow `{token}`"))
                .also(part.expr.span, "this needs it")
                .note(format!(
                    "the longest match wins, so all of {} is skipped",
                    quoted(&format!("{space}{text}"))
                ));
        if let Some((sentence, at)) = bare.sentence(part)
            && let Some(mut words) = trial.spell(&sentence, sentence.tokens.len())
        {
            words[at] = space + &text;
            if let Some(lost) = trial.lost_as(&sentence, &words.concat()) {
                warning = lost.shown_in(warning);
            }
        }
        warnings.push(warning.help(format!(
            "leave {} out of `{name}`, as `/[^\\S\\n]+/` leaves out a line break",
            quoted(&text)
        )));
    }
}

/// The literals that ignore letter case, each with one in its mode that does not, and has one of its texts.
fn case_twins(grammar: &Grammar) -> Vec<(&Pattern, &Pattern)> {
    let mut twins = Vec::new();
    for mode in grammar.modes.iter() {
        let (mut loose, mut exact) = (HashMap::new(), Vec::new());
        for pattern in &mode.patterns {
            match &pattern.matcher {
                Matcher::Literal(it) if it.ignores_case => _ = loose.insert(it.text.to_lowercase(), pattern),
                Matcher::Literal(it) => exact.push((it.text.to_lowercase(), pattern)),
                Matcher::Regex(_) => {}
            }
        }
        for (text, exact) in &exact {
            if let Some(&loose) = loose.get(text) {
                twins.push((loose, *exact));
            }
        }
    }
    twins
}

fn twin_warning(trial: &Trial, bare: &Bare, loose: &Pattern, exact: &Pattern) -> Option<Diagnostic> {
    let (part, lost) = bare.uses_of(loose.terminal).into_iter().take(MOST_USES).find_map(|part| {
        let (sentence, at) = bare.sentence(part).filter(|(sentence, _)| trial.accepts(sentence))?;
        Some((part, trial.lost(&sentence.with(at, exact.terminal)?)?))
    })?;
    let (needed, found) = (trial.name(loose.terminal), trial.name(exact.terminal));
    let message = format!("`{found}` has no `i`, so it is another token than `{needed}`, and takes its text");
    let warning =
        Diagnostic::new(Code::UnlexedToken, exact.span, message).also(part.expr.span, "this is needed");
    let (warning, source) = (lost.shown_in(warning), &trial.grammar.source);
    let written = &source[exact.span.range()];
    if trial.grammar.terminals[exact.terminal].name.is_some() || !written.starts_with(['"', '\'']) {
        return Some(warning.help("use one of the two everywhere"));
    }
    let mut edits = Vec::new();
    for Lexeme { role, span } in lexemes(source) {
        if role == Role::Literal && &source[span.range()] == written {
            edits.push(Edit::insert(span.end, "i"));
        }
    }
    Some(warning.fix(format!("write `{written}i`"), edits))
}

/// The `text` of a token of white space, which `trivia` runs on over if `space` comes before it.
struct Swallowed {
    token: TerminalId,
    text: String,
    trivia: TerminalId,
    space: String,
}

/// One for each token.
fn swallowed(trial: &Trial) -> Vec<Swallowed> {
    let (lexer, mut found, mut seen) = (&trial.tables.lexer, Vec::new(), IdSet::new());
    let kind = |state| TerminalId::new(lexer.accept(state).kind.into());
    for mode in modes(lexer) {
        let (tokens, trivia): (Vec<_>, Vec<_>) =
            matches(lexer, mode, " \t\n\r").into_iter().partition(|&(state, _)| lexer.accept(state).is_token);
        for (token, text) in tokens.iter().take(super::MOST_OF_A_KIND) {
            for (state, space) in &trivia {
                let end = text.chars().try_fold(*state, |state, character| lexer.step(state, character));
                if let Some(end) = end.filter(|&end| lexer.is_accepting(end) && !lexer.accept(end).is_token)
                    && seen.insert(kind(*token))
                {
                    let (text, space) = (text.clone(), space.clone());
                    found.push(Swallowed { token: kind(*token), text, trivia: kind(end), space });
                }
            }
        }
    }
    found
}
