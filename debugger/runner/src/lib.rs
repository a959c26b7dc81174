//! Starts a loaded program on the VM, and reports its run-time errors. The command line and the
//! debug adapter share this.
//!
//! Internal to blockscope: this interface may change in any release.

mod stack_trace;

use std::sync::Arc;

use blockscope_message::{Label, Message};
use blockscope_project::{LoadError, LoadedProgram};
use blockscope_runtime::Journal;
use blockscope_vm::inspect::Inspector;
use blockscope_vm::{Bytecode, Fault, FaultKind, Machine, Options, compile};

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

/// Renders a run-time error with its source line and stack trace. The machine must still be at the
/// faulting instruction. There is no final newline.
pub fn fault_report(machine: &Machine, fault: &Fault, is_styled: bool) -> String {
    let inspector = Inspector::new(machine);
    let label = |location| Label::in_program(inspector.program(), location);
    let related = fault.related.iter().map(|&(at, text)| Label { text: text.into(), ..label(at) });
    let help = match fault.kind {
        FaultKind::StackOverflow => {
            Some("if the recursion does end, raise `--memory-limit` or its setting")
        }
        FaultKind::OutOfMemory => Some("`--memory-limit` or its setting raises the limit"),
        FaultKind::Error | FaultKind::Unset | FaultKind::Refused => None,
    };
    let message = Message {
        primary: fault.location.map(label),
        related: related.collect(),
        help: help.map(Box::from),
        ..Message::error(&fault.message)
    };
    match inspector.depth() {
        0 => message.render(is_styled),
        _ => format!("{}\n\n{}", message.render(is_styled), stack_trace::render(&inspector)),
    }
}
