//! The tokens that a rule needs in a mode that lacks them.

use std::collections::{HashMap, HashSet};

use ll1_grammar::diagnostic::{Code, Diagnostic, Edit};
use ll1_grammar::grammar::{Grammar, Matcher, ModeId, Pattern, TerminalId, TerminalSet};
use ll1_grammar::read::{Lexeme, lexemes};
use ll1_grammar::support::{Id, IdVec, Span};
use ll1_rt::tables::{Action, RowId};
use ll1_tables::automata::Label;

use super::search::{Trail, Trails};
use super::trial::Trial;

/// How many steps it may take to find a text for one token.
const STEPS: usize = 2_000;

pub fn warn(trial: &Trial, trails: &mut Trails, warnings: &mut Vec<Diagnostic>) {
    let grammar = trial.grammar;
    let with_pattern = grammar.terminals_with_pattern();
    let by_mode: IdVec<ModeId, TerminalSet> =
        grammar.modes.iter().map(|mode| mode.patterns.iter().map(|it| it.terminal).collect()).collect();
    let (mut lacking, mut lexed, mut spans) = (Vec::new(), HashSet::new(), HashMap::new());
    for (arrival, spot, tokens) in trails.reach.spots() {
        let Some(mode) = trails.stepper.mode(spot.outlook) else { continue };
        for (on, action) in &trial.table.row(spot.row).arms {
            let &Action::Shift(next) = action else { continue };
            for token in on.iter().filter(|&token| tokens.contains(token) && with_pattern.contains(token)) {
                let span = *spans.entry((token, next)).or_insert_with(|| written_before(trial, token, next));
                if by_mode[mode].contains(token) {
                    lexed.insert((token, span));
                } else {
                    lacking.push((token, mode, span, Trail::new(arrival, spot, TerminalSet::of(token))));
                }
            }
        }
    }
    // Whoever puts a named token in one mode and shares its rule with another may well mean it.
    lacking.retain(|&(token, _, span, _)| {
        (grammar.terminals[token].name.is_none() || !lexed.contains(&(token, span)))
            && !trial.allowed.covers(Code::UnlexedToken, span)
    });
    lacking.sort_by_cached_key(|(.., trail)| trails.estimate(trail) as usize);
    let mut reported = Vec::new();
    for (token, mode, span, trail) in lacking {
        if reported.len() == super::MOST_OF_A_KIND || reported.contains(&(token, mode)) {
            continue;
        }
        reported.push((token, mode));
        let mut names = Vec::new();
        for (home, tokens) in by_mode.entries() {
            if tokens.contains(token) {
                names.push(format!("`{}`", grammar.modes[home].name));
            }
        }
        let message = format!(
            "`{}` is needed in the mode `{}`, but is lexed only in {}",
            trial.name(token),
            grammar.modes[mode].name,
            names.join(" and ")
        );
        let mut warning = Diagnostic::new(Code::UnlexedToken, span, message);
        let mut steps = STEPS;
        let lost = trails
            .finish(trail, 1, &mut steps, &|it, at| trial.lost_as(&it, &trial.spell(&it, at)?.concat()));
        if let Some(lost) = lost {
            warning = lost.shown_in(warning);
        }
        let stays_in_main = lexed.iter().any(|&(other, _)| other == token);
        warnings.push(with_advice(trial, warning, token, mode, stays_in_main));
    }
}

/// Where the token is written whose shift leads to a row.
fn written_before(trial: &Trial, token: TerminalId, row: RowId) -> Span {
    let targets = &trial.table.row(row).positions;
    let edge = trial
        .automata
        .edges()
        .find(|edge| edge.label == Label::Terminal(token) && targets.contains(&edge.target));
    edge.and_then(|edge| edge.written.first()).map_or(trial.grammar.terminals[token].span, |it| it.span)
}

fn with_advice(
    trial: &Trial,
    warning: Diagnostic,
    token: TerminalId,
    mode: ModeId,
    stays_in_main: bool,
) -> Diagnostic {
    let grammar = trial.grammar;
    let (terminal, mode_name) = (&grammar.terminals[token], &grammar.modes[mode].name);
    let name = terminal.name.clone().unwrap_or_else(|| fresh_name(grammar, token));
    let Some(pattern) = grammar.patterns().find(|pattern| pattern.terminal == token) else { return warning };
    let Pattern { matcher: Matcher::Literal(literal), closer: None, action: None, .. } = pattern else {
        let line = format!("%token {name} = {};", grammar.excerpt(pattern.span));
        return warning.help(format!(
            "declare it in `{mode_name}` too, as in `{line}`, or look for a missing `push` or `pop`"
        ));
    };
    let has_same_text = |it: &&Pattern| matches!(&it.matcher, Matcher::Literal(other) if other == literal);
    if let Some(rival) = grammar.modes[mode].patterns.iter().find(has_same_text) {
        return warning
            .also(rival.span, format!("in `{mode_name}` it is this token"))
            .help("give the two one name");
    }
    let line = format!("%token {name} = {};", literal.quoted());
    let in_main = trial.declare(&line);
    let Some(start) = start_of_block(&grammar.source, mode_name) else {
        return warning.fix(format!("add `{line}` outside any mode"), vec![in_main]);
    };
    let rest = &grammar.source[start..];
    let in_mode = Edit::insert(start, format!("{}{line}", &rest[..rest.len() - rest.trim_start().len()]));
    if terminal.name.is_none() && stays_in_main {
        warning.fix(
            format!("add `{line}` both to `%mode {mode_name}` and outside any mode"),
            vec![in_mode, in_main],
        )
    } else {
        warning.fix(format!("add `{line}` to `%mode {mode_name}`"), vec![in_mode])
    }
}

/// A name for a literal that has none.
fn fresh_name(grammar: &Grammar, token: TerminalId) -> String {
    let text = grammar.terminals[token].literal.as_ref().map_or("", |literal| &literal.text);
    let is_word = text.chars().all(|character| character.is_ascii_alphabetic());
    let mut name = if is_word { text.to_ascii_uppercase() } else { format!("MARK_{}", token.index()) };
    let taken: HashSet<_> = grammar.source.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
    while taken.contains(name.as_str()) {
        name.push('_');
    }
    name
}

/// The offset after the `{` of a `%mode`.
fn start_of_block(source: &str, mode: &str) -> Option<usize> {
    let lexemes = lexemes(source);
    let text = |lexeme: &Lexeme| &source[lexeme.span.range()];
    let is_head =
        |head: &&[Lexeme]| text(&head[0]) == "%mode" && text(&head[1]) == mode && text(&head[2]) == "{";
    Some(lexemes.windows(3).find(is_head)?[2].span.end)
}
