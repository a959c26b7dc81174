//! The standard routines on files. The first argument of each is its file.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{Declaration, Span, Type};
use blockscope_tree::pascal::ast;

use super::BuiltinCall;
use crate::binder::span;
use crate::pascal::builtin::Parameter;
use crate::pascal::builtin::meaning::Transfer;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;
use crate::{Binding, Role, codes};

/// In bytes, for an untyped file.
const DEFAULT_RECORD_SIZE: i64 = 128;

/// An actual parameter of `read` or `write`, with its width and its decimals.
pub(super) struct Item {
    value: Expr,
    format: Vec<Expr>,
}

impl Checker<'_, '_> {
    /// The variable behind `input`, `output` or `stderr`. Reports an error if there is none.
    pub(super) fn standard_file(
        &mut self,
        which: StandardFile,
        at: Span,
    ) -> Option<Arc<Declaration>> {
        let file = self.builder.standard_file(which);
        let name = if which == StandardFile::Input { "input" } else { "output" };
        if file.is_none() && self.reported.insert(name.into()) {
            let message = format!("this uses `{name}`, which the program's heading does not list");
            self.builder
                .error(codes::UNDECLARED_NAME, at, message)
                .help(format!("in ISO 7185 a program names its files, as in `program p({name});`"));
        }
        file
    }

    fn implied_file(&mut self, is_input: bool, at: Span) -> Expr {
        let which = if is_input { StandardFile::Input } else { StandardFile::Output };
        let implied = |file| Expr::new(ExprKind::ImpliedFile(which, file), types::text_file(), at);
        self.standard_file(which, at).map_or(Expr::error(at), implied)
    }

    /// `wanted` is the word in the signature that says which kinds of file are allowed.
    fn expect_file(&mut self, file: Expr, wanted: &str) -> Expr {
        let is_text = types::is_text_file(&file.ty);
        let (suits, noun) = match wanted {
            "text" => (is_text, "a text file"),
            "untyped file" => (types::pointer::is_untyped_file(&file.ty), "an untyped file"),
            "typed file" => (!is_text, "a file of values"),
            _ => (true, "a file"),
        };
        let is_file = file.is_variable() && types::component(&file.ty).is_some();
        if is_file && suits { file } else { self.report_expected(file.span, &file.ty, noun) }
    }

    pub(super) fn file_parameter(
        &mut self,
        actual: Option<ast::Expr>,
        parameter: &Parameter,
        at: Span,
    ) -> Expr {
        if actual.is_none() {
            return self.implied_file(parameter.default == Some("input"), at);
        }
        let file = self.expression(actual, Role::Passed, at);
        self.expect_file(file, parameter.ty)
    }

    pub(super) fn transfer(&mut self, op: Transfer, call: &BuiltinCall<'_>) -> Vec<Expr> {
        if let Transfer::Read | Transfer::ReadLine | Transfer::Write | Transfer::WriteLine = op {
            return self.read_or_write(op, call);
        }
        let file = self.expression(call.actual(0), Role::Passed, call.at);
        let second = match op {
            Transfer::Assign => Some(self.actual_as(1, &Type::STRING, call)),
            Transfer::Reset | Transfer::Rewrite if types::pointer::is_untyped_file(&file.ty) => {
                Some(self.integer_or(1, DEFAULT_RECORD_SIZE, call))
            }
            _ if call.actuals.len() > 1 && !file.is_error() => {
                self.builder
                    .wrong_count(call.name, 1, call.actuals.len(), call.at)
                    .help("only an untyped `file` takes the size of its records");
                Some(Expr::error(call.at))
            }
            _ => None,
        };
        std::iter::once(self.expect_file(file, "file")).chain(second).collect()
    }

    fn read_or_write(&mut self, op: Transfer, call: &BuiltinCall<'_>) -> Vec<Expr> {
        let is_read = matches!(op, Transfer::Read | Transfer::ReadLine);
        let ends_line = matches!(op, Transfer::ReadLine | Transfer::WriteLine);
        let role = if is_read { Role::Write } else { Role::Read };
        let items: Vec<_> = call.actuals.iter().map(|it| self.item(it.clone(), role)).collect();
        let mut items = items.into_iter().peekable();
        let may_be_file = |it: &Item| {
            it.value.is_error() || types::component(&it.value.ty).is_some() && it.format.is_empty()
        };
        let file = match items.next_if(may_be_file) {
            Some(named) => self.expect_file(named.value, if ends_line { "text" } else { "file" }),
            None => self.implied_file(is_read, call.at),
        };
        let Some(component) = types::component(&file.ty).cloned() else { return vec![file] };
        if self.is_iso && !ends_line && items.peek().is_none() {
            let message = format!("`{}` needs something to {}", call.name.text, call.name.key);
            self.builder.error(codes::ARGUMENT_COUNT, call.at, message);
        }
        let (is_text, mut arguments) = (types::is_text_file(&file.ty), vec![file]);
        for item in items {
            arguments.push(match item.format.first() {
                Some(width) if is_read || !is_text => {
                    self.mismatch(width.span, "only what is written to a text file takes a width")
                }
                _ if is_read => self.expect_readable(item.value, (!is_text).then_some(&component)),
                _ if is_text => self.expect_writable(item),
                _ => self.coerce(item.value, &component),
            });
        }
        arguments
    }

    pub(super) fn item(&mut self, written: ast::Expr, role: Role) -> Item {
        let at = span(&written);
        let ast::Expr::Format(formatted) = written else {
            let named = self.as_name(&written).and_then(|name| self.builder.find(&name.key));
            let is_file =
                matches!(named, Some(Binding::Declared(it)) if types::component(&it.ty).is_some());
            let value =
                self.expression(Some(written), if is_file { Role::Passed } else { role }, at);
            return Item { value, format: Vec::new() };
        };
        let value = self.expression(formatted.value(), role, at);
        let format = [formatted.width(), formatted.decimals()].into_iter().flatten();
        Item {
            value,
            format: format.map(|it| self.value_as(Some(it), &Type::Integer, at)).collect(),
        }
    }

    /// A variable to read from a text file, or from a file with components of some type.
    fn expect_readable(&mut self, variable: Expr, component: Option<&Type>) -> Expr {
        let variable = self.expect_changeable(variable);
        let (at, ty) = (variable.span, &variable.ty);
        match (component, ty.base()) {
            (Some(component), _) => self.expect_to_hold(variable, component.clone(), at),
            (_, Type::Error | Type::Integer | Type::Real | Type::Char | Type::String { .. }) => {
                variable
            }
            (_, Type::Enumeration(_)) if !self.is_iso => variable,
            _ if types::wide::is_string(ty) => variable,
            (_, Type::Array(_)) if !self.is_iso && self.relations().is_stringlike(ty) => variable,
            _ => self.mismatch(at, format!("{} cannot be read from a text file", types::noun(ty))),
        }
    }

    /// An item that can be written as text.
    pub(super) fn expect_writable(&mut self, Item { value, format }: Item) -> Expr {
        if types::wide::is_wide(&value.ty) && format.len() < 2 {
            return self.written_wide_text(value, format.into_iter().next());
        }
        let value = self.open_array_as_text(value);
        let (at, ty) = (value.span, value.ty.clone());
        let is_writable = match ty.base() {
            Type::Error => return Expr::error(at),
            Type::Integer | Type::Real | Type::Boolean | Type::Char => true,
            Type::Enumeration(_) => !self.is_iso,
            _ => self.relations().is_stringlike(&ty),
        };
        if !is_writable {
            let help = match &ty {
                Type::Array(array) if *array.element.base() == Type::Char => {
                    Some("only a `packed array [1..n] of char`, with n at least 2, is a string")
                }
                Type::Array(_) | Type::Record(_) | Type::Dynamic(_) => {
                    Some("write its parts one by one")
                }
                _ => None,
            };
            let message = format!("{} cannot be written as text", types::noun(&ty));
            self.builder.error(codes::TYPE_MISMATCH, at, message).help = help.map(str::to_owned);
            return Expr::error(at);
        }
        if let Some(decimals) = format.get(1).filter(|_| *ty.base() != Type::Real) {
            let message =
                format!("only a real number can have decimals, but this is {}", types::noun(&ty));
            return self.mismatch(decimals.span, message);
        }
        if format.is_empty() {
            return value;
        }
        Expr::new(ExprKind::Formatted { value: Box::new(value), format }, ty, at)
    }
}
