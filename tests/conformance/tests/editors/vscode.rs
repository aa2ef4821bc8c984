//! The extension packages from the checkout, and VS Code's own tokenizer reads its TextMate grammar.

use std::fs;
use std::path::Path;
use std::process::Command;

use ll1_conformance::outside;
use ll1_gen::tooling::{Role, lexemes};
use serde_json::Value;
use tempfile::TempDir;

use crate::in_repository;

const TOKENIZER: [&str; 2] = ["vscode-textmate@9.4.0", "vscode-oniguruma@2.0.1"];

#[test]
fn the_extension_packages_and_colours_as_the_reader_reads() {
    let folder = TempDir::new().unwrap();
    for entry in fs::read_dir(in_repository("ll1-gen/cli/editors/vscode")).unwrap().map(Result::unwrap) {
        if entry.path().is_file() {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
    }
    let npm = |arguments: &[&str]| outside::output(Command::new("npm").args(arguments).current_dir(&folder));
    npm(&[&["install", "--ignore-scripts", "--no-audit", "--save-dev"][..], &TOKENIZER].concat());
    npm(&["run", "package"]);
    let mut listing = Command::new("python3");
    let files = outside::output(listing.args(["-m", "zipfile", "--list", "ll1.vsix"]).current_dir(&folder));
    let files = String::from_utf8(files).unwrap();
    for file in
        ["extension.js", "ll1.tmLanguage.json", "LICENSE-MIT", "node_modules/vscode-languageclient/node.js"]
    {
        assert!(files.contains(&format!("extension/{file} ")), "{file} is not among\n{files}");
    }

    fs::copy(in_repository("tests/conformance/tests/editors/tokenize.js"), folder.path().join("tokenize.js"))
        .unwrap();
    for grammars in ["grammars", "tests/grammars", "tests/textbook"] {
        let paths = outside::files(&in_repository(grammars), &[".ll1"]);
        let coloured =
            outside::output(Command::new("node").arg("tokenize.js").args(&paths).current_dir(&folder));
        let coloured: Vec<Value> = serde_json::from_slice(&coloured).unwrap();
        assert_eq!(coloured.len(), paths.len());
        for (path, tokens) in paths.iter().zip(&coloured) {
            compare(path, tokens);
        }
    }
}

fn compare(path: &Path, tokens: &Value) {
    let source = fs::read_to_string(path).unwrap();
    let mut scopes_of_bytes = Vec::new();
    for token in tokens.as_array().unwrap() {
        scopes_of_bytes
            .extend(token["text"].as_str().unwrap().bytes().map(|_| token["scopes"].as_str().unwrap()));
    }
    for lexeme in lexemes(&source) {
        let is_right = |scopes: &&str| match lexeme.role {
            Role::Comment => scopes.contains("comment"),
            Role::Literal => scopes.contains("string.quoted"),
            Role::Regex => scopes.contains("string.regexp"),
            Role::Declaration => scopes.contains("keyword"),
            Role::Head => scopes.contains("entity.name.function"),
            Role::Keyword | Role::Word | Role::Sign => {
                !scopes.contains("comment") && !scopes.contains("string")
            }
        };
        let (text, scopes) = (&source[lexeme.span.range()], &scopes_of_bytes[lexeme.span.range()]);
        assert!(
            scopes.iter().all(is_right),
            "{}: {text} is {:?}, not {scopes:?}",
            path.display(),
            lexeme.role
        );
    }
}
