use std::{env, fs};

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    for name in ["json", "expr"] {
        let path = format!("src/{name}.lalrpop");
        println!("cargo:rerun-if-changed={path}");
        let grammar = fs::read_to_string(path).unwrap();
        fs::write(format!("{out}/{name}_table.lalrpop"), &grammar).unwrap();
        let ascent = grammar.replace("grammar<", "#[recursive_ascent] grammar<");
        fs::write(format!("{out}/{name}_ascent.lalrpop"), ascent).unwrap();
    }
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out).unwrap();
}
