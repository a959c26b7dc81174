//! The stack trace of a run-time error, as text.

use blockscope_message::{Label, printable};
use blockscope_vm::inspect::{Inspector, StackTrace, TraceRow};

/// One line for each frame, newest first, with its static link and its source line.
pub(super) fn render(rows: &StackTrace, inspector: &Inspector<'_>) -> String {
    let widths = rows.iter().map(|row| match row {
        TraceRow::Frame((title, _)) => title.chars().count(),
        _ => 0,
    });
    let width = widths.max().unwrap_or(0).min(60);
    let lines = rows.iter().map(|row| match *row {
        TraceRow::Frame((ref title, location)) => {
            let label = Label::in_program(inspector.program(), location);
            format!("{title:width$}  at {}:{}", label.source.path.display(), label.start().line)
        }
        TraceRow::Repeated { newest, oldest, period } => {
            let what = if period == 1 {
                "frame above repeats".to_owned()
            } else {
                format!("{period} frames above repeat")
            };
            let times = (newest - oldest + 1) / period;
            format!("… the {what} {times} more times (#{newest} to #{oldest})")
        }
        TraceRow::Omitted { newest, oldest } => {
            format!("… {} more frames (#{newest} to #{oldest})", newest - oldest + 1)
        }
    });
    let lines: String = lines.map(|line| format!("\n  {}", printable(&line))).collect();
    format!("Call stack, newest first; `in` names each frame's static link:{lines}")
}
