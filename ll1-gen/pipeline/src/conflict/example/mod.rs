//! Finds a sentence for each choice of a conflict.

mod ambiguity;
mod derivation;
mod routes;
mod search;
mod shortest;
mod trees;

pub use derivation::{Derivation, Event, Input};
pub use shortest::{NEVER, Shortest};
pub use trees::{Piece, differing_parts, pieces};

use routes::Routes;

use super::network::Choice;

pub struct Examples {
    /// For each choice, unless its shortest sentence is too long or there is none.
    pub derivations: Vec<Option<Derivation>>,
    /// If the first two are one sentence with two trees, the parts that differ.
    pub two_trees: Option<[Vec<Piece>; 2]>,
}

impl Examples {
    /// In each, the token that `shortest` aims at comes next. If they can, the first two begin alike.
    pub fn new(shortest: &Shortest, choices: &[Choice]) -> Self {
        let routes = Routes::new(shortest);
        let derive = |route: &_| Derivation::new(shortest, route).filter(Derivation::is_possible);
        let (mut derivations, mut two_trees) = (Vec::new(), None);
        if let Some(pair) = shortest.token.and_then(|_| routes.to_both([choices[0], choices[1]])) {
            let unified = ambiguity::unify(shortest, &pair).filter(|[one, _]| one.is_possible());
            two_trees = unified.as_ref().and_then(differing_parts);
            derivations = match unified.filter(|_| two_trees.is_some()) {
                Some([one, other]) => vec![Some(one), Some(other)],
                None => vec![derive(&pair[0]), derive(&pair[1])],
            };
        }
        for &choice in &choices[derivations.len()..] {
            derivations.push(routes.to_one(choice).and_then(|route| derive(&route)));
        }
        Self { derivations, two_trees }
    }
}
