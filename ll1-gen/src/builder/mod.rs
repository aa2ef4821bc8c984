//! The build script's entry points.

mod cargo;
mod output;
pub(crate) mod saved;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail};
use ll1_grammar::read;
use ll1_grammar::support::with_deep_stack;
use ll1_pipeline::Rewriting;

use crate::render::{Color, render};
use crate::{Backend, Error};
use cargo::Caller;

/// Compiles the grammar at `path`, relative to the package, into `$OUT_DIR/<file stem>.rs`.
///
/// ```no_run
/// // In the `main` of build.rs:
/// ll1_gen::compile("expr.ll1").unwrap();
/// ```
///
/// # Errors
///
/// As [`Builder::compile`].
pub fn compile(path: impl AsRef<Path>) -> Result<()> {
    Builder::new(path).compile()
}

/// Compiles a grammar with options.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("hello.ll1");
/// std::fs::write(&path, "greeting -> hello world")?;
///
/// let source = ll1_gen::Builder::new(&path).strict(true).generate()?;
/// assert!(source.contains("pub fn parse_greeting"));
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing happens until `compile` or `generate` is called"]
pub struct Builder {
    path: PathBuf,
    backend: Backend,
    out_dir: Option<PathBuf>,
    rewriting: Rewriting,
}

impl Builder {
    /// Starts from the grammar at `path`. In a build script, that is relative to the package.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            backend: Backend::default(),
            out_dir: None,
            rewriting: Rewriting::Allowed,
        }
    }

    /// Chooses the kind of parser to write. Both kinds have the same API, trees and errors.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Writes into `dir`, which is created if need be, instead of `$OUT_DIR`. A build script then also runs
    /// again when the file there is deleted or changed.
    pub fn out_dir(self, dir: impl AsRef<Path>) -> Self {
        Self { out_dir: Some(dir.as_ref().to_owned()), ..self }
    }

    /// With `true`, nothing is rewritten: the grammar must be LL(1) as written.
    pub fn strict(self, strict: bool) -> Self {
        Self { rewriting: if strict { Rewriting::Forbidden } else { Rewriting::Allowed }, ..self }
    }

    /// Writes the parser to `<file stem>.rs` in the output folder, whole or not at all.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate), and then no file from an earlier build is left. It also fails if
    /// there is no output folder, or if another grammar has been compiled to the same file.
    pub fn compile(&self) -> Result<()> {
        // Writing to OUT_DIR is a build script's job, whatever else the environment says.
        let caller = if self.out_dir.is_none() { Caller::BuildScript } else { Caller::detect() };
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from)).context(
            "OUT_DIR is not set: call `ll1_gen::compile` from build.rs, or choose a folder with `Builder::out_dir`",
        )?;
        let output = output::claim(&caller.locate(&self.path), &folder)?;
        let written = self.write(caller, &output);
        if written.is_err() {
            // Usually there is none, and the error at hand matters more than one from here.
            _ = fs::remove_file(&output);
        }
        written
    }

    /// Returns the source of the parser.
    ///
    /// In a build script this tells Cargo to watch the grammar, and warnings go to Cargo. Elsewhere they go
    /// to standard error.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read, or with an [`Error`] if the grammar has errors.
    pub fn generate(&self) -> Result<String> {
        self.generate_for(Caller::detect())
    }

    fn write(&self, caller: Caller, output: &Path) -> Result<()> {
        let source = self.generate_for(caller)?;
        // Outside OUT_DIR the file may be deleted or edited, and then has to be written again.
        let is_watched = self.out_dir.is_some() && caller == Caller::BuildScript && cargo::watch(output);
        let date = if is_watched { cargo::date_of_inputs(&caller.locate(&self.path)) } else { None };
        output::write(output, &source, date)
    }

    fn generate_for(&self, caller: Caller) -> Result<String> {
        if caller == Caller::BuildScript && !cargo::watch(&self.path) {
            bail!(
                "Cargo cannot watch {:?}: the path of a grammar must be UTF-8 without line breaks",
                self.path
            );
        }
        with_deep_stack(|| self.run_stages(caller))
    }

    fn run_stages(&self, caller: Caller) -> Result<String> {
        let (file, path) = (self.path.to_string_lossy(), caller.locate(&self.path));
        let bytes = fs::read(&path).with_context(|| format!("cannot read the grammar {}", path.display()))?;
        let source = read::decode(&bytes).map_err(|error| anyhow!("{file}: {error}"))?;
        let mut diagnostics = Vec::new();
        let compiled = ll1_pipeline::compile(&source, self.rewriting, &mut diagnostics)
            .ok_or_else(|| Error::new(&diagnostics, &file, &source))?;
        let generated = ll1_emit::emit(&compiled, self.backend)?;
        for warning in &diagnostics {
            caller.warn(&render(warning, &file, &source, Color::Plain));
        }
        Ok(generated)
    }
}
