//! A calculator: one fold over the typed tree.

use std::f64::consts;

use ll1_rt::{Diagnostic, Values, View};

use syntax::ast::{BinaryOp, Expr};

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}

pub fn calculate(text: &str) -> anyhow::Result<String> {
    let tree = syntax::parse(text)?;
    let value = tree.view::<Expr>()?.try_fold(evaluate)?;
    Ok(format!("{value}\n"))
}

fn evaluate(expr: Expr, values: &mut Values<f64>) -> Result<f64, Diagnostic> {
    let value = match expr {
        Expr::Binary(binary) => {
            let (lhs, rhs) = (values.take(binary.lhs()), values.take(binary.rhs()));
            match binary.op() {
                BinaryOp::Plus(_) => lhs + rhs,
                BinaryOp::Minus(_) => lhs - rhs,
                BinaryOp::Star(_) => lhs * rhs,
                BinaryOp::Slash(slash) if rhs == 0.0 => {
                    return Err(Diagnostic::new(slash, "division by zero"));
                }
                BinaryOp::Slash(_) => lhs / rhs,
                BinaryOp::Caret(_) => lhs.powf(rhs),
            }
        }
        Expr::Negate(negate) => -values.take(negate.operand()),
        Expr::Group(group) => values.take(group.inner()),
        Expr::Number(number) => number.text().parse().map_err(|_| Diagnostic::new(number, "not a number"))?,
        Expr::Variable(variable) => match variable.text() {
            "pi" => consts::PI,
            "e" => consts::E,
            name => return Err(Diagnostic::new(variable, format!("`{name}` is unknown; try `pi` or `e`"))),
        },
    };
    if value.is_finite() { Ok(value) } else { Err(Diagnostic::new(expr, "this has no finite value")) }
}
