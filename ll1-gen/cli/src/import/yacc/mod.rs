//! The grammars of yacc and Bison, production for production.

mod automaton;
mod lexer;
mod syntax;

use std::collections::{HashMap, HashSet};

use ll1_gen::tooling::diagnostic::{Code, Diagnostic};
use ll1_gen::tooling::grammar::{Associativity, Notation, Span};

use super::characters::skip_white_space;
use super::draft::{Draft, Level, Precedence, Rule, Token, merged};
use super::expr::Expr;
use super::remarks::{Remarks, Translated, list, quote};
use lexer::Kind;
use syntax::{File, Production, Symbol};

/// The level of a production to which yacc gives none. No name in a yacc file has a space.
const NO_LEVEL: &str = "NO PRECEDENCE";

pub fn read(source: &str, remarks: &mut Remarks) -> Translated<Draft> {
    let file = syntax::parse(source, lexer::lex(source, remarks)?, remarks)?;
    let mut resolver = Resolver {
        rules: file.productions.iter().map(|production| production.name).collect(),
        meanings: HashMap::from([("YYEOF", Expr::EndOfInput)]),
        aliases: HashMap::new(),
        with_level: HashSet::new(),
        actions: HashMap::new(),
        draft: Draft::new(Notation::Full, Vec::new()),
        file: &file,
        remarks,
    };
    resolver.declare_tokens();
    resolver.declare_levels();
    for production in &file.productions {
        resolver.add(production);
    }
    resolver.declare_starts();
    let mut draft = resolver.draft;
    remarks.check()?;
    if draft.rules.is_empty() {
        return Err(
            remarks.syntax(Span::default(), "the file has no rule, such as `list: %empty | list item;`")
        );
    }

    draft.rules = merged(draft.rules);
    automaton::drop_idle_precedence(&mut draft);
    let precedences = || draft.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.precedence);
    let needs_added_level = precedences().any(|it| it.symbol == Expr::Name(NO_LEVEL.to_owned()));
    draft.levels.retain(|level| needs_added_level || !level.is_added);
    draft.respell();
    let unspelled: Vec<_> = draft.tokens.iter().map(|token| &token.name).collect();
    if !unspelled.is_empty() {
        remarks.left_out(
            None,
            format!("a yacc file has no lexer, so there is no pattern for {}", list(&unspelled)),
        );
    }
    skip_white_space(&mut draft, remarks);
    Ok(draft)
}

struct Resolver<'a, 'r> {
    file: &'a File<'a>,
    rules: HashSet<&'a str>,
    /// What each name of a token stands for.
    meanings: HashMap<&'a str, Expr>,
    aliases: HashMap<&'a str, Expr>,
    with_level: HashSet<Expr>,
    /// How many actions have stood in the middle of each rule.
    actions: HashMap<&'a str, usize>,
    draft: Draft,
    remarks: &'r mut Remarks,
}

impl<'a> Resolver<'a, '_> {
    fn declare_tokens(&mut self) {
        let mut descriptions = HashMap::new();
        for token in &self.file.tokens {
            let meaning = match token.symbol.kind {
                Kind::Name(name) if self.rules.contains(name) => {
                    let message = format!("{} is both a rule and a token", quote(name));
                    self.remarks.refuse(Diagnostic::new(Code::Duplicate, token.symbol.span, message));
                    continue;
                }
                Kind::Name(name) if token.is_end_of_input => {
                    self.meanings.insert(name, Expr::EndOfInput);
                    Expr::EndOfInput
                }
                Kind::Name(name) => {
                    descriptions.extend(token.alias.as_ref().map(|alias| (name, alias)));
                    self.token(name)
                }
                _ => self.symbol(&token.symbol),
            };
            self.aliases.extend(token.alias.as_deref().map(|alias| (alias, meaning)));
        }
        for token in &mut self.draft.tokens {
            token.description = descriptions.get(&*token.name).map(|&alias| alias.clone());
        }
    }

    /// A name that no production has stays the name of a level.
    fn declare_levels(&mut self) {
        let symbols = self.file.productions.iter().flat_map(|production| &production.symbols);
        let used: HashSet<_> =
            symbols.filter_map(|it| if let Kind::Name(name) = it.kind { Some(name) } else { None }).collect();
        for (associativity, line) in &self.file.levels {
            let mut symbols = Vec::new();
            for symbol in line {
                let meaning = match symbol.kind {
                    Kind::Name(name) if self.rules.contains(name) => {
                        let message =
                            format!("{} is a rule, but a precedence line takes tokens", quote(name));
                        self.remarks.refuse(Diagnostic::new(Code::MisusedSymbol, symbol.span, message));
                        continue;
                    }
                    Kind::Name(name) if used.contains(name) => self.token(name),
                    Kind::Name(name) => {
                        self.meanings.entry(name).or_insert(Expr::Name(name.to_owned())).clone()
                    }
                    _ => self.symbol(symbol),
                };
                if meaning == Expr::EndOfInput {
                    self.remarks.untranslatable(
                        symbol.span,
                        "a precedence for the end of input",
                        "remove it",
                    );
                } else if self.with_level.insert(meaning.clone()) {
                    symbols.push(meaning);
                } else {
                    let message = "this token already has a precedence";
                    self.remarks.refuse(Diagnostic::new(Code::Duplicate, symbol.span, message));
                }
            }
            if !symbols.is_empty() {
                self.draft.levels.push(Level {
                    associativity: *associativity,
                    symbols,
                    is_idle: false,
                    is_added: false,
                });
            }
        }
    }

    fn declare_starts(&mut self) {
        for start in &self.file.starts {
            match start.kind {
                Kind::Name(name) if self.rules.contains(name) => self.draft.starts.push(name.to_owned()),
                _ => {
                    _ = self.remarks.refuse(Diagnostic::new(
                        Code::UndefinedSymbol,
                        start.span,
                        "no rule has this name",
                    ))
                }
            }
        }
    }

    fn add(&mut self, production: &Production<'a>) {
        let (mut symbols, mut actions) = (Vec::new(), Vec::new());
        for symbol in &production.symbols {
            if symbol.kind != Kind::Code {
                symbols.push(self.symbol(symbol));
                continue;
            }
            let count = self.actions.entry(production.name).or_default();
            *count += 1;
            let name = format!("{} action {count}", production.name.trim_start_matches('_'));
            self.remarks.assumed(symbol.span, "an action in the middle of a production is an empty rule");
            symbols.push(Expr::Name(name.clone()));
            actions.push(Rule::new(name, symbol.span, Expr::EMPTY));
        }
        let precedence = self.precedence(production, &symbols);
        let mut rule = Rule::new(production.name, production.span, Expr::sequence(symbols));
        rule.alternatives[0].precedence = precedence;
        rule.comments.clone_from(&production.comments);
        self.draft.rules.push(rule);
        self.draft.rules.extend(actions);
    }

    /// In yacc every production has the level of its last token. In ll1 only an operator has a level without
    /// saying so, which is that of its last token that has one. So here each says what it has.
    fn precedence(&mut self, production: &Production<'a>, symbols: &[Expr]) -> Option<Precedence> {
        let is_token = |symbol: &&Expr| match symbol {
            Expr::Name(name) => self.meanings.contains_key(&**name),
            _ => true,
        };
        let lender = match &production.precedence {
            Some(Symbol { kind: Kind::Name(name), .. }) => self.meanings.get(name).cloned(),
            Some(symbol) => Some(self.symbol(symbol)),
            None if self.file.needs_explicit_precedence => None,
            None => symbols.iter().rfind(is_token).cloned(),
        };
        if let Some(symbol) = lender.filter(|lender| self.with_level.contains(lender)) {
            let is_operator = matches!(symbols.last(), Some(Expr::Name(last)) if last == production.name);
            return Some(Precedence { symbol, is_evident: is_operator && production.precedence.is_none() });
        }
        if !symbols.iter().any(|symbol| self.with_level.contains(symbol)) {
            return None;
        }
        // Without a level yacc shifts, as it does for a level below all others.
        let symbol = Expr::Name(NO_LEVEL.to_owned());
        if self.with_level.insert(symbol.clone()) {
            let level = Level {
                associativity: Associativity::Right,
                symbols: vec![symbol.clone()],
                is_added: true,
                is_idle: false,
            };
            self.draft.levels.insert(0, level);
        }
        Some(Precedence { symbol, is_evident: false })
    }

    fn symbol(&mut self, symbol: &Symbol<'a>) -> Expr {
        match &symbol.kind {
            &Kind::Name(name) if self.rules.contains(name) => Expr::Name(name.to_owned()),
            Kind::Name("error" | "YYerror") => {
                let message = "`error` is a token like any other: the parser recovers from errors by itself";
                self.remarks.assumed(symbol.span, message);
                self.token("error")
            }
            &Kind::Name(name) => {
                // A few rules that are quoted from a file come without its declarations.
                if !self.meanings.contains_key(name) && self.file.has_sections && name != "YYUNDEF" {
                    let message = format!("no rule or token is named {}", quote(name));
                    self.remarks.refuse(Diagnostic::new(Code::UndefinedSymbol, symbol.span, message));
                }
                self.token(name)
            }
            Kind::String(text) if self.aliases.contains_key(&**text) => self.aliases[&**text].clone(),
            Kind::Character(text) if text == "\0" => Expr::EndOfInput,
            Kind::Character(text) | Kind::String(text) if !text.is_empty() => Expr::text(text),
            _ => {
                self.remarks.syntax(symbol.span, "a literal cannot be empty");
                Expr::EMPTY
            }
        }
    }

    /// Declares a token, unless that has been done.
    fn token(&mut self, name: &'a str) -> Expr {
        let declare = || {
            self.draft.tokens.push(Token::new(name, None));
            Expr::Name(name.to_owned())
        };
        self.meanings.entry(name).or_insert_with(declare).clone()
    }
}
