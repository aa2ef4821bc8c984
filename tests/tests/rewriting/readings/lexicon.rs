//! Small random sets of tokens that overlap, as plain data.

use std::fmt;

use fastrand::Rng;

/// What random tokens are made of. Trivia is a space, which a token may hold too.
pub const CHARACTERS: [char; 4] = ['x', 'y', 'z', ' '];

/// In the order of declaration.
pub struct Lexicon(pub Vec<Declaration>);

pub struct Declaration {
    /// The token's name. Trivia has none.
    pub kind: Option<char>,
    pub pattern: Pattern,
    pub is_contextual: bool,
    /// Whether `%lookahead` names it.
    pub is_named: bool,
    /// For a soft keyword, the token that it may be read as.
    pub soft: Option<char>,
}

#[derive(PartialEq)]
pub enum Pattern {
    Literal(String),
    /// One or more of these.
    Run(String),
    /// From one such character to the next.
    Quoted(char),
}

impl Lexicon {
    /// Each letter stands for itself.
    pub fn letters(alphabet: &[char]) -> Self {
        let letter = |&letter| Declaration::plain(Some(letter), Pattern::Literal(String::from(letter)));
        Self(alphabet.iter().map(letter).collect())
    }

    /// No two patterns are the same, and most tokens are contextual.
    pub fn overlapping(alphabet: &[char], rng: &mut Rng) -> Self {
        let mut declarations = vec![Declaration::plain(None, Pattern::Run(" ".to_owned()))];
        for &kind in alphabet {
            let mut patterns = std::iter::repeat_with(|| Pattern::random(rng));
            let pattern = patterns.find(|new| declarations.iter().all(|old| old.pattern != *new)).unwrap();
            declarations.push(Declaration {
                is_contextual: rng.u8(..3) > 0,
                ..Declaration::plain(Some(kind), pattern)
            });
        }
        rng.shuffle(&mut declarations);
        Self(declarations)
    }

    /// The first token is a name, and the others are words that it matches too, most of them soft.
    pub fn keywords(alphabet: &[char], rng: &mut Rng) -> Self {
        let space = Declaration::plain(None, Pattern::Run(" ".to_owned()));
        let mut declarations =
            vec![space, Declaration::plain(Some(alphabet[0]), Pattern::Run("xyz".to_owned()))];
        for (&kind, word) in alphabet[1..].iter().zip(["x", "y", "xy", "zz"]) {
            let keyword = Declaration::plain(Some(kind), Pattern::Literal(word.to_owned()));
            declarations.push(Declaration { soft: (rng.u8(..4) > 0).then_some(alphabet[0]), ..keyword });
        }
        Self(declarations)
    }

    pub fn spell(&self, kind: char, rng: &mut Rng) -> String {
        match &self.0.iter().find(|token| token.kind == Some(kind)).unwrap().pattern {
            Pattern::Literal(text) => text.clone(),
            Pattern::Run(set) => word(&Vec::from_iter(set.chars()), rng),
            Pattern::Quoted(quote) => format!("{quote}{}{quote}", word(&CHARACTERS, rng).replace(*quote, "")),
        }
    }

    pub fn has_trivia(&self) -> bool {
        self.0.iter().any(|token| token.kind.is_none())
    }
}

impl Declaration {
    fn plain(kind: Option<char>, pattern: Pattern) -> Self {
        Self { kind, pattern, is_contextual: false, is_named: false, soft: None }
    }
}

impl Pattern {
    fn random(rng: &mut Rng) -> Self {
        match rng.u8(..10) {
            0..=4 => Self::Literal(word(&CHARACTERS[..2], rng)),
            5 => Self::Literal(word(&CHARACTERS, rng)),
            6..=8 => Self::Run(rng.choice(["x", "xy", "xz", "yz", "xyz", "y "]).unwrap().to_owned()),
            _ => Self::Quoted(rng.char('x'..='z')),
        }
    }

    /// The length of the longest match at the start of `text`, or 0.
    pub fn match_len(&self, text: &str) -> usize {
        match self {
            Self::Literal(literal) if text.starts_with(literal) => literal.len(),
            Self::Run(set) => text.chars().take_while(|&next| set.contains(next)).count(),
            Self::Quoted(quote) if text.starts_with(*quote) => {
                text[1..].find(*quote).map_or(0, |len| len + 2)
            }
            _ => 0,
        }
    }
}

fn word(characters: &[char], rng: &mut Rng) -> String {
    (0..rng.usize(1..=2)).map(|_| characters[rng.usize(..characters.len())]).collect()
}

impl fmt::Display for Lexicon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for token in &self.0 {
            let pattern = match &token.pattern {
                Pattern::Literal(text) => format!("{text:?}"),
                Pattern::Run(set) => format!("/[{set}]+/"),
                Pattern::Quoted(quote) => format!("/{quote}[^{quote}]*{quote}/"),
            };
            let Some(kind) = token.kind else {
                writeln!(f, "%skip SPACE = {pattern};")?;
                continue;
            };
            write!(f, "%token {kind} = {pattern};")?;
            if let Some(name) = token.soft {
                write!(f, " %soft {name} {kind};")?;
            }
            if token.is_named {
                write!(f, " %lookahead {kind};")?;
            } else if token.is_contextual {
                write!(f, " %contextual {kind};")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
