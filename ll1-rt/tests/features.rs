//! The optional features. `.ci/run` turns them on, since they would make Cargo build the generator twice.

use ll1_rt::{Diagnostic, Errors};
use miette::{NamedSource, NarratableReportHandler, Report};
use serde_json::json;

mod sum {
    include!("../doc/sum.rs");
}

#[test]
fn a_tree_serializes_as_a_flat_list() {
    let tree = sum::parser().parse_owned("1 + 23").unwrap();
    let expected = json!([
        { "kind": "Sum", "start": 0, "end": 6, "parent": null, "text": null },
        { "kind": "Number", "start": 0, "end": 1, "parent": 0, "text": null },
        { "kind": "NUMBER", "start": 0, "end": 1, "parent": 1, "text": "1" },
        { "kind": "+", "start": 2, "end": 3, "parent": 0, "text": "+" },
        { "kind": "Number", "start": 4, "end": 6, "parent": 0, "text": null },
        { "kind": "NUMBER", "start": 4, "end": 6, "parent": 4, "text": "23" },
    ]);
    assert_eq!((json!(tree), json!(tree.as_tree())), (expected.clone(), expected));

    let text = "1+".repeat(50_000) + "1";
    assert_eq!(json!(sum::parse(&text).unwrap()).as_array().unwrap().len(), 200_002);
}

#[test]
fn errors_survive_a_round_trip() {
    let errors = sum::parse("1 + + 2 ?").unwrap_err();
    let value = json!(errors);
    assert_eq!(value["errors"][0]["kind"], errors.as_slice()[0].kind.code());
    assert_eq!(value["errors"][0]["position"], json!({ "line": 1, "column": 5 }));
    assert_eq!(serde_json::from_value::<Errors>(value).unwrap(), errors);
    assert_eq!(serde_json::from_value::<Diagnostic>(json!(repeated())).unwrap(), repeated());
}

#[test]
fn miette_shows_codes_and_labels() {
    let narrate = |report: Report, text: &'static str| {
        let (report, mut told) = (report.with_source_code(NamedSource::new("f", text)), String::new());
        NarratableReportHandler::new().render_report(&mut told, report.as_ref()).unwrap();
        told
    };
    let told = narrate(Report::new(sum::parse("1 + + 2").unwrap_err()), "1 + + 2");
    assert!(told.contains("label at line 1, column 5") && told.contains("code: unexpected-token"), "{told}");
    let told = narrate(Report::new(repeated()), "7 + 7");
    assert!(told.contains("column 1: first here") && told.contains("code: repeated"), "{told}");
}

fn repeated() -> Diagnostic {
    let tree = sum::parse("7 + 7").unwrap();
    let [first, second] = [0, 4].map(|offset| tree.token_at(offset).unwrap());
    Diagnostic::new(second, "twice").with_code("repeated").with_label(first, "first here")
}
