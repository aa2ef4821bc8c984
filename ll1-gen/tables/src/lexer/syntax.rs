//! Reads the text of a regex, and refuses what a DFA that takes the longest match cannot honour.

use std::collections::HashSet;
use std::slice;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::support::Span;
use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::Translator;

use super::conditions::{self, FOLLOWED, LINE_START, NOT_FOLLOWED};

/// One regex as it is written.
pub struct Written {
    /// Each use of a fragment is an empty group in it, and each condition is a [`conditions::marker`].
    pub ast: Ast,
    /// In the order of its text.
    pub uses: Vec<Use>,
    /// Of `ast`.
    pub depth: usize,
    regex: RegexSpan,
}

/// A `(?&NAME)`.
pub struct Use {
    /// Where its group begins in the regex's text.
    start: usize,
    pub name: String,
    /// Of the name, in the grammar.
    pub span: Span,
}

impl Written {
    /// Parses what stands between the slashes at `span`. A `\/` needs no care: it is a valid escape.
    ///
    /// `regex-syntax` knows no `(?&NAME)`, but only it knows where a group can open. So it first reads
    /// all that look like one as `(?:NAME)`, and then the text with only those changed that were groups.
    pub fn parse(text: &str, span: Span) -> Result<Self, Box<Diagnostic>> {
        let regex = RegexSpan(span);
        let (mut uses, mut tests) = (possible_uses(text, regex), Vec::new());
        let mut ast = parse_masked(text, &uses, &mut tests, regex)?;
        let groups = ast::visit(&ast, Checker { regex, groups: HashSet::new() })?;
        if !uses.iter().all(|it| groups.contains(&it.start)) {
            uses.retain(|it| groups.contains(&it.start));
            ast = parse_masked(text, &uses, &mut tests, regex)?;
        }
        let depth = visit(&mut ast, &mut |part| {
            let (span, start) = (*part.span(), part.span().start.offset);
            let marker = |form| conditions::marker(form, regex.span(&span).start, span);
            match part {
                Ast::Group(group) if use_at(&uses, start).is_some() => *group.ast = Ast::empty(span),
                Ast::Group(group) => {
                    if let Some(&(_, form)) = tests.iter().find(|test| test.0 == start) {
                        group.kind = marker(form);
                    }
                }
                Ast::Assertion(_) => {
                    *part = Ast::group(ast::Group {
                        span,
                        kind: marker(LINE_START),
                        ast: Ast::empty(span).into(),
                    });
                }
                _ => {}
            }
        });
        Ok(Self { ast, uses, depth, regex })
    }

    /// What it matches, with nothing in place of its fragments.
    pub fn translate_alone(&self) -> Result<Hir, Box<Diagnostic>> {
        let hir = Translator::new().translate("", &self.ast);
        Ok(hir.map_err(|error| self.regex.invalid(error.span(), error.kind()))?)
    }
}

/// The index of the use whose group begins at `start`.
pub fn use_at(uses: &[Use], start: usize) -> Option<usize> {
    uses.binary_search_by_key(&start, |it| it.start).ok()
}

/// What a regex matches once its fragments are in place. Only its flags can still be at odds with them.
pub fn translate(ast: &Ast, span: Span) -> Result<Hir, Box<Diagnostic>> {
    Translator::new().translate("", ast).map_err(|error| {
        let message = format!("invalid regex: {}", error.kind());
        let note = "the flags of a regex also hold in the fragments that it uses";
        Diagnostic::new(Code::InvalidRegex, span, message).note(note).into()
    })
}

/// Visits each part of a tree after those inside it, and returns how deep the tree was.
pub fn visit(ast: &mut Ast, action: &mut dyn FnMut(&mut Ast)) -> usize {
    let parts = match ast {
        Ast::Group(group) => slice::from_mut(&mut *group.ast),
        Ast::Repetition(repeat) => slice::from_mut(&mut *repeat.ast),
        Ast::Concat(concat) => &mut concat.asts,
        Ast::Alternation(alternation) => &mut alternation.asts,
        _ => &mut [],
    };
    let depth = parts.iter_mut().map(|part| visit(part, action) + 1).max().unwrap_or(0);
    action(ast);
    depth
}

const USE: &str = "(?&";
/// The text is parsed again for each look-ahead.
const MAX_TESTS: usize = 100;

/// Reads each use and each look-ahead as a `(?:…)`, and adds the latter to `tests` by where they begin.
fn parse_masked(
    text: &str,
    uses: &[Use],
    tests: &mut Vec<(usize, &str)>,
    regex: RegexSpan,
) -> Result<Ast, Box<Diagnostic>> {
    let mut text = text.to_owned();
    for &Use { start, .. } in uses {
        text.replace_range(start..start + USE.len(), "(?:");
    }
    loop {
        let error = match parse_syntax(&text) {
            Ok(ast) => return Ok(ast),
            Err(error) if *error.kind() == ErrorKind::UnsupportedLookAround => error,
            Err(error) => return Err(regex.syntax_error(&error).into()),
        };
        let (start, end) = (error.span().start.offset, error.span().end.offset);
        let form = [FOLLOWED, NOT_FOLLOWED].into_iter().find(|form| text[..end].ends_with(&form[1..]));
        let form = form.ok_or_else(|| regex.look_behind(error.span()))?;
        // An earlier parse of the same regex may have found it.
        tests.retain(|test| test.0 != start);
        tests.push((start, form));
        if tests.len() > MAX_TESTS {
            return Err(regex.too_many_tests(error.span()).into());
        }
        text.replace_range(end - 1..end, ":");
    }
}

/// Also those in a class, after a backslash or in a comment.
fn possible_uses(text: &str, regex: RegexSpan) -> Vec<Use> {
    let mut uses = Vec::new();
    for (start, _) in text.match_indices(USE) {
        let name_start = start + USE.len();
        let rest = &text[name_start..];
        let (name, after) = rest.split_at(rest.find(|it| !is_name_character(it)).unwrap_or(rest.len()));
        if !name.is_empty() && after.starts_with(')') {
            let span = regex.range(name_start, name_start + name.len());
            uses.push(Use { start, name: name.to_owned(), span });
        }
    }
    uses
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '\'') || !character.is_ascii()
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

/// Refuses what no regex can have, and finds where groups begin.
struct Checker {
    regex: RegexSpan,
    groups: HashSet<usize>,
}

impl ast::Visitor for Checker {
    type Output = HashSet<usize>;
    type Err = Box<Diagnostic>;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.groups)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        let regex = self.regex;
        let flags = match ast {
            Ast::Assertion(assertion) if assertion.kind != AssertionKind::StartLine => {
                return Err(regex.assertion(assertion).into());
            }
            Ast::Repetition(repeat) if is_lazy(repeat) => return Err(regex.lazy(&repeat.op.span).into()),
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => {
                self.groups.insert(group.span.start.offset);
                group.flags()
            }
            _ => None,
        };
        match flags {
            Some(flags) if flags.flag_state(Flag::SwapGreed) == Some(true) => {
                Err(regex.lazy(&flags.span).into())
            }
            _ => Ok(()),
        }
    }
}

/// Where a regex stands in the grammar, with its slashes.
#[derive(Clone, Copy)]
struct RegexSpan(Span);

impl RegexSpan {
    fn syntax_error(self, error: &ast::Error) -> Diagnostic {
        let part = error.span();
        match error.kind() {
            ErrorKind::UnsupportedBackreference => self.backreference(part),
            kind @ ErrorKind::FlagUnrecognized if error.pattern()[part.start.offset..].starts_with('&') => {
                self.invalid(part, kind).help("a fragment is used as `(?&NAME)`, without spaces")
            }
            kind => self.invalid(part, kind),
        }
    }

    fn invalid(self, part: &ast::Span, reason: &dyn std::fmt::Display) -> Diagnostic {
        Diagnostic::new(Code::InvalidRegex, self.span(part), format!("invalid regex: {reason}"))
    }

    fn assertion(self, assertion: &ast::Assertion) -> Diagnostic {
        let (what, help) = match assertion.kind {
            AssertionKind::EndLine => {
                ("`$`", r"end it with `(?![^\r\n])` for the end of a line, or write `\$` for the character")
            }
            AssertionKind::EndText => (r"`\z`", r"end it with `(?![\s\S])` for the end of the text"),
            AssertionKind::StartText => {
                (r"`\A`", "`^` is the start of a line; a rule can say that a token comes first")
            }
            _ => {
                ("a word boundary", r"end it with `(?!\w)`; where a token begins, the one before it decides")
            }
        };
        let message = format!("a token's regex cannot have {what}");
        Diagnostic::new(Code::UnsupportedRegex, self.span(&assertion.span), message).help(help)
    }

    fn look_behind(self, part: &ast::Span) -> Diagnostic {
        Diagnostic::new(Code::UnsupportedRegex, self.span(part), "a token's regex cannot have look-behind")
            .help("with `%contextual`, a token is lexed only where the rules can take it; `^` is the start of a line")
    }

    fn too_many_tests(self, part: &ast::Span) -> Diagnostic {
        let message = format!("a regex can have look-ahead at most {MAX_TESTS} times");
        Diagnostic::new(Code::UnsupportedRegex, self.span(part), message)
            .help(r"let alternatives share one: `(a|b)(?!\w)`")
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
        self.range(part.start.offset, part.end.offset)
    }

    fn range(self, start: usize, end: usize) -> Span {
        let first = self.0.start + "/".len();
        Span::new(first + start, first + end)
    }
}

fn is_lazy(repeat: &ast::Repetition) -> bool {
    !repeat.greedy && !matches!(repeat.op.kind, RepetitionKind::Range(RepetitionRange::Exactly(_)))
}
