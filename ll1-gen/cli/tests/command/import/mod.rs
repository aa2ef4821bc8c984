//! `ll1 import`

mod forms;
mod random;
mod standards;

use std::fs;

use crate::support::{Project, Run, root};

fn import(source: impl AsRef<[u8]>, options: &[&str]) -> Run {
    Project::new(source).run("import", &[&["--error-format", "json"], options].concat())
}

/// The imported grammar, which builds without a warning.
#[track_caller]
fn imported(source: &str, options: &[&str]) -> Project {
    let text = import(source, options).success();
    let project = Project::new(&text);
    let check = project.run("check", &[]);
    assert_eq!((check.status, &*check.errors), (0, ""), "for\n{source}\nas\n{text}");
    project
}

#[track_caller]
fn assert_language(source: &str, sentences: &[&str], others: &[&str]) {
    let project = imported(source, &[]);
    let texts: Vec<_> = sentences.iter().chain(others).map(|&text| text.to_owned()).collect();
    for (index, tree) in project.trees(&texts, &[]).iter().enumerate() {
        let grammar = || fs::read_to_string(project.path("g.ll1")).unwrap();
        assert_eq!(tree.is_some(), index < sentences.len(), "for {:?} in\n{}", texts[index], grammar());
    }
}

#[test]
fn what_cannot_be_translated_is_an_error_at_its_place() {
    for (notation, source, culprit) in [
        ("classroom", "S -> aS | b\nb S", "b S"),
        ("classroom", "aS b -> c", "aS b"),
        ("classroom", "S -> aS' | b", "S'"),
        ("classroom", "S -> x | ... | if", "..."),
        ("ebnf", "a = \"x\", ? any letter ?;", "?"),
        ("ebnf", "a ::= [a-z]+ - 'if'", "-"),
        ("ebnf", "a ::= 'x' !b", "!"),
        ("ebnf", "a = (\"x\" | \"y\";", "("),
        ("abnf", "a = <a word>", "<a word>"),
        ("abnf", "a = 1#b\nb = \"x\"", "1#"),
        ("abnf", "a = elsewhere", "elsewhere"),
        ("abnf", "a = 99999999999(9999999\"x\")", "a"),
        ("yacc", "%%\na: %?{ ok() } 'x';", "%?"),
        ("yacc", "%%\na: B;", "B"),
        ("yacc", "%%\na: 'x' { f(;", "{"),
    ] {
        let run = import(source, &["--from", notation]);
        assert_eq!((run.status, &*run.out), (1, ""), "{source}");
        let [start, end] = ["start", "end"].map(|key| run.problems()[0][key].as_u64().unwrap() as usize);
        assert_eq!(&source[start..end], culprit, "{}", run.errors);
    }
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_file() {
    for source in [
        "Lists\n1. L → xR # the start\n2. R → ,xR\n   | Є\n",
        "(* lists *)\nlist = item,\n  {\"·\", item};\nitem = \"x\";\n",
        "; lists\nlist = item ; é\n  *(\",\" item)\nitem = 1*DIGIT\n",
        "%token X // é\n%%\nlist: X\n  | list ',' X { $$ = 1; }\n%%\n",
    ] {
        let expected = import(source, &[]).success();
        let units = |text: &str| format!("\u{FEFF}{text}").encode_utf16().collect::<Vec<_>>();
        let windows = source.replace('\n', "\r\n");
        for bytes in [
            format!("\u{FEFF}{windows}").into_bytes(),
            source.replace('\n', "\r").into_bytes(),
            units(&windows).into_iter().flat_map(u16::to_le_bytes).collect(),
            units(source).into_iter().flat_map(u16::to_be_bytes).collect(),
        ] {
            assert_eq!(import(bytes, &[]).success(), expected);
        }
    }
}

#[test]
fn the_commands_of_a_course_point_to_import() {
    let project = Project::new("L -> x R\nR -> , x R | #");
    for (command, arguments) in [("sets", &[][..]), ("table", &[]), ("trace", &["-e", "x #"])] {
        let run = project.run(command, arguments);
        assert!(run.status == 0 && run.errors.contains("`ll1 import`"), "{run:?}");
    }
}

#[test]
fn the_fuzzers_findings_stay_mended() {
    for entry in fs::read_dir(root().join("tests/fuzz/findings/importer")).unwrap() {
        let bytes = fs::read(entry.unwrap().path()).unwrap();
        let notation =
            ["classroom", "ebnf", "abnf", "yacc"].into_iter().find(|it| it.as_bytes()[0] == bytes[0]);
        let run = import(&bytes[1..], &notation.map_or(vec![], |notation| vec!["--from", notation]));
        assert!(run.status == 1 || Project::new(&run.out).run("sets", &[]).status == 0, "{run:?}");
    }
}
