//! The `ast` module: a struct for each kind of node, and an enum for each choice.

use codegen::{Function, Scope};

use super::docs::{code, prose};
use super::names::{KindNames, Namespace, camel_case, snake_case};
use super::tables::list;
use crate::grammar::{Alternative, Grammar, KindId, Rule, Symbol};
use crate::support::{Id, IdVec, Span, shortened};
use crate::views::{Accessor, Child, ChoiceId, Count, Edge, Origin, Selection, State, View, Views};

const DERIVES: &str = "Clone, Copy, Debug, PartialEq, Eq, Hash";
const MOST_ALTERNATIVES_SHOWN: usize = 8;
const MOST_CHARACTERS_SHOWN: usize = 160;

/// An accessor must not hide one of these.
const VIEW_METHODS: [&str; 7] = ["cast", "fold", "position", "span", "syntax", "text", "try_fold"];

pub fn add(scope: &mut Scope, grammar: &Grammar, views: &Views, kinds: &KindNames) {
    let about = "Typed views of the tree. Begin with `Tree::view`, and import `ll1_rt::View` for the rest.";
    let module = scope.new_module("ast").vis("pub").doc(about).scope();
    module.raw("use ::ll1_rt::v1::access;");
    let writer = Writer::new(grammar, views, kinds);
    for choice in views.choices.ids() {
        writer.add_enum(module, choice);
    }
    for kind in grammar.kinds.ids() {
        writer.add_struct(module, kind);
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    views: &'a Views,
    kinds: &'a KindNames,
    /// The alternatives that build each kind.
    builders: IdVec<KindId, Vec<(&'a Rule, &'a Alternative)>>,
    structs: IdVec<KindId, String>,
    enums: IdVec<ChoiceId, String>,
    /// `Option`, `Iterator` and `Clone`, each by its whole path if a view has taken its name.
    prelude: [String; 3],
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, views: &'a Views, kinds: &'a KindNames) -> Self {
        let mut builders = IdVec::filled(Vec::new(), grammar.kinds.len());
        for rule in grammar.rules.iter() {
            for alternative in &rule.alternatives {
                if let Some(kind) = alternative.kind {
                    builders[kind].push((rule, alternative));
                }
            }
        }
        let (structs, enums) = type_names(grammar, views);
        let prelude =
            [("option", "Option"), ("iter", "Iterator"), ("clone", "Clone")].map(|(module, name)| {
                let is_taken = structs.iter().chain(enums.iter()).any(|taken| taken == name);
                if is_taken { format!("::core::{module}::{name}") } else { name.to_owned() }
            });
        Self { grammar, views, kinds, builders, structs, enums, prelude }
    }

    fn add_enum(&self, module: &mut Scope, id: ChoiceId) {
        let (name, choice) = (&self.enums[id], &self.views.choices[id]);
        let doc = match &choice.origin {
            Origin::Rule(rule) => self.rule_doc(&self.grammar.rules[*rule]),
            Origin::Accessor(kind, field) => format!("{} in a [`{}`].", code(field), self.structs[*kind]),
        };
        let definition = module.new_enum(name).vis("pub").generic("'a").derive(DERIVES).doc(&doc);
        let mut taken = Namespace::reserving([]);
        let mut variants = Vec::new();
        for &view in &choice.variants {
            let (variant, token_kind) = match view {
                View::Single(Child::Token(token)) => {
                    let kind = &self.kinds.tokens[token];
                    (taken.claim_or(kind, "Token"), format!(" = {kind}"))
                }
                View::Single(Child::Node(kind)) => {
                    (taken.claim_or(&self.kinds.nodes[kind], "Node"), String::new())
                }
                View::Choice(inner) => (taken.claim_or(&self.enums[inner], "Choice"), String::new()),
            };
            definition.new_variant(&variant).tuple(self.type_of(view)).doc(self.variant_doc(view));
            variants.push(variant + &token_kind);
        }
        // Nodes sort before tokens.
        let syntax = match choice.children[..] {
            [.., Child::Node(_)] => "Node",
            [Child::Token(_), ..] => "Token",
            _ => "Element",
        };
        module.raw(format!("::ll1_rt::choice_view!({name} as {syntax}: {});", variants.join(", ")));
    }

    fn add_struct(&self, module: &mut Scope, kind: KindId) {
        let name = &self.structs[kind];
        let definition = module.new_struct(name).vis("pub").generic("'a").derive(DERIVES);
        definition.doc(self.struct_doc(kind)).tuple_field("super::Node<'a>");
        module.raw(format!("::ll1_rt::node_view!({name} = {});", self.kinds.nodes[kind]));
        let accessors = &self.views.accessors[kind];
        if !accessors.is_empty() {
            let methods = module.new_impl(name).generic("'a").target_generic("'a");
            let mut taken = Namespace::reserving([]);
            for accessor in accessors {
                let name = snake_case(&accessor.name);
                let suffix = if VIEW_METHODS.contains(&&*name) { "_" } else { "" };
                self.define(methods.new_fn(taken.claim(&(name + suffix))), accessor);
            }
        }
    }

    fn define(&self, method: &mut Function, accessor: &Accessor) {
        let item = self.type_of(accessor.view);
        let (children, skip, take) = match (&accessor.selection, accessor.view) {
            (Selection::Automaton(states), _) => {
                let states = list(states.iter().map(spell_state));
                method.line("use access::{Edge, State, State::*, Step::*};");
                method.line(format!("const STATES: &[State<'static>] = {states};"));
                ("access::matched(self.0, STATES)".to_owned(), 0, None)
            }
            (&Selection::Run { skip, take }, View::Single(Child::Token(token))) => (
                format!("access::tokens(self.0, super::TokenKind::{})", self.kinds.tokens[token]),
                skip,
                take,
            ),
            (&Selection::Run { skip, take }, _) => ("access::typed(self.0)".to_owned(), skip, take),
        };
        let first = if skip == 0 { format!("{children}.next()") } else { format!("{children}.nth({skip})") };
        let [option, iterator, clone] = &self.prelude;
        match accessor.count {
            Count::One => method.ret(item).line(format!("access::required({first})")),
            Count::Optional => method.ret(format!("{option}<{item}>")).line(first),
            Count::Many => {
                let skip = if skip == 0 { String::new() } else { format!(".skip({skip})") };
                let take = take.map(|take| format!(".take({take})")).unwrap_or_default();
                method.ret(format!("impl {iterator}<Item = {item}> + {clone}")).line(children + &skip + &take)
            }
        };
        // Also spares rustc the machine code of accessors that nobody calls.
        method.attr("inline").vis("pub").arg_self().doc(code(&self.excerpt(accessor.span)));
    }

    fn type_of(&self, view: View) -> String {
        match view {
            View::Single(Child::Token(_)) => "super::Token<'a>".to_owned(),
            View::Single(Child::Node(kind)) => format!("{}<'a>", self.structs[kind]),
            View::Choice(choice) => format!("{}<'a>", self.enums[choice]),
        }
    }

    /// What the grammar says of a kind, and then how it writes it.
    fn struct_doc(&self, kind: KindId) -> String {
        let builders = &self.builders[kind];
        let mut paragraphs: Vec<_> = self.kind_doc(kind).into_iter().collect();
        for (rule, alternative) in builders.iter().take(MOST_ALTERNATIVES_SHOWN) {
            let body = self.excerpt(alternative.body.span);
            paragraphs.push(code(&format!("{} → {}", rule.name, if body.is_empty() { "ε" } else { &body })));
        }
        if builders.len() > MOST_ALTERNATIVES_SHOWN {
            paragraphs.push("And more.".to_owned());
        }
        paragraphs.join("\n\n")
    }

    fn variant_doc(&self, view: View) -> String {
        match view {
            View::Single(Child::Token(token)) => code(&self.grammar.spelling(Symbol::Terminal(token))),
            View::Single(Child::Node(kind)) => {
                self.kind_doc(kind).unwrap_or_else(|| code(&self.grammar.kinds[kind].name))
            }
            View::Choice(choice) => format!("Any [`{}`].", self.enums[choice]),
        }
    }

    fn kind_doc(&self, kind: KindId) -> Option<String> {
        let &(rule, alternative) = self.builders[kind].first()?;
        let doc = if rule.name == self.grammar.kinds[kind].name { &rule.doc } else { &alternative.doc };
        doc.as_deref().map(prose)
    }

    fn rule_doc(&self, rule: &Rule) -> String {
        rule.doc.as_deref().map_or_else(|| code(&rule.name), prose)
    }

    fn excerpt(&self, span: Span) -> String {
        shortened(&self.grammar.excerpt(span), MOST_CHARACTERS_SHOWN).into_owned()
    }
}

/// Where names clash, the enum of a rule that builds nodes goes first, then structs, then other enums.
fn type_names(grammar: &Grammar, views: &Views) -> (IdVec<KindId, String>, IdVec<ChoiceId, String>) {
    let mut taken = Namespace::reserving([]);
    let mut enums = IdVec::filled(String::new(), views.choices.len());
    for (id, choice) in views.choices.entries() {
        if let Origin::Rule(rule) = choice.origin
            && !grammar.rules[rule].name.starts_with('_')
        {
            enums[id] = taken.claim_or(&camel_case(&grammar.rules[rule].name), "Choice");
        }
    }
    let structs: IdVec<KindId, _> =
        grammar.kinds.iter().map(|kind| taken.claim_or(&camel_case(&kind.name), "Node")).collect();
    for (name, choice) in enums.iter_mut().zip(views.choices.iter()).filter(|(name, _)| name.is_empty()) {
        let wanted = match &choice.origin {
            Origin::Rule(rule) => camel_case(&grammar.rules[*rule].name),
            Origin::Accessor(kind, field) => camel_case(&grammar.kinds[*kind].name) + &camel_case(field),
        };
        *name = taken.claim_or(&wanted, "Choice");
    }
    (structs, enums)
}

fn spell_state(State { accepts, edges }: &State) -> String {
    format!("{}({})", if *accepts { "Final" } else { "Inner" }, list(edges.iter().map(spell_edge)))
}

fn spell_edge(Edge { children, step }: &Edge) -> String {
    let (mut nodes, mut tokens) = (Vec::new(), Vec::new());
    for child in children {
        match child {
            Child::Node(kind) => nodes.push(kind.index()),
            Child::Token(token) => tokens.push(token.index()),
        }
    }
    format!("Edge(&{nodes:?}, &{tokens:?}, {step:?})")
}
