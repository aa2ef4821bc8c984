use std::collections::{BTreeMap, BTreeSet};

use ll1_gen::sets::{Analysis, ConflictKind};
use ll1_gen::tooling::read;
use ll1_gen::tooling::textbook::{Names, Overview};
use ll1_tests::random_bnf::{self, Symbol};

use crate::oracle;

#[test]
fn random_grammars_have_the_sets_of_the_definitions() {
    for seed in 0..1500 {
        let grammar = random_bnf::Bnf::random(seed);
        let (analysis, expected) =
            (Analysis::new(&grammar.to_string()).unwrap(), oracle::Sets::new(&grammar));
        assert_eq!(analysis.nonterminals().count(), grammar.nonterminals);
        for (index, nonterminal) in analysis.nonterminals().enumerate() {
            let mut first = letters(&nonterminal.first);
            if nonterminal.nullable {
                first.insert('ε');
            }
            assert_eq!(first, expected.first[index], "{grammar}");
            assert_eq!(letters(&nonterminal.follow), expected.follow[index], "{grammar}");
        }
        let predict: Vec<_> = analysis.productions().map(|production| letters(&production.predict)).collect();
        let wanted: Vec<_> = grammar.productions.iter().map(|it| expected.predict(it.lhs, &it.rhs)).collect();
        assert_eq!(predict, wanted, "{grammar}");
    }
}

#[test]
fn random_grammars_have_the_table_and_conflicts_of_the_definitions() {
    let mut kinds_seen = BTreeSet::new();
    for seed in 0..1500 {
        let grammar = random_bnf::Bnf::random(seed);
        let (analysis, sets) = (Analysis::new(&grammar.to_string()).unwrap(), oracle::Sets::new(&grammar));
        let mut expected = BTreeMap::<_, Vec<usize>>::new();
        for (index, production) in grammar.productions.iter().enumerate() {
            for letter in sets.predict(production.lhs, &production.rhs) {
                let key = (Symbol::Nonterminal(production.lhs).to_string(), letter.to_string());
                expected.entry(key).or_default().push(index + 1);
            }
        }
        let table =
            analysis.table().map(|it| ((it.nonterminal.to_owned(), it.terminal.to_owned()), it.productions));
        assert_eq!(table.collect::<BTreeMap<_, _>>(), expected, "{grammar}");
        assert_eq!(analysis.is_ll1(), expected.values().all(|cell| cell.len() == 1), "{grammar}");

        for cell in analysis.table() {
            let letter = cell.terminal.parse().unwrap();
            let first = |number: usize| sets.first_of(&grammar.productions[number - 1].rhs);
            let begins = |number| first(number).contains(&letter);
            let ends = |number| {
                first(number).contains(&'ε')
                    && sets.follow[grammar.productions[number - 1].lhs].contains(&letter)
            };
            let some_two = |left: &dyn Fn(usize) -> bool, right: &dyn Fn(usize) -> bool| {
                cell.productions
                    .iter()
                    .any(|&a| cell.productions.iter().any(|&b| a != b && left(a) && right(b)))
            };
            for (kind, holds) in [
                (ConflictKind::FirstFirst, some_two(&begins, &begins)),
                (ConflictKind::FirstFollow, some_two(&begins, &ends)),
                (ConflictKind::TwoEmpty, some_two(&ends, &ends)),
            ] {
                assert_eq!(cell.conflicts.contains(&kind), holds, "{cell:?} of\n{grammar}");
            }
            kinds_seen.extend(cell.conflicts.iter().map(ToString::to_string));
        }
    }
    assert_eq!(kinds_seen.len(), 3);
}

#[test]
fn the_passes_end_at_the_solution() {
    for seed in 0..500 {
        let source = random_bnf::Bnf::random(seed).to_string();
        let overview = Overview::new(&read(&source, &mut Vec::new()).unwrap(), Names::json);
        let nullable = overview.nullable_passes().last().unwrap();
        let (first, follow) =
            (overview.first_passes().last().unwrap(), overview.follow_passes().last().unwrap());
        for id in overview.nonterminals() {
            let solved = (overview.is_nullable(id), overview.first(id), overview.follow(id));
            assert_eq!((nullable.contains(id), &first[id], &follow[id]), solved, "{source}");
        }
    }
}

#[test]
fn inner_decisions_are_named_by_their_text() {
    let analysis = Analysis::new(r#"a = &("x") ("x" | b)+ "y"? ";"; b = name:"y"? "z";"#).unwrap();
    let productions = analysis.productions().map(|it| format!("{} -> {}", it.lhs, it.rhs.join(" , ")));
    let expected = [
        r#"a -> ("x" | b)+ , "y"? , ;"#,
        r#"b -> "y"? #2 , z"#,
        r#"("x" | b)+ -> ("x" | b) , ("x" | b)*"#,
        r#"("x" | b)* -> ("x" | b)+"#,
        r#"("x" | b)* -> "#,
        r#"("x" | b) -> x"#,
        r#"("x" | b) -> b"#,
        r#""y"? -> y"#,
        r#""y"? -> "#,
        r#""y"? #2 -> y"#,
        r#""y"? #2 -> "#,
    ];
    assert_eq!(productions.collect::<Vec<_>>(), expected);
}

#[test]
fn productions_keep_their_numbers_when_a_name_heads_several_rules() {
    let analysis = Analysis::new("S -> A\nA -> a\nS -> '$' 'A'").unwrap();
    let productions: Vec<_> = analysis.productions().map(|it| (it.number, it.lhs, it.rhs)).collect();
    assert_eq!(productions, [(1, "S", vec!["A"]), (2, "A", vec!["a"]), (3, "S", vec![r#""$""#, r#""A""#])]);
}

#[test]
fn every_entry_point_is_followed_by_the_end() {
    let analysis = Analysis::new("%start A B;\nA -> B x\nB -> y").unwrap();
    assert_eq!(analysis.nonterminal("B").unwrap().follow, ["$", "x"]);
}

#[test]
fn a_malformed_grammar_is_an_error_with_its_place() {
    let error = Analysis::new("a = b;").unwrap_err().to_string();
    assert!(error.contains("undefined-symbol") && error.contains(":1:5"), "{error}");
}

#[test]
fn long_chains_are_solved_in_either_order() {
    const RULES: usize = 5000;
    let mut rules: Vec<_> = (0..RULES).map(|n| format!("r{n} = r{} | \"t{n}\";", n + 1)).collect();
    rules.push(format!("r{RULES} = ;"));
    for _ in 0..2 {
        let analysis = Analysis::new(&format!("%start r0;\n{}", rules.join("\n"))).unwrap();
        let top = analysis.nonterminal("r0").unwrap();
        assert_eq!((top.nullable, top.first.len()), (true, RULES));
        assert_eq!(analysis.nonterminal("r5000").unwrap().follow, ["$"]);
        assert!(analysis.is_ll1());
        rules.reverse();
    }
}

fn letters(names: &[&str]) -> oracle::Set {
    names.iter().map(|name| name.parse().unwrap()).collect()
}
