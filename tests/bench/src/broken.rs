//! Texts with syntax errors, as an editor has them.

use std::hint::black_box;

use fastrand::Rng;
use peer_ll1_languages::{graphql, java, lua, lua_descent, python, sqlite, toml};
use peer_specialists::tree_sitter::Keystroke;

use crate::contestants;
use crate::goals::Goals;
use crate::race::{self, Job};
use crate::table::{self, Speeds};
use crate::workloads::{self, Workload};
use crate::{languages, texts};

const KEYSTROKES_FOR_EACH_FILE: usize = 10;
const KEYSTROKES_FOR_EACH_LANGUAGE: usize = 100;
const LARGE: usize = 100_000;
const DESCENT: &str = "Lua, descent";
const ROWS: [&str; 3] = ["ll1, without errors", "ll1", contestants::BASELINE];
const OTHER_SLIPS: [(&str, [&str; 2]); 5] = [
    ("no colon", ["\": ", "\" "]),
    ("a value too many", [",\n", " 1,\n"]),
    ("a stray sign", [",\n", "@,\n"]),
    ("no comma", [",\n", "\n"]),
    ("two colons", ["\": ", "\":: "]),
];
/// These take a long race, or make several errors each. lelwel gives up on much of the text after them.
const HARD_SLIPS: [(&str, [&str; 2]); 5] = [
    ("a `}` too many", ["}", "}}"]),
    ("a `[` too many", ["[\n", "[[\n"]),
    ("no `]`", ["]", ""]),
    ("no opening quote", [" \"", " "]),
    ("no closing quote", ["\",", ","]),
];

type Recover = fn(&str) -> usize;

pub fn errors(goals: &mut Goals) {
    let speeds = compare("Texts of 100 kB with one error", 100_000, |rng| vec![rng.usize(..99_000)]);
    goals.at_least("One error in 100 kB against none, at worst", speeds.least_ratio(1, 0), 0.7);

    // The first errors cost the most, so a shorter text is the harder case.
    for (name, size) in [("100 kB", 100_000), ("1 MB", 1_000_000)] {
        let speeds = compare(&format!("Texts of {name} with an error every 10 kB"), size, |rng| {
            every_10_kb(rng, size)
        });
        let goal = format!("An error every 10 kB of {name} against lelwel, at worst");
        goals.at_least(&goal, speeds.least_ratio(1, 2), 1.0);

        let (records, _) = workloads::breakable(5_000_000 / size as u64, size).remove(0);
        let (rng, mut speeds) = (&mut Rng::with_seed(0), Speeds::new(ROWS));
        for (name, slip) in OTHER_SLIPS {
            speeds.add_column(name, rates_with(&records, slip, || every_10_kb(rng, size)));
        }
        speeds.print(&format!("JSON records of {name} with another slip every 10 kB"), 2);
        let goal = format!("Another slip every 10 kB of {name} against lelwel, at worst");
        goals.at_least(&goal, speeds.least_ratio(1, 2), 1.0);
    }
    hard_slips(goals);
}

fn hard_slips(goals: &mut Goals) {
    let [short, long] =
        [100_000, 1_000_000].map(|size| workloads::breakable(5_000_000 / size as u64, size).remove(0).0);
    let row = |(name, slip)| {
        let rng = &mut Rng::with_seed(0);
        let once = rates_beside(&short, |text| with_slips(text, slip, &[rng.usize(..90_000)]));
        let often = [(&short, 100_000), (&long, 1_000_000)].map(|(records, size)| {
            rates_beside(records, |text| with_slips(text, slip, &every_10_kb(rng, size)))
        });
        (name, [once[1] / once[0], often[0][1] / often[0][2], often[1][1] / often[1][2]])
    };
    let rows = HARD_SLIPS.map(row);
    let header = ["once in 100 kB, against none", "every 10 kB of 100 kB, against lelwel", "of 1 MB"];
    let title = format!("JSON records with a hard slip: speed, median of {}", race::ROUNDS);
    let cells = rows.map(|(name, ratios)| (name, ratios.map(|ratio| format!("{ratio:.2}×")).to_vec()));
    table::print(&title, &header.map(String::from), cells);
    let least = |column: usize| rows.iter().map(|(_, ratios)| ratios[column]).fold(f64::INFINITY, f64::min);
    goals.at_least("One hard slip in 100 kB against none, at worst", least(0), 0.7);
    goals.at_least("A hard slip every 10 kB against lelwel, at worst", least(1).min(least(2)), 1.0);
}

/// One character is typed into a large file, at a random place where that makes one error.
pub fn languages(goals: &mut Goals) {
    let schema = texts::read("graphql").concat();
    let cases: [(&str, Recover, Vec<String>); 7] = [
        ("Lua", lua::recover, texts::read("large-lua")),
        ("Java", java::recover, texts::read("java")),
        ("Python", python::recover, texts::read("python")),
        ("SQL", sqlite::recover, vec![large_text(languages::sql_queries().iter().map(String::as_str))]),
        ("GraphQL", graphql::recover, vec![large_text(schema.split_inclusive("\n}\n"))]),
        ("TOML", toml::recover, vec![large_text(texts::read("lock-files").iter().map(String::as_str))]),
        (DESCENT, lua_descent::recover, texts::read("large-lua")),
    ];
    let mut rows = Vec::new();
    for (name, recover, mut files) in cases {
        files.retain(|text| text.len() >= LARGE && recover(text) == 0);
        let valid: Vec<_> = files.iter().cycle().take(KEYSTROKES_FOR_EACH_LANGUAGE).cloned().collect();
        let rng = &mut Rng::with_seed(0);
        let with_one_error = |text: &String| {
            std::iter::repeat_with(|| typed_into(text, rng).1).find(|it| recover(it) == 1).unwrap()
        };
        let broken: Vec<_> = valid.iter().map(with_one_error).collect();
        let rates = race::rates(&[Job::new(&valid, recover), Job::new(&broken, recover)]);
        let ratio = rates[1] / rates[0];
        rows.push((
            name,
            vec![
                texts::describe(&files),
                format!("{:.0}", rates[0]),
                format!("{:.0} ({ratio:.2}×)", rates[1]),
            ],
        ));
        // Descent cannot hand over, so its row only shows what starting over costs.
        if name != DESCENT {
            goals.at_least(&format!("One error against none in {name}"), ratio, 0.7);
        }
    }
    let title = format!("Real texts of 100 kB or more: MB/s, median of {}", race::ROUNDS);
    table::print(&title, &["texts", "valid", "with one error"].map(String::from), rows);
}

/// As few of the parts as make a large text.
fn large_text<'a>(parts: impl Iterator<Item = &'a str> + Clone) -> String {
    let mut text = String::new();
    for part in parts.cycle() {
        text += part;
        if text.len() >= LARGE {
            break;
        }
    }
    text
}

/// One character is typed into a large Lua file, at a random place where that breaks it.
pub fn keystroke(goals: &mut Goals) {
    let mut files = texts::read("large-lua");
    files.retain(|text| lua::parse(text).is_ok());
    let rng = &mut Rng::with_seed(0);
    let (mut valid, mut broken, mut keystrokes) = (Vec::new(), Vec::new(), Vec::new());
    for text in files.iter().cycle().take(files.len() * KEYSTROKES_FOR_EACH_FILE) {
        let (offset, after) = std::iter::repeat_with(|| typed_into(text, rng))
            .find(|(_, after)| lua::parse(after).is_err())
            .unwrap();
        valid.push(text.clone());
        broken.push(after);
        keystrokes.push(Keystroke::new(text, offset));
    }
    let whole = Job::new(&broken, lua::parse_recovering);
    let reparse = || {
        for (keystroke, text) in keystrokes.iter().zip(&broken) {
            black_box(keystroke.reparse(text));
        }
    };
    let incremental = Job { bytes: whole.bytes, run: Box::new(reparse) };

    let mut speeds = Speeds::new(["ll1, before it", "ll1, all of the file", "tree-sitter, incrementally"]);
    speeds.add_column(
        &texts::describe(&files),
        race::rates(&[Job::new(&valid, lua::parse), whole, incremental]),
    );
    speeds.print("Lua after a keystroke that breaks it", 2);
    goals.at_least("Broken Lua against valid Lua", speeds.least_ratio(1, 0), 0.7);
    goals.at_least("Broken Lua against tree-sitter's incremental parse", speeds.least_ratio(1, 2), 3.0);
}

/// Doubles the first separator after each of some offsets, in 5 MB of texts of this size.
fn compare(title: &str, size: usize, offsets: impl Fn(&mut Rng) -> Vec<usize>) -> Speeds {
    let rng = &mut Rng::with_seed(0);
    let mut speeds = Speeds::new(ROWS);
    for (workload, separator) in workloads::breakable(5_000_000 / size as u64, size) {
        let slip = [separator, &separator.repeat(2)];
        speeds.add_column(&workload.name, rates_with(&workload, slip, || offsets(rng)));
    }
    speeds.print(title, 0);
    speeds
}

/// For a slip that makes one error each time.
fn rates_with(workload: &Workload, slip: [&str; 2], mut offsets: impl FnMut() -> Vec<usize>) -> Vec<f64> {
    let [ll1, _] = recoverers(workload);
    let with_errors = |text: &String| {
        let offsets = offsets();
        let broken = with_slips(text, slip, &offsets);
        assert_eq!(ll1(&broken), offsets.len(), "each slip is one error");
        broken
    };
    rates_beside(workload, with_errors)
}

/// The speeds of the [`ROWS`].
fn rates_beside(valid: &Workload, spoil: impl FnMut(&String) -> String) -> Vec<f64> {
    let [ll1, lelwel] = recoverers(valid);
    let broken: Vec<_> = valid.texts.iter().map(spoil).collect();
    assert!(broken.iter().all(|text| ll1(text) > 0 && lelwel(text) > 0), "a text is not broken");
    race::rates(&[Job::new(&valid.texts, ll1), Job::new(&broken, ll1), Job::new(&broken, lelwel)])
}

fn recoverers(workload: &Workload) -> [Recover; 2] {
    [contestants::ll1(), contestants::baseline()].map(|it| it.parser(workload.language).recover.unwrap())
}

/// Each slip takes the place of the first text like it after an offset.
fn with_slips(text: &str, [right, wrong]: [&str; 2], offsets: &[usize]) -> String {
    let mut text = text.to_owned();
    for &offset in offsets.iter().rev() {
        let offset = text.floor_char_boundary(offset);
        let start = offset + text[offset..].find(right).unwrap();
        text.replace_range(start..start + right.len(), wrong);
    }
    text
}

fn every_10_kb(rng: &mut Rng, size: usize) -> Vec<usize> {
    (0..size).step_by(10_000).map(|start| start + rng.usize(..5_000)).collect()
}

fn typed_into(text: &str, rng: &mut Rng) -> (usize, String) {
    let (offset, mut after) = (text.floor_char_boundary(rng.usize(..text.len())), text.to_owned());
    after.insert(offset, rng.choice(*b"(){}[]=,.+\"x ").unwrap().into());
    (offset, after)
}
