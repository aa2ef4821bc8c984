//! One parse from start to end, with nothing generic, so that it is compiled once and not for each grammar.

use alloc::format;

use crate::Errors;
use crate::driver::{Observer, Persistence, take_over};
use crate::error::{Fault, Reporter};
use crate::fast::{self, Outcome};
use crate::input::Input;
use crate::lexer::{Keeping, lex};
use crate::listener::Drain;
use crate::own_tokens::{Checked, Flaw, RawTokens};
use crate::parse::{Halt, Parse};
use crate::settings::{Drivers, Settings};
use crate::tables::{END, LexerState};
use crate::tokens::{Lexeme, Tokens};
use crate::tree::builder::{Mark, TreeBuilder};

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

/// What a parse is for, besides its settings.
struct Job<'j> {
    text: &'j str,
    persistence: Persistence,
    /// If the tokens are the user's own, what is wrong with them.
    flaw: Option<&'j Flaw>,
    observer: Option<Observer<'j>>,
}

pub fn build<'a>(
    settings: &Settings<'_>,
    text: &'a str,
    source: Source<'_>,
    persistence: Persistence,
) -> Parsed<'a> {
    observe(settings, text, source, persistence, None)
}

/// As [`build`], and shows each step of the exact driver to an observer.
#[inline]
pub fn observe<'a>(
    settings: &Settings<'_>,
    text: &'a str,
    source: Source<'_>,
    persistence: Persistence,
    observer: Option<Observer<'_>>,
) -> Parsed<'a> {
    if let Some(fault) = excess(settings, text) {
        return refuse(settings, text, fault);
    }
    let (tables, flaw) = (settings.tables, Flaw::default());
    let (input, flaw) = match source {
        Source::Lexer if tables.lexer.is_guided() => (Input::lexed(tables, text, Keeping::All), None),
        Source::Lexer => {
            let mut tokens = lex(&tables.lexer, text);
            if let Some(nodes) = fast::parse_short(settings, &mut tokens) {
                return Parsed { text, tokens, nodes, errors: Errors::default() };
            }
            (Input::stored(tables, tokens), None)
        }
        Source::User(source) => {
            (Input::stored(tables, Checked::new(tables, text, source, &flaw).store()), Some(&flaw))
        }
    };
    let mut parse = Parse::new(settings, input, None);
    let (nodes, errors) = if let Some(descent) = settings.descent.filter(|_| settings.drivers == Drivers::All)
        && let Some(nodes) = fast::descend(&mut parse, descent)
    {
        (nodes, Errors::default())
    } else {
        let observer = observer.map(|it| it as Observer<'_>);
        let Ok(errors) = complete(&mut parse, Job { text, persistence, flaw, observer }) else {
            let fault = Fault::too_large("its tree has more tokens or nodes than can be counted");
            return refuse(settings, text, fault);
        };
        let mut nodes = core::mem::take(&mut parse.nodes).finish(tables);
        if !errors.is_empty() && persistence == Persistence::WholeTree {
            ensure_root(&mut parse, &mut nodes);
        }
        (nodes, errors)
    };
    // Each written `$` has taken a copy of the end of input, and one more is the tree's sentinel.
    parse.input.reaches(parse.token as usize);
    parse.input.tokens.entries.truncate(parse.token as usize + 1);
    Parsed { text, tokens: parse.input.tokens, nodes, errors }
}

/// Feeds a listener up to the first error, and keeps only the latest tokens. One that halts knows why itself.
pub fn stream(settings: &Settings<'_>, text: &str, source: Source<'_>, listener: &mut dyn Drain) -> Errors {
    if let Some(fault) = excess(settings, text) {
        return refuse(settings, text, fault).errors;
    }
    let (tables, flaw) = (settings.tables, Flaw::default());
    let mut own_tokens;
    let (input, flaw) = match source {
        Source::Lexer => (Input::lexed(tables, text, Keeping::OnlyRecent), None),
        Source::User(source) => {
            own_tokens = Checked::new(tables, text, source, &flaw).without_trivia();
            (Input::streamed(tables, &mut own_tokens), Some(&flaw))
        }
    };
    let mut parse = Parse::new(settings, input, Some(listener));
    let job = Job { text, persistence: Persistence::FirstError, flaw, observer: None };
    let Ok(errors) = complete(&mut parse, job) else { return Errors::default() };
    parse.tell_listener(0).ok();
    errors
}

/// Whether a text is parsed without the exact driver, and by descent if there is one.
pub fn is_parsed_fast(settings: &Settings<'_>, text: &str) -> bool {
    let mut parse = Parse::new(settings, Input::lexed(settings.tables, text, Keeping::All), None);
    match settings.descent {
        Some(descent) => fast::descend(&mut parse, descent).is_some(),
        None => fast::run(&mut parse).is_ok_and(|outcome| outcome == Outcome::Accepted),
    }
}

#[inline]
fn complete(parse: &mut Parse<'_>, job: Job<'_>) -> Result<Errors, Halt> {
    let Settings { tables, max_errors, drivers, .. } = *parse.settings;
    if drivers == Drivers::All && fast::run(parse)? == Outcome::Accepted {
        return Ok(Errors::default());
    }
    let explain_invalid = |token: Lexeme, mode: LexerState| match job.flaw {
        Some(flaw) => flaw.explain(token),
        None => Fault::of_lexer(tables, job.text, mode, token),
    };
    let mut reporter = Reporter::new(tables, job.text, max_errors, &explain_invalid);
    take_over(parse, job.persistence, &mut reporter, job.observer.map(|it| it as Observer<'_>))?;
    Ok(reporter.errors)
}

/// A frame that recovery had to give up may return as if it had read nothing. Then no rule closes again.
#[cold]
fn ensure_root(parse: &mut Parse<'_>, nodes: &mut TreeBuilder) {
    parse.token = parse.token.max(parse.input.store_rest());
    if !nodes.has_root() || nodes.nodes.last().is_some_and(|last| last.end_token < parse.token) {
        nodes.close(parse.tables.error_node(), Mark::default(), parse.token);
    }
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
    let mut reporter = Reporter::new(tables, "", settings.max_errors, &|_, _| None);
    reporter.fault(fault);
    Parsed { text, tokens, nodes, errors: reporter.errors }
}
