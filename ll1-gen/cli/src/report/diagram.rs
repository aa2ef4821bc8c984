//! The railroad diagram of a rule.

use ll1_gen::tooling::grammar::{Alternative, Expr, Form, Grammar, Repetition, Rule, Symbol};
use railroad::svg::{HDir, Renderer};
use railroad::{
    Choice, Comment, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use super::html::{Html, html};
use super::symbols::{anchor, label};

const MARGIN: i64 = 8;
/// An alternative that is wider than this, in pixels, goes on in another line.
const MAX_LINE: i64 = 720;
/// A longer list of single symbols to choose from is set in columns.
const MAX_COLUMN: usize = 7;

type Track = Box<dyn Node>;

pub fn diagram(grammar: &Grammar, rule: &Rule) -> Html {
    let branches = rule.alternatives.iter().map(|it| alternative(grammar, rule, it)).collect();
    let root = Sequence::<Track>::new(vec![Box::new(SimpleStart), choice(branches), Box::new(SimpleEnd)]);
    let geometry = root.compute_geometry();
    let mut drawing = String::new();
    root.render_with_geometry(&mut Renderer::new(&mut drawing), MARGIN, MARGIN, HDir::LTR, &geometry)
        .expect("a string takes all that is written to it");
    html!(
        "<svg class=railroad width={0} height={1} role=group aria-label=\"Diagram of {2}\">{3}</svg>",
        (geometry.width + 2 * MARGIN).to_string(),
        (geometry.height + 2 * MARGIN).to_string(),
        rule.name,
        // The crate escapes its labels.
        Html::trusted(drawing),
    )
}

fn alternative(grammar: &Grammar, rule: &Rule, alternative: &Alternative) -> Track {
    let tracks = match &alternative.body.form {
        Form::Sequence(items) => sequence(grammar, items),
        _ => vec![track(grammar, &alternative.body)],
    };
    let kind = alternative.kind.map(|kind| &grammar.kinds[kind].name).filter(|&kind| *kind != rule.name);
    let mut lines = wrapped(tracks);
    if let (Some(kind), Some(last)) = (kind, lines.last_mut()) {
        last.push(Box::new(Comment::new(label(&format!("=> {kind}")))));
    }
    let mut lines: Vec<_> = lines.into_iter().map(line).collect();
    if lines.len() == 1 { lines.remove(0) } else { Box::new(Stack::new(lines)) }
}

fn track(grammar: &Grammar, expr: &Expr) -> Track {
    match &expr.form {
        Form::Symbol(symbol) => station(grammar, *symbol),
        Form::Sequence(items) => line(sequence(grammar, items)),
        Form::Choice(_) if grammar.negations.contains(&expr.span) => {
            Box::new(Terminal::new(label(&grammar.excerpt(expr.span))))
        }
        Form::Choice(branches)
            if branches.len() > MAX_COLUMN && branches.iter().all(|it| symbol(it).is_some()) =>
        {
            let column = |branches: &[Expr]| branches.iter().map(|it| track(grammar, it)).collect();
            let height = branches.len().div_ceil(branches.len().div_ceil(MAX_COLUMN));
            Box::new(MultiChoice::new(branches.chunks(height).map(column).collect()))
        }
        Form::Choice(branches) => choice(branches.iter().map(|it| track(grammar, it)).collect()),
        Form::Repeat(body, repetition) => match (track(grammar, body), repetition) {
            (body, Repetition::Optional) => Box::new(Optional::new(body)),
            (body, Repetition::ZeroOrMore) => Box::new(Optional::new(Repeat::new(body, Empty))),
            (body, Repetition::OneOrMore) => Box::new(Repeat::new(body, Empty)),
        },
        Form::Field(_, inner) => track(grammar, inner),
        Form::Guard(_) => Box::new(Comment::new(label(&grammar.excerpt(expr.span)))),
    }
}

fn station(grammar: &Grammar, symbol: Symbol) -> Track {
    let (name, target) = (label(&grammar.spelling(symbol)), format!("#{}", anchor(symbol)));
    match symbol {
        Symbol::Rule(_) => Box::new(Link::new(NonTerminal::new(name), target)),
        Symbol::Terminal(id) if grammar.terminals[id].name.is_some() => {
            Box::new(Link::new(Terminal::new(name), target))
        }
        Symbol::Terminal(_) => Box::new(Terminal::new(name)),
    }
}

/// Draws `x ("," x)*` as one `x`, with the comma on the way back.
fn sequence(grammar: &Grammar, mut items: &[Expr]) -> Vec<Track> {
    let mut tracks = Vec::new();
    while let [item, rest @ ..] = items {
        let separator = rest.first().and_then(|next| separator(item, next));
        items = &rest[usize::from(separator.is_some())..];
        tracks.push(match separator {
            Some(separator) => Box::new(Repeat::new(track(grammar, item), track(grammar, separator))),
            None => track(grammar, item),
        });
    }
    tracks
}

fn separator<'a>(item: &Expr, next: &'a Expr) -> Option<&'a Expr> {
    let Form::Repeat(round, Repetition::ZeroOrMore) = &next.form else { return None };
    let Form::Sequence(round) = &round.form else { return None };
    let [separator, again] = &round[..] else { return None };
    // The way back is read from the right, so it can hold no sequence.
    let is_one_symbol = match &separator.form {
        Form::Choice(branches) => branches.iter().all(|branch| symbol(branch).is_some()),
        _ => symbol(separator).is_some(),
    };
    (is_one_symbol && symbol(item)? == symbol(again)?).then_some(separator)
}

fn symbol(expr: &Expr) -> Option<Symbol> {
    match &expr.form {
        Form::Symbol(symbol) => Some(*symbol),
        Form::Field(_, inner) => symbol(inner),
        _ => None,
    }
}

fn choice(mut branches: Vec<Track>) -> Track {
    if branches.len() == 1 { branches.remove(0) } else { Box::new(Choice::new(branches)) }
}

fn line(tracks: Vec<Track>) -> Track {
    if tracks.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(tracks)) }
}

fn wrapped(tracks: Vec<Track>) -> Vec<Vec<Track>> {
    let (mut lines, mut current, mut used) = (Vec::new(), Vec::new(), 0);
    for track in tracks {
        let width = track.compute_geometry().width + MARGIN;
        if used > 0 && used + width > MAX_LINE {
            lines.push(std::mem::take(&mut current));
            used = 0;
        }
        used += width;
        current.push(track);
    }
    lines.push(current);
    lines
}
