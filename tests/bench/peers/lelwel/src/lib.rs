//! lelwel with logos. The tree is lelwel's flat CST, without white space, which makes it faster.
use common::{LEAF, Shape, node, sum};
use std::hint::black_box;

/// The hand-written half of a lelwel parser.
macro_rules! glue {
    () => {
        impl<'a> ParserCallbacks<'a> for Parser<'a> {
            type Diagnostic = (Span, String);
            type Context = ();

            fn create_tokens(
                _: &mut (),
                text: &'a str,
                diags: &mut Vec<Self::Diagnostic>,
            ) -> (Vec<Token>, Vec<Span>) {
                let mut tokens = Vec::with_capacity(text.len() / 2);
                let mut spans = Vec::with_capacity(text.len() / 2);
                for (token, span) in logos::Lexer::<Token>::new(text).spanned() {
                    tokens.push(token.unwrap_or_else(|()| {
                        diags.push((span.clone(), "invalid token".into()));
                        Token::Error
                    }));
                    spans.push(span);
                }
                (tokens, spans)
            }

            fn create_diagnostic(&self, span: Span, message: String) -> Self::Diagnostic {
                (span, message)
            }
        }

        pub fn parse(text: &str) -> Cst<'_> {
            let mut diags = Vec::new();
            let cst = Parser::new(text, &mut diags).parse(&mut diags);
            assert!(diags.is_empty(), "{:?}", diags[0]);
            cst
        }

        pub fn recover(text: &str) -> usize {
            let mut diags = Vec::new();
            std::hint::black_box(Parser::new(text, &mut diags).parse(&mut diags));
            diags.len()
        }

        pub fn visit(cst: &Cst, at: NodeRef) -> usize {
            let Node::Rule(rule, _) = cst.get(at) else { return 0 };
            let mut total = rule as usize;
            for child in cst.children(at) {
                total += match cst.get(child) {
                    Node::Rule(..) => visit(cst, child),
                    Node::Token(token, _) => token as usize,
                };
            }
            total
        }
    };
}

mod json {
    pub mod lexer;
    pub mod parser;
}
mod expr {
    pub mod lexer;
    pub mod parser;
}

pub const JSON: common::Parser = common::Parser {
    parse: |text| drop(black_box(json::parser::parse(text))),
    visit: Some(|text| json::parser::visit(&json::parser::parse(text), json::parser::NodeRef::ROOT)),
    recover: Some(json::parser::recover),
    shape: json_shape,
};

pub const EXPR: common::Parser = common::Parser {
    parse: |text| drop(black_box(expr::parser::parse(text))),
    visit: Some(|text| expr::parser::visit(&expr::parser::parse(text), expr::parser::NodeRef::ROOT)),
    recover: Some(expr::parser::recover),
    shape: expr_shape,
};

fn json_shape(text: &str) -> Shape {
    use json::{lexer::Token::*, parser::*};
    fn walk(cst: &Cst, at: NodeRef) -> Shape {
        match cst.get(at) {
            Node::Token(True | False | Null | Str | Num, _) => LEAF,
            _ => sum(cst.children(at).map(|kid| walk(cst, kid))),
        }
    }
    walk(&parse(text), NodeRef::ROOT)
}

fn expr_shape(text: &str) -> Shape {
    use expr::{lexer::Token, parser::*};
    fn walk(cst: &Cst, at: NodeRef) -> Shape {
        let kids = cst.children(at).map(|kid| walk(cst, kid));
        match cst.get(at) {
            Node::Token(Token::Name | Token::Num, _) => LEAF,
            Node::Rule(Rule::Neg | Rule::Binary | Rule::Call, _) => node(kids),
            _ => sum(kids),
        }
    }
    walk(&parse(text), NodeRef::ROOT)
}
