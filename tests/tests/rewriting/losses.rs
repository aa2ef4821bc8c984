//! Warnings of what declarations, guards, modes and the lexer lose.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1_gen::tooling::Rewriting;
use ll1_rt::{Parser, Untyped};
use ll1_tests::random_bnf::Bnf;

use crate::ebnf::Ebnf;
use crate::oracle::phrases;
use crate::{Outcome, attempt, builds, seeds};

#[test]
fn what_was_plainly_asked_for_gets_no_warning() {
    builds(r#"%greedy "else"; s = "if" s ("else" s)? | "go";"#);
    builds(r#"%greedy "else"; s = "if" s | "if" s "else" s | "go";"#);
    builds(r#"%nonassoc "<"; e = e "<" e | NUM;"#);
    builds(r#"s = "var" NAME "=" NUM | NAME "=" NUM;"#);
    builds(r#"%right "?"; %left ":"; e = e "?" e ":" e | NUM;"#);
    builds(r#"%soft NAME "var"; s = &("var" NAME) "var" NAME "=" NUM | NAME "=" NUM;"#);
}

#[test]
fn a_comment_allows_a_loss_in_the_declaration_on_its_line_or_the_next() {
    let rules = r#"s = "var" NAME | "let" NAME | NAME;"#;
    let warnings = |soft: &str| attempt(&format!("{soft}\n{rules}")).diagnostics.len();
    assert_eq!(warnings("%soft NAME \"var\"\n\"let\";"), 2);
    assert_eq!(warnings("%soft NAME \"var\" // allow(lost-text)\n\"let\";"), 0);
    assert_eq!(warnings("%soft NAME \"var\"; // allow(lost-text)\n%soft NAME \"let\";"), 1);
    assert_eq!(warnings("// allow(lost-text)\n// Why.\n%soft NAME \"var\"\n\"let\";"), 0);
    assert_eq!(warnings("%soft NAME \"var\";\n// allow(lost-text)\n%soft NAME \"let\";"), 1);
    assert_eq!(warnings("%soft NAME \"var\" \"let\"; /* allow(dead-alternative, lost-text) */"), 0);
    assert_eq!(warnings("%soft NAME \"var\" \"let\"; // allow(dead-alternative)"), 2);
}

#[test]
fn each_fix_wins_back_the_text() {
    let code = r#"%token OPEN = "<" push(code); %mode code { %skip GAP = / +/; %token CLOSE = ">" pop; }"#;
    for (rules, text) in [
        (r#"%soft NAME "var"; s = "var" NAME "=" NUM | NAME "=" NUM;"#, "var = 1"),
        (r#"s = "delete"i "from" NAME | "select"i NAME "from"i NAME | "from";"#, "select a from b"),
        (r#"%soft NAME "key"; s = NAME "key"i;"#, "key key"),
        (&format!(r#"{code} s = "<" "if" ">";"#), "< if >"),
        (&format!(r#"{code} s = sum "<" sum ">"; sum = "+"+;"#), "+ < + >"),
    ] {
        let before = attempt(rules);
        let [warning] = &before.diagnostics[..] else { panic!("{rules}\n{}", before.report()) };
        let after = Outcome::new(&warning.fixes[0].apply(&before.source), Rewriting::Allowed);
        assert_eq!((before.tree(text), after.report()), (None, String::new()), "{rules}");
        assert!(after.tree(text).is_some(), "{}", after.source);
    }
}

#[test]
fn an_operator_gets_back_the_level_of_its_first_token() {
    let before = attempt(r#"%right "not"; %left "is"; e = "not" e | e "is" (&("not") "not")? e | NUM;"#);
    let after = Outcome::new(&before.diagnostics[0].fixes[0].apply(&before.source), Rewriting::Allowed);
    assert_eq!(after.report(), "");
    after.gives("1 is not 2 is 3", "(e (e (e 1) is not (e 2)) is (e 3))");
}

#[test]
fn lost_texts_are_lost_and_dead_alternatives_are_dead() {
    let (mut lost, mut dead, mut warned_of) = (0, 0, 0);
    for seed in seeds(700) {
        let (grammar, source) = declared(seed);
        let outcome = Outcome::new(&source, Rewriting::Allowed);
        if outcome.compiled.is_none() {
            continue;
        }
        let warnings = outcome.diagnostics.iter();
        for example in warnings.clone().flat_map(|warning| &warning.examples) {
            let text = example.concat().replace("NAME", "a");
            assert!(is_sentence(&grammar, &text, source.contains("%soft")), "{source}\n{}", outcome.report());
            assert_eq!(outcome.tree(&text), None, "{source}\n{}", outcome.report());
            lost += 1;
        }
        let is_dead = |message: &str| message.starts_with("no text can take this alternative");
        let kind_after =
            |end: usize| source[end..].trim_start_matches([')', ' ']).strip_prefix("=> ")?.get(..3);
        let warned: BTreeSet<_> = warnings
            .filter(|it| is_dead(&it.message))
            .filter_map(|it| kind_after(it.primary.span.end))
            .collect();
        let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let kinds = alternatives.filter_map(|(_, kind)| kind.as_deref()).collect();
        let unbuilt = never_built(&outcome, &grammar.alphabet, kinds);
        assert!(warned.is_subset(&unbuilt), "{source}\n{}", outcome.report());
        if !unbuilt.is_empty() {
            let short = &phrases(&grammar, &|phrase| phrase.len() <= 4)[0];
            for kind in
                unbuilt.iter().filter(|&kind| short.values().flatten().any(|tree| tree.contains(kind)))
            {
                dead += 1;
                warned_of += usize::from(warned.contains(kind));
            }
        }
    }
    println!("{lost} lost texts, and warnings for {warned_of} of {dead} dead alternatives");
    assert!(lost > 50 && dead > 25 && warned_of * 100 >= dead * 95);
}

/// A grammar in which each node has a kind of its own, and its source with random declarations and guards.
fn declared(seed: u64) -> (Ebnf, String) {
    let rng = &mut Rng::with_seed(!seed);
    let mut grammar = if rng.bool() { Ebnf::random(seed) } else { Ebnf::from(&Bnf::random_reduced(seed)) };
    grammar.entries = 1;
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        for (number, (_, kind)) in rule.alternatives.iter_mut().enumerate() {
            *kind = kind.as_ref().map(|_| format!("K{index}{number}"));
        }
    }
    let mut source = grammar.to_string();
    let tokens = grammar.alphabet.iter().map(|letter| format!("\"{letter}\""));
    let tokens: Vec<_> = tokens.filter(|token| source.contains(token)).collect();
    for token in &tokens {
        let places: Vec<_> = source.match_indices(token).map(|(at, _)| at).collect();
        let at = places[rng.usize(..places.len())];
        if rng.u8(..5) == 0 && !source[..at].ends_with(':') && source[at + 3..].starts_with([' ', ')']) {
            let later: String = (0..rng.usize(..3)).map(|_| &*tokens[rng.usize(..tokens.len())]).collect();
            // With single quotes, no later guard is put inside this one.
            source.insert_str(at, &format!("&({token}{later}) ").replace("\"\"", "\" \"").replace('"', "'"));
        }
    }
    for token in &tokens {
        if rng.u8(..3) > 0 {
            source += &format!("%greedy {token};\n");
        }
        if let Some(keyword) = ["%left", "%right", "%nonassoc"].get(rng.usize(..6)) {
            source += &format!("{keyword} {token};\n");
        }
    }
    if rng.u8(..4) == 0 && source.contains("\"b\"") {
        source = source.replace("\"a\"", "NAME").replace("'a'", "NAME")
            + "%token NAME = /[ab]/; %soft NAME \"b\";";
    }
    (grammar, source)
}

/// If `b` is soft, one of them may stand for an `a`.
fn is_sentence(grammar: &Ebnf, text: &str, has_soft: bool) -> bool {
    let places = text.match_indices('b').filter(|_| has_soft);
    let mut readings =
        places.map(|(at, _)| format!("{}a{}", &text[..at], &text[at + 1..])).chain([text.to_owned()]);
    readings.any(|reading| phrases(grammar, &|phrase| reading.contains(phrase))[0].contains_key(&reading))
}

/// Those of the kinds that are in no tree. It tries all texts, one length after another until there are too many.
fn never_built<'k>(outcome: &Outcome, alphabet: &[char], mut kinds: BTreeSet<&'k str>) -> BTreeSet<&'k str> {
    const LONGEST_GUARD: usize = 3;
    outcome.compiled.as_ref().unwrap().with_tables(|tables| {
        let parser = Parser::<Untyped>::new(tables, 0);
        let mut texts = vec![String::new()];
        while !kinds.is_empty() && (1..400).contains(&texts.len()) && texts[0].len() < 12 {
            for text in std::mem::take(&mut texts) {
                match parser.trace(&text, |_| {}) {
                    Ok(()) => {
                        let tree = parser.parse(&text).unwrap().sexp().to_string();
                        kinds.retain(|kind| !tree.contains(kind));
                    }
                    Err(errors) => {
                        let is_guarded = outcome.source.contains('&');
                        let doubtful = if is_guarded { LONGEST_GUARD - 1 } else { 0 };
                        if errors.as_slice()[0].span.start + doubtful < text.len() {
                            continue;
                        }
                    }
                }
                texts.extend(alphabet.iter().map(|letter| format!("{text}{letter}")));
            }
        }
        kinds
    })
}
