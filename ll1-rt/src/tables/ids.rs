//! A type for each sort of index into the tables.

macro_rules! index {
    ($(#[$doc:meta])* $name:ident($raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $raw);

        impl $name {
            /// The caller has checked that it fits.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as $raw)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index! {
    /// A row of the parse table.
    RowId(u16)
}
index! {
    /// A kind of node.
    KindId(u16)
}
index! {
    /// A rule of the grammar.
    RuleId(u16)
}
index! {
    /// One of the ways in which a procedure returns.
    ExitId(u16)
}
index! {
    /// A place where a procedure is called.
    SiteId(u16)
}
index! {
    /// A guard.
    GuardId(u16)
}
index! {
    /// A set of tokens.
    SetId(u32)
}
index! {
    /// Where a row begins in the fused table.
    StateId(u32)
}
index! {
    /// The place of an alternative in the order written. Of two trees, it says which wins.
    Rank(u16)
}

impl RowId {
    /// The row of one of the choices of a fork that begins with this row.
    pub const fn choice(self, choice: u16) -> Self {
        Self(self.0 + choice)
    }
}
