//! Compiles the shipped grammars and those in `grammars/` here, as a user's build script would.

use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    for folder in ["../grammars", "grammars"] {
        println!("cargo::rerun-if-changed={folder}");
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "ll1") {
                ll1_gen::compile(path)?;
            }
        }
    }
    Ok(())
}
