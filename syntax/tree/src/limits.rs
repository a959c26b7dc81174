//! How large and how deep a tree may be, and the stack that walking one takes.

/// The most bytes of text that are parsed. A longer text gets one error and a flat tree.
pub const MAX_FILE_SIZE: usize = 64 << 20;

/// The most nodes between a tree's root and any token. A text that nests more deeply gets one
/// error and a flat tree.
pub const MAX_DEPTH: usize = 10_000;

/// The stack for a thread that parses, walks, compares or drops trees, all of which recurse. Only
/// the pages that are touched take memory.
pub const STACK_SIZE: usize = 256 << 20;

/// Runs `work` on a thread with a stack of [`STACK_SIZE`], and passes on its result or its panic.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn_scoped(scope, work)
            .expect("the system should allow one more thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
