//! From a syntax tree to a [`Grammar`]: looks names up, and checks that declarations agree.

mod declarations;
mod layout;
mod readings;
mod rules;
mod token_sets;
mod tokens;

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::limits;
use super::nearest::Speller;
use super::report::{Report, literal, quote, quote_literal};
use super::syntax::{self, File, TEXTBOOK_EMPTY, TEXTBOOK_END, Word, is_name};
use super::templates::Uses;
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::grammar::{
    Grammar, KindId, LevelId, Literal, Lookahead, Notation, Symbol, Template, Terminal, TerminalId,
};
use crate::support::{IdVec, Span};
use token_sets::AnyToken;
use tokens::Owner;

/// The grammar is whole only if the report has no error.
pub fn resolve(source: &str, file: &File<'_>, template_uses: Uses, report: &mut Report) -> Grammar {
    let grammar = Grammar {
        source: source.to_owned(),
        notation: file.notation,
        rules: IdVec::new(),
        terminals: vec![Terminal::default()].into(),
        kinds: IdVec::new(),
        modes: IdVec::new(),
        levels: IdVec::new(),
        starts: Vec::new(),
        lookahead: Lookahead::default(),
        layout: None,
        fragments: Vec::new(),
        ignores_case: file.declarations.ignores_case,
        templates: file.templates.iter().map(template).collect(),
        template_uses,
        negations: IndexSet::new(),
    };
    let mut resolver = Resolver {
        file,
        report,
        grammar,
        names: HashMap::new(),
        literals: HashMap::new(),
        kinds: HashMap::new(),
        level_names: HashMap::new(),
        undefined: HashSet::new(),
        speller: Speller::default(),
        no_symbols: HashMap::new(),
        any_token: AnyToken::NotNeeded,
        parts: 0,
    };
    resolver.declare_tokens();
    resolver.declare_layout_tokens();
    resolver.declare_fragments();
    let rules = resolver.declare_rules();
    resolver.declare_templates();
    resolver.declare_starts();
    resolver.define_rules(&rules);
    let in_use = tokens::reachable_terminals(&resolver.grammar);
    if matches!(resolver.any_token, AnyToken::Needed) && !resolver.report.has_errors() {
        resolver.learn_all_tokens(&in_use);
        resolver.define_rules(&rules);
    }
    resolver.declare_levels();
    resolver.assign_levels(&rules);
    resolver.declare_greedy();
    resolver.declare_soft();
    resolver.declare_lookahead();
    resolver.declare_contextual();
    resolver.declare_descriptions();
    resolver.declare_layout_brackets();

    let Resolver { mut grammar, .. } = resolver;
    report.enforce(limits::RULES, grammar.rules.iter().map(|rule| rule.span));
    report.enforce(limits::KINDS, grammar.kinds.iter().map(|kind| kind.span));
    report.enforce(limits::TERMINALS, grammar.terminals.iter().skip(1).map(|terminal| terminal.span));
    report.enforce(limits::LEVELS, grammar.levels.iter().map(|level| level.span));
    if !report.has_errors() {
        tokens::add_implied_patterns(&mut grammar, &in_use);
    }
    grammar
}

struct Resolver<'a, 'r> {
    file: &'a File<'a>,
    report: &'r mut Report,
    grammar: Grammar,
    /// Rules and declared tokens.
    names: HashMap<&'a str, Symbol>,
    literals: HashMap<Literal, Owner>,
    kinds: HashMap<&'a str, KindId>,
    /// The names that only a precedence line gives, such as `NEGATE`.
    level_names: HashMap<&'a str, (LevelId, Span)>,
    /// Each is reported once.
    undefined: HashSet<&'a str>,
    speller: Speller,
    /// Templates and fragments, and why a rule cannot use each as a symbol.
    no_symbols: HashMap<&'a str, &'static str>,
    any_token: AnyToken,
    /// How many of the current alternative have been resolved.
    parts: usize,
}

impl<'a> Resolver<'a, '_> {
    /// What a symbol means, making a terminal of a literal that is new. `None` after an error.
    fn symbol(&mut self, symbol: &syntax::Symbol<'a>) -> Option<Symbol> {
        let word = symbol.word;
        if let Some(literal) = &symbol.literal {
            return self.literal(literal, word).map(Symbol::Terminal);
        }
        match (self.named(word.text), self.file.notation) {
            (Some(symbol), _) => Some(symbol),
            (None, Notation::Textbook) if !self.no_symbols.contains_key(word.text) => {
                self.literal(&exact(word.text), word).map(Symbol::Terminal)
            }
            (None, _) => {
                self.undefined_symbol(word);
                None
            }
        }
    }

    /// The same for a declaration that is only about what the grammar has, and so makes no terminal.
    fn existing_symbol(&mut self, symbol: &syntax::Symbol<'a>) -> Option<Symbol> {
        let word = symbol.word;
        match &symbol.literal {
            Some(literal) if !self.is_known(literal) => self.needless(word, "is no token of the grammar"),
            None if self.named(word.text).is_none() && !self.is_known(&exact(word.text)) => {
                self.undefined_symbol(word)
            }
            _ => return self.symbol(symbol),
        }
        None
    }

    fn named(&self, name: &str) -> Option<Symbol> {
        let is_end = name == "$" || self.file.notation == Notation::Textbook && TEXTBOOK_END.contains(&name);
        self.names.get(name).copied().or(is_end.then_some(Symbol::Terminal(TerminalId::END)))
    }

    /// Whether a symbol stands for nothing at all.
    fn is_empty(&self, symbol: &syntax::Symbol<'a>) -> bool {
        let text = symbol.word.text;
        syntax::EMPTY.contains(&text)
            || self.file.notation == Notation::Textbook
                && TEXTBOOK_EMPTY.contains(&text)
                && !self.names.contains_key(text)
    }

    /// Enters the name of a rule or a token, which has been checked to be new.
    fn define(&mut self, name: Word<'a>, symbol: Symbol) {
        if name.text == "$" || syntax::EMPTY.contains(&name.text) {
            self.misused(name, "has a meaning of its own, and cannot be defined");
        } else if self.file.notation == Notation::Full && !is_name(name.text) {
            let error =
                Diagnostic::new(Code::Syntax, name.span, format!("{} is not a name", quote(name.text)));
            self.report
                .push(error.help("a name is made of letters, digits and `_`, and a token has no type"));
        }
        self.names.insert(name.text, symbol);
    }

    fn span_of(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Rule(rule) => self.grammar.rules[rule].span,
            Symbol::Terminal(terminal) => self.grammar.terminals[terminal].span,
        }
    }

    fn undefined_symbol(&mut self, word: Word<'a>) {
        let Word { text, span } = word;
        if self.file.excused.contains(text) || !self.undefined.insert(text) || self.report.is_full() {
            return;
        }
        if let Some(complaint) = self.no_symbols.get(text) {
            return self.misused(word, complaint);
        }
        let rules = self.file.rules.iter().map(|rule| rule.name.text);
        let tokens = self.file.declarations.tokens.iter().map(|token| token.name.text);
        let error = Diagnostic::new(
            Code::UndefinedSymbol,
            span,
            format!("no rule or token is named {}", quote(text)),
        );
        let error = if TEXTBOOK_END.contains(&text) || text == "EOI" {
            error.replacement("the end of input is written `$`, and may be left out", "$")
        } else if TEXTBOOK_EMPTY.contains(&text) {
            error.replacement("an empty alternative is written `ε`, or left blank", "ε")
        } else if let Some(nearest) = self.speller.nearest(text, &mut rules.chain(tokens)) {
            error.meant_as(nearest)
        } else if is_name(text) {
            let written = quote_literal(text);
            let error = error
                .help(format!("define it as a rule or with `%token`, or write {written} to match this text"));
            let quoting = Fix::new(&format!("write {written}"), vec![Edit::replace(span, literal(text))]);
            let is_start = self.file.declarations.starts.iter().any(|start| start.word.span == span);
            if is_start { error } else { error.with_fix(quoting) }
        } else {
            let text = text.trim_matches(['“', '”', '‘', '’']);
            error.replacement(
                format!("a literal is written in straight quotes: {}", quote_literal(text)),
                literal(text),
            )
        };
        let mut places = Vec::new();
        for alternative in syntax::alternatives(&self.file.rules) {
            for symbol in alternative.body.parts().filter_map(syntax::Expr::symbol) {
                if symbol.word.text == text {
                    places.push(symbol.word.span);
                }
            }
        }
        self.report.push(error.repeated_at(&places));
    }

    fn misused(&mut self, word: Word<'_>, complaint: &str) {
        self.report.push(Diagnostic::new(
            Code::MisusedSymbol,
            word.span,
            format!("{} {complaint}", quote(word.text)),
        ));
    }
}

fn exact(text: &str) -> Literal {
    Literal { text: text.to_owned(), ignores_case: false }
}

fn template(written: &syntax::Template<'_>) -> Template {
    Template { name: written.name.text.to_owned(), span: written.name.span, definition: written.span }
}
