//! ll1 beside the best parsers of real languages, on real text.

use common::Reader;
use peer_ll1_languages as ll1;
use peer_specialists::{self as specialists, tree_sitter};

use crate::goals::Goals;
use crate::race::{self, Job};
use crate::table::{self, Speeds};
use crate::texts;

/// Here `window` is an alias, which shows only after the word that usually begins a clause.
const ODD_STATEMENT: &str = "SELECT * FROM t window, u;\n";
const SQL_SIZE: usize = 4_000_000;
const SQL_READERS: [Reader; 2] = [ll1::sqlite::READER, specialists::SQLITE3_PARSER];

pub fn json(goals: &mut Goals) {
    let files = ["canada.json", "citm_catalog.json", "twitter.json"];
    let workloads = files.map(|file| (file, vec![texts::json_benchmark(file)]));
    let speeds = compare("JSON", &[ll1::json::READER, specialists::SIMD_JSON], workloads);
    goals.at_least("Aim: JSON against simd-json", speeds.mean_ratio(0, 1), 1.0);
}

pub fn lua(_: &mut Goals) {
    let readers = [ll1::lua::READER, ll1::lua_descent::READER, specialists::FULL_MOON, tree_sitter::LUA];
    compare("Lua", &readers, [("Penlight and LuaRocks", texts::read("lua"))]);
}

pub fn graphql(_: &mut Goals) {
    let readers = [ll1::graphql::READER, specialists::APOLLO, specialists::CYNIC];
    compare("GraphQL", &readers, [("GitHub's schema", texts::read("graphql"))]);
}

pub fn java(goals: &mut Goals) {
    let speeds =
        compare("Java", &[ll1::java::READER, tree_sitter::JAVA], [("java.util", texts::read("java"))]);
    goals.at_least("Java against tree-sitter", speeds.mean_ratio(0, 1), 5.0);
    goals.at_least("Aim: Java against tree-sitter", speeds.mean_ratio(0, 1), 15.0);
}

pub fn python(goals: &mut Goals) {
    let workloads = [("the standard library", texts::read("python"))];
    let speeds = compare("Python", &[ll1::python::READER, specialists::RUFF], workloads);
    goals.at_least("Python against ruff_python_parser", speeds.mean_ratio(0, 1), 1.0);
    goals.at_least("Aim: Python against ruff_python_parser", speeds.mean_ratio(0, 1), 2.0);
}

pub fn toml(goals: &mut Goals) {
    let workloads = [("manifests", texts::read("manifests")), ("lock files", texts::read("lock-files"))];
    let speeds =
        compare("TOML", &[ll1::toml::READER, specialists::TOML_EDIT, specialists::TOML_PARSER], workloads);
    goals.at_least("TOML against toml_edit, at worst", speeds.least_ratio(0, 1), 1.0);
    goals.at_least("Aim: TOML against toml_parser's events, at worst", speeds.least_ratio(0, 2), 1.0);
}

/// The queries were not written for SQLite, so only those that both parsers take are used.
pub fn sql_queries() -> Vec<String> {
    let files = texts::read("sql");
    let queries = files.iter().flat_map(|file| file.split_inclusive(";\n"));
    let is_taken =
        |query: &&str| query.ends_with(";\n") && SQL_READERS.iter().all(|reader| (reader.read)(query));
    queries.filter(is_taken).map(str::to_owned).collect()
}

pub fn sql(goals: &mut Goals) {
    let queries = sql_queries();
    let half = queries.concat().repeat(SQL_SIZE / 2 / queries.concat().len());
    let (plain, odd) = (vec![half.repeat(2)], vec![format!("{half}{ODD_STATEMENT}{half}")]);
    let name = format!("{} queries of TPC-H and TPC-DS", queries.len());
    compare("SQL", &SQL_READERS, [(&*name, plain), ("with `window` as an alias once", odd.clone())]);

    let lua = texts::read("lua");
    let tokens = [
        ll1::sqlite::parse(&odd[0]).unwrap().tokens().len(),
        lua.iter().map(|text| ll1::lua::parse(text).unwrap().tokens().len()).sum(),
    ];
    let jobs = [Job::new(&odd, ll1::sqlite::READER.read), Job::new(&lua, ll1::lua::READER.read)];
    let rates = race::rates(&jobs);
    let [sql, lua] = [0, 1].map(|index| rates[index] * tokens[index] as f64 / jobs[index].bytes as f64);
    let rows =
        [("SQL, with that alias", sql), ("Lua", lua)].map(|(name, rate)| (name, vec![format!("{rate:.1}")]));
    table::print("ll1 on a large grammar and a small one", &["million tokens a second".to_owned()], rows);
    goals.at_least("SQL against Lua, in tokens a second", sql / lua, 0.5);
}

/// Ratios are against the last reader. The first must take every text; one that another rejects is left out.
fn compare<const N: usize>(title: &str, readers: &[Reader], workloads: [(&str, Vec<String>); N]) -> Speeds {
    let mut speeds = Speeds::new(readers.iter().map(|reader| format!("{}: {}", reader.name, reader.builds)));
    for (name, mut texts) in workloads {
        assert!(texts.iter().all(|text| (readers[0].read)(text)), "ll1 rejects some of {name}");
        for reader in readers {
            let before = texts.len();
            texts.retain(|text| (reader.read)(text));
            assert!(!texts.is_empty(), "{} rejects all of {name}", reader.name);
            if texts.len() < before {
                println!("Left out of {name}: {} that {} rejects.\n", before - texts.len(), reader.name);
            }
        }
        let jobs: Vec<_> = readers.iter().map(|reader| Job::new(&texts, reader.read)).collect();
        speeds.add_column(&format!("{name}, {}", texts::describe(&texts)), race::rates(&jobs));
    }
    speeds.print(title, readers.len() - 1);
    speeds
}
