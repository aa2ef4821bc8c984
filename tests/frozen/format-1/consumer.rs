//! A program as it was written against the first release, with the source that `ll1 generate` gave it.
//! Nothing in this folder may change: if it stops working, the release is what has to be mended.

macro_rules! consumer {
    ($back_end:ident, $file:literal) => {
        mod $back_end {
            mod syntax {
                include!($file);
            }

            use ll1_rt::{ErrorKind, Event, View};
            use syntax::ast::{BinaryOp, Expr, File, Statement};
            use syntax::{Errors, NodeKind, TokenKind};

            #[test]
            fn trees() {
                let text = "show = \"é\"; (* a (* b *) *) IF [=[]]]=] if x show é; else [:2] <1 a>";
                let tree = syntax::parse(text).unwrap();
                let expected = concat!(
                    r#"(file (binding "show" "=" (Other "\"" "é" "\"") ";") (branch "IF" (Other "[=[]]]=]") "#,
                    r#"(branch "if" (Other "x") (show "show" (Other "é") ";") "else" (slice "[" ":" "2" "]"))) "#,
                    r#"(pair "<" (name "1" "a") ">") $)"#,
                );
                assert_eq!(tree.sexp().to_string(), expected);
                assert_eq!((tree.text(), tree.root().kind()), (text, NodeKind::File));
                let first = tree.token_at(0).unwrap();
                assert_eq!((first.kind(), first.parent().name(), first.span()), (TokenKind::Name, "binding", 0..4));
                assert!(tree.trivia().any(|trivia| trivia.text() == "(* a (* b *) *)"));
            }

            #[test]
            fn views_and_folds() {
                let tree = syntax::parse("[:2] <3;").unwrap();
                let statements: Vec<_> = tree.view::<File>().unwrap().statements().collect();
                let [Statement::Slice(slice), Statement::Pair(pair)] = statements[..] else { panic!() };
                assert_eq!((slice.from(), slice.to().map(View::text)), (None, Some("2")));
                assert_eq!((pair.first(), pair.second().map(View::text)), (None, Some("3")));

                let tree = syntax::parse_expr("1 + 2 ^ 3 ^ 2").unwrap();
                let value = tree.view::<Expr>().unwrap().fold(|expr, values| match expr {
                    Expr::Binary(it) => match (values.take(it.lhs()), it.op(), values.take(it.rhs())) {
                        (lhs, BinaryOp::Plus(_), rhs) => lhs + rhs,
                        (lhs, BinaryOp::Caret(_), rhs) => u32::pow(lhs, rhs),
                    },
                    Expr::Number(it) => it.text().parse().unwrap(),
                    Expr::Other(_) => 0,
                });
                assert_eq!(value, 513);
            }

            #[test]
            fn errors_and_limits() {
                let (tree, errors) = syntax::parse_recovering("a = 1;\n[1 2]");
                let error = errors.iter().next().unwrap();
                assert_eq!((errors.len(), error.kind, error.span.clone()), (1, ErrorKind::UnexpectedToken, 10..11));
                assert_eq!((error.position.line, error.position.column), (2, 4));
                assert_eq!(error.expected, [":"]);
                assert!(tree.has_errors());
                assert!(syntax::parser_for_expr().max_len(2).parse("1+2").is_err());
            }

            #[test]
            fn listeners_and_own_tokens() {
                let mut nodes = Vec::new();
                let heard = syntax::parser_for_expr().listen("1+2", |event| {
                    if let Event::Node { kind, .. } = event {
                        nodes.push(kind);
                    }
                    Ok::<_, Errors>(())
                });
                assert_eq!((heard, nodes), (Ok(()), vec![NodeKind::Number, NodeKind::Number, NodeKind::Binary]));
                let tree = syntax::parser_for_expr().parse_tokens("one", [(TokenKind::Num, 0..3)]).unwrap();
                assert_eq!(tree.root().kind(), NodeKind::Number);
            }
        }
    };
}

consumer!(table, "table.rs");
consumer!(descent, "descent.rs");

#[test]
fn the_saved_grammar_still_builds() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/frozen/format-1/grammar.ll1");
    let builder = ll1_gen::Builder::new(path).backend(ll1_gen::Backend::Descent).strict(false);
    assert!(builder.generate().unwrap().contains("pub fn parse_expr_recovering"));
    let analysis = ll1_gen::sets::Analysis::new(include_str!("grammar.ll1")).unwrap();
    assert!(!analysis.is_ll1());
    assert_eq!(analysis.nonterminal("slice").unwrap().first, ["["]);
}
