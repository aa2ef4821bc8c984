//! Something to parse: a text, or a list of tokens.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::ops::Range;
use std::path::PathBuf;

use ll1_gen::tooling::grammar::Grammar;
use ll1_gen::tooling::is_unmarked_utf16;
use ll1_rt::tables::END;
use ll1_rt::{ErrorKind, Errors, LineIndex, Parser, TraceStep, Untyped};

use super::token_list::{TokenList, TokenNames};
use super::{Source, Start};
use crate::console::{Console, Outcome};
use crate::print::shortened;
use crate::print::tree::Tree;

#[derive(clap::Args)]
pub struct InputOptions {
    #[command(flatten)]
    pub start: Start,
    /// Read tokens instead of text, one a line: a name or literal, then optionally a space and its text
    #[arg(long)]
    tokens: bool,
    /// A run has one grammar, and may have many inputs.
    #[arg(skip)]
    token_names: OnceCell<TokenNames>,
}

/// Where an input comes from.
pub enum Origin {
    File(PathBuf),
    Inline(OsString),
}

pub struct Input {
    pub source: Source,
    tokens: Option<TokenList>,
    /// The tokens that no text can give, since they have no pattern.
    unlexed: Vec<String>,
}

impl InputOptions {
    pub fn open(&self, origin: &Origin, grammar: &Grammar, console: &mut Console) -> Outcome<Input> {
        let source = match origin {
            Origin::File(path) => Source::open(path, u32::MAX.into(), console),
            Origin::Inline(text) => Source::decode("<text>", text.as_encoded_bytes(), console),
        }?;
        let tokens = self
            .tokens
            .then(|| self.token_names.get_or_init(|| TokenNames::new(grammar)).read(grammar, &source.text));
        let unlexed = if self.tokens { Vec::new() } else { without_pattern(grammar) };
        Ok(Input { source, tokens, unlexed })
    }
}

impl Input {
    /// What the spans of its tokens point into.
    pub fn text(&self) -> &str {
        self.tokens.as_ref().map_or(&self.source.text, |list| &list.text)
    }

    /// Whether it is lexed, and not a list of tokens.
    pub fn is_text(&self) -> bool {
        self.tokens.is_none()
    }

    /// The kind and span of each token as the parser reads it, without trivia. The last is the end of input.
    pub fn tokens(&self, parser: Parser<Untyped>) -> Vec<(u16, Range<usize>)> {
        let mut tokens: Vec<(u16, Range<usize>)> = Vec::new();
        let outcome = self.observe(parser, |TraceStep { index, token, .. }| {
            if index == tokens.len() && token.kind != END {
                tokens.push((token.kind, token.start as usize..token.end as usize));
            }
        });
        if outcome.is_err() {
            // A trace stops at the first error. Beyond it, the tokens are those that recovery reads.
            let (tree, _) = self.parse(parser);
            let end = tokens.last().map_or(0, |(_, span)| span.end);
            let empty_at_end = tokens.iter().rev().take_while(|(_, span)| span.start == end).count();
            let all = tree.tokens().map(|token| (token.kind().0, token.span()));
            tokens.extend(all.filter(|(kind, span)| *kind != END && span.start >= end).skip(empty_at_end));
        }
        tokens.push((END, self.text().len()..self.text().len()));
        tokens
    }

    pub fn parse<'a>(&'a self, parser: Parser<'a, Untyped>) -> (Tree<'a>, Errors) {
        match &self.tokens {
            None => parser.parse_recovering(self.text()),
            Some(list) => parser.parse_tokens_recovering(self.text(), list.iter()),
        }
    }

    /// Those of [`parse`](Self::parse), without the work of recovering from more than are reported.
    pub fn errors(&self, parser: Parser<Untyped>) -> Errors {
        let parsed = match &self.tokens {
            None => parser.parse(self.text()),
            Some(list) => parser.parse_tokens(self.text(), list.iter()),
        };
        parsed.err().unwrap_or_default()
    }

    pub fn observe(&self, parser: Parser<Untyped>, observer: impl FnMut(TraceStep)) -> Result<(), Errors> {
        match &self.tokens {
            None => parser.trace(self.text(), observer),
            Some(list) => parser.trace_tokens(self.text(), list.iter(), observer),
        }
    }

    pub fn report(&self, errors: Errors, console: &mut Console) {
        let Source { name, text } = &self.source;
        let (lines, count, is_truncated) = (LineIndex::new(text), errors.len(), errors.is_truncated());
        let unlexed =
            self.unlexed.iter().find(|name| errors.iter().any(|error| error.expected.contains(name)));
        for (index, mut error) in errors.into_iter().enumerate() {
            if self.tokens.is_some() {
                // A literal such as "\n" has a line break in the parsed text, but not in the file.
                error.position = lines.position(error.span.start);
                if let Some(opener) = &mut error.opener {
                    let (parsed, position) = (opener.position, lines.position(opener.span.start));
                    error.message =
                        error.message.replace(&format!(" at {parsed} "), &format!(" at {position} "));
                    opener.position = position;
                }
                if error.kind == ErrorKind::InvalidToken {
                    let word = shortened(&self.text()[error.span.clone()], 40);
                    error.message = format!("the grammar has no token `{word}`");
                }
            }
            if index == 0 && is_unmarked_utf16(text.as_bytes()) {
                error.message +=
                    "; the file looks like UTF-16 without a byte-order mark, so save it as UTF-8";
            }
            console.report_syntax_error(name, text, &error);
        }
        if let Some(token) = unlexed {
            console
                .hint(&format!("`{token}` has no pattern, so only an input read with --tokens can hold it"));
        }
        if is_truncated {
            console.hint(&format!(
                "only the first {count} errors of {name} are shown; see `ll1 parse --max-errors`"
            ));
        }
    }
}

fn without_pattern(grammar: &Grammar) -> Vec<String> {
    grammar.own_tokens().iter().filter_map(|id| grammar.terminals[id].name.clone()).collect()
}
