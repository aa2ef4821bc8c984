//! Random texts that match a token's pattern.

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Matcher, Pattern};
use ll1_gen::tooling::{Condition, parse_regex};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

/// Once a text has this many bytes, repeats stop as early as they may.
const LONG_ENOUGH: usize = 40;

/// How adventurous a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As short as may be, with a space wherever one is allowed, or else a line break.
    Blank,
    /// The same, but a line break comes before a space.
    LineBreak,
    /// Printable, and mostly ASCII.
    Readable,
    /// Anything, for a token whose readable texts all lex as something else.
    Wild,
}

pub struct Stencil<'a> {
    pub pattern: &'a Pattern,
    matcher: Hir,
}

/// A text that matches a pattern, and what it asks of the text around it.
#[derive(Default)]
pub struct Drawing {
    pub text: String,
    conditions: Vec<Condition>,
}

impl Drawing {
    /// Whether it matches after this character, or at the start of the text.
    pub fn may_follow(&self, last: Option<char>) -> bool {
        matches!(last, None | Some('\n' | '\r'))
            || !self.conditions.iter().any(|it| matches!(it, Condition::LineStart))
    }

    /// Whether it matches before this character, or at the end of the text.
    pub fn may_precede(&self, next: Option<char>) -> bool {
        self.conditions.iter().all(|condition| match (condition, next) {
            (Condition::LineStart, _) => true,
            (Condition::Next { at_end, .. }, None) => *at_end,
            (Condition::Next { class, .. }, Some(next)) => {
                class.iter().any(|it| (it.start()..=it.end()).contains(&next))
            }
        })
    }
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

    pub fn draw(&self, style: Style, rng: &mut Rng) -> Drawing {
        let mut pen = Pen { text: String::new(), conditions: Vec::new(), group: String::new(), style, rng };
        pen.write(&self.matcher);
        if let Some(closer) = &self.pattern.closer {
            let mut body: String = (0..pen.rng.usize(..6)).map(|_| pen.rng.alphanumeric()).collect();
            // The test of an opener is of the token's own text.
            if let Some(Condition::Next { class, .. }) =
                pen.conditions.pop_if(|it| matches!(it, Condition::Next { .. }))
            {
                pen.write_one_of(&class);
            }
            body += &closer.text.replace("$1", &pen.group);
            pen.text += &body;
        }
        Drawing { text: pen.text, conditions: pen.conditions }
    }
}

struct Pen<'a> {
    text: String,
    conditions: Vec<Condition>,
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
                if let Some(condition) = Condition::of(capture) {
                    return self.conditions.push(condition);
                }
                let start = self.text.len();
                self.write(&capture.sub);
                self.group = self.text[start..].to_owned();
            }
            HirKind::Repetition(repetition) => {
                let most_extra = match self.style {
                    _ if self.text.len() >= LONG_ENOUGH => 0,
                    Style::Blank | Style::LineBreak => 0,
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
            Style::LineBreak => ['\n', ' '].into_iter().find(has),
            Style::Readable if any.is_alphanumeric() && self.rng.u8(..16) == 0 => None,
            Style::Readable => self.rng.choice(printable).or(Some('\n').filter(has)),
            Style::Wild => None,
        };
        self.text.push(preferred.unwrap_or(any));
    }
}
