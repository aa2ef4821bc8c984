//! The server for the language of a grammar.

use std::fs;

use serde_json::{Value, json};

use super::client::{Client, list};
use crate::support::{Project, ll1};

const GRAMMAR: &str = r##"
%token W = /[a-z]+/;
%token D = /[0-9]+/;
%token Q = /"[^"]*"/;
%skip  S = /\s+/;
%skip  L = /--.*/;
%skip  B = "(*" until "*)";
file  = _item*;
_item = "fun" owner:W "." name:W "{" _item* "}" => Function
      | "let" (name:W "=" value | W ":" name:W) ";" => Let
      | "say" value ";" => Say
      | "#end";
value = W | D | Q | "nil";
"##;

const TEXT: &str = "-- one\r\n-- two\r\nfun a.f {\r\n  say \"😀\"; let x = 12;\r\n  let t : y; (* 😀\r\n*)\r\n}\r\nsay nil;\r\n";

#[test]
fn errors_follow_the_edits() {
    let project = Project::new(GRAMMAR);
    let mut client = Client::for_language(&project, TEXT);
    assert_eq!(client.diagnostics(), [""; 0]);
    client.replace("x = 12", "x 12");
    client.replace("say nil", "say 😀 nil");
    assert_eq!(client.diagnostics(), ["unexpected-token 12", "invalid-token 😀"]);
}

#[test]
fn the_keywords_that_fit_are_completed() {
    let project = Project::new(GRAMMAR);
    let mut client = Client::for_language(&project, TEXT);
    assert_eq!(client.completions("; l‸et"), ["fun", "let", "say", "#end"]);
    assert_eq!(client.completions("x = ‸12"), ["nil"]);
    assert_eq!(client.completions("say ‸\""), ["nil"]);
    assert_eq!(client.completions("*)‸").len(), 4);
    for place in ["let ‸x", "\"😀‸", "-- o‸ne", "two‸", "(* ‸"] {
        assert_eq!(client.completions(place), [""; 0], "{place}");
    }
    client.replace("= 12", "12");
    client.replace("say nil;", "#e");
    let items = client.ask_at("completion", "#e‸");
    assert_eq!(client.edited(&json!([items[0]["textEdit"]])), client.text.replace("#e", "#end"));
}

#[test]
fn completion_copes_with_text_that_is_half_written() {
    let project = Project::new(format!("%soft W \"nil\" \"say\";{GRAMMAR}"));
    assert_eq!(Client::for_language(&project, "let x = 1;\nlet ").completions("\nlet ‸"), [""; 0]);
    assert_eq!(Client::for_language(&project, "let x = 1\nle").completions("\nle‸"), ["let"]);
    for open in ["say \"ni", "say 1; (* le"] {
        assert_eq!(Client::for_language(&project, open).completions(&format!("{open}‸")), [""; 0], "{open}");
    }
}

#[test]
fn each_block_of_a_node_has_its_fold() {
    let folds = |grammar: &str, text: &str| {
        let folds = Client::for_language(&Project::new(grammar), text).ask("foldingRange", json!({}));
        list(&folds).map(|fold| format!("{}-{}", fold["startLine"], fold["endLine"])).collect::<Vec<_>>()
    };
    let braces = r#"%skip S = /\s+/; s = "if" "{" s "}" "else" "{" s "}" | "x";"#;
    assert_eq!(folds(braces, "if {\nx\n} else {\nx\n}"), ["0-4", "2-4"]);
    let indented =
        r#"%skip S = /\s+/; %layout NL IN OUT; s = "if" suite "else" suite | "x" NL; suite = NL IN s+ OUT;"#;
    assert_eq!(folds(indented, "if\n x\nelse\n x\n x\n"), ["0-4", "2-4"]);
}

#[test]
fn keywords_strings_numbers_and_comments_have_colours() {
    assert_eq!(
        Client::for_language(&Project::new(GRAMMAR), TEXT).highlights().join(" "),
        "-- one:comment -- two:comment fun:keyword say:keyword \"😀\":string let:keyword 12:number let:keyword \
         (* 😀:comment *):comment say:keyword nil:keyword"
    );
    let modes = r#"%token W = /[a-z]+/; %token Q = "'" push(m); %token C = "}" pop;
        %mode m { %token Q = "'" pop; %token O = "{" push(main); %token T = /[^'{]+/; }
        %soft W "be";
        s = "be" W Q (T | O W C)* Q; %skip S = /[ ,]+/;"#;
    assert_eq!(
        Client::for_language(&Project::new(modes), "be be, 'a{b}'").highlights(),
        ["be:keyword", "':string", "a:string", "':string"]
    );
}

#[test]
fn the_tree_gives_the_outline_folds_and_selections() {
    let project = Project::new(GRAMMAR);
    let mut client = Client::for_language(&project, TEXT);
    assert_eq!(client.outline(), "f[x y]");
    let folds = client.ask("foldingRange", json!({}));
    let lines = |fold: &Value| format!("{}-{}", fold["startLine"], fold["endLine"]);
    assert_eq!(list(&folds).map(lines).collect::<Vec<_>>(), ["0-1", "2-6", "4-5"]);

    let positions = json!({"positions": [client.position("1‸2"), client.position("\r\n ‸ say")]});
    let selections = client.ask("selectionRange", positions);
    let chain = |selection| {
        let chain = std::iter::successors(Some(selection), |it: &&Value| it.get("parent"));
        chain.map(|it| client.shown(&it["range"])).collect::<Vec<_>>()
    };
    let (function, file) = (&TEXT[TEXT.find("fun").unwrap()..=TEXT.find('}').unwrap()], TEXT[16..].trim());
    assert_eq!(chain(&selections[0]), ["12", "let x = 12;", function, file, TEXT]);
    assert_eq!(chain(&selections[1]), [function, file, TEXT]);

    client.replace("= 12;", "= ;");
    assert_eq!(client.outline(), "f[x y]");
}

#[test]
fn a_deep_text_gets_answers_that_a_client_can_read() {
    let project = Project::new(GRAMMAR);
    let mut client =
        Client::for_language(&project, &("fun a.f {".repeat(5_000) + "say 1;" + &"}".repeat(5_000)));
    assert_eq!(client.outline().matches('f').count(), 5_000);
    let selections = client.ask("selectionRange", json!({"positions": [client.position("‸1")]}));
    assert_eq!(client.shown(&selections[0]["parent"]["range"]), "say 1;");
}

#[test]
fn the_last_parser_that_built_is_in_use() {
    let project = Project::new("s = (;");
    let warning = |client: &Client| {
        client.next(|it| it["method"] == "window/showMessage")["params"]["message"].to_string()
    };
    let mut client = Client::for_language(&project, "ab");
    assert!(warning(&client).contains("g.ll1:1:5: this `(` is never closed"));
    assert_eq!(client.diagnostics(), [""; 0]);

    fs::write(project.path("g.ll1"), "s = 'a' | 'b';").unwrap();
    assert_eq!(client.diagnostics(), ["unexpected-token b"]);
    fs::write(project.path("g.ll1"), "s = 'a'+ t;").unwrap();
    assert!(warning(&client).contains("stays in use"));
    client.replace("ab", "aa");
    assert_eq!(client.diagnostics(), ["unexpected-token a"]);
    fs::remove_file(project.path("g.ll1")).unwrap();
    assert!(warning(&client).contains("cannot read"));
    fs::write(project.path("g.ll1"), "s = 'a'+;").unwrap();
    assert_eq!(client.diagnostics(), [""; 0]);
}

#[test]
fn the_call_names_the_grammar_and_the_entry_point() {
    let project = Project::new("%start s t; s = 'a'; t = 'b';");
    let path = project.path("g.ll1");
    let client =
        Client::spawn(&["--grammar", path.to_str().unwrap(), "--start", "t"]).initialized().with("bb");
    assert_eq!(client.diagnostics(), ["unexpected-token b"]);
    for wrong in [&["--grammar", "missing.ll1"], &["--grammar", "-"], &["--start", "s"]] {
        assert_eq!(ll1(&[&["lsp"][..], wrong].concat()).status, 2);
    }
}
