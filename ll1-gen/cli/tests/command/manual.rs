//! The `ll1` commands that the manual shows print what it shows.

use std::fs;

use ll1_tests::markdown::{pages, shows};
use tempfile::TempDir;

use crate::support::{Run, command};

#[test]
fn console_examples_are_real() {
    let mut checked = 0;
    for page in pages() {
        let folder = TempDir::new().unwrap();
        for block in page.blocks() {
            if let Some(file) = block.file.filter(|file| file.ends_with(".ll1") || file.ends_with(".txt")) {
                fs::write(folder.path().join(file), block.body).unwrap();
            }
            for (words, shown) in block.commands().into_iter().filter(|(words, _)| words[0] == "ll1") {
                // A command runs beside the page's own grammar, or else at the root of the repository.
                let mut command = command();
                if folder.path().join(&words[2]).exists() {
                    command.current_dir(folder.path());
                }
                let run = Run::of(command.args(&words[1..]));
                let actual = run.out + &run.errors;
                assert!(shows(&shown, &actual), "{:?}: {words:?} printed\n{actual}", page.path);
                checked += 1;
            }
        }
    }
    assert!(checked > 10);
}
