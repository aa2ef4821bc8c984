//! Shows that nothing recurses.

use std::thread;

/// Runs `test` on a thread with 256 KiB of stack.
pub fn on_a_small_stack(test: impl FnOnce() + Send) {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, test).unwrap().join().unwrap()
    });
}
