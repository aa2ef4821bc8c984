//! Implement [`View`](super::View) for the types of a generated `ast` module, and define those of `partial`.
//! The parent of both holds `Grammar`, `NodeKind`, `TokenKind` and `shapes`.
//!
//! Saved source of format 1 expands the first two macros in its user's crate. They can gain no impl, since
//! that crate may have written the same one.

/// `node_view!(Sum = Sum)`: the struct, and its variant of `NodeKind`. Further items of the impl may follow.
#[doc(hidden)]
#[macro_export]
macro_rules! node_view {
    ($name:ident = $kind:ident $(; $($items:tt)*)?) => {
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

            $($($items)*)?
        }
    };
}

/// `choice_view!(Value as Element: Array, Null = Null)`: the enum, its untyped handle, and its variants.
/// One that holds a token names its variant of `TokenKind`. Further items of the impl may follow.
#[doc(hidden)]
#[macro_export]
macro_rules! choice_view {
    ($name:ident as $syntax:ident: $($variant:ident $(= $token:ident)?),+ $(; $($items:tt)*)?) => {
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

            $($($items)*)?
        }
    };
    (@cast $element:ident) => {
        $crate::View::from_element($element)
    };
    (@cast $element:ident $token:ident) => {
        $crate::v1::access::token_of_kind($element, super::TokenKind::$token)
    };
}

/// The impls of a type of `ast`: `ast_view!(Sum = Sum)`, or `ast_view!(Value as Element: Array(Array), Null = Null)`,
/// in which a variant that holds a view names its type.
#[doc(hidden)]
#[macro_export]
macro_rules! ast_view {
    ($name:ident = $kind:ident $(; $($items:tt)*)?) => {
        $crate::node_view!($name = $kind $(; $($items)*)?);
        $crate::ast_view!(@debug $name);
    };
    ($name:ident as $syntax:ident: $($variant:ident $(($inner:ident))? $(= $token:ident)?),+ $(; $($items:tt)*)?) => {
        $crate::choice_view!($name as $syntax: $($variant $(= $token)?),+ $(; $($items)*)?);
        $crate::ast_view!(@debug $name);
        $($(impl<'a> ::core::convert::From<$inner<'a>> for $name<'a> {
            #[inline]
            fn from(inner: $inner<'a>) -> Self {
                Self::$variant(inner)
            }
        })?)+
    };
    (@debug $name:ident) => {
        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let element = ::core::convert::From::from($crate::View::syntax(*self));
                $crate::v1::access::debug(element, &super::shapes::SHAPES, f)
            }
        }
    };
}

/// A whole type of `partial`. An enum is written as for `ast_view!`. A struct adds its accessors, each with
/// the index of its field: `partial_view!(Call = Call, 0 name: One super::Token, 1 arguments: Many Expr)`.
#[doc(hidden)]
#[macro_export]
macro_rules! partial_view {
    ($name:ident = $kind:ident $(, $index:literal $field:ident: $count:ident $($type:ident)::+)*) => {
        #[doc = ::core::concat!("An `ast::", ::core::stringify!($name), "` that may have errors within.")]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct $name<'a>(super::Node<'a>);
        $crate::ast_view!($name = $kind; $crate::partial_view!(@cast 'a););

        impl<'a> $name<'a> {
            $($crate::partial_view!(@accessor $index $field $count $($type)::+<'a>);)*
        }
    };
    ($name:ident as $syntax:ident: $($variant:ident $(($inner:ident))? $(= $token:ident)?),+) => {
        #[doc = ::core::concat!("An `ast::", ::core::stringify!($name), "` that may have errors within.")]
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum $name<'a> {
            $(#[doc = "As in `ast`."] $variant($crate::partial_view!(@payload 'a $($inner)?)),)+
        }
        $crate::ast_view!($name as $syntax: $($variant $(($inner))? $(= $token)?),+; $crate::partial_view!(@cast 'a););
    };
    (@payload $a:lifetime) => { super::Token<$a> };
    (@payload $a:lifetime $inner:ident) => { $inner<$a> };
    (@cast $a:lifetime) => {
        #[inline]
        fn cast(syntax: impl ::core::convert::Into<super::Element<$a>>) -> ::core::option::Option<Self> {
            <Self as $crate::View>::from_element(syntax.into())
        }
    };
    (@accessor $index:literal $field:ident Many $type:ty) => {
        /// As in `ast`, without those that the text lacks.
        #[inline]
        pub fn $field(self) -> impl ::core::iter::Iterator<Item = $type> + ::core::clone::Clone {
            super::shapes::SHAPES.views(self.0, $index)
        }
    };
    (@accessor $index:literal $field:ident $count:ident $type:ty) => {
        /// As in `ast`, unless the text lacks it.
        #[inline]
        pub fn $field(self) -> ::core::option::Option<$type> {
            super::shapes::SHAPES.view(self.0, $index)
        }
    };
}
