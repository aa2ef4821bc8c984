//! Keeps the converted tables of each grammar for as long as the program runs.
//!
//! Saved source has no place for them, and `no_std` has no `OnceLock`. The list needs no compare-and-swap, which
//! some targets lack: an entry that is lost in a race is only converted again.

use alloc::boxed::Box;
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering};

use super::convert::convert;
use crate::tables::Tables;

struct Entry {
    saved: &'static super::Tables<'static>,
    converted: Tables<'static>,
    older: Option<&'static Entry>,
}

static NEWEST: AtomicPtr<Entry> = AtomicPtr::new(ptr::null_mut());

#[inline] // As is all that it calls, so that only a program with source of this format compiles it.
pub fn converted(saved: &'static super::Tables<'static>) -> &'static Tables<'static> {
    let mut entries = core::iter::successors(newest(), |entry| entry.older);
    if let Some(known) = entries.find(|entry| ptr::eq(entry.saved, saved)) {
        return &known.converted;
    }
    let entry: &'static Entry =
        Box::leak(Box::new(Entry { saved, converted: convert(saved), older: newest() }));
    NEWEST.store(ptr::from_ref(entry).cast_mut(), Ordering::Release);
    &entry.converted
}

#[allow(unsafe_code)]
fn newest() -> Option<&'static Entry> {
    // SAFETY: it is null or comes from a `&'static Entry`, which was complete before it was stored with `Release`.
    unsafe { NEWEST.load(Ordering::Acquire).as_ref() }
}
