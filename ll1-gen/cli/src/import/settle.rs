//! Asks the generator what a draft needs in order to build, and what it can do without.

use std::collections::HashSet;

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::{Notation, Span};
use ll1_gen::tooling::{Rewriting, compile, read};

use super::draft::Draft;
use super::print::{Part, Printed, print};
use super::remarks::{Remarks, Translated};

/// The text of the file. If the generator refuses it for a fault of the rules themselves, that is a warning.
pub fn settle(mut draft: Draft, remarks: &mut Remarks) -> Translated<String> {
    check_reading(&mut draft, remarks)?;
    let mut attempt = Attempt::new(&draft);
    if attempt.has_conflict() && draft.state_evident_levels() {
        attempt = Attempt::new(&draft);
    }
    if attempt.has_conflict() {
        draft.needs_lookahead = true;
        attempt = Attempt::new(&draft);
    }
    if attempt.error().is_some() && draft.drop_spare_starts() {
        attempt = Attempt::new(&draft);
    }
    if let Some(error) = attempt.error() {
        let message = format!("the result does not build, and `ll1 check` says more: {}", error.message);
        remarks.not_built(attempt.rule_span(&draft, error), message);
        return Ok(attempt.printed.text);
    }
    if draft.needs_lookahead {
        let message = "one token cannot decide every choice, so there is a `%lookahead`: of two trees, the one that \
                       reads on before it ends a rule wins, and then that of the earlier alternative";
        remarks.assumed(None, message);
    }
    // One declaration may be all that another is compared with.
    for _ in 0..2 {
        if !drop_idle(&mut draft, &attempt) {
            break;
        }
        match Attempt::new(&draft) {
            leaner if leaner.error().is_none() => attempt = leaner,
            _ => break,
        }
    }
    Ok(attempt.printed.text)
}

struct Attempt {
    printed: Printed,
    diagnostics: Vec<Diagnostic>,
}

impl Attempt {
    fn new(draft: &Draft) -> Self {
        let (printed, mut diagnostics) = (print(draft), Vec::new());
        compile(&printed.text, Rewriting::Allowed, &mut diagnostics);
        Self { printed, diagnostics }
    }

    fn of_reading(draft: &Draft) -> Self {
        let (printed, mut diagnostics) = (print(draft), Vec::new());
        read(&printed.text, &mut diagnostics);
        Self { printed, diagnostics }
    }

    fn error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|found| found.is_error())
    }

    fn has_conflict(&self) -> bool {
        self.diagnostics.iter().any(|found| found.code == Code::Conflict)
    }

    /// The name in the source of the rule that a diagnostic is about.
    fn rule_span(&self, draft: &Draft, diagnostic: &Diagnostic) -> Option<Span> {
        self.printed.parts_at(diagnostic.primary.span.start).find_map(|part| match part {
            Part::Rule(rule) => Some(draft.rules[rule].span),
            _ => None,
        })
    }
}

/// What the reader would refuse, such as a name that is too long, is an error here.
fn check_reading(draft: &mut Draft, remarks: &mut Remarks) -> Translated<()> {
    let mut attempt = Attempt::of_reading(draft);
    if draft.notation == Notation::Textbook && !attempt.diagnostics.is_empty() {
        let questioned =
            attempt.diagnostics.iter().map(|found| &attempt.printed.text[found.primary.span.range()]);
        draft.quoted.extend(questioned.map(str::to_owned));
        if !Attempt::of_reading(draft).diagnostics.is_empty() {
            draft.quoted = draft.literals().into_iter().map(|literal| literal.text).collect();
        }
        attempt = Attempt::of_reading(draft);
    }
    let Some(error) = attempt.error() else { return Ok(()) };
    let span = attempt.rule_span(draft, error).unwrap_or_default();
    let message = format!("the result would be refused: {}", error.message);
    Err(remarks.refuse(Diagnostic::new(error.code, span, message)))
}

/// Takes out what the generator says settles nothing. Returns whether there was any.
fn drop_idle(draft: &mut Draft, attempt: &Attempt) -> bool {
    let warnings = attempt.diagnostics.iter().filter(|found| found.code == Code::UnusedDeclaration);
    let idle: HashSet<_> =
        warnings.filter_map(|found| attempt.printed.parts_at(found.primary.span.start).next()).collect();
    let (mut without_level, mut has_dropped) = (HashSet::new(), false);
    for (line, level) in draft.levels.iter_mut().enumerate() {
        if idle.contains(&Part::Level(line)) {
            (level.is_idle, has_dropped) = (true, true);
            without_level.extend(level.symbols.iter().cloned());
        }
        has_dropped |=
            remove(&mut level.symbols, |symbol| idle.contains(&Part::LevelSymbol { line, symbol }));
    }
    for (rule, written) in draft.rules.iter_mut().enumerate() {
        for (alternative, written) in written.alternatives.iter_mut().enumerate() {
            let is_idle = idle.contains(&Part::Precedence { rule, alternative });
            has_dropped |=
                written.precedence.take_if(|it| is_idle || without_level.contains(&it.symbol)).is_some();
        }
    }
    has_dropped | remove(&mut draft.ambiguous, |token| idle.contains(&Part::Ambiguous(token)))
}

fn remove<T>(items: &mut Vec<T>, is_idle: impl Fn(usize) -> bool) -> bool {
    let (before, mut indices) = (items.len(), 0..);
    items.retain(|_| !indices.next().is_some_and(&is_idle));
    items.len() < before
}
