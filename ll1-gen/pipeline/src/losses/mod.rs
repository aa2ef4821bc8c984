//! Finds what a parser that has been built has lost of its grammar.
//!
//! The construction loses no sentence, but declarations, guards, modes and the lexer may. [`search`] runs the parse
//! table on all texts at once, and from that come:
//!
//! - [`dead`], the alternatives that no text takes;
//! - [`narrowing`], the guards and soft keywords that turn a sentence away;
//! - [`modes`], the tokens that are needed in a mode which lacks them.
//!
//! [`rivals`] asks the lexer which tokens lose their own text. No text is shown as lost until it has failed a [`trial`].

mod allowed;
mod bare;
mod dead;
mod modes;
mod narrowing;
mod rivals;
mod search;
mod spelling;
mod trial;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, TerminalId};
use ll1_tables::automata::Automata;
use ll1_tables::parser::ParseTable;

use self::allowed::Allowed;
use self::bare::Bare;
use self::dead::Live;
use self::search::{Reach, Stepper, Taken, Trails};
use self::trial::Trial;
use crate::Compiled;

/// The most warnings that one check gives.
const MOST_OF_A_KIND: usize = 30;
/// The codes that a comment can allow.
const CODES: [Code; 4] = [Code::DeadAlternative, Code::LostText, Code::UnlexedToken, Code::OperatorLevel];

/// Adds to the warnings that a grammar has had so far, and takes out those that it allows.
pub fn warn(compiled: &Compiled, warnings: &mut Vec<Diagnostic>) {
    let Compiled { grammar, automata, table, .. } = compiled;
    let (allowed, bare, known) = (&Allowed::new(&grammar.source), Bare::new(grammar), warnings.len());
    compiled.with_tables(|tables| {
        let (speller, editor) = Default::default();
        let trial = Trial { grammar, automata, table, tables, allowed, speller, editor };
        rivals::warn(&trial, &bare, warnings);
        let mut stepper = Stepper::new(grammar, automata, table);
        if !can_lose(compiled) {
            return;
        }
        let Some(reach) = Reach::new(&mut stepper) else { return };
        // What comes after a written `$` is dead too, and has had its warning.
        if warnings.iter().all(|warning| warning.code != Code::AfterEnd) {
            let live = Live::new(grammar, automata, &Taken::new(&reach, table, automata.positions.len()));
            dead::warn(&trial, &bare, &live, warnings);
        }
        let mut trails = Trails::new(stepper, &reach);
        narrowing::warn(&trial, &mut trails, warnings);
        modes::warn(&trial, &mut trails, warnings);
    });
    for warning in &mut warnings[known..] {
        grammar.show_templates(warning);
    }
    warnings.retain(|it| !(CODES.contains(&it.code) && allowed.covers(it.code, it.primary.span)));
    let mut explained = Vec::new();
    for warning in warnings.iter_mut().filter(|warning| CODES.contains(&warning.code)) {
        if !explained.contains(&warning.code) {
            explained.push(warning.code);
            warning.help.push(format!(
                "if this is meant, say so on or above its line: `// allow({})`",
                warning.code.name()
            ));
        }
    }
}

/// The numbers of the alternatives that no tokens take, or `None` if the search runs out of steps.
pub fn dead_alternatives(grammar: &Grammar, automata: &Automata, table: &ParseTable) -> Option<Vec<usize>> {
    let reach = Reach::new(&mut Stepper::new(grammar, automata, table))?;
    let live = Live::new(grammar, automata, &Taken::new(&reach, table, automata.positions.len()));
    let mut dead = Vec::new();
    for part in Bare::new(grammar).alternatives() {
        if !live.has_alternative(part) {
            dead.push(grammar.rules[part.rule].alternatives[part.alternative].number);
        }
    }
    Some(dead)
}

/// Whether a grammar has anything that chooses for the parser, or keeps a token from it.
fn can_lose(Compiled { grammar, automata, .. }: &Compiled) -> bool {
    let Grammar { terminals, levels, modes, .. } = grammar;
    let has_declaration = terminals.iter().any(|it| it.greedy.is_some() || it.soft.is_some());
    has_declaration || !levels.is_empty() || modes.len() > 1 || !automata.guards.is_empty()
}

/// The tokens of a whole input, without its end.
struct Sentence {
    /// The number of its entry point.
    entry: usize,
    tokens: Vec<TerminalId>,
}

impl Sentence {
    /// The most tokens that are worth showing.
    const LONGEST: usize = 200;

    /// `None` if something comes after a written `$`.
    fn new(entry: usize, mut tokens: Vec<TerminalId>) -> Option<Self> {
        while tokens.last() == Some(&TerminalId::END) {
            tokens.pop();
        }
        (!tokens.contains(&TerminalId::END)).then_some(Self { entry, tokens })
    }

    /// The same with another token in one place, if it has that place.
    fn with(&self, index: usize, token: TerminalId) -> Option<Self> {
        let mut tokens = self.tokens.clone();
        *tokens.get_mut(index)? = token;
        Some(Self { entry: self.entry, tokens })
    }
}
