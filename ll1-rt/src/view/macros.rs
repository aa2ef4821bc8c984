//! Implement [`View`](super::View) for the types of a generated `ast` module, whose parent holds
//! `Grammar`, `NodeKind` and `TokenKind`.

/// `node_view!(Sum = Sum)`: the struct, and its variant of `NodeKind`.
#[doc(hidden)]
#[macro_export]
macro_rules! node_view {
    ($name:ident = $kind:ident) => {
        impl<'a> $crate::View<'a> for $name<'a> {
            type Language = super::Grammar;
            type Syntax = $crate::Node<'a, super::Grammar>;

            #[inline]
            fn from_element(element: $crate::Element<'a, super::Grammar>) -> ::core::option::Option<Self> {
                $crate::v1::access::node_of_kind(element, super::NodeKind::$kind).map(Self)
            }

            #[inline]
            fn syntax(self) -> Self::Syntax {
                self.0
            }
        }
    };
}

/// `choice_view!(Value as Element: Array, Null = Null)`: the enum, its untyped handle, and its variants.
/// One that holds a token names its variant of `TokenKind`.
#[doc(hidden)]
#[macro_export]
macro_rules! choice_view {
    ($name:ident as $syntax:ident: $($variant:ident $(= $token:ident)?),+) => {
        impl<'a> $crate::View<'a> for $name<'a> {
            type Language = super::Grammar;
            type Syntax = $crate::$syntax<'a, super::Grammar>;

            #[inline]
            fn from_element(element: $crate::Element<'a, super::Grammar>) -> ::core::option::Option<Self> {
                use ::core::option::Option::{None, Some};
                $(if let Some(inner) = $crate::choice_view!(@cast element $($token)?) {
                    return Some(Self::$variant(inner));
                })+
                None
            }

            #[inline]
            fn syntax(self) -> $crate::$syntax<'a, super::Grammar> {
                match self {
                    $(Self::$variant(inner) => ::core::convert::From::from($crate::View::syntax(inner)),)+
                }
            }
        }
    };
    (@cast $element:ident) => {
        $crate::View::from_element($element)
    };
    (@cast $element:ident $token:ident) => {
        $crate::v1::access::token_of_kind($element, super::TokenKind::$token)
    };
}
