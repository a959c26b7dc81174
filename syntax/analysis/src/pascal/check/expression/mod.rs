//! Expressions.

mod argument;
mod call;
mod coercion;
mod conformant;
mod operands;
mod operator;
mod pointer;
mod selection;
mod var_rec;
mod variable;
pub(super) mod wide;

use std::sync::Arc;

use blockscope_ir::{self as ir, Constant, Declaration, DeclarationKind, Span, Type};
use blockscope_tree::AstNode;
use blockscope_tree::pascal::ast::{self, LiteralValue, StringPart};

pub(super) use self::argument::Actual;
pub(super) use self::call::Candidate;
pub(super) use self::operator::code_of_method_pointer;
pub(super) use self::selection::field;
use super::Checker;
use super::class::Designator;
use crate::binder::{Name, span};
use crate::pascal::typed::{Expr, ExprKind, Member};
use crate::pascal::types;
use crate::{Binding, Role, codes};

impl Checker<'_, '_> {
    /// An expression that is read. If it is missing, the error value gets the span `near`.
    pub(super) fn value(&mut self, expr: Option<ast::Expr>, near: Span) -> Expr {
        self.expression(expr, Role::Read, near)
    }

    /// An expression converted for assignment to a variable of type `ty`.
    pub(super) fn value_as(&mut self, expr: Option<ast::Expr>, ty: &Type, near: Span) -> Expr {
        let value = self.value_for(expr, ty, near);
        self.coerce(value, ty)
    }

    /// An expression with an expected type, which decides what a routine's name and `[a, b]` mean.
    /// It is not checked against that type.
    pub(super) fn value_for(
        &mut self,
        expr: Option<ast::Expr>,
        expected: &Type,
        near: Span,
    ) -> Expr {
        match (expr, expected) {
            (Some(expr), _) if types::is_callable(expected) => self.routine_operand(expr, expected),
            (Some(ast::Expr::Set(list)), Type::Dynamic(element)) => {
                let elements = self.elements(&list, element);
                self.with_type_noted(Expr::new(
                    ExprKind::Array(elements),
                    expected.clone(),
                    span(&list),
                ))
            }
            (expr, _) => self.value(expr, near),
        }
    }

    /// An expression. If it is a variable, the use of its name is recorded in the given role.
    pub(super) fn expression(&mut self, expr: Option<ast::Expr>, role: Role, near: Span) -> Expr {
        let Some(expr) = expr else { return Expr::error(near) };
        if let Some(name) = self.as_name(&expr) {
            return self.named(&name, role);
        }
        let at = span(&expr);
        let typed = match expr {
            ast::Expr::Index(_) | ast::Expr::Field(_) | ast::Expr::Inherited(_) => {
                let designator = self.designate(expr, role);
                return self.read_whole(designator, role);
            }
            ast::Expr::Deref(target) => self.dereferenced(&target),
            ast::Expr::Literal(literal) => self.literal(&literal),
            ast::Expr::Binary(chain) => return self.operators(&chain),
            ast::Expr::Prefix(prefix_expr) => self.prefix(&prefix_expr),
            ast::Expr::Paren(inner) => parenthesized(self.value(inner.inner(), at), at),
            ast::Expr::Set(set) => self.set_constructor(&set),
            ast::Expr::Call(call) => self.function_call(call.callee(), call.arg_list(), at),
            ast::Expr::Format(formatted) => {
                self.value(formatted.value(), at);
                self.mismatch(at, "only `write`, `writeln` and `str` take a width after a `:`")
            }
            ast::Expr::Range(_) => self.mismatch(at, "a range is not a value"),
            ast::Expr::List(_) => {
                self.mismatch(at, "only an array can have a list as its initial value")
            }
            ast::Expr::Record(_) => {
                self.mismatch(at, "only a record can have fields as its initial value")
            }
            ast::Expr::Generic(ref name) if self.is_generic_member(name) => {
                let designator = self.designate(expr, role);
                return self.read_whole(designator, role);
            }
            ast::Expr::Generic(name) => self.specialized_value(&name, role),
            ast::Expr::Name(_) => unreachable!("`as_name` takes every name"),
        };
        self.with_type_noted(typed)
    }

    /// Records an expression's type for the editor.
    pub(super) fn with_type_noted(&mut self, expr: Expr) -> Expr {
        self.builder.note_type(expr.span, &expr.ty);
        expr
    }

    /// Reports a `type-mismatch`.
    pub(super) fn mismatch(&mut self, at: Span, message: impl Into<String>) -> Expr {
        self.builder.error(codes::TYPE_MISMATCH, at, message);
        Expr::error(at)
    }

    pub(super) fn named(&mut self, name: &Name, role: Role) -> Expr {
        let at = name.span;
        let found = self.builder.find(&name.key);
        if let Some(Binding::Member { scope, .. }) = &found {
            let designator = self.implicit_member(scope, name.clone(), role);
            return self.read_whole(designator, role);
        }
        let (role, result) = self.role_of(name, found, role);
        let Some(binding) = self.resolve(name, role) else { return Expr::error(at) };
        let typed = match (&binding, result) {
            (_, Some(result)) => {
                let is_own = result.block.body == self.builder.block().body;
                self.assigns_result |= role != Role::Read && is_own;
                Expr::variable(&result, at)
            }
            (Binding::Field { record, index }, _) => {
                self.with_class_type(selection::field(Expr::variable(record, at), *index, role, at))
            }
            (Binding::Member { .. }, _) => unreachable!("handled above"),
            (Binding::Builtin(builtin), _) => self.builtin_name(name, builtin, role),
            (Binding::Declared(it), _) => self.declared_name(name, it, role),
        };
        self.with_type_noted(typed)
    }

    pub(super) fn declared_name(
        &mut self,
        name: &Name,
        declared: &Arc<Declaration>,
        role: Role,
    ) -> Expr {
        let is_function = declared.signature().is_some_and(|it| it.result != Type::Void);
        let problem = match declared.kind {
            DeclarationKind::Constant(_) if role != Role::Write => {
                return Expr::new(
                    ExprKind::Constant(declared.clone()),
                    declared.ty.clone(),
                    name.span,
                );
            }
            DeclarationKind::Type
                if types::class::is_instance(&declared.ty) && role != Role::Write =>
            {
                return self.type_as_value(&declared.ty, name.span);
            }
            _ if role == Role::Call => match self.call_declared(name, declared, None, name.span) {
                call if call.ty != Type::Void => return call,
                _ => "which gives no value",
            },
            _ if types::pointer::is_to_actual(&declared.ty) => {
                let actual = ExprKind::Deref(Box::new(Expr::variable(declared, name.span)));
                return Expr::new(actual, types::pointer::untyped(), name.span);
            }
            _ if declared.is_variable() => return Expr::variable(declared, name.span),
            DeclarationKind::Routine(_) if is_function => {
                "whose result can be assigned only inside its own body"
            }
            _ if role == Role::Write => "which cannot be changed",
            _ => "which has no value",
        };
        self.misused(name, &Binding::Declared(declared.clone()), problem)
    }

    /// Whether a name calls a routine here, or means the result of the function around it.
    fn role_of(
        &self,
        name: &Name,
        found: Option<Binding>,
        role: Role,
    ) -> (Role, Option<Arc<Declaration>>) {
        let is_routine =
            |it: &Declaration| it.is_routine() || it.signature().is_some() && it.read_only;
        match found {
            Some(Binding::Declared(it)) if is_routine(&it) => {
                let is_recursive_call = self.is_iso || self.switches_at(name.span).name_recurs;
                match self.result_named(&it) {
                    Some(result) if role == Role::Write || !is_recursive_call => {
                        (role, Some(result))
                    }
                    _ if role == Role::Write => (role, None),
                    _ => (Role::Call, None),
                }
            }
            _ => (role, None),
        }
    }

    /// An expression where a routine is expected, so that naming one does not call it.
    pub(super) fn routine_operand(&mut self, expr: ast::Expr, expected: &Type) -> Expr {
        let at = span(&expr);
        if let ast::Expr::Generic(name) = &expr
            && !self.is_generic_member(name)
        {
            return match self.specialized_name(name) {
                Some((_, it)) if it.is_routine() => Expr::routine(&it, at),
                Some((name, it)) => self.misused(&name, &Binding::Declared(it), "not a routine"),
                None => Expr::error(at),
            };
        }
        if self.may_be_member(&expr) {
            return match self.designate(expr, Role::Passed) {
                Designator::Member(it) if it.is_method() => self.method_pointer(*it, expected),
                other => self.read(other, Role::Read),
            };
        }
        if let Some(name) = self.as_name(&expr) {
            match self.builder.find(&name.key) {
                Some(Binding::Declared(it)) if it.signature().is_some() => {
                    let is_usable = self.resolve(&name, Role::Passed).is_some();
                    return if is_usable {
                        self.with_type_noted(Expr::routine(&it, at))
                    } else {
                        Expr::error(at)
                    };
                }
                Some(binding @ Binding::Builtin(_)) if name.key != "result" => {
                    self.resolve(&name, Role::Passed);
                    let problem = "which cannot be passed; declare a routine that calls it";
                    return self.misused(&name, &binding, problem);
                }
                _ => {}
            }
        }
        if self.is_iso && matches!(expr, ast::Expr::Paren(_) | ast::Expr::Literal(_)) {
            return self.mismatch(at, "the name of a procedure or function is needed here");
        }
        self.value(Some(expr), at)
    }

    /// Whether an expression is anything but a plain name that [`Checker::designate`] looks into.
    pub(super) fn may_be_member(&self, expr: &ast::Expr) -> bool {
        match self.as_name(expr) {
            Some(name) => matches!(self.builder.find(&name.key), Some(Binding::Member { .. })),
            None if let ast::Expr::Generic(name) = expr => self.is_generic_member(name),
            None => {
                matches!(expr, ast::Expr::Field(_) | ast::Expr::Index(_) | ast::Expr::Inherited(_))
            }
        }
    }

    fn set_constructor(&mut self, set: &ast::SetExpr) -> Expr {
        let (at, mut base, mut has_errors) = (span(set), Type::Void, false);
        let mut ordinal = |this: &mut Self, expr| {
            let value = this.value(expr, at);
            let value = match &base {
                Type::Void => this.expect_ordinal(value),
                Type::Error => value,
                base => this.expect_like(value, base),
            };
            has_errors |= value.is_error();
            base = value.ty.base().clone();
            value
        };
        let members = set.members().map(|member| match member {
            ast::Expr::Range(range) => Member {
                first: ordinal(self, range.lower()),
                last: Some(ordinal(self, range.upper())),
            },
            single => Member { first: ordinal(self, Some(single)), last: None },
        });
        let members = ExprKind::Set(members.collect());
        if has_errors { Expr::error(at) } else { Expr::new(members, types::set_of(&base), at) }
    }

    /// The values of `[a, b]` as the elements of an array.
    pub(super) fn elements(&mut self, list: &ast::SetExpr, element: &Type) -> Vec<Expr> {
        list.members().map(|it| self.value_as(Some(it), element, span(list))).collect()
    }

    /// A real constant. In Free Pascal it is a `single` if that holds it exactly.
    pub(super) fn real_literal(&self, value: f64, at: Span) -> Expr {
        let is_exact = f64::from(value as f32) == value || value.is_nan();
        let size = if is_exact { types::SINGLE } else { types::EXTENDED };
        Expr::new(ExprKind::Literal(Constant::Real(value)), self.real_of(size), at)
    }

    /// A real type of some size, in a dialect that has sizes.
    pub(super) fn real_of(&self, size: Type) -> Type {
        if self.is_iso { Type::Real } else { size }
    }

    fn literal(&mut self, literal: &ast::Literal) -> Expr {
        let at = span(literal);
        match literal.value() {
            LiteralValue::Nil => Expr::ordinal(0, types::nil(), at),
            LiteralValue::Number(Err(_))
                if !self.is_iso
                    && let Ok(bits) = literal.syntax().to_string().parse::<u64>() =>
            {
                Expr::ordinal(bits.cast_signed(), types::qword(), at)
            }
            LiteralValue::Number(number) => match self.builder.number(number, at).kind {
                ir::ExprKind::Constant(Constant::Real(value)) => self.real_literal(value, at),
                ir::ExprKind::Constant(Constant::Integer(value))
                    if self.is_iso && value > types::MAXINT =>
                {
                    let message = format!("this number is larger than `maxint`, {}", types::MAXINT);
                    self.builder.error(codes::INVALID_CONSTANT, at, message);
                    Expr::error(at)
                }
                ir::ExprKind::Constant(Constant::Integer(value)) => Expr::integer(value, at),
                _ => Expr::error(at),
            },
            LiteralValue::String(parts) => match self.encode(&parts)[..] {
                [byte] => Expr::ordinal(byte.into(), Type::Char, at),
                ref bytes => Expr::string(bytes, at),
            },
        }
    }

    fn encode(&self, parts: &[StringPart]) -> Vec<u8> {
        let is_ascii =
            parts.iter().all(|it| matches!(it, StringPart::Text(text) if text.is_ascii()));
        let upper_half =
            self.builder.options().code_page.filter(|_| !is_ascii).map(|it| it.upper_half());
        let mut bytes = Vec::new();
        let add = |character: char, bytes: &mut Vec<u8>| match upper_half
            .and_then(|half| half.iter().position(|&it| it == character))
        {
            Some(at) if !character.is_ascii() => bytes.push(at as u8 + 128),
            _ => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
        };
        for part in parts {
            match *part {
                StringPart::Text(ref text) => text.chars().for_each(|it| add(it, &mut bytes)),
                StringPart::Code(code @ ..256) => bytes.push(code as u8),
                StringPart::Code(code) => add(char::from_u32(code).unwrap_or('?'), &mut bytes),
            }
        }
        bytes
    }
}

pub(super) fn parenthesized(inner: Expr, at: Span) -> Expr {
    let ty = inner.ty.clone();
    Expr::new(ExprKind::Paren(Box::new(inner)), ty, at)
}

/// A static array, indexed from 0, of values that have the element type.
pub(super) fn array_of(elements: Vec<Expr>, element: &Type, at: Span) -> Expr {
    let ty = Type::list(element.clone(), (0, elements.len() as i64 - 1), false);
    Expr::new(ExprKind::Array(elements), ty, at)
}
