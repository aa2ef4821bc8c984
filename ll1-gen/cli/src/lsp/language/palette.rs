//! Tells keywords, strings, numbers and comments, of which a grammar says nothing.

use ll1_gen::tooling::grammar::{Grammar, Id, Matcher, ModeAction, ModeId, Terminal};
use ll1_rt::{Piece, RawKind, Untyped};
use lsp_types::SemanticTokenType;

use super::Language;
use crate::lsp::highlights::Highlight;
use crate::print::tree::Tree;

pub const QUOTES: [char; 3] = ['"', '\'', '`'];

/// For each kind of token.
pub struct Palette(Vec<Colour>);

#[derive(Clone)]
enum Colour {
    Always(SemanticTokenType),
    /// A mark.
    Never,
    ByText,
}

pub fn highlights(language: &Language, tree: &Tree) -> Vec<Highlight> {
    tree.pieces().filter_map(|piece| language.palette.highlight(piece)).collect()
}

/// A literal that is completed and coloured as a word.
pub fn is_keyword(literal: &str) -> bool {
    literal.contains(char::is_alphabetic)
}

impl Palette {
    pub fn new(grammar: &Grammar) -> Self {
        let mut colours: Vec<_> = grammar.terminals.iter().map(colour_of).collect();
        let string = Colour::Always(SemanticTokenType::STRING);
        for pattern in grammar.modes.iter().flat_map(|mode| &mode.patterns) {
            let colour = &mut colours[pattern.terminal.index()];
            if pattern.closer.is_some() && matches!(colour, Colour::ByText) {
                *colour = string.clone();
            }
            // What a quote opens is a string, in which only what leads to other modes is not text.
            if let (Matcher::Literal(opener), Some(ModeAction::Push(mode))) =
                (&pattern.matcher, pattern.action)
                && opener.text.ends_with(QUOTES)
                && mode != ModeId::MAIN
            {
                *colour = string.clone();
                let patterns = grammar.modes[mode].patterns.iter();
                for inner in patterns.filter(|it| !matches!(it.action, Some(ModeAction::Push(_)))) {
                    colours[inner.terminal.index()] = string.clone();
                }
            }
        }
        Self(colours)
    }

    /// The colour of a piece, without the white space round it.
    pub fn highlight(&self, piece: Piece<'_, Untyped>) -> Option<Highlight> {
        let (RawKind(kind), text) = (piece.kind()?, piece.text().trim());
        let colour = match (piece, self.0.get(usize::from(kind))?) {
            (Piece::Trivia(_), _) if is_blank(text) => return None,
            (Piece::Trivia(_), _) => SemanticTokenType::COMMENT,
            (_, Colour::Always(colour)) => colour.clone(),
            (_, Colour::ByText) if is_quoted(text) => SemanticTokenType::STRING,
            (_, Colour::ByText) if is_numeric(text) => SemanticTokenType::NUMBER,
            (_, Colour::ByText | Colour::Never) => return None,
        };
        let start = piece.span().end - piece.text().trim_start().len();
        (!text.is_empty()).then_some((start..start + text.len(), colour))
    }
}

fn colour_of(terminal: &Terminal) -> Colour {
    let name = terminal.name.as_deref().unwrap_or_default().to_lowercase();
    let says = |words: &[&str]| name.split(['_', '-']).any(|word| words.contains(&word));
    match &terminal.literal {
        Some(literal) if is_keyword(&literal.text) => Colour::Always(SemanticTokenType::KEYWORD),
        Some(_) => Colour::Never,
        None if says(&["comment"]) => Colour::Always(SemanticTokenType::COMMENT),
        None if says(&["string", "str"]) => Colour::Always(SemanticTokenType::STRING),
        None if says(&["number", "num", "numeral", "int", "integer", "float"]) => {
            Colour::Always(SemanticTokenType::NUMBER)
        }
        None if says(&["keyword", "boolean", "bool"]) => Colour::Always(SemanticTokenType::KEYWORD),
        None => Colour::ByText,
    }
}

/// Some languages skip commas, and many a backslash at the end of a line.
fn is_blank(trivia: &str) -> bool {
    trivia.chars().all(|character| character.is_whitespace() || matches!(character, ',' | '\\' | '\u{FEFF}'))
}

/// Also with a prefix, as in `r"…"`.
fn is_quoted(text: &str) -> bool {
    let mut characters = text.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '@').chars();
    let (opener, closer) = (characters.next(), characters.next_back());
    // `E''` is a name with primes.
    let is_primed =
        text.starts_with(char::is_alphabetic) && text.trim_end_matches('\'').chars().all(char::is_alphabetic);
    opener == closer && opener.is_some_and(|quote| QUOTES.contains(&quote)) && !is_primed
}

fn is_numeric(text: &str) -> bool {
    text.trim_start_matches(['+', '-', '.']).starts_with(|first: char| first.is_ascii_digit())
}
