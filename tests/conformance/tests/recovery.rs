//! How well recovery does on real Lua files with one or two slips in them.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use ll1_conformance::{corpus, shipped_grammar, with_parser};
use ll1_rt::{Parser, Untyped};

const SEEDS: Range<u64> = 0..2;
/// How many invalid texts each seed makes for each figure.
const TEXTS: usize = 500;
/// Two slips are far apart with this many tokens between them.
const FAR: usize = 50;

#[test]
fn one_slip_gets_one_error() {
    measure("One slip gets exactly one error", |slips| {
        let file = slips.file();
        let slip = slips.slip(file);
        let errors = slips.errors(file, &[slip]);
        (!errors.is_empty()).then_some(errors.len() == 1)
    });
}

/// One error would be no feat if recovery skipped the rest of the file.
#[test]
fn one_slip_costs_few_tokens() {
    measure("One slip costs at most one skipped token", |slips| {
        let file = slips.file();
        let text = spell(file, &[slips.slip(file)]).0;
        let (tree, errors) = slips.parser.parse_recovering(&text);
        (!errors.is_empty()).then(|| tree.tokens().filter(|token| token.parent().is_error()).count() <= 1)
    });
}

/// A slip counts as reported if there is an error at the very token where it alone would cause the first.
#[test]
fn two_slips_far_apart_are_both_reported() {
    measure("Two slips over 50 tokens apart are both reported", |slips| {
        let file = slips.file();
        let pair = [slips.slip(file), slips.slip(file)];
        if pair[0].index + FAR >= pair[1].index {
            return None;
        }
        let [first, second] = pair.map(|slip| slips.errors(file, &[slip]).first().copied());
        let (first, second, errors) = (first?, second?, slips.errors(file, &pair));
        Some(first != second && errors.contains(&first) && errors.contains(&second))
    });
}

/// Holds how often a trial succeeds against the row of the manual that has this title.
/// A trial whose slips leave the text valid has no result.
fn measure(title: &str, trial: fn(&mut Slips<'_>) -> Option<bool>) {
    let texts = corpus::lua();
    with_parser(&shipped_grammar("lua"), |parser| {
        let trees: Vec<_> = texts.iter().map(|text| parser.parse(text).unwrap()).collect();
        let files: Vec<File<'_>> =
            trees.iter().map(|tree| tree.tokens().map(|token| token.text()).collect()).collect();
        let tokens = trees.iter().flat_map(|tree| tree.tokens());
        let kinds: BTreeMap<&str, &str> = tokens.map(|token| (token.name(), token.text())).collect();
        let kinds: Vec<&str> = kinds.into_values().collect();
        let sources = [("the file", None), ("all kinds", Some(kinds.as_slice()))];
        for ((source, kinds), claimed) in sources.into_iter().zip(claims(title)) {
            let mut successes = 0;
            for seed in SEEDS {
                let mut slips = Slips { parser, files: &files, kinds, random: Rng::with_seed(seed) };
                let results = std::iter::repeat_with(|| trial(&mut slips)).flatten().take(TEXTS);
                successes += results.filter(|&is_success| is_success).count();
            }
            let percent = (100 * successes) as f64 / (TEXTS * SEEDS.count()) as f64;
            println!("{title}: {percent:.1}% (new tokens from {source})");
            assert!(percent >= claimed, "docs/errors.md claims {claimed}%");
        }
    });
}

/// The percentages in a row of the manual's table.
fn claims(title: &str) -> [f64; 2] {
    let manual = include_str!("../../../docs/errors.md");
    let row = manual.lines().find_map(|line| line.strip_prefix(&format!("| {title} |"))).unwrap();
    let cells = row.split_terminator('|').map(|cell| cell.trim().trim_end_matches('%').parse().unwrap());
    cells.collect::<Vec<_>>().try_into().unwrap()
}

/// The text of each token.
type File<'a> = Vec<&'a str>;

/// The token with this index gives way to these.
#[derive(Clone, Copy)]
struct Slip<'a> {
    index: usize,
    replacement: [&'a str; 2],
}

struct Slips<'a> {
    parser: Parser<'a, Untyped>,
    files: &'a [File<'a>],
    /// One token of each kind, if new tokens are to be drawn from these and not from the file.
    kinds: Option<&'a [&'a str]>,
    random: Rng,
}

impl<'a> Slips<'a> {
    fn file(&mut self) -> &'a File<'a> {
        self.random.choice(self.files).unwrap()
    }

    fn slip(&mut self, file: &File<'a>) -> Slip<'a> {
        let index = self.random.usize(..file.len());
        let new = match self.kinds {
            Some(kinds) => self.random.choice(kinds).unwrap(),
            None => self.random.choice(file).unwrap(),
        };
        Slip { index, replacement: self.random.choice([["", ""], [new, file[index]], [new, ""]]).unwrap() }
    }

    /// Where the errors are, by the file's token and the offset from it, so that they compare between texts.
    fn errors(&self, file: &File<'_>, slips: &[Slip<'_>]) -> Vec<(usize, usize)> {
        let (text, starts) = spell(file, slips);
        let place = |offset: usize| {
            let index = starts.partition_point(|&start| start <= offset) - 1;
            (index, offset - starts[index])
        };
        self.parser.parse(&text).err().iter().flatten().map(|error| place(error.span.start)).collect()
    }
}

/// The text of a file with slips in it, and where each of the file's tokens, and the end, now is.
fn spell(file: &File<'_>, slips: &[Slip<'_>]) -> (String, Vec<usize>) {
    let (mut text, mut starts) = (String::new(), Vec::new());
    for (index, &token) in file.iter().enumerate() {
        let slip = slips.iter().find(|slip| slip.index == index);
        let [first, second] = slip.map_or([token, ""], |slip| slip.replacement);
        starts.push(text.len());
        text.extend([first, " ", second, "\n"]);
    }
    starts.push(text.len());
    (text, starts)
}
