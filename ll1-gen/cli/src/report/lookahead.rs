//! The conflicts that `%lookahead` covers, each with how far it has to look.

use ll1_gen::tooling::{Compiled, CoveredConflict};

use super::reach::{Reach, Surveyor};

const MAX_COVERED: usize = 100;

#[derive(Default)]
pub struct Lookahead {
    /// In the order of the grammar, and at most [`MAX_COVERED`].
    pub list: Vec<Covered>,
    /// With those that are not listed.
    pub count: usize,
}

pub struct Covered {
    pub conflict: CoveredConflict,
    /// `None` if it is ambiguous.
    pub reach: Option<Reach>,
}

impl Lookahead {
    pub fn new(compiled: &Compiled) -> Self {
        let (conflicts, count) = compiled.covered_conflicts(MAX_COVERED);
        let list = compiled.with_tables(|tables| {
            let surveyor = Surveyor::new(compiled, tables.parser);
            let survey = |conflict: CoveredConflict| {
                let reach = conflict.ambiguity.is_none().then(|| surveyor.reach(&conflict.forks));
                Covered { conflict, reach }
            };
            conflicts.into_iter().map(survey).collect()
        });
        Self { list, count }
    }
}

impl Covered {
    pub fn distance(&self) -> String {
        match self.reach {
            Some(Reach::AtMost(tokens)) => format!("{tokens} tokens"),
            Some(Reach::AtLeast(tokens)) => format!("{tokens} tokens or more"),
            Some(Reach::Unbounded) => "unbounded".to_owned(),
            None => "ambiguous".to_owned(),
        }
    }
}
