//! Every step through the flat tree, against a pointer tree of the same random shape.

use std::ops::Range;

use fastrand::Rng;
use ll1_gen::tooling::{self, Rewriting};
use ll1_rt::tables::END;
use ll1_rt::tokens::{Lexeme, Tokens};
use ll1_rt::tree::builder::TreeBuilder;
use ll1_rt::{Element, Node, Tree, Untyped, View, WalkEvent};

#[test]
fn navigation_agrees_with_a_pointer_tree() {
    let grammar = tooling::compile("a = 'x';", Rewriting::Allowed, &mut Vec::new()).unwrap();
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let size = if seed % 20 == 0 { 2_000 } else { rng.usize(..40) };
        let model = Model::random(&mut rng, size);
        let mut flat = Flat::default();
        flat.append(&model, 0);
        let (text, end) = (" x".repeat(flat.token_count as usize) + " ", 2 * flat.token_count + 1);
        flat.tokens.push(Lexeme { kind: END, start: end, end });
        grammar.with_tables(|tables| {
            let tree = Tree::<Untyped>::new(tables, &text, flat.tokens, flat.nodes);
            check(&model, &tree);
        });
    }
}

/// Items are numbered in preorder. The root is 0.
struct Model(Vec<Item>);

struct Item {
    is_token: bool,
    parent: Option<usize>,
    children: Vec<usize>,
}

impl Model {
    fn random(rng: &mut Rng, size: usize) -> Self {
        let mut items = vec![Item { is_token: false, parent: None, children: Vec::new() }];
        let (token_odds, closing_odds) = (rng.f32(), 0.3 + rng.f32() * 0.3);
        let mut open = vec![0];
        for id in 1..=size {
            while open.len() > 1 && (rng.f32() < closing_odds * (1.0 - token_odds) || open.len() > 200) {
                open.pop();
            }
            let (parent, is_token) = (open[open.len() - 1], rng.f32() < token_odds);
            items[parent].children.push(id);
            items.push(Item { is_token, parent: Some(parent), children: Vec::new() });
            if !is_token {
                open.push(id);
            }
        }
        Self(items)
    }

    fn subtree(&self, id: usize) -> Range<usize> {
        id..self.0[id].children.last().map_or(id + 1, |&last| self.subtree(last).end)
    }

    fn events<'a>(
        &self,
        id: usize,
        handles: &[Element<'a, Untyped>],
        events: &mut Vec<WalkEvent<'a, Untyped>>,
    ) {
        match handles[id] {
            Element::Token(token) => events.push(WalkEvent::Token(token)),
            Element::Node(node) => {
                events.push(WalkEvent::Enter(node));
                for &child in &self.0[id].children {
                    self.events(child, handles, events);
                }
                events.push(WalkEvent::Leave(node));
            }
        }
    }
}

#[derive(Default)]
struct Flat {
    tokens: Tokens,
    token_count: u32,
    nodes: TreeBuilder,
}

impl Flat {
    fn append(&mut self, model: &Model, id: usize) {
        if model.0[id].is_token {
            self.token_count += 1;
            self.tokens.push(Lexeme { kind: 1, start: 2 * self.token_count - 1, end: 2 * self.token_count });
        } else {
            let start = self.nodes.mark(self.token_count);
            for &child in &model.0[id].children {
                self.append(model, child);
            }
            self.nodes.close(0, start, self.token_count);
        }
    }
}

fn preorder<'a>(element: Element<'a, Untyped>, handles: &mut Vec<Element<'a, Untyped>>) {
    handles.push(element);
    if let Some(node) = element.as_node() {
        for child in node.children() {
            preorder(child, handles);
        }
    }
}

fn check(model: &Model, tree: &Tree<Untyped>) {
    let mut handles = Vec::new();
    preorder(tree.root().into(), &mut handles);
    assert!(
        handles.iter().map(|handle| handle.as_token().is_some()).eq(model.0.iter().map(|item| item.is_token))
    );

    let tokens: Vec<_> = handles.iter().filter_map(|handle| handle.as_token()).collect();
    for (index, &token) in tokens.iter().enumerate() {
        assert_eq!(token.span(), 2 * index + 1..2 * index + 2);
        assert_eq!((tree.token_at(2 * index), tree.token_at(2 * index + 1)), (None, Some(token)));
        assert_eq!(token.next_token(), tokens.get(index + 1).copied());
        assert_eq!(token.previous_token(), tokens[..index].last().copied());
    }
    assert_eq!(tree.token_at(tree.text().len()), None);
    assert_eq!(
        (handles[0].parent(), handles[0].next_sibling(), handles[0].previous_sibling()),
        (None, None, None)
    );

    for (id, item) in model.0.iter().enumerate() {
        let Element::Node(node) = handles[id] else { continue };
        let children: Vec<_> = item.children.iter().map(|&child| handles[child]).collect();
        check_children(node, &children);

        let within = &handles[model.subtree(id)];
        assert!(node.descendants().eq(within.iter().filter_map(|handle| handle.as_node())));
        assert!(node.tokens().eq(within.iter().filter_map(|handle| handle.as_token())));
        let ancestors = std::iter::successors(Some(id), |&id| model.0[id].parent);
        assert!(node.ancestors().map(Element::Node).eq(ancestors.map(|id| handles[id])));
        let mut events = Vec::new();
        model.events(id, &handles, &mut events);
        assert!(node.walk().eq(events));
    }

    let size = handles[0].fold(|element, sizes| {
        let children: Vec<_> = element.as_node().into_iter().flat_map(Node::children).collect();
        1 + children.into_iter().rev().map(|child| sizes.take(child)).sum::<usize>()
    });
    assert_eq!(size, model.0.len());
}

fn check_children(node: Node<Untyped>, children: &[Element<Untyped>]) {
    assert_eq!(node.children().collect::<Vec<_>>(), children);
    let mut covered = node.span().start;
    for (index, &child) in children.iter().enumerate() {
        assert_eq!(child.parent(), Some(node));
        assert_eq!(child.next_sibling(), children.get(index + 1).copied());
        assert_eq!(child.previous_sibling(), children[..index].last().copied());
        assert!(
            covered <= child.span().start && child.span().end <= node.span().end,
            "{child:?} in {node:?}"
        );
        covered = child.span().end;
    }
    let nodes: Vec<_> = children.iter().filter_map(|child| child.as_node()).collect();
    assert_eq!(node.child_nodes().collect::<Vec<_>>(), nodes);
    for (index, child) in nodes.iter().enumerate() {
        assert_eq!(child.next_sibling_node(), nodes.get(index + 1).copied());
        assert_eq!(child.previous_sibling_node(), nodes[..index].last().copied());
    }
}
