//! A program as it was written against the second release, with the source that `ll1 generate` gave it.
//! Nothing in this folder may change: if it stops working, the release is what has to be mended.

mod large {
    include!("large.rs");
}

macro_rules! consumer {
    ($back_end:ident, $file:literal) => {
        mod $back_end {
            mod syntax {
                include!($file);
            }

            use ll1_rt::{ErrorKind, Event, Spelling, View};
            use syntax::ast::{self, Expr, File, Line};
            use syntax::{Errors, NodeKind, TokenKind, partial};

            #[test]
            fn trees() {
                let text = "# title\nif (a)!\n  a<b<c>> show {* x *}\n  show /b/ / (a), [=[]=]\nshow = \"c\"";
                let expected = concat!(
                    r#"(file (branch "if" (Default "(" (type "a") ")" "!") "" "" (declaration (type "a" "<" "#,
                    r#"(type "b" "<" (type "c") ">") ">") "show" "") (show "show" (Binary (Other "/b/") "/" "#,
                    r#"(Group "(" (Other "a") ")")) "," (Other "[=[]=]") "") "") "#,
                    r#"(binding "show" "=" (Other "\"" "c" "\"") ""))"#,
                );
                assert_eq!(syntax::parse(text).unwrap().sexp().to_string(), expected);
            }

            #[test]
            fn views_of_owned_and_broken_text() {
                let tree = syntax::parser().parse_owned("show 1, 2 >> 3".to_owned()).unwrap();
                let Some(Line::Show(show)) = tree.view::<File>().unwrap().lines().next() else { panic!() };
                assert_eq!(show.values().map(View::text).collect::<Vec<_>>(), ["1", "2 >> 3"]);
                assert!(format!("{show:?}").contains("Binary"));
                let first: ast::Number = ast::Number::cast(show.values().next().unwrap().syntax()).unwrap();
                assert_eq!((Expr::from(first).text(), tree.depth()), ("1", 4));

                let (tree, errors) = syntax::parse_expr_recovering("(1");
                let Ok(partial::Expr::Group(group)) = tree.view() else { panic!() };
                assert!(!errors.is_empty() && group.expr().is_some());
            }

            #[test]
            fn errors() {
                let errors = syntax::parse("if a\n    b = 1\n   c = 2").unwrap_err();
                assert_eq!(errors.iter().map(|it| it.kind).collect::<Vec<_>>(), [ErrorKind::BadIndentation]);
                assert_eq!(syntax::parse("a<1").unwrap_err().as_slice()[0].expected, ["NAME", r#""show""#]);
                assert!(syntax::parse("a = 1b").is_err());
            }

            #[test]
            fn listeners_and_editors() {
                let mut nodes = Vec::new();
                let heard = syntax::parser().listen("a b", |event| {
                    if let Event::Node { kind, .. } = event {
                        nodes.push(kind);
                    }
                    Ok::<_, Errors>(())
                });
                assert_eq!((heard, nodes), (Ok(()), vec![NodeKind::Type, NodeKind::Declaration, NodeKind::File]));
                assert_eq!(syntax::parser().tokenize("1").next(), Some((TokenKind::Num, 0..1)));
                assert!(syntax::parser().expected_at("", 0).any(|kind| kind.literal() == Some("if")));
            }
        }
    };
}

consumer!(table, "table.rs");
consumer!(descent, "descent.rs");

#[test]
fn a_packed_table() {
    let tree = large::parse("1a34.2a35.(3)a0.4").unwrap();
    let expected = r#"(e (e (e "1") "a34." (e (e "2") "a35." (e "(" (e "3") ")"))) "a0." (e "4"))"#;
    assert_eq!(tree.sexp().to_string(), expected);
}

#[test]
fn the_saved_grammars_still_build() {
    for name in ["grammar", "large"] {
        let path = format!("{}/frozen/format-2/{name}.ll1", env!("CARGO_MANIFEST_DIR"));
        assert!(ll1_gen::Builder::new(path).generate().unwrap().contains("pub fn parse_recovering"));
    }
}
