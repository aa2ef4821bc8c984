//! Replaces each use of a template with its body, so that no later stage needs to know of templates.
//!
//! What comes from a template takes the span of the use, and an argument keeps its own. So a part of a rule
//! always lies within the rule, and a message about it points at the rule that it is about.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::limits::{EXPANSION, NESTING};
use super::nearest::Speller;
use super::report::{Report, duplicate, quote};
use super::syntax::{Expr, File, Form, Template, Word, alternatives};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::TemplateId;
use crate::support::{Components, Graph, IdSet, IdVec, Span};

/// For each use in a rule, the templates that it leads to.
pub type Uses = IndexMap<Span, IdSet<TemplateId>>;

/// Afterwards no rule of the file holds a use. One that has an error has become ε.
pub fn expand(file: &mut File<'_>, report: &mut Report) -> Uses {
    let File { rules, templates, excused, .. } = file;
    let mut expander = Expander {
        templates,
        ids: declare(templates, report),
        circular: IdSet::new(),
        uses: Uses::new(),
        parts_left: EXPANSION.most,
    };
    let rule_names = rules.iter().map(|rule| rule.name.text).collect();
    let mut checker =
        UseChecker { expander: &expander, rule_names, excused, speller: Speller::default(), report };
    let graph = templates.iter().map(|template| checker.templates_in(&template.body)).collect();
    for alternative in alternatives(rules) {
        checker.templates_in(&alternative.body);
    }
    expander.refuse_circles(&graph, report);

    let mut first_error = None;
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        let body = &mut alternative.body;
        if body.parts().any(|part| matches!(part.form, Form::Use(..))) {
            *body = expander.copy(body, None, 0).unwrap_or_else(|error| {
                first_error.get_or_insert(error);
                Expr::empty(body.span)
            });
        }
    }
    if let Some(error) = first_error {
        report.push(*error);
    }
    let mut used = IdSet::new();
    for templates in expander.uses.values() {
        used.insert_all(templates);
    }
    for (id, Template { name, .. }) in templates.entries() {
        if !used.contains(id) {
            let message = format!("no rule uses the template {}", quote(name.text));
            report.push(Diagnostic::new(Code::UnreachableRule, name.span, message));
        }
    }
    expander.uses
}

fn declare<'a>(
    templates: &IdVec<TemplateId, Template<'a>>,
    report: &mut Report,
) -> HashMap<&'a str, TemplateId> {
    let mut ids = HashMap::new();
    for (id, Template { name, parameters, body, .. }) in templates.entries() {
        let first = *ids.entry(name.text).or_insert(id);
        if first != id {
            report.push(duplicate(*name, "is defined twice", templates[first].name.span));
        }
        let used: HashSet<_> = body.parts().filter_map(Expr::symbol).map(|it| it.word.text).collect();
        let mut seen = HashMap::new();
        for &parameter in parameters {
            if let Some(first) = seen.insert(parameter.text, parameter.span) {
                report.push(duplicate(parameter, "is already a parameter", first));
            } else if !used.contains(parameter.text) {
                let message =
                    format!("{} does not use its parameter {}", quote(name.text), quote(parameter.text));
                report.push(Diagnostic::new(Code::UnusedDeclaration, parameter.span, message));
            }
        }
    }
    ids
}

struct Expander<'a, 't> {
    templates: &'t IdVec<TemplateId, Template<'a>>,
    ids: HashMap<&'a str, TemplateId>,
    circular: IdSet<TemplateId>,
    uses: Uses,
    parts_left: usize,
}

/// The surroundings of a template's body.
struct Scope<'a> {
    /// These hold no use.
    arguments: HashMap<&'a str, Expr<'a>>,
    /// The use in a rule that led here.
    span: Span,
}

type Expanded<T> = Result<T, Box<Diagnostic>>;

impl<'a> Expander<'a, '_> {
    fn refuse_circles(&mut self, graph: &Graph<TemplateId>, report: &mut Report) {
        let components = Components::new(graph);
        for circle in components.members.iter().filter(|members| components.is_on_cycle[members[0]]) {
            let name = self.templates[circle[0]].name;
            let message = format!("the template {} uses itself, so it would never end", quote(name.text));
            let mut error = Diagnostic::new(Code::Cycle, name.span, message);
            for &other in circle[1..].iter().take(4) {
                error = error.also(self.templates[other].name.span, "through this one");
            }
            report.push(error.help("repeat with `*` or `+`, or make the recursive part a rule"));
            for &member in circle {
                self.circular.insert(member);
            }
        }
    }

    fn copy(&mut self, expr: &Expr<'a>, scope: Option<&Scope<'a>>, depth: usize) -> Expanded<Expr<'a>> {
        let span = scope.map_or(expr.span, |scope| scope.span);
        if depth > NESTING.most {
            return Err(Box::new(NESTING.exceeded(span).note("each use of a template counts as a group")));
        }
        // A long literal costs as much to copy as many short ones.
        let cost = 1 + expr.symbol().map_or(0, |symbol| symbol.word.text.len() / 64);
        self.parts_left =
            self.parts_left.checked_sub(cost).ok_or_else(|| Box::new(EXPANSION.exceeded(span)))?;
        // The sequence in a group is no deeper than the group.
        let is_sequence = |expr: &Expr<'_>| matches!(expr.form, Form::Sequence(_));
        let mut inner = |part: &Expr<'a>| {
            let is_group = !is_sequence(expr) || is_sequence(part);
            self.copy(part, scope, depth + usize::from(is_group))
        };
        let form = match &expr.form {
            Form::Symbol(symbol) => match scope.and_then(|scope| scope.arguments.get(symbol.word.text)) {
                Some(argument) => {
                    return self.copy(argument, None, depth + usize::from(is_sequence(argument)));
                }
                None => Form::Symbol(symbol.clone()),
            },
            Form::Sequence(items) => Form::Sequence(items.iter().map(inner).collect::<Expanded<_>>()?),
            Form::Choice(branches) => Form::Choice(branches.iter().map(inner).collect::<Expanded<_>>()?),
            Form::Repeat(item, repetition) => Form::Repeat(Box::new(inner(item)?), *repetition),
            Form::Field(name, item) => Form::Field(*name, Box::new(inner(item)?)),
            Form::Guard(inside) => Form::Guard(Box::new(inner(inside)?)),
            Form::Except(inside) => Form::Except(Box::new(inner(inside)?)),
            Form::Use(name, arguments) => {
                let arguments = arguments.iter().map(inner).collect::<Expanded<_>>()?;
                self.body(*name, arguments, span, depth + 1)?
            }
        };
        Ok(Expr { form, span })
    }

    fn body(
        &mut self,
        name: Word<'a>,
        arguments: Vec<Expr<'a>>,
        span: Span,
        depth: usize,
    ) -> Expanded<Form<'a>> {
        let templates = self.templates;
        let is_sound = |&id: &TemplateId| {
            !self.circular.contains(id) && templates[id].parameters.len() == arguments.len()
        };
        let Some(id) = self.ids.get(name.text).copied().filter(is_sound) else {
            return Ok(Form::Sequence(Vec::new()));
        };
        self.uses.entry(span).or_default().insert(id);
        let mut scope = Scope { arguments: HashMap::new(), span };
        for (parameter, argument) in templates[id].parameters.iter().zip(arguments) {
            scope.arguments.insert(parameter.text, argument);
        }
        Ok(self.copy(&templates[id].body, Some(&scope), depth)?.form)
    }
}

/// Checks each use once, where it is written.
struct UseChecker<'a, 'c> {
    expander: &'c Expander<'a, 'c>,
    rule_names: HashSet<&'a str>,
    excused: &'c HashSet<&'a str>,
    speller: Speller,
    report: &'c mut Report,
}

impl<'a> UseChecker<'a, '_> {
    fn templates_in(&mut self, body: &Expr<'a>) -> Vec<TemplateId> {
        let mut used = Vec::new();
        for part in body.parts() {
            let Form::Use(name, arguments) = &part.form else { continue };
            let Some(&id) = self.expander.ids.get(name.text) else {
                self.undefined(*name);
                continue;
            };
            used.push(id);
            let template = &self.expander.templates[id];
            let (wanted, given) = (template.parameters.len(), arguments.len());
            if wanted != given {
                let plural = if wanted == 1 { "" } else { "s" };
                let message =
                    format!("{} takes {wanted} argument{plural}, but gets {given}", quote(name.text));
                let error = Diagnostic::new(Code::MisusedSymbol, part.span, message);
                self.report.push(error.also(template.name.span, "the template"));
            }
        }
        used
    }

    fn undefined(&mut self, name: Word<'a>) {
        if self.excused.contains(name.text) || self.report.is_full() {
            return;
        }
        let mut known = self.expander.templates.iter().map(|template| template.name.text);
        let error = Diagnostic::new(
            Code::UndefinedSymbol,
            name.span,
            format!("no template is named {}", quote(name.text)),
        );
        self.report.push(if self.rule_names.contains(name.text) {
            error.help(format!(
                "the rule {} takes no arguments; the sign is written `\"<\"`",
                quote(name.text)
            ))
        } else if let Some(nearest) = self.speller.nearest(name.text, &mut known) {
            error.meant_as(nearest)
        } else {
            error.help(format!("define it: {}", quote(&format!("{}<X> = …;", name.text))))
        });
    }
}
