//! Files and programs from outside the repository.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The path in an environment variable that `.ci/conformance` sets.
pub fn path_from(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set: run .ci/conformance")).into()
}

/// The files anywhere under `folder` whose names have one of these endings, in order. There must be some.
pub fn files(folder: &Path, endings: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if endings.iter().any(|ending| path.to_string_lossy().ends_with(ending)) {
            found.push(path);
        }
    }
    assert!(!found.is_empty(), "{} has no {endings:?} files: run .ci/conformance", folder.display());
    found.sort();
    found
}

/// The text of a file, which may be compressed with gzip, and may be in Latin-1.
pub fn text(path: &Path) -> String {
    let bytes = match path.extension() {
        Some(extension) if extension == "gz" => output(Command::new("gzip").arg("-dc").arg(path)),
        _ => fs::read(path).unwrap(),
    };
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}

/// What a command that must succeed prints.
pub fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}: run .ci/conformance"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The complaint of a script about each text: it prints the error, or an empty line.
pub fn complaints(interpreter: &Path, script: &str, texts: &[&str]) -> Vec<Option<String>> {
    answers(interpreter, script, &[], texts)
        .into_iter()
        .map(|line| (!line.is_empty()).then_some(line))
        .collect()
}

/// Runs a script of `references/` once. It gets the options and a file for each text, and prints a line for each.
pub fn answers(interpreter: &Path, script: &str, options: &[&str], texts: &[&str]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(interpreter);
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("references").join(script));
    command.args(options).current_dir(&folder);
    for (index, text) in texts.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), text).unwrap();
        command.arg(index.to_string());
    }
    let lines: Vec<_> = String::from_utf8_lossy(&output(&mut command)).lines().map(str::to_owned).collect();
    assert_eq!(lines.len(), texts.len(), "{script} must print one line for each file");
    lines
}
