//! File variables. Each holds a handle, and the buffer variable, which is filled when it is used.

use blockscope_ir::native::{BufferState, FileAction, FileOp, Manner, StandardFile};
use blockscope_ir::{BinaryOp, CaseArm, Expr, ExprKind, Native, Place, Span, Stmt, StmtKind, Type};
use blockscope_tree::pascal::ast;

use super::{Call, Parameter};
use crate::pascal::expression::access::Operand;
use crate::pascal::types::{BUFFER, HANDLE};
use crate::pascal::{Lowering, code, hidden, types};
use crate::{Binding, Role, codes};

/// A file that a standard procedure acts on.
pub(super) struct File {
    /// It can be found again and again.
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
    pub(in crate::pascal) fn ask(
        &self,
        action: FileAction,
        arguments: Vec<Expr>,
        ty: Type,
        at: Span,
    ) -> Expr {
        let manner = match self.switches_at(at).ignores_failures {
            _ if self.is_iso => Manner::Iso,
            true => Manner::Unchecked,
            false => Manner::Checked,
        };
        Expr::new(ExprKind::Native(Native::File(FileOp { action, manner }), arguments), ty, at)
    }

    pub(in crate::pascal) fn act(
        &self,
        action: FileAction,
        arguments: Vec<Expr>,
        at: Span,
    ) -> Stmt {
        code::evaluate(self.ask(action, arguments, Type::Void, at))
    }

    /// The variable behind `input`, `output` or `stderr`; or else it is reported.
    pub(super) fn standard_file(&mut self, which: StandardFile, at: Span) -> Option<Place> {
        if let Some(Binding::Declared(file)) = self.builder.find(&hidden::file(which)) {
            return Some(Place::variable(&file, at));
        }
        let name = if which == StandardFile::Input { "input" } else { "output" };
        if self.reported.insert(name.into()) {
            self.builder
                .error(
                    codes::UNDECLARED_NAME,
                    at,
                    format!("this uses `{name}`, which the program's heading does not list"),
                )
                .help(format!("in ISO 7185 a program names its files, as in `program p({name});`"));
        }
        None
    }

    /// The file of a call that names none.
    pub(super) fn implied_file(&mut self, which: StandardFile, at: Span) -> Option<File> {
        Some(File {
            place: self.standard_file(which, at)?,
            handle: Expr::integer(which as i64, at),
        })
    }

    /// `wanted` is how a signature says which files will do.
    pub(super) fn file_of(
        &mut self,
        operand: Operand,
        wanted: &str,
        code: &mut Vec<Stmt>,
    ) -> Option<File> {
        let is_text = types::is_text_file(operand.ty());
        let (suits, noun) = match wanted {
            "text" => (is_text, "a text file"),
            "typed file" => (!is_text, "a file of values"),
            _ => (true, "a file"),
        };
        match operand {
            Operand::Variable(file) if suits && types::component(file.ty()).is_some() => {
                let place = self.pin(file.place, code);
                Some(File { handle: code::load_or_zero(&code::field(&place, HANDLE)), place })
            }
            other => {
                self.needed(other.span(), &other.ty().clone(), noun);
                None
            }
        }
    }

    pub(super) fn file_parameter(
        &mut self,
        actual: Option<ast::Expr>,
        parameter: &Parameter,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<File> {
        if actual.is_none() {
            let which = if parameter.default == Some("input") {
                StandardFile::Input
            } else {
                StandardFile::Output
            };
            return self.implied_file(which, call.at);
        }
        let operand = self.operand(actual, Role::Passed, call.at);
        self.file_of(operand, parameter.ty, code)
    }

    /// The handle of a file, which gets one if it has none yet.
    pub(in crate::pascal) fn make_handle(&mut self, file: &Place, code: &mut Vec<Stmt>) -> Expr {
        let handle = code::field(file, HANDLE);
        let is_new = code::test_against(BinaryOp::Equal, &code::load_or_zero(&handle), 0);
        let new = self.ask(FileAction::Create, Vec::new(), Type::Integer, file.span);
        code.push(code::when(is_new, vec![code::set(&handle, new)]));
        handle.load()
    }

    /// The buffer variable `f^`, brought up to date.
    pub(in crate::pascal) fn buffer(&mut self, file: Place) -> Place {
        let (mut before, at) = (Vec::new(), file.span);
        let file = self.settle(file, &mut before);
        let (handle, buffer) =
            (code::load_or_zero(&code::field(&file, HANDLE)), code::field(&file, BUFFER));
        let present =
            self.ask(FileAction::Peek, vec![handle.clone()], types::of_value(&buffer.ty), at);
        let arm = |state, statement| CaseArm {
            values: vec![(state as i64, state as i64)],
            body: vec![statement],
        };
        let arms = vec![
            arm(BufferState::Fill, code::set(&buffer, present)),
            arm(BufferState::Unset, code::unset(buffer.clone())),
        ];
        let selector = self.ask(FileAction::Refresh, vec![handle], Type::Integer, at);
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
            // The search goes through every frame, which is too slow for each plain `write`.
            if file.handle.as_integer().is_some() {
                is_referenced = code::test(BinaryOp::AndThen, code::is_set(&buffer), is_referenced);
            }
            code.push(code::fail_if(is_referenced, message, Vec::new()));
        }
    }
}
