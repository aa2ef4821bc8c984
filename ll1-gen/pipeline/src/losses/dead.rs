//! The alternatives, and the branches within them, that no text takes.

use std::collections::HashSet;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Expr, Form, Grammar, Repetition, RuleId, Symbol};
use ll1_grammar::support::{IdSet, IdVec, Span, shortened};
use ll1_tables::automata::{Automata, Label, PositionId};

use super::bare::{Bare, Part};
use super::search::Taken;
use super::trial::Trial;

/// What the texts that are accepted use, in terms of the rules as written.
pub struct Live<'a> {
    automata: &'a Automata,
    /// Each with its rule and alternative.
    symbols: HashSet<(RuleId, usize, Span)>,
    /// The alternatives that come to their end, of rules that are not inlined.
    ended: HashSet<(RuleId, usize)>,
}

impl<'a> Live<'a> {
    pub fn new(grammar: &Grammar, automata: &'a Automata, taken: &Taken) -> Self {
        let mut live = Self { automata, symbols: HashSet::new(), ended: HashSet::new() };
        let (mut rules, mut pending) = (IdSet::new(), Vec::new());
        for &(id, ending) in &taken.endings {
            let position = &automata.positions[id];
            let alternatives = &grammar.rules[position.rule].alternatives;
            for &alternative in &position.ended {
                if alternatives[alternative].kind == position.endings[ending].kind {
                    live.ended.insert((position.rule, alternative));
                }
            }
            rules.insert(position.rule);
            pending.push(id);
        }
        let mut edges_to = IdVec::<PositionId, _>::filled(Vec::new(), automata.positions.len());
        for (id, position) in automata.positions.entries() {
            // A row lists no rule that has yet to begin.
            if taken.positions.contains(id) || id == automata.of(position.rule).start {
                for edge in &position.edges {
                    edges_to[edge.target].push((id, edge));
                }
            }
        }
        while let Some(target) = pending.pop() {
            for (source, edge) in std::mem::take(&mut edges_to[target]) {
                let is_passed = match edge.label {
                    Label::Terminal(token) => taken.shifted[target].contains(token),
                    Label::Rule(rule) => rules.contains(rule),
                    Label::Guard(_) => true,
                };
                if is_passed {
                    for written in &edge.written {
                        live.symbols.insert((written.rule, written.alternative, written.span));
                    }
                    pending.push(source);
                }
            }
        }
        live
    }

    pub fn has_alternative(&self, alternative: Part) -> bool {
        let is_inlined = self.automata.rules[alternative.rule].is_none();
        (is_inlined || self.ended.contains(&(alternative.rule, alternative.alternative)))
            && self.has(alternative)
    }

    fn has(&self, part: Part) -> bool {
        let has = |expr| self.has(Part { expr, ..part });
        match &part.expr.form {
            Form::Symbol(Symbol::Rule(rule)) if self.automata.rules[*rule].is_none() => true,
            Form::Symbol(_) | Form::Guard(_) => {
                self.symbols.contains(&(part.rule, part.alternative, part.expr.span))
            }
            Form::Sequence(items) => items.iter().all(has),
            Form::Choice(branches) => branches.iter().any(has),
            Form::Repeat(inner, Repetition::OneOrMore) | Form::Field(_, inner) => has(inner),
            Form::Repeat(..) => true,
        }
    }

    /// Adds the largest parts of a live one that are not.
    fn add_dead<'g>(&self, part: Part<'g>, dead: &mut Vec<Part<'g>>) {
        let inner: &[Expr] = match &part.expr.form {
            Form::Symbol(_) | Form::Guard(_) => &[],
            Form::Sequence(parts) | Form::Choice(parts) => parts,
            Form::Repeat(inner, _) | Form::Field(_, inner) => std::slice::from_ref(inner),
        };
        for inner in inner.iter().map(|expr| Part { expr, ..part }) {
            if self.has(inner) { self.add_dead(inner, dead) } else { dead.push(inner) }
        }
    }
}

pub fn warn(trial: &Trial, bare: &Bare, live: &Live, warnings: &mut Vec<Diagnostic>) {
    let (mut dead, mut surviving) = (Vec::new(), IdSet::new());
    for alternative in bare.alternatives() {
        if live.has_alternative(alternative) {
            surviving.insert(alternative.rule);
            live.add_dead(alternative, &mut dead);
        } else {
            dead.push(alternative);
        }
    }
    dead.retain(|part| !trial.allowed.covers(Code::DeadAlternative, part.expr.span));
    // A rule that is lost as a whole is most often lost with an alternative that names it.
    dead.sort_by_cached_key(|part| usize::from(!surviving.contains(part.rule)));
    dead.truncate(super::MOST_OF_A_KIND);
    for part in dead {
        warnings.push(warning(trial, bare, part));
    }
}

fn warning(trial: &Trial, bare: &Bare, part: Part) -> Diagnostic {
    let (grammar, span) = (trial.grammar, part.expr.span);
    let rule = &grammar.rules[part.rule];
    let what = if std::ptr::eq(part.expr, &rule.alternatives[part.alternative].body) {
        "this alternative".to_owned()
    } else {
        format!("the `{}` in this alternative", shortened(&grammar.spelled_out(part.expr), 40))
    };
    let mut warning =
        Diagnostic::new(Code::DeadAlternative, span, format!("no text can take {what} of `{}`", rule.name));
    let Some((sentence, _)) = bare.sentence(part) else { return warning };
    let overrulers = trial.overrulers(&sentence);
    if let Some(overruler) = overrulers.first() {
        warning.message += &format!(", because of {}", overruler.name);
    }
    for overruler in overrulers {
        warning = warning.also(overruler.span, format!("{} decides against it", overruler.name));
    }
    let warning = match trial.lost(&sentence) {
        Some(lost) => lost.shown_in(warning),
        None => {
            warning.note(format!("its shortest text, {}, is read in another way", trial.shown(&sentence)))
        }
    };
    warning.help("remove it, or leave the choice to a `%lookahead` instead, which loses no text")
}
