//! The names of a file, also where the reader has skipped them after an error.

use std::collections::HashMap;
use std::ops::Range;

use ll1_gen::tooling::{Lexeme, Meaning, Mention, Role, lexemes, limits, mentions};

use crate::items::items;

pub struct Index<'a> {
    pub source: &'a str,
    pub lexemes: Vec<Lexeme>,
    /// Each rule, template and declaration, and the `}` of each mode, without the comments after it.
    pub items: Vec<Range<usize>>,
    /// In order.
    pub names: Vec<Name<'a>>,
}

/// One place where a name or a literal is written.
pub struct Name<'a> {
    pub span: Range<usize>,
    pub thing: Thing<'a>,
    pub is_definition: bool,
    pub doc: Option<String>,
    /// Which of the items it is in.
    pub item: usize,
}

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Thing<'a> {
    /// A literal's is without its quotes.
    pub text: &'a str,
    pub meaning: Meaning,
    /// For a field, one of the items in which it names children of the same nodes.
    pub owner: Option<usize>,
}

impl Thing<'_> {
    /// A rule's name is also that of its kind of node.
    pub fn is_kind(self) -> bool {
        matches!(self.meaning, Meaning::Rule | Meaning::Kind)
    }

    pub fn is_one_with(self, other: Self) -> bool {
        self == other || self.text == other.text && self.is_kind() && other.is_kind()
    }
}

impl<'a> Index<'a> {
    pub fn new(source: &'a str) -> Self {
        let source = if source.len() > limits::BYTES.most { "" } else { source };
        let mut index = Self { source, lexemes: Vec::new(), items: Vec::new(), names: Vec::new() };
        let (lexemes, mentions) = (lexemes(source), mentions(source));
        let mut symbols = HashMap::new();
        for mention in mentions.iter().filter(|it| it.is_definition && is_symbol(it.meaning)) {
            symbols.entry(&source[mention.span.range()]).or_insert(mention.meaning);
        }
        let mut mentions: HashMap<_, _> = mentions.into_iter().map(|it| (it.span, it)).collect();
        for item in items(source, &lexemes) {
            let code: Vec<_> = item.iter().copied().filter(|lexeme| lexeme.role != Role::Comment).collect();
            let (Some(first), Some(last)) = (code.first(), code.last()) else { continue };
            index.items.push(first.span.start..last.span.end);
            for (at, lexeme) in code.iter().enumerate() {
                if let Some(Mention { meaning, is_definition, doc, .. }) = mentions.remove(&lexeme.span) {
                    index.add(lexeme.span.range(), meaning, is_definition, doc);
                } else if let Some((meaning, is_definition)) = index.guess(&code, at, &symbols) {
                    index.add(lexeme.span.range(), meaning, is_definition, None);
                } else if lexeme.role == Role::Regex {
                    for span in fragment_uses(source, lexeme.span.range()) {
                        index.add(span, Meaning::Fragment, false, None);
                    }
                }
            }
        }
        index.join_fields();
        Self { lexemes, ..index }
    }

    /// The name that holds this place, or else ends there.
    pub fn name_at(&self, offset: usize) -> Option<&Name<'a>> {
        let started = self.names.partition_point(|name| name.span.start <= offset);
        self.names[..started].last().filter(|name| offset <= name.span.end)
    }

    pub fn names_of(&self, thing: Thing<'a>) -> impl Iterator<Item = &Name<'a>> {
        self.names.iter().filter(move |name| name.thing == thing)
    }

    /// Also the literal of a token that has a name, and the other way round.
    pub fn references_to(&self, thing: Thing<'a>) -> impl Iterator<Item = &Name<'a>> {
        let is_token = |it: Thing| matches!(it.meaning, Meaning::Token | Meaning::Literal);
        let declarations: Vec<_> = self.definitions_of(thing).map(|name| name.item).collect();
        let is_alias = |name: &&Name| {
            is_token(thing)
                && name.thing.meaning != thing.meaning
                && is_token(name.thing)
                && name.is_definition
                && declarations.contains(&name.item)
        };
        let aliases: Vec<_> = self.names.iter().filter(is_alias).map(|name| name.thing).collect();
        self.names.iter().filter(move |name| {
            thing.is_one_with(name.thing) || (!name.is_definition && aliases.contains(&name.thing))
        })
    }

    pub fn definitions_of(&self, thing: Thing<'a>) -> impl Iterator<Item = &Name<'a>> {
        self.names_of(thing).filter(|name| name.is_definition)
    }

    pub fn text(&self, lexeme: &Lexeme) -> &'a str {
        &self.source[lexeme.span.range()]
    }

    /// The whole rule or declaration that a name is in.
    pub fn item_text(&self, name: &Name) -> &'a str {
        &self.source[self.items[name.item].clone()]
    }

    fn add(&mut self, span: Range<usize>, meaning: Meaning, is_definition: bool, doc: Option<String>) {
        let (written, item) = (&self.source[span.clone()], self.items.len() - 1);
        let unquoted = |quote: char| written.strip_prefix(quote)?.strip_suffix(quote);
        let text = unquoted('"').or(unquoted('\'')).unwrap_or(written);
        let thing = Thing { text, meaning, owner: (meaning == Meaning::Field).then_some(item) };
        self.names.push(Name { span, thing, is_definition, doc, item });
    }

    /// The meaning of a lexeme that the reader does not mention, and whether it is a definition.
    fn guess(&self, item: &[Lexeme], at: usize, symbols: &HashMap<&str, Meaning>) -> Option<(Meaning, bool)> {
        let text_at = |at: usize| item.get(at).map_or("", |lexeme| self.text(lexeme));
        let (before, after) = (text_at(at.wrapping_sub(1)), text_at(at + 1));
        match item[at].role {
            Role::Literal if item[0].role == Role::Head => Some((Meaning::Literal, false)),
            Role::Literal if before == "=" && after != "until" => Some((Meaning::Literal, true)),
            Role::Word if before == "=>" => Some((Meaning::Kind, true)),
            Role::Word if after == ":" => Some((Meaning::Field, true)),
            Role::Word => symbols.get(text_at(at)).map(|&meaning| (meaning, false)),
            _ => None,
        }
    }
}

/// Whether it is among the things that a bare name in a rule may stand for.
pub fn is_symbol(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Rule | Meaning::Template | Meaning::Token | Meaning::Level)
}

/// What people call it.
pub fn noun(meaning: Meaning) -> &'static str {
    match meaning {
        Meaning::Rule => "rule",
        Meaning::Template => "template",
        Meaning::Parameter(_) => "parameter",
        Meaning::Token => "token",
        Meaning::Literal => "literal",
        Meaning::Fragment => "fragment",
        Meaning::Mode => "mode",
        Meaning::Kind => "kind of node",
        Meaning::Field => "field",
        Meaning::Level => "precedence level",
        Meaning::Undefined => "undefined name",
    }
}

/// The name in each `(?&NAME)` of a regex, outside its classes.
fn fragment_uses(source: &str, regex: Range<usize>) -> Vec<Range<usize>> {
    let (text, mut uses, mut open_classes) = (&source[regex.clone()], Vec::new(), 0_usize);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            '(' if open_classes == 0 && text[at..].starts_with("(?&") => {
                let start = at + "(?&".len();
                let length = text[start..].find(['(', ')']).unwrap_or(0);
                if length > 0 {
                    uses.push(regex.start + start..regex.start + start + length);
                }
            }
            _ => {}
        }
    }
    uses
}
