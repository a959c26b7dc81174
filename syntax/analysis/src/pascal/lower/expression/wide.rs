//! The characters of wide strings, and the conversions to and from other strings.

use blockscope_ir::native::{StringOp, WideOp};
use blockscope_ir::{BinaryOp, ErrorKind, Expr, Place, PlaceKind, Span, Stmt, Type};

use super::pointer::address_of;
use crate::pascal::builtin::meaning::Wide;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed;
use crate::pascal::types::wide::{self, is_character, is_string};

/// Whether an assignment converts between wide text and other text.
pub(super) fn is_conversion(from: &Type, to: &Type) -> bool {
    is_string(from) != is_string(to)
        || is_character(from) && (!to.is_ordinal() || *to == Type::Char)
}

impl Lowering<'_, '_> {
    pub(super) fn convert_wide(&mut self, value: Expr, ty: &Type) -> Expr {
        let at = value.span;
        let op = |op, operand| code::string_op(StringOp::Wide(op), vec![operand], Type::STRING, at);
        let (widen, narrow) = match self.builder().options().standard_units.has("cwstring") {
            true if *ty != Type::Char => (WideOp::FromUtf8, WideOp::ToUtf8),
            _ => (WideOp::FromBytes, WideOp::ToBytes),
        };
        let units = match &value.ty {
            it if is_string(it) => code::field(&self.spill(value), 0).load(),
            it if is_character(it) => op(WideOp::FromUnit, value),
            _ => op(widen, code::as_text(value)),
        };
        match ty {
            _ if is_string(ty) => self.wide_string(units),
            Type::Char => code::char_at(op(narrow, units), Expr::integer(1, at), at),
            _ => self.coerce(op(narrow, units), ty),
        }
    }

    fn wide_string(&mut self, units: Expr) -> Expr {
        let text = self.temporary(wide::string(), units.span);
        code::place_after(vec![code::assign(&code::field(&text, 0), units)], text).load()
    }

    pub(in crate::pascal::lower) fn wide_conversion(
        &mut self,
        op: Wide,
        operand: &typed::Expr,
        ty: Type,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (at, value) = (operand.span, self.value(operand));
        if op == Wide::Wrap {
            return self.wide_string(value);
        }
        let units = code::field(&self.spill(value), 0).load();
        let (units, array) = (self.save(units, code), self.temporary(ty, at));
        code.push(code::assign(&array, code::new_array(&array.ty, length(&units), None)));
        code.push(self.for_each(code::array_bounds(&array), |_, index| {
            let unit = unit_at(&units, code::with_constant(BinaryOp::Add, index.clone(), 1), at);
            vec![code::assign(&code::element(array.clone(), index), unit)]
        }));
        array.load()
    }

    pub(super) fn wide_character(
        &mut self,
        text: &typed::Expr,
        index: &typed::Expr,
        at: Span,
    ) -> Expr {
        let (before, units, position) = self.checked_position(text, index);
        unit_at(&units.load(), position, at).after(before)
    }

    pub(super) fn wide_element(
        &mut self,
        text: &typed::Expr,
        index: &typed::Expr,
        at: Span,
    ) -> Place {
        let (before, units, position) = self.checked_position(text, index);
        let (array, index) = (Box::new(units), Box::new(byte_position(position, 0)));
        let first_byte = Place::new(PlaceKind::Element { array, index }, Type::Char, at);
        code::place_after(before, self.bytes_as(address_of(first_byte), &wide::character(), at))
    }

    /// The statements that check a position, and then the string's units and the position.
    fn checked_position(
        &mut self,
        text: &typed::Expr,
        index: &typed::Expr,
    ) -> (Vec<Stmt>, Place, Expr) {
        let (mut before, text, position) = (Vec::new(), self.place(text), self.value(index));
        let units = code::field(&self.simplify_place(text, &mut before), 0);
        let (position, length) = (self.save(position, &mut before), length(&units.clone().load()));
        let is_outside = vec![
            code::compare_with(BinaryOp::Less, &position, 1),
            code::boolean_op(BinaryOp::Greater, position.clone(), length.clone()),
        ];
        let message = "position {} is outside the bounds 1..{} of the wide string";
        let condition = code::any(is_outside, index.span);
        before.push(code::raise_if(
            condition,
            ErrorKind::Range,
            message,
            vec![position.clone(), length],
        ));
        (before, units, position)
    }
}

fn length(units: &Expr) -> Expr {
    code::with_constant(BinaryOp::Quotient, code::text_length(units.clone()), 2)
}

/// The position of a unit's low byte, or with 1 of its high one.
fn byte_position(position: Expr, byte: i64) -> Expr {
    code::with_constant(
        BinaryOp::Add,
        code::with_constant(BinaryOp::Multiply, position, 2),
        byte - 1,
    )
}

fn unit_at(units: &Expr, position: Expr, at: Span) -> Expr {
    let [low, high] =
        [0, 1].map(|it| code::char_at(units.clone(), byte_position(position.clone(), it), at));
    let unit =
        code::integer_op(BinaryOp::Add, low, code::with_constant(BinaryOp::Multiply, high, 256));
    unit.convert(wide::character())
}
