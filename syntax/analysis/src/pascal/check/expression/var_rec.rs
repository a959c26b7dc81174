//! The elements of an `array of const`.

use blockscope_ir::Type;
use blockscope_ir::native::{StringOp, VarRecKind};

use crate::pascal::builtin::meaning::{Meaning, Memory, Numeric, Storage};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind, Operator, PrefixOp};
use crate::pascal::types::{self, layout, pointer};

impl Checker<'_, '_> {
    /// An element of `[a, b]` for an open array.
    pub(super) fn list_element(&mut self, value: Expr, element: &Type) -> Expr {
        if !pointer::is_var_rec(element) || pointer::is_var_rec(&value.ty) || value.is_error() {
            return self.coerce(value, element);
        }
        let at = value.span;
        let kind = match value.ty.base() {
            Type::Integer => self.integer_kind(&value),
            Type::Enumeration(_) => VarRecKind::Integer,
            Type::Boolean => VarRecKind::Boolean,
            Type::Char if types::wide::is_character(&value.ty) => VarRecKind::WideChar,
            Type::Char => VarRecKind::Char,
            Type::Real => VarRecKind::Extended,
            Type::String { .. } if self.is_short(&value) => VarRecKind::ShortString,
            Type::String { .. } => VarRecKind::AnsiString,
            ty if self.is_assignable(&value, &pointer::to(Type::Char))
                && self.relations().is_stringlike(ty) =>
            {
                VarRecKind::PChar
            }
            ty if self.relations().is_stringlike(ty) => VarRecKind::AnsiString,
            ty @ Type::Pointer(_) if ty.class().is_some() => VarRecKind::Object,
            Type::Pointer(_) => VarRecKind::Pointer,
            Type::ClassReference(_) => VarRecKind::Class,
            other => {
                let noun = types::noun(other);
                return self.mismatch(at, format!("an `array of const` cannot hold {noun}"));
            }
        };
        let meaning = Meaning::Memory(Memory::VarRec(kind));
        Expr::new(ExprKind::Builtin(meaning, vec![value]), element.clone(), at)
    }

    /// Gives `VObject` and `VClass` their types, which are declared in Pascal.
    pub(super) fn with_class_type(&self, field: Expr) -> Expr {
        let ExprKind::Field { record, index, .. } = &field.kind else { return field };
        let key = match types::fields(&record.ty)[*index as usize].name.as_str() {
            "VObject" if pointer::is_var_rec(&record.ty) => "system.tobject",
            "VClass" if pointer::is_var_rec(&record.ty) => "system.tclass",
            _ => return field,
        };
        let at = field.span;
        match self.builder.find(key).and_then(|it| self.as_type(&it, at)) {
            Some(ty) => Expr::new(ExprKind::Cast(Box::new(field)), ty, at),
            None => field,
        }
    }

    /// Free Pascal computes in 64 bits, so `i + 1` is a `vtInt64` although `i` is a `vtInteger`.
    fn integer_kind(&self, value: &Expr) -> VarRecKind {
        use {Numeric::*, Storage::*, blockscope_ir::BinaryOp::*};
        let is_unsigned =
            |it: &Expr| types::is_sized(&it.ty) && it.ty.bounds().is_some_and(|(low, _)| low == 0);
        let is_wide = match &value.without_parentheses().kind {
            _ if let Some(known) = self.evaluate_ordinal(value) => i32::try_from(known).is_err(),
            _ if value.ty != Type::Integer && layout::size(&value.ty) < 8 => false,
            _ if is_unsigned(value) => return VarRecKind::QWord,
            _ if value.ty != Type::Integer => true,
            ExprKind::Binary(Operator::Integer(Add | Multiply), left, right)
                if is_unsigned(left) && is_unsigned(right) =>
            {
                return VarRecKind::QWord;
            }
            ExprKind::Builtin(meaning, _) => matches!(
                meaning,
                Meaning::Storage(Length | High)
                    | Meaning::Numeric(Trunc | Round)
                    | Meaning::Pure(StringOp::Position)
            ),
            ExprKind::Binary(..) | ExprKind::Chain(_) | ExprKind::Prefix(PrefixOp::Negate, _) => {
                true
            }
            _ => false,
        };
        if is_wide { VarRecKind::Int64 } else { VarRecKind::Integer }
    }

    /// Whether Free Pascal gives a string the type `ShortString`.
    fn is_short(&self, value: &Expr) -> bool {
        match &value.without_parentheses().kind {
            _ if self.evaluate(value).is_some() => false,
            ExprKind::Binary(Operator::Concatenate, left, right) => {
                let is_long = |it: &Expr| {
                    it.ty == Type::STRING && self.evaluate(it).is_none() && !self.is_short(it)
                };
                !self.switches_at(value.span).has_long_strings()
                    && !is_long(left)
                    && !is_long(right)
            }
            _ => value.ty != Type::STRING,
        }
    }
}
