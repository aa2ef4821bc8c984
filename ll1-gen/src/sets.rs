//! Nullable, FIRST, FOLLOW, PREDICT and the LL(1) table of a grammar as written, without a parser.
//!
//! ```
//! use ll1_gen::sets::{Analysis, ConflictKind};
//!
//! let analysis = Analysis::new(
//!     "S -> if S T | go
//!      T -> else S | ε",
//! )?;
//! let tail = analysis.nonterminal("T").unwrap();
//! assert!(tail.nullable);
//! assert_eq!(tail.first, ["else"]);
//! assert_eq!(tail.follow, ["$", "else"]);
//!
//! assert!(!analysis.is_ll1());
//! let cell = analysis.table().find(|cell| cell.productions.len() > 1).unwrap();
//! assert_eq!((cell.nonterminal, cell.terminal), ("T", "else"));
//! assert_eq!(cell.productions, [3, 4]);
//! assert_eq!(cell.conflicts, [ConflictKind::FirstFollow]);
//! # Ok::<(), ll1_gen::Error>(())
//! ```
//!
//! A symbol is its name, a literal without one is its text, and the end of input is `$`. A literal keeps
//! its quotes if it would read as another symbol. Each group, `?`, `*` and `+` that decides something is a
//! nonterminal named by its source text. Precedence, `%greedy` and guards play no part.

pub use ll1_grammar::analysis::ConflictKind;

use ll1_grammar::analysis::{Bnf, Names, NonterminalId, Sets};
use ll1_grammar::grammar::TerminalSet;
use ll1_grammar::read;
use ll1_grammar::support::with_deep_stack;

use crate::Error;

/// The sets and the table of one grammar.
#[derive(Clone, Debug)]
pub struct Analysis {
    bnf: Bnf,
    sets: Sets,
    names: Names,
}

/// A rule, or a decision inside one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nonterminal<'a> {
    /// Its name, which no other symbol has.
    pub name: &'a str,
    /// Whether it can be empty.
    pub nullable: bool,
    /// The terminals that it can begin with. ε is never among them.
    pub first: Vec<&'a str>,
    /// The terminals that can come after it. If no entry point reaches it, there are none.
    pub follow: Vec<&'a str>,
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Production<'a> {
    /// Counts from 1 in the order written. The productions of inner decisions come last.
    pub number: usize,
    /// The nonterminal.
    pub lhs: &'a str,
    /// Its symbols; for ε, none.
    pub rhs: Vec<&'a str>,
    /// The terminals on which a parser would choose it.
    pub predict: Vec<&'a str>,
}

/// A cell of the table that is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell<'a> {
    /// Its row.
    pub nonterminal: &'a str,
    /// Its column.
    pub terminal: &'a str,
    /// The numbers of its productions, in ascending order.
    pub productions: Vec<usize>,
    /// With more than one production, each kind of conflict that some two of them have.
    pub conflicts: Vec<ConflictKind>,
}

impl Analysis {
    /// Analyses the text of a grammar in either notation.
    ///
    /// # Errors
    ///
    /// Fails if the text is not a well-formed grammar. Conflicts, cycles and useless rules are no obstacle.
    pub fn new(source: &str) -> Result<Self, Error> {
        with_deep_stack(|| {
            let mut diagnostics = Vec::new();
            let grammar = read::read(source, &mut diagnostics);
            let grammar = grammar.ok_or_else(|| Error::new(&diagnostics, "grammar", source))?;
            let bnf = Bnf::new(&grammar);
            Ok(Self { sets: Sets::new(&bnf), names: Names::json(&grammar, &bnf), bnf })
        })
    }

    /// Whether no cell of the table has more than one production.
    pub fn is_ll1(&self) -> bool {
        self.sets.is_ll1(&self.bnf)
    }

    /// The rules in the order written, and then their inner decisions.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal<'_>> {
        self.bnf.nonterminals.ids().map(|id| self.describe(id))
    }

    /// The nonterminal with this name.
    pub fn nonterminal(&self, name: &str) -> Option<Nonterminal<'_>> {
        self.names.nonterminals.entries().find(|(_, other)| *other == name).map(|(id, _)| self.describe(id))
    }

    /// The productions, by number.
    pub fn productions(&self) -> impl Iterator<Item = Production<'_>> {
        self.bnf.productions.entries().map(|(id, production)| Production {
            number: id.number(),
            lhs: &self.names.nonterminals[production.lhs],
            rhs: self.names.rhs(production),
            predict: self.members(&self.sets.predict[id].terminals()),
        })
    }

    /// The cells that are not empty, row by row.
    pub fn table(&self) -> impl Iterator<Item = Cell<'_>> {
        self.bnf.nonterminals.ids().flat_map(move |id| {
            self.sets.row(&self.bnf, id).into_iter().map(move |cell| Cell {
                nonterminal: &self.names.nonterminals[id],
                terminal: &self.names.terminals[cell.terminal],
                productions: cell.numbers(),
                conflicts: cell.conflicts(),
            })
        })
    }

    fn describe(&self, id: NonterminalId) -> Nonterminal<'_> {
        Nonterminal {
            name: &self.names.nonterminals[id],
            nullable: self.sets.nullable.contains(id),
            first: self.members(&self.sets.first[id]),
            follow: self.members(&self.sets.follow[id]),
        }
    }

    fn members(&self, set: &TerminalSet) -> Vec<&str> {
        set.iter().map(|terminal| self.names.terminals[terminal].as_str()).collect()
    }
}
