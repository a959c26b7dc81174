//! Opening, reading and writing files.

use blockscope_ir::native::{FileAction, StringOp, WriteAs};
use blockscope_ir::{Expr, Place, Span, Stmt, StmtKind, Type};

use super::files::File;
use crate::pascal::builtin::meaning::Transfer;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn transfer(
        &mut self,
        op: Transfer,
        arguments: &[typed::Expr],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let (file, rest) = (self.file(&arguments[0], code), &arguments[1..]);
        self.guard_buffer(&file, code);
        let layout = || {
            let layout = types::layout::of_file(&file.component(), self.is_iso);
            (!file.is_text()).then(|| Expr::string(&layout.to_bytes(), at))
        };
        let (action, second) = match op {
            Transfer::Reset => (FileAction::Reset, layout()),
            Transfer::Rewrite => (FileAction::Rewrite, layout()),
            Transfer::Assign => (FileAction::Assign, self.values(rest).pop()),
            Transfer::CopyFrom => (FileAction::CopyFrom, Some(self.file(&rest[0], code).handle)),
            Transfer::Get => (FileAction::Get, None),
            Transfer::Read | Transfer::ReadLine => {
                for variable in rest {
                    let variable = self.place(variable);
                    self.read(&file, variable, code);
                }
                if op == Transfer::Read {
                    return;
                }
                (FileAction::ReadLine, None)
            }
            Transfer::Write | Transfer::WriteLine => {
                code.extend(rest.iter().map(|item| self.write(&file, item)));
                if op == Transfer::Write {
                    return;
                }
                (FileAction::WriteLine, None)
            }
            Transfer::Put => {
                let buffer = self.buffer(file.place.clone());
                let buffer = self.simplify_place(Place { span: at, ..buffer }, code);
                code.extend(self.check_has_value(&buffer, "the file's buffer has no value to put"));
                (FileAction::Put, Some(code::load(buffer)))
            }
        };
        let is_opened = matches!(op, Transfer::Rewrite | Transfer::Assign | Transfer::CopyFrom);
        let handle = if is_opened { self.make_handle(&file.place, code) } else { file.handle };
        let operands = std::iter::once(handle.clone()).chain(second).collect();
        code.push(self.file_call(action, operands, at));
        if let (Transfer::Reset | Transfer::Rewrite, [size]) = (op, rest) {
            let operands = vec![handle, self.value(size)];
            code.push(self.file_call(FileAction::SetComponentSize, operands, at));
        }
    }

    fn read(&mut self, file: &File, variable: Place, code: &mut Vec<Stmt>) {
        let (at, ty) = (variable.span, variable.ty.clone());
        let call_on_file = |this: &Self, action, more: Option<Expr>, ty| {
            this.file_function(
                action,
                std::iter::once(file.handle.clone()).chain(more).collect(),
                ty,
                at,
            )
        };
        if self.is_iso && !file.is_text() {
            return self.read_buffer(file, variable, code);
        }
        let text = |this: &Self, most: i64| {
            call_on_file(this, FileAction::ReadString, Some(Expr::integer(most, at)), Type::STRING)
        };
        let value = match ty.base() {
            _ if !file.is_text() => {
                call_on_file(self, FileAction::Take, None, types::of_value(&file.component()))
            }
            _ if ty.is_qword() => call_on_file(self, FileAction::ReadUnsigned, None, ty.clone()),
            Type::Integer => call_on_file(self, FileAction::ReadInteger, None, Type::Integer),
            Type::Real => call_on_file(self, FileAction::ReadReal, None, Type::Real),
            // The program may have changed the buffer, if it has ever used it.
            Type::Char if self.is_iso => {
                let (mut then, mut otherwise) = (Vec::new(), Vec::new());
                self.read_buffer(file, variable.clone(), &mut then);
                self.store(
                    variable,
                    call_on_file(self, FileAction::ReadChar, None, Type::Char),
                    &mut otherwise,
                );
                let condition = code::is_set(&code::field(&file.place, types::BUFFER));
                return code.push(Stmt::new(StmtKind::If { condition, then, otherwise }, at));
            }
            Type::Char => call_on_file(self, FileAction::ReadChar, None, Type::Char),
            Type::String { capacity } => text(self, capacity.map_or(i64::MAX, i64::from)),
            _ if types::wide::is_string(&ty) => text(self, i64::MAX),
            Type::Array(array) => text(self, array.length() as i64),
            _ => call_on_file(self, FileAction::ReadName, Some(names(&ty, at)), ty.base().clone()),
        };
        self.store(variable, value, code);
    }

    /// `variable := file^; get(file)`
    fn read_buffer(&mut self, file: &File, variable: Place, code: &mut Vec<Stmt>) {
        let at = variable.span;
        code.push(self.file_call(FileAction::ExpectComponent, vec![file.handle.clone()], at));
        let current = code::load(self.buffer(file.place.clone()));
        self.store(variable, Expr { span: at, ..current }, code);
        code.push(self.file_call(FileAction::Get, vec![file.handle.clone()], at));
    }

    fn write(&mut self, file: &File, item: &typed::Expr) -> Stmt {
        let (action, mut operands) = if file.is_text() {
            let (how, operands) = self.write_operands(item);
            (FileAction::Write(how), operands)
        } else {
            (FileAction::Put, vec![self.value(item)])
        };
        operands.insert(0, file.handle.clone());
        self.file_call(action, operands, item.span)
    }

    /// How an item is written as text, and its value, width and decimals.
    pub(super) fn write_operands(&mut self, item: &typed::Expr) -> (WriteAs, Vec<Expr>) {
        let (item, mut operands) = match &item.kind {
            typed::ExprKind::Formatted { value, format } => (&**value, self.values(format)),
            _ => (item, Vec::new()),
        };
        let (how, value) = match (types::precision(&item.ty), item.ty.base()) {
            (Some(size), _) => match self.real(item) {
                real if real.has_extended_digits() && item.ty != types::CURRENCY => {
                    return (WriteAs::String, vec![real.into_text(operands)]);
                }
                real => (WriteAs::Real(size), self.finish_real(real)),
            },
            _ if item.ty.is_qword() => (WriteAs::Unsigned, self.value(item)),
            (_, Type::Integer) => (WriteAs::Integer, self.value(item)),
            (_, Type::Boolean) => (WriteAs::Boolean, self.value(item)),
            (_, Type::Char) => (WriteAs::Char, self.value(item)),
            (_, Type::Enumeration(_)) => {
                let operands = vec![names(&item.ty, item.span), self.value(item)];
                (
                    WriteAs::Name,
                    code::string_op(StringOp::NameOf, operands, Type::STRING, item.span),
                )
            }
            _ => (WriteAs::String, code::as_text(self.value(item))),
        };
        operands.insert(0, value);
        (how, operands)
    }
}

/// The members of an enumeration, as the runtime takes them.
fn names(ty: &Type, at: Span) -> Expr {
    let members = if let Type::Enumeration(it) = ty.base() { &it.members[..] } else { &[] };
    let members: Vec<_> =
        members.iter().map(|(name, ordinal)| format!("{name}={ordinal}")).collect();
    Expr::string(members.join(",").as_bytes(), at)
}
