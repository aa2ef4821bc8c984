//! Seeded one-token slips in valid texts.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use ll1_gen::tooling::Compiled;

use crate::with_parser;

/// Longer files are not mutated: a slip in one shows no more, and costs more.
const LONGEST_FILE: usize = 20_000;

pub struct Mutant {
    pub text: String,
    /// Where the slip is, in `text`.
    pub offset: usize,
}

impl Mutant {
    pub fn surroundings(&self) -> String {
        let (before, after) = self.text.split_at(self.offset);
        let before: Vec<_> = before.chars().rev().take(60).collect();
        before.into_iter().rev().chain(['•']).chain(after.chars().take(80)).collect()
    }
}

/// `count` copies of the texts, each with one token deleted, inserted or replaced.
pub fn mutants(compiled: &Compiled, texts: &[String], count: usize, seed: u64) -> Vec<Mutant> {
    let mut files: Vec<(&str, Vec<Range<usize>>)> = Vec::new();
    // New tokens are drawn by kind first, so that rare keywords come as often as names.
    let mut spellings = BTreeMap::<String, Vec<&str>>::new();
    for (id, name) in compiled.grammar.json_names().entries() {
        if let Some(literal) = &compiled.grammar.terminals[id].literal {
            spellings.insert(name.clone(), vec![&literal.text]);
        }
    }
    for text in texts.iter().filter(|text| text.len() <= LONGEST_FILE) {
        let spans = with_parser(compiled, |parser| {
            let tree = parser.parse(text).expect("only valid texts are mutated");
            let spans = tree.tokens().filter(|token| !token.span().is_empty()).map(|token| {
                spellings.entry(token.name().to_owned()).or_default().push(&text[token.span()]);
                token.span()
            });
            spans.collect::<Vec<_>>()
        });
        if !spans.is_empty() {
            files.push((&**text, spans));
        }
    }
    let kinds: Vec<_> = spellings.into_values().collect();

    let mut random = Rng::with_seed(seed);
    let mutant = |_| {
        let (text, spans) = random.choice(&files).unwrap();
        let span = random.choice(spans).unwrap();
        let kind = random.choice(&kinds).unwrap();
        let new = *random.choice(kind).unwrap();
        let (inserted, resume) = random.choice([("", span.end), (new, span.start), (new, span.end)]).unwrap();
        // Spaces keep the tokens apart, but must not change a line's indentation.
        let (before, rest) = (&text[..span.start], format!(" {inserted} {}", &text[resume..]));
        let starts_line = before.rsplit('\n').next().unwrap().trim().is_empty();
        let rest = if starts_line { rest.trim_start_matches(' ') } else { &rest };
        Mutant { text: format!("{before}{rest}"), offset: span.start }
    };
    (0..count).map(mutant).collect()
}
