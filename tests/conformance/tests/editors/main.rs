//! Drives both language servers with Neovim, and packages the extension for VS Code.

mod neovim;
mod vscode;

use std::path::{Path, PathBuf};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
