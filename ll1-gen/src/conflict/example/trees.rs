//! Where the trees of two derivations differ.

use super::derivation::{Derivation, Event};
use crate::grammar::{KindId, TerminalId};

/// A piece of an s-expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Open(KindId),
    Token(TerminalId),
    Close,
}

/// The smallest subtree of each that holds all their differences, or `None` if the trees are the same.
pub fn differing_parts(derivations: &[Derivation; 2]) -> Option<[Vec<Piece>; 2]> {
    let [one, other] = derivations.each_ref().map(pieces);
    let alike_before = one.iter().zip(&other).position(|(a, b)| a != b)?;
    let tails = one[alike_before..].iter().rev().zip(other[alike_before..].iter().rev());
    let alike_after = tails.take_while(|(a, b)| a == b).count();
    let [depths, other_depths] = [&one, &other].map(|pieces| depths(pieces));
    let least = |depths: &[usize]| depths[alike_before..depths.len() - alike_after].iter().copied().min();
    let depth = least(&depths).min(least(&other_depths))?.max(1);
    let start = depths[..=alike_before].iter().rposition(|&other| other < depth)?;
    let after = depths.iter().rev().take(alike_after + 1).rposition(|&other| other < depth)?;
    Some([one, other].map(|pieces| pieces[start..pieces.len() - after].to_vec()))
}

fn pieces(derivation: &Derivation) -> Vec<Piece> {
    // A node's kind is known only at its end, so go backwards.
    let (mut pieces, mut kinds) = (Vec::new(), Vec::new());
    for event in derivation.0.iter().rev() {
        match *event {
            Event::Close(kind) => {
                kinds.push(kind);
                pieces.extend(kind.map(|_| Piece::Close));
            }
            Event::Open(..) => pieces.extend(kinds.pop().flatten().map(Piece::Open)),
            Event::Token(token, _) => pieces.push(Piece::Token(token)),
            Event::Dot => {}
        }
    }
    pieces.extend(kinds.pop().flatten().map(Piece::Open));
    pieces.reverse();
    pieces
}

/// How many nodes are open before each piece, and at the end.
fn depths(pieces: &[Piece]) -> Vec<usize> {
    let mut depths = vec![0];
    for (index, piece) in pieces.iter().enumerate() {
        depths.push(match piece {
            Piece::Open(_) => depths[index] + 1,
            Piece::Token(_) => depths[index],
            Piece::Close => depths[index] - 1,
        });
    }
    depths
}
