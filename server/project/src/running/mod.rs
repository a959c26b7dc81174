//! Starting a loaded program, and telling how it failed.

mod stack;

use std::sync::Arc;

use blockscope_runtime::Journal;
use blockscope_vm::inspect::Inspector;
use blockscope_vm::{Fault, FaultKind, Machine, Options, compile};

use crate::{Label, Loaded, Message};

impl Loaded {
    /// A machine at the start of the program, or else the limit that the program is beyond.
    pub fn start(&self, options: Options, journal: Journal) -> Result<Machine, Message> {
        let bytecode = compile(self.program.clone(), options).map_err(|error| Message {
            place: error.location.map(|location| Label::in_program(&self.program, location)),
            ..Message::error(error.message)
        })?;
        Ok(Machine::new(Arc::new(bytecode), journal, self.settings.memory_limit as u64))
    }
}

/// A run-time error with its source line and the call stack, from a machine that still stands
/// where it failed. No line end follows.
pub fn fault_report(machine: &Machine, fault: &Fault, is_styled: bool) -> String {
    let inspector = Inspector::new(machine);
    let label = |location| Label::in_program(inspector.program(), location);
    let related = fault.related.iter().map(|&(at, text)| Label { text: text.into(), ..label(at) });
    let help = match fault.kind {
        FaultKind::StackOverflow => {
            Some("if the recursion does end, raise `--memory-limit` or its setting")
        }
        FaultKind::OutOfMemory => Some("`--memory-limit` or its setting raises the limit"),
        FaultKind::Error | FaultKind::Unset => None,
    };
    let message = Message {
        place: fault.location.map(label),
        related: related.collect(),
        help: help.map(Box::from),
        ..Message::error(&fault.message)
    };
    match inspector.depth() {
        0 => message.render(is_styled),
        _ => format!("{}\n\n{}", message.render(is_styled), stack::describe(&inspector)),
    }
}
