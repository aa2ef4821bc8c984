//! A type checker, which reports every fault once.

use std::collections::HashMap;

use ll1_rt::{Diagnostic, Values, View};

use super::syntax::ast::{BinaryOp, Expr, Program, Statement};
use super::value_of;
use crate::fault::Faults;

pub fn check(program: Program) -> Result<(), Faults> {
    let mut checker = Checker::default();
    for statement in program.statements() {
        match statement {
            Statement::Binding(binding) => {
                let found = checker.type_of(binding.value());
                checker.variables.insert(binding.name().text(), found);
            }
            Statement::Print(print) => {
                let found = checker.type_of(print.value());
                checker.require(print.value(), found, Type::Number);
            }
        }
    }
    checker.faults.sort_by_key(|fault| fault.place.position);
    if checker.faults.is_empty() { Ok(()) } else { Err(Faults(checker.faults)) }
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    Truth,
    /// Of something whose fault has been reported. It fits anywhere.
    Unknown,
}

#[derive(Default)]
struct Checker<'a> {
    variables: HashMap<&'a str, Type>,
    faults: Vec<Diagnostic>,
}

impl Checker<'_> {
    fn type_of(&mut self, expr: Expr) -> Type {
        expr.fold(|expr, types| self.infer(expr, types))
    }

    fn infer(&mut self, expr: Expr, types: &mut Values<Type>) -> Type {
        match expr {
            Expr::Conditional(conditional) => {
                self.require(conditional.condition(), types.take(conditional.condition()), Type::Truth);
                let yes = types.take(conditional.yes());
                self.require(conditional.no(), types.take(conditional.no()), yes);
                yes
            }
            Expr::Binary(binary) => {
                for operand in [binary.lhs(), binary.rhs()] {
                    self.require(operand, types.take(operand), Type::Number);
                }
                match binary.op() {
                    BinaryOp::Lt(_) | BinaryOp::EqEq(_) => Type::Truth,
                    BinaryOp::Plus(_) | BinaryOp::Minus(_) | BinaryOp::Star(_) | BinaryOp::Slash(_) => {
                        Type::Number
                    }
                }
            }
            Expr::Negate(negate) => {
                self.require(negate.operand(), types.take(negate.operand()), Type::Number);
                Type::Number
            }
            Expr::Group(group) => types.take(group.inner()),
            Expr::Number(number) => {
                self.faults.extend(value_of(number).err());
                Type::Number
            }
            Expr::Variable(variable) => self.variables.get(variable.text()).copied().unwrap_or_else(|| {
                self.faults
                    .push(Diagnostic::new(variable, format!("`{}` has no value here", variable.text())));
                Type::Unknown
            }),
        }
    }

    fn require(&mut self, expr: Expr, found: Type, wanted: Type) {
        if let (Some(found), Some(wanted)) = (found.name(), wanted.name())
            && found != wanted
        {
            self.faults.push(Diagnostic::new(expr, format!("expected {wanted}, found {found}")));
        }
    }
}

impl Type {
    fn name(self) -> Option<&'static str> {
        match self {
            Self::Number => Some("a number"),
            Self::Truth => Some("a truth value"),
            Self::Unknown => None,
        }
    }
}
