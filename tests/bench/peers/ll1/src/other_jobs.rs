//! What ll1 does besides building a tree. Each function gives a sum, so that no work can be left out.

use ll1_rt::{Errors, Event, Kind, Language, Parser, View};

use crate::table::expr::ast::{BinaryOp, Expr, Program};
use crate::table::{expr, json};

pub fn listen_to_json(text: &str) -> usize {
    listen(json::parser(), text)
}

pub fn listen_to_expr(text: &str) -> usize {
    listen(expr::parser(), text)
}

pub fn evaluate_json(text: &str) -> usize {
    evaluate(json::parser(), text)
}

pub fn evaluate_expr(text: &str) -> usize {
    evaluate(expr::parser(), text)
}

/// Parses, and then calls every accessor of every typed view.
pub fn walk_typed_expr(text: &str) -> usize {
    let tree = expr::parse(text).unwrap();
    let program: Program = tree.view().unwrap();
    program.statement().map(|statement| walk(statement.expr())).sum()
}

fn listen<L: Language>(parser: Parser<'_, L>, text: &str) -> usize {
    let mut total = 0;
    let outcome = parser.listen(text, |event| {
        total += usize::from(match event {
            Event::Token { kind, .. } => kind.into_raw(),
            Event::Node { kind, .. } => kind.into_raw(),
        });
        Ok::<_, Errors>(())
    });
    outcome.unwrap();
    total
}

/// Keeps a value for each token and node, as an interpreter would.
fn evaluate<L: Language>(parser: Parser<'_, L>, text: &str) -> usize {
    let mut values = Vec::new();
    let outcome = parser.listen(text, |event| {
        let value = match event {
            Event::Token { text, .. } => text.len(),
            Event::Node { children, .. } => values.drain(values.len() - children..).sum(),
        };
        values.push(value);
        Ok::<_, Errors>(())
    });
    outcome.unwrap();
    values[0]
}

fn walk(expr: Expr) -> usize {
    match expr {
        Expr::Binary(binary) => {
            walk(binary.lhs()) + usize::from(matches!(binary.op(), BinaryOp::Plus(_))) + walk(binary.rhs())
        }
        Expr::Negate(negate) => walk(negate.operand()),
        Expr::Call(call) => call.name().text().len() + call.arguments().map(walk).sum::<usize>(),
        Expr::Group(group) => walk(group.inner()),
        Expr::Name(name) => name.text().len(),
        Expr::Number(number) => number.text().len(),
    }
}
