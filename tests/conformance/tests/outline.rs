//! An editor's outline, made with partial views, of real files with one slip in a function.

use std::ops::Range;

use ll1_conformance::mutation::{Mutant, mutants};
use ll1_conformance::{corpus, shipped_grammar};
use ll1_rt::{Language, Node, Parser, Token, View};

mod java {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

const SLIPS_IN_EACH_FILE: usize = 20;

#[test]
fn lua_functions_stay_listed() {
    use lua::partial::Stat;
    measure("lua", lua::parser(), &corpus::lua(), |node| match Stat::cast(node)? {
        Stat::Function(function) => function.name().and_then(|name| name.method().or(name.path().last())),
        Stat::LocalFunction(function) => function.name(),
        _ => None,
    });
}

#[test]
fn java_methods_stay_listed() {
    use java::partial::{ConstructorDeclaration, InterfaceMethodDeclaration, MethodDeclaration};
    let files: Vec<_> = corpus::java().into_iter().step_by(12).collect();
    measure("java", java::parser(), &files, |node| match node.kind() {
        java::NodeKind::MethodDeclaration => MethodDeclaration::cast(node)?.name(),
        java::NodeKind::InterfaceMethodDeclaration => InterfaceMethodDeclaration::cast(node)?.name(),
        _ => ConstructorDeclaration::cast(node)?.name(),
    });
}

/// Counts the invalid texts whose slip is anywhere in a function, unless it takes away the function's name.
/// The innermost such function must be listed, by that very token.
fn measure<L: Language>(
    language: &str,
    parser: Parser<'static, L>,
    files: &[String],
    name_of: fn(Node<'_, L>) -> Option<Token<'_, L>>,
) {
    let compiled = shipped_grammar(language);
    let (mut listed, mut total) = (0, 0);
    for (seed, file) in (0..).zip(files).filter(|(_, file)| file.len() <= 20_000) {
        let sound = parser.parse(file).unwrap();
        if sound.root().descendants().find_map(name_of).is_none() {
            continue;
        }
        for mutant in mutants(&compiled, std::slice::from_ref(file), SLIPS_IN_EACH_FILE, seed) {
            let slip = sound.token_at(mutant.offset).unwrap();
            let Some(name) = slip.parent().ancestors().find_map(name_of) else { continue };
            let Some(span) = place_after_slip(name, slip, &mutant, file) else { continue };
            let (tree, errors) = parser.parse_recovering(&mutant.text);
            if !errors.is_empty() {
                total += 1;
                listed +=
                    usize::from(tree.root().descendants().filter_map(name_of).any(|it| it.span() == span));
            }
        }
    }
    println!("{language}: the outline lists {listed} of {total} functions with a slip");
    assert!(total >= 500 && listed * 100 >= total * 95);
}

fn place_after_slip<L: Language>(
    name: Token<'_, L>,
    slip: Token<'_, L>,
    mutant: &Mutant,
    file: &str,
) -> Option<Range<usize>> {
    let Range { start, end } = name.span();
    if start < slip.span().start {
        return Some(start..end);
    }
    let rest = &file[start..];
    let is_kept = mutant.text.ends_with(rest);
    is_kept.then(|| mutant.text.len() - rest.len()).map(|start| start..start + name.text().len())
}
