//! Our verdict on a text against the reference's.

use std::path::Path;

use ll1_conformance::mutation::mutants;
use ll1_conformance::{outside, shipped_grammar, with_parser};
use ll1_gen::tooling::Compiled;

const MUTANTS: usize = 2_000;
const SEED: u64 = 1;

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
    set_aside: usize,
}

impl Language<'_> {
    /// On real files, and on mutants of them.
    pub fn compare(&self, files: Vec<String>) {
        let compiled = shipped_grammar(self.name);
        let real = self.tally(&compiled, files.iter().map(|text| (&**text, 0)).collect());
        assert_eq!(real.accepted, files.len(), "a real file is not valid");

        let mutants = mutants(&compiled, &files, MUTANTS, SEED);
        let mutated = self.tally(&compiled, mutants.iter().map(|it| (&*it.text, it.offset)).collect());
        println!("{}: {} real files; mutants: {mutated:?}", self.name, files.len());
        assert!(mutated.accepted >= MUTANTS / 50 && mutated.rejected >= MUTANTS / 2, "too one-sided");
        assert!(mutated.set_aside <= MUTANTS / 50, "too many are set aside");
    }

    /// On corners that real files do not reach: one text a line, with `⏎` for a line end.
    pub fn compare_snippets(&self, lines: &str) {
        let texts: Vec<_> = lines.lines().map(|line| line.replace('⏎', "\n")).collect();
        let tally = self.tally(&shipped_grammar(self.name), texts.iter().map(|text| (&**text, 0)).collect());
        println!("{}: snippets: {tally:?}", self.name);
        assert!(tally.accepted > 0 && tally.rejected > 0);
    }

    /// Fails on any disagreement, and shows each text near its offset.
    fn tally(&self, compiled: &Compiled, cases: Vec<(&str, usize)>) -> Tally {
        let texts: Vec<_> = cases.iter().map(|&(text, _)| text).collect();
        let complaints = outside::complaints(self.interpreter, self.script, &texts);
        let (mut tally, mut disagreements) = (Tally::default(), Vec::new());
        for ((text, offset), complaint) in cases.into_iter().zip(complaints) {
            let ours = with_parser(compiled, |parser| parser.parse(text).err());
            match (ours, complaint) {
                (None, None) => tally.accepted += 1,
                (Some(_), Some(_)) => tally.rejected += 1,
                (None, Some(complaint)) if self.not_syntax.iter().any(|it| complaint.contains(it)) => {
                    tally.set_aside += 1
                }
                (ours, theirs) => {
                    let near = &text.as_bytes()[offset.saturating_sub(40)..text.len().min(offset + 80)];
                    let near = String::from_utf8_lossy(near);
                    disagreements.push(format!("{near:?}\n  ll1: {ours:?}\n  reference: {theirs:?}"));
                }
            }
        }
        assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
        tally
    }
}
