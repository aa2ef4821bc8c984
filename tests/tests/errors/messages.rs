//! What errors say.

use ll1_rt::{ErrorKind, Errors, SyntaxError};

use crate::{JSON, STATEMENTS, only_error, recover, with_grammar, with_rules};

#[track_caller]
fn assert_messages(rules: &str, cases: &[(&str, &str)]) {
    with_rules(rules, |parser| {
        for (text, message) in cases {
            assert_eq!(only_error(parser, text).to_string(), *message);
        }
    });
}

#[test]
fn errors_own_their_data() {
    fn is_portable<E: std::error::Error + Send + Sync + 'static>() {}
    is_portable::<Errors>();
    is_portable::<SyntaxError>();
    let mut kept = Errors::default();
    with_rules(STATEMENTS, |parser| kept = parser.parse(&String::from("a b;\nc d;")).unwrap_err());
    assert_eq!(format!("{kept:?}"), "1:3: expected `;`, found `b`\n2:3: expected `;`, found `d`");
}

#[test]
fn a_keyword_in_place_of_a_name_is_called_one() {
    with_rules(r#"bind = "let" NAME "=" NAME; spare = "top";"#, |parser| {
        assert!(parser.parse("let letter = le").is_ok() && parser.parse("let a = top").is_ok());
        let error = only_error(parser, "let let = x");
        assert_eq!((error.span, &*error.message), (4..7, "expected NAME, found `let`, which is a keyword"));
        assert_eq!(only_error(parser, "let a let x").message, "expected `=`, found `let`");
    });
}

#[test]
fn a_literal_that_the_mode_lacks_is_explained() {
    let grammar = r#"%token OPEN = "(" push(inner); %mode inner { %token X = /x/; } pair = OPEN X "," X;"#;
    with_grammar(grammar, |parser| {
        let message = |text| parser.parse(text).unwrap_err().as_slice()[0].message.clone();
        assert_eq!(message("(x,x"), "expected `,`, found `,`, which is no token of the lexer's mode here");
        assert_eq!(message("(x;x"), "expected `,`, found `;`, which is not a valid token");
    });
}

#[test]
fn long_lists_name_the_rule() {
    let rules = r#"
        call        = NAME "(" arguments ")" operator? ";";
        arguments   = _expression*;
        _expression = NUM | NAME | "-" _expression | "[" "]";
        operator    = "+" | "*";
    "#;
    assert_messages(
        rules,
        &[
            ("f(- ;);", "1:5: expected an expression, found `;`"),
            ("f(*);", "1:3: expected an expression or `)`, found `*`"),
            ("f()", "1:4: expected `;`, `+` or `*`, found end of input"),
        ],
    );
}

#[test]
fn a_rule_is_named_however_many_others_have_to_end_before_it() {
    let rules = r#"s = chain value; chain = "-" chain?; value = NAME | NUM | "(" value ")";"#;
    for len in [1, 20, 1000] {
        let text = format!("{})", "-".repeat(len));
        let message = format!("1:{}: expected a value or `-`, found `)`", len + 1);
        assert_messages(rules, &[(&text, &message)]);
    }
}

#[test]
fn a_list_without_a_rule_is_cut_and_keeps_the_way_out() {
    let rules = r#"s = NUM (("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i") NUM)* ";";"#;
    assert_messages(rules, &[("1 2;", "1:3: expected `;`, `a`, `b`, `c` or one of 6 more, found `2`")]);
}

#[test]
fn found_text_is_escaped_and_cut() {
    let long = format!("1 {}", "x".repeat(1000));
    assert_messages(
        "s = NUM;",
        &[
            (
                "1\x1b\u{202E}",
                r"1:2: expected end of input, found `\u{1b}\u{202e}`, which is not a valid token",
            ),
            (&long, "1:3: expected end of input, found `xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx…`"),
        ],
    );
}

#[test]
fn an_unterminated_token_is_one_error_at_its_opener() {
    with_rules(r#"%skip BLOCK = "/*" until "*/"; words = (NAME | "/")*;"#, |parser| {
        let error = only_error(parser, "a /* b");
        assert_eq!((error.kind, error.span), (ErrorKind::UnterminatedToken, 2..4));
        assert_eq!(error.message, "unterminated comment: this `/*` is never closed");
    });
    assert_messages(JSON, &[("[[\"a, 1]]", "1:3: unterminated string: this `\"` is never closed")]);
}

#[test]
fn an_unclosed_bracket_points_at_its_opener() {
    with_rules(JSON, |parser| {
        let opener =
            |text: &str| recover(parser, text).1.as_slice()[0].opener.clone().map(|it| it.span.start);
        assert_eq!(opener("[[1], [2]"), Some(0));
        assert_eq!(opener(r#"{"a": [1, 2}"#), Some(6));
        assert_eq!(opener(r#"[{"a":"#), Some(1));
        assert_eq!(opener(&format!("[[{}1", "[], ".repeat(200))), Some(1));
        assert_eq!(opener(r#"{"a": [1 "b": [2]}"#), Some(6));
        assert_eq!(opener("[1 [2]]"), None);
        assert_eq!(opener("[1,]"), None);
        assert_eq!(opener("[1]]"), None);
    });
}

#[test]
fn a_bracket_that_pairs_with_nothing_is_not_blamed() {
    with_rules(r#"s = item* ")"; item = "(" NUM | "[" NUM "," NUM "[";"#, |parser| {
        for text in ["(", "(1", "[1", "[1,2["] {
            assert_eq!(only_error(parser, text).opener, None, "{text:?}");
        }
    });
}

#[test]
fn an_opener_far_before_earlier_errors_has_its_position() {
    for line_end in ["\n", "\r\n", "\r", " "] {
        let filler = format!("\"é😀\",{line_end}").repeat(1500);
        let text = format!("[{filler} [{filler} [{filler} 1,, 2, {filler} 3}}, {filler} 4}}, {filler} 5");
        let counted = |offset: usize| {
            let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
            (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1)
        };
        with_rules(JSON, |parser| {
            let errors = recover(parser, &text).1;
            let openers: Vec<_> = errors.iter().filter_map(|error| error.opener.as_ref()).collect();
            let innermost = text.rfind('[').unwrap();
            assert!(openers.iter().map(|it| it.span.start).eq([innermost; 3]), "{errors}");
            let places = errors.iter().map(|it| (it.span.start, it.position));
            for (offset, position) in places.chain(openers.iter().map(|it| (it.span.start, it.position))) {
                assert_eq!((position.line, position.column), counted(offset), "{line_end:?}");
            }
        });
    }
}

#[test]
fn rendering_shows_the_lines_of_the_error_and_the_opener() {
    with_rules(JSON, |parser| {
        let text = "[\r\n\t\"日本e\u{301}\" true\r\n";
        let expected = "\
error[unexpected-token]: expected `,` or `]`, found `true`; the `[` at 1:1 is still open
 --> a.json:2:9
  |
1 | [
  | -
2 |     \"日本e\u{301}\" true
  |             ^^^^";
        let errors = recover(parser, text).1;
        assert_eq!(errors.render("a.json", text).to_string(), expected);
        let rendered = only_error(parser, "[[1}]").render("a.json", "[[1}]").to_string();
        assert!(rendered.ends_with("1 | [[1}]\n  |  - ^"), "{rendered}");
        assert!(errors.render("a.json", "é").to_string().starts_with("error["));
    });
}

#[test]
fn rendering_shows_a_window_of_a_huge_line() {
    with_grammar(r#"s = "a"*;"#, |parser| {
        let text = format!("{0}\0{0}", "a".repeat(10_000));
        let rendered = only_error(parser, &text).render("file", &text).to_string();
        let lines: Vec<&str> = rendered.lines().collect();
        assert_eq!(lines[3], format!("1 | …{}\\0{}…", "a".repeat(60), "a".repeat(59)));
        assert_eq!(lines[4], format!("  | {}^^", " ".repeat(61)));
    });
}

#[test]
fn a_crowd_of_operators_is_one_word_and_a_misspelt_keyword_is_named() {
    let rules = r#"
        %left "or" "like" "<" ">" "=" "+" "-" "*" "/";
        s = "from" NAME NAME? ("where" e)? | "values" "(" e ("," e)* ")";
        e = e ("or" | "like" | "<" | ">" | "=" | "+" | "-" | "*" | "/") e | NAME | NUM;
    "#;
    with_rules(rules, |parser| {
        assert_eq!(only_error(parser, "values (1 2)").message, "expected `)`, `,` or an operator, found `2`");
        let message = only_error(parser, "from t wehre a = 1").message;
        assert!(message.ends_with("found `a`; `wehre` may be a misspelling of `where`"), "{message}");
        assert!(!only_error(parser, "from t alias a").message.contains("misspelling"));
    });
}

#[test]
fn a_string_or_comment_that_is_a_regex_is_said_to_be_unclosed() {
    let rules = r#"
        %token STRING = /'[^']*'/;
        %skip NOTE = /\/\*([^*]|\*+[^*\/])*\*+\//;
        s = NAME "=" (STRING | NUM) (("/" | "*") NUM)* ";";
    "#;
    with_rules(rules, |parser| {
        let error = only_error(parser, "name = 'bob;");
        assert_eq!((error.kind.code(), error.span), ("invalid-token", 7..12));
        assert_eq!(error.message, "unterminated string: this `'` is never closed");
        assert_eq!(
            only_error(parser, "a = 1 /* 2;").message,
            "unterminated comment: this `/*` is never closed"
        );
    });
}

#[test]
fn a_text_that_looks_like_the_expected_token_says_what_it_was_read_as() {
    with_rules(r#"%token HEX = /[0-9a-f]+/; s = NAME "=" HEX | "let" NUM;"#, |parser| {
        assert_eq!(only_error(parser, "x = ff").message, "expected HEX, found `ff`, which was read as NAME");
        assert_eq!(only_error(parser, "x = zz").message, "expected HEX, found `zz`");
        assert_eq!(only_error(parser, "let let").message, "expected NUM, found `let`");
    });
}

#[test]
fn a_literal_with_another_name_in_a_mode_is_still_a_literal() {
    let rules = r#"
        %token OPEN = "[" push(list); %token RBRACKET = "]";
        %mode list { %token ITEM = /[0-9]/; %token CLOSE = "]" pop; }
        s = "[" ITEM CLOSE | "(" RBRACKET;
    "#;
    with_rules(rules, |parser| {
        let message = only_error(parser, "[1").message;
        assert_eq!(message, "expected `]`, found end of input; the `[` at 1:1 is still open");
    });
}
