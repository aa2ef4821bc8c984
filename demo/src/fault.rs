//! How any error is shown.

use std::error::Error;
use std::fmt;

use ll1_rt::{Diagnostic, Errors};

/// Several errors, in the order of the text.
#[derive(Debug)]
pub struct Faults(pub Vec<Diagnostic>);

/// An error with a code is shown with its source lines, and any other on one line.
pub fn render(error: &anyhow::Error, file: &str, text: &str) -> String {
    let render_one = |fault: &Diagnostic| match fault.code {
        Some(_) => fault.render(file, text).to_string(),
        None => format!("{file}:{}: error: {}", fault.place.position, fault.message),
    };
    if let Some(syntax_errors) = error.downcast_ref::<Errors>() {
        syntax_errors.render(file, text).to_string()
    } else if let Some(Faults(faults)) = error.downcast_ref() {
        faults.iter().map(render_one).collect::<Vec<_>>().join("\n")
    } else {
        error.downcast_ref().map_or_else(|| format!("{file}: error: {error}"), render_one)
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|fault| writeln!(f, "{fault}"))
    }
}

impl Error for Faults {}
