//! Random token sets and texts, against the oracle.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;
use ll1_rt::lexer::{Stream, lex};

use crate::Lexer;
use crate::oracle::{self, Action, Matcher, Pattern, Regex};

/// Without an `a`, no pattern loops as the body of a string does, so invalid text ends at the next match.
const ALPHABET: [char; 10] = ['x', 'y', '\n', 'z', '\r', '0', ' ', 'é', '語', '😀'];

/// So many bytes get the wide table, with any number of states that it can hold.
const WIDE_TEXT: usize = 132_000;

#[test]
fn short_texts_agree_with_the_oracle() {
    for_random_lexers(0..400, |random, modes, lexer, source| {
        for _ in 0..8 {
            let len = random.usize(0..100);
            let text = text(random, modes, len);
            assert_eq!(lexer.pieces(&text), oracle::pieces(modes, &text), "{source}{text:?}");
        }
    });
}

#[test]
fn long_texts_agree_with_the_oracle() {
    for_random_lexers(400..420, |random, modes, lexer, source| {
        let text = text(random, modes, 10_000);
        assert!(lexer.pieces(&text) == oracle::pieces(modes, &text), "{source}{text:?}");
    });
}

/// `pieces` compares the two lexers, which is much cheaper than asking the oracle.
#[test]
fn the_fast_lexer_agrees_with_the_exact_one_across_blocks() {
    for_random_lexers(420..620, |random, modes, lexer, _| {
        let len = random.usize(200..15_000);
        assert!(!lexer.pieces(&text(random, modes, len)).is_empty());
    });
}

/// Lanes begin inside strings and comments, which look like code and hide each other's openers.
#[test]
fn the_wide_table_of_a_long_text_agrees_with_the_exact_lexer() {
    for_random_lexers(3000..3040, |random, modes, lexer, source| {
        let piece = text(random, modes, 3000);
        lexer.built.with_tables(|tables| {
            let text = piece.repeat(1 + WIDE_TEXT / piece.len());
            assert!(lex(&tables, &text).iter().eq(Stream::new(&tables, &text)), "{source}");
        });
    });
}

#[test]
fn the_last_states_that_a_wide_table_can_hold_are_like_any_others() {
    let mut sizes = Vec::new();
    for len in 240..256 {
        let word = "x".repeat(len);
        let lexer = Lexer::of_tokens(&format!(r#"%token WORD = "{word}"; %token SIGN = /[yé]/;"#));
        let text = format!("{word}y{word}{word}é").repeat(WIDE_TEXT / 700);
        lexer.built.with_tables(|tables| {
            assert!(lex(&tables, &text).iter().eq(Stream::new(&tables, &text)), "{len}");
            sizes.push(tables.accepts.len());
        });
    }
    assert!(sizes.contains(&256) && sizes.contains(&257), "{sizes:?}");
}

#[test]
fn wrong_guesses_are_repaired() {
    let lexer = Lexer::of_tokens(
        r#"%token NAME = /\p{L}+/; %token NUM = /[0-9]+(\.[0-9]+)?/; %token DOT = "."; %skip SPACE = /\s+/;
        %token STRING = /"([^"\\]|\\["n])*"/; %skip LINE = /#[^\n]*/; %skip BLOCK = "(*" until "*)";"#,
    );
    let common = ["word ", "12.5 ", "\n", "\"a b é c d e f\"", "\"# \\\" (*\"", "\"\"", "# \" 語\n"];
    let rare = ["été", "1.", "(* \" *)", "\"", "\\", "@"];
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let mut text = String::new();
        while text.len() < 14_000 {
            let choices = if random.u64(0..=seed * 20) == 0 { &rare[..] } else { &common };
            text += choices[random.usize(..choices.len())];
        }
        assert!(!lexer.pieces(&text).is_empty());
    }
}

/// The length decides how many lanes, masks and blocks there are, and each of them can end inside a token.
#[test]
fn the_lexers_agree_at_every_length() {
    let lexer = Lexer::of_tokens(
        r#"%token NUM = /[0-9]+(\.[0-9]+)?/; %token STRING = /"[^"]*"/; %token MARK = /[,.]/; %skip SPACE = / +/;"#,
    );
    let words = ["1", "2.5", "31415", " ", "  ", ",", "\"\"", "\"1, é 2\""];
    for seed in 0..3 {
        let mut random = Rng::with_seed(seed);
        let mut text = String::new();
        while text.len() < 1100 {
            let word = words[random.usize(..words.len())];
            for character in word.chars() {
                text.push(character);
                assert!(!lexer.pieces(&text).is_empty());
            }
            // After a second number, a dot would need a fall-back.
            text += if word.starts_with(char::is_numeric) { "," } else { "" };
        }
    }
}

fn for_random_lexers(seeds: std::ops::Range<u64>, check: impl Fn(&mut Rng, &[Vec<Pattern>], &Lexer, &str)) {
    for seed in seeds {
        let random = &mut Rng::with_seed(seed);
        let count = [1, 1, 2, 3][random.usize(..4)];
        let mut modes: Vec<Vec<Pattern>> = (0..count).map(|_| Vec::new()).collect();
        for index in 0..count * random.usize(3..9) {
            let mut pattern = pattern(random, index, count);
            if seed % 2 == 1 {
                pattern.matcher = with_conditions(random, pattern.matcher);
            }
            modes[index % count].push(pattern);
        }
        let (lexer, source) = build(&mut modes);
        check(random, &modes, &lexer, &source);
    }
}

/// Drops the patterns that the generator refuses.
fn build(modes: &mut [Vec<Pattern>]) -> (Lexer, String) {
    loop {
        let mut source = String::new();
        for (mode, patterns) in modes.iter().enumerate() {
            let lines: String = patterns.iter().map(|pattern| format!("{pattern}\n")).collect();
            source += &if mode == 0 { lines } else { format!("%mode m{mode} {{\n{lines}}}\n") };
        }
        let errors = match Lexer::try_new(&format!("{source}start = ;")) {
            Ok(lexer) => return (lexer, source),
            Err(errors) => errors,
        };
        for error in errors {
            assert!(["empty-token", "shadowed-token"].contains(&error.code.name()), "{source}{error:?}");
            let line = source[..error.primary.span.start].lines().last().unwrap();
            let name = line.split(' ').nth(1).unwrap();
            for patterns in modes.iter_mut() {
                patterns.retain(|pattern| pattern.name != name);
            }
        }
    }
}

fn pattern(random: &mut Rng, index: usize, modes: usize) -> Pattern {
    let mut closer = (random.u8(..8) == 0).then(|| characters(random).into_iter().collect::<String>());
    let matcher = match (random.u8(..3), &mut closer) {
        // A literal has only one name, so its length tells it from all others.
        (0, _) if index < 4 => Matcher::Literal((0..=index).map(|_| character(random)).collect()),
        (1, Some(closer)) => {
            closer.insert_str(0, "$1");
            Matcher::Grouped([regex(random, 1), regex(random, 1), regex(random, 1)])
        }
        _ => Matcher::Regex(regex(random, 3)),
    };
    let action = match random.u8(..6) {
        0 if modes > 1 => Some(Action::Push(random.usize(..modes))),
        1 if modes > 1 => Some(Action::Pop),
        _ => None,
    };
    let is_nested = closer.is_some() && random.bool();
    Pattern { name: format!("T{index}"), is_trivia: random.u8(..4) == 0, matcher, closer, is_nested, action }
}

fn with_conditions(random: &mut Rng, matcher: Matcher) -> Matcher {
    let anchored = |random: &mut Rng, regex| match random.u8(..4) {
        0 => Regex::Sequence(Regex::LineStart.into(), Box::new(regex)),
        _ => regex,
    };
    let tested = |random: &mut Rng, tested| match random.u8(..4) {
        0 => Regex::Sequence(Box::new(tested), Regex::Before(regex(random, 0).into()).into()),
        1 => Regex::Sequence(Box::new(tested), Regex::NotBefore(regex(random, 0).into()).into()),
        _ => tested,
    };
    let both = |random: &mut Rng, regex| {
        let regex = anchored(random, regex);
        tested(random, regex)
    };
    match matcher {
        Matcher::Literal(_) => matcher,
        Matcher::Regex(Regex::Choice(first, second)) => {
            Matcher::Regex(Regex::Choice(both(random, *first).into(), both(random, *second).into()))
        }
        Matcher::Regex(regex) => Matcher::Regex(both(random, regex)),
        Matcher::Grouped([before, group, after]) => {
            Matcher::Grouped([anchored(random, before), group, tested(random, after)])
        }
    }
}

fn regex(random: &mut Rng, depth: usize) -> Regex {
    let form = random.u8(..if depth == 0 { 4 } else { 12 });
    let mut inner = || Box::new(regex(random, depth - 1));
    match form {
        0..3 => Regex::OneOf(characters(random)),
        3 => Regex::NoneOf([characters(random), vec!['a']].concat()),
        4..8 => Regex::Sequence(inner(), inner()),
        8 => Regex::Choice(inner(), inner()),
        _ => {
            let inner = inner();
            let min = random.usize(..3);
            Regex::Repeat(inner, min, random.bool().then(|| min + random.usize(1..3)))
        }
    }
}

fn character(random: &mut Rng) -> char {
    ALPHABET[random.usize(..ALPHABET.len()).min(random.usize(..ALPHABET.len()))]
}

fn characters(random: &mut Rng) -> Vec<char> {
    (0..random.usize(1..4)).map(|_| character(random)).collect()
}

/// Mostly matches of the patterns, so that the fast lexer gets far between traps.
fn text(random: &mut Rng, modes: &[Vec<Pattern>], len: usize) -> String {
    let patterns: Vec<_> = modes.iter().flatten().collect();
    let noise = [2, 20, 2000][random.usize(..3)];
    let mut text = String::new();
    while text.len() < len {
        match random.choice(&patterns).filter(|_| random.u32(..noise) > 0) {
            None => text.push(character(random)),
            Some(pattern) => {
                let mut group = String::new();
                match &pattern.matcher {
                    Matcher::Literal(literal) => text += literal,
                    Matcher::Regex(regex) => text += &sample(random, regex),
                    Matcher::Grouped([before, inner, after]) => {
                        group = sample(random, inner);
                        text += &(sample(random, before) + &group + &sample(random, after));
                    }
                }
                text.extend(pattern.closer.iter().map(|closer| closer.replace("$1", &group)));
            }
        }
    }
    text
}

fn sample(random: &mut Rng, regex: &Regex) -> String {
    match regex {
        Regex::OneOf(members) => members[random.usize(..members.len())].into(),
        Regex::LineStart | Regex::Before(_) | Regex::NotBefore(_) => String::new(),
        Regex::NoneOf(_) => character(random).into(),
        Regex::Sequence(first, second) => sample(random, first) + &sample(random, second),
        Regex::Choice(first, _) if random.bool() => sample(random, first),
        Regex::Choice(_, second) => sample(random, second),
        Regex::Repeat(inner, min, max) => {
            let limit = max.unwrap_or(if random.u8(..20) == 0 { 60 } else { 4 });
            (0..random.usize(*min..=limit)).map(|_| sample(random, inner)).collect()
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} = ", if self.is_trivia { "%skip" } else { "%token" }, self.name)?;
        match &self.matcher {
            Matcher::Literal(literal) => write!(f, "{literal:?}")?,
            Matcher::Regex(regex) => write!(f, "/{regex}/")?,
            Matcher::Grouped([before, group, after]) => write!(f, "/{before}({group}){after}/")?,
        }
        if let Some(closer) = &self.closer {
            write!(f, " until {closer:?}{}", if self.is_nested { " nested" } else { "" })?;
        }
        match self.action {
            Some(Action::Push(0)) => write!(f, " push(main);"),
            Some(Action::Push(mode)) => write!(f, " push(m{mode});"),
            Some(Action::Pop) => write!(f, " pop;"),
            None => write!(f, ";"),
        }
    }
}

impl Display for Regex {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneOf(members) => write!(f, "[{}]", String::from_iter(members).escape_debug()),
            Self::NoneOf(members) => write!(f, "[^{}]", String::from_iter(members).escape_debug()),
            Self::LineStart => write!(f, "^"),
            Self::Before(next) => write!(f, "(?={next})"),
            Self::NotBefore(next) => write!(f, "(?!{next})"),
            Self::Sequence(first, second) => write!(f, "{first}{second}"),
            Self::Choice(first, second) => write!(f, "(?:{first}|{second})"),
            Self::Repeat(inner, min, Some(max)) => write!(f, "(?:{inner}){{{min},{max}}}"),
            Self::Repeat(inner, min, None) => write!(f, "(?:{inner}){{{min},}}"),
        }
    }
}
