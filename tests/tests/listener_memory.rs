//! The listener's memory does not grow with the text. This is a binary of its own, as it counts allocations.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use ll1_gen::tooling::{Rewriting, compile};
use ll1_rt::{Errors, Event, Parser, Untyped};

struct Counting;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        IN_USE.fetch_add(layout.size(), Relaxed);
        PEAK.fetch_max(IN_USE.load(Relaxed), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn a_longer_sum_takes_no_more_memory() {
    let (shorter, longer) = (memory_for(250_000), memory_for(1_000_000));
    assert!(longer <= shorter + (1 << 10) && longer < 384 << 10, "they took {shorter} and {longer} bytes");
}

fn memory_for(terms: usize) -> usize {
    let source = r#"%token NUM = /[0-9]+/; %left "+"; sum = sum "+" sum | NUM;"#;
    let text = "7+".repeat(terms - 1) + "7";
    compile(source, Rewriting::Allowed, &mut Vec::new()).unwrap().with_tables(|tables| {
        let before = IN_USE.load(Relaxed);
        PEAK.store(before, Relaxed);
        let mut values = Vec::<usize>::new();
        let evaluate = |event| {
            let value = match event {
                Event::Token { text, .. } => text.parse().unwrap_or(0),
                Event::Node { children, .. } => values.drain(values.len() - children..).sum(),
            };
            values.push(value);
            Ok::<_, Errors>(())
        };
        Parser::<Untyped>::new(tables, 0).listen(&text, evaluate).unwrap();
        assert_eq!(values, [7 * terms]);
        PEAK.load(Relaxed) - before
    })
}
