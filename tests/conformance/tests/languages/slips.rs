//! One slip gives one error, in the languages that need more than one token or a lexer that knows its place.

use fastrand::Rng;
use ll1_conformance::mutation::{Mutant, mutants};
use ll1_conformance::{corpus, shipped_grammar, with_parser};
use ll1_gen::tooling::Compiled;

const SLIPS: usize = 1_000;
const SEED: u64 = 2;

#[test]
fn in_java() {
    let files: Vec<_> = corpus::java().into_iter().step_by(8).collect();
    let compiled = shipped_grammar("java");
    measure("java", &compiled, &mutants(&compiled, &files, SLIPS, SEED));
}

#[test]
fn in_toml() {
    let compiled = shipped_grammar("toml");
    measure("toml", &compiled, &mutants(&compiled, &corpus::toml(), SLIPS, SEED));
}

#[test]
fn in_python() {
    let (compiled, mut files) = (shipped_grammar("python"), corpus::python());
    measure("python", &compiled, &mutants(&compiled, &files, SLIPS, SEED));
    files.retain(|text| (1_000..20_000).contains(&text.len()));
    let rng = &mut Rng::with_seed(SEED);
    let slips: Vec<_> = (0..SLIPS).map(|_| reindented(rng.choice(&files).unwrap(), rng)).collect();
    measure("python's indentation", &compiled, &slips);
}

/// One line gains or loses up to four spaces.
fn reindented(text: &str, rng: &mut Rng) -> Mutant {
    let starts: Vec<_> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let offset = rng.choice(starts).unwrap();
    let (before, line) = text.split_at(offset);
    let spaces = " ".repeat(rng.usize(1..=4));
    let text = match line.strip_prefix(&spaces) {
        Some(rest) if rng.bool() => format!("{before}{rest}"),
        _ => format!("{before}{spaces}{line}"),
    };
    Mutant { text, offset }
}

/// A slip that leaves the text valid does not count.
fn measure(title: &str, compiled: &Compiled, slips: &[Mutant]) {
    let (mut invalid, mut cascades) = (0, Vec::new());
    with_parser(compiled, |parser| {
        for slip in slips {
            let Err(errors) = parser.parse(&slip.text) else { continue };
            invalid += 1;
            if errors.len() > 1 {
                cascades.push(format!("{:?}\n{errors}", slip.surroundings()));
            }
        }
    });
    let percent = 100.0 * (invalid - cascades.len()) as f64 / invalid as f64;
    println!("{title}: one slip, exactly one error: {percent:.1}% of {invalid}");
    assert!(invalid >= SLIPS / 3 && percent >= 95.0, "{}", cascades.join("\n"));
}
