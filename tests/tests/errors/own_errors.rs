//! The user's own errors.

use ll1_rt::{Diagnostic, LineIndex};

use crate::{JSON, only_error, with_rules};

#[test]
fn labels_show_in_the_order_of_the_text() {
    let text = format!("{}let a = 1;\nlet a = a + 語;", "\n".repeat(8));
    let lines = LineIndex::new(&text);
    let error = Diagnostic::new(lines.place(23..24), "`a` is defined twice")
        .with_code("duplicate")
        .with_label(lines.place(31..34), "beside this")
        .with_label(lines.place(27..28), "used here")
        .with_label(lines.place(8..18), "first here");
    assert_eq!(error.to_string(), "10:5: `a` is defined twice");
    let expected = "\
error[duplicate]: `a` is defined twice
  --> f:10:5
   |
 9 | let a = 1;
   | ---------- first here
10 | let a = a + 語;
   |     ^   - used here
   |             -- beside this";
    assert_eq!(error.render("f", &text).to_string(), expected);
}

#[test]
fn a_syntax_error_converts_and_looks_the_same() {
    with_rules(JSON, |parser| {
        let text = r#"{"a": [1, 2}"#;
        let error = only_error(parser, text);
        let converted = Diagnostic::from(error.clone());
        assert_eq!((converted.to_string(), converted.labels.len()), (error.to_string(), 1));
        assert_eq!(converted.render("f", text).to_string(), error.render("f", text).to_string());
    });
}

#[test]
fn any_span_and_any_words_are_safe_to_render() {
    let text = "\u{FEFF}é\u{1B}\r\n\t😀";
    let lines = LineIndex::new(text);
    for (start, end) in (0..16).flat_map(|start| (0..16).map(move |end| (start, end))) {
        let place = lines.place(start..end);
        assert!(text.get(place.span.clone()).is_some(), "{place:?}");
        let error =
            Diagnostic::new(place, "\u{1B}").with_code("\u{1B}").with_label(lines.place(end..20), "\u{1B}");
        for shown in [text, "", "😀😀😀"] {
            assert!(!format!("{error}{}", error.render("\u{1B}", shown)).contains('\u{1B}'));
        }
    }
}

#[test]
fn the_caret_allows_for_wide_symbols() {
    let text = "[\"✅✅⭐⌚\" 2]";
    let error = Diagnostic::new(LineIndex::new(text).place(16..17), "here");
    assert!(error.render("f", text).to_string().ends_with(&format!("| {}^", " ".repeat(12))));
}
