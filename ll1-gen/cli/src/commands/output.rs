//! The file that `-o` names.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::console::{Console, Outcome, Problem};

/// Refuses to write the output over a file that it is made from.
pub fn protect(file: &Path, output: &Path, console: &mut Console) -> Outcome {
    if !fs::canonicalize(file).is_ok_and(|file| fs::canonicalize(output).is_ok_and(|output| file == output)) {
        return Ok(());
    }
    let name = file.to_string_lossy();
    let message = format!("the output would overwrite {name}; give `-o` another file");
    Err(console.refuse(Problem::error("usage", &name, &message)))
}

/// `-` is standard output.
pub fn write(content: &str, output: &Path, console: &mut Console) -> Outcome {
    let name = output.to_string_lossy();
    if name == "-" {
        return Ok(console.write_all(content.as_bytes())?);
    }
    if let Err(error) = fs::write(output, content) {
        let message = format!("cannot write {name}: {error}");
        return Err(console.refuse(Problem::error("cannot-write", &name, &message)));
    }
    Ok(())
}
