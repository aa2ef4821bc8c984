//! A code generator for a stack machine.

use std::collections::LinkedList;
use std::fmt;

use ll1_rt::{Diagnostic, Values, View};

use super::syntax::ast::{BinaryOp, Expr, Program, Statement};
use super::value_of;

/// Lists join in constant time, whichever way the tree leans.
pub type Code<'a> = LinkedList<Instruction<'a>>;

pub enum Instruction<'a> {
    Push(i64),
    Load(&'a str),
    Store(&'a str),
    /// Pops its operands and pushes its result, if it has one.
    Operate(&'static str),
    /// Passes over this many instructions.
    Skip(usize),
    /// Pops a truth value, and skips if it is false.
    SkipUnless(usize),
}

pub fn compile(program: Program<'_>) -> Result<Code<'_>, Diagnostic> {
    let mut code = Code::new();
    for statement in program.statements() {
        let (value, last) = match statement {
            Statement::Binding(binding) => (binding.value(), Instruction::Store(binding.name().text())),
            Statement::Print(print) => (print.value(), Instruction::Operate("print")),
        };
        code = join([code, value.try_fold(generate)?, [last].into()]);
    }
    Ok(code)
}

fn generate<'a>(expr: Expr<'a>, code: &mut Values<Code<'a>>) -> Result<Code<'a>, Diagnostic> {
    Ok(match expr {
        Expr::Conditional(conditional) => {
            let no = code.take(conditional.no());
            let yes = join([code.take(conditional.yes()), [Instruction::Skip(no.len())].into()]);
            join([code.take(conditional.condition()), [Instruction::SkipUnless(yes.len())].into(), yes, no])
        }
        Expr::Binary(binary) => {
            let operation = Instruction::Operate(mnemonic(binary.op()));
            join([code.take(binary.lhs()), code.take(binary.rhs()), [operation].into()])
        }
        Expr::Negate(negate) => join([code.take(negate.operand()), [Instruction::Operate("negate")].into()]),
        Expr::Group(group) => code.take(group.inner()),
        Expr::Number(number) => [Instruction::Push(value_of(number)?)].into(),
        Expr::Variable(variable) => [Instruction::Load(variable.text())].into(),
    })
}

fn mnemonic(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Lt(_) => "less",
        BinaryOp::EqEq(_) => "equal",
        BinaryOp::Plus(_) => "add",
        BinaryOp::Minus(_) => "subtract",
        BinaryOp::Star(_) => "multiply",
        BinaryOp::Slash(_) => "divide",
    }
}

fn join<'a>(parts: impl IntoIterator<Item = Code<'a>>) -> Code<'a> {
    let mut whole = Code::new();
    for mut part in parts {
        whole.append(&mut part);
    }
    whole
}

impl fmt::Display for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Push(number) => write!(f, "push {number}"),
            Self::Load(name) => write!(f, "load {name}"),
            Self::Store(name) => write!(f, "store {name}"),
            Self::Operate(mnemonic) => f.write_str(mnemonic),
            Self::Skip(count) => write!(f, "skip {count}"),
            Self::SkipUnless(count) => write!(f, "skip_unless {count}"),
        }
    }
}
