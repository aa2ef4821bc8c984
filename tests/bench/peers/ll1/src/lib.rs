//! ll1, with each back end. Its tree is lossless.

#[cfg(feature = "all")]
pub mod other_jobs;

macro_rules! back_end {
    ($name:ident, $folder:literal) => {
        pub mod $name {
            use common::{LEAF, Parser, Shape, node, sum};
            use std::hint::black_box;

            pub(crate) mod json {
                include!(concat!(env!("OUT_DIR"), $folder, "/json.rs"));
            }
            pub(crate) mod expr {
                include!(concat!(env!("OUT_DIR"), $folder, "/expr.rs"));
            }

            pub const JSON: Parser = Parser {
                parse: |text| drop(black_box(json::parse(text).unwrap())),
                visit: Some(|text| super::visit(json::parse(text).unwrap().root())),
                recover: Some(|text| black_box(json::parse_recovering(text)).1.len()),
                shape: |text| json_shape(json::parse(text).unwrap().root()),
            };

            pub const EXPR: Parser = Parser {
                parse: |text| drop(black_box(expr::parse(text).unwrap())),
                visit: Some(|text| super::visit(expr::parse(text).unwrap().root())),
                recover: Some(|text| black_box(expr::parse_recovering(text)).1.len()),
                shape: |text| expr_shape(expr::parse(text).unwrap().root()),
            };

            fn json_shape(at: json::Node) -> Shape {
                use json::TokenKind::{False, Null, Number, String, True};
                sum(at.children().map(|child| match child {
                    json::Element::Node(child) => json_shape(child),
                    json::Element::Token(token)
                        if matches!(token.kind(), String | Number | True | False | Null) =>
                    {
                        LEAF
                    }
                    json::Element::Token(_) => (0, 0),
                }))
            }

            fn expr_shape(at: expr::Node) -> Shape {
                let children = at.child_nodes().map(expr_shape);
                match at.kind() {
                    expr::NodeKind::Name | expr::NodeKind::Number => LEAF,
                    expr::NodeKind::Binary | expr::NodeKind::Negate => node(children),
                    expr::NodeKind::Call => node(children.chain([LEAF])),
                    _ => sum(children),
                }
            }
        }
    };
}

back_end!(table, "");
#[cfg(feature = "all")]
back_end!(descent, "/descent");

fn visit<L: ll1_rt::Language>(node: ll1_rt::Node<L>) -> usize {
    use ll1_rt::{Element, Kind};
    let mut total = usize::from(node.kind().into_raw());
    for child in node.children() {
        total += match child {
            Element::Node(child) => visit(child),
            Element::Token(token) => token.kind().into_raw().into(),
        };
    }
    total
}
