//! The compiler from IR to bytecode, in one pass.
//!
//! What it compiles at a time is a *function*: the program, a Pascal unit, a procedure, a thunk or a
//! switch, together with its in-line blocks. Its slots are allocated like a stack: header, parameters, variables,
//! then temporaries and in-line frames as they are needed. Instructions are selected by matching on
//! the tree, so no superinstruction spans a stop.

mod access;
mod assignment;
mod call;
mod captures;
mod case;
mod classes;
mod condition;
mod definite_assignment;
mod edit;
mod emit;
mod exception;
mod expression;
mod float_expr;
mod function;
mod interfaces;
mod layout;
mod loops;
mod non_local;
mod operator;
mod place;
mod pointer;
mod sharing;
mod statement;
mod structure;
mod units;

use std::fmt;
use std::sync::Arc;

use blockscope_ir::{
    Block, BlockId, BlockKind, Body, BodyId, DeclId, Declaration, Expr, Location, Program, Span,
};
use rustc_hash::{FxHashMap, FxHashSet};

use self::captures::Captures;
use self::definite_assignment::DefiniteAssignment;
use self::emit::JumpLabel;
use self::exception::OpenFinally;
use self::interfaces::ResultSlots;
use crate::bytecode::{Bytecode, HandlesId, Instruction, Pc, ReferencesId, ScopeId, Slot};
use crate::{Options, ScopeRule};

/// A valid program that exceeds one of the machine's limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompileError {
    pub message: String,
    pub location: Option<Location>,
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for CompileError {}

pub fn compile(program: Arc<Program>, options: Options) -> Result<Bytecode, CompileError> {
    let mut bytecode = Bytecode::new(program.clone(), options);
    let mut compiler = Compiler::new(&program, None, &mut bytecode);
    compiler.pointer_targets = pointer::target_blocks(&program);
    if program.rules.retains_variables && options.scope == ScopeRule::Static {
        compiler.captures = Captures::of(&program);
    }
    compiler.units_and_program();
    // Blocks come after their parents, so the layout of every enclosing frame is known.
    for (id, block) in program.blocks() {
        if let BlockKind::Procedure(declaration) | BlockKind::Builtin(declaration) = block.kind {
            compiler.procedure(id, declaration);
        }
    }
    compiler.finish(0)?;
    Ok(bytecode)
}

/// Appends a watch expression's code to a program's, and returns the scope of its thunk.
pub(crate) fn compile_watch(bytecode: &mut Bytecode, body: &Body) -> Result<ScopeId, CompileError> {
    let program = bytecode.program.clone();
    let start = bytecode.debug_locs.len();
    bytecode.code.truncate(start);
    // All watches use the same ids, so remove the previous watch's entries.
    for declaration in body.declarations.iter() {
        bytecode.table_indices.remove(&declaration.id);
    }
    let mut compiler = Compiler::new(&program, Some(body), bytecode);
    let scope = compiler.watch(BodyId::WATCH.outer_block());
    for (id, block) in body.blocks() {
        if let BlockKind::Procedure(declaration) | BlockKind::Builtin(declaration) = block.kind {
            compiler.procedure(id, declaration);
        }
    }
    compiler.finish(start)?;
    Ok(scope)
}

struct Compiler<'a> {
    program: &'a Program,
    watch: Option<&'a Body>,
    /// The bytecode that is being generated.
    out: &'a mut Bytecode,
    captures: Captures,
    /// The blocks whose variables a pointer may point to.
    pointer_targets: FxHashSet<BlockId>,
    /// Thunks and switches to compile when the current function is finished.
    pending: Vec<Pending<'a>>,
    /// The elements of each switch whose block has been entered.
    switches: FxHashMap<DeclId, &'a [Expr]>,
    /// The calls that enter a unit or the program, which the table of routines does not have.
    scope_calls: Vec<(Pc, ScopeId)>,
    /// The handles of each array and record type that has been seen, by the type's address.
    structure_handles: FxHashMap<usize, HandlesId>,
    /// The counted references of each array or record type, by its address.
    structure_references: FxHashMap<usize, Option<ReferencesId>>,
    /// The answers of [`Compiler::may_update`] so far.
    updating_blocks: FxHashMap<BlockId, bool>,
    error: Option<CompileError>,
    /// The scope and the source span of the instructions that are being emitted.
    scope: ScopeId,
    span: Span,
    function: FunctionState,
}

enum Pending<'a> {
    Thunk(ScopeId),
    Switch { declaration: DeclId, elements: &'a [Expr], span: Span },
}

/// The state of the function that is being compiled.
#[derive(Default)]
struct FunctionState {
    /// The first free slot.
    next_slot: Slot,
    /// The pc of each [`JumpLabel`], once it is bound.
    label_pcs: Vec<Pc>,
    /// The jump label of each source label.
    labels: FxHashMap<DeclId, JumpLabel>,
    /// The `finally` parts that protect the current instruction, innermost last.
    open_finally: Vec<OpenFinally>,
    results: ResultSlots,
    /// The next of the slots that the innermost block has reserved for loops' phases.
    phase_slot: Slot,
    assigned: DefiniteAssignment,
    /// Whether a variable may be read before it is assigned, so that it must be cleared.
    needs_clearing: bool,
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program, watch: Option<&'a Body>, out: &'a mut Bytecode) -> Compiler<'a> {
        Compiler {
            program,
            watch,
            out,
            captures: Captures::default(),
            pointer_targets: FxHashSet::default(),
            pending: Vec::new(),
            switches: FxHashMap::default(),
            scope_calls: Vec::new(),
            structure_handles: FxHashMap::default(),
            structure_references: FxHashMap::default(),
            updating_blocks: FxHashMap::default(),
            error: None,
            scope: ScopeId(0),
            span: Span::default(),
            function: FunctionState::default(),
        }
    }

    fn body(&self, id: BodyId) -> &'a Body {
        match self.watch {
            Some(body) if id == BodyId::WATCH => body,
            _ => &self.program.body(id).body,
        }
    }

    fn block(&self, id: BlockId) -> &'a Block {
        &self.body(id.body).blocks[id.index as usize]
    }

    fn declaration(&self, id: DeclId) -> &'a Declaration {
        &self.body(id.body).declarations[id]
    }

    /// Records the first error. Compilation continues, but its output is discarded.
    fn report_error(&mut self, message: impl Into<String>) {
        if self.error.is_none() {
            let location = self.out.locate(self.debug_loc());
            self.error = Some(CompileError { message: message.into(), location });
        }
    }

    /// Links: replaces the table indices in calls and thunks by entry points, now that all are
    /// known.
    fn finish(self, start: usize) -> Result<(), CompileError> {
        let Bytecode { code, routines, scopes, .. } = self.out;
        let mut scope_calls = self.scope_calls.iter().peekable();
        for (pc, instruction) in (start as Pc..).zip(&mut code[start..]) {
            match instruction {
                Instruction::Call { target, .. }
                    if let Some((_, scope)) = scope_calls.next_if(|it| it.0 == pc) =>
                {
                    *target = scopes[scope.0 as usize].entry
                }
                Instruction::Call { target, .. } => *target = routines[*target as usize].entry,
                Instruction::Thunk { entry, .. } => *entry = scopes[*entry as usize].entry,
                _ => {}
            }
        }
        code.resize(code.len().next_power_of_two(), Instruction::EndOfWatch);
        if cfg!(debug_assertions) && self.error.is_none() {
            self.out.verify(start as Pc);
        }
        self.error.map_or(Ok(()), Err)
    }
}
