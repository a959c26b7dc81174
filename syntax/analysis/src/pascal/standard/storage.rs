//! Standard routines on the heap, on arrays and sets, and on types.

use blockscope_ir::{
    BinaryOp, Bound, Expr, ExprKind, Place, PlaceKind, SetMember, Span, Stmt, StmtKind, Type,
};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;

use super::Call;
use super::meaning::Storage::{self, *};
use crate::binder::span;
use crate::pascal::expression::access::{Access, Operand};
use crate::pascal::expression::characters::resized;
use crate::pascal::expression::set::set_of;
use crate::pascal::{Lowering, code, types};
use crate::{Role, codes};

impl Lowering<'_, '_> {
    /// Gives a function's value; `None` is for a procedure, or once something is reported.
    pub(super) fn storage_routine(
        &mut self,
        op: Storage,
        call: &Call<'_>,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let at = call.at;
        match op {
            New => self.make(call, code).and(None),
            Dispose => self.dispose(call, code).and(None),
            Pack | Unpack => self.pack(op, call, code).and(None),
            SetLength => self.set_length(call, code).and(None),
            Include | Exclude => self.change_member(op, call, code).and(None),
            Fill => self.fill_variable(call, code).and(None),
            Assigned => {
                let value = self.routine_operand(call.actual(0)?);
                let is_reference = |ty: &Type| {
                    matches!(ty, Type::Pointer(_) | Type::Routine(_) | Type::Dynamic(_))
                };
                Some(code::test_against(
                    BinaryOp::NotEqual,
                    &self.expect(value, is_reference, "a pointer"),
                    0,
                ))
            }
            Default => match self.written_type(&call.actual(0)?) {
                Some(ty) => Some(code::zero(&ty, at)),
                None => Some(
                    self.misplaced(span(&call.actual(0)?), "the name of a type is needed here"),
                ),
            },
            Length | Low | High | SizeOf => self.measure(op, call, code),
        }
    }

    fn make(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let at = call.at;
        let pointer = self.variable(call.actual(0), Role::Write, at);
        let constants = self.case_constants(call);
        let pointer = pointer?;
        let ty = self.pointed_to(pointer.ty(), pointer.place.span)?;
        let mut new = Expr::new(ExprKind::New(ty.clone()), pointer.ty().clone(), at);
        if !constants.is_empty() {
            new = self.keep(new, code);
            let object = Place::new(PlaceKind::Target(Box::new(new.clone())), ty, at);
            for (fixed, variant) in self.fixed_variants(&object, constants) {
                let value = variant.and_then(|it| it.values.first().copied());
                code.extend(value.map(|(first, _)| {
                    code::set(&fixed, Expr::ordinal(first, fixed.ty.clone(), at))
                }));
            }
        }
        self.store(pointer, new, code);
        Some(())
    }

    fn dispose(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let at = call.at;
        let (pointer, constants) = (self.value(call.actual(0), at), self.case_constants(call));
        let ty = self.pointed_to(&pointer.ty, pointer.span)?;
        let pointer = self.reuse(pointer, code);
        let object = Place::new(PlaceKind::Target(Box::new(pointer.clone())), ty, at);
        let mut checks = Vec::new();
        for (fixed, variant) in self.fixed_variants(&object, constants) {
            let differs = match variant {
                Some(variant) => {
                    let is_among = code::is_among(&fixed.clone().load(), &variant.values);
                    code::not(code::test(BinaryOp::AndThen, code::is_set(&fixed), is_among))
                }
                None => code::is_set(&fixed),
            };
            checks.push(code::fail_if(
                differs,
                "`dispose` must name the same variants as `new` did",
                Vec::new(),
            ));
        }
        let is_some = code::test_against(BinaryOp::NotEqual, &pointer, 0);
        let disposal = Stmt::new(StmtKind::Dispose(pointer), at);
        if self.is_iso {
            let message = "this variable cannot be disposed of while a `var` parameter or a `with` refers to it";
            checks.push(code::fail_if(code::is_referenced(&object), message, Vec::new()));
            code.extend([code::when(is_some, checks), disposal]);
        } else {
            // Free Pascal lets `nil` be disposed of.
            code.push(code::when(is_some, vec![disposal]));
        }
        Some(())
    }

    /// The parser has read them as expressions, which ISO 7185 does not take for constants.
    fn case_constants(&mut self, call: &Call<'_>) -> Vec<Expr> {
        let is_plain = |it: &ast::Expr| matches!(it, ast::Expr::Name(_) | ast::Expr::Literal(_));
        let is_constant = |it: &ast::Expr| match it {
            ast::Expr::Prefix(signed) => {
                signed.operator().is_some_and(|it| it.kind() != SyntaxKind::NOT)
                    && signed.operand().as_ref().is_some_and(is_plain)
            }
            _ => is_plain(it),
        };
        if let Some(other) = call.actuals[1..].iter().find(|it| self.is_iso && !is_constant(it)) {
            self.builder.error(
                codes::INVALID_CONSTANT,
                span(other),
                "ISO 7185 Pascal has no expressions as constants",
            );
        }
        self.later_values(call)
    }

    fn later_values(&mut self, call: &Call<'_>) -> Vec<Expr> {
        call.actuals[1..].iter().map(|it| self.value(Some(it.clone()), call.at)).collect()
    }

    fn pointed_to(&mut self, pointer: &Type, at: Span) -> Option<Type> {
        let target = if let Type::Pointer(pointee) = pointer { self.target(pointee) } else { None };
        if target.is_none() {
            self.needed(at, pointer, "a pointer to some type");
        }
        target
    }

    /// The first and last index of an array whose place can be found again and again.
    pub(in crate::pascal) fn array_bounds(&self, array: &Place) -> Option<(Expr, Expr)> {
        let index = match &array.ty {
            Type::Array(it) => {
                let (low, high) = it.bounds();
                return Some(
                    [low, high]
                        .map(|end| Expr::ordinal(end, it.index.base().clone(), array.span))
                        .into(),
                );
            }
            Type::Dynamic(_) => &Type::Integer,
            other => types::indices(other).first()?,
        };
        let whole = if let Type::Dynamic(_) = array.ty {
            code::load_or_zero(array)
        } else {
            array.clone().load()
        };
        Some(
            [Bound::Lower, Bound::Upper]
                .map(|end| code::bound(whole.clone(), 0, end, index.clone()))
                .into(),
        )
    }

    fn pack(&mut self, op: Storage, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let (at, is_pack) = (call.at, op == Pack);
        let [loose, start, packed] = if is_pack { [0, 1, 2] } else { [1, 2, 0] };
        let mut array = |position, is_packed, is_changed| {
            let operand = self.operand(
                call.actual(position),
                if is_changed { Role::Write } else { Role::Read },
                at,
            );
            let is_list =
                operand.ty().element().is_some() && types::indices(operand.ty()).len() < 2;
            match operand {
                Operand::Variable(it)
                    if is_list && (!self.is_iso || types::is_packed(it.ty()) == is_packed) =>
                {
                    let it = if is_changed { self.changeable(Operand::Variable(it))? } else { it };
                    Some(self.pin(it.place, code))
                }
                other => {
                    self.needed(
                        other.span(),
                        &other.ty().clone(),
                        if is_packed { "a packed array" } else { "an array that is not packed" },
                    );
                    None
                }
            }
        };
        let (loose, packed) = (array(loose, false, !is_pack), array(packed, true, is_pack));
        let (start, loose, packed) = (self.value(call.actual(start), at), loose?, packed?);
        let ((first, last), (from, to)) = (self.array_bounds(&loose)?, self.array_bounds(&packed)?);
        let start = self.expect_like(start, &first.ty);
        let start = self.keep(start, code);
        if !self.is_same(loose.ty.element()?, packed.ty.element()?)
            || types::contains_file(&packed.ty)
        {
            self.misplaced(
                at,
                "the elements of the two arrays must be of the same type, and no files",
            );
        }
        let shift = code::integers(BinaryOp::Subtract, start.clone(), from.clone());
        let beyond = [
            code::test(BinaryOp::Less, start.clone(), first),
            code::test(
                BinaryOp::Greater,
                code::integers(BinaryOp::Add, shift.clone(), to.clone()),
                last,
            ),
        ];
        let message = "the packed array does not lie within the other if it starts at {}";
        code.push(code::fail_if(
            Expr { span: at, ..code::any(beyond.into(), at) },
            message,
            vec![start],
        ));
        code.push(self.each((from, to), |this, index| {
            let loose = code::element(loose, code::integers(BinaryOp::Add, shift, index.clone()));
            let packed = code::element(packed, index);
            let (target, source) = if is_pack { (packed, loose) } else { (loose, packed) };
            let check =
                this.expect_value(&source, "an element that is to be copied has no value yet");
            check.into_iter().chain([code::set(&target, code::load(source))]).collect()
        }));
        Some(())
    }

    fn measure(&mut self, op: Storage, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<Expr> {
        let (at, actual) = (call.at, call.actual(0)?);
        let named = self.written_type(&actual);
        let operand = named.is_none().then(|| self.operand(Some(actual.clone()), Role::Read, at));
        let ty = named.or(operand.as_ref().map(|it| it.ty().clone()))?;
        let end = |(low, high), ty: &Type| {
            Expr::ordinal(if op == Low { low } else { high }, ty.base().clone(), at)
        };
        Some(match (op, &ty, operand) {
            (SizeOf, Type::Flexible(_), _) => {
                self.unsupported(at, "the size of an open or conformant array");
                return None;
            }
            (SizeOf, ..) => {
                Expr::integer(types::layout::size(&ty).try_into().unwrap_or(i64::MAX), at)
            }
            (Length, Type::Array(array), _) => {
                Expr::integer(array.length().try_into().unwrap_or(i64::MAX), at)
            }
            (Length, _, Some(operand)) | (High, Type::Text { capacity: None }, Some(operand)) => {
                let value = operand.into_value(self);
                self.length_of(value, code)?
            }
            (Low | High, Type::Array(array), _) => end(array.bounds(), &array.index),
            (Low | High, Type::Set { base, .. }, _) => {
                end(base.bounds().unwrap_or(types::SET_RANGE), base)
            }
            (Low | High, Type::Text { capacity: Some(capacity) }, _) => {
                end((0, (*capacity).into()), &Type::Integer)
            }
            (Low, Type::Text { .. }, _) => Expr::integer(1, at),
            (Low | High, _, _) if let Some(bounds) = ty.bounds() => end(bounds, &ty),
            (_, Type::Dynamic(_) | Type::Flexible(_), Some(operand)) => {
                let array = operand.into_value(self);
                let array = self.spill(array);
                let array = self.settle(array, code);
                let (low, high) = self.array_bounds(&array)?;
                if op == Low { low } else { high }
            }
            _ => self.needed(span(&actual), &ty, "an array, a string or an ordinal type"),
        })
    }

    pub(super) fn length_of(&mut self, value: Expr, code: &mut Vec<Stmt>) -> Option<Expr> {
        if self.is_stringlike(&value.ty) {
            return Some(code::text_length(self.as_text(value)));
        }
        let array = self.expect(value, |it| it.element().is_some(), "a string or an array");
        let array = self.spill(array);
        let array = self.settle(array, code);
        let (low, high) = self.array_bounds(&array)?;
        let last = if low.ty == Type::Integer {
            high
        } else {
            code::integers(BinaryOp::Subtract, high, low)
        };
        Some(code::with_constant(BinaryOp::Add, last, 1))
    }

    fn set_length(&mut self, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let variable = self.variable(call.actual(0), Role::Write, call.at);
        let lengths = self.later_values(call);
        let keep = |length| {
            let length = self.converted(length, &Type::Integer);
            self.keep(length, code)
        };
        let lengths: Vec<_> = lengths.into_iter().map(keep).collect();
        let variable = self.settled(variable?, code);
        self.resize(variable, &lengths, code);
        Some(())
    }

    fn resize(&mut self, variable: Access, lengths: &[Expr], code: &mut Vec<Stmt>) {
        let [length, inner @ ..] = lengths else { return };
        let (place, at) = (variable.place.clone(), variable.place.span);
        let old = code::load_or_zero(&place);
        match variable.ty() {
            Type::Text { .. } if inner.is_empty() => {
                self.store(variable, resized(&place, length.clone()), code);
            }
            Type::Dynamic(_) => {
                code.push(code::set(
                    &place,
                    code::new_array(&place.ty, length.clone(), Some((old, Expr::integer(0, at)))),
                ));
                let bounds = self.array_bounds(&place).filter(|_| !inner.is_empty());
                code.extend(bounds.map(|bounds| {
                    self.each(bounds, |this, index| {
                        let mut row = Vec::new();
                        this.resize(Access::new(code::element(place, index)), inner, &mut row);
                        row
                    })
                }));
            }
            other => {
                _ = self.needed(at, &other.clone(), "a string, or a dynamic array for each length,")
            }
        }
    }

    fn change_member(&mut self, op: Storage, call: &Call<'_>, code: &mut Vec<Stmt>) -> Option<()> {
        let set = self.variable(call.actual(0), Role::Passed, call.at);
        let member = self.value(call.actual(1), call.at);
        let set = self.settled(set?, code);
        let old = self.load(set.clone());
        let old = self.expect(old, |it| matches!(it, Type::Set { .. }), "a set");
        let Type::Set { base, .. } = old.ty.clone() else { return None };
        let member = set_of(
            vec![SetMember { first: self.expect_like(member, &base), last: None }],
            &base,
            call.at,
        );
        let (op, ty) =
            (if op == Include { BinaryOp::Add } else { BinaryOp::Subtract }, old.ty.clone());
        self.store(set, Expr::binary(op, old, member, ty), code);
        Some(())
    }
}
