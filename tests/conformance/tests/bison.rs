//! The rewriting and the precedence lines against Bison.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use ll1_conformance::outside::output;
use ll1_conformance::with_parser;
use ll1_gen::tooling::{self, Rewriting};
use ll1_tests::operators::{Operators, Spelling};
use ll1_tests::random_bnf::{Bnf, Symbol};

#[test]
fn lalr_grammars_build() {
    const GRAMMARS: u64 = 1000;
    let (mut lalr, mut as_written, mut rewritten) = (0, 0, 0);
    for grammar in (0..GRAMMARS).map(Bnf::random_reduced).filter(is_lalr) {
        let builds = |rewriting| tooling::compile(&grammar.to_string(), rewriting, &mut Vec::new()).is_some();
        lalr += 1;
        as_written += u64::from(builds(Rewriting::Forbidden));
        rewritten += u64::from(builds(Rewriting::Allowed));
    }
    println!(
        "of {GRAMMARS} grammars {lalr} are LALR(1); {as_written} of those are LL(1), and {rewritten} build"
    );
    assert!(lalr > GRAMMARS / 4 && lalr < GRAMMARS);
    assert!(100 * rewritten >= 90 * lalr);
}

#[test]
fn operator_tables_give_the_trees_and_rejections_of_bison() {
    for seed in 0..40 {
        let (table, rng) = (Operators::random(seed), &mut Rng::with_seed(seed));
        let texts: Vec<_> = (0..200).map(|_| table.random_text(rng)).collect();
        let expected = bisons_trees(&table, &texts);
        assert_eq!(expected.len(), texts.len());
        for spelling in Spelling::ALL {
            let source = table.grammar(spelling);
            let compiled = tooling::compile(&source, Rewriting::Allowed, &mut Vec::new()).expect(&source);
            with_parser(&compiled, |parser| {
                for (text, expected) in texts.iter().zip(&expected) {
                    let tree = parser.parse(text).map_or("error".to_owned(), |tree| tree.sexp().to_string());
                    assert_eq!(&tree, expected, "for `{text}` in\n{source}");
                }
            });
        }
    }
}

fn is_lalr(grammar: &Bnf) -> bool {
    let mut source = "%%\n".to_owned();
    for production in &grammar.productions {
        let word = |symbol: &Symbol| match symbol {
            Symbol::Terminal(letter) => format!(" '{letter}'"),
            Symbol::Nonterminal(_) => format!(" {symbol}"),
        };
        let rhs: String = production.rhs.iter().map(word).collect();
        source += &format!("{}:{rhs};\n", Symbol::Nonterminal(production.lhs));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, source).unwrap();
    let mut bison = Command::new("bison");
    bison.args(["-fsyntax-only", "-Werror=conflicts-sr", "-Werror=conflicts-rr"]).arg(file.path());
    let outcome = bison.output().expect("bison is missing: run .ci/conformance");
    let complaint = String::from_utf8_lossy(&outcome.stderr);
    assert!(outcome.status.success() || complaint.contains("-Werror=conflicts"), "{complaint}");
    outcome.status.success()
}

/// Generates, compiles and runs a parser. For each text it gives an s-expression, or `error`.
fn bisons_trees(table: &Operators, texts: &[String]) -> Vec<String> {
    let (lines, alternatives) = table.in_common_notation();
    let with_action = |(written, (shape, _)): (&String, &(String, _))| {
        let values: String = (1..=shape.len()).map(|index| format!(", ${index}")).collect();
        format!("{written} {{ asprintf(&$$, \"(e{})\"{values}); }}", " %s".repeat(shape.len()))
    };
    let rules: Vec<_> = alternatives.iter().zip(&table.alternatives).map(with_action).collect();
    let template = include_str!("../references/operators.y");
    let folder = tempfile::tempdir().unwrap();
    let source = template.replace("/* levels */", &lines).replace("/* alternatives */", &rules.join("\n|"));
    fs::write(folder.path().join("parser.y"), source).unwrap();
    output(
        Command::new("bison")
            .args(["-Werror=conflicts-sr", "-o", "parser.c", "parser.y"])
            .current_dir(&folder),
    );
    output(Command::new("cc").args(["-D_GNU_SOURCE", "-o", "parser", "parser.c"]).current_dir(&folder));
    let trees = output(Command::new(folder.path().join("parser")).args(texts));
    String::from_utf8(trees).unwrap().lines().map(str::to_owned).collect()
}
