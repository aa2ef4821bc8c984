//! A tree together with the text that it borrows.

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;
use core::{fmt, ptr};

use super::{Node, NodeId, Piece, Token, Tree, Trivia};
use crate::{Errors, Language, LineIndex, OwnTokens, Parser, Position, View, ViewError};

/// A [`Tree`] that owns its text, to return from a function, keep in a cache or send to a thread.
/// [`Parser::parse_owned`] makes it.
///
/// ```
/// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
/// let tree = sum::parser().parse_owned(format!("{} + {}", 1, 2))?;
/// let tokens = std::thread::spawn(move || tree.tokens().len());
/// assert_eq!(tokens.join().unwrap(), 3);
/// # Ok::<_, ll1_rt::Errors>(())
/// ```
pub struct OwnedTree<L: Language> {
    /// It points into `text`, so only [`Self::as_tree`] may lend it, and it is dropped first. Without the box,
    /// a function that takes an `OwnedTree` would promise the compiler that the text outlasts the call.
    tree: Box<Tree<'static, L>>,
    #[expect(dead_code, reason = "it is read through `tree`")]
    text: String,
}

impl<L: Language> Parser<'static, L> {
    /// Like [`parse`](Self::parse), for a tree that owns the text.
    ///
    /// # Errors
    ///
    /// As there. The text is dropped then; [`parse_owned_recovering`](Self::parse_owned_recovering) keeps it.
    pub fn parse_owned(&self, text: impl Into<String>) -> Result<OwnedTree<L>, Errors> {
        OwnedTree::new(text.into(), |text| self.parse(text))
    }

    /// Like [`parse_recovering`](Self::parse_recovering), for a tree that owns the text.
    #[must_use]
    pub fn parse_owned_recovering(&self, text: impl Into<String>) -> (OwnedTree<L>, Errors) {
        OwnedTree::recovered(text.into(), |text| self.parse_recovering(text))
    }

    /// Like [`parse_tokens`](Self::parse_tokens), for a tree that owns the text.
    ///
    /// # Errors
    ///
    /// As there.
    pub fn parse_tokens_owned(
        &self,
        text: impl Into<String>,
        tokens: impl OwnTokens<L::TokenKind>,
    ) -> Result<OwnedTree<L>, Errors> {
        OwnedTree::new(text.into(), |text| self.parse_tokens(text, tokens))
    }

    /// Like [`parse_tokens_recovering`](Self::parse_tokens_recovering), for a tree that owns the text.
    #[must_use]
    pub fn parse_tokens_owned_recovering(
        &self,
        text: impl Into<String>,
        tokens: impl OwnTokens<L::TokenKind>,
    ) -> (OwnedTree<L>, Errors) {
        OwnedTree::recovered(text.into(), |text| self.parse_tokens_recovering(text, tokens))
    }
}

impl<L: Language> OwnedTree<L> {
    /// `parse` may keep the text nowhere but in the tree, which is why no other module may call this.
    fn new<E>(
        text: String,
        parse: impl FnOnce(&'static str) -> Result<Tree<'static, L>, E>,
    ) -> Result<Self, E> {
        // SAFETY: The bytes are on the heap, where they stay as they are until `text` is dropped. The reference
        // is kept only in `tree`, which is dropped before that and lent for no longer than `self` is borrowed.
        #[allow(unsafe_code)]
        let lasting = unsafe { &*ptr::from_ref(text.as_str()) };
        Ok(Self { tree: Box::new(parse(lasting)?), text })
    }

    fn recovered(
        text: String,
        parse: impl FnOnce(&'static str) -> (Tree<'static, L>, Errors),
    ) -> (Self, Errors) {
        let mut errors = Errors::default();
        let Ok(tree) = Self::new::<Infallible>(text, |text| {
            let tree;
            (tree, errors) = parse(text);
            Ok(tree)
        });
        (tree, errors)
    }

    /// The same as a borrowed tree, for a function that takes one.
    #[inline]
    pub fn as_tree(&self) -> &Tree<'_, L> {
        &self.tree
    }

    /// See [`Tree::root`].
    #[inline]
    pub fn root(&self) -> Node<'_, L> {
        self.as_tree().root()
    }

    /// See [`Tree::view`].
    ///
    /// # Errors
    ///
    /// As there.
    pub fn view<'t, V: View<'t, Language = L>>(&'t self) -> Result<V, ViewError> {
        self.as_tree().view()
    }

    /// See [`Tree::text`].
    pub fn text(&self) -> &str {
        self.as_tree().text()
    }

    /// See [`Tree::node_by_id`].
    pub fn node_by_id(&self, id: NodeId) -> Option<Node<'_, L>> {
        self.as_tree().node_by_id(id)
    }

    /// See [`Tree::tokens`].
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, L>> + ExactSizeIterator + Clone {
        self.as_tree().tokens()
    }

    /// See [`Tree::trivia`].
    pub fn trivia(&self) -> impl Iterator<Item = Trivia<'_, L>> + Clone {
        self.as_tree().trivia()
    }

    /// See [`Tree::pieces`].
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_, L>> + Clone {
        self.as_tree().pieces()
    }

    /// See [`Tree::token_at`].
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, L>> {
        self.as_tree().token_at(offset)
    }

    /// See [`Tree::position`].
    pub fn position(&self, offset: usize) -> Position {
        self.as_tree().position(offset)
    }

    /// See [`Tree::lines`].
    pub fn lines(&self) -> &LineIndex<'_> {
        self.as_tree().lines()
    }

    /// See [`Tree::depth`].
    pub fn depth(&self) -> usize {
        self.as_tree().depth()
    }

    /// See [`Tree::has_errors`].
    pub fn has_errors(&self) -> bool {
        self.as_tree().has_errors()
    }

    /// See [`Tree::sexp`].
    pub fn sexp(&self) -> impl fmt::Display {
        self.as_tree().sexp()
    }
}

impl<L: Language> Clone for OwnedTree<L> {
    fn clone(&self) -> Self {
        let copy = |text| Ok(Tree { lines: LineIndex::new(text), ..Tree::clone(&self.tree) });
        let Ok(tree) = Self::new::<Infallible>(self.text().into(), copy);
        tree
    }
}

impl<L: Language> PartialEq for OwnedTree<L> {
    fn eq(&self, other: &Self) -> bool {
        self.as_tree() == other.as_tree()
    }
}

impl<L: Language> Eq for OwnedTree<L> {}

impl<L: Language> fmt::Debug for OwnedTree<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_tree().fmt(f)
    }
}
