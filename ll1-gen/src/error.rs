use std::fmt;

use ll1_grammar::diagnostic::Diagnostic;

use crate::render::{Color, render};

/// A grammar that has errors. It displays as all of its diagnostics, each with its place and source line.
#[derive(Clone)]
pub struct Error {
    report: String,
}

impl Error {
    pub(crate) fn new(diagnostics: &[Diagnostic], file: &str, source: &str) -> Self {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let mut report = format!("{file} has {errors} error{}", if errors == 1 { "" } else { "s" });
        for diagnostic in diagnostics {
            report += "\n\n";
            report += render(diagnostic, file, source, Color::Plain).trim_end();
        }
        Self { report }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// The same as `Display`, so that `unwrap` shows the diagnostics as they are meant to be read.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
