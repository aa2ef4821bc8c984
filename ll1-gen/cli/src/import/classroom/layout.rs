//! Finds the rules among the titles, numbers and comments of a page.

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::foreign::is_remark;
use ll1_gen::tooling::grammar::Span;

use crate::import::head::{ARROWS, Head, plain_name, skip_label};
use crate::import::remarks::{Remarks, Translated, quote};
use crate::import::scanner::{
    Scanner, comment_lines, is_blank, is_space, is_word_character, lines, starts_declaration,
};

pub struct Notes<'a> {
    /// At least one.
    pub rules: Vec<Rule<'a>>,
    pub start: Option<String>,
    /// Lines that are declarations of ll1.
    pub declarations: Vec<String>,
}

pub struct Rule<'a> {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub body: Vec<Stretch<'a>>,
}

pub enum Stretch<'a> {
    /// The scanner's source ends where the stretch does.
    Text(Scanner<'a>),
    /// An arrow without a name, which adds an alternative.
    Arrow(Span),
}

const TITLE_WORDS: [&str; 10] = [
    "grammar",
    "example",
    "exercise",
    "question",
    "problem",
    "note",
    "title",
    "rules",
    "productions",
    "terminals",
];

pub fn read<'a>(source: &'a str, remarks: &mut Remarks) -> Translated<Notes<'a>> {
    let lines = classify(source, remarks)?;
    let heads: Vec<_> =
        lines.iter().map(|line| if let Line::Text(text) = line { head(*text) } else { None }).collect();
    let sign = main_sign(heads.iter().flatten());
    let names: HashSet<_> = heads
        .iter()
        .flatten()
        .filter(|it| it.has_arrow() || Some(it.sign) == sign)
        .map(|it| it.name.clone())
        .collect();
    let notes = Notes { rules: Vec::new(), start: None, declarations: Vec::new() };
    let mut reader = Reader {
        notes,
        sign,
        used: used_words(&heads),
        names,
        comments: Vec::new(),
        margin: 0,
        is_open: false,
        remarks,
    };
    for (line, head) in lines.into_iter().zip(heads) {
        match line {
            Line::Comment(text) => reader.comments.extend(comment_lines(text)),
            Line::Declaration(text) => reader.notes.declarations.push(text.to_owned()),
            Line::Text(text) => reader.line(text, head),
        }
    }
    let Reader { mut notes, comments, .. } = reader;
    remarks.check()?;
    let Some(last) = notes.rules.last_mut() else {
        return Err(remarks.syntax(Span::default(), "the file has no rule, such as `S -> aSb | ε`"));
    };
    last.comments.extend(comments);
    Ok(notes)
}

enum Line<'a> {
    Text(Scanner<'a>),
    Comment(&'a str),
    Declaration(&'a str),
}

/// Leaves out blank lines.
fn classify<'a>(source: &'a str, remarks: &mut Remarks) -> Translated<Vec<Line<'a>>> {
    let (mut classified, mut comment_end) = (Vec::new(), 0);
    for mut line in lines(source) {
        line.offset = line.offset.max(comment_end).min(line.source.len());
        line.take_while(is_space);
        let start = line.offset;
        if let Some(opener) = line.eat_any(&["/*", "(*"]) {
            let mut rest = Scanner { source, ..line };
            let comment = rest.take_until(if opener == "/*" { "*/" } else { "*)" });
            classified.push(Line::Comment(comment.ok_or_else(|| rest.unclosed(start, "comment", remarks))?));
            comment_end = rest.offset;
            line.offset = comment_end.min(line.source.len());
            line.take_while(is_space);
        }
        let is_arrow = ARROWS.iter().any(|arrow| line.at(arrow));
        if starts_declaration(line) {
            classified.push(Line::Declaration(line.rest().trim_end()));
        } else if !is_arrow && ["#", ";", "//", "--", "%", "==", "```"].iter().any(|opener| line.at(opener)) {
            classified.push(Line::Comment(if line.at("`") {
                ""
            } else {
                line.rest().trim_start_matches('%')
            }));
        } else if line.peek().is_some() {
            classified.push(Line::Text(line));
        }
    }
    Ok(classified)
}

/// A label such as `R1:` or `P = {` may come first.
fn head(line: Scanner<'_>) -> Option<Head<'_>> {
    let head = Head::at(line)?;
    let mut after = head.body;
    after.take_while(|it| is_blank(it) || it == '{');
    Some(Head::at(after).filter(|inner| inner.has_arrow() && !head.has_arrow()).unwrap_or(head))
}

/// The sign that defines rules in a file without arrows: the commonest, and of those the last.
fn main_sign<'a, 'h>(heads: impl Iterator<Item = &'h Head<'a>>) -> Option<&'a str>
where
    'a: 'h,
{
    let mut counts = HashMap::<_, (usize, usize)>::new();
    for (place, head) in heads.enumerate() {
        if head.has_arrow() {
            return None;
        }
        let count = counts.entry(head.sign).or_default();
        *count = (count.0 + usize::from(!head.has_several_words()), place);
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(sign, _)| sign)
}

/// The words and the capitals on the right of any sign.
fn used_words(heads: &[Option<Head<'_>>]) -> HashSet<String> {
    let mut used = HashSet::new();
    for head in heads.iter().flatten() {
        let body = plain_name(head.body.rest());
        used.extend(body.split(|it| is_space(it) || it == '|').map(str::to_owned));
        used.extend(body.chars().filter(|it| it.is_uppercase() && head.has_arrow()).map(String::from));
    }
    used
}

struct Reader<'a, 'r> {
    notes: Notes<'a>,
    sign: Option<&'a str>,
    names: HashSet<String>,
    used: HashSet<String>,
    /// Those that wait for the next rule.
    comments: Vec<String>,
    /// How far the last rule is indented, and whether it ends in its arrow or a `|`.
    margin: usize,
    is_open: bool,
    remarks: &'r mut Remarks,
}

impl<'a> Reader<'a, '_> {
    fn line(&mut self, line: Scanner<'a>, head: Option<Head<'a>>) {
        let indent = line.source[..line.offset]
            .chars()
            .rev()
            .take_while(|&it| is_blank(it))
            .filter(|it| it.is_whitespace())
            .count();
        let mut after_label = line;
        skip_label(&mut after_label);
        let is_in_rule = !self.notes.rules.is_empty();
        match head {
            Some(head) if self.is_rule(&head, is_in_rule && indent > self.margin) => {
                self.margin = indent;
                self.rule(head);
            }
            Some(head)
                if head.name.to_lowercase().starts_with("start")
                    && self.names.contains(&plain_name(head.body.rest())) =>
            {
                self.notes.start = Some(plain_name(head.body.rest()));
            }
            _ if !is_in_rule => self.title(line),
            _ if after_label.at("|") || after_label.at("/") => self.body(after_label),
            _ if ARROWS.iter().any(|arrow| after_label.at(arrow)) => {
                let start = after_label.offset;
                after_label.eat_any(&ARROWS);
                self.push(Stretch::Arrow(after_label.span_from(start)));
                self.body(after_label);
            }
            _ if self.is_open || indent > self.margin => self.body(line),
            _ if line.rest().trim_end() == "}" => {}
            _ if head.is_some()
                || line.rest().split(|it: char| !it.is_alphabetic()).any(|word| self.is_prose(word)) =>
            {
                self.title(line)
            }
            _ => {
                let span = Span::new(line.offset, line.source.len());
                let help = "start it with `|` if it is an alternative, or with `//` if it is a comment";
                self.remarks.untranslatable(span, "this line, which starts no rule", help);
            }
        }
    }

    fn is_rule(&self, head: &Head<'_>, is_indented: bool) -> bool {
        let is_used = self.used.contains(&head.name);
        let is_set = head.body.rest().trim_start().starts_with('{') && head.body.rest().contains(',');
        if head.has_arrow() {
            true
        } else if head.has_several_words() || is_set && head.sign == "=" {
            false
        } else if Some(head.sign) == self.sign {
            is_used || !TITLE_WORDS.contains(&&*head.name.to_lowercase())
        } else {
            is_used && !is_indented && !self.names.contains(&head.name)
        }
    }

    fn is_prose(&self, word: &str) -> bool {
        word.len() > 3
            && word.chars().skip(1).all(char::is_lowercase)
            && !self.names.contains(word)
            && !self.used.contains(word)
    }

    fn title(&mut self, line: Scanner<'a>) {
        let text = line.rest().trim_end();
        let span = Span::new(line.offset, line.offset + text.len());
        if ["->", "→", "::="].iter().any(|arrow| text.contains(arrow)) {
            let help = "a rule has one name before its arrow; if this is a comment, start it with `//`";
            self.remarks.untranslatable(span, "this line", help);
        }
        self.remarks.assumed(span, format!("{} is a title or a comment", quote(text)));
        self.comments.extend(comment_lines(text));
    }

    fn rule(&mut self, head: Head<'a>) {
        let is_in_braces = head.body.source[..head.span.start].trim_end_matches(is_blank).ends_with('{');
        let mut next = Some(head);
        while let Some(head) = next.take() {
            if head.has_several_words() {
                let help =
                    "a context-free rule has one name before its arrow; join the words of a name with `-`";
                self.remarks.untranslatable(head.span, &quote(&head.name), help);
            }
            let comments = std::mem::take(&mut self.comments);
            self.notes.rules.push(Rule {
                name: head.name.clone(),
                span: head.span,
                comments,
                body: Vec::new(),
            });
            let mut body = head.body;
            next = self.next_rule_on_line(&mut body, &head);
            if next.is_none() && is_in_braces {
                body.source = body
                    .source
                    .trim_end()
                    .strip_suffix('}')
                    .filter(|rest| rest.len() >= body.offset)
                    .unwrap_or(body.source);
            }
            self.body(body);
        }
    }

    /// In `S -> AB, A -> a`. The body is cut before it.
    fn next_rule_on_line(&mut self, body: &mut Scanner<'a>, head: &Head<'a>) -> Option<Head<'a>> {
        let mut scanner = *body;
        loop {
            let end = scanner.offset;
            if scanner.quoted().is_some() {
                continue;
            } else if scanner.at("//") || scanner.at("/*") || scanner.at("# ") {
                return None;
            }
            if matches!(scanner.bump()?, ',' | ';') {
                scanner.take_while(is_blank);
                let next = Head::at(scanner)
                    .filter(|next| next.sign == head.sign && next.has_arrow() && !next.has_several_words());
                if let Some(next) = next {
                    self.names.insert(next.name.clone());
                    body.source = &body.source[..end];
                    return Some(next);
                }
            }
        }
    }

    /// Adds the rest of a line to the last rule, without its comments and its number.
    fn body(&mut self, mut text: Scanner<'a>) {
        let (mut scanner, mut has_symbol) = (text, false);
        loop {
            scanner.take_while(is_space);
            let (start, is_apart) = (scanner.offset, scanner.follows_space());
            if scanner.quoted().is_some() {
                has_symbol = true;
                continue;
            }
            let mut after = scanner;
            let comment = if after.at("/*") && after.ahead()[2..].contains("*/") {
                after.eat("/*");
                after.take_until("*/").unwrap_or_default()
            } else if is_apart && self.starts_remark(scanner, has_symbol) {
                after.take_line()
            } else if is_apart && has_symbol && scanner.at("(") && is_number(scanner.ahead()) {
                after.take_line();
                ""
            } else {
                let Some(next) = scanner.bump() else { break };
                has_symbol = next != '|';
                continue;
            };
            self.push(Stretch::Text(Scanner { source: &text.source[..start], ..text }));
            if let Some(rule) = self.notes.rules.last_mut() {
                rule.comments.extend(comment_lines(comment));
            }
            (text, scanner) = (after, after);
        }
        self.is_open = !has_symbol
            && (text.rest().contains('|')
                || self.notes.rules.last().is_some_and(|rule| rule.body.is_empty()));
        self.push(Stretch::Text(text));
    }

    fn starts_remark(&mut self, mut scanner: Scanner<'a>, has_symbol: bool) -> bool {
        let start = scanner.offset;
        if scanner.eat("//") {
            return !scanner.ahead().trim_start().starts_with('|');
        }
        let Some(sign) = scanner.eat_any(&["#", ";", "--"]).filter(|_| has_symbol) else { return false };
        let rest: Vec<_> = scanner.ahead().split_whitespace().take_while(|word| *word != "|").collect();
        let is_remark = is_remark(sign, &rest, |word| self.names.contains(word));
        if is_remark {
            self.remarks.assumed(scanner.span_from(start), format!("`{sign}` before words starts a comment"));
        }
        is_remark
    }

    fn push(&mut self, stretch: Stretch<'a>) {
        if let Some(rule) = self.notes.rules.last_mut() {
            rule.body.push(stretch);
        }
    }
}

/// `(1)` or `(2.3)`, and nothing more.
fn is_number(text: &str) -> bool {
    let inside = text.trim_end().strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or_default();
    inside.starts_with(is_word_character) && inside.chars().all(|it| it.is_ascii_digit() || it == '.')
}
