//! Compiles the grammars that tests include, as a user's build script would.

use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["expr", "json", "lua"] {
        ll1_gen::compile(format!("../grammars/{name}.ll1"))?;
    }
    println!("cargo::rerun-if-changed=grammars");
    for entry in fs::read_dir("grammars")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "ll1") {
            ll1_gen::compile(path)?;
        }
    }
    Ok(())
}
