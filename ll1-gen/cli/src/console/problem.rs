//! One problem, for people and as JSON.

use std::ops::Range;

use anstyle::Style;
use ll1_gen::tooling::diagnostic::{Color, Diagnostic, Severity};
use ll1_rt::{LineIndex, Position};
use serde_json::json;

use crate::print::{ERROR, HEADING, WARNING, paint, safe};

/// An error or a warning in its shortest form.
pub struct Problem<'a> {
    pub(super) severity: Severity,
    code: &'a str,
    message: &'a str,
    file: &'a str,
    pub(super) place: Option<(Range<usize>, Position)>,
}

impl<'a> Problem<'a> {
    pub fn error(code: &'a str, file: &'a str, message: &'a str) -> Self {
        Self { severity: Severity::Error, code, message, file, place: None }
    }

    pub fn warning(code: &'a str, file: &'a str, message: &'a str) -> Self {
        Self::error(code, file, message).lenient()
    }

    pub fn of(diagnostic: &'a Diagnostic, file: &'a str, lines: &LineIndex) -> Self {
        let Diagnostic { code, message, primary, .. } = diagnostic;
        Self {
            severity: code.severity(),
            ..Self::error(code.name(), file, message).at(primary.span.range(), lines)
        }
    }

    pub fn at(self, span: Range<usize>, lines: &LineIndex) -> Self {
        let position = lines.position(span.start);
        Self { place: Some((span, position)), ..self }
    }

    /// The same as a warning.
    pub fn lenient(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    fn severity(&self) -> (&'static str, Style) {
        match self.severity {
            Severity::Error => ("error", ERROR),
            Severity::Warning => ("warning", WARNING),
        }
    }

    pub(super) fn title(&self, color: Color) -> String {
        let (severity, style) = self.severity();
        let label = format!("{severity}[{}]", self.code);
        format!("{}: {}", paint(color, style, &label), paint(color, HEADING, self.message))
    }

    pub(super) fn render(&self, color: Color) -> String {
        let place = self.place.as_ref().map(|(_, position)| format!("\n --> {}:{position}", safe(self.file)));
        self.title(color) + &place.unwrap_or_default()
    }

    /// A problem without a place is at the start of its file.
    pub(super) fn to_json(&self) -> serde_json::Value {
        let (span, line, column) =
            self.place.clone().map_or((0..0, 1, 1), |(span, at)| (span, at.line, at.column));
        json!({
            "file": self.file,
            "severity": self.severity().0,
            "code": self.code,
            "message": self.message,
            "start": span.start,
            "end": span.end,
            "line": line,
            "column": column,
        })
    }
}
