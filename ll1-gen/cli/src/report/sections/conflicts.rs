//! Each conflict of the table in words, with what becomes of it.

use ll1_gen::tooling::textbook::{Origin, ProductionId, Role};

use crate::report::Page;
use crate::report::conflicts::{Conflict, Declaration, Fate, MAX_CONFLICTS};
use crate::report::html::{Html, html};

const MAX_CHOICES: usize = 8;

pub fn conflicts(page: &Page) -> Option<Html> {
    let mut conflicts: Vec<_> = page.conflicts.list.iter().collect();
    conflicts.sort_by_key(|conflict| conflict.fate.look().urgency);
    let alike = conflicts.chunk_by(|one, other| {
        (one.row, &one.fate, one.is_left_recursive) == (other.row, &other.fate, other.is_left_recursive)
    });
    let notice = (conflicts.len() == MAX_CONFLICTS).then(|| {
        html!(
            "<p class=notice>No more than {} are explained; <code>ll1 table</code> lists all.</p>",
            MAX_CONFLICTS
        )
    });
    (!conflicts.is_empty()).then(|| html!("{}{}", alike.map(|it| card(page, it)).collect::<Html>(), notice))
}

/// For conflicts of one row that have one fate.
fn card(page: &Page, conflicts: &[&Conflict]) -> Html {
    let (symbols, first) = (&page.symbols, conflicts[0]);
    let is_inner = page.overview.bnf.nonterminals[first.row].role != Role::Rule;
    html!(
        "<article class=\"card flagged {class}\" data-name=\"{name}\">\
         <header><h3>{row}{rule}</h3>{badge}</header><p>{fate}</p>{cells}</article>\n",
        class = first.fate.look().class,
        name = symbols.rule_name(first.row),
        row = symbols.nonterminal(first.row),
        rule = is_inner.then(|| html!(" <small>in</small> {}", symbols.rule(first.rule))),
        badge = first.fate.badge(),
        fate = fate(page, first),
        cells = conflicts.iter().map(|conflict| cells(page, conflict)).collect::<Html>(),
    )
}

fn cells(Page { symbols, .. }: &Page, conflict: &Conflict) -> Html {
    let choice = |&(id, origin): &(ProductionId, Origin)| {
        let why = match origin {
            Origin::First => "can begin with it",
            Origin::Follow => "can be empty, and it can follow",
            Origin::Both => "can begin with it, or be empty before it",
        };
        html!("<li value={}>{} <small>{}</small></li>", id.number(), symbols.production(id), why)
    };
    let kinds: Vec<_> = conflict.cell.conflicts().iter().map(ToString::to_string).collect();
    html!(
        "<div id=conflict-{} class=cells><p>On {}<br><small>{}</small></p><ol class=written>{}</ol></div>",
        conflict.number,
        symbols.set(&conflict.tokens),
        kinds.join(", "),
        Html::first_few(&conflict.cell.productions, MAX_CHOICES, choice),
    )
}

fn fate(page: &Page, conflict: &Conflict) -> Html {
    let left_recursion = conflict.is_left_recursive.then_some(
        "This is left recursion: ll1 parses the first operand, then repeats what extends it, and builds the tree \
         as written. ",
    );
    match &conflict.fate {
        Fate::Blocking(index) => html!(
            "<b>Error:</b> {}. <a href=#problem-{}>See examples and a fix.</a>",
            Html::prose(&page.diagnostics[*index].message),
            index,
        ),
        Fate::Open => {
            html!("Whether ll1 can settle it will show once the <a href=#problems>errors</a> are mended.")
        }
        Fate::Declared(declarations) => {
            html!(
                "{}{}",
                left_recursion,
                declarations.iter().map(|it| declaration(page, it)).collect::<Html>()
            )
        }
        Fate::Covered(indices) => {
            let link = |&index: &usize| {
                html!(" <a href=#covered-{}>{}</a>", index, page.lookahead.list[index].distance())
            };
            html!(
                "{}Under <code>%lookahead</code> ll1 follows every choice, until the text leaves one. \
                 How far it has to look:{}",
                left_recursion,
                Html::first_few(indices, MAX_CHOICES, link),
            )
        }
        Fate::Rewritten => html!(
            "{}{}",
            left_recursion.unwrap_or(
                "ll1 puts off the choice: it parses what the choices share once, until a later token tells them apart. "
            ),
            (page.lookahead.count > 0)
                .then(|| html!("On the way it may come to <a href=#lookahead>a covered conflict</a>.")),
        ),
        Fate::Unreachable => html!("No entry point leads to this rule, so it is left out of the parser."),
    }
}

fn declaration(Page { symbols, .. }: &Page, declaration: &Declaration) -> Html {
    match declaration {
        Declaration::Guard => html!("A guard looks at the next tokens, and its branch wins if they fit. "),
        Declaration::Precedence(tokens) => {
            html!("Precedence lines say how tightly {} bind. ", symbols.set(tokens))
        }
        Declaration::Greedy(tokens) => {
            html!(
                "Where {} could continue a rule or follow it, <code>%greedy</code> says to continue. ",
                symbols.set(tokens)
            )
        }
    }
}
