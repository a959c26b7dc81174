//! Wide strings and characters: their constants, and the operators on them.

use blockscope_ir::native::{StringOp, WideOp};
use blockscope_ir::{Constant, Type};
use blockscope_tree::pascal::ast::{self, LiteralValue, StringPart};
use blockscope_tree::{AstNode, SyntaxKind};

use crate::Role;
use crate::binder::relation;
use crate::pascal::builtin::meaning::{Meaning, Wide};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind, Operator};
use crate::pascal::types::wide;

impl Checker<'_, '_> {
    /// Whether a value can be converted to a string, and to a wide one.
    pub(in crate::pascal::check) fn is_text(&self, ty: &Type) -> bool {
        wide::is_string(ty) || self.relations().is_stringlike(ty)
    }

    /// The units of a constant string. Each byte is one, unless the constant is known to be UTF-8.
    pub(super) fn constant_units(&self, value: &Expr) -> Option<Vec<u16>> {
        let is_string = matches!(value.ty, Type::String { .. });
        let Constant::String(bytes) = is_string.then(|| self.evaluate(value))?? else {
            return None;
        };
        let is_decoded = self.switches_at(value.span).decodes_constants
            || value.find(&|it| self.has_wide_code(it)).is_some();
        Some(match str::from_utf8(&bytes) {
            Ok(text) if is_decoded => text.encode_utf16().collect(),
            _ => bytes.iter().map(|&it| it.into()).collect(),
        })
    }

    /// Whether it is a literal with a code such as `#$20AC`, or a constant that is declared so.
    fn has_wide_code(&self, expr: &Expr) -> bool {
        if let ExprKind::Constant(constant) = &expr.kind {
            return constant.description.split('#').skip(1).any(starts_with_wide_code);
        }
        let root = self.root.as_ref().filter(|it| it.text_range().contains_range(expr.span));
        let literal = root
            .and_then(|it| it.covering_element(expr.span).ancestors().find_map(ast::Literal::cast));
        matches!(literal.map(|it| it.value()), Some(LiteralValue::String(parts))
            if parts.iter().any(|it| matches!(it, StringPart::Code(256..))))
    }

    /// A constant string as a wide string or character. Any other value stays as it is.
    pub(super) fn wide_constant(&self, value: Expr, ty: &Type) -> Expr {
        match wide::is_wide(ty).then(|| self.constant_units(&value)).flatten().as_deref() {
            Some(&[unit]) if wide::is_character(ty) => {
                Expr::ordinal(unit.into(), ty.clone(), value.span)
            }
            Some(units) if wide::is_string(ty) => {
                let bytes = Vec::from_iter(units.iter().flat_map(|it| it.to_le_bytes()));
                wrapped(Expr::string(&bytes, value.span))
            }
            _ => value,
        }
    }

    /// The string of the units that some text has as a wide string.
    pub(in crate::pascal::check) fn units_of(&mut self, text: Expr) -> Expr {
        units(self.coerce(text, &wide::string()))
    }

    /// Two characters are compared as ordinals.
    pub(super) fn is_wide_operation(
        &self,
        operator: SyntaxKind,
        left: &Type,
        right: &Type,
    ) -> bool {
        let are_ordinal = left.is_ordinal() && right.is_ordinal();
        (wide::is_wide(left) || wide::is_wide(right))
            && (self.is_text(left) && self.is_text(right))
            && (operator == SyntaxKind::PLUS || relation(operator).is_some() && !are_ordinal)
    }

    pub(super) fn wide_operation(&mut self, operator: SyntaxKind, left: Expr, right: Expr) -> Expr {
        let at = left.span.cover(right.span);
        let [left, right] = [left, right].map(|it| self.units_of(it));
        let Some(op) = relation(operator) else {
            let joined = ExprKind::Binary(Operator::Concatenate, Box::new(left), Box::new(right));
            return wrapped(Expr::new(joined, Type::STRING, at));
        };
        let order = Box::new(wide_op(WideOp::Compare, vec![left, right], Type::Integer));
        let test = ExprKind::Binary(Operator::Direct(op), order, Box::new(Expr::integer(0, at)));
        Expr::new(test, Type::Boolean, at)
    }
}

fn starts_with_wide_code(text: &str) -> bool {
    let (digits, radix) = text.strip_prefix('$').map_or((text, 10), |it| (it, 16));
    let digits = digits.split(|it: char| !it.is_digit(radix)).next().unwrap_or_default();
    u32::from_str_radix(digits, radix).is_ok_and(|code| code > u8::MAX.into())
}

/// A call whose span is that of its first argument.
pub(in crate::pascal::check) fn builtin(meaning: Meaning, arguments: Vec<Expr>, ty: Type) -> Expr {
    let at = arguments[0].span;
    match arguments.iter().any(Expr::is_error) {
        true => Expr::error(at),
        false => Expr::new(ExprKind::Builtin(meaning, arguments), ty, at),
    }
}

pub(in crate::pascal::check) fn wide_op(op: WideOp, arguments: Vec<Expr>, ty: Type) -> Expr {
    builtin(Meaning::Pure(StringOp::Wide(op)), arguments, ty)
}

pub(in crate::pascal::check) fn wrapped(units: Expr) -> Expr {
    builtin(Meaning::Wide(Wide::Wrap), vec![units], wide::string())
}

/// The field of a wide string, which is a variable if the string is one.
pub(in crate::pascal::check) fn units(text: Expr) -> Expr {
    let at = text.span;
    if text.is_error() { text } else { super::selection::field(text, 0, Role::Read, at) }
}

/// What `for … in` goes through for a wide string. Any other value stays as it is.
pub(in crate::pascal::check) fn characters(value: Expr) -> Expr {
    if !wide::is_string(&value.ty) {
        return value;
    }
    builtin(Meaning::Wide(Wide::Characters), vec![value], Type::Dynamic(wide::character().into()))
}
