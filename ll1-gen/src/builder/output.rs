//! The generated file.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};

/// Each file that this process has been asked to write, with its grammar.
static CLAIMS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());

/// The file to write for a grammar, unless another grammar has it.
pub fn claim(grammar: &Path, folder: &Path) -> Result<PathBuf> {
    let mut name =
        grammar.file_stem().with_context(|| format!("{grammar:?} does not name a file"))?.to_owned();
    name.push(".rs");
    fs::create_dir_all(folder).with_context(|| format!("cannot create the folder {}", folder.display()))?;
    let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (grammar, output) = (real(grammar), real(folder).join(name));
    if real(&output) == grammar {
        bail!("the grammar {} would be overwritten by its own parser; name it *.ll1", grammar.display());
    }
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    // Comparing real paths also catches names that differ only in case, where the file system ignores it.
    match claims.iter().find(|(claimed, _)| *claimed == output || *claimed == real(&output)) {
        Some((_, other)) if *other != grammar => bail!(
            "{} and {} would both be compiled to {}; rename one, or give it another `Builder::out_dir`",
            other.display(),
            grammar.display(),
            output.display(),
        ),
        Some(_) => {}
        None => claims.push((output.clone(), grammar)),
    }
    Ok(output)
}

/// Writes beside `path` and renames, so that nobody sees half a file. One that is up to date is left alone,
/// so that builds with different profiles do not keep outdating each other.
pub fn write(path: &Path, source: &str, date: Option<SystemTime>) -> Result<()> {
    if fs::read(path).is_ok_and(|present| present == source.as_bytes()) {
        return Ok(());
    }
    let attempt = || -> Result<()> {
        let mut builder = tempfile::Builder::new();
        // A temporary file is private by default; let the umask decide, as for any other file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(path.parent().unwrap_or(Path::new(".")))?;
        file.write_all(source.as_bytes())?;
        if let Some(date) = date {
            // If the file system refuses, the script only runs once more.
            _ = file.as_file().set_modified(date);
        }
        file.persist(path)?;
        Ok(())
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}
