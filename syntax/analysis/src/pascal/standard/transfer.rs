//! Opening, reading and writing files.

use blockscope_ir::native::{FileAction, StandardFile, TextOp, WriteAs};
use blockscope_ir::{Expr, Place, Span, Stmt, StmtKind, Type};
use blockscope_tree::pascal::ast;

use super::Call;
use super::files::File;
use super::meaning::Transfer;
use crate::binder::span;
use crate::pascal::expression::access::{Access, Operand};
use crate::pascal::{Lowering, code, types};
use crate::{Binding, Role, codes};

/// An actual parameter of `read` or `write`, with its width and its decimals.
pub(super) struct Item {
    operand: Operand,
    format: Vec<Expr>,
}

impl Lowering<'_, '_> {
    pub(super) fn transfer(
        &mut self,
        op: Transfer,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<()> {
        if let Transfer::Read | Transfer::ReadLine | Transfer::Write | Transfer::WriteLine = op {
            return self.read_or_write(op, call, code);
        }
        let at = call.at;
        let operand = self.operand(call.actual(0), Role::Passed, at);
        let name = call.actual(1).map(|it| self.value_as(Some(it), &Type::TEXT, at));
        let file = self.file_of(operand, "file", code)?;
        self.guard_buffer(&file, code);
        let layout = || {
            let layout = types::layout::of_file(&file.component(), self.is_iso);
            (!file.is_text()).then(|| Expr::text(&layout.to_bytes(), at))
        };
        let (action, second) = match op {
            Transfer::Reset => (FileAction::Reset, layout()),
            Transfer::Rewrite => (FileAction::Rewrite, layout()),
            Transfer::Assign => (FileAction::Assign, name),
            Transfer::Put => {
                let buffer = self.buffer(file.place.clone());
                let buffer = self.settle(Place { span: at, ..buffer }, code);
                code.extend(self.expect_value(&buffer, "the file's buffer has no value to put"));
                (FileAction::Put, Some(code::load(buffer)))
            }
            _ => (FileAction::Get, None),
        };
        let is_opened = matches!(op, Transfer::Rewrite | Transfer::Assign);
        let handle = if is_opened { self.make_handle(&file.place, code) } else { file.handle };
        code.push(self.act(action, std::iter::once(handle).chain(second).collect(), at));
        Some(())
    }

    fn read_or_write(&mut self, op: Transfer, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let is_read = matches!(op, Transfer::Read | Transfer::ReadLine);
        let ends_line = matches!(op, Transfer::ReadLine | Transfer::WriteLine);
        let role = if is_read { Role::Write } else { Role::Read };
        let items: Vec<_> = call.actuals.iter().map(|it| self.item(it.clone(), role)).collect();
        let mut items = items.into_iter().peekable();
        if items.peek().is_some_and(|first| first.operand.ty().is_error()) {
            return None;
        }
        let file = match items
            .next_if(|it| types::component(it.operand.ty()).is_some() && it.format.is_empty())
        {
            Some(named) => {
                self.file_of(named.operand, if ends_line { "text" } else { "file" }, code)
            }
            None => self.implied_file(
                if is_read { StandardFile::Input } else { StandardFile::Output },
                call.at,
            ),
        }?;
        if self.is_iso && !ends_line && items.peek().is_none() {
            let message = format!("`{}` needs something to {}", call.name.text, call.name.key);
            self.builder.error(codes::ARGUMENT_COUNT, call.at, message);
        }
        self.guard_buffer(&file, code);
        for item in items {
            if let Some(width) = item.format.first().filter(|_| is_read || !file.is_text()) {
                self.misplaced(width.span, "only what is written to a text file takes a width");
            } else if is_read {
                let variable = self.changeable(item.operand);
                variable.into_iter().for_each(|variable| self.read(&file, variable, code));
            } else {
                self.write(&file, item, code);
            }
        }
        let last = if is_read { FileAction::ReadLine } else { FileAction::WriteLine };
        code.extend(ends_line.then(|| self.act(last, vec![file.handle], call.at)));
        Some(())
    }

    pub(super) fn item(&mut self, written: ast::Expr, role: Role) -> Item {
        let at = span(&written);
        let ast::Expr::Format(formatted) = written else {
            let named = self.as_name(&written).and_then(|name| self.builder.find(&name.key));
            let is_file =
                matches!(named, Some(Binding::Declared(it)) if types::component(&it.ty).is_some());
            return Item {
                operand: self.operand(Some(written), if is_file { Role::Passed } else { role }, at),
                format: Vec::new(),
            };
        };
        let operand = self.operand(formatted.value(), role, at);
        let format = [formatted.width(), formatted.decimals()].into_iter().flatten();
        Item {
            operand,
            format: format.map(|it| self.value_as(Some(it), &Type::Integer, at)).collect(),
        }
    }

    fn read(&mut self, file: &File, variable: Access, code: &mut Vec<Stmt>) {
        let (at, ty) = (variable.place.span, variable.ty().clone());
        let ask = |this: &Self, action, more: Option<Expr>, ty| {
            this.ask(action, std::iter::once(file.handle.clone()).chain(more).collect(), ty, at)
        };
        if self.is_iso && !file.is_text() {
            return self.read_buffer(file, variable, code);
        }
        let text = |this: &Self, most: i64| {
            ask(this, FileAction::ReadText, Some(Expr::integer(most, at)), Type::TEXT)
        };
        let value = match ty.base() {
            _ if !file.is_text() => {
                ask(self, FileAction::Take, None, types::of_value(&file.component()))
            }
            Type::Integer => ask(self, FileAction::ReadInteger, None, Type::Integer),
            Type::Real => ask(self, FileAction::ReadReal, None, Type::Real),
            // The program may have changed the buffer, if it has ever used it.
            Type::Char if self.is_iso => {
                let (mut then, mut otherwise) = (Vec::new(), Vec::new());
                self.read_buffer(file, variable.clone(), &mut then);
                self.store(
                    variable,
                    ask(self, FileAction::ReadChar, None, Type::Char),
                    &mut otherwise,
                );
                let condition = code::is_set(&code::field(&file.place, types::BUFFER));
                return code.push(Stmt::new(StmtKind::If { condition, then, otherwise }, at));
            }
            Type::Char => ask(self, FileAction::ReadChar, None, Type::Char),
            Type::Text { capacity } => text(self, capacity.map_or(i64::MAX, i64::from)),
            Type::Enumeration(_) if !self.is_iso => {
                ask(self, FileAction::ReadName, Some(names(&ty, at)), ty.base().clone())
            }
            _ if let Some(room) = self.string_length(&ty).filter(|_| !self.is_iso) => {
                text(self, room as i64)
            }
            _ => {
                self.misplaced(at, format!("{} cannot be read from a text file", types::noun(&ty)));
                return;
            }
        };
        self.store(variable, value, code);
    }

    /// `variable := file^; get(file)`
    fn read_buffer(&mut self, file: &File, variable: Access, code: &mut Vec<Stmt>) {
        let at = variable.place.span;
        code.push(self.act(FileAction::ExpectComponent, vec![file.handle.clone()], at));
        let present = code::load(self.buffer(file.place.clone()));
        self.store(variable, Expr { span: at, ..present }, code);
        code.push(self.act(FileAction::Get, vec![file.handle.clone()], at));
    }

    fn write(&mut self, file: &File, item: Item, code: &mut Vec<Stmt>) {
        let at = item.operand.span();
        if !file.is_text() {
            let value = item.operand.into_value(self);
            let value = self.converted(value, &file.component());
            return code.push(self.act(FileAction::Put, vec![file.handle.clone(), value], at));
        }
        if let Some((how, mut arguments)) = self.written(item) {
            arguments.insert(0, file.handle.clone());
            code.push(self.act(FileAction::Write(how), arguments, at));
        }
    }

    /// How an item is written, with its value, width and decimals.
    pub(super) fn written(
        &mut self,
        Item { operand, mut format }: Item,
    ) -> Option<(WriteAs, Vec<Expr>)> {
        let value = operand.into_value(self);
        let (at, ty) = (value.span, value.ty.clone());
        let (how, value) = match ty.base() {
            Type::Error => return None,
            Type::Integer => (WriteAs::Integer, value),
            Type::Real if let Some(text) = self.shown_in_full(&value, &format) => {
                return Some((WriteAs::Text, vec![text]));
            }
            Type::Real => (WriteAs::Real(self.precision(&value)), self.worked_out(value)),
            Type::Boolean => (WriteAs::Boolean, value),
            Type::Char => (WriteAs::Char, value),
            Type::Enumeration(_) if !self.is_iso => (
                WriteAs::Name,
                code::text_op(TextOp::NameOf, vec![names(&ty, at), value], Type::TEXT, at),
            ),
            _ if self.is_stringlike(&ty) => (WriteAs::Text, self.as_text(value)),
            _ => {
                let finding = self.builder.error(
                    codes::TYPE_MISMATCH,
                    at,
                    format!("{} cannot be written as text", types::noun(&ty)),
                );
                match &ty {
                    Type::Array(array) if array.element.base() == &Type::Char => {
                        finding.help(
                            "only a `packed array [1..n] of char`, with n at least 2, is a string",
                        );
                    }
                    Type::Array(_) | Type::Record(_) | Type::Dynamic(_) => {
                        _ = finding.help("write its parts one by one")
                    }
                    _ => {}
                }
                return None;
            }
        };
        if let Some(decimals) = format.get(1).filter(|_| !matches!(how, WriteAs::Real(_))) {
            self.misplaced(
                decimals.span,
                format!("only a real number has decimals, but this is for {}", types::noun(&ty)),
            );
        }
        format.insert(0, value);
        Some((how, format))
    }
}

/// The members of an enumeration, as the runtime takes them.
fn names(ty: &Type, at: Span) -> Expr {
    let members = if let Type::Enumeration(it) = ty.base() { &it.members[..] } else { &[] };
    let members: Vec<_> =
        members.iter().map(|(name, ordinal)| format!("{name}={ordinal}")).collect();
    Expr::text(members.join(",").as_bytes(), at)
}
