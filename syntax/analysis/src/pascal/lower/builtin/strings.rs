//! Standard routines on strings that need more than a call of the runtime.

use blockscope_ir::native::StringOp;
use blockscope_ir::{BinaryOp, Expr, Span, Stmt, Type};

use crate::pascal::builtin::meaning::Strings::{self, *};
use crate::pascal::lower::{Lowering, code};
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn string_routine(
        &mut self,
        op: Strings,
        arguments: &[typed::Expr],
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        match (op, arguments) {
            (Concat, _) => return Some(self.concat(arguments, at)),
            (OfArray, [array]) => return Some(self.text_of_array(array, code)),
            (Copy, [whole, start, count]) => {
                return Some(self.copy(whole, [start, count], at, code));
            }
            (Upper | Lower, [value]) => return Some(self.with_case(op, value, at, code)),
            (Val | TryParse, [text, number, rest @ ..]) => {
                return Some(self.parse_number(op, text, number, rest.first(), at, code));
            }
            (Format, _) => {
                let operands = arguments.iter().map(|it| self.format_operand(it)).collect();
                return Some(code::string_op(StringOp::Format, operands, Type::STRING, at));
            }
            (Replace, [texts @ .., flags]) => {
                let (mut operands, flags) = (self.values(texts), self.value(flags));
                let flags = self.save(flags, code);
                operands.extend([0, 1].map(|flag| {
                    code::boolean_op(BinaryOp::In, Expr::integer(flag, at), flags.clone())
                }));
                return Some(code::string_op(StringOp::Replace, operands, Type::STRING, at));
            }
            (Insert, [part, variable, start]) => self.insert(part, variable, start, at, code),
            (Delete, [variable, start, count]) => self.delete(variable, [start, count], at, code),
            (Str, [items @ .., variable]) | (WriteStr, [variable, items @ ..]) => {
                let show = |item| {
                    let (how, operands) = self.write_operands(item);
                    code::string_op(StringOp::Show(how), operands, Type::STRING, at)
                };
                let text = code::concatenation(items.iter().map(show).collect(), at);
                self.assign(variable, text, code);
            }
            _ => unreachable!("{op:?} does not take {} arguments", arguments.len()),
        }
        None
    }

    fn format_operand(&mut self, argument: &typed::Expr) -> Expr {
        let (value, at) = (self.value(argument), argument.span);
        match argument.ty {
            types::EXTENDED | types::CURRENCY => {
                self.array_of(vec![value], Type::list(Type::Real, (0, 0), false), at)
            }
            _ => value,
        }
    }

    fn text_of_array(&mut self, array: &typed::Expr, code: &mut Vec<Stmt>) -> Expr {
        let (at, array) = (array.span, self.place(array));
        let (array, text) = (self.save_place(array, code), self.temporary(Type::STRING, at));
        code.push(code::assign(&text, Expr::string(b"", at)));
        code.push(self.for_each(code::array_bounds(&array), |_, index| {
            let parts = vec![
                text.clone().load(),
                code::as_text(code::load(code::element(array.clone(), index))),
            ];
            vec![code::assign(&text, code::concatenation(parts, at))]
        }));
        code::string_op(StringOp::UntilZero, vec![text.load()], Type::STRING, at)
    }

    fn with_case(
        &mut self,
        op: Strings,
        value: &typed::Expr,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (is_character, value) = (value.ty.is_ordinal(), self.value(value));
        if !is_character {
            let op = if op == Upper { StringOp::Upper } else { StringOp::Lower };
            return code::string_op(op, vec![value], Type::STRING, at);
        }
        let (first, value) =
            (i64::from(if op == Upper { b'a' } else { b'A' }), self.simplify(value, code));
        let other_case =
            code::with_constant(BinaryOp::BitXor, value.clone(), 32).convert(Type::Char);
        Expr::conditional(code::is_in_ranges(&value, &[(first, first + 25)]), other_case, value, at)
    }

    /// `val` and the like. Returns whether the text is a number. `position` gets the index of the
    /// first invalid character.
    fn parse_number(
        &mut self,
        op: Strings,
        text: &typed::Expr,
        number: &typed::Expr,
        position: Option<&typed::Expr>,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (text, ty) = (
            self.value(text),
            if number.ty.is_qword() { &number.ty } else { number.ty.base() }.clone(),
        );
        let text = self.save(text, code);
        let (parse, find_fault) = match types::is_integer(&ty) {
            true if ty.is_qword() => (StringOp::ToUnsigned, StringOp::UnsignedFault),
            true => (StringOp::ToInteger, StringOp::IntegerFault),
            false => (StringOp::ToReal, StringOp::RealFault),
        };
        let fault =
            self.save(code::string_op(find_fault, vec![text.clone()], Type::Integer, at), code);
        let mut value =
            self.save(code::string_op(parse, vec![text, code::zero(&ty, at)], ty, at), code);
        let mut is_number = code::compare_with(BinaryOp::Equal, &fault, 0);
        if let (TryParse, Some(bounds)) = (op, number.ty.bounds()) {
            is_number = code::boolean_op(
                BinaryOp::AndThen,
                is_number,
                code::is_in_ranges(&value, &[bounds]),
            );
            value = Expr::conditional(is_number.clone(), value, Expr::integer(0, at), at);
        }
        self.assign(number, value, code);
        if let Some(position) = position {
            self.assign(position, fault, code);
        }
        is_number
    }
}
