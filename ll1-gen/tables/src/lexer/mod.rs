//! Builds the lexer: patterns → regexes → classes of characters → NFA → DFA → one table.
//!
//! The automata work on classes of characters, not on bytes of UTF-8. A Unicode name is then two states and
//! one list of ranges, where over bytes it is hundreds of states, and those again for each keyword.
//!
//! Besides a DFA for each mode there are small ones for delimited tokens: one that finds a nested opener,
//! and four that find the group in an opener's text. If that text can be split in several ways, what comes
//! before the group takes all it can, and then the group does.

mod alphabet;
mod budget;
mod conditions;
mod contextual;
mod dfa;
mod fragments;
mod mode_dfa;
mod modes;
mod nfa;
mod regex;
mod shadow;
mod syntax;
mod table;
mod token;

pub use conditions::Condition;
pub use fragments::parse_regex;

use ll1_grammar::diagnostic::{Code, Diagnostic};
use ll1_grammar::grammar::{Grammar, Layout, Matcher, ModeAction, ModeId, Pattern, TerminalSet};
use ll1_grammar::support::{Id, Span};
use ll1_rt::tables::{self, Accept, Cut, LexerState, LexerTables, TokenSet};

use self::alphabet::Alphabet;
use self::budget::Budget;
use self::contextual::Survey;
use self::dfa::{Dfa, Explosion};
use self::mode_dfa::ModeDfa;
use self::regex::{AroundGroup, CharSets, Regex};
use self::table::{Numbering, Table};
use self::token::Token;

/// The owner of a grammar's [`LexerTables`].
pub struct Lexer {
    start: LexerState,
    invalid: u16,
    table: Table,
    contextual: TerminalSet,
    /// With empty sets, which it cannot borrow yet, and then its openers and closers.
    layout: Option<(tables::Layout<'static>, [TerminalSet; 2])>,
    /// Each with the text of its closer, which it cannot borrow yet.
    effects: Vec<(tables::Effect<'static>, String)>,
}

/// Checks the patterns of a grammar, and builds its lexer unless one has an error.
pub fn build(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let mut survey = Survey::default();
    let lexer = build_from_patterns(grammar, &mut survey, diagnostics)?;
    survey.report(grammar, diagnostics);
    Some(lexer)
}

/// The errors of [`build`], for a grammar whose rules may mean nothing.
pub fn errors(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    build_from_patterns(grammar, &mut Survey::default(), &mut found);
    found.retain(Diagnostic::is_error);
    found
}

fn build_from_patterns(
    grammar: &Grammar,
    survey: &mut Survey,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexer> {
    let known = diagnostics.len();
    modes::check(grammar, diagnostics);
    let mut sets = CharSets::default();
    let modes = token::by_mode(grammar, &mut sets, diagnostics);
    let lexer = assemble(grammar, &modes, &sets, survey, diagnostics);
    if let Err(culprit) = lexer {
        diagnostics.push(too_large(grammar, culprit));
    }
    Diagnostic::sort(&mut diagnostics[known..]);
    if diagnostics[known..].iter().any(Diagnostic::is_error) { None } else { lexer.ok() }
}

impl Lexer {
    pub fn with_tables<T>(&self, use_tables: impl FnOnce(LexerTables<'_>) -> T) -> T {
        use_tables(LexerTables {
            start: self.start,
            first_inner: self.table.first_inner,
            invalid: self.invalid,
            byte_columns: &self.table.byte_columns,
            ranges: &self.table.ranges,
            transitions: &self.table.transitions,
            accepts: &self.table.accepts,
            effects: &self.effects(),
            contextual: TokenSet(self.contextual.words()),
            runners_up: &self.table.runners_up,
            probes: &self.table.probes,
            has_line_starts: self.table.has_line_starts,
            layout: self.layout.as_ref().map(|(layout, [openers, closers])| tables::Layout {
                openers: TokenSet(openers.words()),
                closers: TokenSet(closers.words()),
                ..*layout
            }),
        })
    }

    fn effects(&self) -> Vec<tables::Effect<'_>> {
        let effects = self.effects.iter();
        effects
            .map(|(effect, text)| tables::Effect {
                closer: effect.closer.map(|closer| tables::Closer { text, ..closer }),
                ..*effect
            })
            .collect()
    }
}

/// Fails if the lexer grows too large, with the pattern that is to blame if there is one.
fn assemble<'g>(
    grammar: &Grammar,
    modes: &[Vec<Token<'g>>],
    sets: &CharSets,
    survey: &mut Survey,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lexer, Option<&'g Pattern>> {
    let (mut budget, contextual) = (Budget::new(), grammar.contextual_tokens());
    let knows_lines = modes.iter().flatten().any(|token| token.regex.has_line_start());
    let alphabet = Alphabet::new(sets, knows_lines, &mut budget).ok_or(None)?;
    let mut dfas = Vec::new();
    for tokens in modes {
        let regexes: Vec<_> = tokens.iter().map(|token| &token.regex).collect();
        let blame = |Explosion(index)| tokens.get(index).map(|token| token.pattern);
        let dfa = Dfa::new(&regexes, &alphabet, &mut budget).map_err(blame)?;
        shadow::check(grammar, tokens, &dfa, &contextual, diagnostics);
        survey.add_mode(grammar, &ModeDfa { tokens, dfa: &dfa }, &alphabet, &contextual);
        dfas.push(dfa);
    }
    let numbering = Numbering::new(&alphabet, dfas).ok_or(None)?;
    let mut linker = Linker { grammar, alphabet: &alphabet, budget, numbering, effects: Vec::new() };
    for (mode, tokens) in modes.iter().enumerate() {
        let mut accepts = Vec::new();
        for token in tokens {
            accepts.push(linker.accept(token).ok_or(Some(token.pattern))?);
        }
        let literals = tokens.iter().take_while(|token| matches!(token.pattern.matcher, Matcher::Literal(_)));
        linker.numbering.label(mode, &accepts, &contextual, literals.count());
    }
    let Linker { numbering, effects, .. } = linker;
    let start = numbering.start(ModeId::MAIN.index());
    let (invalid, layout) = (grammar.terminals.len() as u16, grammar.layout.as_ref().map(layout));
    Ok(Lexer { start, invalid, table: numbering.finish(), contextual, layout, effects })
}

fn layout(layout: &Layout) -> (tables::Layout<'static>, [TerminalSet; 2]) {
    let [newline, indent, dedent] = layout.tokens().map(|token| token.index() as u16);
    let openers = layout.brackets.iter().map(|&(opener, _)| opener).collect();
    let closers = layout.brackets.iter().map(|&(_, closer)| closer).collect();
    let empty = TokenSet(&[]);
    (tables::Layout { newline, indent, dedent, openers: empty, closers: empty }, [openers, closers])
}

/// Gives tokens their effects, which refer to states and so come after the modes are numbered.
struct Linker<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    budget: Budget,
    numbering: Numbering<'a>,
    effects: Vec<(tables::Effect<'static>, String)>,
}

impl Linker<'_> {
    fn accept(&mut self, token: &Token<'_>) -> Option<Accept> {
        let Pattern { terminal, closer, action, .. } = token.pattern;
        let is_token = !self.grammar.terminals[*terminal].is_trivia;
        let accept = Accept { kind: terminal.index() as u16, is_token, effect: 0 };
        if closer.is_none() && action.is_none() {
            return Some(accept);
        }
        let action = action.map(|action| match action {
            ModeAction::Push(mode) => tables::ModeAction::Push(self.numbering.start(mode.index())),
            ModeAction::Pop => tables::ModeAction::Pop,
        });
        let (mut effect, mut text) = (tables::Effect { closer: None, action }, String::new());
        if let Some(closer) = closer {
            let nested = if closer.nested { Some(self.recogniser(&token.regex)?) } else { None };
            let group = if let Some(group) = &token.group { Some(self.cuts(group)?) } else { None };
            effect.closer = Some(tables::Closer { text: "", group, nested });
            text.clone_from(&closer.text);
        }
        self.effects.push((effect, text));
        let effect = u16::try_from(self.effects.len()).ok().filter(|&effect| effect <= Accept::MAX_EFFECT)?;
        Some(Accept { effect, ..accept })
    }

    fn cuts(&mut self, AroundGroup { before, group, after }: &AroundGroup) -> Option<[Cut; 2]> {
        let (before, after) = (Regex::Sequence(before.clone()), Regex::Sequence(after.clone()));
        let rest = Regex::Sequence(vec![group.clone(), after.clone()]);
        Some([self.cut(&before, &rest)?, self.cut(group, &after)?])
    }

    fn cut(&mut self, before: &Regex, after: &Regex) -> Option<Cut> {
        Some(Cut { before: self.recogniser(before)?, after: self.recogniser(&after.reversed())? })
    }

    /// The start of a DFA for one regex.
    fn recogniser(&mut self, regex: &Regex) -> Option<LexerState> {
        self.numbering.add(Dfa::new(&[regex], self.alphabet, &mut self.budget).ok()?)
    }
}

fn too_large(grammar: &Grammar, culprit: Option<&Pattern>) -> Diagnostic {
    match culprit {
        Some(pattern) if matches!(pattern.matcher, Matcher::Regex(_)) => {
            let message = format!("the token {} needs too large an automaton", token::name(grammar, pattern));
            Diagnostic::new(Code::LexerTooLarge, pattern.span, message)
                .note("each count of a repeat takes a state, and so does each set of places that a match may have reached")
                .help("match more loosely, as with `+` for a count, and check the text after parsing")
        }
        _ => {
            let mut last = Span::default();
            for pattern in grammar.patterns() {
                last = last.max(pattern.span);
            }
            let span = culprit.map_or(last, |pattern| pattern.span);
            Diagnostic::new(Code::LexerTooLarge, span, "the tokens together need too large an automaton")
                .help("match a long list of words with one regex for any word, and look it up after parsing")
        }
    }
}
