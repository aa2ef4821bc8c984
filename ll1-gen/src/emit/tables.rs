//! The constant tables. Each row is documented by the rules in progress, and each set by its tokens.

use std::fmt::Write;

use codegen::Scope;
use ll1_rt::tables::{Action, Tables};

use super::Backend;
use super::docs::{abridged, code};
use crate::grammar::{Symbol, TerminalSet};
use crate::pipeline::Compiled;
use crate::support::{Id, Interner, define_id};

define_id!(SetId);

const MOST_TOKENS_SHOWN: usize = 16;
const MOST_ITEMS_SHOWN: usize = 3;
/// `prettyplease` gives a call one line, and a struct five.
const CONSTRUCTORS: &str = "
    const fn token(name: &'static str, literal: Option<&'static str>, role: TokenRole) -> TokenInfo<'static> {
        TokenInfo { name, literal, role }
    }
    const fn call(rule: u16, entry: u16, returns: u16) -> Action {
        Action::Call(Call { rule, entry, returns })
    }";

pub fn add(scope: &mut Scope, compiled: &Compiled, backend: Backend) {
    let module =
        scope.new_module("tables").doc("The lexer's DFA and the parse table, which `ll1_rt` runs.").scope();
    module.raw("use ::ll1_rt::v1::{Action::{Close, Goto, Guard, Return, Shift}, TokenRole::*, *};");
    module.raw(CONSTRUCTORS);

    let mut sets = Interner::<SetId, &TerminalSet>::default();
    let mut set_name = |set| format!("SET_{}", sets.intern(set).index());
    let mut rows = String::new();
    for (number, row) in compiled.table.rows.iter().enumerate() {
        let items = row
            .positions
            .iter()
            .flat_map(|&position| compiled.automata.describe(&compiled.grammar, position));
        for item in abridged(items, MOST_ITEMS_SHOWN) {
            _ = writeln!(rows, "/// {}", code(&item));
        }
        let arms = list(
            row.arms.iter().map(|(tokens, action)| format!("Arm({}, {})", set_name(tokens), spell(*action))),
        );
        _ = writeln!(rows, "const ROW_{number}: Row<'static> = Row {{ arms: {arms} }};");
    }
    let guards = list(compiled.automata.guards.iter().map(|guard| list(guard.0.iter().map(&mut set_name))));

    let (cells, fast_path) = match backend {
        Backend::Table => compiled.fast.as_ref().and_then(|fast| super::fast::pack(fast.table())).unzip(),
        Backend::Descent => (None, Some("FastPath::Descent(super::descent::entry_point)".to_owned())),
    };
    let fast_path = fast_path.as_deref().unwrap_or("FastPath::None");

    module.raw(compiled.with_tables(|tables| root(tables, &guards, fast_path)));
    module.raw(rows);
    for (id, set) in sets.entries() {
        let names = set.iter().map(|token| compiled.grammar.spelling(Symbol::Terminal(token)));
        let doc =
            code(&format!("{{ {} }}", abridged(names, MOST_TOKENS_SHOWN).collect::<Vec<_>>().join(" ")));
        let words = list(set.words().iter().map(|word| format!("{word:#x}")));
        module.raw(format!("/// {doc}\nconst SET_{}: TokenSet<'static> = TokenSet({words});", id.index()));
    }
    module.raw(cells.unwrap_or_default());
    compiled.lexer.with_tables(|lexer| super::lexer::add(module, lexer));
}

fn root(tables: &Tables, guards: &str, fast_path: &str) -> String {
    let Tables { tokens, nodes, rules, rows, returns, entries, .. } = tables;
    let tokens =
        list(tokens.iter().map(|it| format!("token({:?}, {:?}, {:?})", it.name, it.literal, it.role)));
    let rows = list((0..rows.len()).map(|number| format!("ROW_{number}")));
    format!(
        "pub(super) static TABLES: Tables<'static> = TABLE;
        const TABLE: Tables<'static> = Tables {{
            tokens: {tokens}, nodes: &{nodes:?}, rules: &{rules:?}, lexer: LEXER,
            rows: {rows}, guards: {guards}, returns: &{returns:?}, entries: &{entries:?}, fast: {fast_path},
        }};"
    )
}

fn spell(action: Action) -> String {
    match action {
        Action::Call(call) => format!("call({}, {}, {})", call.rule, call.entry, call.returns),
        Action::Accept | Action::Lack(..) => format!("Action::{action:?}"),
        _ => format!("{action:?}"),
    }
}

pub fn list(items: impl Iterator<Item = String>) -> String {
    format!("&[{}]", items.collect::<Vec<_>>().join(", "))
}
