//! The keys of what a block tells its nested routines. Each has a space, so no name can match it.

use blockscope_ir::SmolStr;
use blockscope_ir::native::StandardFile;
use smol_str::format_smolstr;

/// The variable behind `input`, `output` or `stderr`.
pub(super) fn file(which: StandardFile) -> SmolStr {
    format_smolstr!("file {}", which as u8)
}

/// Present if the variable controls a `for` statement of its block.
pub(super) fn control(variable: &str) -> SmolStr {
    format_smolstr!("for {variable}")
}

/// A constant: whether the label's statement is one of the outermost of its block.
pub(super) fn label(label: &str) -> SmolStr {
    format_smolstr!("label {label}")
}

/// A constant: the value of a parameter that a call leaves out.
pub(super) fn default_value(routine: &str, position: usize) -> SmolStr {
    format_smolstr!("default {routine} {position}")
}

/// The routines of one name, counted from 0. The first has the name's own key.
pub(super) fn overload(routine: &str, ordinal: usize) -> SmolStr {
    if ordinal == 0 { routine.into() } else { format_smolstr!("{routine} {ordinal}") }
}
