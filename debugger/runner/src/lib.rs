//! Loads a program, in a sandbox or not, starts it on the VM, and reports its run-time errors. The
//! command line and the debug adapter share this.
//!
//! Internal to blockscope: this interface may change in any release.

mod invocation;
mod stack_trace;

use std::sync::Arc;

use blockscope_message::{Label, Message};
use blockscope_project::{LoadError, LoadedProgram};
use blockscope_runtime::Journal;
use blockscope_vm::inspect::Inspector;
use blockscope_vm::{Bytecode, Fault, FaultKind, Machine, Options, compile};

pub use crate::invocation::{Access, Invocation, Sandbox};

/// Fails if the program exceeds a limit of the bytecode.
pub fn compile_program(loaded: &LoadedProgram, options: Options) -> Result<Bytecode, LoadError> {
    compile(loaded.program.clone(), options).map_err(|error| {
        let primary = error.location.map(|location| Label::in_program(&loaded.program, location));
        LoadError::Compile(vec![Message { primary, ..Message::error(error.message) }])
    })
}

/// Compiles a program and returns a machine at its first instruction.
pub fn start(
    loaded: &LoadedProgram,
    options: Options,
    journal: Journal,
) -> Result<Machine, LoadError> {
    let bytecode = compile_program(loaded, options)?;
    let mut machine =
        Machine::new(Arc::new(bytecode), journal, loaded.settings.memory_limit as u64);
    #[expect(clippy::disallowed_methods, reason = "a test switch that every front end shares")]
    let stress = std::env::var_os("BLOCKSCOPE_GC_STRESS");
    if stress.is_some_and(|it| !it.is_empty() && it != "0") {
        machine.stress_collector();
    }
    Ok(machine)
}

/// A run-time error at the place where the machine has been stopped, such as by a time limit.
pub fn fault_here(machine: &Machine, message: String) -> Fault {
    let inspector = Inspector::new(machine);
    let newest = Some(inspector.depth()).filter(|&depth| depth > 0);
    let location = newest.map(|frame| inspector.location(frame));
    Fault { kind: FaultKind::Error, message, location, related: Vec::new(), stack: None }
}

/// A run-time error with its places in the source.
pub fn fault_message(machine: &Machine, fault: &Fault) -> Message {
    let label = |location| Label::in_program(machine.bytecode().program(), location);
    let related = fault.related.iter().map(|&(at, text)| Label { text: text.into(), ..label(at) });
    let help = match fault.kind {
        FaultKind::StackOverflow => {
            Some("if the recursion does end, raise `--memory-limit` or its setting")
        }
        FaultKind::OutOfMemory => Some("`--memory-limit` or its setting raises the limit"),
        FaultKind::Error | FaultKind::Unset | FaultKind::Refused => None,
    };
    Message {
        primary: fault.location.map(label),
        related: related.collect(),
        help: help.map(Box::from),
        ..Message::error(&fault.message)
    }
}

/// Renders a run-time error with its source line and stack trace. The machine must still be at the
/// faulting instruction. There is no final newline.
pub fn fault_report(machine: &Machine, fault: &Fault, is_styled: bool) -> String {
    let (inspector, message) = (Inspector::new(machine), fault_message(machine, fault));
    let stack = fault.stack.clone().unwrap_or_else(|| Arc::new(inspector.stack_trace()));
    if stack.is_empty() {
        return message.render(is_styled);
    }
    format!("{}\n\n{}", message.render(is_styled), stack_trace::render(&stack, &inspector))
}
