//! The enums of token kinds and node kinds, and the marker type that joins them.

use codegen::Scope;
use ll1_grammar::grammar::{Grammar, Symbol, TerminalId};
use ll1_grammar::support::IdVec;

use super::docs::{code, prose};
use super::names::KindNames;

const DERIVES: &str = "Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash";

pub fn add(scope: &mut Scope, grammar: &Grammar, names: &KindNames) {
    let token_doc = |id: TerminalId| {
        let terminal = &grammar.terminals[id];
        let spelling = terminal
            .literal
            .as_ref()
            .map_or_else(|| grammar.spelling(Symbol::Terminal(id)), |it| it.quoted());
        match &terminal.doc {
            Some(doc) => prose(doc),
            None if id == TerminalId::END => "The end of the input, `$`.".to_owned(),
            None if terminal.is_trivia => format!("{}, which is trivia.", code(&spelling)),
            None => code(&spelling),
        }
    };
    let mut tokens = Vec::new();
    for (id, name) in names.tokens.entries() {
        tokens.push((name.as_str(), token_doc(id)));
    }
    tokens.push((KindNames::INVALID_TOKEN, "Text that no token matches.".to_owned()));
    add_enum(scope, "TokenKind", "The kinds of token and of trivia.", &tokens);
    let spelling = scope.new_impl("TokenKind").impl_trait("::ll1_rt::Spelling");
    spelling.new_fn("name").arg_self().ret("&'static str").line("parser().spelling(self).0");
    spelling.new_fn("literal").arg_self().ret("Option<&'static str>").line("parser().spelling(self).1");

    let mut node_docs: IdVec<_, Option<&str>> = IdVec::filled(None, grammar.kinds.len());
    for rule in grammar.rules.iter() {
        for (kind, alternative) in rule.alternatives.iter().filter_map(|it| Some((it.kind?, it))) {
            let doc = if grammar.kinds[kind].name == rule.name { &rule.doc } else { &alternative.doc };
            node_docs[kind] = node_docs[kind].or(doc.as_deref());
        }
    }
    let node_doc = |kind| node_docs[kind].map_or_else(|| code(&grammar.kinds[kind].name), prose);
    let mut nodes = Vec::new();
    for (kind, name) in names.nodes.entries() {
        nodes.push((name.as_str(), node_doc(kind)));
    }
    nodes.push((KindNames::ERROR_NODE, "Tokens that recovery skipped.".to_owned()));
    nodes.push((KindNames::MISSING_NODE, "A token or a rule that the text lacks.".to_owned()));
    add_enum(scope, "NodeKind", "The kinds of node.", &nodes);

    scope
        .new_enum("Grammar")
        .vis("pub")
        .derive(DERIVES)
        .doc("Stands for this grammar in the types of `ll1_rt`.");
    let language = scope.new_impl("Grammar").impl_trait("::ll1_rt::Language");
    language.associate_type("TokenKind", "TokenKind").associate_type("NodeKind", "NodeKind");
}

fn add_enum(scope: &mut Scope, name: &str, doc: &str, variants: &[(&str, String)]) {
    let kinds = scope.new_enum(name).vis("pub").derive(DERIVES).repr("u16").doc(doc);
    for (variant, doc) in variants {
        kinds.new_variant(variant).doc(doc);
    }
    // As a match, with the last kind for all other numbers, this compiles to a `min` and cannot panic.
    let pattern = |raw: usize| if raw + 1 == variants.len() { "_".to_owned() } else { raw.to_string() };
    let arms: String = variants
        .iter()
        .enumerate()
        .map(|(raw, (variant, _))| format!("{} => Self::{variant},", pattern(raw)))
        .collect();
    let conversions = scope.new_impl(name).impl_trait("::ll1_rt::Kind");
    conversions
        .new_fn("from_raw")
        .attr("inline")
        .arg("raw", "u16")
        .ret("Self")
        .line(format!("match raw {{ {arms} }}"));
    conversions.new_fn("into_raw").attr("inline").arg_self().ret("u16").line("self as u16");
}
