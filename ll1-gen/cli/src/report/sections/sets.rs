//! Nullable, FIRST, FOLLOW and PREDICT.

use ll1_gen::tooling::grammar::TerminalSet;
use ll1_gen::tooling::textbook::{NonterminalId, Predict, ProductionId};

use super::{left_out, sheet};
use crate::report::Page;
use crate::report::html::{Html, html};

const MAX_NONTERMINALS: usize = 600;
pub const MAX_PRODUCTIONS: usize = 1_200;

pub fn sets(page: &Page) -> Html {
    let (nonterminals, productions) = (page.overview.nonterminals(), &page.overview.bnf.productions);
    let by_nonterminal = nonterminals.iter().take(MAX_NONTERMINALS).map(|&id| nonterminal(page, id));
    let by_production = productions.ids().take(MAX_PRODUCTIONS).map(|id| production(page, id));
    html!(
        "<p class=lead>FIRST holds the tokens that a nonterminal can begin with, and FOLLOW those that can come \
         after it. Each group, option and repetition inside a rule is a nonterminal too.</p>{}{}\
         <p class=lead>PREDICT holds the tokens on which a production is chosen: its FIRST, and also the FOLLOW \
         of its left side if it can be empty.</p>{}{}",
        sheet(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"], by_nonterminal.collect()),
        left_out(MAX_NONTERMINALS, nonterminals.len(), "nonterminals", "ll1 sets"),
        sheet(&["#", "Production", "PREDICT"], by_production.collect()),
        left_out(MAX_PRODUCTIONS, productions.len(), "productions", "ll1 sets"),
    )
}

fn nonterminal(Page { overview, symbols, .. }: &Page, id: NonterminalId) -> Html {
    html!(
        "<tr data-name=\"{}\"><th scope=row>{}<td>{}<td>{}<td>{}\n",
        symbols.rule_name(id),
        symbols.nonterminal(id),
        if overview.is_nullable(id) { html!("yes") } else { html!("<small>no</small>") },
        symbols.set(overview.first(id)),
        symbols.set(overview.follow(id)),
    )
}

fn production(Page { overview, symbols, .. }: &Page, id: ProductionId) -> Html {
    let Predict { from_first, from_follow } = overview.predict(id);
    let half = |set: &TerminalSet, origin: &str| {
        (!set.is_empty()).then(|| html!("<div>{} <small>from {}</small></div>", symbols.set(set), origin))
    };
    html!(
        "<tr id=production-{0} data-name=\"{1}\"><th scope=row class=number>{0}<td>{2}<td>{3}{4}\n",
        id.number(),
        symbols.rule_name(overview.bnf.productions[id].lhs),
        symbols.production(id),
        half(from_first, "FIRST"),
        half(from_follow, "FOLLOW"),
    )
}
