//! Large grammars for Bison, imported with no edit, against Bison's own automaton.

mod automaton;
mod sentences;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

use automaton::Automaton;
use ll1_conformance::outside::{output, path_from};
use sentences::Deriver;
use serde_json::Value;

const SENTENCES: usize = 2000;
/// How many of them are parsed again with one token changed.
const CHANGED: usize = 500;

#[test]
fn postgresql() {
    compare("gram.y");
}

#[test]
fn php() {
    compare("zend_language_parser.y");
}

fn compare(file: &str) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::copy(path_from("YACC_GRAMMARS").join(file), folder.join("g.y")).unwrap();
    output(Command::new("bison").args(["-Wnone", "--xml=g.xml", "-o", "g.c", "g.y"]).current_dir(folder));
    let [xml, c] = ["g.xml", "g.c"].map(|name| fs::read_to_string(folder.join(name)).unwrap());
    let automaton = Automaton::new(&xml);

    fs::write(folder.join("g.ll1"), output(ll1(folder).args(["import", "g.y"]))).unwrap();
    let start = Instant::now();
    let check = ll1(folder).args(["check", "g.ll1"]).output().unwrap();
    let checked_in = start.elapsed();
    assert!(check.status.success() && check.stderr.is_empty(), "{}", String::from_utf8_lossy(&check.stderr));
    let source = output(ll1(folder).args(["generate", "g.ll1"])).len();
    println!(
        "{file}: checked in {checked_in:.1?} without optimisation; {source} bytes of Rust, {} of C",
        c.len()
    );

    let mut deriver = Deriver::new(&automaton.productions);
    let mut sentences: Vec<_> = (0..SENTENCES).map(|_| deriver.sentence()).collect();
    let tokens = sentences.concat();
    for mut changed in sentences.clone().into_iter().take(CHANGED) {
        let place = deriver.rng.usize(..=changed.len());
        let end = deriver.rng.usize(place..=changed.len().min(place + 1));
        let is_deleted = end > place && deriver.rng.bool();
        changed.splice(place..end, (!is_deleted).then(|| tokens[deriver.rng.usize(..tokens.len())]));
        sentences.push(changed);
    }
    let names = token_names(&automaton, &c);
    let (trees, mut accepted) = (trees_of_ll1(folder, &sentences, &names), 0);
    for (sentence, tree) in sentences.iter().zip(trees) {
        assert_eq!(
            tree,
            automaton.parse(sentence, |token| format!("{:?}", names[token])),
            "{}",
            sentence.join(" ")
        );
        accepted += usize::from(tree.is_some());
    }
    let used = deriver.uses.iter().filter(|&&uses| uses > 0).count();
    let productions = automaton.productions.len() - 1;
    println!(
        "{file}: both accept {accepted} of {} texts, from {used} of {productions} productions",
        sentences.len()
    );
    assert!(
        accepted > SENTENCES * 3 / 4 && accepted < SENTENCES + CHANGED / 2 && used > productions * 9 / 10
    );
    assert!(source <= 3 * c.len());
}

fn ll1(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ll1-gen/cli/Cargo.toml");
    command.args(["run", "--quiet", "--manifest-path"]).arg(manifest).arg("--").current_dir(folder);
    command
}

/// For each terminal as Bison's report spells it, which may be an alias, its name or its character.
fn token_names<'a>(automaton: &'a Automaton, c: &'a str) -> HashMap<&'a str, &'a str> {
    let mut by_number = HashMap::new();
    for (name, rest) in c.lines().filter_map(|line| line.strip_prefix("  YYSYMBOL_")?.split_once(" = ")) {
        by_number.insert(rest.split([',', ' ']).next().unwrap(), name);
    }
    let name = |spelling: &'a str, number: usize| match spelling.strip_prefix('\'') {
        Some(character) => &character[..1],
        None => by_number[&*number.to_string()],
    };
    automaton.terminals.iter().map(|(spelling, &number)| (&**spelling, name(spelling, number))).collect()
}

fn trees_of_ll1(folder: &Path, sentences: &[Vec<&str>], names: &HashMap<&str, &str>) -> Vec<Option<String>> {
    let mut parse = ll1(folder);
    parse.args([
        "parse",
        "g.ll1",
        "--tokens",
        "--format",
        "sexp",
        "--error-format",
        "json",
        "--max-errors",
        "1",
    ]);
    for (index, sentence) in sentences.iter().enumerate() {
        let lines: String = sentence.iter().map(|token| format!("{}\n", names[token])).collect();
        fs::write(folder.join(index.to_string()), lines).unwrap();
        parse.arg(index.to_string());
    }
    let Output { stdout, stderr, .. } = parse.output().unwrap();
    let [trees, errors] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(trees.lines().count(), sentences.len(), "{errors}");
    let file =
        |error| serde_json::from_str::<Value>(error).unwrap()["file"].as_str().unwrap().parse().unwrap();
    let rejected: HashSet<usize> = errors.lines().map(file).collect();
    let tree = |line: &str| {
        let parts = line.split('(').map(|part| match part.split_once(')') {
            Some((kind, rest))
                if kind.contains("_action_") && !kind.contains(' ') && kind.ends_with(char::is_numeric) =>
            {
                format!("action){rest}")
            }
            _ => part.to_owned(),
        });
        parts.collect::<Vec<_>>().join("(")
    };
    trees.lines().enumerate().map(|(index, line)| (!rejected.contains(&index)).then(|| tree(line))).collect()
}
