//! Writing to standard output and standard error. Colour is kept only where it is wanted.

use std::io::{self, IsTerminal, Write};
use std::panic::PanicHookInfo;
use std::thread;
use std::time::Duration;

use blockscope_message::{Message, printable};
use blockscope_runtime::terminal;

use crate::{Status, signals};

/// Writes text, which may hold colours, to standard output.
pub(crate) fn print(text: &str) -> Result<(), Status> {
    write_all(anstream::stdout().lock(), text.as_bytes())
}

/// Writes to standard output exactly what it is given.
pub(crate) fn print_bytes(bytes: &[u8]) -> Result<(), Status> {
    write_all(io::stdout().lock(), bytes)
}

/// It is no error if the reader has gone, as `head` does.
fn write_all(mut stream: impl Write, bytes: &[u8]) -> Result<(), Status> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Message::error(format!("cannot write the output: {error}")).into())
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn note(text: &str) {
    _ = writeln!(anstream::stderr().lock(), "{text}");
}

/// Writes a message to standard error.
pub(crate) fn report(message: &Message) {
    let gap = if message.primary.is_some() { "\n" } else { "" };
    note(&(message.render(true) + gap));
}

pub(crate) fn has_terminal() -> bool {
    io::stdin().is_terminal() || io::stdout().is_terminal()
}

/// Makes Ctrl+C and the other signals that end the process restore the terminal first.
pub(crate) fn restore_terminal_on_signal() {
    /// How long a terminal that takes no output may delay the end.
    const RESTORE_TIMEOUT: Duration = Duration::from_millis(500);

    if has_terminal() {
        signals::before_termination(|end| {
            thread::scope(|scope| {
                scope.spawn(|| terminal::restore(end));
                thread::sleep(RESTORE_TIMEOUT);
                end();
            });
        });
    }
}

pub(crate) fn report_panic(panic: &PanicHookInfo<'_>) {
    let cause = printable(panic.payload_as_str().unwrap_or("no message"));
    let place = panic.location().map_or_else(String::new, |place| format!(" at {place}"));
    note(&format!(
        "internal error: the fault is in blockscope, not in your program.\n\
         Please send the command, your program and this line to whoever gave you blockscope:\n  \
         blockscope {} on {}{place}: {cause}",
        env!("CARGO_PKG_VERSION"),
        std::env::consts::OS,
    ));
    let backtrace = std::backtrace::Backtrace::capture();
    if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
        note(&backtrace.to_string());
    }
}

/// `1 file`, `2 files`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
