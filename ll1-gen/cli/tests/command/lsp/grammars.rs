//! The server for `.ll1` files.

use serde_json::json;

use super::client::{Client, URI, list};

/// With CRLF, and with characters of two code units before names.
fn sample() -> Client {
    let grammar = r#"%fragment DIGIT = /[0-9]/;
/// Some digits.
%token NUM   = /😀?(?&DIGIT)+/;
%token QUOTE = "`" push(text);
%skip  SPACE = /\s+/;
%mode text { %token END = "`" pop; }
%left UP; %left "+";
pair<X> = X "😀" X;
/* 😀 */ file = "😀" items:sum* pair<NUM>;
/// A *sum*.
sum = sum "+" sum => Add | QUOTE END => Text | "-" sum %prec UP => Add | items:NUM;
"#;
    Client::for_grammar(&grammar.replace('\n', "\r\n"))
}

fn renamed(client: &mut Client, place: &str, name: &str) -> Result<String, String> {
    let answer = client.ask("rename", json!({"position": client.position(place), "newName": name}));
    answer.as_str().map_or_else(|| Ok(client.edited(&answer["changes"][URI])), |error| Err(error.to_owned()))
}

fn lines_of(client: &mut Client, method: &str, place: &str) -> Vec<u64> {
    list(&client.ask_at(method, place)).map(|it| it["range"]["start"]["line"].as_u64().unwrap()).collect()
}

#[test]
fn diagnostics_follow_the_edits() {
    let mut client = Client::for_grammar("// 😀\r\ns = \"😀\" t;\r\nt = \"a\";\r\n");
    assert_eq!(client.diagnostics(), [""; 0]);
    client.replace("t;", "tt u;");
    assert_eq!(client.diagnostics(), ["undefined-symbol tt", "undefined-symbol u"]);
    client.replace("tt u;\r\n", "\"b\";\r\n\r\n");
    assert_eq!(client.diagnostics(), ["unreachable-rule t"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.diagnostics(), [""; 0]);
}

#[test]
fn the_fixes_of_a_diagnostic_are_offered_where_it_points() {
    let mut client = Client::for_grammar("s = \"😀\" valeu;\r\nvalue = \"v\";\r\n");
    let mut actions = |place: &str, only: &str| {
        let range = json!({"start": client.position(place), "end": client.position(place)});
        client.ask("codeAction", json!({"range": range, "context": {"diagnostics": [], "only": [only]}}))
    };
    let offered = actions("val‸eu", "quickfix");
    assert_eq!([actions("val‸eu", "refactor"), actions("‸value", "quickfix")], [json!([]), json!([])]);
    assert_eq!(client.edited(&offered[0]["edit"]["changes"][URI]), client.text.replace("valeu", "value"));
}

#[test]
fn names_lead_to_their_definitions_and_uses() {
    let mut client = sample();
    assert_eq!(lines_of(&mut client, "definition", "items:s‸um"), [10]);
    assert_eq!(lines_of(&mut client, "definition", "<NUM‸>"), [2]);
    assert_eq!(lines_of(&mut client, "definition", "(?&‸DIGIT"), [0]);
    assert_eq!(lines_of(&mut client, "definition", "push(‸text"), [5]);
    assert_eq!(lines_of(&mut client, "definition", "%prec ‸UP"), [6]);
    assert_eq!(lines_of(&mut client, "references", "\"‸😀\" X"), [7, 8]);
    assert_eq!(lines_of(&mut client, "documentHighlight", "‸items:NUM"), [10]);
    let uses = client.ask(
        "references",
        json!({"position": client.position("‸NUM"), "context": {"includeDeclaration": false}}),
    );
    assert_eq!(list(&uses).map(|it| client.shown(&it["range"])).collect::<Vec<_>>(), ["NUM", "NUM"]);
    assert!(client.ask_at("definition", "Some‸").is_null());
}

#[test]
fn a_rename_reaches_every_use_and_nothing_else() {
    let mut client = sample();
    let text = client.text.clone();
    for (place, old) in [
        ("‸DIGIT", "DIGIT"),
        ("‸NUM", "NUM"),
        ("‸text", "text"),
        ("‸X>", "X"),
        ("‸Add", "Add"),
        ("‸pair", "pair"),
    ] {
        assert_eq!(renamed(&mut client, place, "𝒳"), Ok(text.replace(old, "𝒳")));
    }
    assert_eq!(renamed(&mut client, ":‸sum", "e"), Ok(text.replace("sum", "e").replace("*e*", "*sum*")));
    for refused in ["file", "NUM", "Add", "two words", "1x", "", "a;", "ε", "\"x\"", "a//", "x*"] {
        assert!(renamed(&mut client, ":‸sum", refused).is_err(), "{refused}");
    }
    assert!(
        renamed(&mut client, "\"‸+\"", "plus").is_err() && client.ask_at("prepareRename", "\"‸+\"").is_null()
    );
}

#[test]
fn a_field_or_a_kind_is_renamed_wherever_it_is_the_same() {
    let grammar = "%token N = /n/; %token SEMI = ';';
        a = x:N _b t<N> c SEMI ';' => K | d; _b = ',' x:N; t<X> = '.' x:X; c = x:N y:N; d = 'd' x:N => K | 'e' => c;";
    let mut client = Client::for_grammar(grammar);
    assert_eq!(renamed(&mut client, "',' ‸x", "z"), Ok(grammar.replace("x:", "z:")));
    assert_eq!(renamed(&mut client, "‸c =", "f"), Ok(grammar.replace('c', "f")));
    assert!(renamed(&mut client, "‸y:", "x").unwrap_err().contains("there is a field `x` already"));
    assert_eq!(lines_of(&mut client, "references", "‸SEMI ="), [0, 1, 1]);

    let apart = "%token N = /n/; a = x:N b; b = x:N;";
    assert_eq!(renamed(&mut Client::for_grammar(apart), "a = ‸x", "z"), Ok(apart.replacen('x', "z", 1)));
}

#[test]
fn a_missing_semicolon_is_added() {
    let mut client = Client::for_grammar("a = b // one\nb = 'x';\n");
    let range = json!({"start": client.position("a = b‸"), "end": client.position("a = b‸")});
    let offered = client.ask("codeAction", json!({"range": range, "context": {"diagnostics": []}}));
    assert_eq!(client.edited(&offered[0]["edit"]["changes"][URI]), "a = b; // one\nb = 'x';\n");
}

#[test]
fn completions_fit_declarations_guards_and_what_is_not_closed() {
    let mut client =
        Client::for_grammar("%token N = /n/ ;\n%greedy ;\na = &(N ) N 'if' ~ N;\nb = N 'o\n%token M = /m");
    assert_eq!(client.completions("/n/ ‸"), ["until", "nested", "push", "pop"]);
    for place in ["%greedy ‸", "&(N ‸", "~ ‸"] {
        let offered = client.completions(place);
        assert!(offered.contains(&"'if'".to_owned()) && !offered.contains(&"a".to_owned()), "{offered:?}");
    }
    for place in ["%token ‸N", "'o‸", "/m‸"] {
        assert_eq!(client.completions(place), [""; 0], "{place}");
    }
}

#[test]
fn the_textbook_notation_has_its_own_names() {
    let mut client = Client::for_grammar("E -> T E'\nE' -> + T E' | ε\nT -> ( E )\nT -> id\n");
    assert_eq!(lines_of(&mut client, "definition", "+ ‸T"), [2, 3]);
    assert_eq!(renamed(&mut client, "E'‸", "<more-terms>"), Ok(client.text.replace("E'", "<more-terms>")));
    assert!(renamed(&mut client, "E'‸", "id").is_err() && renamed(&mut client, "E'‸", "|").is_err());
    let hover = client.ask_at("hover", "‸E'")["contents"]["value"].to_string();
    assert!(hover.contains(r"nullable  yes\nFIRST     { + }\nFOLLOW    { ) $ }"), "{hover}");
}

#[test]
fn a_hover_has_the_definition_the_doc_comment_and_the_sets() {
    let hover = sample().ask_at("hover", ":‸sum");
    insta::assert_snapshot!(hover["contents"]["value"].as_str().unwrap());
}

#[test]
fn completions_fit_their_place() {
    let mut client = sample();
    assert_eq!(client.completions("items:s‸um"), ["NUM", "QUOTE", "END", "pair", "file", "sum"]);
    assert!(client.completions("= ‸X").contains(&"X".to_owned()));
    assert_eq!(client.completions("=> T‸ext"), ["Add"]);
    assert_eq!(client.completions("push(‸"), ["text", "main"]);
    assert_eq!(client.completions("(?&D‸"), ["DIGIT"]);
    assert!(client.completions("%prec ‸").contains(&"UP".to_owned()));
    for place in ["Some ‸", "digits.‸", "\"‸+", "[0-‸9"] {
        assert_eq!(client.completions(place), [""; 0], "{place}");
    }
    client.replace("%left UP;", "%look");
    let items = client.ask_at("completion", "%look‸");
    let item = list(&items).find(|item| item["label"] == "%lookahead").unwrap();
    assert_eq!(client.edited(&json!([item["textEdit"]])), client.text.replace("%look", "%lookahead"));
}

#[test]
fn the_outline_and_the_colours() {
    assert_eq!(sample().outline(), "DIGIT NUM QUOTE SPACE text[END] pair file sum[Add Text Add]");
    let mut client = Client::for_grammar("/* 😀\r\n*/ %token T = /t/;\r\ns = f:\"😀\" T s u => K;");
    assert_eq!(
        client.highlights().join(" "),
        "/* 😀:comment */:comment %token:keyword T:enumMember =:operator /t/:regexp ;:operator s:function =:operator \
         f:property ::operator \"😀\":string T:enumMember s:function =>:operator K:type ;:operator"
    );
}

#[test]
fn formatting_is_that_of_the_command() {
    let mut client = Client::for_grammar("// 😀\r\ns=\"😀\"|t;\r\n\r\nt = \"a\";\r\n");
    let options = json!({"options": {"tabSize": 8, "insertSpaces": false}});
    let edits = client.ask("formatting", options.clone());
    assert_eq!(client.edited(&edits), "// 😀\r\ns = \"😀\" | t;\r\n\r\nt = \"a\";\r\n");
    client.replace("|", "|(");
    assert!(client.ask("formatting", options).is_null());
}

#[test]
fn a_file_that_does_not_parse_is_still_served() {
    let mut client = Client::for_grammar("/// Why.\na = \"x\";\nb = a [ a | c;\nc = (a \n");
    assert_eq!(client.diagnostics(), ["syntax [", "syntax ("]);
    assert_eq!(client.outline(), "a b c");
    assert_eq!(lines_of(&mut client, "definition", "| ‸c"), [3]);
    assert_eq!(renamed(&mut client, "‸a =", "z"), Ok(client.text.replace('a', "z")));
    assert_eq!(client.completions("(a ‸"), ["a", "b", "c"]);
    assert!(client.ask_at("hover", "(‸a").to_string().contains("Why."));
}

#[test]
fn every_request_is_answered_at_every_place_of_a_mangled_file() {
    let (mut client, mut random) = (sample(), fastrand::Rng::with_seed(1));
    for _ in 0..40 {
        let mut at = || json!({"line": random.u32(..13), "character": random.u32(..50)});
        let (position, range) = (at(), json!({"start": at(), "end": at()}));
        let text =
            random.choice(["", "'", "\"", "/", "/*", "%", "\r", "(?&", "😀", "=>", "}", "->", "\\"]).unwrap();
        let change = json!({"range": {"start": position, "end": position}, "text": text});
        let document = json!({"uri": URI, "version": 1});
        client
            .notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
        let params = json!({
            "textDocument": document, "position": position, "range": range, "newName": "n",
            "options": {"tabSize": 4, "insertSpaces": true},
        });
        for method in
            ["completion", "hover", "rename", "documentSymbol", "semanticTokens/range", "formatting"]
        {
            let response = client.call(&format!("textDocument/{method}"), params.clone());
            assert!(response["error"].is_null() || response["error"]["code"] == -32803, "{response}");
        }
    }
    assert_eq!(client.leave(), (0, String::new()));
}
