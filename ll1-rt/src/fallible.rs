//! What the user's own lexer may hand over, and its messages for bad tokens.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use crate::error::escaped;
use crate::{ErrorKind, Errors, Kind};

/// The tokens of your own lexer: any iterator of kinds and spans, or a [`Fallible`] one. Nothing else may
/// implement it.
pub trait OwnTokens<K: Kind> {
    #[doc(hidden)]
    fn into_raw(self, invalid: u16, complaints: &mut Complaints)
    -> impl Iterator<Item = (u16, Range<usize>)>;
}

/// Tokens among which your lexer's errors stand: an iterator of `(Result<TokenKind, E>, Range<usize>)`. An `Err`
/// is an invalid token, and what it displays is the message of that token's error.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// use sum::TokenKind::{Number, Plus};
///
/// let tokens = [(Ok(Number), 0..1), (Ok(Plus), 1..2), (Err("9 is no octal digit"), 2..4)];
/// let errors = sum::parser().parse_tokens("1+09", ll1_rt::Fallible(tokens)).unwrap_err();
/// assert_eq!(errors.to_string(), "1:3: 9 is no octal digit");
/// ```
#[derive(Clone, Debug)]
pub struct Fallible<I>(pub I);

/// The span and the message of each bad token, in order.
#[doc(hidden)]
#[derive(Default)]
pub struct Complaints(Vec<(Range<usize>, String)>);

impl Complaints {
    /// Gives the error of each bad token its message.
    pub(crate) fn explain(&self, mut errors: Errors) -> Errors {
        let mut complaints = self.0.iter().peekable();
        for error in errors.iter_mut().filter(|error| error.kind == ErrorKind::InvalidToken) {
            // An error may have no complaint, and one of several bad tokens in a row may have no error.
            let is_earlier =
                |(span, _): &&(Range<usize>, _)| (span.start, span.end) < (error.span.start, error.span.end);
            while complaints.next_if(is_earlier).is_some() {}
            if let Some((_, message)) = complaints.next_if(|(span, _)| *span == error.span) {
                error.message = escaped(message);
            }
        }
        errors
    }
}

impl<K: Kind, I: IntoIterator<Item = (K, Range<usize>)>> OwnTokens<K> for I {
    fn into_raw(self, _: u16, _: &mut Complaints) -> impl Iterator<Item = (u16, Range<usize>)> {
        self.into_iter().map(|(kind, span)| (kind.into_raw(), span))
    }
}

impl<K: Kind, E: Display, I: IntoIterator<Item = (Result<K, E>, Range<usize>)>> OwnTokens<K> for Fallible<I> {
    fn into_raw(
        self,
        invalid: u16,
        complaints: &mut Complaints,
    ) -> impl Iterator<Item = (u16, Range<usize>)> {
        self.0.into_iter().map(move |(kind, span)| match kind {
            Ok(kind) => (kind.into_raw(), span),
            Err(error) => {
                complaints.0.push((span.clone(), error.to_string()));
                (invalid, span)
            }
        })
    }
}
