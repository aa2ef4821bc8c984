//! Cuts a file of EBNF into rules, and each into words.

use std::collections::HashSet;

use ll1_gen::tooling::grammar::Span;

use crate::import::class::Class;
use crate::import::head::{Head, bracketed_name, plain_name, word};
use crate::import::remarks::{Remarks, Translated, quote};
use crate::import::scanner::{
    LINE_ENDS, Scanner, comment_lines, is_blank, is_space, is_word_character, lines, starts_declaration,
};

#[derive(Default)]
pub struct File<'a> {
    pub rules: Vec<Rule<'a>>,
    /// Lines that are declarations of ll1.
    pub declarations: Vec<String>,
}

pub struct Rule<'a> {
    pub name: String,
    pub span: Span,
    pub sign: &'a str,
    pub comments: Vec<String>,
    /// With the `;` or `.` that may end it.
    pub lexemes: Vec<Lexeme<'a>>,
}

pub struct Lexeme<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(PartialEq, Eq)]
pub enum Kind<'a> {
    Name(String),
    Number(&'a str),
    Literal(String),
    Class(Class),
    Sign(&'a str),
}

const SIGNS: [&str; 14] =
    ["...", "..", "(/", "/)", "(:", ":)", ":=", "==", "!=", "<=", ">=", "<>", "&&", "->"];

pub fn lex<'a>(source: &'a str, remarks: &mut Remarks) -> Translated<File<'a>> {
    let heads: Vec<_> = lines(source).filter_map(|line| Head::at(Scanner { source, ..line })).collect();
    let is_likelier = |sign: &&str| (heads.iter().filter(|head| head.sign == *sign).count(), *sign != ":");
    let signs: std::collections::BTreeSet<_> = heads.iter().map(|head| head.sign).collect();
    let sign = signs.into_iter().max_by_key(is_likelier);
    let names: HashSet<_> = heads.into_iter().map(|head| head.name).collect();
    let run = |has_classes, remarks: &mut Remarks| {
        let (file, comments) = (File::default(), Vec::new());
        let has_escapes = has_escapes(source);
        Lexer {
            scanner: Scanner::new(source),
            sign,
            names: &names,
            has_classes,
            has_escapes,
            file,
            comments,
            remarks,
        }
        .run()
    };
    // A first reading shows whether `[ab]` is an option, as Wirth has it, or a class, as the W3C has.
    let has_classes = run(false, &mut Remarks::default()).map_or(true, |file| file.is_like_w3c());
    run(has_classes, remarks)
}

impl File<'_> {
    pub fn kinds(&self) -> impl Iterator<Item = &Kind<'_>> {
        self.rules.iter().flat_map(|rule| &rule.lexemes).map(|lexeme| &lexeme.kind)
    }

    fn is_like_w3c(&self) -> bool {
        let has_quotes = self.kinds().any(|kind| matches!(kind, Kind::Literal(_)));
        let is_plain =
            self.rules.first().is_some_and(|rule| rule.sign == "::=" && !rule.name.starts_with('<'));
        let has_braces = self.kinds().any(|kind| *kind == Kind::Sign("{"));
        let has_postfix = self.kinds().any(|kind| matches!(kind, Kind::Sign("*" | "+" | "?")));
        self.kinds().any(|kind| matches!(kind, Kind::Class(_)))
            || is_plain && !has_braces && (has_quotes || has_postfix)
    }
}

/// No standard has escapes, but many grammars do. One that has a lone backslash or `#x5C` has none.
fn has_escapes(source: &str) -> bool {
    let is_lone = |(at, _): (usize, &str)| {
        let (before, after) = (source[..at].chars().next_back(), &source[at + 1..]);
        let mut next = after.chars();
        match (next.next(), next.next()) {
            _ if before == Some('\\') => false,
            (Some(quote @ ('"' | '\'')), then) => {
                before == Some(quote) && then.is_none_or(|it| is_space(it) || ",)".contains(it))
            }
            (Some(']'), _) => {
                !after[1..].chars().take(40).take_while(|it| !is_space(*it)).any(|it| it == ']')
            }
            (Some('u'), Some('"' | '\'')) => true,
            _ => false,
        }
    };
    !source.contains("#x") && !source.match_indices('\\').any(is_lone)
}

struct Lexer<'a, 'r> {
    scanner: Scanner<'a>,
    /// That which defines the rules of this file.
    sign: Option<&'a str>,
    names: &'r HashSet<String>,
    has_classes: bool,
    has_escapes: bool,
    file: File<'a>,
    /// Those that wait for the next rule.
    comments: Vec<String>,
    remarks: &'r mut Remarks,
}

impl<'a> Lexer<'a, '_> {
    fn run(mut self) -> Translated<File<'a>> {
        loop {
            self.trivia()?;
            let start = self.scanner.offset;
            if self.scanner.peek().is_none() {
                return Ok(self.file);
            } else if let Some(Head { name, span, sign, body }) = self.head() {
                let comments = std::mem::take(&mut self.comments);
                self.file.rules.push(Rule { name, span, sign, comments, lexemes: Vec::new() });
                self.scanner = body;
            } else if self.file.rules.is_empty() {
                let title = self.scanner.take_line().trim_end();
                let span = Span::new(start, start + title.len());
                if self.sign.is_some_and(|sign| title.contains(sign)) {
                    return Err(self.remarks.syntax(span, "expected a rule, which starts with its name"));
                }
                self.remarks.assumed(span, format!("{} is a title or a comment", quote(title)));
                self.comments.extend(comment_lines(title));
            } else if let Some(kind) = self.kind()?
                && let Some(rule) = self.file.rules.last_mut()
            {
                rule.comments.append(&mut self.comments);
                rule.lexemes.push(Lexeme { kind, span: self.scanner.span_from(start) });
            }
        }
    }

    /// A rule starts a line, or follows the end of another.
    fn head(&self) -> Option<Head<'a>> {
        let last = self.file.rules.last().map(|rule| rule.lexemes.last());
        let is_after_rule =
            last.is_none_or(|last| last.is_some_and(|it| matches!(it.kind, Kind::Sign(";" | "."))));
        let head = (is_after_rule || self.scanner.starts_line()).then(|| Head::at(self.scanner))??;
        let is_own_sign = Some(head.sign) == self.sign || head.sign == "::=" || self.sign.is_none();
        (is_own_sign && (is_after_rule || !head.has_several_words())).then_some(head)
    }

    fn trivia(&mut self) -> Translated<()> {
        loop {
            self.scanner.take_while(is_space);
            let (start, starts_line) = (self.scanner.offset, self.scanner.starts_line());
            let is_at = |openers: &[&str]| openers.iter().any(|opener| self.scanner.at(opener));
            let comment = if starts_line && starts_declaration(self.scanner) {
                self.file.declarations.push(self.scanner.take_line().trim_end().to_owned());
                continue;
            } else if is_at(&["/*", "(*"]) && !is_at(&["(*|", "(* |", "(*)"]) {
                self.block_comment(start)?
            } else if starts_line && is_at(&["```", "<?"]) {
                self.scanner.take_line();
                continue;
            } else if is_at(&["//"])
                || (starts_line && is_at(&["#", "--"]) || is_at(&["# "]) && self.scanner.follows_wide_space())
                    && !is_at(&["#x"])
            {
                self.scanner.take_line()
            } else {
                return Ok(());
            };
            let own = self.file.rules.last_mut().filter(|_| !starts_line).map(|rule| &mut rule.comments);
            own.unwrap_or(&mut self.comments).extend(comment_lines(comment));
        }
    }

    /// ISO's comments nest.
    fn block_comment(&mut self, start: usize) -> Translated<&'a str> {
        let (nests, mut depth) = (self.scanner.advance(2) == "(*", 1_usize);
        while depth > 0 {
            if self.scanner.eat(if nests { "*)" } else { "*/" }) {
                depth -= 1;
            } else if nests && self.scanner.eat("(*") {
                depth += 1;
            } else if self.scanner.bump().is_none() {
                return Err(self.scanner.unclosed(start, "comment", self.remarks));
            }
        }
        Ok(&self.scanner.source[start + 2..self.scanner.offset - 2])
    }

    /// `None` for what is left out.
    fn kind(&mut self) -> Translated<Option<Kind<'a>>> {
        let start = self.scanner.offset;
        if self.scanner.at("[") {
            let inside = self.scanner.ahead()[1..].trim_start();
            if ["wfc:", "vc:", "WFC:", "VC:"].iter().any(|label| inside.starts_with(label))
                && inside.contains(']')
            {
                self.scanner.take_until("]");
                self.remarks.left_out(
                    self.scanner.span_from(start),
                    "constraints are left out: check them on the tree",
                );
                return Ok(None);
            } else if self.starts_class() {
                return self.class(start).map(|class| Some(Kind::Class(class)));
            }
        }
        Ok(Some(if let Some(value) = self.code_point() {
            let class = Class::between(value, value);
            if class.is_empty() {
                return Err(self
                    .remarks
                    .syntax(self.scanner.span_from(start), "no Unicode character has this value"));
            }
            Kind::Class(class)
        } else if let Some(closer) = self.scanner.peek().and_then(closing_quote) {
            Kind::Literal(self.literal(start, closer)?)
        } else if let Some(name) = bracketed_name(&mut self.scanner) {
            Kind::Name(name)
        } else if self.scanner.peek().is_some_and(|it| it.is_ascii_digit()) {
            Kind::Number(self.scanner.take_while(is_word_character))
        } else if let Some(name) = self.name() {
            Kind::Name(name)
        } else {
            let length = self.scanner.peek().map_or(0, char::len_utf8);
            let is_iso = self.sign == Some("=");
            let sign =
                SIGNS.iter().find(|sign| self.scanner.at(sign) && (is_iso || !sign.contains(['(', ')'])));
            Kind::Sign(self.scanner.advance(sign.map_or(length, |sign| sign.len())))
        }))
    }

    /// A hyphen between two names of rules is an exception, and a quote after a name may open a literal.
    fn name(&mut self) -> Option<String> {
        let start = self.scanner;
        let whole = word(&mut self.scanner)?;
        let stem = whole.split(['-', '\'']).next().unwrap_or(whole);
        let is_pair = whole.split('-').all(|part| self.names.contains(part));
        if !self.names.contains(&plain_name(whole)) && (is_pair || whole[stem.len()..].starts_with('\'')) {
            self.scanner = start;
            return Some(self.scanner.advance(stem.len()).to_owned());
        }
        Some(plain_name(whole))
    }

    fn literal(&mut self, start: usize, closer: char) -> Translated<String> {
        // Wirth doubles a quote within quotes.
        if self.scanner.eat("\"\"\"\"") {
            return Ok("\"".to_owned());
        }
        self.scanner.bump();
        let mut text = String::new();
        loop {
            match self.scanner.bump().filter(|it| !LINE_ENDS.contains(it)) {
                None => return Err(self.scanner.unclosed(start, "literal", self.remarks)),
                Some(character) if character == closer => return Ok(text),
                Some('\\') if self.has_escapes && closer != '`' => text.push(self.escape()?),
                Some(character) => text.push(character),
            }
        }
    }

    /// After a backslash.
    fn escape(&mut self) -> Translated<char> {
        let start = self.scanner.offset - 1;
        let escaped = self.scanner.escape();
        let span = self.scanner.span_from(start);
        self.remarks.assumed(span, "a backslash starts an escape, as in C");
        escaped.ok_or_else(|| {
            self.remarks.untranslatable(
                span,
                "this escape",
                "write a backslash as `#x5C`, and list the characters of a class",
            )
        })
    }

    fn code_point(&mut self) -> Option<u32> {
        let mut after = self.scanner;
        if !after.eat("#x") {
            return None;
        }
        let value = u32::from_str_radix(after.take_while(|it| it.is_ascii_hexdigit()), 16).ok()?;
        self.scanner = after;
        Some(value)
    }

    /// Whether the `[` that is next opens a class of characters, and not an option.
    fn starts_class(&self) -> bool {
        let Some((inside, _)) = self.scanner.ahead()[1..].split_once(']') else { return false };
        let is_rule = self.names.contains(&plain_name(inside.trim_end_matches(['*', '+', '?'])));
        let opener = inside.trim_start().chars().next().filter(|it| closing_quote(*it).is_some());
        let has_literal = opener.is_some_and(|quote| {
            inside.matches(quote).count() > 1
                || inside.len() == 1 && !self.has_classes
                || inside.starts_with(' ')
        });
        let is_range = |it: &[u8]| it[1] == b'-' && it[0] < it[2] && it[0].is_ascii_alphanumeric();
        let is_one_word = !inside.trim().contains(is_blank);
        if inside.starts_with('^') || inside.starts_with("#x") {
            true
        } else if has_literal
            || inside.trim_start().starts_with('<')
                && inside.contains('>')
                && inside.contains(char::is_alphabetic)
        {
            false
        } else if is_rule {
            self.has_classes && inside.len() == 1 && self.sign == Some("::=")
        } else {
            let has_range = inside.as_bytes().windows(3).take(2).any(is_range) && !inside.starts_with(' ');
            let is_padded = inside.starts_with(' ')
                && inside.contains(char::is_alphabetic)
                && !inside.contains(['\\', '#']);
            let has_rule = inside
                .split(|it| !is_word_character(it))
                .any(|word| word.len() > 1 && self.names.contains(word));
            !has_rule
                && !is_padded
                && (has_range
                    || inside.contains(r"\t")
                    || inside.contains(r"\n")
                    || self.has_classes
                        && (is_one_word || !inside.contains(char::is_alphabetic) || inside.contains("#x")))
        }
    }

    fn class(&mut self, start: usize) -> Translated<Class> {
        self.scanner.bump();
        let (is_negated, mut ranges) = (self.scanner.eat("^"), Vec::new());
        while !self.scanner.eat("]") {
            let from = self.scanner.offset;
            let first = self.class_member(start)?;
            let last = if !self.scanner.at("-]") && self.scanner.eat("-") {
                self.class_member(start)?
            } else {
                first
            };
            if last < first {
                return Err(self.remarks.syntax(self.scanner.span_from(from), "this range runs backwards"));
            }
            ranges.push(Class::between(first, last));
        }
        let class = if is_negated { Class::union(&ranges).complement() } else { Class::union(&ranges) };
        if class.is_empty() {
            return Err(self.remarks.syntax(self.scanner.span_from(start), "no character is in this class"));
        }
        Ok(class)
    }

    fn class_member(&mut self, start: usize) -> Translated<u32> {
        if let Some(value) = self.code_point() {
            return Ok(value);
        }
        match self.scanner.bump().filter(|it| !LINE_ENDS.contains(it)) {
            None => Err(self.scanner.unclosed(start, "`[`", self.remarks)),
            Some('\\') if self.has_escapes => self.escape().map(u32::from),
            Some(character) => Ok(character.into()),
        }
    }
}

fn closing_quote(opener: char) -> Option<char> {
    match opener {
        '"' | '\'' | '`' => Some(opener),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}
