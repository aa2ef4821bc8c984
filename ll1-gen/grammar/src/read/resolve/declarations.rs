//! Entry points, precedence, `%greedy`, `%soft` and `%describe`.

use std::collections::{HashMap, HashSet};

use super::{Resolver, exact};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Level, LevelId, Notation, RuleId, Symbol, TerminalId};
use crate::read::report::{duplicate, quote};
use crate::read::syntax::{self, Word, is_name};
use crate::support::{Id, IdSet, IdVec, Span};

impl<'a> Resolver<'a, '_> {
    pub(super) fn declare_starts(&mut self) {
        let mut seen = IdSet::new();
        for start in &self.file.declarations.starts {
            match self.named(start.word.text) {
                Some(Symbol::Rule(rule)) if seen.insert(rule) => self.grammar.starts.push(rule),
                Some(Symbol::Rule(_)) => self.needless(start.word, "is already an entry point"),
                None if start.literal.is_none() => self.undefined_symbol(start.word),
                _ => self.misused(start.word, "is a token, but an entry point must be a rule"),
            }
        }
        if self.grammar.starts.is_empty() {
            self.grammar.starts.push(RuleId::new(0));
        }
    }

    pub(super) fn declare_levels(&mut self) {
        for line in &self.file.declarations.levels {
            let level =
                self.grammar.levels.push(Level { associativity: line.associativity, span: line.span });
            for symbol in &line.symbols {
                let place = (level, symbol.word.span);
                let earlier = if self.is_level_name(symbol) {
                    self.level_names.insert(symbol.word.text, place)
                } else {
                    let terminal = self.token(symbol, "a precedence line");
                    terminal.and_then(|terminal| self.grammar.terminals[terminal].precedence.replace(place))
                };
                if let Some((_, first)) = earlier {
                    let help = "for a second use of an operator, put a new name on this line and use it with `%prec`";
                    self.report.push(duplicate(symbol.word, "already has a precedence", first).help(help));
                }
            }
        }
    }

    /// Resolves each `%prec`, once the rules have shown which words are terminals.
    pub(super) fn assign_levels(&mut self, ids: &[RuleId]) {
        let mut done = IdVec::<RuleId, usize>::filled(0, self.grammar.rules.len());
        let mut used = HashSet::new();
        for (rule, &id) in self.file.rules.iter().zip(ids) {
            for alternative in &rule.alternatives {
                if let Some(symbol) = &alternative.precedence {
                    used.insert(symbol.word.text);
                    self.grammar.rules[id].alternatives[done[id]].precedence = self.level_of(symbol);
                }
                done[id] += 1;
            }
        }
        // A line that is unused as a whole is for the parse table to report.
        for line in self.file.declarations.levels.iter().filter(|line| line.symbols.len() > 1) {
            for word in line.symbols.iter().map(|symbol| symbol.word) {
                if self.level_names.contains_key(word.text) && !used.contains(word.text) {
                    self.needless(word, "is no token of the grammar, and no `%prec` names it");
                }
            }
        }
    }

    pub(super) fn declare_greedy(&mut self) {
        for symbol in &self.file.declarations.greedy {
            let Some(terminal) = self.token(symbol, "`%greedy`") else { continue };
            if *self.grammar.terminals[terminal].greedy.get_or_insert(symbol.word.span) != symbol.word.span {
                self.needless(symbol.word, "is already greedy");
            }
        }
    }

    pub(super) fn declare_soft(&mut self) {
        let has_pattern = self.grammar.terminals_with_pattern();
        let mut names = Vec::new();
        for line in &self.file.declarations.soft {
            let [name, keywords @ ..] = &line[..] else { continue };
            if name.literal.is_some() || keywords.is_empty() {
                let error = Diagnostic::new(
                    Code::Syntax,
                    name.word.span,
                    "`%soft` takes a token's name, then keywords",
                );
                self.report.push(error.help(r#"write it as in `%soft NAME "from" "as";`"#));
                continue;
            }
            let Some(target) = self.token(name, "`%soft`") else { continue };
            names.push((target, name.word));
            for keyword in keywords {
                let Some(id) = self.token(keyword, "`%soft`") else { continue };
                let terminal = &mut self.grammar.terminals[id];
                if terminal.literal.is_none() && has_pattern.contains(id) {
                    self.misused(keyword.word, "is not a literal, so it cannot be a soft keyword");
                } else if let Some((_, first)) = terminal.soft.replace((target, keyword.word.span)) {
                    self.report.push(duplicate(keyword.word, "is already a soft keyword", first));
                }
            }
        }
        for (target, word) in names {
            if self.grammar.terminals[target].soft.is_some() {
                self.misused(word, "is a soft keyword itself, so no keyword can be read as it");
            }
        }
    }

    pub(super) fn declare_descriptions(&mut self) {
        let mut seen = HashMap::new();
        for (written, text) in &self.file.declarations.descriptions {
            let Some(symbol) = self.existing_symbol(written) else { continue };
            if let Some(first) = seen.insert(symbol, written.word.span) {
                self.report.push(duplicate(written.word, "already has a description", first));
            }
            match symbol {
                Symbol::Terminal(TerminalId::END) => {
                    self.misused(
                        written.word,
                        "is the end of input, but `%describe` takes a rule or a token",
                    );
                }
                Symbol::Terminal(id) => self.grammar.terminals[id].description = Some(text.clone()),
                Symbol::Rule(id) => self.grammar.rules[id].description = Some(text.clone()),
            }
        }
    }

    /// Whether a word of a precedence line is no symbol of the grammar, and so only names the level.
    fn is_level_name(&self, symbol: &syntax::Symbol<'a>) -> bool {
        let text = symbol.word.text;
        symbol.literal.is_none()
            && self.named(text).is_none()
            && match self.file.notation {
                Notation::Full => is_name(text),
                Notation::Textbook => !self.is_known(&exact(text)),
            }
    }

    fn level_of(&mut self, symbol: &syntax::Symbol<'a>) -> Option<(LevelId, Span)> {
        let Word { text, span } = symbol.word;
        let place = if self.is_level_name(symbol) {
            self.level_names.get(text).copied()
        } else {
            let terminal = self.token(symbol, "`%prec`")?;
            self.grammar.terminals[terminal].lends_precedence = true;
            self.grammar.terminals[terminal].precedence
        };
        if place.is_none() && !self.file.excused.contains(text) {
            let mut known = self.file.declarations.level_symbols().map(|symbol| symbol.word.text);
            let error = Diagnostic::new(
                Code::UndefinedSymbol,
                span,
                format!("{} is on no precedence line", quote(text)),
            );
            self.report.push(
                match self.speller.nearest(text, &mut known).filter(|_| symbol.literal.is_none()) {
                    Some(nearest) => error.meant_as(nearest),
                    None => error.help("put it on a `%left`, `%right` or `%nonassoc` line"),
                },
            );
        }
        place.map(|(level, _)| (level, span))
    }

    /// The token that a symbol in `place` must be.
    pub(super) fn token(&mut self, symbol: &syntax::Symbol<'a>, place: &str) -> Option<TerminalId> {
        let what = match self.visible_symbol(symbol)? {
            Symbol::Terminal(TerminalId::END) => "the end of input",
            Symbol::Terminal(terminal) => return Some(terminal),
            Symbol::Rule(_) => "a rule",
        };
        self.misused(symbol.word, &format!("is {what}, but {place} takes tokens"));
        None
    }

    pub(super) fn needless(&mut self, word: Word<'_>, why: &str) {
        self.report.push(Diagnostic::new(
            Code::UnusedDeclaration,
            word.span,
            format!("{} {why}", quote(word.text)),
        ));
    }
}
