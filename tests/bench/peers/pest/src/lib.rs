//! pest. What is timed stops at pest's own tree, `Pairs`, in which operators are still a flat list.
//! Only the checksum goes on to resolve precedence.
use common::{Expr, Op, Shape, sum};
use pest::pratt_parser::{Assoc, Op as Pratt, PrattParser};
use pest::{Parser, iterators::Pairs};
use std::hint::black_box;

mod json {
    #[derive(pest_derive::Parser)]
    #[grammar = "json.pest"]
    pub struct Grammar;
}
mod expr {
    #[derive(pest_derive::Parser)]
    #[grammar = "expr.pest"]
    pub struct Grammar;
}
use expr::Rule;

fn json_pairs(text: &str) -> Pairs<'_, json::Rule> {
    json::Grammar::parse(json::Rule::document, text).unwrap_or_else(|e| panic!("{}", e.variant))
}

fn expr_pairs(text: &str) -> Pairs<'_, Rule> {
    expr::Grammar::parse(Rule::program, text).unwrap_or_else(|e| panic!("{}", e.variant))
}

fn lower<'a>(pratt: &PrattParser<Rule>, pairs: Pairs<'a, Rule>) -> Expr<'a> {
    pratt
        .map_primary(|pair| match pair.as_rule() {
            Rule::name => Expr::Name(pair.as_str()),
            Rule::number => Expr::Number(pair.as_str()),
            _ => lower(pratt, pair.into_inner()),
        })
        .map_prefix(|_, operand| Expr::Neg(Box::new(operand)))
        .map_postfix(|callee, args| {
            let Expr::Name(name) = callee else { unreachable!() };
            let args = args.into_inner().map(|arg| lower(pratt, arg.into_inner()));
            Expr::Call(Box::new((name, args.collect())))
        })
        .map_infix(|left, op, right| {
            let op = match op.as_rule() {
                Rule::or => Op::Or,
                Rule::and => Op::And,
                Rule::eq => Op::Eq,
                Rule::lt => Op::Lt,
                Rule::add => Op::Add,
                Rule::sub => Op::Sub,
                Rule::mul => Op::Mul,
                Rule::div => Op::Div,
                _ => Op::Pow,
            };
            Expr::binary(left, op, right)
        })
        .parse(pairs)
}

fn expr_ast(text: &str) -> Vec<Expr<'_>> {
    let left = |rule| Pratt::infix(rule, Assoc::Left);
    let pratt = PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::eq) | left(Rule::lt))
        .op(left(Rule::add) | left(Rule::sub))
        .op(left(Rule::mul) | left(Rule::div))
        .op(Pratt::infix(Rule::pow, Assoc::Right))
        .op(Pratt::prefix(Rule::neg))
        .op(Pratt::postfix(Rule::args));
    let statements = expr_pairs(text).next().unwrap().into_inner();
    statements.filter(|p| p.as_rule() == Rule::expr).map(|p| lower(&pratt, p.into_inner())).collect()
}

pub const JSON: common::Parser = common::Parser {
    parse: |text| drop(black_box(json_pairs(text))),
    visit: Some(|text| visit(json_pairs(text), |rule| rule as usize)),
    recover: None,
    shape: json_shape,
};

pub const EXPR: common::Parser = common::Parser {
    parse: |text| drop(black_box(expr_pairs(text))),
    visit: Some(|text| visit(expr_pairs(text), |rule| rule as usize)),
    recover: None,
    shape: expr_shape,
};

fn visit<R: pest::RuleType>(pairs: Pairs<'_, R>, number: impl Fn(R) -> usize + Copy) -> usize {
    pairs.map(|pair| number(pair.as_rule()) + visit(pair.into_inner(), number)).sum()
}

fn json_shape(text: &str) -> Shape {
    use json::Rule::{literal, number, string};
    (json_pairs(text).flatten().filter(|p| matches!(p.as_rule(), literal | number | string)).count(), 0)
}

fn expr_shape(text: &str) -> Shape {
    sum(expr_ast(text).iter().map(Expr::shape))
}
