//! Drives the page of `ll1 report` by keyboard, in headless Chromium.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ll1_conformance::outside;
use serde_json::{Value, json};
use tempfile::TempDir;

const LIGHT: &str = "rgb(247, 247, 244)";
const DARK: &str = "rgb(19, 21, 26)";

#[test]
fn steps_forward_and_back_through_the_classroom_trace() {
    let page = Page::new(&shipped("tests/textbook/arithmetic.ll1"), "(1 + 2) * 3");
    let views = page.press(&[&["ArrowRight"; 24][..], &["ArrowLeft"; 24]].concat());
    assert_shows(
        &views[0],
        json!({"position": "Step 1 of 24", "stack": "E $", "tree": "E", "cell": "[E, (]"}),
    );
    let middle = json!({
        "position": "Step 13 of 24",
        "action": "predict 8: F → int",
        "stack": "F T' E' ) T' E' $",
        "queue": "2 ) * 3 $",
        "cell": "[F, int]",
        "entry": "8int",
        "tree": "E T F ( E T F 1 T' ε E' + T F T' E' ) T' E'",
    });
    assert_shows(&views[12], middle);
    let tree = "E T F ( E T F 1 T' ε E' + T F 2 T' ε E' ε ) T' * F 3 T' ε E' ε";
    assert_shows(
        &views[23],
        json!({"action": "accept", "stack": "$", "queue": "$", "entry": "", "tree": tree}),
    );
    assert_eq!(views[24], views[23]);
    for step in 0..24 {
        assert_eq!(views[47 - step], views[step]);
    }
    assert_eq!(views[48], views[0]);
}

#[test]
fn reaches_the_controls_by_tab_and_plays() {
    let page = Page::new(&shipped("tests/textbook/arithmetic.ll1"), "1");
    let keys = ["Tab", "Enter", "Tab", "Tab", "End", "Home", "Tab", "Tab", "Space", "Second", "p", "Second"];
    let views = page.press(&keys);
    assert_shows(&views[5], json!({"focus": "first", "action": "accept"}));
    assert_shows(&views[9], json!({"focus": "play", "position": "Step 1 of 7", "playing": "true"}));
    assert_shows(&views[12], json!({"position": "Step 2 of 7", "playing": "false"}));
}

#[test]
fn shows_where_an_input_fails() {
    let views = Page::new(&shipped("tests/textbook/arithmetic.ll1"), "1 + * 2").press(&["ArrowRight"; 9]);
    let last = &views[9];
    assert_shows(last, json!({"action": "error: empty cell [T, *]", "queue": "* 2 $", "stack": "T E' $"}));
    assert!(last["remark"].as_str().unwrap().starts_with("1:5: expected"), "{last}");
}

#[test]
fn grows_the_tree_of_a_rewritten_grammar_from_its_leaves() {
    let views = Page::new(&shipped("grammars/expr.ll1"), "1 - 2 - 3").press(&["ArrowRight"; 30]);
    assert_shows(&views[0], json!({"action": "match NUMBER", "entry": "match", "tree": ""}));
    assert_shows(&views[2], json!({"tree": "Number 1"}));
    assert_shows(
        &views[30],
        json!({"action": "accept", "tree": "Binary Binary Number 1 - Number 2 - Number 3"}),
    );
}

#[test]
fn skips_to_the_end_of_a_huge_input() {
    let page = Page::new("nest = '[' nest* ']';", &"[".repeat(100_000));
    let views = page.press(&["Tab", "Enter", "Tab", "Tab", "End"]);
    assert_shows(&views[5], json!({"position": "Step 200000 of 200000", "queue": "$"}));
    assert!(views[5]["remark"].as_str().unwrap().starts_with("(after 196999 steps that are left out)"));
}

#[test]
fn filters_lua_and_follows_a_link_to_what_is_hidden() {
    let page = Page::new(&shipped("grammars/lua.ll1"), &shipped("grammars/samples/lua.lua"));
    let views = page.press(&["/", "l", "i", "s", "t", "Enter", "Tab", "Enter"]);
    assert_shows(&views[5], json!({"focus": "filter", "rules": "varlist namelist explist parlist list"}));
    assert_shows(&views[7], json!({"target": "varlist", "focus": "var"}));
    assert_shows(&views[8], json!({"target": "var", "rules": views[0]["rules"]}));
}

#[test]
fn follows_the_colour_scheme_and_switches_it() {
    let page = Page::new("S -> S | a", "a");
    for (scheme, before, after) in [("light", LIGHT, DARK), ("dark", DARK, LIGHT)] {
        let views = page.press_in(scheme, &["Tab", "Tab", "Enter"]);
        assert_eq!([&views[0]["background"], &views[3]["background"]], [before, after]);
    }
}

#[test]
fn markup_in_a_grammar_or_an_input_stays_text() {
    let show = |word: &str| {
        let grammar = format!("%token T = /[^;]+/;\n/// {word}\n{word} -> T ; '{word}'");
        Page::new(&grammar, &format!("{word}!;{word}")).press(&["ArrowRight"; 4]).remove(4)
    };
    let word = "<!--<script></script><u>&lt";
    let (view, plain) = (show(word), show("word"));
    let expected = json!({
        "action": "accept",
        "rules": word,
        "docs": word,
        "diagrams": format!("T ; \"{word}\""),
        "tree": format!("{word} {word}! ; {word}"),
        "elements": plain["elements"],
    });
    assert_shows(&view, expected);
}

struct Page(TempDir);

impl Page {
    fn new(grammar: &str, input: &str) -> Self {
        let page = Self(TempDir::new().unwrap());
        let [grammar_file, input_file, output] =
            ["g.ll1", "input", "page.html"].map(|name| page.0.path().join(name));
        fs::write(&grammar_file, grammar).unwrap();
        fs::write(&input_file, input).unwrap();
        let mut ll1 = Command::new(env!("CARGO"));
        ll1.args(["run", "--quiet", "--package", "ll1-cli", "--", "report"]);
        let run = ll1.args([grammar_file, input_file]).arg("-o").arg(&output).output().unwrap();
        assert!(output.exists(), "{}", String::from_utf8_lossy(&run.stderr));
        page
    }

    fn press(&self, keys: &[&str]) -> Vec<Value> {
        self.press_in("light", keys)
    }

    /// What the page shows at first and after each key. It must log nothing and ask for nothing.
    fn press_in(&self, scheme: &str, keys: &[&str]) -> Vec<Value> {
        let mut browser = Command::new(outside::path_from("PLAYWRIGHT_PYTHON"));
        browser.arg(in_repository("tests/conformance/tests/report/browser.py"));
        browser.arg(self.0.path().join("page.html")).arg(scheme).args(keys);
        let seen: Value = serde_json::from_slice(&outside::output(&mut browser)).unwrap();
        assert_eq!(seen["faults"], json!([]));
        seen["views"].as_array().unwrap().clone()
    }
}

#[track_caller]
fn assert_shows(view: &Value, expected: Value) {
    for (part, text) in expected.as_object().unwrap() {
        assert_eq!(&view[part], text, "{part}");
    }
}

fn shipped(path: &str) -> String {
    fs::read_to_string(in_repository(path)).unwrap()
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
