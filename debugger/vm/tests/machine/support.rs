//! Runs a source text, and describes what came of it.

use std::path::Path;
use std::sync::Arc;

use blockscope_analysis::{Database, File, link};
use blockscope_ir::Program;
use blockscope_runtime::{Journal, MemoryHost, Stream};
use blockscope_tree::{Language, ParseOptions};
use blockscope_vm::{Event, Machine, Options, compile};
use expect_test::Expect;

pub(crate) const MEMORY: u64 = 16 << 20;
pub(crate) const PLAIN: Options =
    Options { debug: false, observe: false, scope: blockscope_vm::ScopeRule::Static };

pub(crate) fn program(language: Language, text: &str) -> Program {
    let db = Database::default();
    let file = File::new(&db, Path::new("test"), text, ParseOptions::new(language));
    link(&db, file).unwrap_or_else(|errors| panic!("{errors:#?}\n{text}"))
}

pub(crate) struct Run {
    pub(crate) machine: Machine,
    pub(crate) host: MemoryHost,
}

impl Run {
    pub(crate) fn new(program: &Program, options: Options) -> Run {
        let bytecode = compile(Arc::new(program.clone()), options).unwrap();
        let host = MemoryHost::default();
        Run {
            machine: Machine::new(Arc::new(bytecode), Journal::plain(host.clone()), MEMORY),
            host,
        }
    }

    pub(crate) fn take(&mut self, stream: Stream) -> String {
        self.machine.journal().flush().unwrap();
        String::from_utf8(self.host.take(stream)).unwrap()
    }

    /// The output, then any warnings, then how the run ended unless that was normally.
    pub(crate) fn transcript(&mut self) -> String {
        let event = self.machine.run(50_000_000);
        let program = self.machine.bytecode().program().clone();
        let ending = match event {
            Event::Finished(0) => String::new(),
            Event::Fault(fault) => {
                format!("error at `{}`: {}", program.text(fault.location.unwrap()), fault.message)
            }
            other => format!("{other:?}"),
        };
        let parts = [self.take(Stream::Output), self.take(Stream::Error), ending];
        let lines = parts.iter().flat_map(|part| part.lines()).map(str::trim_end);
        lines.collect::<Vec<_>>().join("\n")
    }
}

/// A program must do the same whether or not it is compiled for a debugger or an observer.
pub(crate) fn check_with(program: &Program, options: Options, expected: Expect) {
    let plain = Run::new(program, options).transcript();
    expected.assert_eq(&plain);
    assert_eq!(Run::new(program, Options { debug: true, ..options }).transcript(), plain);
    assert_eq!(Run::new(program, Options { observe: true, ..options }).transcript(), plain);
}

pub(crate) fn check(language: Language, text: &str, expected: Expect) {
    check_with(&program(language, text), PLAIN, expected);
}
