//! Talking to Cargo. A directive is one line, so nothing from the user may put a line break into one.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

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

    pub fn watch(self, path: &Path) -> Result<()> {
        match path.to_str() {
            _ if self == Self::Program => {}
            Some(path) if !path.contains(['\n', '\r']) => println!("cargo::rerun-if-changed={path}"),
            _ => {
                bail!("Cargo cannot watch {path:?}: the path of a grammar must be UTF-8 without line breaks")
            }
        }
        Ok(())
    }

    pub fn warn(self, text: &str) {
        match self {
            Self::BuildScript => {
                text.trim_end().split(['\n', '\r']).for_each(|line| println!("cargo::warning={line}"))
            }
            Self::Program => eprintln!("{text}"),
        }
    }
}
