//! The functions and type aliases that users call.

use codegen::{Function, Scope};
use ll1_grammar::grammar::Grammar;

use super::Backend;
use super::docs::{code, prose};
use super::names::{Namespace, snake_case};

const ALIASES: [(&str, &str); 6] = [
    ("Tree", "The lossless tree of a text."),
    ("Node", "A node of a [`Tree`]."),
    ("Token", "A token of a [`Tree`]."),
    ("Element", "A [`Node`] or a [`Token`]."),
    ("Piece", "A [`Token`], or a piece of trivia."),
    ("Parser", "A parser for one entry point, with its limits."),
];

pub fn add(scope: &mut Scope, grammar: &Grammar, backend: Backend) {
    scope.raw("pub use ::ll1_rt::{Errors, SyntaxError};");
    for (name, doc) in ALIASES {
        scope.raw(format!("/// {doc}\npub type {name}<'a> = ::ll1_rt::{name}<'a, Grammar>;"));
    }
    scope.raw("/// A [`Tree`] that owns its text.\npub type OwnedTree = ::ll1_rt::OwnedTree<Grammar>;");
    let mut suffixes = Namespace::reserving(&["recovering"]);
    for (entry, &rule) in grammar.starts.iter().enumerate() {
        let rule = &grammar.rules[rule];
        let about = rule.doc.as_deref().map(|doc| format!("\n\n{}", prose(doc))).unwrap_or_default();
        let subject = code(&rule.name);
        let descent = if backend == Backend::Descent { "Some(descent::entry_point)" } else { "None" };
        let make = format!("::ll1_rt::v2::parser(&tables::TABLES, {entry}, {descent})");
        if entry == 0 {
            add_entry(scope, ["parse", "parse_recovering", "parser"], &make, &subject, &about);
        }
        let name = suffixes.claim_with(&snake_case(&rule.name), |name| format!("{name}_recovering"));
        let (parse, recovering) = (format!("parse_{name}"), format!("parse_{name}_recovering"));
        add_entry(scope, [&parse, &recovering, &format!("parser_for_{name}")], &make, &subject, &about);
    }
}

fn add_entry(
    scope: &mut Scope,
    [parse, recovering, parser]: [&str; 3],
    make: &str,
    subject: &str,
    about: &str,
) {
    let errors = "# Errors\n\nFails with the syntax errors of the text, if it has any.";
    function(scope, parse, &format!("Parses the whole of `text` as {subject}.{about}\n\n{errors}"))
        .arg("text", "&str")
        .ret("Result<Tree<'_>, Errors>")
        .line(format!("{parser}().parse(text)"));
    function(scope, recovering, &format!("As [`{parse}`], but there is always a tree, beside the errors."))
        .attr("must_use")
        .arg("text", "&str")
        .ret("(Tree<'_>, Errors)")
        .line(format!("{parser}().parse_recovering(text)"));
    function(
        scope,
        parser,
        &format!("A parser of {subject}, for other limits, a listener or your own tokens."),
    )
    .ret("Parser<'static>")
    .line(make);
}

fn function<'s>(scope: &'s mut Scope, name: &str, doc: &str) -> &'s mut Function {
    scope.new_fn(name).vis("pub").doc(doc)
}
