use std::fs;
use std::path::Path;

use crate::{HELLO, consumer};

const MAIN: &str = r#"
mod hello { include!(concat!(env!("OUT_DIR"), "/hello.rs")); }
fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}\n{}", hello::parse("hi you")?.sexp(), env!("OUT_DIR"));
    Ok(())
}"#;

#[test]
fn a_build_follows_its_grammar() {
    let package = consumer("follows", "2024");
    package.write("build.rs", r#"fn main() { ll1_gen::compile("grammars/hello.ll1").unwrap(); }"#);
    package.write("grammars/hello.ll1", HELLO);
    package.write("src/main.rs", MAIN);
    let first = package.cargo(&["run"]).success();
    let (tree, out_dir) = first.stdout.trim_end().split_once('\n').unwrap();
    assert_eq!(tree, r#"(hello "hi" "you")"#);
    assert!(!first.stderr.contains("warning"), "{}", first.stderr);
    assert_eq!(files_in(Path::new(out_dir)), ["hello.rs"]);
    assert_eq!(files_in(&package.path("")), ["Cargo.lock", "Cargo.toml", "build.rs", "grammars", "src"]);

    package.write("notes.txt", "not the grammar");
    assert!(!package.cargo(&["build", "--verbose"]).success().stderr.contains("build-script-build"));

    package.write("grammars/hello.ll1", HELLO.replace("hello =", "greeting =") + "spare = \"x\";\n");
    let edited = package.cargo(&["run"]).success();
    assert!(edited.stdout.starts_with("(greeting "));
    assert!(
        edited.stderr.contains("unreachable-rule") && edited.stderr.contains("grammars/hello.ll1:5:1"),
        "{}",
        edited.stderr
    );

    package.write("grammars/hello.ll1", HELLO.replace("\"hi\" NAME", "\"hi\" NAM other"));
    let errors = package.cargo(&["build"]).failure();
    for part in ["has 2 errors", "grammars/hello.ll1:4:14", "hello = \"hi\" NAM other;", "undefined-symbol"] {
        assert!(errors.contains(part), "{errors}");
    }
    assert!(files_in(Path::new(out_dir)).is_empty());
}

#[test]
fn a_file_in_a_folder_of_ones_own_is_kept_up() {
    let package = consumer("own-folder", "2024");
    let script = r#"fn main() { ll1_gen::Builder::new("hello.ll1").out_dir("src").compile().unwrap(); }"#;
    package.write("build.rs", script);
    package.write("hello.ll1", HELLO);
    package.write("src/lib.rs", "pub mod hello;");
    let runs_script =
        || package.cargo(&["check", "--verbose"]).success().stderr.contains("build-script-build`");
    assert_eq!([runs_script(), runs_script()], [true, false]);
    fs::remove_file(package.path("src/hello.rs")).unwrap();
    assert_eq!([runs_script(), runs_script()], [true, false]);
    package.write("src/hello.rs", "spoilt");
    assert_eq!([runs_script(), runs_script()], [true, false]);
}

#[test]
fn a_package_may_declare_an_old_rust_version() {
    let package = consumer("old-version", "2021");
    let manifest = fs::read_to_string(package.path("Cargo.toml")).unwrap();
    package.write("Cargo.toml", manifest.replace("[package]\n", "[package]\nrust-version = \"1.70\"\n"));
    package.write("build.rs", r#"fn main() { ll1_gen::compile("hello.ll1").unwrap(); }"#);
    package.write("hello.ll1", format!("{HELLO}spare = \"x\";"));
    package.write("src/lib.rs", "");
    assert!(package.cargo(&["check"]).success().stderr.contains("unreachable-rule"));
}

#[test]
fn text_from_a_grammar_is_no_directive() {
    let package = consumer("directives", "2024");
    package.write("build.rs", r#"fn main() { ll1_gen::compile("hello.ll1").unwrap(); }"#);
    let spare = "spare = \"x\" /*\ncargo::rustc-env=INJECTED=1\rcargo::rustc-env=INJECTED=1\n*/ \"y\";";
    package.write("hello.ll1", format!("%greedy \"\\ncargo::rustc-env=INJECTED=1\\n\";\n{HELLO}{spare}"));
    package.write("src/main.rs", r#"fn main() { print!("{:?}", option_env!("INJECTED")); }"#);
    let outcome = package.cargo(&["run"]).success();
    assert!(outcome.stderr.contains("INJECTED"), "{}", outcome.stderr);
    assert_eq!(outcome.stdout, "None");

    package
        .write("build.rs", r#"fn main() { ll1_gen::compile("a\ncargo::rustc-env=INJECTED=1").unwrap(); }"#);
    assert!(package.cargo(&["build"]).failure().contains("without line breaks"));
}

#[test]
fn outside_a_build_script_it_says_so() {
    let package = consumer("outside", "2024");
    let manifest = fs::read_to_string(package.path("Cargo.toml")).unwrap();
    package.write("Cargo.toml", manifest.replace("[build-dependencies]\n", ""));
    package.write("hello.ll1", HELLO);
    package.write(
        "src/main.rs",
        r#"fn main() {
            // As `cargo run` does in a package that has a build script.
            unsafe { std::env::set_var("OUT_DIR", "unused") };
            ll1_gen::Builder::new("hello.ll1").out_dir("made").compile().unwrap();
            unsafe { std::env::remove_var("OUT_DIR") };
            print!("{}", ll1_gen::compile("hello.ll1").unwrap_err());
        }"#,
    );
    let outcome = package.cargo(&["run"]).success();
    assert!(
        outcome.stdout.starts_with("OUT_DIR is not set: call `ll1_gen::compile` from build.rs"),
        "{outcome:?}"
    );
    assert_eq!(files_in(&package.path("made")), ["hello.rs"]);
}

#[test]
fn a_runtime_that_is_too_old_says_so() {
    let package = consumer("too-old", "2024");
    package.write("hello.ll1", HELLO);
    let source = ll1_gen::Builder::new(package.path("hello.ll1")).generate().unwrap();
    package.write("src/lib.rs", source.replace("require_format!(2)", "require_format!(3)"));
    assert!(package.cargo(&["check"]).failure().contains("update ll1-rt"));
}

fn files_in(folder: &Path) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}
