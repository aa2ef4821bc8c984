//! The outline of a grammar, and its colours.

use ll1_gen::tooling::{Meaning, Role};
use lsp_types::{SemanticTokenType, SymbolKind};

use super::index::{Index, noun};
use crate::lsp::document::Document;
use crate::lsp::highlights::Highlight;
use crate::lsp::outline::{Entry, MOST_SYMBOLS};

/// A rule holds its kinds, and a mode its tokens.
pub fn outline(document: &Document) -> Vec<Entry> {
    let index = Index::new(&document.text);
    let mut entries = Vec::new();
    let (mut end_of_mode, mut last_rule) = (0, None);
    for name in index.names.iter().filter(|name| name.is_definition) {
        let (mut whole, mut depth) = (index.items[name.item].clone(), 0);
        let kind = match name.thing.meaning {
            Meaning::Rule | Meaning::Template => {
                last_rule = Some(name.item);
                SymbolKind::FUNCTION
            }
            Meaning::Fragment => SymbolKind::VARIABLE,
            Meaning::Token => {
                depth = usize::from(whole.start < end_of_mode);
                SymbolKind::CONSTANT
            }
            Meaning::Kind => {
                (whole, depth) = (name.span.clone(), usize::from(last_rule == Some(name.item)));
                SymbolKind::STRUCT
            }
            Meaning::Mode => {
                whole.end = end_of_block(&index, name.item);
                end_of_mode = whole.end;
                SymbolKind::NAMESPACE
            }
            _ => continue,
        };
        let detail = noun(name.thing.meaning).to_owned();
        entries.push(Entry { name: name.span.clone(), whole, kind, detail, depth });
        if entries.len() == MOST_SYMBOLS {
            break;
        }
    }
    entries
}

pub fn highlights(document: &Document) -> Vec<Highlight> {
    let index = Index::new(&document.text);
    let mut highlights = Vec::new();
    for lexeme in &index.lexemes {
        let name = index.name_at(lexeme.span.start).filter(|name| name.span == lexeme.span.range());
        let colour = match lexeme.role {
            Role::Comment => Some(SemanticTokenType::COMMENT),
            Role::Declaration | Role::Keyword => Some(SemanticTokenType::KEYWORD),
            Role::Literal => Some(SemanticTokenType::STRING),
            Role::Regex => Some(SemanticTokenType::REGEXP),
            Role::Sign => Some(SemanticTokenType::OPERATOR),
            Role::Head | Role::Word => name.and_then(|name| colour_of(name.thing.meaning)),
        };
        highlights.extend(colour.map(|colour| (lexeme.span.range(), colour)));
    }
    highlights
}

/// Where the mode that this item starts has its `}`, or else its last token.
fn end_of_block(index: &Index, mode: usize) -> usize {
    let mut end = index.items[mode].end;
    for item in &index.items[mode + 1..] {
        let text = &index.source[item.clone()];
        if text.starts_with('}') {
            return item.end;
        } else if !text.starts_with("%token") && !text.starts_with("%skip") {
            break;
        }
        end = item.end;
    }
    end
}

fn colour_of(meaning: Meaning) -> Option<SemanticTokenType> {
    Some(match meaning {
        Meaning::Rule => SemanticTokenType::FUNCTION,
        Meaning::Template => SemanticTokenType::MACRO,
        Meaning::Parameter(_) => SemanticTokenType::PARAMETER,
        Meaning::Token => SemanticTokenType::ENUM_MEMBER,
        Meaning::Literal => SemanticTokenType::STRING,
        Meaning::Fragment | Meaning::Level => SemanticTokenType::VARIABLE,
        Meaning::Mode => SemanticTokenType::NAMESPACE,
        Meaning::Kind => SemanticTokenType::TYPE,
        Meaning::Field => SemanticTokenType::PROPERTY,
        Meaning::Undefined => return None,
    })
}
