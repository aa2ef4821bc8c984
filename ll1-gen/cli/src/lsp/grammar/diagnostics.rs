//! The errors and warnings of `ll1 check`, in the protocol's terms.

use ll1_gen::tooling::diagnostic::{Diagnostic, Label};
use ll1_gen::tooling::{Rewriting, compile, read};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString};

use crate::lsp::document::{Document, Lines};
use crate::lsp::service::{Finding, Fix};

pub fn of_check(document: &Document) -> Vec<Finding> {
    let mut diagnostics = Vec::new();
    compile(&document.text, Rewriting::Allowed, &mut diagnostics);
    findings(document, &diagnostics)
}

/// Nothing, unless the grammar cannot be read.
pub fn of_reading(document: &Document) -> Vec<Finding> {
    let mut diagnostics = Vec::new();
    match read(&document.text, &mut diagnostics) {
        Some(_) => Vec::new(),
        None => findings(document, &diagnostics),
    }
}

fn findings(document: &Document, diagnostics: &[Diagnostic]) -> Vec<Finding> {
    let lines = document.lines();
    diagnostics.iter().map(|diagnostic| finding(document, &lines, diagnostic)).collect()
}

fn finding(document: &Document, lines: &Lines, diagnostic: &Diagnostic) -> Finding {
    let related = |Label { span, text }: &Label| DiagnosticRelatedInformation {
        location: Location::new(document.uri.clone(), lines.range(span.range())),
        message: if text.is_empty() { "also here".to_owned() } else { text.clone() },
    };
    let mut fixes = Vec::new();
    for fix in &diagnostic.fixes {
        let edits = fix.edits.iter().map(|edit| lines.edit(edit.span.range(), &edit.text)).collect();
        fixes.push(Fix { title: fix.message.clone(), edits });
    }
    let diagnostic = lsp_types::Diagnostic {
        range: lines.range(diagnostic.primary.span.range()),
        severity: Some(if diagnostic.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("ll1".to_owned()),
        message: message(diagnostic),
        related_information: Some(diagnostic.secondary.iter().map(related).collect()),
        ..Default::default()
    };
    Finding { diagnostic, fixes }
}

fn message(Diagnostic { message, primary, notes, help, .. }: &Diagnostic) -> String {
    let mut lines = vec![message.clone()];
    if !primary.text.is_empty() {
        lines.push(primary.text.clone());
    }
    lines.extend(notes.iter().map(|note| format!("note: {note}")));
    lines.extend(help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}
