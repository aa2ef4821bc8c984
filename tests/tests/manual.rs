//! The examples of the manual work. Those that run `ll1` are tested with the command, and the Rust of the
//! reference pages as doctests.

use std::fs;
use std::process::Command;

use ll1_gen::tooling::diagnostic::{Code, Severity};
use ll1_gen::tooling::{self, Rewriting};
use ll1_tests::consumer::{Consumer, repository};
use ll1_tests::markdown::{Block, pages, shows};

#[test]
fn grammars_build_or_are_refused_as_shown() {
    let mut checked = 0;
    for page in pages() {
        for Block { tag, body, .. } in page.blocks().filter(|block| matches!(block.tag, "ll1" | "ll1,error"))
        {
            let mut diagnostics = Vec::new();
            let builds = tooling::compile(body, Rewriting::Allowed, &mut diagnostics).is_some();
            let is_as_shown = if tag == "ll1" { diagnostics.is_empty() } else { !builds };
            assert!(is_as_shown, "{:?}:\n{body}\n{diagnostics:?}", page.path);
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
fn the_readme_and_the_tutorial_can_be_followed() {
    let mut commands = 0;
    for page in pages().iter().filter(|page| page.blocks().any(|block| block.file == Some("build.rs"))) {
        let name = page.path.file_stem().unwrap().to_str().unwrap().to_lowercase();
        let package = Consumer::new(env!("CARGO_TARGET_TMPDIR"), &name, "2024");
        for block in page.blocks() {
            // The consumer has a manifest with paths in place of the page's URL.
            if let Some(file) = block.file.filter(|&file| file != "Cargo.toml") {
                package.write(file, block.body);
            }
            for (words, shown) in block.commands().into_iter().filter(|(words, _)| words[0] == "cargo") {
                let outcome = package.cargo(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
                let actual = outcome.stdout + &outcome.stderr;
                assert!(shows(&shown, &actual), "{name}: {words:?} printed\n{actual}");
                commands += 1;
            }
        }
    }
    assert!(commands >= 5);
}

#[test]
fn every_code_is_listed() {
    let page = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    for code in Code::ALL {
        let severity = if code.severity() == Severity::Error { "error" } else { "warning" };
        assert!(page.contains(&format!("| `{}` | {severity} |", code.name())), "{}", code.name());
    }
    assert_eq!(page.matches("\n| `").count(), Code::ALL.len());
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    for page in pages() {
        for link in &links(&page.text) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.path.clone() } else { page.path.parent().unwrap().join(file) };
            assert!(target.exists(), "{:?} links to {link}", page.path);
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == fragment)
            };
            assert!(fragment.is_empty() || has_heading(), "{:?} links to {link}", page.path);
        }
    }
}

/// A registry shows a README alone, and rustdoc a page of the manual.
#[test]
fn packaged_pages_need_no_other_file() {
    for (folder, expected) in [
        ("ll1-gen", &["README.md", "manual/conflicts.md", "manual/language.md"][..]),
        ("ll1-gen/cli", &["README.md"]),
        ("ll1-rt", &["README.md"]),
    ] {
        let folder = repository().join(folder);
        let arguments = ["package", "--list", "--allow-dirty", "--offline"];
        let output = Command::new(env!("CARGO")).args(arguments).current_dir(&folder).output().unwrap();
        let files = String::from_utf8(output.stdout).unwrap();
        let pages: Vec<_> = files.lines().filter(|file| file.ends_with(".md")).collect();
        assert_eq!(pages, expected, "{}", String::from_utf8_lossy(&output.stderr));
        for page in pages {
            for link in links(&fs::read_to_string(folder.join(page)).unwrap()) {
                assert!(link.starts_with('#'), "{page} is packaged without {link}: name that in words");
            }
        }
    }
}

fn links(page: &str) -> Vec<String> {
    let prose: String = page.split('`').step_by(2).collect();
    prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())).collect()
}
