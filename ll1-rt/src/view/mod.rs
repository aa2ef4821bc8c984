//! Typed views: types for nodes and tokens that the compiler checks against the grammar.

#[doc(hidden)]
pub mod access;
#[doc(hidden)]
mod automaton;
mod debug;
mod fold;
mod macros;
#[doc(hidden)]
mod shapes;

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

pub use fold::Values;

use crate::{Element, Language, Node, Position, Token, Tree};

/// A typed handle on a node or a token. The types of a generated `ast` or `partial` module implement it,
/// and so do [`Node`], [`Token`] and [`Element`], as the views that fit any kind.
///
/// Only generated code may implement it.
pub trait View<'a>: Copy {
    /// The grammar that it belongs to.
    type Language: Language;
    /// [`Node`], [`Token`] or, for a choice that has both, [`Element`].
    type Syntax: Copy + Into<Element<'a, Self::Language>>;

    /// Looks at the kind alone, which is enough within a node that has no errors.
    #[doc(hidden)]
    fn from_element(element: Element<'a, Self::Language>) -> Option<Self>;

    /// The untyped handle.
    fn syntax(self) -> Self::Syntax;

    /// Views a node or a token as this type, unless it is of another kind or has errors within.
    /// That is why no accessor can fail. A type of the `partial` module takes a node with errors too.
    fn cast(syntax: impl Into<Element<'a, Self::Language>>) -> Option<Self> {
        let element = syntax.into();
        Self::from_element(element).filter(|_| !element.as_node().is_some_and(Node::has_errors))
    }

    /// Its bytes in the text.
    fn span(self) -> Range<usize> {
        self.syntax().into().span()
    }

    /// The text of its span.
    fn text(self) -> &'a str {
        self.syntax().into().text()
    }

    /// The line and column at which it begins.
    fn position(self) -> Position {
        self.syntax().into().position()
    }

    /// Translates bottom-up, in linear time and without recursion.
    ///
    /// `translate` is called for everything within this view that has its type, inner before outer and
    /// left before right, and last for the view itself. It is handed the [`Values`] that it returned
    /// for the nearest such views inside the current one.
    ///
    /// ```
    /// # mod sum { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/sum.rs")); }
    /// use ll1_rt::View;
    /// use sum::ast::Expr;
    ///
    /// let tree = sum::parse("1 + 2 + 3")?;
    /// let bracketed = tree.view::<Expr>()?.fold(|expr, values| match expr {
    ///     Expr::Sum(it) => format!("({} + {})", values.take(it.lhs()), values.take(it.rhs())),
    ///     Expr::Number(it) => it.text().to_owned(),
    /// });
    /// assert_eq!(bracketed, "((1 + 2) + 3)");
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    fn fold<T>(self, mut translate: impl FnMut(Self, &mut Values<T>) -> T) -> T {
        let Ok(value) = self.try_fold::<T, Infallible>(|view, values| Ok(translate(view, values)));
        value
    }

    /// A [`fold`](Self::fold) that can fail.
    ///
    /// # Errors
    ///
    /// The first error of `translate`, which is not called again.
    fn try_fold<T, E>(self, translate: impl FnMut(Self, &mut Values<T>) -> Result<T, E>) -> Result<T, E> {
        fold::fold(self, translate)
    }
}

/// Why [`Tree::view`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewError {
    /// The tree holds error nodes or missing nodes.
    HasErrors,
    /// The type is not that of the entry point that was parsed.
    OtherKind,
}

impl<L: Language> Tree<'_, L> {
    /// The root as a typed view.
    ///
    /// # Errors
    ///
    /// If the root is of another kind, or if the tree has errors and the type is not `partial`.
    pub fn view<'t, V: View<'t, Language = L>>(&'t self) -> Result<V, ViewError> {
        V::cast(self.root()).ok_or(if self.has_errors() {
            ViewError::HasErrors
        } else {
            ViewError::OtherKind
        })
    }
}

impl fmt::Display for ViewError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::HasErrors => "a tree with syntax errors has no typed view",
            Self::OtherKind => "the root of the tree is of another kind than the view",
        })
    }
}

impl core::error::Error for ViewError {}

macro_rules! untyped_view {
    ($handle:ident, $from_element:expr) => {
        impl<'a, L: Language> View<'a> for $handle<'a, L> {
            type Language = L;
            type Syntax = Self;

            #[inline]
            fn from_element(element: Element<'a, L>) -> Option<Self> {
                $from_element(element)
            }

            #[inline]
            fn syntax(self) -> Self {
                self
            }
        }
    };
}

untyped_view!(Node, Element::as_node);
untyped_view!(Token, Element::as_token);
untyped_view!(Element, Some);
