//! A random grammar, printed in each notation and imported, has the language that it had.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_tests::sentences::strings;

use super::import;
use crate::support::Project;

const LETTERS: [char; 3] = ['a', 'b', 'c'];
const LONGEST: usize = 4;
const RULES: usize = 3;

enum Item {
    Text(String),
    /// From one letter to another.
    Range(char, char),
    Rule(usize),
    /// Alternatives, and the least and most times that one is taken.
    Group(Vec<Vec<Item>>, usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Notation {
    Classroom,
    Yacc,
    Wirth,
    Iso,
    W3c,
    Abnf,
}

type Language = BTreeSet<String>;

#[test]
fn the_language_survives() {
    use Notation::*;
    let scale: u64 = std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let texts: Vec<_> = strings(&LETTERS, LONGEST).into_iter().collect();
    for (index, notation) in (0..).zip([Classroom, Yacc, Wirth, Iso, W3c, Abnf]) {
        for seed in 0..5 * scale {
            let rng = &mut Rng::with_seed(6 * seed + index);
            let rules: Vec<_> = (0..RULES).map(|rule| random_rule(rule, notation, rng)).collect();
            let source = notation.file(&rules);
            let from = match notation {
                Classroom => "classroom",
                Yacc => "yacc",
                Abnf => "abnf",
                _ => "ebnf",
            };
            let run = import(&source, &["--from", from]);
            assert!(!run.errors.contains("not-built"), "{source}\n{}\n{}", run.out, run.errors);
            let (grammar, expected) = (run.success(), language(&rules));
            for (text, tree) in texts.iter().zip(Project::new(&grammar).trees(&texts, &[])) {
                assert_eq!(
                    tree.is_some(),
                    expected.contains(text),
                    "for {text:?} in\n{source}\nas\n{grammar}"
                );
            }
        }
    }
}

/// Each recursion has a letter before it, or is direct and has one after it, so that there is no cycle.
fn random_rule(rule: usize, notation: Notation, rng: &mut Rng) -> Vec<Vec<Item>> {
    let mut alternatives = vec![random_items(rule, notation, 0, rng), random_items(rule, notation, 0, rng)];
    let letter = Item::Text(LETTERS[rng.usize(..3)].to_string());
    alternatives.push(if rng.bool() {
        vec![letter, Item::Rule(rng.usize(..RULES))]
    } else {
        vec![Item::Rule(rule), letter]
    });
    alternatives
}

fn random_items(rule: usize, notation: Notation, depth: usize, rng: &mut Rng) -> Vec<Item> {
    let is_plain = matches!(notation, Notation::Classroom | Notation::Yacc);
    let mut items = Vec::new();
    for _ in 0..rng.usize(usize::from(depth > 0 || notation == Notation::W3c)..3) {
        let letter = LETTERS[rng.usize(..3)];
        items.push(match rng.usize(..8) {
            0 | 1 if rule + 1 < RULES => Item::Rule(rng.usize(rule + 1..RULES)),
            2 if !is_plain => Item::Text(format!("{letter}{}", LETTERS[rng.usize(..3)])),
            3 if !is_plain && letter < 'c' => Item::Range(letter, LETTERS[rng.usize(1..3)].max('b')),
            4 | 5 if !is_plain && depth < 2 => {
                let alternatives =
                    (0..rng.usize(1..3)).map(|_| random_items(rule, notation, depth + 1, rng)).collect();
                let (least, most) = [(1, 1), (0, 1), (0, usize::MAX), (1, usize::MAX), (2, 2), (1, 3)]
                    [rng.usize(..if notation == Notation::Abnf { 6 } else { 4 })];
                Item::Group(alternatives, least, most)
            }
            _ => Item::Text(letter.to_string()),
        });
    }
    items
}

impl Notation {
    fn file(self, rules: &[Vec<Vec<Item>>]) -> String {
        let (sign, end) = match self {
            Self::Classroom => ("->", ""),
            Self::Yacc => (":", ";"),
            Self::Wirth => ("=", "."),
            Self::Iso => ("=", ";"),
            Self::W3c => ("::=", ""),
            Self::Abnf => ("=", ""),
        };
        let rule = |(index, rule): (usize, &Vec<_>)| {
            format!("{} {sign} {} {end}\n", self.item(&Item::Rule(index)), self.choice(rule))
        };
        rules.iter().enumerate().map(rule).collect()
    }

    fn choice(self, alternatives: &[Vec<Item>]) -> String {
        let (between, empty) = match self {
            Self::Classroom => ("", "ε"),
            Self::Iso => (", ", ""),
            Self::Abnf => (" ", "\"\""),
            _ => (" ", ""),
        };
        let sequence = |items: &Vec<Item>| match items.iter().map(|item| self.item(item)).collect::<Vec<_>>()
        {
            words if words.is_empty() => empty.to_owned(),
            words => words.join(between),
        };
        alternatives.iter().map(sequence).collect::<Vec<_>>().join(if self == Self::Abnf {
            " / "
        } else {
            " | "
        })
    }

    fn item(self, item: &Item) -> String {
        match (item, self) {
            (Item::Rule(rule), _) => ["S", "A", "B"][*rule].to_owned(),
            (Item::Text(text), Self::Classroom) => text.clone(),
            (Item::Text(text), Self::Yacc | Self::W3c) => format!("'{text}'"),
            (Item::Text(text), _) => format!("\"{text}\""),
            (Item::Range(from, to), Self::W3c) => format!("[{from}-{to}]"),
            (Item::Range(from, to), Self::Abnf) => format!("%x{:X}-{:X}", *from as u8, *to as u8),
            (Item::Range(from, to), _) => format!("(\"{from}\" .. \"{to}\")"),
            (Item::Group(alternatives, least, most), _) => {
                let inside = self.choice(alternatives);
                match (self, least, *most) {
                    (_, 1, 1) => format!("({inside})"),
                    (Self::Abnf, _, usize::MAX) => format!("{least}*({inside})"),
                    (Self::Abnf, ..) => format!("{least}*{most}({inside})"),
                    (Self::W3c, 0, 1) => format!("({inside})?"),
                    (Self::W3c, ..) => format!("({inside}){}", ["*", "+"][*least]),
                    (_, 0, 1) => format!("[{inside}]"),
                    (_, 0, _) => format!("{{{inside}}}"),
                    (Self::Iso, ..) => format!("({inside}), {{{inside}}}"),
                    _ => format!("({inside}) {{{inside}}}"),
                }
            }
        }
    }
}

fn language(rules: &[Vec<Vec<Item>>]) -> Language {
    let mut known = vec![Language::new(); RULES];
    loop {
        let next: Vec<_> = rules.iter().map(|rule| choice(rule, &known)).collect();
        if next == known {
            return known.swap_remove(0);
        }
        known = next;
    }
}

fn choice(alternatives: &[Vec<Item>], rules: &[Language]) -> Language {
    let sequence = |items: &Vec<Item>| {
        items.iter().fold(Language::from([String::new()]), |start, it| joined(&start, &item(it, rules)))
    };
    alternatives.iter().flat_map(sequence).collect()
}

fn item(item: &Item, rules: &[Language]) -> Language {
    match item {
        Item::Text(text) => Language::from([text.clone()]),
        Item::Range(from, to) => (*from..=*to).map(String::from).collect(),
        Item::Rule(rule) => rules[*rule].clone(),
        Item::Group(alternatives, least, most) => {
            let (once, mut times, mut all) =
                (choice(alternatives, rules), Language::from([String::new()]), Language::new());
            for count in 0..=LONGEST.min(*most) {
                all.extend(times.iter().filter(|_| count >= *least).cloned());
                times = joined(&times, &once);
            }
            all
        }
    }
}

fn joined(starts: &Language, ends: &Language) -> Language {
    let texts = starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
    texts.filter(|text| text.len() <= LONGEST).collect()
}
