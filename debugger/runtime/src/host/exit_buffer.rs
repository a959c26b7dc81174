//! Free Pascal's buffer for standard output, while the units are finalized.
//!
//! Free Pascal flushes it before the finalization parts, and not after them. So unless the output is
//! a terminal, what they leave in it is lost.

const CAPACITY: usize = 256;

/// What decides whether the output of a finalization part is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExitEvent {
    /// The finalization parts start, or go on after one has called `halt`.
    Finalizing,
    /// The program has flushed or closed standard output.
    Flushed,
    Ended,
}

#[derive(Default)]
pub(super) struct ExitBuffer(Vec<u8>);

impl ExitBuffer {
    /// Adds text, and returns the full buffers that had to make room for it.
    pub(super) fn push(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.0.extend(bytes);
        self.0.drain(..self.0.len().saturating_sub(1) / CAPACITY * CAPACITY).collect()
    }

    pub(super) fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.0)
    }

    /// The warning that its text is lost, if it has any.
    pub(super) fn into_warning(self) -> Option<String> {
        let text = String::from_utf8_lossy(&self.0);
        let lines: String = text.lines().flat_map(|line| ["  | ", line, "\n"]).collect();
        (!text.is_empty()).then(|| {
            format!(
                "warning: this output of a `finalization` part is lost, as it is in Free Pascal \
                 when the output is not a terminal\n{lines}  = help: call `flush(output)` at the \
                 end of the `finalization` part\n"
            )
        })
    }
}
