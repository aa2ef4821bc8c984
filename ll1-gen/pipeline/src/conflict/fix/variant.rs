//! A grammar, mended or not, with a table that forks at each conflict that it still has.

use std::cell::OnceCell;
use std::collections::HashMap;

use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::grammar::{Grammar, KindId, TerminalId};
use ll1_grammar::support::{Id, IdVec};
use ll1_rt::{Parser, RawKind, Untyped, WalkEvent};
use ll1_tables::lexer::{self, Lexer};
use ll1_tables::link::Linked;
use ll1_tables::parser::{self, Rehearsal};

use crate::conflict::example::{Input, Piece};
use crate::losses;

/// What goes in and comes out has the original's numbers, which an edit can change.
pub struct Variant {
    pub grammar: Grammar,
    pub built: Rehearsal,
    /// By the original's terminal.
    pub own_tokens: IdVec<TerminalId, TerminalId>,
    original_kinds: HashMap<String, KindId>,
    runnable: OnceCell<Option<(Lexer, Linked)>>,
    dead: OnceCell<Option<Vec<usize>>>,
}

impl Variant {
    pub fn new(grammar: Grammar, original: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let (mut by_name, mut own_tokens) = (HashMap::new(), IdVec::new());
        for (token, name) in grammar.json_names().entries() {
            by_name.insert(name.clone(), token);
        }
        for name in original.json_names().iter() {
            own_tokens.push(*by_name.get(name)?);
        }
        let mut original_kinds = HashMap::new();
        for (id, kind) in original.kinds.entries() {
            original_kinds.insert(kind.name.clone(), id);
        }
        let built = parser::rehearse(&grammar, diagnostics)?;
        Some(Self {
            grammar,
            built,
            own_tokens,
            original_kinds,
            runnable: OnceCell::new(),
            dead: OnceCell::new(),
        })
    }

    /// The numbers of those that no text takes, unless finding them is too much work.
    pub fn dead_alternatives(&self) -> Option<&[usize]> {
        let find = || losses::dead_alternatives(&self.grammar, &self.built.automata, &self.built.table);
        self.dead.get_or_init(find).as_deref()
    }

    /// The tree that the real parser builds.
    pub fn tree(&self, input: &Input) -> Option<Vec<Piece>> {
        let (lexer, linked) = self.runnable.get_or_init(|| self.link()).as_ref()?;
        let text = " ".repeat(input.tokens.len());
        let kinds = input.tokens.iter().map(|&token| RawKind(self.own_tokens[token].index() as u16));
        let tokens = kinds.enumerate().map(|(index, kind)| (kind, index..index + 1));
        lexer.with_tables(|lexer| {
            linked.with_tables(&self.grammar, &self.built.table, lexer, |tables| {
                let tree = Parser::<Untyped>::new(tables, input.entry)
                    .max_errors(1)
                    .parse_tokens(&text, tokens)
                    .ok()?;
                let mut pieces = Vec::new();
                for event in tree.root().walk() {
                    match event {
                        WalkEvent::Enter(node) => {
                            pieces.push(Piece::Open(*self.original_kinds.get(node.name())?))
                        }
                        WalkEvent::Token(token) => {
                            pieces.extend(input.tokens.get(token.span().start).copied().map(Piece::Token));
                        }
                        WalkEvent::Leave(_) => pieces.push(Piece::Close),
                    }
                }
                Some(pieces)
            })
        })
    }

    /// The parser is given tokens, so its lexer needs no patterns.
    fn link(&self) -> Option<(Lexer, Linked)> {
        let mut bare = Grammar { layout: None, fragments: Vec::new(), ..self.grammar.clone() };
        for mode in bare.modes.iter_mut() {
            mode.patterns.clear();
        }
        let linked = Linked::new(&self.grammar, &self.built.automata, &self.built.table, &mut Vec::new());
        lexer::build(&bare, &mut Vec::new()).zip(linked)
    }
}
