//! The page as a file. The conformance tests drive it in a browser.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{Project, grammars_in, ll1};

const ARITHMETIC: &str = "tests/textbook/arithmetic.ll1";
const TOKENS: &str = "%token N = /[a-z]+/; %skip SPACE = / +/;";

#[test]
fn every_grammar_gets_a_diagram_of_each_rule_and_links_that_lead_somewhere() {
    for grammar in [grammars_in("grammars"), grammars_in("tests/textbook")].concat() {
        let run = ll1(&["report", &grammar, "-o", "-"]);
        assert_eq!(run.status, ll1(&["check", &grammar]).status, "{grammar}");
        assert_eq!(
            run.out.matches("<svg class=railroad").count(),
            run.out.matches("<article id=rule-").count()
        );
        assert!(run.out.contains("<svg class=railroad"));
        assert_self_contained(&run.out);
    }
}

#[test]
fn a_rule_has_its_docs_and_users_and_a_token_its_patterns() {
    let page = page(
        "/// A `word`.\n%token W = /[a-z]+/ push(m); %mode m { %token W = '(' until ')' nested pop; }\n\
         /// The start.\nlist = item+;\nitem =\n/// Just one.\nW => One;",
    );
    for part in [
        "<p class=doc>The start.</p>",
        "<p class=doc>Just one.</p>",
        "<p class=doc>A <code>word</code>.</p>",
        "used in <a class=rule href=#rule-0>list</a>",
        "xlink:href=\"#rule-1\"",
        "/[a-z]+/ push(m)</code> <small>in mode main",
        "&quot;(&quot; until &quot;)&quot; nested pop</code> <small>in mode m",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn conflicts_are_told_apart_by_what_becomes_of_them() {
    let dangling = "s = 'if' s ('else' s)? | N;";
    for (rules, expected) in [
        ("s = N;", &[][..]),
        ("s = s '+' N | N;", &["rewritten"]),
        ("s = N '=' | N '(';", &["rewritten"]),
        ("s = s '+' s | N;", &["blocking"]),
        ("%left '+'; s = s '+' s | N;", &["declared"]),
        ("%left '+'; s = s '+' N | N;", &["rewritten"]),
        (dangling, &["blocking"]),
        (&format!("%greedy 'else'; {dangling}"), &["declared"]),
        ("%greedy 'else'; s = 'if' s | 'if' s 'else' s | N;", &["declared"]),
        ("s = l* c; l = a ':'; a = N; c = b ':' '1'; b = N;", &["blocking"]),
        ("s = l* &(N ':' '1') c; l = a ':'; a = N; c = b ':' '1'; b = N;", &["declared"]),
        ("s = 'if' s ('else' s)? | N '=' | N '(';", &["rewritten", "blocking"]),
        ("%lookahead a; s = a '!' '=' | b '!' ';'; a = N; b = N;", &["covered"]),
        (&format!("%lookahead; {dangling}"), &["covered"]),
        ("%lookahead; s = s '+' s | N;", &["covered"]),
        (
            "%lookahead a; s = '1' t | '2' u; t = a '!' | b '!' ';'; a = N; b = N; u = u u | N;",
            &["open", "blocking"],
        ),
        ("s = s | N;", &["open"]),
        ("s = N; spare = N | N N;", &["unreachable"]),
    ] {
        let page = page(&format!("{TOKENS} {rules}"));
        assert_eq!(values(&page, "<td class=\"conflict "), expected, "{rules}");
        assert_self_contained(&page);
    }
}

#[test]
fn a_covered_conflict_says_how_far_it_has_to_look() {
    for (rules, distance) in [
        ("s = a '!' '=' | b '!' ';';", "2 tokens"),
        ("s = a '!' '!' '!' '=' | b '!' '!' '!' ';';", "4 tokens"),
        // Each token can stand in both choices, but not each pair of them.
        ("s = a '!' ('1' '2' | '2' '1') | b '!' ('1' '1' | '2' '2');", "3 tokens"),
        // The choices part inside `t`, and its caller decides.
        ("s = t '!' '!' ';'; t = a '!' | b '!' '!';", "4 tokens"),
        ("s = a '!'* '=' | b '!'* ';';", "unbounded"),
        ("s = a p '=' | b p ';'; p = '(' p ')' | '1';", "unbounded"),
        ("s = a '!' | b '!';", "ambiguous"),
    ] {
        let page = page(&format!("{TOKENS} %lookahead a; {rules} a = N; b = N;"));
        assert!(page.contains(&format!("» {distance}</span>")), "{rules}");
        assert!(page.contains("Builds, and looks past one token at 1 conflict<"), "{rules}");
        assert_self_contained(&page);
    }
}

#[test]
fn an_ambiguous_conflict_shows_the_tree_that_wins() {
    for (rules, winner) in [
        ("s = a '!' | b '!'; a = N; b = N;", "(s (a N) &quot;!&quot;)"),
        ("s = a '!' | b '!'; b = N; a = N;", "(s (b N) &quot;!&quot;)"),
        ("s = s '-' s | N;", "(s (s N) &quot;-&quot; (s (s N) &quot;-&quot; (s N)))"),
    ] {
        let page = page(&format!("{TOKENS} %lookahead; {rules}"));
        assert!(page.contains(&format!("<dt>wins<dd><code>{winner}</code>")), "{rules}");
    }
}

#[test]
fn the_player_shows_the_tokens_as_read_and_the_readings_that_part() {
    let project = Project::new(format!("{TOKENS} %lookahead '>>'; s = N '>>' N | N '>' '>' ';';"));
    let page = project.run("report", &["-e", "a >> ;", "-o", "-"]).success();
    assert!(page.contains("Builds, and reads 1 token both ways"));
    let data = trace(&page);
    assert!(data["tokens"]["1"]["text"] == ">" && data["tokens"]["2"]["text"] == ">");
    let readings = data["steps"].as_array().unwrap().iter().flat_map(|it| it["readings"].as_array().unwrap());
    let taken: Vec<_> = readings.map(|reading| reading["isTaken"] == true).collect();
    assert_eq!(taken, [false, true]);
}

#[test]
fn a_conflict_that_was_not_reported_is_not_called_settled() {
    let names: Vec<_> = (0..40).map(|index| format!("r{index}")).collect();
    let rules = names.iter().map(|name| format!("{name} = '{name}' {name} ('else' {name})? | '{name}!';"));
    let page = page(&format!("s = {}; {}", names.join(" | "), rules.collect::<String>()));
    let fates: BTreeSet<_> = values(&page, "<td class=\"conflict ").into_iter().collect();
    assert_eq!(fates, ["blocking", "open"].into());
}

#[test]
fn a_grammar_that_does_not_build_gets_its_page_and_status_1() {
    let project = Project::new("E -> E + E | id");
    let run = project.run("report", &["-e", "id", "-o", "page.html", "--error-format", "json"]);
    assert_eq!((run.status, &*run.out), (1, ""));
    assert_eq!(run.problems()[0]["code"], "conflict");
    let page = fs::read_to_string(project.path("page.html")).unwrap();
    for part in [
        "the grammar is ambiguous",
        "<mark>",
        "<dt>example",
        "<dt class=help>",
        "can be stepped through once",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn the_player_has_the_steps_of_trace() {
    for (grammar, text, status) in
        [(ARITHMETIC, "(1 + 2) * 3", 0), (ARITHMETIC, "1 + #", 1), ("grammars/expr.ll1", "-1 * (2", 1)]
    {
        let run = ll1(&["report", grammar, "-e", text, "-o", "-"]);
        let (data, printed) = (trace(&run.out), ll1(&["trace", grammar, "-e", text]).out);
        assert_eq!((run.status, data["error"].is_string()), (status, status == 1));
        let steps = data["steps"].as_array().unwrap();
        assert_eq!(steps.len(), printed.lines().count() - 1);
        for (step, line) in steps.iter().zip(printed.lines().skip(1)) {
            assert!(line.contains(step["action"].as_str().unwrap()), "{step} is not {line}");
        }
    }
}

#[test]
fn the_input_may_be_tokens_for_another_entry_point() {
    let project = Project::new("%token W; %start a b; a = '!'; b = W;").with("tokens", "W hello\n");
    let data = trace(&project.run("report", &["tokens", "--tokens", "--start", "b", "-o", "-"]).success());
    assert_eq!([&data["tree"]["nodes"][0]["name"], &data["tree"]["nodes"][1]["text"]], ["b", "hello"]);
}

#[test]
fn text_stays_text() {
    let word = "</script><!--<u/id=x>&amp";
    let grammar = format!(
        "/// {word}\n%token T = /[^;]+|<u>/;\n/// {word} \u{202E}\n{word} -> T ; | ; '\"><u>\\u{{1b}}'\n<u>\" -> ; | ; ;"
    );
    let project = Project::new(grammar);
    let page = project.run("report", &["-e", &format!("{word}\u{1b};"), "-o", "-"]).success();
    assert_eq!(trace(&page)["tokens"]["0"]["text"], format!("{word}\\u{{1b}}"));
    assert!(page.contains("<h3>&lt;/script&gt;&lt;!--&lt;u/id=x&gt;&amp;amp</h3>"));
    for markup in ["<u>", "<u/", "<!--", "\u{1b}", "\u{202E}"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(page.matches("</script>").count(), 3);
    assert!(!self::page("<u> -> <u> '<u>' <u> | '<!--'").contains("<u>"));
}

#[test]
fn the_page_is_bounded() {
    let chain: String = (0..5_000).map(|index| format!("r{index} = 'a' r{};\n", index + 1)).collect();
    let page = page(&format!("{chain} r5000 = 'z';"));
    assert!(page.len() < 7_000_000 && page.contains("<h3>r5000</h3>") && page.contains("600 of 5001 rows"));
    assert_self_contained(&page);

    let project = Project::new("N -> [ N ] | ε").with("deep", "[".repeat(100_000));
    let run = project.run("report", &["deep", "-o", "-"]);
    assert!(run.status == 1 && run.out.len() < 2_000_000);
    assert_eq!(trace(&run.out)["steps"].as_array().unwrap().last().unwrap()["number"], 200_002);
}

#[test]
fn a_wrong_call_or_an_unreadable_grammar_loses_no_file() {
    let project = Project::new("S -> a").with("input", "a").with("page.html", "old");
    for arguments in [
        &["-o", "./g.ll1"][..],
        &["input", "-o", "input"],
        &["missing", "-o", "page.html"],
        &["input", "--start", "T", "-o", "page.html"],
        &["-o", "missing/page.html"],
        &[],
    ] {
        assert_eq!(project.run("report", arguments).status, 2, "{arguments:?}");
    }
    let read = |project: &Project, name| fs::read_to_string(project.path(name)).unwrap();
    assert_eq!([read(&project, "g.ll1"), read(&project, "input")], ["S -> a", "a"]);
    let project = project.with("g.ll1", "s = (");
    assert_eq!(project.run("report", &["-o", "page.html"]).status, 1);
    assert_eq!(read(&project, "page.html"), "old");
}

#[test]
fn the_player_leaves_out_the_arms_that_only_recovery_takes() {
    for (grammar, status) in [("s = 'a'+ u; u = 'a' 'b';", 0), ("%greedy 'a'; s = x 'a'; x = 'a'*;", 1)] {
        let run = Project::new(grammar).run("report", &["-e", "aab", "-o", "-"]);
        assert_eq!(run.status, status, "{}", run.errors);
        let trace = trace(&run.out);
        let rows = trace["states"].as_object().unwrap().values();
        assert!(rows.flat_map(|row| row["arms"].as_array().unwrap()).all(|arm| arm["tokens"] != ""));
    }
}

fn page(grammar: &str) -> String {
    let run = Project::new(grammar).run("report", &["-o", "-"]);
    assert!(run.out.ends_with("</html>\n"), "{}", run.errors);
    run.out
}

fn trace(page: &str) -> Value {
    let (_, data) = page.split_once("id=trace>").unwrap();
    serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap()
}

/// The word after each place where the prefix stands.
fn values<'a>(page: &'a str, prefix: &str) -> Vec<&'a str> {
    let word = |rest: &'a str| rest.trim_start_matches('"').split([' ', '>', '"']).next().unwrap();
    page.split(prefix).skip(1).map(word).collect()
}

#[track_caller]
fn assert_self_contained(page: &str) {
    assert!(page.contains("http-equiv=Content-Security-Policy content=\"default-src 'none';"));
    assert!(["src=", "url(", "@import", "://"].iter().all(|outside| !page.contains(outside)));
    let (markup, _) = page.rsplit_once("<script").unwrap();
    let ids = values(markup, " id=");
    let anchors: BTreeSet<_> = ids.iter().map(|id| format!("#{id}")).collect();
    assert_eq!(anchors.len(), ids.len());
    for link in values(markup, "href=") {
        assert!(anchors.contains(link), "{link}");
    }
}
