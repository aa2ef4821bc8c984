//! `depth` and `max_tree_depth`.

use fastrand::Rng;
use ll1_rt::{ErrorKind, Errors, Node, Untyped};
use ll1_tests::small_stack::on_a_small_stack;

use crate::{only_error, recover, with_rules};

const SUMS: &str = r#"%left "+"; file = (e ";")*; e = e "+" e | "(" e? ")" | NUM;"#;

fn depth_by_recursion(node: Node<'_, Untyped>) -> usize {
    1 + node.child_nodes().map(depth_by_recursion).max().unwrap_or(0)
}

fn expression(rng: &mut Rng, size: usize) -> String {
    match rng.u8(..4) {
        _ if size == 0 => "1".to_owned(),
        0 => format!("({})", expression(rng, size - 1)),
        _ => format!("{}+{}", expression(rng, size - 1), expression(rng, size / 3)),
    }
}

#[test]
fn a_tree_is_refused_just_when_it_is_deeper_than_the_limit() {
    with_rules(SUMS, |parser| {
        assert_eq!(parser.parse("").unwrap().depth(), 1);
        for seed in 0..60 {
            let rng = &mut Rng::with_seed(seed);
            let text: String = (0..3).map(|_| expression(rng, seed as usize % 6) + ";").collect();
            let tree = parser.parse(&text).unwrap();
            let depth = depth_by_recursion(tree.root());
            assert_eq!(tree.depth(), depth);
            for limit in 1..=depth + 1 {
                let limited = parser.max_tree_depth(limit);
                let (cut, errors) = recover(limited, &text);
                assert_eq!(
                    (cut.depth(), errors.len()),
                    (depth.min(limit), usize::from(limit < depth)),
                    "{text}"
                );
                assert_eq!(cut == tree, limit >= depth);
                let heard = limited.listen(&text, |_| Ok::<_, Errors>(()));
                assert_eq!(heard.err().unwrap_or_default(), errors, "{text} within {limit}");
            }
        }
    });
}

#[test]
fn what_is_shallow_enough_survives_beside_other_errors() {
    with_rules(SUMS, |parser| {
        let (parser, text) = (parser.max_tree_depth(3), "1 2; 3+4+5+6; (;");
        let (tree, errors) = recover(parser, text);
        let kinds: Vec<_> = errors.iter().map(|error| error.kind.code()).collect();
        assert_eq!(kinds, ["unexpected-token", "nesting-too-deep", "unexpected-token"]);
        assert!(
            tree.sexp().to_string().contains(r#"(e (ERROR "3" "+" "4" "+" "5") "+" (e "6"))"#),
            "{tree:?}"
        );
        let errors = recover(parser.max_errors(2), text).1;
        assert_eq!((errors.len(), errors.is_truncated()), (2, true));
    });
}

#[test]
fn a_long_sum_is_too_deep_though_few_rules_are_open() {
    on_a_small_stack(|| {
        with_rules(SUMS, |parser| {
            let (parser, text) = (parser.max_depth(16), "1+".repeat(100_000) + "1;");
            assert_eq!(parser.parse(&text).unwrap().depth(), 100_002);
            let error = only_error(parser.max_tree_depth(500), &text);
            assert_eq!((error.kind, error.span), (ErrorKind::NestingTooDeep, 0..1001));
        });
    });
}
