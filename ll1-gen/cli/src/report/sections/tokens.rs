//! Each token, with its patterns and what is declared about it.

use ll1_gen::tooling::grammar::{
    Associativity, Grammar, Id, IdVec, Matcher, ModeAction, ModeId, Pattern, Symbol, Terminal, TerminalId,
};

use super::sheet;
use crate::report::Page;
use crate::report::html::{Html, html};
use crate::report::symbols::anchor;

pub fn tokens(page: &Page) -> Html {
    let Grammar { terminals, modes, .. } = page.grammar;
    let mut patterns = IdVec::<TerminalId, _>::filled(Vec::new(), terminals.len());
    for (id, mode) in modes.entries() {
        for it in &mode.patterns {
            patterns[it.terminal].push(pattern(page.grammar, id, it));
        }
    }
    let row = |(id, terminal): (TerminalId, &Terminal)| {
        let patterns = match &patterns[id][..] {
            [] if page.grammar.layout.as_ref().is_some_and(|layout| layout.tokens().contains(&id)) => {
                html!("<small>none: the layout supplies it</small>")
            }
            [] if terminal.name.is_some() => html!("<small>none: your own lexer supplies it</small>"),
            [] => html!("<small>none: only unreachable rules use it</small>"),
            patterns => patterns.iter().cloned().collect(),
        };
        html!(
            "<tr id={} data-name=\"{}\"><th scope=row>{} {}<td>{}{}<td class=users>{}\n",
            anchor(Symbol::Terminal(id)),
            page.overview.names.terminals[id],
            page.symbols.terminal(id),
            declarations(page, id, terminal),
            patterns,
            Html::doc(terminal.doc.as_deref()),
            page.symbols.users(Symbol::Terminal(id)),
        )
    };
    let mut listed: Vec<_> = terminals.entries().filter(|&(id, _)| id != TerminalId::END).collect();
    listed.sort_by_key(|(_, terminal)| terminal.name.is_none());
    let fragments = page.grammar.fragments.iter().map(|it| {
        html!(
            "<tr data-name=\"{name}\"><th scope=row>{name} <span class=badge>fragment</span>\
             <td><div><code class=pattern>/{regex}/</code></div><td>\n",
            name = it.name,
            regex = it.regex,
        )
    });
    sheet(&["Token", "Pattern", "Used in"], listed.into_iter().map(row).chain(fragments).collect())
}

fn pattern(grammar: &Grammar, mode: ModeId, pattern: &Pattern) -> Html {
    let mut text = match &pattern.matcher {
        Matcher::Literal(literal) => literal.quoted(),
        Matcher::Regex(regex) => format!("/{regex}/"),
    };
    if let Some(closer) = &pattern.closer {
        text += &format!(" until {:?}{}", closer.text, if closer.nested { " nested" } else { "" });
    }
    match pattern.action {
        Some(ModeAction::Push(mode)) => text += &format!(" push({})", grammar.modes[mode].name),
        Some(ModeAction::Pop) => text += " pop",
        None => {}
    }
    let mode =
        (grammar.modes.len() > 1).then(|| html!(" <small>in mode {}</small>", grammar.modes[mode].name));
    html!("<div><code class=pattern>{}</code>{}</div>", text, mode)
}

fn declarations(page: &Page, id: TerminalId, terminal: &Terminal) -> Html {
    let precedence = terminal.precedence.map(|(level, _)| {
        let side = match page.grammar.levels[level].associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
        };
        html!("{}, precedence {}", side, level.index() + 1)
    });
    let declarations = [
        terminal.is_trivia.then(|| html!("skipped")),
        precedence,
        terminal.greedy.map(|_| html!("greedy")),
        terminal.soft.map(|(other, _)| html!("soft {}", page.overview.names.terminals[other])),
        terminal.contextual.map(|_| html!("contextual")),
        page.grammar.lookahead.tokens.iter().find(|named| named.0 == id).map(|_| html!("lookahead")),
        terminal.description.as_ref().map(|description| html!("“{}”", description)),
    ];
    declarations.iter().flatten().map(|words| html!("<span class=badge>{}</span> ", words)).collect()
}
