//! What the tests share: random grammars, and naive oracles that use no code of the product.

pub mod consumer;
pub mod fuzzing;
pub mod markdown;
pub mod operators;
pub mod prefixes;
pub mod random_bnf;
pub mod sentences;
pub mod small_stack;

#[cfg(doctest)]
#[doc = include_str!("../../docs/generated-api.md")]
mod generated_api {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}
