//! `__key(x)` and `__object(x)`, with which the built-in containers handle items of any type.

use blockscope_ir::{Span, Type};
use blockscope_tree::pascal::ast;

use crate::pascal::check::Checker;
use crate::pascal::check::expression::{field, parenthesized};
use crate::pascal::typed::{Expr, ExprKind, Operator};
use crate::pascal::types;
use crate::{Binding, Role};

impl Checker<'_, '_> {
    /// An integer, a real, a string or a pointer that is equal where the variable is. For a type that
    /// has no such key it is a Boolean.
    pub(in crate::pascal::check) fn key_of(&mut self, list: &ast::ArgList, at: Span) -> Expr {
        let value = self.value(list.args().next(), at);
        let Some(variable) = value.as_entire_variable().cloned() else { return Expr::error(at) };
        let key = self.key(&|| Expr::variable(&variable, at));
        key.unwrap_or_else(|| Expr::ordinal(0, Type::Boolean, at))
    }

    /// A pointer to an object, or `nil` for a value of any other type.
    pub(in crate::pascal::check) fn object_of(&mut self, list: &ast::ArgList, at: Span) -> Expr {
        let value = self.value(list.args().next(), at);
        match types::class::is_instance(&value.ty) {
            true => self.coerce(value, &types::pointer::any()),
            false => Expr::ordinal(0, types::pointer::any(), at),
        }
    }

    fn key(&mut self, read: &dyn Fn() -> Expr) -> Option<Expr> {
        let value = read();
        let (at, ty) = (value.span, value.ty.clone());
        let cast = |ty| Expr::new(ExprKind::Cast(Box::new(parenthesized(read(), at))), ty, at);
        match &ty {
            Type::Error | Type::String { .. } => Some(value),
            Type::Real | Type::SizedReal(_) => Some(self.coerce(value, &Type::Real)),
            Type::Pointer(_) => Some(self.coerce(value, &types::pointer::any())),
            _ if ty.is_ordinal() => Some(cast(types::sized("int64", i64::MIN, i64::MAX))),
            Type::Record(record) if record.fields.iter().all(|it| it.variant.is_none()) => {
                let mut text = Expr::string(&[], at);
                for index in 0..record.fields.len() as u32 {
                    let part = self.key(&|| field(read(), index, Role::Read, at))?;
                    let part = Box::new(self.key_as_text(part)?);
                    let joined = ExprKind::Binary(Operator::Concatenate, Box::new(text), part);
                    text = Expr::new(joined, Type::STRING, at);
                }
                Some(text)
            }
            _ => None,
        }
    }

    fn key_as_text(&mut self, key: Expr) -> Option<Expr> {
        let function = match key.ty {
            Type::Error => return Some(key),
            Type::String { .. } => "stringtext",
            Type::Real => "realtext",
            Type::Pointer(_) => "pointertext",
            _ => "integertext",
        };
        let (Binding::Declared(function), at) = (self.builder.find(function)?, key.span) else {
            return None;
        };
        Some(self.call_operator(&function, vec![key], at))
    }
}
