//! Semantic tokens: from coloured spans to the protocol's numbers.

use std::ops::Range;

use lsp_types::request::{SemanticTokensFullRequest, SemanticTokensRangeRequest};
use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensFullOptions,
    SemanticTokensLegend, SemanticTokensOptions, SemanticTokensServerCapabilities,
};
use serde_json::Value;

use super::document::Document;
use super::service::{Query, Reply};

/// In one answer. Beyond them, an editor asks for the range that it shows.
const MOST_TOKENS: usize = 500_000;

const LEGEND: [SemanticTokenType; 14] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::COMMENT,
    SemanticTokenType::REGEXP,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::MACRO,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::TYPE,
    SemanticTokenType::PROPERTY,
];

/// Those of a text are in order, and do not overlap.
pub type Highlight = (Range<usize>, SemanticTokenType);

pub fn capability() -> SemanticTokensServerCapabilities {
    let options = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types: LEGEND.into(), token_modifiers: Vec::new() },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    options.into()
}

pub fn answer_for_all(query: &Query, highlights: &[Highlight]) -> Reply<Value> {
    query.answer::<SemanticTokensFullRequest>(|document, _| Some(encode(document, highlights).into()))
}

pub fn answer_for_range(query: &Query, highlights: &[Highlight]) -> Reply<Value> {
    query.answer::<SemanticTokensRangeRequest>(|document, params| {
        let wanted = document.lines().span(params.range);
        let rest = &highlights[highlights.partition_point(|(span, _)| span.end <= wanted.start)..];
        Some(encode(document, &rest[..rest.partition_point(|(span, _)| span.start < wanted.end)]).into())
    })
}

/// Few editors take a token that spans lines, so each line gets its own.
fn encode(document: &Document, highlights: &[Highlight]) -> SemanticTokens {
    let (lines, mut data, mut previous) = (document.lines(), Vec::new(), Position::default());
    'text: for (span, kind) in highlights {
        let token_type = LEGEND.iter().position(|it| it == kind).expect("it is in the legend") as u32;
        let mut start = span.start;
        for line in document.text[span.clone()].split(['\n', '\r']) {
            if data.len() == MOST_TOKENS {
                break 'text;
            }
            if !line.is_empty() {
                let position = lines.position(start);
                let delta_line = position.line - previous.line;
                let delta_start = position.character - if delta_line == 0 { previous.character } else { 0 };
                let length = line.encode_utf16().count() as u32;
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = position;
            }
            start += line.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data }
}
