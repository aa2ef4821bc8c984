//! The lexer at the level of tokens, from a grammar's text to what `ll1-rt` makes of an input.

mod conditions;
mod contextual;
mod delimited;
mod fragments;
mod invalid;
mod limits;
mod matching;
mod oracle;
mod random;

use ll1_gen::tooling::diagnostic::Diagnostic;
use ll1_gen::tooling::grammar::Grammar;
use ll1_rt::lexer::{Stream, Trivia, lex, unterminated};
use ll1_rt::tables::END;
use ll1_rt::tokens::Lexeme;
use ll1_tables::lexer;

/// What most of the grammars here begin with.
const BASICS: &str = r"%token NAME = /[a-z]+/; %token NUM = /[0-9]+/; %skip SPACE = /[ \t\r\n]+/;";

/// The name that these tests give to the invalid kind.
const INVALID: &str = "?";

struct Lexer {
    built: lexer::Lexer,
    /// By kind.
    names: Vec<String>,
}

/// A token or a piece of trivia.
#[derive(Debug, PartialEq, Eq)]
struct Piece<'a> {
    name: &'a str,
    text: &'a str,
    is_trivia: bool,
}

impl Lexer {
    fn new(source: &str) -> Self {
        Self::try_new(source).unwrap_or_else(|diagnostics| panic!("{source}\n{diagnostics:#?}"))
    }

    /// For declarations without rules.
    fn of_tokens(declarations: &str) -> Self {
        Self::new(&format!("{declarations} start = ;"))
    }

    fn try_new(source: &str) -> Result<Self, Vec<Diagnostic>> {
        let (grammar, mut diagnostics) = (read(source), Vec::new());
        let built = lexer::build(&grammar, &mut diagnostics);
        diagnostics.retain(Diagnostic::is_error);
        let built = built.ok_or(diagnostics)?;
        let names = grammar.json_names().iter().cloned().chain([INVALID.to_owned()]).collect();
        Ok(Self { built, names })
    }

    /// The whole text in pieces. Checks that the fast lexer agrees with the exact one, and loses nothing.
    fn pieces<'a>(&'a self, text: &'a str) -> Vec<Piece<'a>> {
        let piece = |Lexeme { kind, start, end }, is_trivia| Piece {
            name: &self.names[usize::from(kind)],
            text: &text[start as usize..end as usize],
            is_trivia,
        };
        let pieces = self.built.with_tables(|tables| {
            let tokens = lex(&tables, text);
            assert!(tokens.iter().eq(Stream::new(&tables, text)), "the lexers differ on {text:?}");
            let (mut pieces, mut position) = (Vec::new(), 0);
            for token in tokens.iter() {
                let gap = Trivia::new(&tables, text, &tokens, position..token.start);
                pieces.extend(gap.map(|trivia| piece(trivia, true)));
                pieces.push(piece(token, false));
                position = token.end;
            }
            assert_eq!(pieces.pop(), Some(piece(Lexeme { kind: END, start: 0, end: 0 }, false)));
            pieces
        });
        assert!(pieces.iter().map(|piece| piece.text).collect::<String>() == text);
        pieces
    }

    /// The tokens with a space between them, each as `NAME(text)` or as the literal that it is.
    fn show(&self, text: &str) -> String {
        let show =
            |Piece { name, text, .. }| if name == text { name.to_owned() } else { format!("{name}({text})") };
        self.pieces(text).into_iter().filter(|piece| !piece.is_trivia).map(show).collect::<Vec<_>>().join(" ")
    }

    /// The name and the opener's span of each unterminated token.
    fn unterminated(&self, text: &str) -> Vec<(&str, std::ops::Range<u32>)> {
        self.built.with_tables(|tables| {
            let mut stream = Stream::new(&tables, text);
            let tokens = std::iter::from_fn(|| Some((stream.mode(), stream.next()?)));
            let openers = tokens.filter_map(|(mode, token)| unterminated(&tables, text, mode, token));
            openers.map(|opener| (&*self.names[usize::from(opener.kind)], opener.start..opener.end)).collect()
        })
    }
}

fn read(source: &str) -> Grammar {
    let mut diagnostics = Vec::new();
    ll1_gen::tooling::read(source, &mut diagnostics).unwrap_or_else(|| panic!("{source}\n{diagnostics:#?}"))
}

/// The code of each error that the lexer has for some declarations, and the text that it points at.
fn refusals(declarations: &str) -> Vec<(&'static str, &str)> {
    let diagnostics = Lexer::try_new(&format!("{declarations} start = ;")).err().unwrap_or_default();
    diagnostics.iter().map(|error| (error.code.name(), &declarations[error.primary.span.range()])).collect()
}

/// The same for the warnings about a whole grammar, whose lexer must build.
fn warnings(source: &str) -> Vec<(&'static str, &str)> {
    let mut found = Vec::new();
    assert!(lexer::build(&read(source), &mut found).is_some(), "{source}\n{found:#?}");
    found.iter().map(|warning| (warning.code.name(), &source[warning.primary.span.range()])).collect()
}
