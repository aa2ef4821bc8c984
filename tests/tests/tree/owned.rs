//! What outlives a text or a tree: owned trees, ids and borrowed text.

use std::thread;

use crate::nest::{self, OwnedTree, TokenKind, ast};

fn load(depth: usize) -> OwnedTree {
    nest::parser().parse_owned("[".repeat(depth) + "\n'é'" + &"]".repeat(depth)).unwrap()
}

#[test]
fn an_owned_tree_is_the_borrowed_one() {
    let (owned, borrowed) = (load(2), nest::parse("[[\n'é']]").unwrap());
    assert_eq!(owned.as_tree(), &borrowed);
    assert_eq!(owned.view::<ast::Nest>().unwrap().nest().count(), 1);
}

#[test]
fn a_clone_outlives_its_original_on_another_thread() {
    fn shareable<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let original = load(600);
    let clone = shareable(original.clone());
    assert!(clone == original && clone.text().as_ptr() != original.text().as_ptr());
    drop(original);
    let found = thread::spawn(move || {
        let token = clone.token_at(601).unwrap();
        format!("{} {}", token.text(), token.position())
    });
    assert_eq!(found.join().unwrap(), "'é' 2:1");
}

#[test]
fn an_owned_tree_can_have_errors_and_the_user_s_tokens() {
    let (tree, errors) = nest::parser().parse_owned_recovering("['a'");
    assert_eq!((tree.text(), tree.has_errors()), ("['a'", true));
    assert_eq!(nest::parser().parse_owned("['a'").unwrap_err(), errors);

    let tokens = [(TokenKind::LBracket, 0..1), (TokenKind::RBracket, 1..2)];
    let tree = nest::parser().parse_tokens_owned("<>", tokens.clone()).unwrap();
    assert_eq!(tree.sexp().to_string(), r#"(nest "<" ">")"#);
    assert_eq!(nest::parser().parse_tokens_owned_recovering("<>", tokens).0, tree);
}

#[test]
fn ids_are_dense_and_lead_back_to_their_nodes() {
    let tree = nest::parse("[[] [[]] []]").unwrap();
    let copy = tree.clone();
    let mut indices = Vec::new();
    for node in tree.root().descendants() {
        assert_eq!(tree.node_by_id(node.id()), Some(node));
        assert_eq!(copy.node_by_id(node.id()).unwrap().span(), node.span());
        indices.push(node.id().index());
    }
    assert_eq!(indices, [4, 0, 2, 1, 3]);
    assert_eq!(nest::parse("[]").unwrap().node_by_id(tree.root().id()), None);
}

#[test]
fn text_outlives_the_tree() {
    fn strings(text: &str) -> Vec<&str> {
        let tree = nest::parse(text).unwrap();
        tree.view::<ast::Nest>().unwrap().text_().map(|token| tree.text_of(token)).collect()
    }
    assert_eq!(strings("['a' ['b'] 'c']"), ["'a'", "'c'"]);
}

#[test]
#[should_panic = "another text"]
fn the_text_of_a_stranger_is_refused() {
    nest::parse("[[]]").unwrap().text_of(nest::parse("[]").unwrap().root());
}
