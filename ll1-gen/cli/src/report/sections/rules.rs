//! A card for each rule.

use std::collections::BTreeMap;

use ll1_gen::tooling::grammar::{Alternative, Form, Grammar, Id, Rule, RuleId, Symbol, Template};

use crate::report::diagram::diagram;
use crate::report::html::{Html, html};
use crate::report::symbols::anchor;
use crate::report::{Page, counted};

/// How many symbols and groups one diagram may have, and all together. Other rules are shown as text.
const MAX_DIAGRAM: usize = 600;
const MAX_DIAGRAMS: usize = 8_000;

pub fn rules(page: &Page) -> Html {
    let reachable = page.overview.bnf.reachable();
    let mut budget = MAX_DIAGRAMS;
    let card = |(id, rule): (RuleId, &Rule)| {
        let mut size = 0;
        for alternative in &rule.alternatives {
            alternative.body.walk(&mut |_| size += 1);
        }
        let mut drawing = None;
        if size <= budget.min(MAX_DIAGRAM) {
            budget -= size;
            drawing = Some(html!("<div class=scroll>{}</div>", diagram(page.grammar, rule)));
        }
        let facts = [
            (page.grammar.starts.contains(&id), "entry point"),
            (page.grammar.lookahead.rules.iter().any(|named| named.0 == id), "lookahead"),
            (page.overview.is_nullable(id.into()), "nullable"),
            (rule.alternatives.iter().all(|alternative| alternative.kind.is_none()), "builds no node"),
            (!reachable.contains(id.into()), "unreachable"),
            (drawing.is_none(), "over the limit for diagrams"),
        ];
        let facts = facts
            .iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, fact)| html!("<span class=badge>{}</span>", fact));
        let is_text_needed = drawing.is_none() || rule.alternatives.iter().any(|it| it.doc.is_some());
        html!(
            "<article id={anchor} class=card data-name=\"{name}\">\
             <header><h3>{name}</h3>{facts}{description}{conflict}</header>{doc}{drawing}{users}\
             <details {open}><summary>{count} as written</summary><ol class=written>{text}</ol></details>\
             </article>\n",
            anchor = anchor(Symbol::Rule(id)),
            name = rule.name,
            facts = facts.collect::<Html>(),
            description = rule.description.as_ref().map(|it| html!("<span class=badge>“{}”</span>", it)),
            conflict = page.conflicts.worst_in(id).map(|conflict| {
                html!("<a href=#conflict-{}>{}</a>", conflict.number, conflict.fate.badge())
            }),
            users = page
                .symbols
                .users(Symbol::Rule(id))
                .map(|users| html!("<p class=users>used in {}</p>", users)),
            doc = Html::doc(rule.doc.as_deref()),
            drawing = drawing,
            open = is_text_needed.then_some("open"),
            count = counted(rule.alternatives.len(), "alternative"),
            text = rule.alternatives.iter().map(|it| alternative(page.grammar, rule, it)).collect::<Html>(),
        )
    };
    let cards: Html = page.grammar.rules.entries().map(card).collect();
    let templates: Html = page.grammar.templates.iter().map(|it| template(page.grammar, it)).collect();
    html!("<div class=cards>{}{}</div>", cards, templates)
}

fn template(grammar: &Grammar, template: &Template) -> Html {
    html!(
        "<article class=card data-name=\"{name}\"><header><h3>{name}</h3><span class=badge>template</span>\
         </header><p><code>{definition}</code></p></article>\n",
        name = template.name,
        definition = grammar.excerpt(template.definition),
    )
}

fn alternative(grammar: &Grammar, rule: &Rule, alternative: &Alternative) -> Html {
    let kind = alternative.kind.map(|kind| &grammar.kinds[kind].name).filter(|&kind| *kind != rule.name);
    html!(
        "<li value={}><code>{}<i>{}{}</i></code>{}",
        alternative.number,
        linked_source(grammar, alternative),
        alternative.precedence.map(|(level, _)| format!(" at precedence {}", level.index() + 1)),
        kind.map(|kind| format!(" => {kind}")),
        Html::doc(alternative.doc.as_deref()),
    )
}

fn linked_source(grammar: &Grammar, Alternative { body, .. }: &Alternative) -> Html {
    // A template may copy its arguments, and put them in another order.
    let mut links = BTreeMap::new();
    body.walk(&mut |expr| {
        if let Form::Symbol(symbol @ Symbol::Rule(_)) = expr.form
            && !grammar.is_template_use(expr.span)
        {
            links.insert(expr.span, symbol);
        }
    });
    let (mut pieces, mut done) = (Vec::new(), body.span.start);
    for (span, symbol) in links {
        let (before, name) = (&grammar.source[done..span.start], &grammar.source[span.range()]);
        pieces.push(html!("{}<a class=rule href=#{}>{}</a>", before, anchor(symbol), name));
        done = span.end;
    }
    let rest = if body.span.range().is_empty() { "ε" } else { &grammar.source[done..body.span.end] };
    pieces.into_iter().chain([html!("{}", rest)]).collect()
}
