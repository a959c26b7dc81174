//! How much memory a standard procedure needs, so that the machine can check it before the call.

use blockscope_ir::Native;
use blockscope_ir::native::{FileAction, FileOp, StringOp};

use super::{Arguments, MAX_LENGTH, format};
use crate::Value;

/// About the most bytes that a call allocates at once, apart from a small constant.
pub fn scratch_bytes(native: &Native, arguments: &[Value]) -> usize {
    let args = Arguments(arguments);
    let length = |at| match arguments.get(at) {
        Some(Value::String(text)) => text.len(),
        _ => 0,
    };
    let count = |at| match arguments.get(at) {
        // A larger one is rejected before anything is allocated.
        Some(&Value::Integer(count)) if (0..=MAX_LENGTH as i64).contains(&count) => count as usize,
        _ => 0,
    };
    let result = match native {
        Native::File(FileOp { action: FileAction::Write(_), .. }) => {
            return length(1).max(count(2)) + count(3);
        }
        Native::String(op) => match op {
            StringOp::Show(_) => length(0).max(count(1)),
            StringOp::Hexadecimal => count(1),
            StringOp::Repeat => {
                Some(length(0).saturating_mul(count(1))).filter(|&it| it <= MAX_LENGTH).unwrap_or(0)
            }
            StringOp::Replace => length(0) + growth_by_replacing(args).unwrap_or(0),
            StringOp::Format => format::max_length(args.string(0).unwrap_or(b""), args.from(1).0),
            StringOp::Quote => 2 * length(0),
            _ => length(0) + length(1),
        },
        Native::ShowFloatExpr(_) => (0..arguments.len()).map(count).max().unwrap_or(0),
        _ => 0,
    };
    // The result is built in a vector, and then copied to a `Value`.
    result.saturating_mul(2)
}

fn growth_by_replacing(args: Arguments<'_>) -> Option<usize> {
    let (text, old, new) = (args.string(0).ok()?, args.string(1).ok()?, args.string(2).ok()?);
    let growth = new.len().checked_sub(old.len()).filter(|_| !old.is_empty())?;
    if !args.boolean(3).ok()? {
        return Some(growth);
    }
    let matches = text.windows(old.len()).filter(|it| it.eq_ignore_ascii_case(old)).count();
    Some(matches.min(text.len() / old.len()).saturating_mul(growth).min(MAX_LENGTH))
}
