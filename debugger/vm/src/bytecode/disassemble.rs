//! The disassembler.

use std::fmt::{self, Write};

use blockscope_ir::ColumnUnit;

use super::{Bytecode, FIRST_PROGRAM_STRING, Instruction, Link, Pc, START, ScopeId, ScopeKind};

impl Bytecode {
    pub fn instruction_count(&self) -> u32 {
        self.debug_locs.len() as u32
    }

    /// One instruction, such as `Add to=5 left=2 right=3`.
    pub fn disassemble(&self, pc: u32) -> Option<String> {
        let fields = format!("{:?}", self.code[..self.debug_locs.len()].get(pc as usize)?);
        Some(fields.replace(" {", "").replace(" }", "").replace(": ", "=").replace(',', ""))
    }

    /// The whole program, function by function. Each instruction has its pc, a `*` if it is a
    /// stop, and its source line. The string constants come last.
    pub fn listing(&self) -> String {
        let mut text = String::new();
        for pc in START..self.instruction_count() {
            if let Some(function) = self.function_at(pc)
                && (pc == START || self.function_at(pc - 1) != Some(function))
            {
                _ = writeln!(text, "\n{}", self.function_heading(function));
            }
            let stop = if self.stop_at(pc).is_some() { '*' } else { ' ' };
            let line = self.location(pc).map_or(String::new(), |location| {
                format!("line {}", self.program.position(location, ColumnUnit::Bytes).line + 1)
            });
            let instruction = self.disassemble(pc).unwrap_or_default();
            let remark = self.table_entry(pc).map_or(String::new(), |it| format!("  ; {it}"));
            _ = writeln!(text, "{pc:5} {stop} {line:10}{instruction}{remark}");
        }
        for (index, bytes) in self.strings.iter().enumerate().skip(FIRST_PROGRAM_STRING) {
            let heading = if index == FIRST_PROGRAM_STRING { "\nstrings\n" } else { "" };
            _ = writeln!(text, "{heading}{index:5}   {:?}", String::from_utf8_lossy(bytes));
        }
        text.trim_start().to_owned()
    }

    fn function_heading(&self, function: ScopeId) -> String {
        let scope = self.scope(function);
        let name = match scope.kind {
            ScopeKind::Global if scope.block == self.program.entry => "program".to_owned(),
            ScopeKind::Global => format!("unit {}", self.program.block(scope.block).name),
            ScopeKind::Procedure if self.program.contains(scope.block.body) => {
                format!("procedure {}", self.program.block(scope.block).name)
            }
            ScopeKind::Thunk => "thunk".to_owned(),
            _ => "hidden function".to_owned(),
        };
        format!("{name}, {} slots", scope.size)
    }

    /// What an instruction's index into one of the tables stands for.
    fn table_entry(&self, pc: Pc) -> Option<String> {
        match self.code[pc as usize] {
            Instruction::Native { call, .. } => {
                Some(format!("{:?}", self.natives[call as usize].native))
            }
            Instruction::Fail { failure, .. } => {
                Some(format!("{:?}", self.failures[failure as usize].message))
            }
            _ => None,
        }
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Link { hops, offset } = *self;
        match hops {
            Link::ABSOLUTE => write!(f, "@{offset}"),
            _ => write!(f, "up({hops}){offset:+}"),
        }
    }
}
