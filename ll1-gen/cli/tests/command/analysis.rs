//! `check`, `sets`, `table` and `generate`.

use std::fs;

use ll1_gen::{Backend, Builder};
use serde_json::{Value, json};

use crate::support::{Project, grammars_in, ll1, root};

#[test]
fn the_textbook_cases_give_their_sets_tables_and_trees() {
    for path in grammars_in("tests/textbook") {
        let case: Value = serde_json::from_slice(&fs::read(path.replace(".ll1", ".json")).unwrap()).unwrap();
        let expected = json!({"nonterminals": case["nonterminals"], "productions": case["productions"]});
        assert_eq!(sorted(ll1(&["sets", &path, "--json"]).json()), sorted(expected), "{path}");
        let expected = json!({"ll1": case["ll1"], "table": case["table"]});
        assert_eq!(ll1(&["table", &path, "--json"]).json(), expected, "{path}");
        assert_eq!(ll1(&["check", &path]).status, i32::from(case["compiles"] == false), "{path}");
        assert_eq!(ll1(&["check", &path, "--strict"]).status, i32::from(case["ll1"] == false), "{path}");
        for input in case["inputs"].as_array().unwrap() {
            let run = ll1(&["parse", &path, "--format", "sexp", "-e", input["text"].as_str().unwrap()]);
            assert_eq!((run.status == 0).then(|| run.out.trim_end()), input["tree"].as_str(), "{path}");
        }
    }
}

#[test]
fn sets_and_tables_are_aligned_for_reading() {
    insta::assert_snapshot!(
        "steps",
        ll1(&["sets", "tests/textbook/nullable-chain.ll1", "--steps"]).success()
    );
    insta::assert_snapshot!("conflicts", ll1(&["table", "tests/textbook/brackets-ambiguous.ll1"]).success());
    insta::assert_snapshot!(
        "ebnf",
        Project::new(r#"list = "[" ("名" ("," "名")*)? "]";"#).run("table", &[]).success()
    );
}

#[test]
fn a_wide_table_becomes_a_list() {
    let words: Vec<_> = (0..40).map(|n| format!("word{n}")).collect();
    let table = Project::new(format!("S -> {}", words.join(" | "))).run("table", &[]).success();
    assert!(table.lines().all(|line| line.len() < 80) && table.contains("40          word39"), "{table}");
}

#[test]
fn the_passes_of_a_long_chain_are_cut_short() {
    let rules: String = (0..300).map(|n| format!("r{n} = r{};", n + 1)).collect();
    let steps = Project::new(rules + "r300 = 'x';").run("sets", &["--steps"]).success();
    assert!(steps.contains("pass 100") && !steps.contains("pass 101") && steps.contains("later passes"));
}

#[test]
fn check_reports_as_json() {
    let run = Project::new("a = 'é' b;\r\nc = ;").run("check", &["--error-format", "json"]);
    let mut problem = run.problems().remove(0);
    assert!(problem["message"].take().as_str().unwrap().contains("`b`"));
    assert_eq!(problem["fixes"].take().as_array().unwrap().len(), 1);
    let expected = json!({
        "file": "g.ll1", "severity": "error", "code": "undefined-symbol", "message": null,
        "start": 9, "end": 10, "line": 1, "column": 9, "fixes": null,
    });
    assert_eq!((run.status, problem, &*run.out), (1, expected, ""));

    let run = Project::new("a = 'x'; c = ;").run("check", &["--error-format=json"]);
    assert_eq!((run.status, &run.problems()[0]["severity"]), (0, &json!("warning")));
    let run = Project::new("E -> E + E | x").run("check", &["--error-format=json"]);
    assert!(run.status == 1 && run.problems()[0]["examples"].is_array());
}

#[test]
fn generate_prints_what_the_builder_writes() {
    for (name, backend) in [("table", Backend::Table), ("descent", Backend::Descent)] {
        let expected = Builder::new(root().join("grammars/expr.ll1")).backend(backend).generate().unwrap();
        assert_eq!(ll1(&["generate", "grammars/expr.ll1", "--backend", name]).success(), expected);
    }
    let refused = ll1(&["generate", "grammars/expr.ll1", "--strict"]);
    assert_eq!((refused.status, &*refused.out), (1, ""));
}

/// The order within a set is free.
fn sorted(mut sets: Value) -> Value {
    let sort = |set: &mut Value| set.as_array_mut().unwrap().sort_by_key(Value::to_string);
    for nonterminal in sets["nonterminals"].as_object_mut().unwrap().values_mut() {
        sort(&mut nonterminal["first"]);
        sort(&mut nonterminal["follow"]);
    }
    for production in sets["productions"].as_array_mut().unwrap() {
        sort(&mut production["predict"]);
    }
    sets
}

#[test]
fn what_a_template_supplies_is_written_out() {
    let project =
        Project::new(r#"list<X> = X ("," X)*; s = "[" list<t> "]"; t = ~("," | "[" | "]") | "(" "x";"#);
    let sets = project.run("sets", &[]).success();
    assert!(sets.contains(r#"("," t)*"#) && sets.contains(r#"~("," | "[" | "]")"#), "{sets}");
    let source = project.run("generate", &[]).success();
    assert!(source.contains(r#"s = "[" t ("," • t)* "]""#), "{source}");
    let report = project.run("report", &["-o", "-"]).success();
    assert!(report.contains("<span class=badge>template</span>"));
}
