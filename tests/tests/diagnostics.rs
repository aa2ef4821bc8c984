//! Each grammar in `diagnostics/` is named after a code, and its report is kept beside it.

use std::fs;
use std::path::Path;

use ll1_gen::tooling::diagnostic::{Code, Color, render};
use ll1_gen::tooling::{self, Rewriting};

#[test]
fn each_grammar_gets_its_report() {
    insta::glob!("../diagnostics", "*.ll1", |path| {
        let source = fs::read_to_string(path).unwrap();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let rewriting = if stem.contains("--strict") { Rewriting::Forbidden } else { Rewriting::Allowed };
        let mut diagnostics = Vec::new();
        tooling::compile(&source, rewriting, &mut diagnostics);
        assert!(
            diagnostics.iter().any(|found| found.code.name() == code_of(path)),
            "{stem}: {diagnostics:?}"
        );

        let report: Vec<_> =
            diagnostics.iter().map(|found| render(found, "grammar.ll1", &source, Color::Plain)).collect();
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path("../diagnostics");
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(stem, report.join("\n\n")));
    });
}

#[test]
fn each_code_has_a_grammar() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("diagnostics");
    let tested: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| code_of(&entry.unwrap().path())).collect();
    for code in Code::ALL {
        assert!(tested.iter().any(|name| name == code.name()), "no grammar shows {}", code.name());
    }
}

fn code_of(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().split("--").next().unwrap().to_owned()
}
