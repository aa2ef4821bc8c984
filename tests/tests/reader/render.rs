//! Diagnostics as a terminal shows them.

use ll1_gen::tooling::diagnostic::{Color, render};

use crate::diagnostics;

fn first_error(source: &str) -> String {
    render(&diagnostics(source)[0], "g.ll1", source, Color::Plain)
}

#[test]
fn a_diagnostic_shows_its_code_place_and_lines() {
    let expected = "\
error[duplicate]: `é` is defined twice
 --> g.ll1:2:8
  |
1 | é = t;
  | - first here
2 | t = é; é = ;
  |        ^
  |
  = help: join the alternatives with `|` in one rule";
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            assert_eq!(first_error(&format!("{mark}é = t;{line_end}t = é; é = ;{line_end}")), expected);
        }
    }
    assert!(first_error("\u{FEFF}s = t;").contains("g.ll1:1:5\n"));
    assert!(first_error("").contains("g.ll1:1:1"));
}

#[test]
fn a_huge_line_is_cut_but_keeps_its_column() {
    let padding = format!("/*{}*/", "é".repeat(500_000));
    let text = first_error(&format!("s = {padding} s;{padding}s = {padding};"));
    assert!(text.contains("g.ll1:1:1000016\n") && text.len() < 1_000, "{text}");
}

#[test]
fn labels_that_are_far_apart_get_excerpts_of_their_own() {
    let text = first_error(&format!("s = ;{}s = ;", "\r".repeat(100_000)));
    assert!(text.contains("--> g.ll1:100001:1\n") && text.contains("::: g.ll1:1:1\n"), "{text}");
    let text = first_error(&format!("s = &(({})*);", "é\n".repeat(100_000)));
    assert!(text.contains("g.ll1:1:6\n") && text.len() < 1_000, "{text}");
}

#[test]
fn only_colour_sends_escapes_to_the_terminal() {
    let source = "s = \u{1b}[2J \u{9b} \u{202E};";
    let error = &diagnostics(source)[0];
    let plain = render(error, "\u{1b}c.ll1", source, Color::Plain);
    assert!(!plain.contains(['\u{1b}', '\u{9b}', '\u{202E}']), "{plain:?}");
    let coloured = render(error, "g.ll1", source, Color::Ansi);
    assert!(coloured.contains('\u{1b}') && !coloured.contains("\u{1b}[2J"), "{coloured:?}");
}
