//! Terminals and lexer modes.

use std::collections::HashMap;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{
    Form, Grammar, Literal, Matcher, Mode, ModeAction, ModeId, Notation, Pattern, Symbol, Terminal,
    TerminalId, TerminalSet,
};
use crate::read::limits;
use crate::read::report::{duplicate, quote};
use crate::read::syntax::{self, Action, Token, Word, has_case};
use crate::support::{IdSet, Span};

/// The terminal that a literal in a rule stands for.
#[derive(Clone, Copy)]
pub enum Owner {
    One(TerminalId),
    /// Several modes give the literal different names, and `main` gives it none.
    Several(TerminalId, TerminalId),
}

type Modes<'a> = HashMap<&'a str, (ModeId, Span)>;

impl<'a> Resolver<'a, '_> {
    pub(super) fn declare_tokens(&mut self) {
        let modes = self.declare_modes();
        let mut declared = HashMap::new();
        for token in &self.file.declarations.tokens {
            let mode = token.mode.map_or(ModeId::MAIN, |mode| modes[mode.text].0);
            if let Some(&first) = declared.get(&(token.name.text, mode)) {
                let help = "a token has one pattern in each mode; a regex can hold a choice: `/a|b/`";
                self.report.push(duplicate(token.name, "is declared twice", first).help(help));
                continue;
            }
            declared.insert((token.name.text, mode), token.name.span);
            let terminal = self.declare_token(token);
            if let Some(pattern) = &token.pattern {
                let pattern = self.pattern(terminal, pattern, &modes);
                self.grammar.modes[mode].patterns.push(pattern);
            }
        }
        self.name_literals();
    }

    pub(super) fn declare_fragments(&mut self) {
        let mut seen = HashMap::new();
        for fragment in &self.file.declarations.fragments {
            let name = Word { text: &fragment.name, span: fragment.name_span };
            match seen.insert(name.text, name.span) {
                Some(first) => self.report.push(duplicate(name, "is already a fragment", first)),
                None => self.grammar.fragments.push(fragment.clone()),
            }
            self.no_symbols
                .insert(name.text, "is a fragment, which only a regex can use: declare a `%token`");
        }
    }

    /// Whether some terminal has this literal yet.
    pub(super) fn is_known(&self, literal: &Literal) -> bool {
        self.literals.contains_key(&identity(&self.cased(literal)))
    }

    /// The terminal of a literal, which is made at its first use.
    pub(super) fn literal(&mut self, literal: &Literal, word: Word<'_>) -> Option<TerminalId> {
        let literal = &self.cased(literal);
        let terminals = &mut self.grammar.terminals;
        let new = || Terminal { literal: Some(literal.clone()), span: word.span, ..Terminal::default() };
        match *self.literals.entry(identity(literal)).or_insert_with(|| Owner::One(terminals.push(new()))) {
            Owner::One(terminal) => Some(terminal),
            Owner::Several(first, second) => {
                let message = format!("{} is a different token in different modes", quote(word.text));
                let error = Diagnostic::new(Code::MisusedSymbol, word.span, message)
                    .also(terminals[first].span, "it is this one")
                    .also(terminals[second].span, "and this one");
                self.report.push(error.help("write the name of the one you mean"));
                None
            }
        }
    }

    /// A literal as `%ignore_case` makes it.
    fn cased(&self, literal: &Literal) -> Literal {
        let ignores_case = literal.ignores_case || self.grammar.ignores_case && has_case(&literal.text);
        Literal { text: literal.text.clone(), ignores_case }
    }

    fn declare_modes(&mut self) -> Modes<'a> {
        let mut new_mode =
            |name: &str| self.grammar.modes.push(Mode { name: name.to_owned(), patterns: Vec::new() });
        let mut modes = Modes::new();
        modes.insert("main", (new_mode("main"), Span::default()));
        let declared = &self.file.declarations.modes;
        for &name in declared {
            match modes.get(name.text) {
                Some(&(ModeId::MAIN, _)) => {}
                Some(&(_, first)) => self.report.push(duplicate(name, "is already a mode", first)),
                None => _ = modes.insert(name.text, (new_mode(name.text), name.span)),
            }
        }
        self.report.enforce(limits::MODES, declared.iter().map(|name| name.span));
        modes
    }

    pub(super) fn declare_token(&mut self, token: &Token<'a>) -> TerminalId {
        let Token { name, is_trivia, .. } = *token;
        if let Some(&Symbol::Terminal(id)) = self.names.get(name.text) {
            let terminal = &mut self.grammar.terminals[id];
            if terminal.is_trivia != is_trivia {
                self.report.push(duplicate(
                    name,
                    "is declared with both `%token` and `%skip`",
                    terminal.span,
                ));
            }
            terminal.doc = terminal.doc.take().or_else(|| token.doc.clone());
            return id;
        }
        let id = self.grammar.terminals.push(Terminal {
            name: Some(name.text.to_owned()),
            span: name.span,
            doc: token.doc.clone(),
            is_trivia,
            ..Terminal::default()
        });
        self.define(name, Symbol::Terminal(id));
        id
    }

    fn pattern(&mut self, terminal: TerminalId, pattern: &syntax::Pattern<'a>, modes: &Modes<'a>) -> Pattern {
        let action = pattern.action.as_ref().and_then(|action| match action {
            Action::Pop => Some(ModeAction::Pop),
            Action::Push(name) => self.mode(*name, modes).map(ModeAction::Push),
        });
        let matcher = match &pattern.matcher {
            Matcher::Literal(literal) => Matcher::Literal(self.cased(literal)),
            regex => regex.clone(),
        };
        if let Some(closer) =
            pattern.closer.as_ref().filter(|it| self.grammar.ignores_case && has_case(&it.text))
        {
            let message = "a closer cannot ignore letter case, so `%ignore_case` leaves this one as it is";
            self.report.push(Diagnostic::new(Code::PossibleSlip, closer.span, message));
        }
        Pattern { terminal, matcher, span: pattern.span, closer: pattern.closer.clone(), action }
    }

    fn mode(&mut self, name: Word<'a>, modes: &Modes<'a>) -> Option<ModeId> {
        let mode = modes.get(name.text).map(|&(mode, _)| mode);
        if mode.is_none() && !self.file.excused.contains(name.text) {
            let mut known = self.grammar.modes.iter().map(|mode| mode.name.as_str());
            let error = Diagnostic::new(
                Code::UndefinedSymbol,
                name.span,
                format!("no mode is named {}", quote(name.text)),
            );
            self.report.push(match self.speller.nearest(name.text, &mut known) {
                Some(nearest) => error.meant_as(nearest),
                None => error.help(format!("declare it: {}", quote(&format!("%mode {} {{ … }}", name.text)))),
            });
        }
        mode
    }

    /// Makes `"->"` mean `ARROW` after `%token ARROW = "->";`. Where modes disagree, `main` decides.
    fn name_literals(&mut self) {
        let Grammar { modes, terminals, source, .. } = &mut self.grammar;
        let mut in_main = TerminalSet::new();
        for (mode, Mode { patterns, .. }) in modes.entries() {
            let mut in_this_mode = HashMap::new();
            for Pattern { terminal, matcher, span, closer, .. } in patterns {
                let (Matcher::Literal(literal), None) = (matcher, closer) else { continue };
                if let Some(first) = in_this_mode.insert(identity(literal), *span) {
                    let word = Word { text: &source[span.range()], span: *span };
                    self.report.push(duplicate(word, "already has a name", first));
                    continue;
                }
                if mode == ModeId::MAIN && !terminals[*terminal].is_trivia {
                    in_main.insert(*terminal);
                } else if mode != ModeId::MAIN && terminals[*terminal].is_trivia {
                    continue;
                }
                let owner = self.literals.entry(identity(literal)).or_insert(Owner::One(*terminal));
                match *owner {
                    Owner::One(other) if other == *terminal || terminals[other].is_trivia => {
                        *owner = Owner::One(*terminal);
                        terminals[*terminal].literal.get_or_insert_with(|| literal.clone());
                    }
                    Owner::One(other) if !in_main.contains(other) => {
                        *owner = Owner::Several(other, *terminal)
                    }
                    _ => {}
                }
            }
        }
    }
}

/// Adds to `main` what no declaration spells out: the literals in use, and the textbook notation's white space.
pub fn add_implied_patterns(grammar: &mut Grammar, in_use: &TerminalSet) {
    let pattern = |terminal, matcher, span| Pattern { terminal, matcher, span, closer: None, action: None };
    let patterns = &mut grammar.modes[ModeId::MAIN].patterns;
    for id in in_use.iter() {
        if let Terminal { name: None, literal: Some(literal), span, .. } = &grammar.terminals[id] {
            patterns.push(pattern(id, Matcher::Literal(literal.clone()), *span));
        }
    }
    patterns.sort_by_cached_key(|pattern| pattern.span.start);

    if grammar.notation == Notation::Textbook && !grammar.terminals.iter().any(|terminal| terminal.is_trivia)
    {
        let is_taken = |name: &str| {
            let spells = |terminal: &Terminal| {
                terminal.name.as_deref() == Some(name)
                    || terminal.literal.as_ref().is_some_and(|it| it.text == name)
            };
            grammar.rules.iter().any(|rule| rule.name == name) || grammar.terminals.iter().any(spells)
        };
        let mut name = String::from("WHITE_SPACE");
        while is_taken(&name) {
            name.push('_');
        }
        let space =
            grammar.terminals.push(Terminal { name: Some(name), is_trivia: true, ..Terminal::default() });
        // The empty span tells the lexer to let this give way to a token such as "\n".
        patterns.push(pattern(space, Matcher::Regex(r"\s+".to_owned()), Span::default()));
    }
}

/// Literals with the same identity are one token.
pub fn identity(literal: &Literal) -> Literal {
    let text = if literal.ignores_case { literal.text.to_lowercase() } else { literal.text.clone() };
    Literal { text, ..*literal }
}

pub fn reachable_terminals(grammar: &Grammar) -> TerminalSet {
    let mut terminals = TerminalSet::new();
    let mut seen: IdSet<_> = grammar.starts.iter().copied().collect();
    let mut pending = grammar.starts.clone();
    while let Some(rule) = pending.pop() {
        for alternative in &grammar.rules[rule].alternatives {
            alternative.body.walk(&mut |expr| match &expr.form {
                Form::Symbol(Symbol::Rule(rule)) if seen.insert(*rule) => pending.push(*rule),
                Form::Symbol(Symbol::Terminal(terminal)) => _ = terminals.insert(*terminal),
                Form::Guard(guard) => {
                    for choices in &guard.0 {
                        terminals.insert_all(choices);
                    }
                }
                _ => {}
            });
        }
    }
    terminals
}
