//! The names of a file, as an editor asks for them.

use ll1_gen::tooling::{Meaning, Mention, mentions};

/// Each as `text:Meaning`, with a `!` if it is a definition.
fn shown(source: &str) -> String {
    let show = |Mention { span, meaning, is_definition, .. }: &Mention| {
        let meaning =
            if let Meaning::Parameter(_) = meaning { "Parameter".to_owned() } else { format!("{meaning:?}") };
        format!("{}:{meaning}{}", &source[span.range()], if *is_definition { "!" } else { "" })
    };
    mentions(source).iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_name_has_its_meaning() {
    assert_eq!(
        shown(
            "%mode m { %token A = 'a' push(m); } %left '+' UP; %start s; s = f:A t<s> $ %prec UP => K | ε; t<A> = A b;"
        ),
        "m:Mode! A:Token! m:Mode '+':Literal UP:Level! s:Rule s:Rule! f:Field! A:Token t:Template s:Rule \
         UP:Level K:Kind! t:Template! A:Parameter! A:Parameter b:Undefined"
    );
    assert_eq!(shown("S -> a S 'S' eof | λ"), "S:Rule! a:Literal S:Rule 'S':Literal");
    assert_eq!(mentions("/// Why.\ns = ;")[0].doc.as_deref(), Some("Why."));
}

#[test]
fn an_error_hides_only_what_is_near_it() {
    assert_eq!(shown("a = b | (c;\nb = a;"), "a:Rule! b:Rule b:Rule! a:Rule");
    assert_eq!(shown("a = a;\n/* b = a;"), "a:Rule! a:Rule");
    assert!(shown(&format!("a = a;\n{}", "b = [;\n".repeat(500))).starts_with("a:Rule! a:Rule b:Rule!"));
}

#[test]
fn any_beginning_of_a_file_has_mentions_that_do_not_overlap() {
    let source = include_str!("../../../grammars/expr.ll1");
    let mut most = 0;
    for (end, _) in source.char_indices() {
        let found = mentions(&source[..end]);
        assert!(found.is_sorted_by(|one, next| one.span.end <= next.span.start));
        assert!(found.iter().all(|mention| source[..end].get(mention.span.range()).is_some()));
        most = most.max(found.len());
    }
    assert!(most > 30);
}
