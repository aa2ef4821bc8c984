//! Our verdict on a text against the reference's.

use std::collections::BTreeMap;
use std::path::Path;

use ll1_conformance::mutation::{Mutant, mutants};
use ll1_conformance::{outside, shipped_grammar, with_parser};
use ll1_gen::tooling::Compiled;

const MUTANTS: usize = 2_000;
const SEED: u64 = 1;
/// Begins what a script says of a syntax error that the reference's parser leaves to a later stage.
const LATE: &str = "late: ";

pub struct Language<'a> {
    pub name: &'a str,
    pub interpreter: &'a Path,
    pub script: &'a str,
    /// Parts of the reference's messages about faults that no grammar is meant to find.
    pub not_syntax: &'a [&'a str],
}

#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
    /// By the kind of difference.
    set_aside: BTreeMap<String, usize>,
}

impl Language<'_> {
    /// On real files, and on mutants of them. Gives how many of those are set aside.
    pub fn compare(&self, files: Vec<String>) -> usize {
        let real = self.tally(&shipped_grammar(self.name), &unchanged(files.iter().cloned()));
        assert_eq!(real.accepted, files.len(), "a real file is not valid");
        println!("{}: {} real files", self.name, files.len());
        self.compare_mutants(&files)
    }

    pub fn compare_mutants(&self, files: &[String]) -> usize {
        let compiled = shipped_grammar(self.name);
        let tally = self.tally(&compiled, &mutants(&compiled, files, MUTANTS, SEED));
        println!("{}: mutants: {tally:?}", self.name);
        let set_aside = tally.set_aside.values().sum();
        assert!(tally.accepted >= MUTANTS / 50 && tally.rejected >= MUTANTS / 2, "too one-sided");
        assert!(set_aside <= MUTANTS / 50, "too many are set aside");
        set_aside
    }

    /// On corners that real files do not reach: one text a line, with `⏎` for a line end.
    pub fn compare_snippets(&self, lines: &str) {
        let texts = unchanged(lines.lines().map(|line| line.replace('⏎', "\n")));
        let tally = self.tally(&shipped_grammar(self.name), &texts);
        println!("{}: snippets: {tally:?}", self.name);
        assert!(tally.accepted > 0 && tally.rejected > 0);
    }

    /// Fails on any disagreement that is not of a known kind.
    fn tally(&self, compiled: &Compiled, cases: &[Mutant]) -> Tally {
        let texts: Vec<_> = cases.iter().map(|case| &*case.text).collect();
        let complaints = outside::complaints(self.interpreter, self.script, &texts);
        let (mut tally, mut disagreements) = (Tally::default(), Vec::new());
        with_parser(compiled, |parser| {
            for (case, theirs) in cases.iter().zip(complaints) {
                let ours = parser.max_errors(1).parse(&case.text).err().map(|errors| errors.to_string());
                let kind = theirs.as_deref().and_then(|complaint| match ours {
                    None => self.not_syntax.iter().copied().find(|part| complaint.contains(part)),
                    Some(_) => complaint.starts_with(LATE).then_some(complaint),
                });
                match (kind, &ours, &theirs) {
                    (Some(kind), ..) => *tally.set_aside.entry(kind.to_owned()).or_default() += 1,
                    (None, None, None) => tally.accepted += 1,
                    (None, Some(_), Some(_)) => tally.rejected += 1,
                    _ => {
                        let near = case.surroundings();
                        disagreements.push(format!("{near:?}\n  ll1: {ours:?}\n  reference: {theirs:?}"));
                    }
                }
            }
        });
        assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
        tally
    }
}

fn unchanged(texts: impl Iterator<Item = String>) -> Vec<Mutant> {
    texts.map(|text| Mutant { text, offset: 0 }).collect()
}
