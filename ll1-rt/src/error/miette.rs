//! Errors for miette. They hold no text, so a report needs `with_source_code`.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::Display;
use core::iter;
use core::ops::Range;

use miette::LabeledSpan;

use super::escape::escaped;
use super::{Diagnostic, Errors, SyntaxError};

type Labels<'a> = Option<Box<dyn Iterator<Item = LabeledSpan> + 'a>>;

impl miette::Diagnostic for Diagnostic {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(escaped(self.code.as_ref()?)))
    }

    fn labels(&self) -> Labels<'_> {
        let others = self.labels.iter().map(|label| {
            let message = (!label.message.is_empty()).then(|| escaped(&label.message));
            LabeledSpan::new_with_span(message, label.place.span.clone())
        });
        Some(Box::new(primary(&self.place.span).chain(others)))
    }
}

impl miette::Diagnostic for SyntaxError {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.kind.code()))
    }

    fn labels(&self) -> Labels<'_> {
        let opener = self.opener.iter().map(|opener| LabeledSpan::at(opener.span.clone(), "still open"));
        Some(Box::new(primary(&self.span).chain(opener)))
    }
}

/// Each error is a related one.
impl miette::Diagnostic for Errors {
    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>> {
        Some(Box::new(self.iter().map(|error| error as _)))
    }
}

fn primary(span: &Range<usize>) -> iter::Once<LabeledSpan> {
    iter::once(LabeledSpan::new_primary_with_span(None::<String>, span.clone()))
}
