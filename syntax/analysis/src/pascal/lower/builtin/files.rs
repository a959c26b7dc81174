//! File variables. Each holds a handle, and the buffer variable, which is filled when it is used.

use blockscope_ir::native::{BufferState, FileAction, FileOp, IoMode};
use blockscope_ir::{BinaryOp, CaseArm, Expr, ExprKind, Native, Place, Span, Stmt, StmtKind, Type};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::types::{BUFFER, HANDLE};
use crate::pascal::{typed, types};

/// A file that a standard procedure acts on.
pub(super) struct File {
    /// A place that can be evaluated repeatedly without side effects.
    pub(super) place: Place,
    pub(super) handle: Expr,
}

impl File {
    pub(super) fn is_text(&self) -> bool {
        types::is_text_file(&self.place.ty)
    }

    pub(super) fn component(&self) -> Type {
        types::component(&self.place.ty).cloned().unwrap_or(Type::Error)
    }
}

impl Lowering<'_, '_> {
    /// A call to the runtime that gives a value.
    pub(in crate::pascal::lower) fn file_function(
        &self,
        action: FileAction,
        arguments: Vec<Expr>,
        ty: Type,
        at: Span,
    ) -> Expr {
        let io_mode = match self.switches_at(at).ignores_failures() {
            _ if self.is_iso => IoMode::Iso,
            true => IoMode::Unchecked,
            false => IoMode::Checked,
        };
        Expr::new(ExprKind::Native(Native::File(FileOp { action, io_mode }), arguments), ty, at)
    }

    pub(in crate::pascal::lower) fn file_call(
        &self,
        action: FileAction,
        arguments: Vec<Expr>,
        at: Span,
    ) -> Stmt {
        code::evaluate(self.file_function(action, arguments, Type::Void, at))
    }

    /// The file argument of a standard routine.
    pub(super) fn file(&mut self, argument: &typed::Expr, code: &mut Vec<Stmt>) -> File {
        let place = self.place(argument);
        let place = self.save_place(place, code);
        let handle = match argument.kind {
            typed::ExprKind::ImpliedFile(which, _) => Expr::integer(which as i64, argument.span),
            _ => code::load_or_zero(&code::field(&place, HANDLE)),
        };
        File { place, handle }
    }

    /// The handle of a file, which is created on first use.
    pub(in crate::pascal::lower) fn make_handle(
        &mut self,
        file: &Place,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let handle = code::field(file, HANDLE);
        let is_new = code::compare_with(BinaryOp::Equal, &code::load_or_zero(&handle), 0);
        let new = self.file_function(FileAction::Create, Vec::new(), Type::Integer, file.span);
        code.push(code::if_then(is_new, vec![code::assign(&handle, new)]));
        handle.load()
    }

    /// The buffer variable `f^`, brought up to date.
    pub(in crate::pascal::lower) fn buffer(&mut self, file: Place) -> Place {
        let (mut before, at) = (Vec::new(), file.span);
        let file = self.simplify_place(file, &mut before);
        let (handle, buffer) =
            (code::load_or_zero(&code::field(&file, HANDLE)), code::field(&file, BUFFER));
        let current = self.file_function(
            FileAction::Peek,
            vec![handle.clone()],
            types::of_value(&buffer.ty),
            at,
        );
        let arm = |state, statement| CaseArm {
            values: vec![(state as i64, state as i64)],
            body: vec![statement],
        };
        // The programs that need unchecked variants also copy a text file's buffer at its end.
        let at_end = match self.is_iso && !self.checks_variants() && types::is_text_file(&file.ty) {
            true => code::assign(&buffer, Expr::ordinal(b' '.into(), Type::Char, at)),
            false => code::unset(buffer.clone()),
        };
        let arms = vec![
            arm(BufferState::Fill, code::assign(&buffer, current)),
            arm(BufferState::Unset, at_end),
        ];
        let selector = self.file_function(FileAction::Refresh, vec![handle], Type::Integer, at);
        before.push(Stmt::new(StmtKind::Case { selector, arms, otherwise: Some(Vec::new()) }, at));
        code::place_after(before, buffer)
    }

    /// ISO 7185 §6.5.5: a file must not change while something refers to its buffer.
    pub(super) fn guard_buffer(&self, file: &File, code: &mut Vec<Stmt>) {
        if self.is_iso {
            let message =
                "the file cannot change while a `var` parameter or a `with` refers to its buffer";
            let buffer = code::field(&file.place, BUFFER);
            let mut is_referenced = code::is_referenced(&buffer);
            // The check scans every frame, which is too slow for each `write` to a standard file.
            if file.handle.as_integer().is_some() {
                is_referenced =
                    code::boolean_op(BinaryOp::AndThen, code::is_set(&buffer), is_referenced);
            }
            code.push(code::fail_if(is_referenced, message, Vec::new()));
        }
    }
}
