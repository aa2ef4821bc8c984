//! Where the trees of two derivations differ.

use ll1_grammar::grammar::{KindId, TerminalId};

use super::derivation::{Derivation, Event};

/// A piece of an s-expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Open(KindId),
    Token(TerminalId),
    Close,
    /// Stands for nested nodes that each have just one child.
    Chain,
}

/// The smallest subtree of each that holds all their differences, or `None` if the trees are the same.
pub fn differing_parts(derivations: &[Derivation; 2]) -> Option<[Vec<Piece>; 2]> {
    let [one, other] = [pieces(&derivations[0]), pieces(&derivations[1])];
    let alike_before = one.iter().zip(&other).position(|(a, b)| a != b)?;
    let tails = one[alike_before..].iter().rev().zip(other[alike_before..].iter().rev());
    let alike_after = tails.take_while(|(a, b)| a == b).count();
    let [depths, other_depths] = [depths(&one), depths(&other)];
    let least = |depths: &[usize]| depths[alike_before..depths.len() - alike_after].iter().copied().min();
    let depth = least(&depths).min(least(&other_depths))?.max(1);
    let start = depths[..=alike_before].iter().rposition(|&other| other < depth)?;
    let after = depths.iter().rev().take(alike_after + 1).rposition(|&other| other < depth)?;
    let parts = [one[start..one.len() - after].to_vec(), other[start..other.len() - after].to_vec()];
    let short = [without_long_chains(&parts[0]), without_long_chains(&parts[1])];
    Some(if short[0] == short[1] { parts } else { short })
}

/// Of four or more nodes that cover the same tokens, keeps the outermost and the innermost.
fn without_long_chains(pieces: &[Piece]) -> Vec<Piece> {
    let (mut closes, mut open) = (vec![0; pieces.len()], Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Open(_) => open.push(index),
            Piece::Close => closes[open.pop().unwrap_or(index)] = index,
            Piece::Token(_) | Piece::Chain => {}
        }
    }
    let mut kept: Vec<_> = pieces.iter().map(|&piece| Some(piece)).collect();
    let nodes: Vec<_> = (0..pieces.len()).filter(|&index| closes[index] > index).collect();
    let is_only_child =
        |&outer: &usize, &inner: &usize| inner == outer + 1 && closes[inner] + 1 == closes[outer];
    for chain in nodes.chunk_by(is_only_child).filter(|chain| chain.len() >= 4) {
        for &node in &chain[1..chain.len() - 1] {
            (kept[node], kept[closes[node]]) = (None, None);
        }
        kept[chain[1]] = Some(Piece::Chain);
    }
    kept.iter().filter_map(|&piece| piece).collect()
}

/// The whole tree.
pub fn pieces(derivation: &Derivation) -> Vec<Piece> {
    // A node's kind is known only at its end, so go backwards.
    let (mut pieces, mut kinds) = (Vec::new(), Vec::new());
    for event in derivation.0.iter().rev() {
        match *event {
            Event::Close(kind) => {
                kinds.push(kind);
                if kind.is_some() {
                    pieces.push(Piece::Close);
                }
            }
            Event::Open(..) => {
                if let Some(Some(kind)) = kinds.pop() {
                    pieces.push(Piece::Open(kind));
                }
            }
            Event::Token(token, _) => pieces.push(Piece::Token(token)),
            Event::Dot => {}
        }
    }
    if let Some(Some(kind)) = kinds.pop() {
        pieces.push(Piece::Open(kind));
    }
    pieces.reverse();
    pieces
}

/// How many nodes are open before each piece, and at the end.
fn depths(pieces: &[Piece]) -> Vec<usize> {
    let mut depths = vec![0];
    for (index, piece) in pieces.iter().enumerate() {
        depths.push(match piece {
            Piece::Open(_) => depths[index] + 1,
            Piece::Token(_) | Piece::Chain => depths[index],
            Piece::Close => depths[index] - 1,
        });
    }
    depths
}
