//! Splits the text of rules into symbols, where spaces need not part them: `E->TE'`, `S->aSb|ab`, `F->(E)|id`.

use std::collections::HashSet;

use ll1_gen::tooling::foreign::is_letter_run;
use ll1_gen::tooling::grammar::Span;

use super::layout::{Notes, Stretch};
use crate::import::draft::declared_tokens;
use crate::import::head::{bracketed_name, is_prime, plain_name};
use crate::import::remarks::{Remarks, Translated, quote};
use crate::import::scanner::{Scanner, is_space, is_word_character};

#[derive(Clone)]
pub struct Symbol {
    pub text: String,
    pub span: Span,
    pub sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// A rule or a declared token.
    Name,
    Quoted,
    Bare,
}

/// Words that notes use as one terminal, even among terminals of one letter.
const WORDS: &str = "and begin bool break call case char class const digit div do done else elif empty end endif eof eps \
    epsilon expr false fi float for func id ident if in int lambda let letter mod name nil not null num number od of or other \
    print proc read real repeat return skip stmt string then to true until var void while write xor";
/// Longer ones come before their prefixes.
const OPERATORS: [&str; 22] = [
    "::=", "...", "->", "=>", ":=", "==", "!=", "<=", ">=", "<>", "&&", "++", "--", "**", "<<", ">>", "+=",
    "-=", "*=", "..", "::", "···",
];
const BARS: [char; 6] = ['|', '∣', '│', '¦', '｜', '⏐'];
/// No longer word is looked into, nor is a name.
const LONGEST: usize = 200;

/// The symbols of each rule, with the bars between its alternatives.
pub fn split(notes: &Notes<'_>, remarks: &mut Remarks) -> Translated<Vec<Vec<Symbol>>> {
    let capitals = notes.rules.iter().filter(|rule| is_capital(&rule.name)).count();
    let mut splitter = Splitter {
        names: notes
            .rules
            .iter()
            .map(|rule| rule.name.clone())
            .chain(declared_tokens(&notes.declarations))
            .collect(),
        is_lettered: 2 * capitals >= notes.rules.len(),
        is_compact: false,
        letters: HashSet::new(),
    };
    // A first reading, which splits only where it must, shows how the notes are written.
    for rule in &notes.rules {
        let symbols = splitter.rule(&rule.body, &mut Remarks::default());
        for pair in symbols.windows(2).filter(|pair| pair[0].span.end == pair[1].span.start) {
            let has_name = pair.iter().any(|symbol| symbol.sort == Sort::Name);
            splitter.is_compact |=
                has_name && !pair.iter().any(|symbol| symbol.is("|") || symbol.is(";") || symbol.is("."));
        }
        let terminals = symbols.iter().filter(|symbol| symbol.sort != Sort::Name);
        splitter.letters.extend(terminals.filter_map(|symbol| symbol.text.parse::<char>().ok()));
    }
    let bodies = notes.rules.iter().map(|rule| splitter.rule(&rule.body, remarks)).collect();
    remarks.check()?;
    Ok(bodies)
}

impl Symbol {
    pub fn is(&self, sign: &str) -> bool {
        self.sort == Sort::Bare && self.text == sign
    }
}

struct Splitter {
    names: HashSet<String>,
    /// Its rules are mostly named by one capital, so that any capital in a word may be one.
    is_lettered: bool,
    /// Some name touches another symbol.
    is_compact: bool,
    /// The terminals of one character.
    letters: HashSet<char>,
}

impl Splitter {
    fn rule(&self, body: &[Stretch<'_>], remarks: &mut Remarks) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for stretch in body {
            match *stretch {
                Stretch::Arrow(span) => symbols.push(Symbol { text: "|".to_owned(), span, sort: Sort::Bare }),
                Stretch::Text(mut scanner) => loop {
                    scanner.take_while(is_space);
                    if scanner.peek().is_none() {
                        break;
                    }
                    self.word(&mut scanner, &mut symbols, remarks);
                },
            }
        }
        symbols
    }

    /// Takes at least one character.
    fn word(&self, scanner: &mut Scanner<'_>, symbols: &mut Vec<Symbol>, remarks: &mut Remarks) {
        let start = scanner.offset;
        let follows_symbol = symbols.last().is_some_and(|last| !last.is("|"));
        let (text, sort) = if let Some(text) = scanner.quoted() {
            if text.split_whitespace().any(|word| self.names.contains(word))
                && text.starts_with(' ')
                && text.ends_with(' ')
            {
                let help = "if the quotes are terminals, write each as `'\"'`";
                remarks.untranslatable(scanner.span_from(start), "quotes round a name", help);
            }
            (text, Sort::Quoted)
        } else if let Some(name) = self.bracketed(scanner) {
            if !self.names.contains(&name) && !["<empty>", "<epsilon>", "<eps>"].contains(&&*name) {
                remarks.assumed(
                    scanner.span_from(start),
                    format!("{} heads no rule, so it is a terminal", quote(&name)),
                );
            }
            let sort = if self.names.contains(&name) { Sort::Name } else { Sort::Bare };
            (name, sort)
        } else if let Some(mark) =
            scanner.eat_any(&["%empty", "(empty)", r"\epsilon", r"\varepsilon", r"\lambda"])
        {
            (mark.to_owned(), Sort::Bare)
        } else if scanner.peek().is_some_and(is_word_character) {
            return self.letters(scanner, symbols, remarks);
        } else if follows_symbol && scanner.at("||") && !scanner.ahead()[2..].trim().is_empty() {
            remarks.assumed(Span::new(start, start + 2), "`||` is a terminal");
            (scanner.advance(2).to_owned(), Sort::Bare)
        } else if scanner.peek().is_some_and(|it| BARS.contains(&it)) {
            scanner.bump();
            ("|".to_owned(), Sort::Bare)
        } else {
            let sign = self.sign(scanner).replace(['−', '–'], "-").replace('∗', "*");
            if matches!(&*sign, "->" | "→" | "::=") && self.is_lettered {
                let help = "start each rule on a line of its own, or put the terminal in quotes";
                remarks.untranslatable(scanner.span_from(start), "a second arrow", help);
            } else if sign == "%" && scanner.at("prec") {
                remarks.untranslatable(
                    scanner.span_from(start),
                    "`%prec` in classroom notation",
                    "add it to the result",
                );
            }
            (sign, Sort::Bare)
        };
        symbols.push(Symbol { text, span: scanner.span_from(start), sort });
    }

    /// Where no rule is named so, `<` and `>` are terminals.
    fn bracketed(&self, scanner: &mut Scanner<'_>) -> Option<String> {
        let mut after = *scanner;
        let name = bracketed_name(&mut after)?;
        let inside = name.trim_matches(['<', '>']);
        let is_name = self.names.contains(&name)
            || !self.names.contains(inside) && (!self.is_lettered || inside.chars().all(char::is_lowercase));
        is_name.then(|| {
            *scanner = after;
            name
        })
    }

    /// Signs that stand apart are one terminal, unless they have a bracket.
    fn sign<'a>(&self, scanner: &mut Scanner<'a>) -> &'a str {
        let ahead = scanner
            .follows_space()
            .then(|| scanner.ahead().split(is_space).next())
            .flatten()
            .unwrap_or_default();
        let is_joinable = |it: char| it.is_ascii_punctuation() && !"()[]{},;|\"'".contains(it);
        let is_directive = ahead
            .strip_prefix(['#', '@', '\\'])
            .is_some_and(|word| word.len() > 2 && word.chars().all(char::is_lowercase));
        if !self.is_compact && !ahead.is_empty() && (ahead.chars().all(is_joinable) || is_directive) {
            return scanner.advance(ahead.len());
        }
        scanner
            .eat_any(&OPERATORS)
            .unwrap_or_else(|| scanner.advance(scanner.peek().map_or(0, char::len_utf8)))
    }

    /// A run of letters, digits and primes, perhaps with hyphens.
    fn letters(&self, scanner: &mut Scanner<'_>, symbols: &mut Vec<Symbol>, remarks: &mut Remarks) {
        let (start, mut whole) = (scanner.offset, *scanner);
        let is_letter = |it| is_word_character(it) || is_prime(it);
        whole.take_while(is_letter);
        let first_part = whole;
        while whole.offset - start < LONGEST
            && whole.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_word_character))
        {
            whole.bump();
            whole.take_while(is_letter);
        }
        let text = &scanner.source[start..whole.offset];
        let is_word =
            |part: &str| part.len() > 1 && !self.names.contains(part) && !part.contains(char::is_uppercase);
        let is_one =
            self.names.contains(&plain_name(text)) || !self.is_compact && text.split('-').all(is_word);
        *scanner = if is_one { whole } else { first_part };

        let run = &scanner.source[start..scanner.offset];
        let (stem, next) =
            (run.trim_end_matches(char::is_numeric), scanner.ahead().split_whitespace().next());
        let has_neighbour =
            symbols.last().is_some_and(|last| !last.is("|")) || next.is_some_and(|it| !it.starts_with(BARS));
        let is_apart = scanner.source[..start].ends_with(is_space) && scanner.peek().is_none_or(is_space);
        if stem != run && is_apart && has_neighbour && self.names.contains(stem) && !self.names.contains(run)
        {
            remarks.assumed(
                scanner.span_from(start),
                "among spaced symbols, a number after a name is a subscript",
            );
            return symbols.push(Symbol {
                text: stem.to_owned(),
                span: scanner.span_from(start),
                sort: Sort::Name,
            });
        }
        let mut at = start;
        for piece in self.pieces(run) {
            let (text, span) = (plain_name(piece), Span::new(at, at + piece.len()));
            let sort = if self.names.contains(&text) { Sort::Name } else { Sort::Bare };
            if sort == Sort::Bare && text.ends_with('\'') && self.names.contains(text.trim_end_matches('\''))
            {
                remarks.untranslatable(
                    span,
                    &format!("{}, which heads no rule", quote(&text)),
                    "add a rule for it",
                );
            }
            symbols.push(Symbol { text, span, sort });
            at = span.end;
        }
    }

    fn pieces<'w>(&self, run: &'w str) -> Vec<&'w str> {
        if run.len() > LONGEST || self.names.contains(&plain_name(run)) || self.is_one_word(run) {
            return vec![run];
        }
        let (mut pieces, mut rest) = (Vec::new(), run);
        while let Some(first) = rest.chars().next() {
            let length = if let Some(name) = self.name_at(rest) {
                name.len()
            } else if !self.is_lettered {
                return vec![run];
            } else if first.is_uppercase() {
                let capitals = rest.find(|it: char| !it.is_uppercase()).unwrap_or(rest.len());
                let is_word = capitals > 1 && self.is_one_word(&rest[..capitals]);
                if is_word {
                    capitals
                } else {
                    rest.len() - rest[first.len_utf8()..].trim_start_matches(is_prime).len()
                }
            } else {
                let small = &rest[..rest.find(char::is_uppercase).unwrap_or(rest.len())];
                pieces.extend(self.terminals(small));
                rest = &rest[small.len()..];
                continue;
            };
            pieces.push(&rest[..length]);
            rest = &rest[length..];
        }
        pieces
    }

    /// The longest name that a text starts with, if that starts with a capital and no prime follows.
    fn name_at<'w>(&self, text: &'w str) -> Option<&'w str> {
        let prefixes = (1..=text.len().min(40)).rev().filter_map(|end| text.get(..end));
        let mut names = prefixes.filter(|name| {
            !text[name.len()..].starts_with(is_prime) && self.names.contains(&plain_name(name))
        });
        names.next().filter(|name| name.starts_with(char::is_uppercase))
    }

    /// `ELSE`, `NUM`, `Epsilon` or `Stop`, which are no runs of symbols although they have capitals.
    fn is_one_word(&self, run: &str) -> bool {
        let is_name = |letter: char| self.names.contains(&letter.to_string());
        let (lower, rest) = (run.to_lowercase(), &run[run.chars().next().map_or(0, char::len_utf8)..]);
        if run.chars().all(|it| it.is_uppercase() || it == '_') {
            let names = run.chars().filter(|&it| is_name(it)).count();
            run.len() > 1
                && (names == 0 && !self.is_compact
                    || is_known(&lower) && (names < run.len() || lower.len() > 3)
                    || run.contains('_')
                    || !self.is_compact && run.len() > 3 && names < run.len())
        } else {
            let is_capitalised = run.starts_with(char::is_uppercase) && rest.chars().all(char::is_lowercase);
            is_capitalised
                && (is_known(&lower) && lower.len() > 2
                    || rest.len() > 2 && !is_known(rest) && self.is_wordlike(rest))
        }
    }

    /// Splits a run without capitals.
    fn terminals<'w>(&self, run: &'w str) -> Vec<&'w str> {
        let is_run = is_letter_run(run, |letter| self.letters.contains(&letter));
        if !is_run && (!self.is_compact || is_known(run)) || run.contains('_') {
            return vec![run];
        } else if let Some(words) = known_words(run).filter(|_| !is_run) {
            return words;
        } else if !is_run && run.len() > 3 && self.is_wordlike(run) {
            return vec![run];
        }
        run.split_inclusive(|_| true).collect()
    }

    fn is_wordlike(&self, run: &str) -> bool {
        let is_vowel = |it| "aeiouy".contains(it);
        let is_foreign = |it: char| it > 'h' && it < 'x' && !self.letters.contains(&it);
        run.chars().all(char::is_alphabetic) && run.contains(is_vowel) && run.contains(is_foreign)
    }
}

fn is_known(word: &str) -> bool {
    WORDS.split(' ').any(|known| known == word)
}

/// `printid` as `print id`.
fn known_words(run: &str) -> Option<Vec<&str>> {
    let (mut words, mut rest) = (Vec::new(), run);
    while !rest.is_empty() {
        let length = WORDS.split(' ').filter(|word| rest.starts_with(word)).map(str::len).max()?;
        words.push(&rest[..length]);
        rest = &rest[length..];
    }
    Some(words)
}

/// `E`, `E'` or `A1`.
fn is_capital(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_uppercase)
        && letters.all(|it| it == '\'' || it == '_' || it.is_numeric())
}
