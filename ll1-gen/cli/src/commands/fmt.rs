//! `ll1 fmt`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ll1_rt::LineIndex;
use tempfile::NamedTempFile;

use crate::console::{Console, Outcome, Problem, Stop};
use crate::format::{Refusal, format};
use crate::load::{MAX_GRAMMAR_BYTES, Source};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ll1 fmt expr.ll1
  ll1 fmt --check grammars/*.ll1
  ll1 fmt - < expr.ll1")]
pub struct Arguments {
    /// The .ll1 files to format in place; - goes from standard input to standard output
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing, and exit with 1 if anything would change
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.files.iter().filter(|file| file.as_os_str() == "-").count() > 1 {
        return Err(console.refuse(Problem::error("usage", "-", "standard input can be read only once")));
    }
    let mut outcome = Ok(());
    for file in &arguments.files {
        // One bad file does not stop the rest.
        if let Err(stop @ Stop::Output(_)) = format_file(file, &arguments, console) {
            outcome = Err(stop);
        }
    }
    outcome
}

fn format_file(path: &Path, arguments: &Arguments, console: &mut Console) -> Outcome {
    let bytes = Source::read_bytes(path, MAX_GRAMMAR_BYTES, console)?;
    let source = Source::decode(&path.to_string_lossy(), &bytes, console)?;
    let Source { name, text } = &source;
    let formatted = format(text).map_err(|refusal| {
        match refusal {
            Refusal::Syntax(errors) => source.report(&errors, console),
            Refusal::WouldDiffer => {
                console.report(Problem::error("cannot-format", name, Refusal::WOULD_DIFFER))
            }
        }
        Stop::Reported
    })?;
    if arguments.check {
        if formatted != *text {
            let same = text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
            let message = format!("{name} is not formatted; run the same command without `--check`");
            console
                .report(Problem::error("unformatted", name, &message).at(same..same, &LineIndex::new(text)));
        }
    } else if name == "-" {
        console.write_all(&encode_like(&bytes, &formatted))?;
    } else if formatted != *text
        && let Err(error) = replace(path, &encode_like(&bytes, &formatted))
    {
        let message = format!("cannot write {name}: {error}");
        return Err(console.refuse(Problem::error("cannot-write", name, &message)));
    }
    Ok(())
}

/// The text still has the original's byte-order mark.
fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    match original {
        [0xFF, 0xFE, ..] => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    }
}

/// Whatever happens, the file holds its old bytes or the new ones. A link to it stays a link.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    // Renaming would get round both.
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut draft = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    draft.write_all(bytes)?;
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
