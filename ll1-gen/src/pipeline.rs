//! From the text of a grammar to the tables that run it. No files, no environment and no printing.

use ll1_rt::tables::{Arm, FastPath, Row, Tables, TokenInfo, TokenRole, TokenSet};

use crate::automata::Automata;
use crate::diagnostic::{Code, Diagnostic};
use crate::fast::Fast;
use crate::grammar::{Grammar, Terminal, TerminalId};
use crate::lexer::{self, Lexer};
use crate::parser::{self, ParseTable, Refusal};
use crate::support::Id;
use crate::views::{self, Views};
use crate::{analysis, conflict, read};

/// Whether the grammar may be other than LL(1) as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewriting {
    Allowed,
    Forbidden,
}

/// A parser, built.
pub struct Compiled {
    /// What it was built from.
    pub grammar: Grammar,
    pub(crate) lexer: Lexer,
    pub(crate) automata: Automata,
    pub(crate) table: ParseTable,
    pub(crate) fast: Option<Fast>,
    pub(crate) views: Views,
}

/// Runs every stage. Returns `None` only after reporting an error.
pub fn compile(source: &str, rewriting: Rewriting, diagnostics: &mut Vec<Diagnostic>) -> Option<Compiled> {
    let read_from = diagnostics.len();
    let grammar = read::read_partly(source, diagnostics)?;
    if diagnostics[read_from..].iter().any(Diagnostic::is_error) {
        check_patterns(&grammar, diagnostics);
        diagnostics[read_from..].sort_by_key(|found| found.primary.span.start);
        return None;
    }
    let checked_from = diagnostics.len();
    analysis::check(&grammar, diagnostics);
    let rules_are_sound = !diagnostics[checked_from..].iter().any(Diagnostic::is_error);
    let lexer = lexer::build(&grammar, diagnostics);
    let parser = if rules_are_sound { build_parser(&grammar, rewriting, diagnostics) } else { None };
    let built = lexer.zip(parser).map(|built| (built, views::build(&grammar, diagnostics)));
    for diagnostic in &mut diagnostics[checked_from..] {
        grammar.show_templates(diagnostic);
    }
    let ((lexer, (automata, table)), views) = built?;
    let fast = Fast::new(&grammar, &table);
    Some(Compiled { grammar, lexer, automata, table, fast, views })
}

impl Compiled {
    /// Lends the tables in the form in which generated code holds them.
    pub fn with_tables<T>(&self, run: impl FnOnce(&Tables<'_>) -> T) -> T {
        let Self { grammar, table, .. } = self;
        let names = grammar.json_names();
        let mut tokens: Vec<_> =
            grammar.terminals.entries().map(|(id, it)| token_info(it, &names[id])).collect();
        tokens.push(TokenInfo { name: "INVALID", literal: None, role: TokenRole::Plain });
        let nodes: Vec<_> =
            grammar.kinds.iter().map(|kind| &*kind.name).chain(["ERROR", "MISSING"]).collect();
        let rules: Vec<_> = grammar.rules.iter().map(|rule| &*rule.name).collect();

        let arms = table
            .rows
            .iter()
            .map(|row| row.arms.iter().map(|(on, action)| Arm(TokenSet(on.words()), *action)));
        let arms: Vec<_> = arms.map(Vec::from_iter).collect();
        let guards = self.automata.guards.iter().map(|guard| guard.0.iter().map(|set| TokenSet(set.words())));
        let guards: Vec<_> = guards.map(Vec::from_iter).collect();
        self.lexer.with_tables(|lexer| {
            run(&Tables {
                tokens: &tokens,
                nodes: &nodes,
                rules: &rules,
                lexer,
                rows: &arms.iter().map(|arms| Row { arms }).collect::<Vec<_>>(),
                guards: &guards.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                returns: &table.returns,
                entries: &table.entries,
                fast: self.fast.as_ref().map_or(FastPath::None, |fast| FastPath::Table(fast.table())),
            })
        })
    }
}

/// A bad pattern is a mistake of its own, whatever else is wrong. Shadowing may only echo a duplicate.
fn check_patterns(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut found = Vec::new();
    lexer::build(grammar, &mut found);
    diagnostics
        .extend(found.into_iter().filter(|found| found.is_error() && found.code != Code::ShadowedToken));
}

fn build_parser(
    grammar: &Grammar,
    rewriting: Rewriting,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Automata, ParseTable)> {
    if rewriting == Rewriting::Forbidden {
        let conflicts = conflict::as_written(grammar);
        if !conflicts.is_empty() {
            diagnostics.extend(conflicts);
            return None;
        }
    }
    match parser::build(grammar, diagnostics) {
        Ok(built) => return Some(built),
        Err(Refusal::Conflicts(automata, conflicts)) => {
            diagnostics.extend(conflict::explain(grammar, &automata, &conflicts))
        }
        Err(Refusal::GaveUp(why)) => diagnostics.push(conflict::given_up(grammar, why)),
        Err(Refusal::Reported) => {}
    }
    None
}

fn token_info<'a>(terminal: &'a Terminal, name: &'a str) -> TokenInfo<'a> {
    let soft = terminal.soft.map(|(other, _): (TerminalId, _)| TokenRole::Soft(other.index() as u16));
    let role = if terminal.is_trivia { TokenRole::Trivia } else { soft.unwrap_or(TokenRole::Plain) };
    TokenInfo { name, literal: terminal.literal.as_ref().map(|literal| &*literal.text), role }
}
