//! Who takes part.

use common::{Parser, Shape, sum};

use crate::workloads::{Language, Workload};

/// The one that ratios are against.
pub const BASELINE: &str = "lelwel + logos";
const LEXER_ONLY: &str = "logos, lexing only";

pub struct Contestant {
    pub name: &'static str,
    json: Parser,
    expr: Parser,
    lua: Option<Parser>,
}

pub fn all() -> Vec<Contestant> {
    use peer_lalrpop::{ascent, table as lalrpop};
    use peer_ll1::{descent, table};
    let new = |name, json, expr, lua| Contestant { name, json, expr, lua };
    vec![
        new("ll1", table::JSON, table::EXPR, Some(table::LUA)),
        new("ll1, descent", descent::JSON, descent::EXPR, Some(descent::LUA)),
        new(BASELINE, peer_lelwel::JSON, peer_lelwel::EXPR, None),
        new("LALRPOP + logos", lalrpop::JSON, lalrpop::EXPR, None),
        new("LALRPOP + logos, ascent", ascent::JSON, ascent::EXPR, None),
        new("pest", peer_pest::JSON, peer_pest::EXPR, None),
        new(LEXER_ONLY, peer_logos::JSON, peer_logos::EXPR, None),
    ]
}

impl Contestant {
    pub fn parser(&self, language: Language) -> Option<Parser> {
        match language {
            Language::Json => Some(self.json),
            Language::Expr => Some(self.expr),
            Language::Lua => self.lua,
        }
    }
}

/// Panics unless all build trees of the same shape. A lexer has only the leaves to show.
pub fn check_agreement(contestants: &[Contestant], workloads: &[Workload]) {
    for workload in workloads {
        let mut expected: Option<Shape> = None;
        for contestant in contestants {
            let Some(parser) = contestant.parser(workload.language) else { continue };
            let (leaves, depths) = sum(workload.texts.iter().map(|text| (parser.shape)(text)));
            let expected = *expected.get_or_insert((leaves, depths));
            let agrees = leaves == expected.0 && (depths == expected.1 || contestant.name == LEXER_ONLY);
            assert!(
                agrees,
                "on {}, {} has {:?}, not {expected:?}",
                workload.name,
                contestant.name,
                (leaves, depths)
            );
        }
    }
}
