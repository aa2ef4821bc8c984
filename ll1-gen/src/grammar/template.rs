//! Where templates were used. The reader has replaced each use with what it stands for.

use super::Grammar;
use crate::diagnostic::{Diagnostic, Label};
use crate::support::{Span, define_id};

define_id!(TemplateId);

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
        self.template_uses.get(&span).into_iter().flatten().map(|&id| &self.templates[id])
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
}
