//! From rules over characters, which EBNF and ABNF have, to rules over tokens.
//!
//! A grammar that writes its own white space keeps its exact language: its tokens are single characters, and
//! its literals. One that does not is meant for a lexer, so the rules that spell words become tokens.

mod exceptions;
mod pieces;
mod repeats;
mod spaces;
mod words;

use std::collections::HashSet;

use ll1_gen::tooling::grammar::Span;

use super::class::Class;
use super::draft::{Draft, Token};
use super::expr::{Count, Expr};
use super::remarks::{Remarks, Translated, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WhiteSpace {
    /// Nothing is skipped.
    Written,
    /// It is skipped, unless the rules mention it.
    Unknown,
}

const SPACES: &str = " \t\r\n";

/// Afterwards no rule has a class, an exception or a count.
pub fn tokenise(mut draft: Draft, white_space: WhiteSpace, remarks: &mut Remarks) -> Translated<Draft> {
    draft.respell();
    let used = used_rules(&draft);
    let is_used = |name: &str| used.contains(name);
    exceptions::resolve(&mut draft, remarks)?;
    choose_start(&mut draft, &is_used, remarks);
    let mut has_words = false;
    if white_space == WhiteSpace::Unknown {
        let has_own_trivia = draft.declarations.iter().any(|line| line.starts_with("%skip"));
        has_words =
            (has_own_trivia || !writes_white_space(&draft)) && words::find(&mut draft, &is_used, remarks);
        if has_words && !has_own_trivia {
            skip_white_space(&mut draft, remarks);
        } else if !has_own_trivia {
            remarks.assumed(None, "the rules speak of every character, so nothing is skipped");
        }
    }
    // A rule that no other uses is there for its own sake.
    let spare =
        draft.rules.iter().map(|rule| &rule.name).filter(|name| !is_used(name) && !draft.is_start(name));
    draft.spare_starts = spare.cloned().collect();
    let too_large =
        |remarks: &mut Remarks| remarks.too_large(Span::default(), "too many classes of characters overlap");
    let spaces = if has_words { Class::of("") } else { spaces::join(&mut draft) };
    pieces::cut(&mut draft, &spaces).ok_or_else(|| too_large(remarks))?;
    repeats::write_out(&mut draft, remarks)?;
    draft.ambiguous = pieces::overlapping(&draft).ok_or_else(|| too_large(remarks))?;
    Ok(draft)
}

/// Skips what no rule has as a token of its own.
pub fn skip_white_space(draft: &mut Draft, remarks: &mut Remarks) {
    let own: Vec<_> =
        draft.bodies().flat_map(Expr::parts).filter_map(Expr::as_character).map(String::from).collect();
    let space = Class::of(SPACES).without(&Class::of(&own.concat()));
    if !space.is_empty() {
        remarks.assumed(None, "white space between tokens is skipped");
        let token = Token::new(draft.fresh_name("SPACE"), Some(Expr::Class(space).repeated(Count::SOME)));
        draft.tokens.push(Token { is_trivia: true, ..token });
    }
}

/// Parsing starts at the first rule, unless the file builds its language up from letters and digits.
fn choose_start(draft: &mut Draft, is_used: &dyn Fn(&str) -> bool, remarks: &mut Remarks) {
    let first = &draft.rules[0];
    let is_alphabet = first.body().as_class().is_some_and(|class| words::is_alphabet(&first.name, &class));
    let root =
        draft.rules.iter().rfind(|rule| !is_used(&rule.name)).filter(|_| is_alphabet && is_used(&first.name));
    if let Some(root) = root {
        remarks.assumed(root.span, format!("parsing starts at {}, which no rule uses", quote(&root.name)));
    }
    draft.starts = vec![root.unwrap_or(first).name.clone()];
}

fn used_rules(draft: &Draft) -> HashSet<String> {
    let uses = draft.rules.iter().flat_map(|rule| rule.uses().filter(|name| *name != rule.name));
    uses.map(str::to_owned).collect()
}

/// Whether a rule that is in use has a space for its own sake, and not as one of the characters of a string.
fn writes_white_space(draft: &Draft) -> bool {
    let is_space = |expr: &Expr| match expr {
        Expr::Literal(literal) => literal.text.contains(' ') && literal.text.trim().is_empty(),
        Expr::Class(class) => {
            class.contains(' ') && class.characters().all(|it| it.is_whitespace() || it.is_control())
        }
        _ => false,
    };
    let reached = draft.reached_from(vec![&draft.starts[0]]);
    draft.rules.iter().filter(|rule| reached.contains(&rule.name)).any(|rule| {
        let is_list_of_characters =
            words::last_word(&rule.name).starts_with("char") && rule.alternatives.len() > 2;
        !is_list_of_characters && rule.body().parts().any(is_space)
    })
}
