//! Typed indices.

use lrmend::raw::{RuleId, StateId};
use lrmend::{ProductionId, TokenKind};

/// A number that indexes one sort of thing. The limits keep every index in range.
pub(crate) trait Id: Copy {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! impl_id {
    ($($name:ident),*) => {$(
        impl $crate::ids::Id for $name {
            #[inline(always)]
            fn at(index: usize) -> Self {
                $name(index as _)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);
        $crate::ids::impl_id!($name);
    };
}

pub(crate) use {define_id, impl_id};

impl_id!(TokenKind, RuleId, ProductionId, StateId);

/// The items of a list, each with its id.
pub(crate) fn with_ids<I: Id, T>(items: &[T]) -> impl Iterator<Item = (I, &T)> {
    items.iter().enumerate().map(|(index, item)| (I::at(index), item))
}
