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
            (Copy, [whole, start, count]) => {
                return Some(self.copy(whole, [start, count], at, code));
            }
            (Upper | Lower, [value]) => return Some(self.with_case(op, value, at, code)),
            (Val | TryParse, [text, number, rest @ ..]) => {
                return Some(self.parse_number(op, text, number, rest.first(), at, code));
            }
            (Format, _) => {
                return Some(code::string_op(
                    StringOp::Format,
                    self.values(arguments),
                    Type::STRING,
                    at,
                ));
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
        let (text, ty) = (self.value(text), number.ty.base().clone());
        let text = self.save(text, code);
        let (parse, find_fault) = match types::is_integer(&ty) {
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
