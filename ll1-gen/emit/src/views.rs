//! The modules `ast` and `partial`: a struct for each kind of node, and an enum for each choice.

use codegen::{Function, Scope};
use ll1_grammar::grammar::{Alternative, Grammar, KindId, Rule, Symbol};
use ll1_grammar::support::{IdVec, Span, shortened};
use ll1_tables::views::{Accessor, Address, Child, ChoiceId, ChoiceOrigin, Count, Selection, View, Views};

use super::docs::{code, prose};
use super::names::{KindNames, Namespace, camel_case, snake_case};
use super::shapes::{Shapes, spell_count};

const DERIVES: &str = "Clone, Copy, PartialEq, Eq, Hash";
const MOST_ALTERNATIVES_SHOWN: usize = 8;
const MOST_CHARACTERS_SHOWN: usize = 160;

/// An accessor must not hide one of these.
const VIEW_METHODS: [&str; 7] = ["cast", "fold", "position", "span", "syntax", "text", "try_fold"];

pub fn add(scope: &mut Scope, grammar: &Grammar, views: &Views, kinds: &KindNames) {
    let mut modules = Modules { ast: Scope::new(), partial: Scope::new(), shapes: Shapes::new(views) };
    modules.ast.raw("use ::ll1_rt::v2::access;");
    let writer = ViewWriter::new(grammar, views, kinds);
    for choice in views.choices.ids() {
        writer.add_enum(&mut modules, choice);
    }
    for kind in grammar.kinds.ids() {
        writer.add_struct(&mut modules, kind);
    }
    let about = "Typed views of the tree. Begin with `Tree::view`, and import `ll1_rt::View` for the rest.";
    *scope.new_module("ast").vis("pub").doc(about).scope() = modules.ast;
    let about = "The views of [`ast`] for nodes that may have errors. Any child may be absent.";
    *scope.new_module("partial").vis("pub").doc(about).scope() = modules.partial;
    modules.shapes.add_to(scope);
}

struct Modules<'a> {
    ast: Scope,
    partial: Scope,
    shapes: Shapes<'a>,
}

struct ViewWriter<'a> {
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

impl<'a> ViewWriter<'a> {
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

    fn add_enum(&self, modules: &mut Modules, id: ChoiceId) {
        let (name, choice) = (&self.enums[id], &self.views.choices[id]);
        let doc = match &choice.origin {
            ChoiceOrigin::Rule(rule) => self.rule_doc(&self.grammar.rules[*rule]),
            ChoiceOrigin::Accessor(kind, field) => {
                format!("{} in a [`{}`].", code(field), self.structs[*kind])
            }
        };
        let definition = modules.ast.new_enum(name).vis("pub").generic("'a").derive(DERIVES).doc(&doc);
        let mut taken = Namespace::reserving(&[]);
        let mut variants = Vec::new();
        for &view in &choice.variants {
            let variant = match view {
                View::Single(Child::Token(token)) => taken.claim_or(&self.kinds.tokens[token], "Token"),
                View::Single(Child::Node(kind)) => taken.claim_or(&self.kinds.nodes[kind], "Node"),
                View::Choice(inner) => taken.claim_or(&self.enums[inner], "Choice"),
            };
            definition.new_variant(&variant).tuple(self.type_of(view)).doc(self.variant_doc(view));
            variants.push(match view {
                View::Single(Child::Token(token)) => format!("{variant} = {}", self.kinds.tokens[token]),
                _ => format!("{variant}({})", self.path_of(view)),
            });
        }
        // Nodes sort before tokens.
        let syntax = match choice.children[..] {
            [.., Child::Node(_)] => "Node",
            [Child::Token(_), ..] => "Token",
            _ => "Element",
        };
        let description = format!("{name} as {syntax}: {}", variants.join(", "));
        modules.ast.raw(format!("::ll1_rt::ast_view!({description});"));
        modules.partial.raw(format!("::ll1_rt::partial_view!({description});"));
    }

    fn add_struct(&self, modules: &mut Modules, kind: KindId) {
        let name = &self.structs[kind];
        let definition = modules.ast.new_struct(name).vis("pub").generic("'a").derive(DERIVES);
        definition.doc(self.struct_doc(kind)).tuple_field("super::Node<'a>");
        let mut description = format!("{name} = {}", self.kinds.nodes[kind]);
        modules.ast.raw(format!("::ll1_rt::ast_view!({description});"));

        let accessors = named(&self.views.accessors[kind]);
        if !accessors.is_empty() {
            let methods = modules.ast.new_impl(name).generic("'a").target_generic("'a");
            for (index, (name, accessor)) in accessors.iter().enumerate() {
                self.define(methods.new_fn(name), accessor, &mut modules.shapes);
                let (count, item) = (spell_count(accessor.count), self.path_of(accessor.view));
                description += &format!(", {index} {name}: {count} {item}");
            }
        }
        modules.partial.raw(format!("::ll1_rt::partial_view!({description});"));
        modules.shapes.push_struct(name, &accessors);
    }

    fn define(&self, method: &mut Function, accessor: &Accessor, shapes: &mut Shapes) {
        let item = self.type_of(accessor.view);
        let (children, skip, take) = match (&accessor.selection, accessor.view) {
            (Selection::Automaton(states), _) => {
                (format!("access::matched(self.0, super::shapes::{})", shapes.automaton(states)), 0, None)
            }
            (&Selection::Run { skip, take }, View::Single(Child::Token(token))) => (
                format!("access::tokens(self.0, super::TokenKind::{})", self.kinds.tokens[token]),
                skip,
                take,
            ),
            (&Selection::Run { skip, take }, _) => ("access::typed(self.0)".to_owned(), skip, take),
        };
        let first = match accessor.address {
            Some(Address::Node(rank)) => format!("access::nth_node(self.0, {rank})"),
            Some(Address::LastNode) => "access::last_node(self.0)".to_owned(),
            Some(Address::Token { nodes, tokens }) => {
                format!("access::token_after(self.0, {nodes}, {tokens})")
            }
            None if skip == 0 => format!("{children}.next()"),
            None => format!("{children}.nth({skip})"),
        };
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
        format!("{}<'a>", self.path_of(view))
    }

    fn path_of(&self, view: View) -> &str {
        match view {
            View::Single(Child::Token(_)) => "super::Token",
            View::Single(Child::Node(kind)) => &self.structs[kind],
            View::Choice(choice) => &self.enums[choice],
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

/// Each accessor with the name of its method.
fn named(accessors: &[Accessor]) -> Vec<(String, &Accessor)> {
    let (mut taken, mut named) = (Namespace::reserving(&[]), Vec::new());
    for accessor in accessors {
        let name = snake_case(&accessor.name);
        let suffix = if VIEW_METHODS.contains(&&*name) { "_" } else { "" };
        named.push((taken.claim(&(name + suffix)), accessor));
    }
    named
}

/// Where names clash, the enum of a rule that builds nodes goes first, then structs, then other enums.
fn type_names(grammar: &Grammar, views: &Views) -> (IdVec<KindId, String>, IdVec<ChoiceId, String>) {
    let mut taken = Namespace::reserving(&[]);
    let mut enums = IdVec::filled(String::new(), views.choices.len());
    for (id, choice) in views.choices.entries() {
        if let ChoiceOrigin::Rule(rule) = choice.origin
            && !grammar.rules[rule].name.starts_with('_')
        {
            enums[id] = taken.claim_or(&camel_case(&grammar.rules[rule].name), "Choice");
        }
    }
    let structs: IdVec<KindId, _> =
        grammar.kinds.iter().map(|kind| taken.claim_or(&camel_case(&kind.name), "Node")).collect();
    for (name, choice) in enums.iter_mut().zip(views.choices.iter()).filter(|(name, _)| name.is_empty()) {
        let wanted = match &choice.origin {
            ChoiceOrigin::Rule(rule) => camel_case(&grammar.rules[*rule].name),
            ChoiceOrigin::Accessor(kind, field) => {
                camel_case(&grammar.kinds[*kind].name) + &camel_case(field)
            }
        };
        *name = taken.claim_or(&wanted, "Choice");
    }
    (structs, enums)
}
