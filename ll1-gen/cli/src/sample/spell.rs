//! A text that lexes to exactly the given tokens.
//!
//! A drawn name may be a keyword, and two tokens may run together. Only the lexer knows, so the text is
//! lexed, and drawn again round the first token that came out wrong.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Id, IdVec, ModeAction, ModeId, Terminal, TerminalId};
use ll1_rt::lexer::Stream;
use ll1_rt::tables::{END, Tables};

use super::draw::{Stencil, Style};

/// How often one place of a text is drawn again.
const REDRAWS: usize = 24;
/// The most bytes that are lexed for one text.
const MAX_LEXED: usize = 50_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Text,
    /// The format of `ll1 parse --tokens`.
    TokenList,
}

pub struct Speller<'a> {
    grammar: &'a Grammar,
    tables: &'a Tables<'a>,
    stencils: IdVec<TerminalId, HashMap<ModeId, Vec<Stencil<'a>>>>,
    /// The trivia of each mode.
    trivia: IdVec<ModeId, Vec<Stencil<'a>>>,
}

/// A token of the text, and the gap before it.
struct Piece<'s> {
    /// The mode in which the gap begins.
    mode: ModeId,
    gap: String,
    /// Trivia after the gap that leads to the mode of the token.
    passage: String,
    stencil: &'s Stencil<'s>,
    text: String,
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, tables: &'a Tables<'a>) -> Self {
        let mut stencils: IdVec<_, HashMap<_, Vec<_>>> =
            grammar.terminals.iter().map(|_| HashMap::new()).collect();
        let mut trivia: IdVec<_, Vec<_>> = grammar.modes.iter().map(|_| Vec::new()).collect();
        for (id, mode) in grammar.modes.entries() {
            for stencil in mode.patterns.iter().filter_map(|pattern| Stencil::new(grammar, pattern)) {
                match stencil.pattern.terminal {
                    terminal if grammar.terminals[terminal].is_trivia => trivia[id].push(stencil),
                    terminal => stencils[terminal].entry(id).or_default().push(stencil),
                }
            }
        }
        Self { grammar, tables, stencils, trivia }
    }

    pub fn has_pattern(&self, terminal: TerminalId) -> bool {
        terminal == TerminalId::END || !self.stencils[terminal].is_empty()
    }

    pub fn spell(&self, tokens: &[TerminalId], medium: Medium, rng: &mut Rng) -> Option<String> {
        if medium == Medium::TokenList {
            return Some(tokens.iter().map(|&token| self.line(token, rng) + "\n").collect());
        }
        let mut pieces = self.first_draft(tokens, rng)?;
        let (mut furthest, mut redraws, mut lexed) = (0, 0, 0);
        while redraws < REDRAWS && lexed < MAX_LEXED {
            let (text, spans) = assemble(&pieces);
            let Some(wrong) = self.first_wrong(&text, tokens, spans) else { return Some(text) };
            lexed += text.len() + 1;
            (furthest, redraws) = if wrong > furthest { (wrong, 0) } else { (furthest, redraws + 1) };
            let style = if redraws < REDRAWS / 2 { Style::Readable } else { Style::Wild };
            for (index, piece) in pieces.iter_mut().enumerate().skip(wrong).take(2) {
                piece.text = piece.stencil.draw(style, rng);
                if index > 0 && redraws > 1 {
                    piece.gap = self.any_gap(piece.mode, style, rng);
                }
            }
        }
        None
    }

    /// `None` if a token comes in a mode that lacks it.
    fn first_draft(&self, tokens: &[TerminalId], rng: &mut Rng) -> Option<Vec<Piece<'_>>> {
        let mut modes = vec![ModeId::MAIN];
        let mut pieces = Vec::new();
        for &token in tokens {
            let mode = modes[modes.len() - 1];
            let gap = if pieces.is_empty() { String::new() } else { self.blank(mode, rng) };
            let mut passage = String::new();
            let mut passages = 0..self.trivia.len();
            let stencil = loop {
                let mode = modes[modes.len() - 1];
                if let Some(stencils) = self.stencils[token].get(&mode) {
                    break rng.choice(stencils)?;
                }
                passages.next()?;
                let ways: Vec<_> =
                    self.trivia[mode].iter().filter(|it| it.pattern.action.is_some()).collect();
                let way = rng.choice(ways)?;
                passage += &way.draw(Style::Readable, rng);
                change_mode(&mut modes, way);
            };
            change_mode(&mut modes, stencil);
            pieces.push(Piece { mode, gap, passage, stencil, text: stencil.draw(Style::Readable, rng) });
        }
        Some(pieces)
    }

    /// A space if the mode skips one, or else other white space, or else nothing.
    fn blank(&self, mode: ModeId, rng: &mut Rng) -> String {
        let texts = self.plain_trivia(mode).into_iter().map(|stencil| stencil.draw(Style::Blank, rng));
        texts.filter(|text| text.trim().is_empty()).min_by_key(|text| text != " ").unwrap_or_default()
    }

    /// Up to two pieces of any trivia, since a line comment needs a line break after it.
    fn any_gap(&self, mode: ModeId, style: Style, rng: &mut Rng) -> String {
        let trivia = self.plain_trivia(mode);
        let style = if style == Style::Readable { Style::Blank } else { Style::Readable };
        (0..rng.usize(..3)).filter_map(|_| Some(rng.choice(&trivia)?.draw(style, rng))).collect()
    }

    fn plain_trivia(&self, mode: ModeId) -> Vec<&Stencil<'a>> {
        self.trivia[mode].iter().filter(|stencil| stencil.pattern.action.is_none()).collect()
    }

    fn first_wrong(&self, text: &str, tokens: &[TerminalId], spans: Vec<Range<usize>>) -> Option<usize> {
        let wanted =
            tokens.iter().map(|token| token.index() as u16).zip(spans).chain([(END, text.len()..text.len())]);
        let found =
            Stream::new(&self.tables.lexer, text).map(|it| (it.kind, it.start as usize..it.end as usize));
        wanted.zip(found).position(|(wanted, found)| wanted != found)
    }

    fn line(&self, token: TerminalId, rng: &mut Rng) -> String {
        match &self.grammar.terminals[token] {
            Terminal { literal: Some(literal), .. } => literal.quoted(),
            Terminal { name, .. } => {
                let stencil = self.stencils[token].get(&ModeId::MAIN).and_then(|stencils| stencils.first());
                let text =
                    stencil.map(|it| it.draw(Style::Readable, rng)).filter(|it| !it.contains(['\n', '\r']));
                name.iter().cloned().chain(text).collect::<Vec<_>>().join(" ")
            }
        }
    }
}

/// The text, and the span of each token.
fn assemble(pieces: &[Piece]) -> (String, Vec<Range<usize>>) {
    let mut text = String::new();
    let spans = pieces.iter().map(|piece| {
        text.extend([&*piece.gap, &piece.passage, &piece.text]);
        text.len() - piece.text.len()..text.len()
    });
    let spans = spans.collect();
    (text, spans)
}

fn change_mode(modes: &mut Vec<ModeId>, stencil: &Stencil) {
    match stencil.pattern.action {
        Some(ModeAction::Push(mode)) => modes.push(mode),
        Some(ModeAction::Pop) if modes.len() > 1 => _ = modes.pop(),
        _ => {}
    }
}
