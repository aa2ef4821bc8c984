//! What every subcommand owes to its caller.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Project, Run, command, ll1};

const ON_A_GRAMMAR: [&[&str]; 9] = [
    &["check"],
    &["sets"],
    &["table"],
    &["rewrite"],
    &["parse", "-e", "x"],
    &["trace", "-e", "x"],
    &["generate"],
    &["sample"],
    &["report", "-o", "-"],
];

#[test]
fn help_has_examples() {
    assert!(ll1(&["--help"]).success().contains("Examples:"));
    for call in ON_A_GRAMMAR {
        assert!(ll1(&[call[0], "--help"]).success().contains(&format!("Examples:\n  ll1 {}", call[0])));
    }
}

#[test]
fn the_exit_status_tells_a_bad_grammar_from_a_wrong_call() {
    for call in ON_A_GRAMMAR {
        let arguments = [&call[1..], &["--error-format", "json"]].concat();
        let outcome =
            |run: Run| (run.status, run.problems()[0]["code"].as_str().unwrap().to_owned(), run.out);
        let expected = |status, code: &str| (status, code.to_owned(), String::new());
        assert_eq!(outcome(Project::new("a = b;").run(call[0], &arguments)), expected(1, "undefined-symbol"));
        assert_eq!(outcome(Project::new(b"a = '\xFF';").run(call[0], &arguments)), expected(1, "encoding"));
        assert_eq!(
            outcome(ll1(&[&[call[0], "absent.ll1"], &arguments[..]].concat())),
            expected(2, "cannot-open")
        );
        assert_eq!(outcome(ll1(&[&[call[0], "--wrong"], &arguments[..]].concat())), expected(2, "usage"));
    }
    assert_eq!(ll1(&[]).status, 2);
    assert_eq!(ll1(&["parse", "grammars/json.ll1"]).status, 2);
}

#[test]
fn text_cannot_steer_the_terminal() {
    let text = "\u{1B}[2J\u{9B}\u{7}";
    let project = Project::new(format!("%token T = /[^x]+/; s = T 'x' | 'x{}';", text.escape_default()));
    let input = format!("{text}x{text}");
    let mut runs: Vec<_> = ["tree", "sexp", "json", "dot"]
        .map(|format| project.run("parse", &["-e", &input, "--format", format]))
        .into();
    runs.push(project.run("parse", &[text, "-e", &input, "--error-format", "json"]));
    runs.extend([project.run("parse", &[text]), project.run("trace", &["-e", &input])]);
    runs.extend([
        project.run("sets", &["--json"]),
        project.run("table", &[]),
        project.run("sample", &["--json"]),
    ]);
    runs.push(Project::new(format!("s = '{text}';")).run("rewrite", &[]));
    for Run { out, errors, .. } in runs {
        let printed = out + &errors;
        assert!(!printed.is_empty() && !printed.contains(['\u{1B}', '\u{9B}', '\u{7}']), "{printed:?}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_and_under_no_color() {
    let is_coloured = |variables: &[&str]| {
        let mut command = command();
        command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        let run = Run::of(command.args(["parse", "grammars/expr.ll1", "-e", "1 +"]));
        [run.out, run.errors].map(|text| text.contains('\u{1B}'))
    };
    assert_eq!(is_coloured(&[]), [false; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = command();
    command.args(["sample", "grammars/json.ll1", "--count", "1000000000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(ll1(&["completions", shell]).success().contains("derivation"));
    }
}
