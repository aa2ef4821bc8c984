//! Saved source.

use std::fs;

use crate::support::Project;

const GRAMMAR: &str = "/// A greeting.\nhello = \"hello\"\n    name:\"world\";\n";

#[test]
fn a_file_is_checked_against_the_grammar_and_the_options() {
    let project = Project::new(GRAMMAR);
    let check = |project: &Project, options: &[&str]| {
        let run = project.run("generate", &[&["-o", "g.rs", "--check"], options].concat());
        assert_eq!((run.out.as_str(), run.errors.contains("error[stale]")), ("", run.status == 1), "{run:?}");
        run.status
    };
    assert_eq!((check(&project, &[]), project.path("g.rs").exists()), (1, false));

    assert_eq!(project.run("generate", &["-o", "g.rs"]).success(), "");
    let saved = fs::read_to_string(project.path("g.rs")).unwrap();
    assert_eq!(saved, project.run("generate", &[]).success());
    assert_eq!((check(&project, &[]), check(&project, &["--backend", "descent"])), (0, 1));

    let project =
        project.with("g.ll1", GRAMMAR.replace('\n', "\r\n")).with("g.rs", saved.replace('\n', "\r\n"));
    assert_eq!(check(&project, &[]), 0);
    let project = project.with("g.ll1", "hello = \"hi\";");
    assert_eq!(check(&project, &[]), 1);
    project.run("generate", &["-o", "g.rs"]).success();
    assert_eq!(check(&project, &[]), 0);
}

#[test]
fn nothing_is_lost_to_a_wrong_call_or_a_wrong_grammar() {
    let project = Project::new(GRAMMAR);
    for arguments in [&["-o", "./g.ll1"][..], &["--check"], &["-o", "-", "--check"], &["-o", "absent/g.rs"]] {
        assert_eq!(project.run("generate", arguments).status, 2, "{arguments:?}");
    }
    assert_eq!(fs::read_to_string(project.path("g.ll1")).unwrap(), GRAMMAR);

    let project = Project::new("a = b;").with("g.rs", "earlier");
    assert_eq!(project.run("generate", &["-o", "g.rs"]).status, 1);
    assert_eq!(fs::read_to_string(project.path("g.rs")).unwrap(), "earlier");
}
