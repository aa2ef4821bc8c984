//! Every file has CRLF, and characters beyond 16 bits before the places that matter.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use ll1_conformance::outside;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::in_repository;

#[test]
fn edits_a_grammar() {
    let folder = folder_with(
        "g.ll1",
        "// 😀\n%skip SPACE = /\\s+/;\n\nstatement = \"😀\" | \"if\" statement (\"else\" statement)? | \"𝒳\" word;\nword=\"w\";\n",
    );
    let seen = session(&folder, "grammar");
    assert_eq!(seen["opened"][0]["code"], "conflict");
    assert_eq!(seen["fixed"], json!([]));
    assert_eq!(seen["mistyped"], json!([{"code": "undefined-symbol", "text": "wo"}]));
    assert_eq!(seen["completed"], json!([]));
    assert_eq!(seen["renamed"], json!([]));
    assert_eq!(seen["exit"], 0);

    let saved = fs::read_to_string(folder.path().join("g.ll1")).unwrap();
    assert!(saved.contains("%greedy \"else\";\r\n") && !saved.replace("\r\n", "").contains('\n'), "{saved}");
    let rules = "𝒮 = \"😀\" word | \"if\" 𝒮 (\"else\" 𝒮)? | \"𝒳\" word;\r\n";
    assert!(saved.replace("𝒮    =", "𝒮 =").contains(rules) && saved.contains("word = \"w\";"), "{saved}");
}

#[test]
fn edits_a_text_in_the_language_of_a_grammar() {
    let folder =
        folder_with("text.lua", "-- 😀\nlocal function greet()\n  if '😀' == name print('𝒳') end\nend\n");
    fs::copy(in_repository("grammars/lua.ll1"), folder.path().join("lua.ll1")).unwrap();
    let seen = session(&folder, "language");
    assert_eq!(seen["opened"], json!([{"code": "unexpected-token", "text": "print"}]));
    assert_eq!(seen["offered"], json!(["and", "or", "then"]));
    assert_eq!(seen["completed"], json!([]));
    assert_eq!(seen["outline"], json!(["greet"]));
    assert_eq!(seen["reloaded"], json!([{"code": "unexpected-token", "text": "then"}]));
    assert_eq!(seen["exit"], 0);
    let saved = fs::read_to_string(folder.path().join("text.lua")).unwrap();
    assert!(saved.contains("\r\n  if '😀' == name then print('𝒳') end\r\n"), "{saved}");
}

fn folder_with(name: &str, text: &str) -> TempDir {
    let folder = TempDir::with_prefix("a folder é").unwrap();
    fs::write(folder.path().join(name), text.replace('\n', "\r\n")).unwrap();
    folder
}

/// What Neovim saw in this scene of the script.
fn session(folder: &TempDir, scene: &str) -> Value {
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "-c", "lua dofile(vim.env.SCRIPT)", "-c", "cquit"]);
    neovim.env("SCRIPT", in_repository("tests/conformance/tests/editors/neovim.lua"));
    neovim.env("SCENE", scene).env("LL1", command());
    for variable in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, folder.path());
    }
    serde_json::from_slice(&outside::output(neovim.current_dir(folder))).unwrap()
}

fn command() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    let messages = outside::output(cargo.args(["build", "--package", "ll1-cli", "--message-format", "json"]));
    let mut messages =
        serde_json::Deserializer::from_slice(&messages).into_iter::<Value>().map(Result::unwrap);
    messages.find_map(|message| Some(message["executable"].as_str()?.into())).unwrap()
}
