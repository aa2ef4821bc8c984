//! From a draft to the text of a `.ll1` file.

use std::collections::HashSet;
use std::ops::Range;

use ll1_gen::tooling::grammar::{Associativity, Notation};
use ll1_rt::printing::is_unsafe;

use super::class::Class;
use super::draft::{Alternative, Draft, Rule, Token, declared_tokens};
use super::expr::{Count, Expr};

const WIDTH: usize = 110;
/// Rules with longer names start their alternatives on the next line.
const WIDEST_HEAD: usize = 24;

pub struct Printed {
    pub text: String,
    /// Where the parts of the draft are, so that a diagnostic can be traced back. Inner ones come first.
    places: Vec<(Range<usize>, Part)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Rule(usize),
    Precedence { rule: usize, alternative: usize },
    Level(usize),
    LevelSymbol { line: usize, symbol: usize },
    Ambiguous(usize),
}

pub fn print(draft: &Draft) -> Printed {
    let names = draft
        .rules
        .iter()
        .map(|rule| rule.name.clone())
        .chain(declared_tokens(&draft.declarations))
        .collect();
    let mut printer = Printer { draft, names, printed: Printed { text: String::new(), places: Vec::new() } };
    for declaration in &draft.declarations {
        printer.write(&format!("{}\n", declaration.replace(is_unsafe, " ")));
    }
    printer.tokens();
    printer.levels();
    printer.choices();
    let starts = [&draft.starts[..], &draft.spare_starts].concat();
    if starts.iter().any(|start| *start != draft.rules[0].name) {
        printer.declaration("%start", &starts.iter().map(|name| hyphenated(name)).collect::<Vec<_>>());
    }
    printer.blank_line();
    let margin = draft.rules.iter().map(|rule| width(&rule.name)).filter(|&it| it <= WIDEST_HEAD).max();
    for (index, rule) in draft.rules.iter().enumerate() {
        printer.comments(&rule.comments);
        let start = printer.printed.text.len();
        match draft.notation {
            Notation::Full => printer.full_rule(index, rule),
            Notation::Textbook => printer.textbook_rule(rule, margin.unwrap_or(0)),
        }
        printer.mark(start, Part::Rule(index));
    }
    let mut printed = printer.printed;
    printed.text.truncate(printed.text.trim_end().len() + 1);
    printed
}

impl Printed {
    /// The parts that hold a byte of the text, from the inside out.
    pub fn parts_at(&self, offset: usize) -> impl Iterator<Item = Part> {
        self.places.iter().filter(move |(place, _)| place.contains(&offset)).map(|&(_, part)| part)
    }
}

pub fn comment(text: &str) -> String {
    format!("// {}", text.replace(is_unsafe, " ")).trim_end().to_owned() + "\n"
}

struct Printer<'d> {
    draft: &'d Draft,
    /// Of the rules and the declared tokens.
    names: HashSet<String>,
    printed: Printed,
}

impl Printer<'_> {
    fn tokens(&mut self) {
        let tokens = &self.draft.tokens;
        let bare: Vec<_> =
            tokens.iter().filter(|it| it.pattern.is_none()).map(|it| it.name.clone()).collect();
        if !bare.is_empty() {
            self.write("// Give these tokens patterns, or supply them from a lexer of your own.\n");
            self.declaration("%token", &bare);
            self.blank_line();
        }
        for Token { name, pattern, is_trivia, comments, .. } in tokens {
            let pattern = match pattern {
                Some(Expr::Literal(literal)) => literal.quoted(),
                Some(pattern) => format!("/{}/", regex(pattern)),
                None => continue,
            };
            self.comments(comments);
            self.write(&format!("{} {name} = {pattern};\n", if *is_trivia { "%skip" } else { "%token" }));
        }
        self.blank_line();
        for Token { name, description, .. } in tokens {
            if let Some(description) =
                description.as_ref().filter(|it| !it.contains(char::is_control) && !it.trim().is_empty())
            {
                self.write(&format!("%describe {name} {description:?};\n"));
            }
        }
        self.blank_line();
    }

    fn levels(&mut self) {
        for (index, level) in self.draft.levels.iter().enumerate() {
            let keyword = match level.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::None => "%nonassoc",
            };
            let symbols: Vec<_> = level.symbols.iter().map(item).collect();
            let start = self.printed.text.len();
            if level.is_idle && level.is_added {
                continue;
            } else if level.is_idle {
                self.write(&comment(&format!("Settles nothing: {keyword} {};", symbols.join(" "))));
            } else {
                for (symbol, place) in self.declaration(keyword, &symbols).into_iter().enumerate() {
                    self.printed.places.push((place, Part::LevelSymbol { line: index, symbol }));
                }
            }
            self.mark(start, Part::Level(index));
        }
        self.blank_line();
    }

    fn choices(&mut self) {
        let Draft { ambiguous, needs_lookahead, .. } = self.draft;
        if !ambiguous.is_empty() {
            self.write("// The text of each of these may also be read as other tokens.\n");
            let tokens: Vec<_> = ambiguous.iter().map(item).collect();
            for (token, place) in self.declaration("%lookahead", &tokens).into_iter().enumerate() {
                self.printed.places.push((place, Part::Ambiguous(token)));
            }
        }
        if *needs_lookahead {
            self.write(
                "// One token cannot decide every choice. Without this line, `ll1 check` shows where.\n",
            );
            self.write("%lookahead;\n");
        }
        self.blank_line();
    }

    fn full_rule(&mut self, index: usize, rule: &Rule) {
        let own_kind = (rule.name.starts_with('_') && !rule.is_helper).then_some(&rule.name);
        let kind = rule.kind.as_ref().or(own_kind).map(|kind| format!("=> {kind}"));
        let words = |alternative: &Alternative| {
            let mut words = sequence_words(&alternative.body);
            words.extend(kind.clone());
            let precedence = alternative.precedence.as_ref().filter(|precedence| !precedence.is_evident);
            words.extend(precedence.map(|it| format!("%prec {}", item(&it.symbol))));
            words
        };
        let alternatives: Vec<_> = rule.alternatives.iter().map(words).collect();
        let is_list = alternatives.iter().all(|words| words.len() == 1);
        let length: usize = alternatives.iter().flatten().map(|word| width(word) + 3).sum();
        let is_short = alternatives.len() <= 2 && width(&rule.name) + length < WIDTH * 2 / 3;
        let is_tall = !is_list && !is_short && alternatives.len() > 1;
        let indent = if width(&rule.name) > WIDEST_HEAD { 4 } else { width(&rule.name) + 1 };
        if is_tall {
            self.blank_line_unless_commented(rule);
        }
        self.write(&rule.name);
        for (alternative, words) in alternatives.iter().enumerate() {
            let is_first = alternative == 0;
            if is_tall && (!is_first || width(&rule.name) > WIDEST_HEAD) {
                self.new_line(indent - 1);
            }
            self.word(&format!("{} {}", if is_first { '=' } else { '|' }, words[0]), indent);
            for word in &words[1..] {
                let start = self.printed.text.len();
                self.word(word, indent + 4);
                if word.starts_with("%prec") {
                    self.mark(start, Part::Precedence { rule: index, alternative });
                }
            }
        }
        self.write(if is_tall { ";\n\n" } else { ";\n" });
    }

    fn textbook_rule(&mut self, rule: &Rule, margin: usize) {
        self.write(&format!("{:margin$}", hyphenated(&rule.name)));
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let symbol = |symbol: &Expr| match symbol {
                Expr::Literal(literal) if self.can_be_bare(&literal.text) => literal.text.clone(),
                Expr::Name(name) => hyphenated(name),
                _ => item(symbol),
            };
            let symbols: Vec<_> = alternative.body.items().iter().map(symbol).collect();
            let body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
            self.word(&format!("{} {body}", if index == 0 { "->" } else { "|" }), margin + 2);
        }
        self.write("\n");
    }

    /// Whether the textbook notation reads this word as a terminal, and as no more than that.
    fn can_be_bare(&self, text: &str) -> bool {
        let is_word = text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let is_sign = text.chars().all(|it| "+-*/()[]{}<>=,;.:!?&^@".contains(it));
        let has_meaning = ["epsilon", "lambda", "eof", "EOF"].contains(&text)
            || ["//", "/*", "->", "::="].iter().any(|sign| text.contains(sign));
        (is_word || is_sign)
            && !has_meaning
            && !self.names.contains(text)
            && !self.draft.quoted.contains(text)
    }

    /// Returns where the words are.
    fn declaration(&mut self, keyword: &str, words: &[String]) -> Vec<Range<usize>> {
        self.write(keyword);
        let mut places = Vec::new();
        for word in words {
            self.word(word, keyword.len() + 1);
            places.push(self.printed.text.len() - word.len()..self.printed.text.len());
        }
        self.write(";\n");
        places
    }

    fn comments(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.blank_line();
        }
        for line in lines {
            self.write(&comment(line));
        }
    }

    /// Writes a space and a word, on a new line if this one is full.
    fn word(&mut self, word: &str, indent: usize) {
        let column = width(self.printed.text.rsplit('\n').next().unwrap_or_default());
        if column > indent + 1 && column + width(word) + 2 > WIDTH && !word.starts_with(['=', '-']) {
            self.new_line(indent - 1);
        }
        self.write(" ");
        self.write(word);
    }

    fn new_line(&mut self, indent: usize) {
        self.write(&format!("\n{:indent$}", ""));
    }

    fn blank_line_unless_commented(&mut self, rule: &Rule) {
        if rule.comments.is_empty() {
            self.blank_line();
        }
    }

    fn blank_line(&mut self) {
        if !self.printed.text.is_empty() && !self.printed.text.ends_with("\n\n") {
            self.write("\n");
        }
    }

    fn write(&mut self, text: &str) {
        self.printed.text.push_str(text);
    }

    fn mark(&mut self, start: usize, part: Part) {
        self.printed.places.push((start..self.printed.text.len(), part));
    }
}

/// An expression as one item of a sequence.
fn item(expr: &Expr) -> String {
    item_words(expr).join(" ")
}

/// The same as words, between which a line may break.
fn item_words(expr: &Expr) -> Vec<String> {
    let (mut words, before, after) = match expr {
        Expr::Name(name) => return vec![name.clone()],
        Expr::Literal(literal) => return vec![literal.quoted()],
        Expr::EndOfInput => return vec!["$".to_owned()],
        Expr::Sequence(_) | Expr::Choice(_) => {
            let branches: Vec<_> = expr.branches().iter().map(sequence_words).collect();
            (branches.join(&"|".to_owned()), "(", ")".to_owned())
        }
        Expr::Repeat(inner, count) => (item_words(inner), "", suffix(*count)),
        Expr::Class(_) | Expr::Except(..) => unreachable!("classes and exceptions have become tokens"),
    };
    let last = words.len() - 1;
    words[0].insert_str(0, before);
    words[last].push_str(&after);
    words
}

/// At least one.
fn sequence_words(expr: &Expr) -> Vec<String> {
    match expr.items() {
        [] => vec!["ε".to_owned()],
        items => items.iter().flat_map(item_words).collect(),
    }
}

fn regex(pattern: &Expr) -> String {
    if let Some(class) = pattern.as_class() {
        return class.to_string();
    }
    let grouped = |part: &Expr, needs_group: bool| {
        if needs_group && part.as_class().is_none() { format!("({})", regex(part)) } else { regex(part) }
    };
    match pattern {
        Expr::Literal(literal) => Class::of_each(literal).map(|class| class.to_string()).collect(),
        Expr::Sequence(items) => items.iter().map(|it| grouped(it, matches!(it, Expr::Choice(_)))).collect(),
        Expr::Choice(branches) => branches.iter().map(regex).collect::<Vec<_>>().join("|"),
        Expr::Repeat(inner, count) => grouped(inner, true) + &suffix(*count),
        _ => unreachable!("a pattern has only characters"),
    }
}

fn suffix(count: Count) -> String {
    match (count.sign(), count.most) {
        (Some(sign), _) => sign.to_string(),
        (None, None) => format!("{{{},}}", count.least),
        (None, Some(most)) if most == count.least => format!("{{{most}}}"),
        (None, Some(most)) => format!("{{{},{most}}}", count.least),
    }
}

/// A name of the textbook notation has no space.
fn hyphenated(name: &str) -> String {
    name.replace(' ', "-")
}

fn width(text: &str) -> usize {
    text.chars().count()
}
