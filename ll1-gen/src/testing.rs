//! The two stages that this repository's tests run alone, against oracles. Nothing else may use them.

pub mod lexer {
    pub use crate::lexer::{Lexer, build};
}

pub mod views {
    pub use crate::views::*;
}
