//! Random texts that match a token's pattern.

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Matcher, Pattern};
use ll1_gen::tooling::parse_regex;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

/// Once a text has this many bytes, repeats stop as early as they may.
const LONG_ENOUGH: usize = 40;

/// How adventurous a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As short as may be, with a space wherever one is allowed, or else a line break.
    Blank,
    /// Printable, and mostly ASCII.
    Readable,
    /// Anything, for a token whose readable texts all lex as something else.
    Wild,
}

pub struct Stencil<'a> {
    pub pattern: &'a Pattern,
    matcher: Hir,
}

impl<'a> Stencil<'a> {
    /// `None` for a regex that the lexer would have refused.
    pub fn new(grammar: &Grammar, pattern: &'a Pattern) -> Option<Self> {
        let matcher = match &pattern.matcher {
            Matcher::Literal(literal) => Hir::literal(literal.text.as_bytes()),
            Matcher::Regex(regex) => parse_regex(grammar, regex)?,
        };
        Some(Self { pattern, matcher })
    }

    pub fn draw(&self, style: Style, rng: &mut Rng) -> String {
        let mut pen = Pen { text: String::new(), group: String::new(), style, rng };
        pen.write(&self.matcher);
        if let Some(closer) = &self.pattern.closer {
            for _ in 0..pen.rng.usize(..6) {
                pen.text.push(pen.rng.alphanumeric());
            }
            let has_group = self.matcher.properties().explicit_captures_len() > 0;
            pen.text += &if has_group { closer.text.replace("$1", &pen.group) } else { closer.text.clone() };
        }
        pen.text
    }
}

struct Pen<'a> {
    text: String,
    /// What the last capturing group matched.
    group: String,
    style: Style,
    rng: &'a mut Rng,
}

impl Pen<'_> {
    /// The regex parser bounds how deeply this recurses.
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(Class::Unicode(class)) => self.write_one_of(class),
            HirKind::Class(Class::Bytes(class)) => {
                if let Some(class) = class.to_unicode_class() {
                    self.write_one_of(&class);
                }
            }
            HirKind::Concat(parts) => {
                for part in parts {
                    self.write(part);
                }
            }
            HirKind::Alternation(branches) => {
                let index = self.rng.usize(..branches.len());
                self.write(&branches[index]);
            }
            HirKind::Capture(capture) => {
                let start = self.text.len();
                self.write(&capture.sub);
                self.group = self.text[start..].to_owned();
            }
            HirKind::Repetition(repetition) => {
                let most_extra = match self.style {
                    _ if self.text.len() >= LONG_ENOUGH => 0,
                    Style::Blank => 0,
                    Style::Readable => 4,
                    Style::Wild => 12,
                };
                let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min.saturating_add(most_extra));
                for _ in 0..self.rng.u32(repetition.min..=most) {
                    self.write(&repetition.sub);
                }
            }
        }
    }

    fn write_one_of(&mut self, class: &ClassUnicode) {
        let ranges = class.ranges();
        let Some(range) = self.rng.choice(ranges) else { return };
        let any = self.rng.char(range.start()..=range.end());
        let ascii = ranges.iter().flat_map(|range| range.start()..=range.end()).take_while(char::is_ascii);
        let printable: Vec<char> = ascii.clone().filter(|it| !it.is_control()).collect();
        let has = |wanted: &char| ascii.clone().any(|it| it == *wanted);
        let preferred = match self.style {
            Style::Blank => [' ', '\n'].into_iter().find(has),
            Style::Readable if any.is_alphanumeric() && self.rng.u8(..16) == 0 => None,
            Style::Readable => self.rng.choice(printable).or(Some('\n').filter(has)),
            Style::Wild => None,
        };
        self.text.push(preferred.unwrap_or(any));
    }
}
