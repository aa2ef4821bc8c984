//! What rustdoc makes of the `///` comments of a grammar.

use std::fs;

use fastrand::Rng;
use ll1_gen::Builder;
use ll1_tests::consumer::Consumer;

use crate::consumer;

#[test]
fn markdown_is_kept() {
    let doc = "See <https://example.com/a?b> or <me@example.com>, not <b>this</b>.\n\n\
        - outer\n    - inner\n      1. innermost\n\n         more\n- next\n\n\
        A ``tick ` inside``, `a  <i>` and a lone ` one.\n\n\
        > 1. quoted\n>    ~~~\n>    fenced <u>\n>    ~~~";
    let page = page_of(&package_with("markdown", &[doc.to_owned()]), "markdown").replace('\n', "");
    for html in [
        r#"<a href="https://example.com/a?b">"#,
        r#"<a href="mailto:me@example.com">"#,
        "not &lt;b&gt;this&lt;/b&gt;",
        "<li>outer<ul><li>inner<ol><li><p>innermost</p><p>more</p></li></ol></li></ul></li><li>next</li>",
        "<code>tick ` inside</code>, <code>a  &lt;i&gt;</code> and a lone ` one",
        "<blockquote><ol><li>quoted<div",
        "<code>fenced &lt;u&gt;</code></pre></div></li></ol></blockquote>",
    ] {
        assert!(page.contains(html), "{html} is not in\n{page}");
    }
}

#[test]
fn no_comment_becomes_a_test_or_html() {
    let pieces: Vec<_> =
        "\n,\n,\n,\n,\n\n,\n\n, ,  ,    ,\t,\u{A0},- ,* ,-,1. ,2. ,10) ,> ,>,# ,---,===,`,`,``,```,\
        ````,~~~,\\,|,\n|-|-|\n,[a](,),[a]: ,[^a]: ,[^a],\",<kbd>,<kbd>,<ab:c>,<,x,x"
            .split(',')
            .collect();
    let scale = std::env::var("LL1_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut rng = Rng::with_seed(1);
    let docs: Vec<String> =
        (0..400 * scale).map(|_| (0..40).map(|_| *rng.choice(&pieces).unwrap()).collect()).collect();
    let package = package_with("inert", &docs);
    let tests = package.cargo(&["test", "--doc", "--", "--list"]).success().stdout;
    let source = fs::read_to_string(package.path("src/lib.rs")).unwrap();
    assert!(!tests.contains("(line"), "{tests}\n{source}");
    let page = page_of(&package, "inert");
    assert!(page.contains("&lt;kbd&gt;"));
    assert_eq!(page.lines().find(|line| line.contains("<kbd>")), None);
}

/// A library whose grammar has a token for each comment.
fn package_with(name: &str, docs: &[String]) -> Consumer {
    let package = consumer(name, "2024");
    let token =
        |(index, doc): (usize, &String)| format!("/// {}\n%token T{index};\n", doc.replace('\n', "\n/// "));
    package.write("docs.ll1", docs.iter().enumerate().map(token).collect::<String>() + "start = T0;");
    package.write("src/lib.rs", Builder::new(package.path("docs.ll1")).generate().unwrap());
    package
}

fn page_of(package: &Consumer, name: &str) -> String {
    package.cargo(&["doc", "--no-deps"]).success();
    fs::read_to_string(package.target().join(format!("doc/{name}/enum.TokenKind.html"))).unwrap()
}
