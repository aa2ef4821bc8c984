//! What a pattern may ask of the text around its match: a leading `^`, and a final `(?=…)` or `(?!…)`.
//!
//! `regex-syntax` has no look-ahead, so each goes through it as a group with a name that nobody can write.
//! The group's index says where in the grammar it stands.

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::support::Span;
use regex_syntax::ast::{self, GroupKind};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// What a group of a parsed regex stands for, if it is not one to match.
pub enum Condition {
    LineStart,
    /// The next character is one of `class`, or `at_end` holds and there is none.
    Next {
        class: ClassUnicode,
        at_end: bool,
    },
}

pub const LINE_START: &str = "^";
pub const FOLLOWED: &str = "(?=";
pub const NOT_FOLLOWED: &str = "(?!";

impl Condition {
    /// The group must be of a regex that the lexer takes.
    pub fn of(group: &Capture) -> Option<Self> {
        match written_form(group)? {
            LINE_START => Some(Self::LineStart),
            form => {
                let (mut class, at_end) = (one_character(&group.sub)?, form == NOT_FOLLOWED);
                if at_end {
                    class.negate();
                }
                Some(Self::Next { class, at_end })
            }
        }
    }
}

/// The kind of group that stands for one of the three forms, which is written at `offset` in the grammar.
pub fn marker(form: &str, offset: usize, span: ast::Span) -> GroupKind {
    let name = ast::CaptureName { span, name: form.to_owned(), index: offset as u32 };
    GroupKind::CaptureName { starts_with_p: false, name }
}

pub fn is_marker(kind: &GroupKind) -> bool {
    matches!(kind, GroupKind::CaptureName { name, .. } if is_form(&name.name))
}

/// Refuses a condition that is out of place in the regex at `span`, or that tests more than a character.
pub fn check(hir: &Hir, span: Span) -> Result<(), Box<Diagnostic>> {
    check_part(hir, Ends { is_first: true, is_last: true }).map_err(|fault| {
        let is_own = span.range().contains(&fault.primary.span.start);
        if is_own { fault } else { fault.also(span, "this regex uses the fragment").into() }
    })
}

/// Whether nothing of the pattern comes before a part, and whether nothing comes after it.
#[derive(Clone, Copy)]
struct Ends {
    is_first: bool,
    is_last: bool,
}

fn check_part(hir: &Hir, ends: Ends) -> Result<(), Box<Diagnostic>> {
    if let HirKind::Capture(group) = hir.kind()
        && let Some(form) = written_form(group)
    {
        return check_condition(group, form, ends);
    }
    let parts = hir.kind().subs();
    for (index, part) in parts.iter().enumerate() {
        let (may_be_first, may_be_last) = match hir.kind() {
            HirKind::Concat(_) => (index == 0, index + 1 == parts.len()),
            HirKind::Repetition(repeat) if repeat.max != Some(1) => (false, false),
            _ => (true, true),
        };
        let (is_first, is_last) = (ends.is_first && may_be_first, ends.is_last && may_be_last);
        check_part(part, Ends { is_first, is_last })?;
    }
    Ok(())
}

fn check_condition(group: &Capture, form: &str, ends: Ends) -> Result<(), Box<Diagnostic>> {
    let span = Span::new(group.index as usize, group.index as usize + form.len());
    let refusal = |message: &str| Diagnostic::new(Code::UnsupportedRegex, span, message);
    let until = r#"to run up to a closer, use `until`: `"/*" until "*/"`"#;
    let fault = match form {
        LINE_START if ends.is_first => return Ok(()),
        LINE_START => refusal("only the start of a pattern can have `^`")
            .help(r"match the line break itself, as with `\n`, or write `\^` for the character"),
        _ if !ends.is_last => refusal("only the end of a pattern can have look-ahead, and only one")
            .help("to leave characters out of a class, subtract them: `[a-z--aeiou]`")
            .help(until),
        _ if one_character(&group.sub).is_some() => return Ok(()),
        _ => refusal("look-ahead can test only the one next character")
            .help("let the rules decide: `%lookahead` on this token also tries the text without it"),
    };
    Err(fault.into())
}

fn written_form(group: &Capture) -> Option<&str> {
    group.name.as_deref().filter(|name| is_form(name))
}

fn is_form(name: &str) -> bool {
    [LINE_START, FOLLOWED, NOT_FOLLOWED].contains(&name)
}

/// The characters that an expression matches, if it matches no other text.
fn one_character(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(bytes) => {
            let character = str::from_utf8(&bytes.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(character, character)]))
        }
        HirKind::Capture(group) if written_form(group).is_none() => one_character(&group.sub),
        HirKind::Alternation(parts) => {
            let mut class = ClassUnicode::empty();
            for part in parts {
                class.union(&one_character(part)?);
            }
            Some(class)
        }
        _ => None,
    }
}
