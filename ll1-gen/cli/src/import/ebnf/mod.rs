//! The EBNFs of Wirth, ISO 14977 and the W3C, and the mixtures of them that manuals use.

mod lexer;
mod parser;
mod style;

use std::collections::HashSet;

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::{Notation, Span};

use super::draft::{Draft, Token, declared_tokens, merged};
use super::expr::Expr;
use super::remarks::{Remarks, Translated, list, quote};
use style::Style;

pub fn read(source: &str, remarks: &mut Remarks) -> Translated<Draft> {
    let file = lexer::lex(source, remarks)?;
    let (style, mut rules, mut uses) = (Style::of(&file), Vec::new(), Vec::new());
    for rule in &file.rules {
        if let Ok(rule) = parser::parse(source, rule, style, &mut uses, remarks) {
            rules.push(rule);
        }
    }
    remarks.check()?;
    if rules.is_empty() {
        return Err(
            remarks.syntax(Span::default(), r#"the file has no rule, such as `list = item { "," item } .`"#)
        );
    }
    let mut draft = Draft::new(Notation::Full, merged(rules));
    draft.declarations = file.declarations;
    define_the_rest(&mut draft, uses, remarks)?;
    Ok(draft)
}

/// A name that heads no rule is a token. The notation does not say what it matches.
fn define_the_rest(draft: &mut Draft, uses: Vec<(String, Span)>, remarks: &mut Remarks) -> Translated<()> {
    let rules: HashSet<_> = draft.rules.iter().map(|rule| rule.name.clone()).collect();
    let is_lettered =
        rules.iter().all(|name| matches!(name.trim_end_matches('\'').as_bytes(), [b'A'..=b'Z']));
    let mut known: HashSet<_> = declared_tokens(&draft.declarations).chain(rules.iter().cloned()).collect();
    let (mut undefined, mut first_place) = (Vec::new(), None);
    for (name, span) in uses {
        if !known.insert(name.clone()) || meaning(&name).is_some() {
            continue;
        }
        let is_compact = is_lettered
            && name.len() < 4
            && name.chars().any(|it| rules.contains(&it.to_string()))
            && name != "ID";
        if is_compact {
            let error =
                Diagnostic::new(Code::UndefinedSymbol, span, format!("no rule is named {}", quote(&name)));
            remarks.refuse(error.help("if it is several symbols, put spaces between them"));
        }
        first_place.get_or_insert(span);
        undefined.push(name);
    }
    remarks.check()?;
    if !undefined.is_empty() {
        let message =
            format!("no rule defines {}, so each is a token that matches its own name", list(&undefined));
        remarks.assumed(first_place, message);
    }
    for body in draft.bodies_mut() {
        body.rewrite(&mut |part| {
            if let Expr::Name(name) = part
                && let Some(meaning) = meaning(name).filter(|_| !rules.contains(name))
            {
                *part = meaning;
            }
        });
    }
    let mut comments = vec!["The source does not say what these match.".to_owned()];
    for name in undefined {
        let pattern = Expr::text(name.trim_matches(['<', '>']));
        draft
            .tokens
            .push(Token { comments: std::mem::take(&mut comments), ..Token::new(name, Some(pattern)) });
    }
    Ok(())
}

fn meaning(name: &str) -> Option<Expr> {
    match &*name.trim_matches(['<', '>']).to_lowercase() {
        "ε" | "ϵ" | "λ" | "epsilon" | "eps" | "empty" => Some(Expr::EMPTY),
        "eof" => Some(Expr::EndOfInput),
        _ => None,
    }
}
