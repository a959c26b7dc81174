//! `FillChar`, as far as it has a meaning without raw memory.

use blockscope_ir::native::{MathOp, TextOp};
use blockscope_ir::{BinaryOp, Expr, Place, Stmt, Type};

use super::Call;
use crate::Role;
use crate::pascal::{Lowering, code, types};

impl Lowering<'_, '_> {
    pub(super) fn fill_variable(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let variable = self.variable(call.actual(0), Role::Write, call.at);
        let size = self.value_as(call.actual(1), &Type::Integer, call.at);
        let byte = self.value(call.actual(2), call.at);
        let byte = self.expect_ordinal(byte);
        let byte = self.keep(self.wrapped(byte, &Type::Char), code);
        let variable = self.settled(variable?, code);
        let is_whole = variable.character.is_none()
            && self.fold_ordinal(&size).map(|it| it as u64)
                == Some(types::layout::size(variable.ty()));
        let filling = match variable.ty() {
            _ if is_whole => self.fill(variable.place, &byte),
            Type::Array(_) => self.fill_start(variable.place, size, &byte, code),
            _ => None,
        };
        if filling.is_none() {
            self.unsupported(call.at, "filling raw memory")
                .help("`FillChar(x, SizeOf(x), v)` works on a whole variable or the first elements of an array: with 0, or on arrays of integers, characters or Booleans");
        }
        code.push(filling?);
        Some(())
    }

    fn fill(&mut self, place: Place, byte: &Expr) -> Option<Stmt> {
        let value = match &place.ty {
            Type::Dynamic(_) | Type::Flexible(_) => return None,
            ty if self.fold_ordinal(byte) == Some(0) => code::zero(ty, place.span),
            Type::Boolean => code::test_against(BinaryOp::NotEqual, byte, 0),
            ty if *ty == Type::Char || types::is_sized(ty) => {
                let ones = (0..types::layout::size(ty)).fold(0, |ones, _| ones << 8 | 1);
                let multiply = TextOp::Math(MathOp::WrappingMultiply);
                self.wrapped(
                    code::text_op(
                        multiply,
                        vec![byte.clone(), Expr::integer(ones, byte.span)],
                        Type::Integer,
                        byte.span,
                    ),
                    ty,
                )
            }
            _ => return self.fill_elements(self.array_bounds(&place)?, place, byte),
        };
        Some(code::set(&place, value))
    }

    fn fill_start(
        &mut self,
        array: Place,
        size: Expr,
        byte: &Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Stmt> {
        let (size, each) =
            (self.keep(size, code), types::layout::size(array.ty.element()?).max(1) as i64);
        let is_split = code::test_against(
            BinaryOp::NotEqual,
            &code::with_constant(BinaryOp::Remainder, size.clone(), each),
            0,
        );
        code.push(code::fail_if(
            is_split,
            "{} bytes are no whole number of this array's elements",
            vec![size.clone()],
        ));
        let (first, _) = self.array_bounds(&array)?;
        let end = code::integers(
            BinaryOp::Add,
            first.clone(),
            code::with_constant(BinaryOp::Quotient, size, each),
        );
        self.fill_elements((first, code::with_constant(BinaryOp::Subtract, end, 1)), array, byte)
    }

    fn fill_elements(&mut self, bounds: (Expr, Expr), array: Place, byte: &Expr) -> Option<Stmt> {
        let mut is_possible = true;
        let filling = self.each(bounds, |this, index| {
            let element = this.fill(code::element(array, index), byte);
            is_possible = element.is_some();
            element.into_iter().collect()
        });
        is_possible.then_some(filling)
    }
}
