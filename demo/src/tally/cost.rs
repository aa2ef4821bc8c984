//! A cost estimator: the least and the most cycles that the compiled program can take.

use std::fmt;
use std::ops::Add;

use ll1_rt::{Values, View};

use super::syntax::ast::{BinaryOp, Expr, Program, Statement};

#[derive(Clone, Copy)]
pub struct Cycles {
    least: u64,
    most: u64,
}

const SIMPLE: Cycles = Cycles::exactly(1);
const MEMORY: Cycles = Cycles::exactly(2);
const MULTIPLY: Cycles = Cycles::exactly(3);
const DIVIDE: Cycles = Cycles::exactly(20);

pub fn estimate(program: Program) -> Cycles {
    let cost = |statement| match statement {
        Statement::Binding(binding) => binding.value().fold(cost_of) + MEMORY,
        Statement::Print(print) => print.value().fold(cost_of) + SIMPLE,
    };
    program.statements().map(cost).fold(Cycles::exactly(0), Add::add)
}

fn cost_of(expr: Expr, costs: &mut Values<Cycles>) -> Cycles {
    match expr {
        Expr::Conditional(conditional) => {
            // The first branch ends by skipping the second.
            let (yes, no) = (costs.take(conditional.yes()) + SIMPLE, costs.take(conditional.no()));
            let either = Cycles { least: yes.least.min(no.least), most: yes.most.max(no.most) };
            costs.take(conditional.condition()) + SIMPLE + either
        }
        Expr::Binary(binary) => {
            let operation = match binary.op() {
                BinaryOp::Lt(_) | BinaryOp::EqEq(_) | BinaryOp::Plus(_) | BinaryOp::Minus(_) => SIMPLE,
                BinaryOp::Star(_) => MULTIPLY,
                BinaryOp::Slash(_) => DIVIDE,
            };
            costs.take(binary.lhs()) + costs.take(binary.rhs()) + operation
        }
        Expr::Negate(negate) => costs.take(negate.operand()) + SIMPLE,
        Expr::Group(group) => costs.take(group.inner()),
        Expr::Number(_) => SIMPLE,
        Expr::Variable(_) => MEMORY,
    }
}

impl Cycles {
    const fn exactly(cycles: u64) -> Self {
        Self { least: cycles, most: cycles }
    }
}

impl Add for Cycles {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { least: self.least + other.least, most: self.most + other.most }
    }
}

impl fmt::Display for Cycles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { least, most } = self;
        if least == most { write!(f, "{most} cycles") } else { write!(f, "{least} to {most} cycles") }
    }
}
