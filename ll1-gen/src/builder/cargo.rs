//! Talking to Cargo. A directive is one line, so nothing from the user may put a line break into one.
//!
//! Directives have one colon. Cargo refuses two in a package whose `rust-version` is below 1.77.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    BuildScript,
    Program,
}

impl Caller {
    /// `cargo run` and `cargo test` set OUT_DIR too, and their output must stay free of directives.
    pub fn detect() -> Self {
        let is_build_script = env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some();
        if is_build_script { Self::BuildScript } else { Self::Program }
    }

    pub fn locate(self, path: &Path) -> PathBuf {
        match env::var_os("CARGO_MANIFEST_DIR") {
            Some(package) if self == Self::BuildScript => Path::new(&package).join(path),
            _ => path.to_owned(),
        }
    }

    pub fn warn(self, text: &str) {
        match self {
            Self::BuildScript => {
                for line in text.trim_end().split(['\n', '\r']) {
                    println!("cargo:warning={line}");
                }
            }
            Self::Program => eprintln!("{text}"),
        }
    }
}

/// Has Cargo run the build script again when this file changes. Returns whether a directive can name it.
pub fn watch(path: &Path) -> bool {
    match path.to_str() {
        Some(path) if !path.contains(['\n', '\r']) => {
            println!("cargo:rerun-if-changed={path}");
            true
        }
        _ => false,
    }
}

/// When the grammar or the build script last changed. This is the date to give an output that Cargo watches,
/// for it takes any file that is newer than the start of the script's run as a reason to run it again.
pub fn date_of_inputs(grammar: &Path) -> Option<SystemTime> {
    let date = |path: &Path| fs::metadata(path).ok()?.modified().ok();
    Some(date(grammar)?.max(date(&env::current_exe().ok()?)?))
}
