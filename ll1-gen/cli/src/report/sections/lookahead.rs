//! Where readings part: the tokens that `%lookahead` names, and the conflicts that it covers.

use ll1_rt::LineIndex;

use super::problems::{excerpts, remarks};
use crate::report::Page;
use crate::report::html::{Html, html};
use crate::report::lookahead::{Covered, Lookahead};
use crate::report::reach::Reach;

pub fn lookahead(page: &Page) -> Option<Html> {
    let Lookahead { list, count } = &page.lookahead;
    let named = page.tokens_read_both_ways();
    let tokens = (!named.is_empty()).then(|| {
        html!(
            "<p>Where one of {} fits, the text is also read without it. If both readings succeed, the one with the \
             token wins.</p>",
            page.symbols.set(&named)
        )
    });
    let lines = LineIndex::new(&page.grammar.source);
    let cards: Html = list.iter().enumerate().map(|(index, it)| card(page, &lines, index, it)).collect();
    let notice = (list.len() < *count)
        .then(|| html!("<p class=notice>These are {} of {} covered conflicts.</p>", list.len(), *count));
    (tokens.is_some() || *count > 0).then(|| html!("{}{}{}", tokens, cards, notice))
}

fn card(page: &Page, lines: &LineIndex, index: usize, covered: &Covered) -> Html {
    let conflict = &covered.conflict;
    let verdict = match (&conflict.ambiguity, covered.reach) {
        (Some(it), _) => html!(
            "<dt>input<dd><code>{}</code><dt>wins<dd><code>{}</code><dt>loses<dd><code>{}</code>",
            it.sentence,
            it.winner,
            it.loser
        ),
        (None, reach) => {
            let words = match reach {
                Some(Reach::AtMost(tokens)) => format!("At most {tokens} tokens decide, counting this one."),
                Some(Reach::AtLeast(_)) => {
                    "The search found no bound, and no proof that there is none.".to_owned()
                }
                _ => {
                    "Two choices can both go on for any number of tokens, or to the end of input.".to_owned()
                }
            };
            html!("<dt>looks<dd>{}{}", words, remarks("note", &conflict.report.notes))
        }
    };
    html!(
        "<article id=covered-{index} class=\"card flagged {class}\">\
         <header><h3>On {tokens}</h3><span class=\"badge {class}\">» {distance}</span></header>\
         <div class=excerpts>{labels}</div><dl>{verdict}</dl></article>\n",
        index = index,
        class = if conflict.ambiguity.is_some() { "open" } else { "covered" },
        tokens = page.symbols.set(&conflict.tokens),
        distance = covered.distance(),
        labels = excerpts(&page.grammar.source, lines, &conflict.report),
        verdict = verdict,
    )
}
