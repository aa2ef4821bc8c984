//! A package in a temporary folder that uses ll1 as a user's would.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

pub struct Consumer {
    folder: TempDir,
    target: PathBuf,
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

impl Consumer {
    /// Consumers share a target folder within `scratch`, so that the generator is built once. Their names
    /// must therefore differ.
    pub fn new(scratch: &str, name: &str, edition: &str) -> Self {
        let consumer = Self { folder: TempDir::new().unwrap(), target: Path::new(scratch).join("consumers") };
        let (generator, runtime) = (repository().join("ll1-gen"), repository().join("ll1-rt"));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\
             [dependencies]\nll1-rt.path = {runtime:?}\n\
             [build-dependencies]\nll1-gen.path = {generator:?}\n\
             [workspace]\n"
        );
        consumer.write("Cargo.toml", manifest);
        // The versions in the lock file have been downloaded already.
        fs::copy(repository().join("Cargo.lock"), consumer.path("Cargo.lock")).unwrap();
        consumer
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn write(&self, file: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), content).unwrap();
    }

    pub fn cargo(&self, arguments: &[&str]) -> Outcome {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(self.folder.path()).env("CARGO_TARGET_DIR", &self.target);
        cargo.env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never").env("RUST_BACKTRACE", "0");
        // Both only take time here. The first would also make the generator be built twice.
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
        let output = cargo.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            succeeded: output.status.success(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub fn success(self) -> Self {
        assert!(self.succeeded, "{}{}", self.stdout, self.stderr);
        self
    }

    /// What the failed command printed on standard error.
    #[track_caller]
    pub fn failure(self) -> String {
        assert!(!self.succeeded, "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}
