//! What an import has to tell its user.

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::Span;
use ll1_gen::tooling::limits;

#[derive(Default)]
pub struct Remarks {
    /// With any of these there is no grammar.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Warning>,
}

#[derive(PartialEq, Eq)]
pub struct Warning {
    pub code: &'static str,
    pub message: String,
    pub span: Option<Span>,
}

/// Proof that an error is among the remarks.
pub struct Refused;

pub type Translated<T> = Result<T, Refused>;

impl Remarks {
    pub fn assumed(&mut self, span: impl Into<Option<Span>>, message: impl Into<String>) {
        self.warn("assumed", span.into(), message.into());
    }

    pub fn left_out(&mut self, span: impl Into<Option<Span>>, message: impl Into<String>) {
        self.warn("left-out", span.into(), message.into());
    }

    pub fn not_built(&mut self, span: Option<Span>, message: String) {
        self.warn("not-built", span, message);
    }

    pub fn refuse(&mut self, error: Diagnostic) -> Refused {
        if self.errors.len() < limits::DIAGNOSTICS {
            self.errors.push(error);
        }
        Refused
    }

    pub fn syntax(&mut self, span: Span, message: impl Into<String>) -> Refused {
        self.refuse(Diagnostic::new(Code::Syntax, span, message))
    }

    pub fn untranslatable(&mut self, span: Span, what: &str, help: &str) -> Refused {
        self.refuse(Diagnostic::new(Code::Syntax, span, format!("cannot translate {what}")).help(help))
    }

    pub fn too_large(&mut self, span: Span, message: impl Into<String>) -> Refused {
        self.refuse(Diagnostic::new(Code::TooLarge, span, message))
    }

    /// Stops if there has been an error.
    pub fn check(&self) -> Translated<()> {
        if self.errors.is_empty() { Ok(()) } else { Err(Refused) }
    }

    /// Each thing is said once, at its first place.
    fn warn(&mut self, code: &'static str, span: Option<Span>, message: String) {
        if self.warnings.len() < limits::DIAGNOSTICS && self.warnings.iter().all(|it| it.message != message) {
            self.warnings.push(Warning { code, message, span });
        }
    }
}

/// Text from the source as a message shows it.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(|it| if it.is_control() { ' ' } else { it }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// The first few of some names, in a message.
pub fn list(names: &[impl AsRef<str>]) -> String {
    const MOST: usize = 8;
    let mut shown: Vec<_> = names.iter().take(MOST).map(|name| quote(name.as_ref())).collect();
    if names.len() > MOST {
        shown.push(format!("{} more", names.len() - MOST));
    }
    match &shown[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
