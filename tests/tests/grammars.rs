//! The grammars that ship.

use std::fs;
use std::path::{Path, PathBuf};

use ll1_gen::tooling::diagnostic::{Code, Color, Diagnostic, render};
use ll1_gen::tooling::grammar::Notation;
use ll1_gen::tooling::{self, Compiled, Rewriting};
use ll1_rt::{Errors, Parser, Untyped};
use ll1_tests::consumer::repository;

#[test]
fn each_builds_without_warnings_and_parses_its_sample() {
    let samples = files(&repository().join("grammars/samples"));
    for path in files(&repository().join("grammars")).iter().filter(|path| is_grammar(path)) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let sample = samples.iter().find(|sample| sample.file_stem() == path.file_stem());
        let sample =
            if name == "ll1" { path } else { sample.unwrap_or_else(|| panic!("{name} has no sample")) };
        let text = fs::read_to_string(sample).unwrap();
        build(name).with_tables(|tables| {
            let parser = Parser::<Untyped>::new(tables, 0);
            let tree = parser.parse(&text).unwrap_or_else(|errors| panic!("{}: {errors}", sample.display()));
            if tables.lexer.contextual.iter().next().is_none() {
                assert!(parser.parse_tokens(&text, parser.tokenize(&text)).unwrap() == tree, "{name}");
            }
            for token in tree.tokens().filter(|token| !token.span().is_empty()).step_by(11) {
                let start = token.span().start;
                assert!(
                    parser.expected_at(&text, start).any(|kind| kind == token.kind()),
                    "{name}: {token:?}"
                );
                let broken = format!("){}", &text[..start]);
                assert_ne!(parser.expected_at(&broken, broken.len()).count(), 0, "{name}: {token:?}");
            }
        });
    }
}

#[test]
fn the_notation_in_itself_parses_every_grammar_that_uses_it() {
    let notation = build("ll1");
    let mut parsed = 0;
    for path in files(repository()).iter().filter(|path| is_grammar(path)) {
        let Ok(source) = fs::read_to_string(path) else { continue };
        let mut diagnostics = Vec::new();
        let grammar = ll1_gen::tooling::read_partly(&source, &mut diagnostics);
        let is_well_formed = !diagnostics.iter().any(|found| matches!(found.code, Code::Syntax | Code::Slip));
        if is_well_formed && grammar.is_some_and(|grammar| grammar.notation == Notation::Full) {
            parse(&notation, &source).unwrap_or_else(|errors| panic!("{}: {errors}", path.display()));
            parsed += 1;
        }
    }
    assert!(parsed >= 10);
    for malformed in ["", "a = b", "a = (b;", "a = (b => C);", "%token A = B; a = A;", "a = '';"] {
        assert!(parse(&notation, malformed).is_err(), "{malformed}");
    }
}

#[test]
fn lua_has_the_precedence_of_its_manual() {
    let tree = parse(&build("lua"), "return -1 ^ 2 .. 3 .. 4 - 5 - 6 or not 7 == 8").unwrap();
    let brief = ["Binary ", "Unary ", "\""].iter().fold(tree, |tree, noise| tree.replace(noise, ""));
    let brief =
        (1..=8).fold(brief, |tree, digit| tree.replace(&format!("(Number {digit})"), &digit.to_string()));
    assert!(brief.contains("(((- (1 ^ 2)) .. (3 .. ((4 - 5) - 6))) or ((not 7) == 8))"), "{brief}");
}

#[test]
fn graphql_has_no_control_characters() {
    let graphql = build("graphql");
    for character in (0..=0x20).chain([0x7F]).map(char::from) {
        let fits = |text: &str| parse(&graphql, &text.replace('@', &character.to_string())).is_ok();
        let (is_text, ends_line) = (character >= ' ' || character == '\t', matches!(character, '\n' | '\r'));
        assert_eq!(fits(r#"{ a(b: "@") }"#), is_text, "{character:?}");
        assert_eq!(fits(r#"{ a(b: """@""") }"#), is_text || ends_line, "{character:?}");
        assert_eq!(fits("{ a } #@"), is_text || ends_line, "{character:?}");
    }
}

/// The second is a difference from Lua that the manual lists.
#[test]
fn a_shebang_comes_before_all_code() {
    let lua = build("lua");
    let texts = ["#!lua\nx = 1", "-- comment\n#!lua\nx = 1", "x = 1\n#!lua"];
    assert_eq!(texts.map(|text| parse(&lua, text).is_ok()), [true, true, false]);
}

fn build(name: &str) -> Compiled {
    let source = fs::read_to_string(repository().join(format!("grammars/{name}.ll1"))).unwrap();
    let mut diagnostics = Vec::new();
    let compiled = tooling::compile(&source, Rewriting::Allowed, &mut diagnostics);
    let draw = |found: &Diagnostic| render(found, name, &source, Color::Plain) + "\n";
    assert!(diagnostics.is_empty(), "{}", diagnostics.iter().map(draw).collect::<String>());
    compiled.unwrap()
}

fn parse(compiled: &Compiled, text: &str) -> Result<String, Errors> {
    compiled.with_tables(|tables| Ok(Parser::<Untyped>::new(tables, 0).parse(text)?.sexp().to_string()))
}

fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "ll1")
}

/// The files under a folder, without what builds and Git leave there.
fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.ends_with("target") && !path.ends_with(".git"));
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}
