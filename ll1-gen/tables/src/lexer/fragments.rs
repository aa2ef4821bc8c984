//! Puts each `%fragment` in place of the `(?&NAME)`s that use it.
//!
//! It is syntax trees that are put together, not texts. So a fragment is one group, no flag gets out of it,
//! and a `(?x)` does not get in. The flags that say what matches, such as `(?i)`, do.

use std::collections::HashMap;
use std::rc::Rc;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::Grammar;
use ll1_grammar::read::Speller;
use ll1_grammar::support::{Span, shortened};
use regex_syntax::ast::{self, Ast, GroupKind};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::conditions;
use super::syntax::{self, Use, Written, visit};

/// How much fragments may add to one regex, in about the bytes that it would take to write them out.
const MAX_ADDED_TO_ONE: usize = 100_000;
/// The same for all regexes together.
const MAX_ADDED_TO_ALL: usize = 1_000_000;
/// As in one regex.
const MAX_DEPTH: usize = 250;

/// What the text between a regex's slashes matches, unless the lexer would refuse it. A group of it may
/// stand for a [`Condition`](conditions::Condition).
pub fn parse_regex(grammar: &Grammar, text: &str) -> Option<Hir> {
    Expander::new(grammar).regex(text, Span::default())
}

/// Reads the regexes of a grammar, and each fragment once, when it is first used.
pub struct Expander<'g> {
    grammar: &'g Grammar,
    by_name: HashMap<&'g str, usize>,
    /// By the index of a fragment.
    progress: Vec<Progress>,
    /// The fragments that are being read. Each uses the next.
    open: Vec<usize>,
    added_to_all: usize,
    speller: Speller,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone)]
enum Progress {
    Unread,
    Faulty,
    Read(Rc<Expanded>),
}

struct Expanded {
    ast: Ast,
    size: usize,
    /// At least that of `ast`.
    depth: usize,
}

impl<'g> Expander<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut by_name = HashMap::new();
        for (index, fragment) in grammar.fragments.iter().enumerate() {
            by_name.insert(&*fragment.name, index);
        }
        Self {
            grammar,
            by_name,
            progress: vec![Progress::Unread; grammar.fragments.len()],
            open: Vec::new(),
            added_to_all: 0,
            speller: Speller::default(),
            diagnostics: Vec::new(),
        }
    }

    /// What the regex at `span` matches. `None` if it has an error, or a fragment of it has.
    pub fn regex(&mut self, text: &str, span: Span) -> Option<Hir> {
        self.expand(text, span).map(|(_, hir)| hir)
    }

    /// All that is wrong with the regexes so far, and with the fragments.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        let fragments = &self.grammar.fragments;
        let unused: Vec<_> =
            (0..fragments.len()).filter(|&it| matches!(self.progress[it], Progress::Unread)).collect();
        for &index in &unused {
            self.fragment(index);
        }
        // A regex with an error may hide a use.
        if self.diagnostics.is_empty() {
            for fragment in unused.into_iter().map(|index| &fragments[index]) {
                let message = format!("no token uses the fragment {}", quote(&fragment.name));
                let help = "use it in a regex as `(?&NAME)`, or remove it";
                self.diagnostics
                    .push(Diagnostic::new(Code::UnusedDeclaration, fragment.name_span, message).help(help));
            }
        }
        self.diagnostics
    }

    fn expand(&mut self, text: &str, span: Span) -> Option<(Expanded, Hir)> {
        let written = self.reported(Written::parse(text, span))?;
        let mut hir = self.reported(written.translate_alone())?;
        let Written { ast, uses, depth, .. } = written;
        let mut expanded = Expanded { ast, size: text.len() + size_of_classes(&hir), depth };
        if !uses.is_empty() {
            self.fill_in(&mut expanded, &uses, span)?;
            hir = self.reported(syntax::translate(&expanded.ast, span))?;
        }
        self.reported(conditions::check(&hir, span))?;
        Some((expanded, hir))
    }

    fn fill_in(&mut self, regex: &mut Expanded, uses: &[Use], span: Span) -> Option<()> {
        // All are looked up, so that all faults are reported.
        let (mut fragments, mut added, mut depth) = (Vec::new(), 0, 0);
        for used in uses {
            if let Some(fragment) = self.look_up(used) {
                added = fragment.size.saturating_add(added);
                depth = fragment.depth.max(depth);
                fragments.push(fragment);
            }
        }
        if fragments.len() < uses.len() {
            return None;
        }
        regex.depth += depth;
        self.check_growth(added, regex.depth, span)?;
        regex.size += added;
        visit(&mut regex.ast, &mut |part| {
            if let Ast::Group(group) = part
                && let Some(index) = syntax::use_at(uses, group.span.start.offset)
            {
                *group.ast = fragments[index].ast.clone();
            }
        });
        Some(())
    }

    fn look_up(&mut self, used: &Use) -> Option<Rc<Expanded>> {
        let fault = match self.by_name.get(&*used.name) {
            None => self.undefined(used),
            Some(index) if self.open.contains(index) => self.circle(*index, used),
            Some(_) if self.open.len() > MAX_DEPTH => too_deep(used.span),
            Some(&index) => return self.fragment(index),
        };
        self.diagnostics.push(fault);
        None
    }

    fn fragment(&mut self, index: usize) -> Option<Rc<Expanded>> {
        match &self.progress[index] {
            Progress::Unread => {}
            Progress::Faulty => return None,
            Progress::Read(known) => return Some(known.clone()),
        }
        let fragment = &self.grammar.fragments[index];
        self.open.push(index);
        let expanded = self.expand(&fragment.regex, fragment.span).map(|(mut expanded, _)| {
            // The `$1` of a closer is a group of the opener's own text.
            visit(&mut expanded.ast, &mut |part| {
                if let Ast::Group(group) = part
                    && group.is_capturing()
                    && !conditions::is_marker(&group.kind)
                {
                    group.kind = GroupKind::NonCapturing(ast::Flags { span: group.span, items: Vec::new() });
                }
            });
            Rc::new(expanded)
        });
        self.open.pop();
        self.progress[index] = expanded.clone().map_or(Progress::Faulty, Progress::Read);
        expanded
    }

    fn check_growth(&mut self, added: usize, depth: usize, span: Span) -> Option<()> {
        let too_large = |message: &str| {
            Diagnostic::new(Code::LexerTooLarge, span, message)
                .note("each use of a fragment is a copy of it")
                .help("match more loosely, and check the text after parsing")
        };
        if depth > MAX_DEPTH {
            self.diagnostics.push(too_deep(span));
        } else if added > MAX_ADDED_TO_ONE {
            self.diagnostics.push(too_large("this regex is too large with its fragments written out"));
        } else if self.added_to_all <= MAX_ADDED_TO_ALL {
            self.added_to_all += added;
            if self.added_to_all <= MAX_ADDED_TO_ALL {
                return Some(());
            }
            self.diagnostics.push(too_large("the regexes up to here are too large with their fragments"));
        }
        None
    }

    fn undefined(&mut self, used: &Use) -> Diagnostic {
        let mut names = self.grammar.fragments.iter().map(|it| &*it.name);
        let error = Diagnostic::new(
            Code::UndefinedSymbol,
            used.span,
            format!("no fragment is named {}", quote(&used.name)),
        );
        if self.grammar.terminals.iter().any(|it| it.name.as_ref() == Some(&used.name)) {
            error.help("that is a token: move its pattern to a `%fragment`, and use that in both")
        } else if let Some(nearest) = self.speller.nearest(&used.name, &mut names) {
            error.meant_as(nearest)
        } else {
            error.help("declare it as in `%fragment DIGITS = /[0-9]+/;`")
        }
    }

    fn circle(&self, index: usize, used: &Use) -> Diagnostic {
        let mut message = format!("the fragment {} uses itself", quote(&used.name));
        if let Some(&last) = self.open.last().filter(|&&last| last != index) {
            message += &format!(", by way of {}", quote(&self.grammar.fragments[last].name));
        }
        Diagnostic::new(Code::Cycle, used.span, message)
            .help("repeat with `*`; what nests needs a rule, or a delimited token with `nested`")
    }

    fn reported<T>(&mut self, result: Result<T, Box<Diagnostic>>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(diagnostic) => {
                self.diagnostics.push(*diagnostic);
                None
            }
        }
    }
}

/// A class such as `\w` is short to write, but has hundreds of ranges.
fn size_of_classes(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().len() / 8,
        kind => kind.subs().iter().map(size_of_classes).sum(),
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("fragments and their groups nest more than {MAX_DEPTH} deep");
    Diagnostic::new(Code::LexerTooLarge, span, message)
}

fn quote(name: &str) -> String {
    format!("`{}`", shortened(name, 60))
}
