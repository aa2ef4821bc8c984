use std::fs::File;

use serde_json::json;

use crate::support::{Project, Run};

const WORDS: &str = r#"
    %start list item;
    %token WORD = /[^\s\[\]]+/;
    %skip SPACE = /\s+/;
    list = "[" item* rest "]";
    item = WORD | list;
    rest = ;
"#;

#[test]
fn each_format_shows_the_tree() {
    let project = Project::new(WORDS);
    for format in ["tree", "sexp", "json", "dot"] {
        let valid = project.run("parse", &["--format", format, "-e", r#"[ "&amp;\ ]"#]).success();
        let broken = project.run("parse", &["--format", format, "-e", "[ a"]);
        assert_eq!(broken.status, 1);
        insta::assert_snapshot!(format, valid + &broken.out);
    }
    assert_eq!(project.run("parse", &["--format", "none", "-e", "[]"]).success(), "");
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let project = Project::new(WORDS).with("good", "[]").with("broken", "[").with("latin1", b"[\n\xE9]");
    let run = |files: &[&str]| {
        let run = project.run("parse", &[files, &["--format", "sexp", "--error-format", "json"]].concat());
        assert_eq!(run.out.lines().count(), files.len());
        assert!(run.out.ends_with("(list \"[\" (rest) \"]\")\n"));
        let codes =
            run.problems().iter().map(|it| format!("{} {}", it["code"], it["line"])).collect::<Vec<_>>();
        (run.status, codes.join(" ").replace('"', ""))
    };
    assert_eq!(run(&["broken", "latin1", "good"]), (1, "unexpected-end 1 encoding 2".to_owned()));
    assert_eq!(run(&["absent", "broken", "good"]), (2, "cannot-open 1 unexpected-end 1".to_owned()));
}

#[test]
fn a_syntax_error_lists_what_was_expected() {
    let project = Project::new(WORDS).with("input", "[é]\n é");
    let mut command = project.command("parse", &["-", "--error-format", "json"]);
    let mut problem = Run::of(command.stdin(File::open(project.path("input")).unwrap())).problems().remove(0);
    assert!(problem["message"].take().is_string());
    let expected = json!({
        "file": "-", "severity": "error", "code": "unexpected-token", "message": null,
        "start": 6, "end": 8, "line": 2, "column": 2, "expected": ["$"],
    });
    assert_eq!(problem, expected);
}

#[test]
fn utf16_is_decoded_if_it_has_a_mark() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let project = Project::new(utf16(&format!("\u{FEFF}{WORDS}")));
    let project = project.with("marked", utf16("\u{FEFF}[é]]")).with("unmarked", utf16("[a b]"));
    let problem = |file| project.run("parse", &[file, "--error-format", "json"]).problems().remove(0);
    assert_eq!((&problem("marked")["start"], &problem("marked")["column"]), (&json!(7), &json!(4)));
    assert!(problem("unmarked")["message"].as_str().unwrap().contains("UTF-16"));
}

#[test]
fn start_chooses_among_the_entry_points() {
    let project = Project::new(WORDS);
    let run = |start| project.run("parse", &["--start", start, "--format", "sexp", "-e", "-a"]);
    assert_eq!(run("item").success(), "(item \"-a\")\n");
    assert!(run("rest").status == 2 && run("rest").errors.contains("list, item"));
}

#[test]
fn limits_are_flags() {
    let project = Project::new(WORDS);
    let codes = |flag, text| {
        let run = project.run("parse", &[flag, "-e", text, "--error-format", "json"]);
        run.problems().iter().map(|problem| problem["code"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(codes("--max-depth=3", "[[[[]]]]"), ["nesting-too-deep"]);
    assert_eq!(codes("--max-len=3", "[  ]"), ["input-too-large"]);
    let errors =
        |flag| Project::new("L -> a b L | ε").run("parse", &[flag, "-e", "a b ! a b a b a b ! a b"]).errors;
    assert_eq!(errors("--max-errors=9").matches("error[").count(), 2);
    assert_eq!(errors("--max-errors=1").matches("error[").count(), 1);
}

#[test]
fn a_token_without_a_pattern_brings_a_hint() {
    let project = Project::new("%token A; s = 'x' A;");
    let has_hint = |text| project.run("parse", &["-e", text]).errors.contains("`A` has no pattern");
    assert!(has_hint("x") && !has_hint(""));
}

#[test]
fn tokens_are_read_by_name_or_literal() {
    let project = Project::new(
        r#"%token NAME; %token ARROW = "->"; %skip NOTE;
           all = (name | other)*;
           name = NAME;
           other = "NAME" | ARROW | "a b" | "\n" | "\"" | "$" | "select"i;"#,
    );
    let tree = |lines: &str| project.trees(&[lines.to_owned()], &["--tokens"]).remove(0);
    for (lines, child) in [
        ("NAME", r#"name "NAME""#),
        ("\u{FEFF}NAME  two words \r\n\r\nNOTE hidden\r\n", r#"name " two words ""#),
        ("NAME ", r#"name """#),
        (r#""NAME""#, r#"other "NAME""#),
        ("ARROW", r#"other "ARROW""#),
        ("->", r#"other "->""#),
        (r#""a b" text"#, r#"other "text""#),
        (r#""\n""#, r#"other "\n""#),
        (r#""\"""#, r#"other "\"""#),
        ("\"", r#"other "\"""#),
        ("$", r#"other "$""#),
        ("SELECT", r#"other "SELECT""#),
    ] {
        assert_eq!(tree(lines), Some(format!("(all ({child}))")), "{lines}");
    }
    let run = project.run("parse", &["--tokens", "--error-format=json", "-e", "\"\\n\"\n\"ARROW\" x"]);
    let problem = &run.problems()[0];
    assert_eq!((run.status, &problem["line"]), (1, &json!(2)));
    assert_eq!(problem["message"], "the grammar has no token `\"ARROW\"`");
}

#[test]
fn a_deep_tree_prints_in_linear_space() {
    const DEPTH: usize = 20_000;
    let project = Project::new("nest = '[' nest? ']';").with("deep", "[".repeat(DEPTH) + &"]".repeat(DEPTH));
    for format in ["tree", "sexp", "json", "dot"] {
        let length = project.run("parse", &["deep", "--format", format]).success().len();
        assert!((DEPTH..DEPTH * 300).contains(&length), "{format}: {length}");
    }
}
