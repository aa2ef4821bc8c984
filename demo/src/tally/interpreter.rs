//! An interpreter. The types have been checked, so a truth value is simply 0 or 1.

use std::collections::HashMap;

use ll1_rt::{Diagnostic, Values, View};

use super::syntax::ast::{BinaryOp, Expr, Program, Statement};
use super::value_of;

/// The numbers that the program prints.
pub fn run(program: Program) -> Result<Vec<i64>, Diagnostic> {
    let (mut variables, mut printed) = (HashMap::new(), Vec::new());
    for statement in program.statements() {
        let compute = |expr: Expr| expr.fold(|expr, values| evaluate(expr, values, &variables));
        match statement {
            Statement::Binding(binding) => {
                _ = variables.insert(binding.name().text(), compute(binding.value())?)
            }
            Statement::Print(print) => printed.push(compute(print.value())?),
        }
    }
    Ok(printed)
}

/// A fault is a value like any other, so one in a branch that is not taken does no harm.
type Outcome = Result<i64, Diagnostic>;

fn evaluate(expr: Expr, values: &mut Values<Outcome>, variables: &HashMap<&str, i64>) -> Outcome {
    match expr {
        Expr::Conditional(conditional) => {
            let holds = values.take(conditional.condition())? != 0;
            values.take(if holds { conditional.yes() } else { conditional.no() })
        }
        Expr::Binary(binary) => apply(binary.op(), values.take(binary.lhs())?, values.take(binary.rhs())?),
        Expr::Negate(negate) => values.take(negate.operand())?.checked_neg().ok_or_else(|| overflow(negate)),
        Expr::Group(group) => values.take(group.inner()),
        Expr::Number(number) => value_of(number),
        Expr::Variable(variable) => Ok(variables[variable.text()]),
    }
}

fn apply(op: BinaryOp, lhs: i64, rhs: i64) -> Outcome {
    let result = match op {
        BinaryOp::Lt(_) => Some(i64::from(lhs < rhs)),
        BinaryOp::EqEq(_) => Some(i64::from(lhs == rhs)),
        BinaryOp::Plus(_) => lhs.checked_add(rhs),
        BinaryOp::Minus(_) => lhs.checked_sub(rhs),
        BinaryOp::Star(_) => lhs.checked_mul(rhs),
        BinaryOp::Slash(_) if rhs == 0 => return Err(Diagnostic::new(op, "division by zero")),
        BinaryOp::Slash(_) => lhs.checked_div(rhs),
    };
    result.ok_or_else(|| overflow(op))
}

fn overflow<'a>(place: impl View<'a>) -> Diagnostic {
    Diagnostic::new(place, "the result is too large")
}
