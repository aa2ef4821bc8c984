//! Markup as a type. Text gets into it only by being escaped.

use std::borrow::Cow;
use std::fmt;

use serde_json::Value;

use crate::print::{is_unsafe, json};

#[derive(Clone, Default)]
pub struct Html(String);

/// Like `format!`, but each argument that is not already [`Html`] is escaped, for an element or a quoted
/// attribute. `concat!` keeps the template from capturing a variable, which would not be.
macro_rules! html {
    ($template:expr $(, $name:ident = $argument:expr)+ $(,)?) => {
        $crate::report::html::Html::trusted(format!(
            concat!($template) $(, $name = $crate::report::html::Content::to_html(&$argument))+
        ))
    };
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::report::html::Html::trusted(format!(
            concat!($template) $(, $crate::report::html::Content::to_html(&$argument))*
        ))
    };
}
pub(super) use html;

/// What [`html!`] takes.
pub trait Content {
    fn to_html(&self) -> Html;
}

impl Html {
    /// For markup whose text has been escaped.
    pub(super) fn trusted(markup: impl Into<String>) -> Self {
        Self(markup.into())
    }

    /// The body of a JSON script element. Without a `<`, nothing in it can end the element or open a comment.
    pub(super) fn json(value: Value) -> Self {
        Self(json::line(value).replace('<', "\\u003c"))
    }

    /// A sentence with `code` in backquotes.
    pub(super) fn prose(text: &str) -> Self {
        if text.matches('`').count() % 2 == 1 {
            return text.to_html();
        }
        let piece = |(index, piece): (usize, &str)| match index % 2 {
            0 => piece.to_html(),
            _ => html!("<code>{}</code>", piece),
        };
        text.split('`').enumerate().map(piece).collect()
    }

    /// A doc comment, in paragraphs.
    pub(super) fn doc(doc: Option<&str>) -> Self {
        let paragraphs = doc.into_iter().flat_map(|doc| doc.split("\n\n"));
        paragraphs.map(|paragraph| html!("<p class=doc>{}</p>", Self::prose(paragraph))).collect()
    }

    /// The first few items with spaces between them, and the number of the rest.
    pub(super) fn first_few<T>(items: &[T], most: usize, show: impl Fn(&T) -> Self) -> Self {
        let shown = items.iter().take(most).map(|item| html!("{} ", show(item)));
        let rest = (items.len() > most).then(|| html!("<small>and {} more</small>", items.len() - most));
        shown.chain(rest).collect()
    }
}

impl Content for Html {
    fn to_html(&self) -> Html {
        self.clone()
    }
}

impl Content for str {
    fn to_html(&self) -> Html {
        let mut markup = String::with_capacity(self.len());
        for character in self.chars() {
            match character {
                '&' => markup += "&amp;",
                '<' => markup += "&lt;",
                '>' => markup += "&gt;",
                '"' => markup += "&quot;",
                '\'' => markup += "&#39;",
                '\t' | '\n' | '\r' => markup.push(character),
                _ if is_unsafe(character) => markup.extend(character.escape_default()),
                _ => markup.push(character),
            }
        }
        Html(markup)
    }
}

impl Content for String {
    fn to_html(&self) -> Html {
        self.as_str().to_html()
    }
}

impl Content for Cow<'_, str> {
    fn to_html(&self) -> Html {
        self.as_ref().to_html()
    }
}

impl Content for usize {
    fn to_html(&self) -> Html {
        Html(self.to_string())
    }
}

impl<T: Content> Content for Option<T> {
    fn to_html(&self) -> Html {
        self.as_ref().map(T::to_html).unwrap_or_default()
    }
}

impl<T: Content + ?Sized> Content for &T {
    fn to_html(&self) -> Html {
        T::to_html(self)
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<Parts: IntoIterator<Item = Html>>(parts: Parts) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

impl fmt::Display for Html {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
