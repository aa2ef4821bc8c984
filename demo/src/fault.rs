//! What can be wrong with a text that parses, and how any error is shown.

use std::error::Error;
use std::fmt;

use ll1_rt::{Position, View};

/// A message about one place in a text.
#[derive(Clone, Debug)]
pub struct Fault {
    pub position: Position,
    pub message: String,
}

/// Several faults, in the order of the text.
#[derive(Debug)]
pub struct Faults(pub Vec<Fault>);

impl Fault {
    pub fn at<'a>(place: impl View<'a>, message: impl Into<String>) -> Self {
        Self { position: place.position(), message: message.into() }
    }
}

pub fn render(error: &anyhow::Error, file: &str, text: &str) -> String {
    match error.downcast_ref::<ll1_rt::Errors>() {
        Some(syntax_errors) => syntax_errors.render(file, text).to_string(),
        None => error.to_string().lines().map(|line| format!("{file}:{line}")).collect::<Vec<_>>().join("\n"),
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: error: {}", self.position, self.message)
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|fault| writeln!(f, "{fault}"))
    }
}

impl Error for Fault {}

impl Error for Faults {}
