//! Where templates were used. The reader has replaced each use with what it stands for.

use super::{Alternative, Expr, Form, Grammar, Rule, Symbol};
use crate::diagnostic::{Diagnostic, Label};
use crate::support::{IdSet, Span, define_id};

define_id!(TemplateId);

/// How many symbols and groups are written out in a name or a message.
const MOST_SPELLED: usize = 200;
/// Holds the place of a dot. A literal is spelled with an escape for it.
const DOT: &str = "\0";

#[derive(Clone, Debug)]
pub struct Template {
    pub name: String,
    /// Its name.
    pub span: Span,
    /// From its name to its `;`.
    pub definition: Span,
}

impl Grammar {
    /// Whether this is the use of a template, and so the span of parts that are not written there.
    pub fn is_template_use(&self, span: Span) -> bool {
        self.template_uses.contains_key(&span)
    }

    pub fn templates_at(&self, span: Span) -> impl Iterator<Item = &Template> {
        self.template_uses.get(&span).into_iter().flat_map(IdSet::iter).map(|id| &self.templates[id])
    }

    /// An expression as one item of a rule, with what templates supply written out.
    pub fn spelled_out(&self, expr: &Expr) -> String {
        self.spell_item(expr, None)
    }

    /// The same, unless it is long.
    pub fn spelled_briefly(&self, expr: &Expr) -> Option<String> {
        let mut parts = 0;
        expr.walk(&mut |_| parts += 1);
        (parts <= MOST_SPELLED).then(|| self.spelled_out(expr))
    }

    /// As [`Self::dotted`], for a dot before the part with this number. `None` unless the part is in the use of a
    /// template, where no place in the text stands for it.
    pub fn dotted_in_template(&self, rule: &Rule, alternative: &Alternative, dot: usize) -> Option<String> {
        let body = &alternative.body;
        let (mut uses, mut is_in_use) = (Vec::new(), false);
        if body.number > MOST_SPELLED || self.templates.is_empty() {
            return None;
        }
        body.walk(&mut |part| {
            if self.is_template_use(part.span) {
                uses.push(part.span);
            }
            is_in_use |= part.number == dot && uses.iter().any(|it| it.range().contains(&part.span.start));
        });
        if !is_in_use {
            return None;
        }
        let text = self.spell_sequence(body, Some(dot));
        let (before, after) = text.split_once(DOT)?;
        let is_prefix = |it: char| it.is_alphanumeric() || "_:(".contains(it);
        let (before, prefix) = before.split_at(before.trim_end_matches(is_prefix).len());
        Some(self.around_dot(rule, before, &format!("{prefix}{after}")))
    }

    /// Adds the definitions of the templates that a diagnostic points into.
    pub fn show_templates(&self, diagnostic: &mut Diagnostic) {
        const MOST: usize = 3;
        let mut shown = Vec::new();
        for label in std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary) {
            for template in self.templates_at(label.span) {
                let text = format!("`{}` stands for this", template.name);
                let label = Label { span: template.definition, text };
                if shown.len() < MOST && !shown.contains(&label) {
                    shown.push(label);
                }
            }
        }
        diagnostic.secondary.extend(shown);
    }

    fn spell_sequence(&self, expr: &Expr, dot: Option<usize>) -> String {
        let Form::Sequence(items) = &expr.form else { return self.spell_item(expr, dot) };
        let words: Vec<_> = items.iter().map(|item| self.spell_sequence(item, dot)).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn spell_item(&self, expr: &Expr, dot: Option<usize>) -> String {
        let (mark, dot) = if dot == Some(expr.number) { (DOT, None) } else { ("", dot) };
        let group = |branches: Vec<String>| format!("({})", branches.join(" | "));
        let text = match &expr.form {
            Form::Symbol(symbol) => self.spelling(*symbol),
            Form::Sequence(_) => group(vec![self.spell_sequence(expr, dot)]),
            Form::Choice(_) if self.negations.contains(&expr.span) => self.excerpt(expr.span),
            Form::Choice(branches) => group(branches.iter().map(|it| self.spell_sequence(it, dot)).collect()),
            Form::Repeat(item, repetition) => format!("{}{}", self.spell_item(item, dot), repetition.sign()),
            Form::Field(name, item) => format!("{name}:{}", self.spell_item(item, dot)),
            Form::Guard(guard) => {
                let mut positions = Vec::new();
                for set in &guard.0 {
                    let tokens: Vec<_> = set.iter().map(|id| self.spelling(Symbol::Terminal(id))).collect();
                    positions.push(if tokens.len() == 1 { tokens.concat() } else { group(tokens) });
                }
                format!("&({})", positions.join(" "))
            }
        };
        format!("{mark}{text}")
    }
}
