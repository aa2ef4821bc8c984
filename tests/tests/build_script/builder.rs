use std::fs;
use std::path::PathBuf;

use ll1_gen::sets::Analysis;
use ll1_gen::tooling::limits::NESTING;
use ll1_gen::{Backend, Builder};
use ll1_tests::small_stack::on_a_small_stack;
use tempfile::TempDir;

use crate::HELLO;

#[test]
fn the_source_does_not_depend_on_where_the_grammar_is() {
    let folders = [TempDir::new().unwrap(), TempDir::new().unwrap()];
    for backend in [Backend::Table, Backend::Descent] {
        let [one, other] = folders.each_ref().map(|folder| {
            let path = save(folder, "lua.ll1", include_str!("../../../grammars/lua.ll1"));
            Builder::new(path).backend(backend).generate().unwrap()
        });
        assert!(one == other);
    }
}

#[test]
fn two_grammars_with_one_stem_are_an_error() {
    let folder = TempDir::new().unwrap();
    let compile = |path| Builder::new(path).out_dir(folder.path().join("out")).compile();
    let (first, second) = (save(&folder, "a/same.ll1", HELLO), save(&folder, "b/same.ll1", "other = \"x\";"));
    compile(&first).unwrap();
    compile(&first).unwrap();
    let error = compile(&second).unwrap_err().to_string();
    assert!(error.contains("would both be compiled to"), "{error}");
    assert!(fs::read_to_string(folder.path().join("out/same.rs")).unwrap().contains("parse_hello"));
}

#[test]
fn a_grammar_is_never_overwritten() {
    let folder = TempDir::new().unwrap();
    let path = save(&folder, "hello.rs", HELLO);
    assert!(Builder::new(&path).out_dir(folder.path()).compile().is_err());
    assert_eq!(fs::read_to_string(path).unwrap(), HELLO);
}

#[test]
fn failures_name_their_cause() {
    let folder = TempDir::new().unwrap();
    let error = |builder: Builder| format!("{:?}", builder.generate().unwrap_err());
    assert!(error(Builder::new(folder.path().join("absent.ll1"))).contains("absent.ll1"));
    assert!(error(Builder::new(save(&folder, "latin1.ll1", b"s = \"caf\xE9\";"))).contains("UTF-8"));

    let sums = save(&folder, "sums.ll1", "S -> S + n | n");
    assert!(error(Builder::new(&sums).strict(true)).contains("conflict"));
    assert!(Builder::new(&sums).strict(true).generate().unwrap_err().is::<ll1_gen::Error>());
    Builder::new(&sums).strict(false).generate().unwrap();
}

#[test]
fn the_deepest_grammars_need_little_of_the_callers_stack() {
    let folder = TempDir::new().unwrap();
    let groups = format!("s = {}'c'{};", "('a' | 'b' ".repeat(NESTING.most), ")".repeat(NESTING.most));
    let options = format!("s = {}{};", "('a' ".repeat(NESTING.most / 2), ")?".repeat(NESTING.most / 2));
    let regex = format!("%token T = /{}a{}/; s = T;", "(".repeat(240), ")".repeat(240));
    for source in [groups, options, regex] {
        let path = save(&folder, "deep.ll1", &source);
        on_a_small_stack(|| {
            assert!(Analysis::new(&source).unwrap().is_ll1());
            for backend in [Backend::Table, Backend::Descent] {
                assert!(Builder::new(&path).backend(backend).generate().unwrap().contains("parse_s"));
            }
        });
    }
}

#[test]
fn saved_source_is_checked() {
    let folder = TempDir::new().unwrap();
    let builder = Builder::new(save(&folder, "hello.ll1", HELLO));
    let error = |builder: &Builder| builder.check(folder.path().join("hello.rs")).unwrap_err().to_string();
    assert!(error(&builder).contains("hello.rs is missing; run `ll1 generate "));
    builder.check(save(&folder, "hello.rs", builder.generate().unwrap())).unwrap();
    let stale = error(&builder.backend(Backend::Descent));
    assert!(stale.contains("is stale") && stale.ends_with("hello.rs --backend descent`"), "{stale}");
}

fn save(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, content).unwrap();
    path
}
