//! Writes each parser twice, and `all.rs`, which includes them.

#[path = "src/accessors.rs"]
mod accessors;
#[path = "src/random.rs"]
#[expect(dead_code, reason = "only the tests need the words")]
mod random;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::Context;
use ll1_gen::tooling::{self, Rewriting};
use ll1_gen::{Backend, Builder};

const RANDOM_GRAMMARS: usize = 40;
/// Their descent functions take long to compile, so only a run with `LL1_SCALE` has them, as in .ci/conformance.
const LARGE: [&str; 2] = ["java", "python"];

fn main() -> anyhow::Result<()> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut parsers = Vec::new();
    println!("cargo::rerun-if-changed=../../grammars");
    println!("cargo::rerun-if-env-changed=LL1_SCALE");
    for entry in fs::read_dir("../../grammars")? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".ll1"))
            && (!LARGE.contains(&name) || env::var_os("LL1_SCALE").is_some())
        {
            let generate = |backend| Builder::new(&path).backend(backend).generate();
            let sources = [generate(Backend::Table)?, generate(Backend::Descent)?];
            parsers.push((name.to_owned(), fs::read_to_string(&path)?, sources));
        }
    }
    // Not through `Builder`, which would pass on their warnings.
    let compile =
        |seed| Some((seed, tooling::compile(&random::grammar(seed), Rewriting::Allowed, &mut Vec::new())?));
    let is_sizeable = |(_, compiled): &(u64, tooling::Compiled)| compiled.row_count() > 12;
    for (seed, compiled) in (0..).filter_map(compile).filter(is_sizeable).take(RANDOM_GRAMMARS) {
        let sources = [
            tooling::rust_source(&compiled, Backend::Table)?,
            tooling::rust_source(&compiled, Backend::Descent)?,
        ];
        parsers.push((format!("random_{seed}"), compiled.grammar.source, sources));
    }
    // Few random grammars have a loop that recovery can leave only by an arm of its own.
    let source = r#"%skip SPACE = " "; s = "a"+ last; last = "a" "b";"#;
    let compiled = tooling::compile(source, Rewriting::Allowed, &mut Vec::new()).context(source)?;
    let sources = [
        tooling::rust_source(&compiled, Backend::Table)?,
        tooling::rust_source(&compiled, Backend::Descent)?,
    ];
    parsers.push(("detour".to_owned(), source.to_owned(), sources));

    let (mut modules, mut calls, mut inspections) = (String::new(), String::new(), String::new());
    for (name, grammar, sources) in parsers {
        if name.starts_with("random") {
            let caller = accessors::caller(&format!("{name}_table"), &sources[0]);
            writeln!(inspections, "inspection.inspect({grammar:?}, {name}_table::parser(), {caller});")?;
        }
        for (backend, source) in ["table", "descent"].into_iter().zip(sources) {
            fs::write(out_dir.join(format!("{name}_{backend}.rs")), source)?;
            writeln!(modules, "pub mod {name}_{backend} {{ include!(\"{name}_{backend}.rs\"); }}")?;
        }
        writeln!(
            calls,
            "comparison.compare({name:?}, {grammar:?}, {name}_table::parser(), {name}_descent::parser());"
        )?;
    }
    let all = format!(
        "{modules} pub fn for_each_grammar(comparison: &mut impl Comparison) {{ {calls} }}
        pub fn for_each_random_grammar(inspection: &mut impl Inspection) {{ {inspections} }}"
    );
    Ok(fs::write(out_dir.join("all.rs"), all)?)
}
