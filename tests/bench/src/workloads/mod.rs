//! JSON and expressions, made up from fixed seeds.

mod expr;
mod json;

use std::path::Path;
use std::{env, fs};

use fastrand::Rng;

pub const SIZE: usize = 10_000_000;

#[derive(Clone, Copy)]
pub enum Language {
    Json,
    Expr,
}

pub struct Workload {
    pub name: String,
    pub language: Language,
    pub texts: Vec<String>,
}

/// One text of [`SIZE`] bytes each. `WORKLOADS` may name a folder that holds your own, as `<name>.txt`.
pub fn large() -> Vec<Workload> {
    let workload = |name: &str, language, make: fn() -> String| {
        let own = |folder| fs::read_to_string(Path::new(&folder).join(format!("{name}.txt"))).unwrap();
        Workload {
            name: name.to_owned(),
            language,
            texts: vec![env::var_os("WORKLOADS").map_or_else(make, own)],
        }
    };
    vec![
        workload("json-records", Language::Json, || json::records(&mut Rng::with_seed(0), SIZE)),
        workload("json-numbers", Language::Json, || json_numbers(SIZE)),
        workload("expr", Language::Expr, || expr::Statements::new(2).text(SIZE)),
    ]
}

/// Several texts of `size` bytes, each with a separator: doubling one is a syntax error.
pub fn breakable(count: u64, size: usize) -> Vec<(Workload, &'static str)> {
    let workload = |name: &str, language, make: &dyn Fn(u64) -> String| Workload {
        name: name.to_owned(),
        language,
        texts: (0..count).map(make).collect(),
    };
    vec![
        (
            workload("json-records", Language::Json, &|seed| json::records(&mut Rng::with_seed(seed), size)),
            ",\n",
        ),
        (
            workload("json-numbers", Language::Json, &|seed| json::numbers(&mut Rng::with_seed(seed), size)),
            ",",
        ),
        (workload("expr", Language::Expr, &|seed| expr::Statements::new(seed).text(size)), ";"),
    ]
}

pub fn json_numbers(size: usize) -> String {
    json::numbers(&mut Rng::with_seed(1), size)
}

/// Too many different texts for the branch predictor to learn.
pub fn small() -> Vec<Workload> {
    let workload = |name: &str, language, make: &mut dyn FnMut() -> String| {
        let texts = std::iter::repeat_with(make).filter(|text| (80..=120).contains(&text.len()));
        Workload { name: name.to_owned(), language, texts: texts.take(20_000).collect() }
    };
    let (rng, mut statements) = (&mut Rng::with_seed(3), expr::Statements::new(4));
    vec![
        workload("json-records", Language::Json, &mut || json::small_record(rng)),
        workload("json-numbers", Language::Json, &mut || json::ring(rng, 3)),
        workload("expr", Language::Expr, &mut || statements.text(80)),
    ]
}

fn word(rng: &mut Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(lengths)).map(|_| rng.lowercase()).collect()
}

fn below_power_of_ten(rng: &mut Rng, most_digits: u32) -> u64 {
    let digits = rng.u32(1..=most_digits);
    rng.u64(..10_u64.pow(digits))
}
