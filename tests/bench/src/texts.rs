//! Real text: what the script `fetch` has gathered, and the files of json-benchmark.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// The different files in one folder of `TEXTS`, which is by default where `fetch` puts them.
pub fn read(folder: &str) -> Vec<String> {
    let fetched = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/texts");
    let folder = env::var_os("TEXTS").map_or_else(fetched, PathBuf::from).join(folder);
    let files = fs::read_dir(&folder).into_iter().flatten().flatten();
    let mut texts: Vec<_> = files.filter_map(|file| fs::read_to_string(file.path()).ok()).collect();
    if texts.is_empty() {
        stop(&format!("{} has no texts: run tests/bench/fetch", folder.display()));
    }
    texts.sort();
    texts.dedup();
    texts
}

pub fn json_benchmark(file: &str) -> String {
    let Some(folder) = env::var_os("JSON_BENCHMARK") else {
        stop("set JSON_BENCHMARK to the folder with the data of serde-rs/json-benchmark")
    };
    let path = Path::new(&folder).join(file);
    fs::read_to_string(&path).unwrap_or_else(|error| stop(&format!("{}: {error}", path.display())))
}

pub fn describe(texts: &[String]) -> String {
    let size = texts.iter().map(String::len).sum::<usize>() / 1000;
    if texts.len() == 1 { format!("{size} kB") } else { format!("{} files, {size} kB", texts.len()) }
}

fn stop(message: &str) -> ! {
    eprintln!("{message}");
    process::exit(2)
}
