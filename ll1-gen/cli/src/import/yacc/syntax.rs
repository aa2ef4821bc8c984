//! The declarations and productions of a yacc file, with no name looked up.

use std::iter::Peekable;
use std::vec;

use ll1_gen::tooling::grammar::{Associativity, Span};

use super::lexer::{Kind, Lexeme};
use crate::import::remarks::{Refused, Remarks, Translated, quote};

/// What only concerns the generated C, and so has no bearing on the language.
const IGNORED: [&str; 35] = [
    "%code",
    "%debug",
    "%define",
    "%defines",
    "%destructor",
    "%error-verbose",
    "%expect",
    "%expect-rr",
    "%file-prefix",
    "%fixed-output-files",
    "%header",
    "%ident",
    "%initial-action",
    "%language",
    "%lex-param",
    "%locations",
    "%name-prefix",
    "%no-lines",
    "%nondeterministic-parser",
    "%nterm",
    "%output",
    "%param",
    "%parse-param",
    "%printer",
    "%pure-parser",
    "%require",
    "%skeleton",
    "%token-table",
    "%type",
    "%union",
    "%verbose",
    "%yacc",
    "%glr-parser",
    "%default-prec",
    "%no-default-prec",
];

#[derive(Default)]
pub struct File<'a> {
    pub tokens: Vec<Token<'a>>,
    pub levels: Vec<(Associativity, Vec<Symbol<'a>>)>,
    pub starts: Vec<Symbol<'a>>,
    pub productions: Vec<Production<'a>>,
    /// After `%no-default-prec`, only `%prec` gives a production a level.
    pub needs_explicit_precedence: bool,
    pub has_sections: bool,
}

pub struct Token<'a> {
    pub symbol: Symbol<'a>,
    pub alias: Option<String>,
    pub is_end_of_input: bool,
}

/// A name, a character, a string or an action.
#[derive(Clone)]
pub struct Symbol<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

pub struct Production<'a> {
    pub name: &'a str,
    pub span: Span,
    pub comments: Vec<String>,
    /// With the actions that are not at its end.
    pub symbols: Vec<Symbol<'a>>,
    pub precedence: Option<Symbol<'a>>,
}

pub fn parse<'a>(source: &'a str, lexemes: Vec<Lexeme<'a>>, remarks: &mut Remarks) -> Translated<File<'a>> {
    if let Some(code) = lexemes.iter().find(|it| matches!(it.kind, Kind::Code | Kind::Prologue | Kind::Tag)) {
        remarks.left_out(
            code.span,
            "code and types are left out: the parser builds a tree, for your code to walk",
        );
    }
    let mut parser =
        Parser { source, lexemes: lexemes.into_iter().peekable(), file: File::default(), remarks };
    while let Some(Lexeme { kind, span, comments }) = parser.lexemes.next() {
        match (kind, parser.file.productions.last()) {
            (Kind::Section, _) => parser.file.has_sections = true,
            (Kind::Prologue | Kind::Sign(';'), _) => {}
            (Kind::Directive(keyword), _) => parser.declaration(keyword, span)?,
            (Kind::Head(name), _) => parser.production(name, span, comments)?,
            (Kind::Sign('|'), Some(last)) => parser.production(last.name, last.span, Vec::new())?,
            _ => return Err(parser.unexpected(span, "a rule or a declaration")),
        }
    }
    Ok(parser.file)
}

struct Parser<'a, 'r> {
    source: &'a str,
    lexemes: Peekable<vec::IntoIter<Lexeme<'a>>>,
    file: File<'a>,
    remarks: &'r mut Remarks,
}

impl<'a> Parser<'a, '_> {
    fn declaration(&mut self, keyword: &str, span: Span) -> Translated<()> {
        let keyword = keyword.replace('_', "-");
        let associativity = match &*keyword {
            "%token" | "%term" | "%0" => {
                self.symbols(true);
                return Ok(());
            }
            "%start" => {
                while let Some(start) = self.next_if(|kind| matches!(kind, Kind::Name(_))) {
                    self.file.starts.push(start);
                }
                return Ok(());
            }
            "%left" | "%<" => Associativity::Left,
            // Where Bison lacks an associativity it shifts.
            "%right" | "%>" | "%precedence" => Associativity::Right,
            "%nonassoc" | "%binary" | "%2" => Associativity::None,
            _ if IGNORED.contains(&&*keyword) => {
                if keyword.ends_with("default-prec") {
                    self.file.needs_explicit_precedence = keyword.starts_with("%no");
                }
                let is_argument = |kind: &Kind<'_>| {
                    !matches!(kind, Kind::Directive(_) | Kind::Section | Kind::Head(_) | Kind::Sign(';'))
                };
                while self.next_if(is_argument).is_some() {}
                return Ok(());
            }
            _ => {
                let help = "Bison has no such declaration; remove it, if it has no bearing on the language";
                return Err(self.remarks.untranslatable(span, &quote(&keyword), help));
            }
        };
        let symbols = self.symbols(false);
        self.file.levels.push((associativity, symbols));
        Ok(())
    }

    /// Each symbol may have a type, a number and, in a `%token`, an alias.
    fn symbols(&mut self, declares_aliases: bool) -> Vec<Symbol<'a>> {
        let mut symbols = Vec::new();
        loop {
            while self.next_if(|kind| matches!(kind, Kind::Tag | Kind::Sign(','))).is_some() {}
            let Some(symbol) = self.next_if(is_symbol) else { return symbols };
            let number = self.next_if(|kind| matches!(kind, Kind::Number(_)));
            let is_end_of_input =
                number.is_some_and(|it| self.source[it.span.range()].trim_matches(['0', 'x']).is_empty());
            let takes_alias = declares_aliases && !matches!(symbol.kind, Kind::String(_));
            let alias = match self.next_if(|kind| takes_alias && matches!(kind, Kind::String(_))) {
                Some(Symbol { kind: Kind::String(alias), .. }) => Some(alias),
                _ => None,
            };
            if declares_aliases {
                self.file.tokens.push(Token { symbol: symbol.clone(), alias, is_end_of_input });
            }
            symbols.push(symbol);
        }
    }

    fn production(&mut self, name: &'a str, span: Span, comments: Vec<String>) -> Translated<()> {
        let mut production = Production { name, span, comments, symbols: Vec::new(), precedence: None };
        let is_inside = |kind: &Kind<'_>| match kind {
            Kind::Directive(keyword) => {
                ["%prec", "%=", "%empty", "%dprec", "%merge", "%?", "%expect", "%expect-rr"].contains(keyword)
            }
            _ => !matches!(kind, Kind::Head(_) | Kind::Section | Kind::Prologue | Kind::Sign(';' | '|')),
        };
        while let Some(symbol) = self.next_if(is_inside) {
            if matches!(symbol.kind, Kind::Directive(_)) {
                self.next_if(|kind| matches!(kind, Kind::Number(_)));
            }
            match symbol.kind {
                Kind::Directive("%prec" | "%=") => {
                    production.precedence = self.next_if(is_symbol);
                    if production.precedence.is_none() {
                        return Err(self.remarks.syntax(symbol.span, "`%prec` needs a token after it"));
                    }
                }
                Kind::Directive("%?") => {
                    let help = "a grammar holds no code: remove it, and test the tree instead";
                    self.remarks.untranslatable(symbol.span, "a semantic predicate", help);
                }
                Kind::Directive("%dprec" | "%merge") => {
                    let message =
                        "`%dprec` and `%merge` are left out: of two trees, that of the earlier rule wins";
                    self.remarks.left_out(symbol.span, message);
                }
                // Old versions wrote `=` before an action.
                Kind::Directive(_) | Kind::Tag | Kind::Sign('=') => {}
                Kind::Sign(_) | Kind::Number(_) => {
                    return Err(self.unexpected(symbol.span, "a symbol, `|` or `;`"));
                }
                _ => production.symbols.push(symbol),
            }
        }
        production.symbols.pop_if(|last| last.kind == Kind::Code);
        self.file.productions.push(production);
        Ok(())
    }

    fn next_if(&mut self, holds: impl Fn(&Kind<'a>) -> bool) -> Option<Symbol<'a>> {
        self.lexemes.next_if(|next| holds(&next.kind)).map(|Lexeme { kind, span, .. }| Symbol { kind, span })
    }

    fn unexpected(&mut self, span: Span, what: &str) -> Refused {
        self.remarks.syntax(span, format!("expected {what}, found {}", quote(&self.source[span.range()])))
    }
}

fn is_symbol(kind: &Kind<'_>) -> bool {
    matches!(kind, Kind::Name(_) | Kind::Character(_) | Kind::String(_))
}
