//! The LL(1) table of the grammar as written.

use std::collections::BTreeMap;

use ll1_gen::tooling::grammar::{Id, TerminalId, TerminalSet};
use ll1_gen::tooling::textbook::{Cell, NonterminalId, Overview, ProductionId};

use super::left_out;
use super::sets::MAX_PRODUCTIONS;
use crate::print::sequence;
use crate::report::Page;
use crate::report::conflicts::Fate;
use crate::report::html::{Html, html};
use crate::report::symbols::{MAX_NAME, label};
use crate::wording::end_last;

const MAX_ROWS: usize = 600;
const MAX_CELLS: usize = 40_000;
const MAX_IN_CELL: usize = 4;
/// How many characters wide a table may be that spells out its right sides.
const MAX_WIDTH: usize = 150;
/// With more columns than this, their headings stand on end.
const FEW_COLUMNS: usize = 14;

#[derive(Clone, Copy)]
enum Detail {
    RightSides,
    Numbers,
}

pub fn table(page: &Page) -> Html {
    let all = page.overview.nonterminals();
    let (rows, columns) = what_fits(page.overview, &all);
    let columns: Vec<_> = end_last(&columns).collect();
    let longest =
        page.overview.bnf.productions.ids().map(|id| right_side(page.overview, id).chars().count()).max();
    let (detail, class) = match longest.unwrap_or(0) * columns.len() {
        ..=MAX_WIDTH => (Detail::RightSides, ""),
        _ if columns.len() <= FEW_COLUMNS => (Detail::Numbers, ""),
        _ => (Detail::Numbers, "dense"),
    };
    let heading =
        |&id: &TerminalId| html!("<th scope=col data-token={}>{}", id.index(), page.symbols.terminal(id));
    let legend: BTreeMap<_, _> = page
        .conflicts
        .list
        .iter()
        .map(|conflict| (conflict.fate.look().urgency, conflict.fate.badge()))
        .collect();
    html!(
        "<p class=lead>The row is the nonterminal on top of the stack, the column is the next token, and the \
         cell says which production to take. A cell with more than one is a conflict.</p><p class=legend>{}</p>\
         <div class=\"scroll matrix {}\" tabindex=0 role=region aria-label=\"LL(1) table\">\
         <table><thead><tr><td>{}<tbody>\n{}</table></div>{}",
        legend.into_values().collect::<Html>(),
        class,
        columns.iter().map(heading).collect::<Html>(),
        rows.iter().map(|&id| row(page, id, &columns, detail)).collect::<Html>(),
        left_out(rows.len(), all.len(), "rows", "ll1 table"),
    )
}

/// The first rows, and the columns that they use.
fn what_fits<'a>(overview: &Overview, rows: &'a [NonterminalId]) -> (&'a [NonterminalId], TerminalSet) {
    let mut columns = TerminalSet::of(TerminalId::END);
    for (index, &row) in rows.iter().enumerate() {
        let mut wider = columns.clone();
        for &production in &overview.bnf.nonterminals[row].productions {
            wider.insert_all(&overview.predict(production).terminals());
        }
        if index == MAX_ROWS || (index + 1) * wider.len() > MAX_CELLS {
            return (&rows[..index], columns);
        }
        columns = wider;
    }
    (rows, columns)
}

fn row(page: &Page, id: NonterminalId, columns: &[TerminalId], detail: Detail) -> Html {
    let cells = page.overview.row(id);
    let cell = |terminal: &TerminalId| match cells.binary_search_by_key(terminal, |cell| cell.terminal) {
        Ok(index) => cell(page, id, &cells[index], detail),
        Err(_) => html!("<td>"),
    };
    html!(
        "<tr data-name=\"{}\" data-row={}><th scope=row>{}{}\n",
        page.symbols.rule_name(id),
        id.index(),
        page.symbols.nonterminal(id),
        columns.iter().map(cell).collect::<Html>(),
    )
}

fn cell(page: &Page, row: NonterminalId, cell: &Cell, detail: Detail) -> Html {
    let entries = Html::first_few(&cell.productions, MAX_IN_CELL, |&(id, _)| {
        let right_side = right_side(page.overview, id);
        match detail {
            Detail::RightSides => html!("<span class=entry><sub>{}</sub>{}</span>", id.number(), right_side),
            Detail::Numbers => html!("<span title=\"→ {}\">{}</span>", right_side, id.number()),
        }
    });
    if let [(only, _)] = cell.productions[..] {
        // The list of productions has these for the keyboard, without a stop at every cell.
        let link =
            (only.index() < MAX_PRODUCTIONS).then(|| html!("href=#production-{} tabindex=-1", only.number()));
        return html!("<td><a {}>{}</a>", link, entries);
    }
    let mut conflicts = page.conflicts.in_rule(page.overview.bnf.nonterminals[row].rule).iter();
    let conflict = conflicts.find(|conflict| conflict.row == row && conflict.tokens.contains(cell.terminal));
    let fate = conflict.map_or(&Fate::Open, |conflict| &conflict.fate);
    let link = conflict.map(|conflict| html!("href=#conflict-{}", conflict.number));
    html!(
        "<td class=\"conflict {}\"><a {}>{}<span>{}</span></a>",
        fate.look().class,
        link,
        fate.mark(),
        entries
    )
}

fn right_side(Overview { bnf, names, .. }: &Overview, id: ProductionId) -> String {
    let symbols: Vec<_> =
        bnf.productions[id].rhs.iter().take(MAX_NAME).map(|it| names.symbol(it.symbol)).collect();
    label(&sequence(&symbols))
}
