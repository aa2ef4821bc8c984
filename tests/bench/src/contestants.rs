//! The parser generators that take part.

use common::{Parser, Shape, sum};

use crate::workloads::{Language, Workload};

/// The one that ratios are against.
pub const BASELINE: &str = "lelwel + logos";
/// The argument that leaves out all generators but ll1 and the baseline, for a quicker run.
pub const FEW: &str = "--few";
const LEXER_ONLY: &str = "logos, lexing only";

pub struct Contestant {
    pub name: &'static str,
    json: Parser,
    expr: Parser,
}

pub fn all() -> Vec<Contestant> {
    use peer_lalrpop::{ascent, table as lalrpop};
    use peer_ll1::descent;
    let new = |name, json, expr| Contestant { name, json, expr };
    vec![
        ll1(),
        new("ll1, descent", descent::JSON, descent::EXPR),
        baseline(),
        new("LALRPOP + logos", lalrpop::JSON, lalrpop::EXPR),
        new("LALRPOP + logos, ascent", ascent::JSON, ascent::EXPR),
        new("pest", peer_pest::JSON, peer_pest::EXPR),
        new(LEXER_ONLY, peer_logos::JSON, peer_logos::EXPR),
    ]
}

pub fn chosen() -> Vec<Contestant> {
    if std::env::args().any(|argument| argument == FEW) { vec![ll1(), baseline()] } else { all() }
}

pub fn ll1() -> Contestant {
    Contestant { name: "ll1", json: peer_ll1::table::JSON, expr: peer_ll1::table::EXPR }
}

pub fn baseline() -> Contestant {
    Contestant { name: BASELINE, json: peer_lelwel::JSON, expr: peer_lelwel::EXPR }
}

impl Contestant {
    pub fn builds_a_tree(&self) -> bool {
        self.name != LEXER_ONLY
    }

    pub fn parser(&self, language: Language) -> Parser {
        match language {
            Language::Json => self.json,
            Language::Expr => self.expr,
        }
    }
}

/// Panics unless all build trees of the same shape. A lexer has only the leaves to show.
pub fn check_agreement(contestants: &[Contestant], workloads: &[Workload]) {
    for workload in workloads {
        let mut expected: Option<Shape> = None;
        for contestant in contestants {
            let parser = contestant.parser(workload.language);
            let (leaves, depths) = sum(workload.texts.iter().map(|text| (parser.shape)(text)));
            let expected = *expected.get_or_insert((leaves, depths));
            let agrees = leaves == expected.0 && (depths == expected.1 || !contestant.builds_a_tree());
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
