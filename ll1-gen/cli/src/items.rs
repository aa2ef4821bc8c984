//! The top level of a grammar file, as the formatter and the language server see it.

use ll1_gen::tooling::{Lexeme, Role};

/// Splits the lexemes before each rule, template and declaration, and before the `}` of a mode. So an item
/// ends with the comments that follow it, and the first may have nothing but comments.
pub fn items<'a>(source: &str, lexemes: &'a [Lexeme]) -> Vec<&'a [Lexeme]> {
    let starts_item = |lexeme: &Lexeme| match lexeme.role {
        Role::Declaration | Role::Head => true,
        Role::Sign => &source[lexeme.span.range()] == "}",
        _ => false,
    };
    lexemes.chunk_by(|_, next| !starts_item(next)).collect()
}
