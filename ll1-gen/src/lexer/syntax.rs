//! Reads the text of a regex, and refuses what a DFA that takes the longest match cannot honour.

use regex_syntax::ast::{self, Ast, ErrorKind, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::Translator;

use crate::diagnostic::{Code, Diagnostic};
use crate::support::Span;

/// What the text between a regex's slashes matches, unless the lexer would refuse it.
pub fn parse_regex(text: &str) -> Option<Hir> {
    parse(text, Span::default()).ok()
}

/// Parses what stands between the slashes at `span`. A `\/` needs no care: it is a valid escape.
pub fn parse(text: &str, span: Span) -> Result<Hir, Box<Diagnostic>> {
    let place = Place(span);
    let ast = parse_syntax(text).map_err(|error| match error.kind() {
        ErrorKind::UnsupportedLookAround => place.assertion(error.span()),
        ErrorKind::UnsupportedBackreference => place.backreference(error.span()),
        kind => place.invalid(error.span(), kind),
    })?;
    ast::visit(&ast, place)?;
    Translator::new().translate(text, &ast).map_err(|error| place.invalid(error.span(), error.kind()).into())
}

/// `regex-syntax` ends a `(?x)` comment only at LF, but the lines of a grammar may end in CR alone.
fn parse_syntax(text: &str) -> Result<Ast, Box<ast::Error>> {
    let mut text = text.to_owned();
    if text.contains('\r') {
        let with_line_feeds = ast::parse::Parser::new().parse_with_comments(&text.replace('\r', "\n"))?;
        for comment in with_line_feeds.comments {
            // Any other CR may be one to match.
            let end = comment.span.end.offset;
            if text[..end].ends_with('\r') {
                text.replace_range(end - 1..end, "\n");
            }
        }
    }
    Ok(ast::parse::Parser::new().parse(&text)?)
}

/// Where a regex stands in the grammar, with its slashes.
#[derive(Clone, Copy)]
struct Place(Span);

impl ast::Visitor for Place {
    type Output = ();
    type Err = Box<Diagnostic>;

    fn finish(self) -> Result<(), Self::Err> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        let flags = match ast {
            Ast::Assertion(assertion) => return Err(self.assertion(&assertion.span).into()),
            Ast::Repetition(repeat) if is_lazy(repeat) => return Err(self.lazy(&repeat.op.span).into()),
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        match flags {
            Some(flags) if flags.flag_state(Flag::SwapGreed) == Some(true) => {
                Err(self.lazy(&flags.span).into())
            }
            _ => Ok(()),
        }
    }
}

impl Place {
    fn invalid(self, part: &ast::Span, reason: &dyn std::fmt::Display) -> Diagnostic {
        Diagnostic::new(Code::InvalidRegex, self.span(part), format!("invalid regex: {reason}"))
    }

    fn assertion(self, part: &ast::Span) -> Diagnostic {
        let message = "a token's regex cannot have an anchor, a word boundary or look-around";
        Diagnostic::new(Code::UnsupportedRegex, self.span(part), message)
            .note("a token begins where the last one ended, and takes the longest match")
            .help("remove it, or write `\\^` or `\\$` for the character itself")
    }

    fn backreference(self, part: &ast::Span) -> Diagnostic {
        Diagnostic::new(
            Code::UnsupportedRegex,
            self.span(part),
            "a token's regex cannot have a backreference",
        )
        .help("a closer can repeat a group of its opener: `/r(#*)\"/ until \"\\\"$1\"`")
    }

    fn lazy(self, part: &ast::Span) -> Diagnostic {
        Diagnostic::new(Code::LazyRepeat, self.span(part), "a token's regex cannot have a lazy repeat")
            .label("the longest match would run past the first closer, to the last")
            .help("to stop at the first closer, use `until`: `\"<!--\" until \"-->\"`")
    }

    fn span(self, part: &ast::Span) -> Span {
        let start = self.0.start + "/".len();
        Span::new(start + part.start.offset, start + part.end.offset)
    }
}

fn is_lazy(repeat: &ast::Repetition) -> bool {
    !repeat.greedy && !matches!(repeat.op.kind, RepetitionKind::Range(RepetitionRange::Exactly(_)))
}
