//! From the command line to grammars and inputs.

mod grammar;
mod input;
mod token_list;

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use ll1_gen::tooling::decode;
use ll1_rt::LineIndex;

pub use grammar::{GrammarFile, MAX_GRAMMAR_BYTES, Start, Strictness};
pub use input::{Input, InputOptions, Origin};

use crate::console::{Console, Outcome, Problem, Stop};

/// The decoded text of a file.
pub struct Source {
    /// As the command line gave it.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn open(path: &Path, max_bytes: u64, console: &mut Console) -> Outcome<Self> {
        let bytes = Self::read_bytes(path, max_bytes, console)?;
        Self::decode(&path.to_string_lossy(), &bytes, console)
    }

    /// `-` is standard input. No more than `max_bytes` are read, so that an endless file is an error too.
    pub fn read_bytes(path: &Path, max_bytes: u64, console: &mut Console) -> Outcome<Vec<u8>> {
        let name = path.to_string_lossy();
        let mut bytes = Vec::new();
        let mut read = |reader: &mut dyn Read| reader.take(max_bytes + 1).read_to_end(&mut bytes);
        let read = if name == "-" {
            read(&mut io::stdin())
        } else {
            fs::File::open(path).and_then(|mut it| read(&mut it))
        };
        match read {
            Err(error) => Err(console.refuse(Problem::error(
                "cannot-open",
                &name,
                &format!("cannot read {name}: {error}"),
            ))),
            Ok(len) if len as u64 > max_bytes => {
                let message = format!("{name} is too large: it has more than {max_bytes} bytes");
                console.report(Problem::error("input-too-large", &name, &message));
                Err(Stop::Reported)
            }
            Ok(_) => Ok(bytes),
        }
    }

    pub fn decode(name: &str, bytes: &[u8], console: &mut Console) -> Outcome<Self> {
        match decode(bytes) {
            Ok(text) => Ok(Self { name: name.to_owned(), text: text.into_owned() }),
            Err(error) => {
                let (message, lines) = (error.to_string(), LineIndex::new(&error.decoded));
                console.report(
                    Problem::error("encoding", name, &message).at(error.offset..error.offset, &lines),
                );
                Err(Stop::Reported)
            }
        }
    }
}
