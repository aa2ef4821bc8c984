//! The sections of the page. An element with a `data-name` is shown only if that name passes the filter.

mod conflicts;
mod lookahead;
mod problems;
mod rules;
mod sets;
mod table;
mod tokens;

pub use conflicts::conflicts;
pub use lookahead::lookahead;
pub use problems::problems;
pub use rules::rules;
pub use sets::sets;
pub use table::table;
pub use tokens::tokens;

use super::html::{Html, html};

/// A table whose headings stay in view.
fn sheet(headings: &[&str], rows: Html) -> Html {
    let headings: Html = headings.iter().map(|heading| html!("<th scope=col>{}", heading)).collect();
    html!("<div class=sheet><table><thead><tr>{}<tbody>\n{}</table></div>\n", headings, rows)
}

/// Says that only some of these things are shown, if so, and which command prints all.
fn left_out(shown: usize, all: usize, things: &str, command: &str) -> Option<Html> {
    (shown < all).then(|| {
        html!(
            "<p class=notice>These are the first {} of {} {}; <code>{}</code> prints all.</p>",
            shown,
            all,
            things,
            command
        )
    })
}
