//! What becomes of the files.

use std::fs::{self, File};

use crate::support::{Project, Run, command};

const UNTIDY: &str = "s=a|b; // Either.\na='a';\n";
const TIDY: &str = "s = a | b; // Either.\na = 'a';\n";

fn text(project: &Project, name: &str) -> String {
    fs::read_to_string(project.path(name)).unwrap()
}

#[test]
fn check_changes_nothing() {
    let project = Project::new(UNTIDY).with("tidy.ll1", TIDY);
    let run = project.run("fmt", &["tidy.ll1", "--check", "--error-format", "json"]);
    let [problem] = &run.problems()[..] else { panic!("{run:?}") };
    assert_eq!((run.status, &problem["code"], &problem["file"]), (1, &"unformatted".into(), &"g.ll1".into()));
    assert_eq!(text(&project, "g.ll1"), UNTIDY);
}

#[test]
fn a_bad_file_is_left_alone_and_does_not_stop_the_rest() {
    let project = Project::new("s=(a;").with("next.ll1", UNTIDY);
    let run = project.run("fmt", &["next.ll1"]);
    assert!(run.status == 1 && run.errors.contains("never closed"), "{run:?}");
    assert_eq!((text(&project, "g.ll1"), text(&project, "next.ll1")), ("s=(a;".into(), TIDY.into()));
    assert_eq!(project.run("fmt", &["missing.ll1"]).status, 2);
}

#[test]
fn a_dash_is_a_filter() {
    let filter = |grammar: &str| {
        Run::of(command().args(["fmt", "-"]).stdin(File::open(Project::new(grammar).path("g.ll1")).unwrap()))
    };
    assert_eq!(filter(UNTIDY).success(), TIDY);
    let Run { status, out, .. } = filter("s=(a;");
    assert_eq!((status, &*out), (1, ""));
}

#[test]
fn line_ends_and_the_encoding_stay() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for form in forms {
        let project = Project::new(form(UNTIDY));
        project.run("fmt", &[]).success();
        assert_eq!(fs::read(project.path("g.ll1")).unwrap(), form(TIDY));
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_keeps_its_mode_and_its_links() {
    use std::fs::Permissions;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new(TIDY).with("real.ll1", UNTIDY);
    let real = project.path("real.ll1");
    symlink("real.ll1", project.path("link.ll1")).unwrap();
    fs::set_permissions(&real, Permissions::from_mode(0o444)).unwrap();
    assert!(project.run("fmt", &["link.ll1"]).errors.contains("read-only"));

    fs::set_permissions(&real, Permissions::from_mode(0o664)).unwrap();
    let reader = File::open(&real).unwrap();
    project.run("fmt", &["link.ll1"]).success();
    assert_eq!(
        (std::io::read_to_string(reader).unwrap(), text(&project, "real.ll1")),
        (UNTIDY.into(), TIDY.into())
    );
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o664);
    assert!(project.path("link.ll1").is_symlink());
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 3);
}
