use std::{panic, thread};

/// The deepest grammar takes about a megabyte unoptimised, which is all that Windows gives a program.
const STACK_BYTES: usize = 16 << 20;

/// Runs `work` with room to recurse over any grammar within the limits, whatever stack the caller has.
pub fn with_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
        Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        // Where there are no threads, the caller's stack has to do.
        Err(_) => work(),
    })
}
