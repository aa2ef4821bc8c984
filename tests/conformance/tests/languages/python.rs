//! Python against `ast.parse` and `tokenize`.

use std::path::Path;

use fastrand::Rng;
use ll1_conformance::corpus::{self, PYTHON};
use ll1_conformance::{outside, shipped_grammar, with_parser};

use crate::compare::Language;

#[test]
fn verdicts() {
    let not_syntax = &["f-string", "unicode error", "bytes can only contain ASCII"];
    let language =
        Language { name: "python", interpreter: Path::new(PYTHON), script: "cpython.py", not_syntax };
    let set_aside = language.compare(corpus::python());
    assert!(set_aside <= 10, "fewer than 99.5% of the verdicts agree");
    language.compare_snippets(include_str!("python.txt"));
}

#[test]
fn layout_tokens_of_randomly_indented_texts() {
    let files: Vec<_> = (0..2_000).map(|seed| random_text(&mut Rng::with_seed(seed))).collect();
    let texts: Vec<_> = files.iter().map(String::as_str).collect();
    let answers = outside::answers(Path::new(PYTHON), "cpython.py", &["--layout"], &texts);
    let valid = answers.iter().filter(|answer| !answer.is_empty()).count();
    with_parser(&shipped_grammar("python"), |parser| {
        for (text, theirs) in texts.iter().zip(answers) {
            let ours = parser.parse(text).map_or(String::new(), |tree| {
                let names =
                    tree.tokens().map(|token| if token.span().is_empty() { token.name() } else { "other" });
                names.collect::<Vec<_>>().join(" ")
            });
            assert_eq!(ours, theirs, "for {text:?}");
        }
    });
    println!("python: layout of {valid} valid and {} invalid texts", texts.len() - valid);
    assert!((1_000..1_900).contains(&valid), "too one-sided");
}

/// Blocks with spaces and tabs, between lines that must have no effect. A few lines are indented wrongly.
fn random_text(rng: &mut Rng) -> String {
    const STATEMENTS: [&str; 7] = [
        "x",
        "x = 1; y  # note",
        "f(1,\n 2,\n\n            # note\n3)",
        "x = [\n{\n\t}]",
        "x = 1 + \\\n  2",
        "'''\n   text\n'''",
        "if x: y",
    ];
    const NOTHING: [&str; 5] = ["\n", "   \n", "# note\n", "             # note\n", "\x0c\n"];
    let (mut text, mut levels, mut is_after_header) = (String::new(), vec![String::new()], false);
    let mut lines = rng.usize(1..12);
    while lines > 0 || is_after_header {
        lines = lines.saturating_sub(1);
        if is_after_header {
            levels.push(levels.last().unwrap().clone() + rng.choice([" ", "  ", "    ", "\t"]).unwrap());
        } else if rng.u8(..3) == 0 {
            levels.truncate(rng.usize(1..=levels.len()));
        }
        text += NOTHING.get(rng.usize(..15)).unwrap_or(&"");
        text += if rng.u8(..30) == 0 { "  \x0c" } else { "" };
        let indentation = levels.last().unwrap();
        match rng.u8(..50) {
            0 => text += &format!("{indentation} "),
            1 => text += &indentation[..indentation.len().saturating_sub(1)],
            _ => text += indentation,
        }
        is_after_header = lines > 0 && rng.u8(..5) < 2;
        text += if is_after_header { "while x:" } else { rng.choice(STATEMENTS).unwrap() };
        text += "\n";
    }
    match rng.u8(..4) {
        0 => text.trim_end().to_owned(),
        1 => text.replace('\n', "\r\n"),
        _ => text + rng.choice(NOTHING).unwrap(),
    }
}
