//! A text that lexes to exactly the given tokens.
//!
//! A drawn name may be a keyword, and two tokens may run together. Only the lexer knows, so the text is
//! lexed, or parsed if its tokens depend on that, and drawn again round the first token that came out wrong.

use std::collections::HashMap;
use std::mem;
use std::ops::Range;

use fastrand::Rng;
use ll1_gen::tooling::grammar::{Grammar, Id, IdVec, ModeAction, ModeId, Terminal, TerminalId};
use ll1_rt::lexer::Stream;
use ll1_rt::tables::{END, Tables};
use ll1_rt::{Parser, RawKind, Untyped};

use super::draw::{Drawing, Stencil, Style};

/// How often one place of a text is drawn again.
const REDRAWS: usize = 24;
/// The most bytes that are lexed for one text.
const MAX_LEXED: usize = 50_000_000;
/// One level of indentation.
const INDENT: &str = "  ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Text,
    /// The format of `ll1 parse --tokens`.
    TokenList,
}

pub struct Speller<'a> {
    grammar: &'a Grammar,
    tables: &'a Tables<'a>,
    /// Only if the tokens of a text depend on its parse.
    guide: Option<Parser<'a, Untyped>>,
    stencils: IdVec<TerminalId, HashMap<ModeId, Vec<Stencil<'a>>>>,
    /// The trivia of each mode.
    trivia: IdVec<ModeId, Vec<Stencil<'a>>>,
}

/// A token of the text, and the gap before it.
struct Piece<'s> {
    /// The mode in which the gap begins.
    mode: ModeId,
    gap: String,
    /// Whether tokens of the `%layout` come from the gap, so that it must stay as it is.
    is_layout: bool,
    /// Trivia after the gap that leads to the mode of the token.
    passage: String,
    /// None for the end of the text.
    stencil: Option<&'s Stencil<'s>>,
    drawing: Drawing,
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, tables: &'a Tables<'a>, parser: Parser<'a, Untyped>) -> Self {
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
        let guide = (grammar.layout.is_some() || !grammar.contextual_tokens().is_empty()).then_some(parser);
        Self { grammar, tables, guide, stencils, trivia }
    }

    pub fn has_pattern(&self, terminal: TerminalId) -> bool {
        terminal == TerminalId::END || self.is_layout(terminal) || !self.stencils[terminal].is_empty()
    }

    pub fn spell(&self, tokens: &[TerminalId], medium: Medium, rng: &mut Rng) -> Option<String> {
        if medium == Medium::TokenList {
            return Some(tokens.iter().map(|&token| self.line(token, rng) + "\n").collect());
        }
        let mut pieces = self.first_draft(tokens, rng)?;
        let (mut furthest, mut redraws, mut lexed) = (0, 0, 0);
        while redraws < REDRAWS && lexed < MAX_LEXED {
            let (text, spans) = assemble(&pieces);
            let Some(wrong) = self.first_wrong(&text, tokens, &spans) else { return Some(text) };
            lexed += text.len() + 1;
            (furthest, redraws) = if wrong > furthest { (wrong, 0) } else { (furthest, redraws + 1) };
            let style = if redraws < REDRAWS / 2 { Style::Readable } else { Style::Wild };
            for (index, piece) in pieces.iter_mut().enumerate().skip(wrong).take(2) {
                let Some(stencil) = piece.stencil else { break };
                piece.drawing = stencil.draw(style, rng);
                if index > 0 && redraws > 1 && !piece.is_layout {
                    piece.gap = self.any_gap(piece.mode, style, rng);
                }
            }
            for index in wrong..pieces.len().min(wrong + 3) {
                self.fit_gap(&mut pieces[..=index], rng);
            }
        }
        None
    }

    /// A piece for each token but those of the layout, and one for the end. `None` if a token comes in a mode
    /// that lacks it.
    fn first_draft(&self, tokens: &[TerminalId], rng: &mut Rng) -> Option<Vec<Piece<'_>>> {
        let mut modes = vec![ModeId::MAIN];
        let mut pieces = Vec::new();
        let (mut depth, mut is_layout) = (0_usize, false);
        for &token in tokens {
            if let Some(layout) = self.grammar.layout.as_ref().filter(|_| self.is_layout(token)) {
                depth = (depth + usize::from(token == layout.indent))
                    .saturating_sub((token == layout.dedent).into());
                is_layout = true;
                continue;
            }
            let mode = modes[modes.len() - 1];
            let gap = match (pieces.is_empty(), is_layout) {
                (true, _) => INDENT.repeat(depth),
                (false, true) => "\n".to_owned() + &INDENT.repeat(depth),
                (false, false) => self.blank(mode, " ", rng),
            };
            let (passage, stencil) = self.way_to(token, &mut modes, rng)?;
            let (stencil, drawing) = (Some(stencil), stencil.draw(Style::Readable, rng));
            pieces.push(Piece { mode, gap, is_layout: mem::take(&mut is_layout), passage, stencil, drawing });
            self.fit_gap(&mut pieces, rng);
        }
        let (mode, gap, passage) = (modes[modes.len() - 1], String::new(), String::new());
        pieces.push(Piece {
            mode,
            gap,
            is_layout: false,
            passage,
            stencil: None,
            drawing: Drawing::default(),
        });
        self.fit_gap(&mut pieces, rng);
        Some(pieces)
    }

    /// A pattern of a token, after trivia that leads to a mode which has it. Both change the modes.
    fn way_to(
        &self,
        token: TerminalId,
        modes: &mut Vec<ModeId>,
        rng: &mut Rng,
    ) -> Option<(String, &Stencil<'a>)> {
        let mut passage = String::new();
        for _ in 0..=self.trivia.len() {
            let mode = modes[modes.len() - 1];
            if let Some(stencils) = self.stencils[token].get(&mode) {
                let stencil = rng.choice(stencils)?;
                change_mode(modes, stencil);
                return Some((passage, stencil));
            }
            let ways: Vec<_> = self.trivia[mode].iter().filter(|it| it.pattern.action.is_some()).collect();
            let way = rng.choice(ways)?;
            passage += &way.draw(Style::Readable, rng).text;
            change_mode(modes, way);
        }
        None
    }

    /// Changes the gap of the last piece if it fails that token's `^`, or the test of the one before.
    fn fit_gap(&self, pieces: &mut [Piece<'_>], rng: &mut Rng) {
        let [.., previous, piece] = pieces else { return };
        let fits = |gap: &String| {
            let between = || gap.chars().chain(piece.passage.chars());
            previous.drawing.may_precede(between().chain(piece.drawing.text.chars()).next())
                && piece.drawing.may_follow(previous.drawing.text.chars().chain(between()).next_back())
        };
        if !piece.is_layout && !fits(&piece.gap) {
            let [space, line_break] = [" ", "\n"].map(|wanted| self.blank(piece.mode, wanted, rng));
            let gaps = [String::new(), space.clone(), line_break.clone(), space + &line_break];
            if let Some(gap) = gaps.into_iter().find(fits) {
                piece.gap = gap;
            }
        }
    }

    /// The space or line break that is wanted if the mode skips one, or else other white space, or else nothing.
    fn blank(&self, mode: ModeId, wanted: &str, rng: &mut Rng) -> String {
        let style = if wanted == " " { Style::Blank } else { Style::LineBreak };
        let texts = self.plain_trivia(mode).into_iter().map(|stencil| stencil.draw(style, rng).text);
        texts.filter(|text| text.trim().is_empty()).min_by_key(|text| text != wanted).unwrap_or_default()
    }

    /// Up to two pieces of any trivia, since a line comment needs a line break after it.
    fn any_gap(&self, mode: ModeId, style: Style, rng: &mut Rng) -> String {
        let trivia = self.plain_trivia(mode);
        let style = if style == Style::Readable { Style::Blank } else { Style::Readable };
        (0..rng.usize(..3)).filter_map(|_| Some(rng.choice(&trivia)?.draw(style, rng).text)).collect()
    }

    fn plain_trivia(&self, mode: ModeId) -> Vec<&Stencil<'a>> {
        self.trivia[mode].iter().filter(|stencil| stencil.pattern.action.is_none()).collect()
    }

    fn is_layout(&self, token: TerminalId) -> bool {
        self.grammar.layout.as_ref().is_some_and(|layout| layout.tokens().contains(&token))
    }

    /// The first piece whose token, or whose gap's layout, is not as wanted.
    fn first_wrong(&self, text: &str, tokens: &[TerminalId], spans: &[Range<usize>]) -> Option<usize> {
        let mut found = self.tokens_of(text).into_iter();
        let mut piece = 0;
        for &wanted in tokens.iter().chain([&TerminalId::END]) {
            let Some((RawKind(kind), span)) = found.next() else { return Some(piece) };
            // The parser may read a soft keyword as its name.
            let name = self.guide.as_ref().and(self.grammar.terminals[wanted].soft).map(|(name, _)| name);
            let is_kind = [Some(wanted), name].contains(&Some(TerminalId::new(kind.into())));
            if !is_kind || !self.is_layout(wanted) && span != spans[piece] {
                return Some(piece);
            }
            piece += usize::from(!self.is_layout(wanted));
        }
        None
    }

    fn tokens_of(&self, text: &str) -> Vec<(RawKind, Range<usize>)> {
        let Some(parser) = &self.guide else {
            let tokens = Stream::new(&self.tables.lexer, text);
            return tokens.map(|it| (RawKind(it.kind), it.start as usize..it.end as usize)).collect();
        };
        let (tree, errors) = parser.parse_recovering(text);
        let end = errors.is_empty().then_some((RawKind(END), text.len()..text.len()));
        tree.tokens().map(|token| (token.kind(), token.span())).chain(end).collect()
    }

    fn line(&self, token: TerminalId, rng: &mut Rng) -> String {
        match &self.grammar.terminals[token] {
            Terminal { literal: Some(literal), .. } => literal.quoted(),
            Terminal { name, .. } => {
                let stencil = self.stencils[token].get(&ModeId::MAIN).and_then(|stencils| stencils.first());
                let text = stencil
                    .map(|it| it.draw(Style::Readable, rng).text)
                    .filter(|it| !it.contains(['\n', '\r']));
                name.iter().cloned().chain(text).collect::<Vec<_>>().join(" ")
            }
        }
    }
}

/// The text, and the span of each token.
fn assemble(pieces: &[Piece]) -> (String, Vec<Range<usize>>) {
    let mut text = String::new();
    let spans = pieces.iter().map(|piece| {
        text.extend([&*piece.gap, &piece.passage, &piece.drawing.text]);
        text.len() - piece.drawing.text.len()..text.len()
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
