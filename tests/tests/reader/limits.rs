//! Large grammars are read in linear time, or refused.

use ll1_gen::tooling::diagnostic::{Code, Color, render};
use ll1_gen::tooling::limits;

use crate::{diagnostics, read};

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn long_chains_are_read() {
    let full = numbered(5_000, |n| format!("r{n} = 't{n}' r{};\n", n + 1)) + "r5000 = ;";
    let textbook = numbered(5_000, |n| format!("R{n} -> t{n} R{}\n", n + 1)) + "R5000 ->";
    assert_eq!((read(&full).rules.len(), read(&textbook).rules.len()), (5_001, 5_001));
}

#[test]
fn nesting_is_allowed_up_to_the_limit() {
    let nested = |depth: usize| format!("s = {}s{};", "(s | s ".repeat(depth), ")".repeat(depth));
    read(&nested(limits::NESTING.most));
    assert_eq!(diagnostics(&nested(limits::NESTING.most + 1))[0].code, Code::TooLarge);
}

#[test]
fn each_limit_is_one_clear_error() {
    let deep = 100_000;
    for source in [
        format!("s = {}s{};", "(".repeat(deep), ")".repeat(deep)),
        format!("s = {}s;", "&(".repeat(deep)),
        format!("s = s{};", "?".repeat(deep)),
        format!("s = {}s;", "a:".repeat(deep)),
        format!("s = {}s{};", "(".repeat(20), ")??????????".repeat(20)),
        format!("S -> {}", "S".repeat(deep)),
        " ".repeat(limits::BYTES.most + 1),
        numbered(limits::RULES.most + 1, |n| format!("_r{n}=;")),
        format!("s = {};", numbered(limits::KINDS.most, |n| format!("=>K{n}|"))),
        format!("s={};", numbered(limits::TERMINALS.most + 1, |n| format!("'{n}'"))),
        numbered(limits::MODES.most + 1, |n| format!("%mode m{n}{{}}")) + "s=;",
        numbered(limits::LEVELS.most + 1, |n| format!("%left L{n};")) + "s=;",
    ] {
        let [error] = &diagnostics(&source)[..] else { panic!("not one error for {}", &source[..30]) };
        assert_eq!(error.code, Code::TooLarge);
        assert!(render(error, "g", &source, Color::Plain).len() < 1_000);
    }
}

#[test]
fn errors_stop_at_a_hundred() {
    for source in ["s = [;\n".repeat(5_000), numbered(5_000, |n| format!("rule{n} = missing{n};\n"))] {
        let found = diagnostics(&source);
        assert_eq!(found.len(), limits::DIAGNOSTICS + 1);
        assert_eq!(found.last().unwrap().code, Code::TooManyErrors);
    }
}

/// Each would take minutes if a step looked at the rest of the line.
#[test]
fn long_lines_take_linear_time() {
    for (start, piece) in [
        ("S -> ", "'a'|"),
        ("S -> ", "' "),
        ("S -> ", "<a "),
        ("%left ", "'a'"),
        ("s = [", "’"),
        ("s = [", "\\\"\\\n"),
        ("s = ", "s'"),
    ] {
        let source = start.to_owned() + &piece.repeat(50_000);
        assert!(diagnostics(&source).len() <= limits::DIAGNOSTICS + 1);
    }
}
