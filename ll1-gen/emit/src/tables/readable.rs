//! A parse table that is meant to be read. Each row is documented by the rules in progress, and each set by its tokens.

use std::fmt::Write;

use ll1_grammar::grammar::{Symbol, TerminalId};
use ll1_grammar::support::Id;
use ll1_pipeline::Compiled;
use ll1_rt::tables::{Action, Arm, Begins, ParseTable, Rank, Site};

use crate::docs::{abridged, code, items};
use crate::literals::{list, optional, token_set};

const MOST_TOKENS_SHOWN: usize = 16;
const MOST_ITEMS_SHOWN: usize = 3;

/// The constant `PARSER`, and those that it names.
pub fn parse_table(compiled: &Compiled, table: &ParseTable<'_>) -> String {
    let grammar = &compiled.grammar;
    let mut source = format!(
        "const PARSER: ParseTable<'static> = ParseTable {{
            rows: {}, sets: {}, sites: SITES, guards: {}, entries: {},
        }};
        /// Each call: its rule, the row that it enters, the row that it returns to, and its exits from this one on.
        const SITES: &[Site] = {};",
        list((0..table.rows.len()).map(|number| format!("ROW_{number}"))),
        list(table.sets.iter().copied().map(token_set)),
        list(table.guards.iter().map(|guard| list(guard.iter().map(|set| format!("SET_{}", set.0))))),
        list(table.entries.iter().map(|site| format!("SiteId({})", site.0))),
        list(table.sites.iter().map(site)),
    );
    for (number, (arms, row)) in table.rows.iter().zip(&compiled.table.rows).enumerate() {
        for item in items(compiled, row, MOST_ITEMS_SHOWN) {
            _ = writeln!(source, "/// {}", code(&item));
        }
        _ = writeln!(source, "const ROW_{number}: Row<'static> = {};", list(arms.iter().map(arm)));
    }
    for (number, set) in table.sets.iter().enumerate() {
        let names = set.iter().map(|token| grammar.spelling(Symbol::Terminal(TerminalId::new(token.into()))));
        let doc = code(&format!("{{ {} }}", abridged(names, MOST_TOKENS_SHOWN).join(" ")));
        _ = writeln!(source, "/// {doc}\nconst SET_{number}: SetId = SetId({number});");
    }
    source
}

fn site(Site { rule, entry, resume, exits, begins }: &Site) -> String {
    let begins = if *begins == Begins::Here { "Here" } else { "WithCaller" };
    format!("site({}, {}, {}, {exits}, {begins})", rule.0, entry.0, resume.0)
}

fn arm(&Arm(set, action): &Arm) -> String {
    let on = format!("SET_{}", set.0);
    match action {
        Action::Shift(next) => format!("shift({on}, {})", next.0),
        Action::Call(site) => format!("call({on}, {})", site.0),
        Action::Close(kind, Rank(0), next) => format!("close({on}, {}, {})", kind.0, next.0),
        Action::Close(kind, rank, next) => format!("close_ranked({on}, {}, {}, {})", kind.0, rank.0, next.0),
        Action::Goto(next) => format!("goto({on}, {})", next.0),
        Action::Return(exit) => format!("leave({on}, {})", exit.0),
        Action::Guard { guard, pass, fail } => {
            format!("guard({on}, {}, {}, {})", guard.0, pass.0, optional(fail.map(|row| row.0)))
        }
        Action::Fork { first, choices } => format!("fork({on}, {}, {choices})", first.0),
        Action::Accept => format!("accept({on})"),
        Action::Missing(rule, next) => format!("missing({on}, {}, {})", rule.0, next.0),
    }
}
