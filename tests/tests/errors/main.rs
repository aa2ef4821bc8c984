//! Syntax errors, recovery, limits, the listener and the user's own tokens.

mod editing;
mod exactness;
mod limits;
mod listener;
mod logos_lexer;
mod messages;
mod neighbours;
mod own_errors;
mod own_tokens;
mod recovery;
mod tree_depth;

use ll1_gen::tooling::{Compiled, Rewriting, compile};
use ll1_rt::{Errors, Parser, SyntaxError, Tree, Untyped};

type AnyParser<'a> = Parser<'a, Untyped>;

const TOKENS: &str = r"%token NAME = /[a-z]+/; %token NUM = /[0-9]+/; %skip SPACE = /[ \t\r\n]+/;";

/// With a token in doubt, even a small table has its rows laid over each other.
const FOR_A_PACKED_TABLE: &str = "%token UNUSED = /_+/; %contextual UNUSED;\n";

const JSON: &str = r#"
    %token STRING = "\"" until "\"";
    value  = object | array | STRING | NUM | "true" | "null";
    object = "{" (member ("," member)*)? "}";
    member = STRING ":" value;
    array  = "[" (value ("," value)*)? "]";
"#;

const STATEMENTS: &str = r#"
    file = stmt*;
    stmt = "do" "(" NAME ")" stmt | "{" stmt* "}" | NAME ";";
"#;

fn try_compile(source: &str) -> Option<Compiled> {
    compile(source, Rewriting::Allowed, &mut Vec::new())
}

fn compiled(source: &str) -> Compiled {
    let mut diagnostics = Vec::new();
    compile(source, Rewriting::Allowed, &mut diagnostics).unwrap_or_else(|| panic!("{diagnostics:#?}"))
}

/// Runs `test` on the parser of a whole grammar.
fn with_grammar(source: &str, test: impl FnOnce(AnyParser<'_>)) {
    compiled(source).with_tables(|tables| test(Parser::new(tables, 0)));
}

/// Runs `test` on the parser of these rules and the usual [`TOKENS`].
fn with_rules(rules: &str, test: impl FnOnce(AnyParser<'_>)) {
    with_grammar(&format!("{TOKENS}\n{rules}"), test);
}

#[track_caller]
fn only_error(parser: AnyParser<'_>, text: &str) -> SyntaxError {
    let errors = recover(parser, text).1;
    assert_eq!(errors.len(), 1, "{text:?}: {errors}");
    errors.as_slice()[0].clone()
}

/// Parses with recovery, and checks what must hold for every text.
#[track_caller]
fn recover<'a>(parser: AnyParser<'a>, text: &'a str) -> (Tree<'a, Untyped>, Errors) {
    let (tree, errors) = parser.parse_recovering(text);
    assert_lossless(&tree, text);
    assert_eq!(tree.has_errors(), !errors.is_empty(), "{text:?}");
    assert!(errors.iter().is_sorted_by(|one, next| one.span.start <= next.span.start), "{text:?}: {errors}");
    assert_eq!(parser.parse(text).err().unwrap_or_default(), errors, "{text:?}");
    (tree, errors)
}

#[track_caller]
fn assert_lossless(tree: &Tree<'_, Untyped>, text: &str) {
    let mut end = 0;
    for piece in tree.pieces() {
        assert_eq!((piece.span().start, piece.text()), (end, &text[piece.span()]));
        end = piece.span().end;
    }
    assert_eq!((end, tree.pieces().count()), (text.len(), tree.tokens().len() + tree.trivia().count()));
    assert!(tree.root().pieces().map(|piece| piece.text()).collect::<String>() == tree.root().text());
}
