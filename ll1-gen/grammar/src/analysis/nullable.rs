//! A is nullable if A ⇒* ε.

use super::{Bnf, Implications, Occurrence};

/// For each production A → X₁ … Xₙ: if every Xᵢ is a nullable nonterminal, A is nullable.
pub fn nullable_equations(bnf: &Bnf) -> Implications {
    Implications::of(bnf, &|production| production.rhs.iter().map(Occurrence::nonterminal).collect())
}
