//! The four classic translations of one small language. Each is a fold over its expressions.

mod checker;
mod compiler;
mod cost;
mod interpreter;

use anyhow::Result;
use ll1_rt::{Diagnostic, View};

use syntax::ast::{Number, Program};

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/tally.rs"));
}

pub fn check(text: &str) -> Result<String> {
    translate(text, |_| Ok("no type errors\n".to_owned()))
}

pub fn run(text: &str) -> Result<String> {
    translate(text, |program| Ok(interpreter::run(program)?.iter().map(|it| format!("{it}\n")).collect()))
}

pub fn compile(text: &str) -> Result<String> {
    translate(text, |program| Ok(compiler::compile(program)?.iter().map(|it| format!("{it}\n")).collect()))
}

pub fn cost(text: &str) -> Result<String> {
    translate(text, |program| Ok(format!("{}\n", cost::estimate(program))))
}

/// Only a program whose types are right is translated.
fn translate(text: &str, translation: fn(Program) -> Result<String>) -> Result<String> {
    let tree = syntax::parse(text)?;
    let program = tree.view()?;
    checker::check(program)?;
    translation(program)
}

fn value_of(number: Number) -> Result<i64, Diagnostic> {
    number.text().parse().map_err(|_| Diagnostic::new(number, "this number is too large"))
}
