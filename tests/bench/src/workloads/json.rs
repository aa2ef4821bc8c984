//! Two kinds of JSON: indented records that are mostly strings, and compact arrays of coordinates.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::{below_power_of_ten, word};

const RARE_WORDS: [&str; 9] =
    ["café", "naïve", "日本語", "😀", r#"say \"hi\""#, r"a\\b", r"end\n", r"\t", r"\u0001"];

pub fn records(rng: &mut Rng, size: usize) -> String {
    block('[', until(size, || record(rng)), ']', 0)
}

pub fn numbers(rng: &mut Rng, size: usize) -> String {
    let ring = || {
        let points = rng.usize(1..=40);
        ring(rng, points)
    };
    format!("[{}]", until(size, ring).join(","))
}

pub fn small_record(rng: &mut Rng) -> String {
    let (id, name, active) = (below_power_of_ten(rng, 9), string(rng, 1..=3), rng.bool());
    let tags: Vec<_> = (0..rng.usize(..4)).map(|_| string(rng, 1..=2)).collect();
    format!(r#"{{"id": {id}, "name": {name}, "active": {active}, "tags": [{}]}}"#, tags.join(", "))
}

pub fn ring(rng: &mut Rng, points: usize) -> String {
    let point = |_| format!("[{}]", (0..rng.usize(2..=4)).map(|_| number(rng)).collect::<Vec<_>>().join(","));
    format!("[{}]", (0..points).map(point).collect::<Vec<_>>().join(","))
}

fn number(rng: &mut Rng) -> String {
    let (value, decimals) = (rng.f64() * 360.0 - 180.0, rng.usize(1..=12));
    if rng.u8(..20) == 0 {
        format!("{:.5e}", value * 10_f64.powi(rng.i32(-30..=30)))
    } else {
        format!("{value:.decimals$}")
    }
}

fn record(rng: &mut Rng) -> String {
    let (score, decimals) = (rng.f64() * 200.0 - 100.0, rng.usize(1..=4));
    let address = [
        ("street", string(rng, 2..=4)),
        ("city", string(rng, 1..=2)),
        ("zip", format!("\"{}\"", rng.u32(..100_000))),
    ];
    let note = |_| object([("by", string(rng, 1..=2)), ("text", string(rng, 2..=20))], 3);
    let notes = (0..=2).map(note).collect::<Vec<_>>()[..rng.usize(0..=3)].to_vec();
    let members = [
        ("id", below_power_of_ten(rng, 9).to_string()),
        ("guid", format!("\"{:032x}\"", rng.u128(..))),
        ("name", string(rng, 1..=3)),
        ("email", format!("\"{}@{}.example\"", word(rng, 2..=10), word(rng, 2..=10))),
        ("active", rng.bool().to_string()),
        ("score", format!("{score:.decimals$}")),
        ("about", string(rng, 3..=50)),
        ("parent", if rng.bool() { "null".to_owned() } else { string(rng, 1..=1) }),
        ("tags", block('[', (0..rng.usize(0..=6)).map(|_| string(rng, 1..=2)).collect(), ']', 2)),
        ("address", object(address, 2)),
        ("notes", block('[', notes, ']', 2)),
    ];
    object(members.into_iter().filter(|_| rng.u8(..100) < 85), 1)
}

fn string(rng: &mut Rng, words: RangeInclusive<usize>) -> String {
    let count = rng.usize(words);
    let word =
        |_| RARE_WORDS.get(rng.usize(..509)).map_or_else(|| word(rng, 2..=10), |&rare| rare.to_owned());
    format!("\"{}\"", (0..count).map(word).collect::<Vec<_>>().join(" "))
}

fn object<'k>(members: impl IntoIterator<Item = (&'k str, String)>, depth: usize) -> String {
    block('{', members.into_iter().map(|(key, value)| format!("\"{key}\": {value}")).collect(), '}', depth)
}

fn block(open: char, lines: Vec<String>, close: char, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    if lines.is_empty() {
        return format!("{open}{close}");
    }
    format!("{open}\n{indent}  {}\n{indent}{close}", lines.join(&format!(",\n{indent}  ")))
}

fn until(size: usize, make: impl FnMut() -> String) -> Vec<String> {
    let mut total = 0;
    let is_needed = |part: &String| {
        total += part.len() + 1;
        total <= size
    };
    std::iter::repeat_with(make).take_while(is_needed).collect()
}
