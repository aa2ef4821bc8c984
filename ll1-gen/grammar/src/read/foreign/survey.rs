//! A rough reading that fits every notation: rules, each a run of names, literals and signs.

use crate::read::parse::{DEFINERS, KEYWORDS};
use crate::read::syntax::{PRIMES, Word, is_name_character};
use crate::support::Span;

#[derive(Default)]
pub struct Survey<'a> {
    /// Only those with the sign that the file mostly defines its rules with. The others may be titles.
    pub rules: Vec<Rule<'a>>,
    /// A line starts with yacc's `%%` or `%{`.
    pub has_sections: bool,
    pub has_declarations: bool,
    pub has_pascal_comments: bool,
    /// It has a title, numbered lines or more than one sign for a rule.
    pub is_decorated: bool,
}

pub struct Rule<'a> {
    pub name: &'a str,
    pub sign: Word<'a>,
    pub pieces: Vec<Piece<'a>>,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub sort: Sort,
    pub word: Word<'a>,
    /// No white space comes before it.
    pub is_joined: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// A word, a number or a `<name>`.
    Name,
    Quoted,
    /// `[a-z]` or `#x20`.
    Class,
    Sign,
}

/// These define rules, but also stand in titles.
const WEAK_SIGNS: [&str; 6] = ["=", ":", "=>", ":=", "::", ":-"];
/// No literal, class or name that tells anything is longer.
const LONGEST_PIECE: usize = 200;

impl<'a> Survey<'a> {
    pub fn new(source: &'a str) -> Self {
        let (mut survey, mut start) = (Self::default(), 0);
        let (mut open_comment, mut name_above) = (None, None);
        for line in source.split_inclusive(['\n', '\r']) {
            let text = line.trim_start_matches('\u{FEFF}').trim();
            if text.strip_prefix("%%").is_some_and(|rest| !rest.trim().starts_with(char::is_alphabetic))
                || text.starts_with("%{")
            {
                survey.has_sections = true;
            } else if KEYWORDS.iter().any(|keyword| text.starts_with(keyword)) {
                survey.has_declarations = true;
            } else if open_comment.is_some() || !text.starts_with('#') || text.starts_with("#x") {
                let pieces = survey.pieces_of(line, start, &mut open_comment);
                if !pieces.is_empty() {
                    survey.add_line(&pieces, name_above);
                    name_above = Some(pieces[0].word.text).filter(|_| pieces.len() == 1);
                }
            }
            start += line.len();
        }
        survey.keep_main_sign();
        survey
    }

    /// The first piece of any rule that passes a test. With `fn` it is compiled once for all tests.
    pub fn find(&self, test: fn(&Piece<'_>) -> bool) -> Option<&Piece<'a>> {
        self.rules.iter().find_map(|rule| rule.pieces.iter().find(|piece| test(piece)))
    }

    pub fn has(&self, test: fn(&Piece<'_>) -> bool) -> bool {
        self.find(test).is_some()
    }

    fn add_line(&mut self, pieces: &[Piece<'a>], name_above: Option<&'a str>) {
        let is_label = |it: &&Piece<'_>| {
            it.word.text.starts_with(|first: char| first.is_ascii_digit() || ".()[]".contains(first))
        };
        let label = pieces.iter().take_while(is_label).count();
        let names = pieces[label..].iter().take_while(|piece| piece.sort == Sort::Name).count();
        let sign = pieces.get(label + names).filter(|piece| DEFINERS.contains(&piece.word.text));
        let name = if names > 0 {
            Some(pieces[label + names - 1].word.text)
        } else {
            name_above.filter(|_| label == 0)
        };
        let rest = pieces.get(label + names + 1..).unwrap_or_default();
        let inner = &rest[usize::from(rest.first().is_some_and(|piece| piece.is("{")))..];
        let is_arrow = |piece: &Piece<'_>| piece.is("->") || piece.is("→");
        if sign.is_some_and(|sign| !is_arrow(sign) && names > 0)
            && label == 0
            && inner.get(1).is_some_and(is_arrow)
            && self.rules.last().is_none_or(|rule| rule.sign.text != ":" && !self.has_sections)
        {
            // `R1: S -> a`, or `P = { S -> a }`.
            self.is_decorated = true;
            self.rules.push(Rule {
                name: inner[0].word.text,
                sign: inner[1].word,
                pieces: inner[2..].to_vec(),
            });
        } else if let (Some(name), Some(sign)) = (name, sign) {
            if let Some(rule) = self.rules.last_mut().filter(|_| names == 0) {
                rule.pieces.pop();
            }
            self.is_decorated |= label > 0;
            self.rules.push(Rule { name, sign: sign.word, pieces: rest.to_vec() });
        } else if let Some(rule) = self.rules.last_mut() {
            rule.pieces.extend(pieces);
        } else {
            self.is_decorated |= pieces.len() > 1 || name_above.is_some();
        }
    }

    fn keep_main_sign(&mut self) {
        let count = |sign: &str| self.rules.iter().filter(|rule| rule.sign.text == sign).count();
        let weight = |sign: &&str| match *sign {
            ":" if self.has_sections && count(":") > 0 => usize::MAX,
            _ if WEAK_SIGNS.contains(sign) => count(sign),
            _ => 4 * count(sign),
        };
        let (main, all) = (DEFINERS.into_iter().max_by_key(weight).unwrap_or_default(), self.rules.len());
        self.rules.retain(|rule| rule.sign.text == main);
        self.is_decorated |= self.rules.len() < all;
    }

    fn pieces_of(&mut self, line: &'a str, start: usize, open_comment: &mut Option<&str>) -> Vec<Piece<'a>> {
        let (mut pieces, mut rest) = (Vec::<Piece<'a>>::new(), line);
        loop {
            if let Some(closer) = open_comment {
                let Some((_, after)) = rest.split_once(*closer) else { return pieces };
                (rest, *open_comment) = (after, None);
            }
            rest = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
            let offset = start + line.len() - rest.len();
            let may_be_abnf = || match pieces.get(1).filter(|piece| DEFINERS.contains(&piece.word.text)) {
                Some(sign) => sign.is("="),
                None => self.rules.last().is_none_or(|rule| rule.sign.text == "="),
            };
            if rest.is_empty() || rest.starts_with("//") || starts_abnf_comment(rest) && may_be_abnf() {
                return pieces;
            } else if rest.starts_with("/*") {
                (rest, *open_comment) = (&rest[2..], Some("*/"));
            } else if rest.strip_prefix("(*").is_some_and(|after| after.starts_with([' ', '*', '\n', '\r'])) {
                self.has_pascal_comments = true;
                (rest, *open_comment) = (&rest[2..], Some("*)"));
            } else {
                let (sort, length) = piece(rest);
                let is_joined = pieces.last().is_some_and(|last| last.word.span.end == offset);
                let word = Word { text: &rest[..length], span: Span::new(offset, offset + length) };
                pieces.push(Piece { sort, word, is_joined });
                rest = &rest[length..];
            }
        }
    }
}

impl Rule<'_> {
    pub fn is_terminated(&self) -> bool {
        self.pieces.last().is_some_and(|last| last.is(";") || last.is("."))
    }
}

impl Piece<'_> {
    pub fn is(&self, sign: &str) -> bool {
        self.word.text == sign
    }

    pub fn is_any(&self, signs: &str) -> bool {
        self.sort == Sort::Sign && self.word.text.len() == 1 && signs.contains(self.word.text)
    }
}

/// Whether this is a `;` with words after it, and not with another rule or a comment.
fn starts_abnf_comment(text: &str) -> bool {
    let Some(after) = text.strip_prefix(';').map(str::trim_start) else { return false };
    let is_rule = after.trim_start_matches(is_name_character).trim_start().starts_with('=');
    !after.is_empty() && !is_rule && !after.starts_with(['(', '/', '%'])
}

/// The sort and the length of the piece that a text starts with.
fn piece(text: &str) -> (Sort, usize) {
    let near = &text[..text.char_indices().nth(LONGEST_PIECE).map_or(text.len(), |(end, _)| end)];
    let first = text.chars().next().unwrap_or_default();
    let up_to = |closer: char| near[1..].find(closer).map(|length| &near[1..=length]);
    let is_name_part = |it: char| is_name_character(it) || it == '-' || it == ' ';
    let delimited = match first {
        '"' => up_to(first).map(|inside| (Sort::Quoted, inside)),
        '\'' => up_to(first)
            .filter(|it| it.len() < 2 || !it.starts_with(' '))
            .map(|inside| (Sort::Quoted, inside)),
        '[' => up_to(']').filter(|inside| is_class(inside)).map(|inside| (Sort::Class, inside)),
        '<' => up_to('>')
            .filter(|it| it.starts_with(char::is_alphabetic) && it.chars().all(is_name_part))
            .map(|inside| (Sort::Name, inside)),
        _ => None,
    };
    if let Some((sort, inside)) = delimited {
        (sort, inside.len() + 2)
    } else if text.strip_prefix("#x").is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_hexdigit()))
    {
        (Sort::Class, text.len() - text[2..].trim_start_matches(is_name_character).len())
    } else if is_name_character(first) {
        let mut rest = text.trim_start_matches(is_name_character);
        while let Some(more) = rest.strip_prefix('-').filter(|more| more.starts_with(is_name_character)) {
            rest = more.trim_start_matches(is_name_character);
        }
        (Sort::Name, text.len() - rest.trim_start_matches(PRIMES).len())
    } else {
        let definer = DEFINERS.iter().find(|sign| text.starts_with(*sign));
        (Sort::Sign, definer.map_or(first.len_utf8(), |sign| sign.len()))
    }
}

fn is_class(inside: &str) -> bool {
    let is_range = |it: &[u8]| it[1] == b'-' && it[0] < it[2] && it[0].is_ascii_alphanumeric();
    !inside.contains(' ') && (inside.starts_with('^') || inside.as_bytes().windows(3).take(2).any(is_range))
        || inside.contains("#x")
}
