//! Bottom-up translation.

use ll1_rt::View;

use crate::expr::ast::{BinaryOp, Expr};
use crate::json::ast::{Document, Value};
use crate::{expr, json};

/// Deliberately not `Clone`.
#[derive(Debug, PartialEq)]
struct Sum(i64);

fn add_up(text: &str) -> Result<Sum, String> {
    let tree = expr::parse(text).unwrap();
    tree.view::<Expr>().unwrap().try_fold(|expr, sums: &mut ll1_rt::Values<Sum>| match expr {
        Expr::Binary(binary) => match binary.op() {
            BinaryOp::Plus(_) => Ok(Sum(sums.take(binary.rhs()).0 + sums.take(binary.lhs()).0)),
            other => Err(format!("{} at {}", other.text(), other.position())),
        },
        Expr::Negate(negate) => Ok(Sum(-sums.take(negate.operand()).0)),
        Expr::Group(group) => Ok(sums.take(group.inner())),
        Expr::Number(number) => Ok(Sum(number.text().parse().unwrap())),
        Expr::Variable(variable) => Err(variable.name().text().to_owned()),
    })
}

#[test]
fn the_first_error_ends_a_fold() {
    assert_eq!(add_up("1 + -(2 + 4)"), Ok(Sum(-5)));
    assert_eq!(add_up("1 + (2 * 3) + x"), Err("* at 1:8".to_owned()));
}

#[test]
fn any_depth_folds_on_a_small_stack() {
    let check = || {
        assert_eq!(add_up(&("1+".repeat(999_999) + "1")), Ok(Sum(1_000_000)));
        assert_eq!(add_up(&("1+(".repeat(100_000) + "0" + &")".repeat(100_000))), Ok(Sum(100_000)));
    };
    ll1_tests::small_stack::on_a_small_stack(check);
}

#[test]
fn values_pass_through_nodes_of_other_types() {
    let fold = |text| {
        let tree = json::parse(text).unwrap();
        tree.view::<Document>().unwrap().value().fold(|value, inner| match value {
            Value::Object(object) => {
                let values: Vec<String> = object.members().map(|member| inner.take(member.value())).collect();
                format!("({})", values.join(" "))
            }
            Value::Array(_) => inner.take_all().rev().collect::<Vec<_>>().join("<"),
            scalar => scalar.text().to_owned(),
        })
    };
    assert_eq!(fold(r#"{"a": [1, {"b": null}, 3], "c": true}"#), "(3<(null)<1 true)");
    assert_eq!(fold("7"), "7");
}

#[test]
#[should_panic = "the `Number` at 1:2 has no value: it was taken before"]
fn a_value_is_taken_once() {
    let tree = expr::parse("-1").unwrap();
    tree.root().fold(|node, values| {
        for child in node.child_nodes().chain(node.child_nodes()) {
            values.take(child);
        }
    });
}
