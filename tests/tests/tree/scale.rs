//! A million deep and a million wide, on a small stack. Anything quadratic would never finish.

use std::thread;

use ll1_rt::View;

use crate::nest::{self, Node, Tree};

const COUNT: usize = 1_000_000;

#[test]
fn a_deep_tree() {
    check_nest("[".repeat(COUNT) + &"]".repeat(COUNT), |tree| {
        assert_eq!(tree.token_at(COUNT).unwrap().parent().ancestors().count(), COUNT);
        assert_eq!(tree.root().fold(|_, depths| 1 + depths.take_all().sum::<usize>()), COUNT);
    });
}

#[test]
fn a_wide_tree() {
    check_nest(format!("[{}]", "[]".repeat(COUNT - 1)), |tree| {
        assert_eq!(tree.root().children().count(), COUNT + 1);
        let last = tree.root().child_nodes().last();
        assert_eq!(
            std::iter::successors(last, |node| node.previous_sibling_node()).take(50_000).count(),
            50_000
        );
    });
}

#[test]
fn threads_can_share_a_tree_while_its_indexes_fill() {
    let text = format!("[{}]", "[]\n".repeat(5_000));
    let tree = nest::parse(&text).unwrap();
    let check = || {
        for (index, child) in tree.root().child_nodes().enumerate() {
            assert_eq!((child.parent(), child.position().line), (Some(tree.root()), index + 1));
        }
    };
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(check);
        }
    });
}

fn check_nest(text: String, check_more: fn(&Tree)) {
    let check = move || {
        let tree = nest::parse(&text).unwrap();
        assert_eq!(tree.root().descendants().count(), COUNT);
        assert_eq!(tree.root().walk().count(), 4 * COUNT);
        assert!(tree.clone() == tree);
        assert_eq!(format!("{tree:?}").len(), r#" (nest "[" "]")"#.len() * COUNT - 1);
        for token in tree.tokens().step_by(41) {
            let parent: Node = token.parent();
            assert!(parent.first_token() == Some(token) || parent.last_token() == Some(token));
            assert_eq!(parent.parent().is_none(), parent == tree.root());
            assert_eq!(token.position().column, token.span().start + 1);
        }
        check_more(&tree);
    };
    ll1_tests::small_stack::on_a_small_stack(check);
}
