//! The inputs. All but Lua are made up from fixed seeds.

mod expr;
mod json;

use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;

pub const SIZE: usize = 10_000_000;

#[derive(Clone, Copy)]
pub enum Language {
    Json,
    Expr,
    Lua,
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

/// The [`large`] ones with a stray bracket. It comes last, so that no recovery can skip any of the work.
pub fn broken() -> Vec<Workload> {
    let mut workloads = large();
    for text in workloads.iter_mut().flat_map(|workload| &mut workload.texts) {
        text.push(')');
    }
    workloads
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

/// Each `.lua` file under `LUA_FILES`, by default where Debian's packages put them, or else the sample.
pub fn lua() -> Workload {
    let mut pending = vec![PathBuf::from(env::var_os("LUA_FILES").unwrap_or("/usr/share/lua".into()))];
    let mut texts = Vec::new();
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if path.extension().is_some_and(|it| it == "lua") => {
                texts.extend(fs::read_to_string(path))
            }
            Err(_) => {}
        }
    }
    texts.retain(|text| !text.starts_with('#'));
    texts.sort();
    texts.dedup();
    let mut name =
        format!("{} files, {} kB", texts.len(), texts.iter().map(String::len).sum::<usize>() / 1000);
    if texts.is_empty() {
        (name, texts) = (
            "the sample only".to_owned(),
            vec![include_str!("../../../../grammars/samples/lua.lua").to_owned()],
        );
    }
    Workload { name, language: Language::Lua, texts }
}

fn word(rng: &mut Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(lengths)).map(|_| rng.lowercase()).collect()
}

fn below_power_of_ten(rng: &mut Rng, most_digits: u32) -> u64 {
    let digits = rng.u32(1..=most_digits);
    rng.u64(..10_u64.pow(digits))
}
