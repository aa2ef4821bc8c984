//! The `shapes` module: the fields of each kind of node as data, which `partial` and `Debug` go by.

use codegen::Scope;
use ll1_grammar::support::{Id, Interner, define_id};
use ll1_rt::v2::access::Step;
use ll1_tables::views::{Accessor, Child, Count, Selection, State, Transition, View, Views};

use super::literals::{list, string};

define_id!(AutomatonId);
define_id!(KindListId);

/// Collects the module while the views are written. Equal lists are written once.
pub struct Shapes<'a> {
    views: &'a Views,
    structs: Vec<String>,
    automata: Interner<AutomatonId, String>,
    kind_lists: Interner<KindListId, String>,
}

impl<'a> Shapes<'a> {
    pub fn new(views: &'a Views) -> Self {
        Self { views, structs: Vec::new(), automata: Interner::default(), kind_lists: Interner::default() }
    }

    /// The name of the constant that holds these states.
    pub fn automaton(&mut self, states: &[State]) -> String {
        format!("STATES_{}", self.automata.intern(list(states.iter().map(spell_state))).index())
    }

    /// Structs must come in the order of their kinds.
    pub fn push_struct(&mut self, name: &str, accessors: &[(String, &Accessor)]) {
        let fields = list(accessors.iter().map(|(name, accessor)| {
            format!("Field({}, {}, {})", string(name), spell_count(accessor.count), self.selection(accessor))
        }));
        self.structs.push(format!("Struct({}, {fields})", string(name)));
    }

    pub fn add_to(self, scope: &mut Scope) {
        let module = scope.new_module("shapes").doc("Where the fields of each kind of node are.").scope();
        module.raw("use ::ll1_rt::v2::access::{ChildKind::*, Count::*, Selection::*, State::*, Step::*, *};");
        module.raw(format!(
            "pub(super) static SHAPES: Shapes = Shapes {{ structs: {}, stand_ins: {} }};",
            list(&self.structs),
            list(self.views.stand_ins.iter().map(|children| spell_children(children))),
        ));
        for (id, kinds) in self.kind_lists.entries() {
            module.raw(format!("const KINDS_{}: &[ChildKind] = {kinds};", id.index()));
        }
        for (id, states) in self.automata.entries() {
            module.raw(format!("pub(super) const STATES_{}: &[State<'static>] = {states};", id.index()));
        }
    }

    fn selection(&mut self, accessor: &Accessor) -> String {
        let (skip, take) = match &accessor.selection {
            Selection::Automaton(states) => return format!("Matched({})", self.automaton(states)),
            Selection::Run { skip, take } => (*skip, *take),
        };
        let kinds = match accessor.view {
            View::Single(child) => spell_children(&[child]),
            View::Choice(choice) => {
                let kinds = spell_children(&self.views.choices[choice].children);
                format!("KINDS_{}", self.kind_lists.intern(kinds).index())
            }
        };
        match (skip, take) {
            (0, None) => format!("All({kinds})"),
            (_, None) => format!("Run({kinds}, {skip}, None)"),
            (_, Some(take)) => format!("Run({kinds}, {skip}, Some({}))", skip + take),
        }
    }
}

pub fn spell_count(count: Count) -> &'static str {
    match count {
        Count::One => "One",
        Count::Optional => "Optional",
        Count::Many => "Many",
    }
}

fn spell_children(children: &[Child]) -> String {
    list(children.iter().map(|child| match child {
        Child::Node(kind) => format!("Node({})", kind.index()),
        Child::Token(token) => format!("Token({})", token.index()),
    }))
}

fn spell_state(State { accepts, transitions }: &State) -> String {
    format!(
        "{}({})",
        if *accepts { "Final" } else { "Inner" },
        list(transitions.iter().map(spell_transition))
    )
}

fn spell_transition(Transition { children, step }: &Transition) -> String {
    let (mut nodes, mut tokens) = (Vec::new(), Vec::new());
    for child in children {
        match child {
            Child::Node(kind) => nodes.push(kind.index().to_string()),
            Child::Token(token) => tokens.push(token.index().to_string()),
        }
    }
    let step = match step {
        Step::Take(next) => format!("Take({next})"),
        Step::Skip(next) => format!("Skip({next})"),
        Step::Depends(take, skip, either) => format!("Depends({take}, {skip}, {either})"),
    };
    format!("Edge({}, {}, {step})", list(&nodes), list(&tokens))
}
