//! One parse from start to end, with nothing generic, so that it is compiled once and not for each grammar.

use alloc::format;

use crate::driver::{Persistence, Sink, TreeSink, align, drive};
use crate::error::{Fault, Reporter};
use crate::lexer::{Stream, lex};
use crate::own_tokens::{Checked, Flaw, RawTokens};
use crate::settings::Settings;
use crate::tables::END;
use crate::tokens::{Lexeme, Tokens};
use crate::tree::builder::{Mark, TreeBuilder};
use crate::{Errors, fast};

/// The longest text whose offsets all fit in a `u32`, with one to spare.
pub const MAX_LEN: usize = u32::MAX as usize - 1;

/// Where the tokens come from.
pub enum Source<'a> {
    Lexer,
    User(RawTokens<'a>),
}

/// What makes a tree. After errors, the nodes are complete only with [`Persistence::WholeTree`].
pub struct Parsed<'a> {
    pub text: &'a str,
    pub tokens: Tokens,
    pub nodes: TreeBuilder,
    pub errors: Errors,
}

pub fn build<'a>(
    settings: &Settings<'_>,
    text: &'a str,
    source: Source<'_>,
    persistence: Persistence,
) -> Parsed<'a> {
    if let Some(fault) = excess(settings, text) {
        return refuse(settings, text, fault);
    }
    let tables = settings.tables;
    match source {
        Source::Lexer => {
            let tokens = lex(&tables.lexer, text);
            build_from(settings, text, tokens, persistence, &|token| Fault::unterminated(tables, text, token))
        }
        Source::User(source) => {
            let flaw = Flaw::default();
            let tokens = Checked::new(tables, text, source, &flaw).store();
            build_from(settings, text, tokens, persistence, &|token| flaw.explain(token))
        }
    }
}

/// Feeds a sink up to the first error without storing any tokens. A sink that halts knows why itself.
pub fn stream(settings: &Settings<'_>, text: &str, source: Source<'_>, sink: &mut dyn Sink) -> Errors {
    if let Some(fault) = excess(settings, text) {
        return refuse(settings, text, fault).errors;
    }
    let tables = settings.tables;
    let mut run = |tokens: &mut dyn Iterator<Item = Lexeme>, explain: &dyn Fn(Lexeme) -> Option<Fault>| {
        let mut reporter = Reporter::new(tables, text, settings.max_errors, explain);
        drive(settings, Persistence::FirstError, tokens, sink, &mut reporter).ok();
        reporter.errors
    };
    match source {
        Source::Lexer => {
            run(&mut Stream::new(&tables.lexer, text), &|token| Fault::unterminated(tables, text, token))
        }
        Source::User(source) => {
            let flaw = Flaw::default();
            run(&mut Checked::new(tables, text, source, &flaw).without_trivia(), &|token| flaw.explain(token))
        }
    }
}

fn build_from<'a>(
    settings: &Settings<'_>,
    text: &'a str,
    mut tokens: Tokens,
    persistence: Persistence,
    explain_invalid: &dyn Fn(Lexeme) -> Option<Fault>,
) -> Parsed<'a> {
    if let Some(nodes) = fast::parse(settings, &mut tokens) {
        return Parsed { text, tokens, nodes, errors: Errors::default() };
    }
    let mut reporter = Reporter::new(settings.tables, text, settings.max_errors, explain_invalid);
    let mut sink = TreeSink::new(settings.tables, &tokens);
    if drive(settings, persistence, &mut tokens.iter(), &mut sink, &mut reporter).is_err() {
        let fault = Fault::too_large("its tree has more tokens or nodes than can be counted");
        return refuse(settings, text, fault);
    }
    let (nodes, softened) = sink.finish();
    align(&mut tokens, &nodes, &softened);
    Parsed { text, tokens, nodes, errors: reporter.errors }
}

fn excess(settings: &Settings<'_>, text: &str) -> Option<Fault> {
    let (len, max_len) = (text.len(), settings.max_len);
    (len > max_len).then(|| Fault::too_large(&format!("it has {len} bytes, and the limit is {max_len}")))
}

/// One error node with one invalid token: the text, or as much of it as a tree can hold.
fn refuse<'a>(settings: &Settings<'_>, text: &'a str, fault: Fault) -> Parsed<'a> {
    let tables = settings.tables;
    let text = (0..=text.len().min(MAX_LEN)).rev().find_map(|len| text.get(..len)).unwrap_or_default();
    let (len, mut tokens, mut nodes) = (text.len() as u32, Tokens::default(), TreeBuilder::default());
    tokens.push(Lexeme { kind: tables.invalid_token(), start: 0, end: len });
    tokens.push(Lexeme { kind: END, start: len, end: len });
    nodes.close(tables.error_node(), Mark::default(), 1);
    let mut reporter = Reporter::new(tables, "", settings.max_errors, &|_| None);
    reporter.fault(fault);
    Parsed { text, tokens, nodes, errors: reporter.errors }
}
