//! Awkward names compile, and lead to the right children.

use ll1_rt::View;

use full::ast;

#[deny(warnings, missing_docs, clippy::pedantic)]
mod full {
    include!(concat!(env!("OUT_DIR"), "/view_names.rs"));
}
#[deny(warnings, missing_docs, clippy::pedantic)]
mod textbook {
    include!(concat!(env!("OUT_DIR"), "/view_names_textbook.rs"));
}

#[test]
fn names_that_rust_has_a_use_for() {
    let tree = full::parse("some [a b c] none option . vec ! @ 1 語 ++ ; | node 2 3 big_cat x").unwrap();
    let result: ast::Result = tree.view().unwrap();
    let options: Vec<_> = result.self_().collect();
    let [ast::Option::Some(some), ast::Option::None(_), ast::Option::Option(_)] = options[..] else {
        panic!("{options:?}");
    };
    let boxed: ast::Box = some.type_();
    assert_eq!([boxed.cast_(), boxed.span_(), boxed.syntax_()].map(View::text), ["a", "b", "c"]);
    assert_eq!((boxed.text_(), boxed.text()), (None, "[a b c]"));
    assert!(matches!(result.super_().unwrap().try_(), ast::VecTry::PlusPlus(_)));

    let iterator: ast::Iterator = result.iterator().unwrap();
    let node: ast::NodeNode = iterator.node().next().unwrap();
    assert_eq!((node.big_cat().text(), node.big_cat2().text()), ("2", "3"));
    assert!(matches!(iterator.node_kind(), ast::NodeKindChoice::NodeKind(_)));
}

#[test]
fn textbook_symbols_name_their_accessors() {
    let tree = textbook::parse("id id + Self * type").unwrap();
    let expr: textbook::ast::Expr = tree.view().unwrap();
    assert_eq!(expr.stmt_list().stmt_list().unwrap().id().unwrap().span(), 3..5);
    assert_eq!(expr.e_prime().e().unwrap().text(), "Self");
    assert_eq!(expr.e_prime().e_prime_prime().unwrap().text(), "* type");
}
