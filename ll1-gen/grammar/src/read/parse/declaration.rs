//! Declarations, which both notations share.

use super::starts::{self, KEYWORDS};
use super::{Parsed, Parser, habits};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Associativity, Closer, Fragment, Matcher};
use crate::read::nearest::Speller;
use crate::read::report::quote;
use crate::read::syntax::{Action, Layout, Level, Lookahead, Pattern, Symbol, Token, Word};

impl<'a> Parser<'a, '_> {
    /// The declaration whose keyword is next, inside the braces of `mode` or outside all.
    pub(super) fn declaration(&mut self, mode: Option<Word<'a>>) {
        let doc = self.cursor.doc();
        let Some(keyword) = self.cursor.directive() else { return };
        self.cursor.bump(keyword.text.len());
        let parsed = match keyword.text {
            "%token" | "%skip" => self.tokens(keyword, doc, mode),
            "%mode" => self.mode(),
            "%left" => self.level(keyword, Associativity::Left),
            "%right" => self.level(keyword, Associativity::Right),
            "%nonassoc" => self.level(keyword, Associativity::None),
            "%start" => self.symbols("a rule").map(|rules| self.declarations.starts.extend(rules)),
            "%greedy" => self.symbols("a token").map(|tokens| self.declarations.greedy.extend(tokens)),
            "%soft" => self.symbols("a token").map(|tokens| self.declarations.soft.push(tokens)),
            "%lookahead" => self.lookahead(keyword),
            "%contextual" => {
                self.symbols("a token").map(|tokens| self.declarations.contextual.extend(tokens))
            }
            "%layout" => self.layout(keyword),
            "%fragment" => self.fragment(),
            "%describe" => self.description(),
            "%ignore_case" => {
                self.declarations.ignores_case = true;
                Ok(())
            }
            _ => {
                self.excuse(self.cursor.word_before(&[';', '=']).text);
                Err(self.fail(unknown_declaration(keyword)))
            }
        };
        if parsed.and_then(|()| self.end_of_declaration(keyword)).is_err() {
            self.recover();
        }
    }

    fn end_of_declaration(&mut self, keyword: Word<'a>) -> Parsed<()> {
        if !self.cursor.eat(";") && keyword.text != "%mode" {
            let at_next =
                self.at_end_of_list() || self.cursor.at("}") || starts::full_rule(self.cursor).is_some();
            if !at_next && !self.cursor.starts_line() {
                return Err(self.fail(self.expected("`;`")));
            }
            self.missing_semicolon(&format!("this `{}`", keyword.text));
        }
        Ok(())
    }

    /// `N = pattern`, or names alone.
    fn tokens(&mut self, keyword: Word<'a>, doc: Option<String>, mode: Option<Word<'a>>) -> Parsed<()> {
        let is_trivia = keyword.text == "%skip";
        let token = |name| Token { name, doc: doc.clone(), is_trivia, mode, pattern: None };
        let name = self.token_name(keyword)?;
        if self.cursor.eat("=") {
            let (pattern, parsed) = match self.pattern() {
                Ok(pattern) => (Some(pattern), Ok(())),
                Err(reported) => (None, Err(reported)),
            };
            self.declarations.tokens.push(Token { pattern, ..token(name) });
            return parsed;
        }
        self.declarations.tokens.push(token(name));
        while !self.at_end_of_list() && !self.cursor.at("}") {
            let name = self.token_name(keyword)?;
            self.declarations.tokens.push(token(name));
        }
        Ok(())
    }

    fn token_name(&mut self, keyword: Word<'a>) -> Parsed<Word<'a>> {
        let name = self.cursor.word_before(&[';', '=', ',', '"']);
        if name.text.is_empty()
            || name.text.starts_with(['/', '\''])
            || name.text == ":"
            || starts::declaration(self.cursor)
        {
            self.excuse(self.cursor.rest().split([';', '%', '\n', '\r']).next().unwrap_or_default());
            let help =
                format!("write `{0} NAME = /regex/;`, `{0} NAME = \"text\";` or `{0} A B C;`", keyword.text);
            return Err(self.fail(self.expected("a token's name").help(help)));
        }
        Ok(self.take(name))
    }

    fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let (span, matcher) = if self.at_quote() {
            self.literal().map(|(word, literal)| (word.span, Matcher::Literal(literal)))?
        } else if self.cursor.at("/") {
            self.regex().map(|(span, regex)| (span, Matcher::Regex(regex)))?
        } else {
            let help = "a regex goes between slashes, and a literal between straight quotes";
            return Err(self.fail(self.expected("a pattern").help(help)));
        };
        let closer = if self.cursor.eat_keyword("until") { Some(self.closer()?) } else { None };
        let action = if self.cursor.eat_keyword("push") {
            self.expect("(")?;
            let mode = self.expect_name("a mode")?;
            self.expect(")")?;
            Some(Action::Push(mode))
        } else {
            self.cursor.eat_keyword("pop").then_some(Action::Pop)
        };
        if self.cursor.at("|") {
            let help = "a token has one pattern: put the choice in a regex, `/a|b/`, or in a rule";
            return Err(self.fail(self.expected("`;`").help(help)));
        }
        Ok(Pattern { matcher, span, closer, action })
    }

    fn closer(&mut self) -> Parsed<Closer> {
        if !self.at_quote() {
            return Err(self.fail(self.expected("the closer, in quotes")));
        }
        let (word, literal) = self.literal()?;
        if literal.ignores_case {
            return Err(self.fail(Diagnostic::new(
                Code::Syntax,
                word.span,
                "a closer cannot ignore letter case",
            )));
        }
        Ok(Closer { text: literal.text, nested: self.cursor.eat_keyword("nested"), span: word.span })
    }

    fn mode(&mut self) -> Parsed<()> {
        let name = self.expect_name("the mode's name")?;
        self.declarations.modes.push(name);
        self.expect("{")?;
        while !self.cursor.eat("}") {
            if self.cursor.directive().is_some_and(|keyword| matches!(keyword.text, "%token" | "%skip")) {
                self.declaration(Some(name));
                continue;
            }
            self.fail(self.expected("`%token`, `%skip` or `}`").also(name.span, "in this mode"));
            if self.at_next_item() || self.report.is_full() {
                self.owes_brace = true;
                break;
            }
            self.recover();
        }
        Ok(())
    }

    fn level(&mut self, keyword: Word<'a>, associativity: Associativity) -> Parsed<()> {
        let symbols = self.symbols("a token")?;
        let span = self.cursor.span_from(keyword.span.start);
        self.declarations.levels.push(Level { associativity, span, symbols });
        Ok(())
    }

    fn lookahead(&mut self, keyword: Word<'a>) -> Parsed<()> {
        let symbols = if self.at_end_of_list() { Vec::new() } else { self.symbols("a rule or a token")? };
        self.declarations.lookahead.push(Lookahead { keyword, symbols });
        Ok(())
    }

    fn layout(&mut self, keyword: Word<'a>) -> Parsed<()> {
        let symbols = self.symbols("the name of the token that ends a line")?;
        let span = self.cursor.span_from(keyword.span.start);
        let mut parts = symbols.splitn(2, |symbol| symbol.word.text == "except");
        let (names, brackets) = (parts.next().unwrap_or_default(), parts.next());
        let (pairs, odd) = brackets.unwrap_or_default().as_chunks();
        let (place, message) = match (names, odd) {
            ([_, _, _], [last]) => (last.word.span, format!("{} has no closer", quote(last.word.text))),
            _ if brackets.is_some() && pairs.is_empty() => {
                (span, "`except` takes pairs of brackets".to_owned())
            }
            ([newline, indent, dedent], _) if names.iter().all(|name| name.literal.is_none()) => {
                let names = [newline.word, indent.word, dedent.word];
                self.declarations.layouts.push(Layout { keyword, span, names, brackets: pairs.to_vec() });
                return Ok(());
            }
            _ => (span, "`%layout` takes the names of three tokens".to_owned()),
        };
        for name in names {
            self.excuse(name.word.text);
        }
        let help = r#"write it as in `%layout NEWLINE INDENT DEDENT except "(" ")" "[" "]";`"#;
        Err(self.fail(Diagnostic::new(Code::Syntax, place, message).help(help)))
    }

    fn fragment(&mut self) -> Parsed<()> {
        let name = self.expect_name("the fragment's name")?;
        self.expect("=")?;
        if !self.cursor.at("/") {
            return Err(
                self.fail(self.expected("a regex").help("write it as in `%fragment DIGITS = /[0-9]+/;`"))
            );
        }
        let (span, regex) = self.regex()?;
        self.declarations.fragments.push(Fragment {
            name: name.text.to_owned(),
            name_span: name.span,
            regex,
            span,
        });
        Ok(())
    }

    fn description(&mut self) -> Parsed<()> {
        let symbols = self.symbols("a rule or a token")?;
        let help = r#"write it as in `%describe NAME "a name";`"#;
        let [symbol, Symbol { word, literal: Some(literal) }] = &symbols[..] else {
            let span = self.cursor.span_from(symbols[0].word.span.start);
            let error =
                Diagnostic::new(Code::Syntax, span, "`%describe` takes one symbol, and a text in quotes");
            return Err(self.fail(error.help(help)));
        };
        if literal.text.contains(char::is_control) || literal.text.chars().all(char::is_whitespace) {
            let error = Diagnostic::new(Code::Syntax, word.span, "a description is some words on one line");
            return Err(self.fail(error.help(help)));
        }
        self.declarations.descriptions.push((symbol.clone(), literal.text.clone()));
        Ok(())
    }

    /// One or more symbols, in the spelling of either notation, since the first rule may be yet to come.
    fn symbols(&mut self, what: &str) -> Parsed<Vec<Symbol<'a>>> {
        let mut symbols = Vec::new();
        while symbols.is_empty() || !self.at_end_of_list() {
            if self.at_quote() {
                symbols.push(self.quoted_symbol()?);
                continue;
            }
            let word = self.cursor.word_before(&[';', '"']);
            let has_comma = word.text.ends_with(',') && (word.text != "," || self.cursor.is_joined());
            if word.text.is_empty() || self.at_end_of_list() {
                return Err(self.fail(self.expected(what)));
            } else if has_comma {
                let error = Diagnostic::new(Code::Syntax, word.span, "a declaration has no commas");
                self.report.push(error.help("separate its symbols with white space"));
                self.excuse(word.text);
                self.cursor.bump(word.text.len());
            } else {
                symbols.push(self.take(word).into());
            }
        }
        Ok(symbols)
    }

    fn at_end_of_list(&self) -> bool {
        self.cursor.at(";") || self.at_next_item() || self.cursor.starts_line() && self.cursor.at("%%")
    }
}

fn unknown_declaration(keyword: Word<'_>) -> Diagnostic {
    let error =
        Diagnostic::new(Code::Syntax, keyword.span, format!("unknown declaration {}", quote(keyword.text)));
    if let Some(advice) = habits::foreign_declaration(keyword.text) {
        error.help(advice)
    } else if let Some(nearest) = Speller::default().nearest(keyword.text, &mut KEYWORDS.into_iter()) {
        error.meant_as(nearest)
    } else {
        error.help(format!("the declarations are {}", KEYWORDS.join(", ")))
    }
}
