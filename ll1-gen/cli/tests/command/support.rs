use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub use ll1_tests::consumer::repository as root;
use serde_json::Value;
use tempfile::TempDir;

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

/// A temporary folder that has a grammar, `g.ll1`.
pub struct Project(TempDir);

/// The command, to be run at the root of the repository.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.current_dir(root()).env_remove("CLICOLOR_FORCE").stdin(Stdio::null());
    command
}

pub fn ll1(arguments: &[&str]) -> Run {
    Run::of(command().args(arguments))
}

/// The paths of the grammars in a folder of the repository.
pub fn grammars_in(folder: &str) -> Vec<String> {
    let paths = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let grammars = paths.filter(|path| path.extension() == Some(OsStr::new("ll1")));
    let grammars: Vec<_> = grammars.map(|path| path.to_str().unwrap().to_owned()).collect();
    assert!(!grammars.is_empty());
    grammars
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
    }

    /// The output of a run that has to succeed.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}", self.errors);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.success()).unwrap()
    }

    /// What `--error-format json` printed.
    pub fn problems(&self) -> Vec<Value> {
        self.errors.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

impl Project {
    pub fn new(grammar: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).with("g.ll1", grammar)
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `ll1 subcommand g.ll1 arguments…`
    pub fn command(&self, subcommand: &str, arguments: &[&str]) -> Command {
        let mut command = command();
        command.current_dir(self.0.path()).args([subcommand, "g.ll1"]).args(arguments);
        command
    }

    pub fn run(&self, subcommand: &str, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(subcommand, arguments))
    }

    /// The S-expression of each text, or `None` where it has errors.
    pub fn trees(&self, texts: &[String], options: &[&str]) -> Vec<Option<String>> {
        let names: Vec<_> = (0..texts.len()).map(|index| index.to_string()).collect();
        for (name, text) in names.iter().zip(texts) {
            fs::write(self.path(name), text).unwrap();
        }
        let mut command = self.command("parse", &["--format", "sexp", "--error-format", "json"]);
        let run = Run::of(command.args(options).args(&names));
        assert_eq!(run.out.lines().count(), texts.len(), "{}", run.errors);
        let mut trees: Vec<_> = run.out.lines().map(|line| Some(line.to_owned())).collect();
        for problem in run.problems() {
            trees[problem["file"].as_str().unwrap().parse::<usize>().unwrap()] = None;
        }
        trees
    }
}
