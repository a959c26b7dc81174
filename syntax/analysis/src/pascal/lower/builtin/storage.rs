//! Standard routines on the heap, and on arrays and sets.

use blockscope_ir::native::StringOp;
use blockscope_ir::{
    BinaryOp, Expr, ExprKind, Place, PlaceKind, SetMember, Span, Stmt, StmtKind, Type,
};

use crate::pascal::builtin::meaning::Storage::{self, *};
use crate::pascal::lower::expression::variant::fixed_variants;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn storage_routine(
        &mut self,
        op: Storage,
        arguments: &[typed::Expr],
        call: &typed::Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        let at = call.span;
        match (op, arguments) {
            (Assigned, [pointer]) => {
                return Some(code::compare_with(BinaryOp::NotEqual, &self.value(pointer), 0));
            }
            (Default, []) => return Some(code::zero(&call.ty, at)),
            (Length, [value]) | (High, [value @ typed::Expr { ty: Type::String { .. }, .. }]) => {
                let value = self.value(value);
                return Some(self.length_of(value, code));
            }
            (Low | High, [array]) => {
                let array = self.place(array);
                let (low, high) = code::array_bounds(&self.simplify_place(array, code));
                return Some(if op == Low { low } else { high });
            }
            (New, [pointer, constants @ ..]) => self.allocate(pointer, constants, at, code),
            (Dispose, [pointer, constants @ ..]) => self.dispose(pointer, constants, at, code),
            (Pack, [unpacked, start, packed]) | (Unpack, [packed, unpacked, start]) => {
                self.pack(op, [unpacked, start, packed], at, code)
            }
            (SetLength, [variable, lengths @ ..]) => {
                let (lengths, variable) = (self.saved_values(lengths, code), self.place(variable));
                let place = self.simplify_place(variable, code);
                self.resize(place, &lengths, code);
            }
            (Include | Exclude, [set, member]) => {
                let (set, old) = self.load_for_update(set, code);
                let members =
                    ExprKind::Set(vec![SetMember { first: self.value(member), last: None }]);
                let (op, ty) = (
                    if op == Include { BinaryOp::Add } else { BinaryOp::Subtract },
                    old.ty.clone(),
                );
                let members = Expr::new(members, types::set_of(&member.ty), at);
                self.store(set, Expr::binary(op, old, members, ty), code);
            }
            _ => unreachable!("{op:?} does not take {} arguments", arguments.len()),
        }
        None
    }

    /// The heap object that a pointer points to. The pointer expression is copied, so it must have
    /// no side effects.
    fn pointee_place(&self, pointer: &Expr, at: Span) -> Place {
        let ty = self.relations().pointee(&pointer.ty).expect("it points to some type");
        Place::new(PlaceKind::Deref(Box::new(pointer.clone())), ty, at)
    }

    fn allocate(
        &mut self,
        pointer: &typed::Expr,
        constants: &[typed::Expr],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let ty = self.relations().pointee(&pointer.ty).expect("it points to some type");
        let mut new = Expr::new(ExprKind::New(ty), pointer.ty.clone(), at);
        if !constants.is_empty() {
            new = self.save(new, code);
            for (chosen_tag, variant) in
                fixed_variants(&self.pointee_place(&new, at), &self.values(constants))
            {
                let value = variant.and_then(|it| it.values.first().copied());
                code.extend(value.map(|(first, _)| {
                    code::assign(&chosen_tag, Expr::ordinal(first, chosen_tag.ty.clone(), at))
                }));
            }
        }
        self.assign(pointer, new, code);
    }

    fn dispose(
        &mut self,
        pointer: &typed::Expr,
        constants: &[typed::Expr],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let pointer = Expr { ty: pointer.ty.clone(), ..self.value(pointer) };
        let pointer = self.simplify(pointer, code);
        let (object, is_not_nil) =
            (self.pointee_place(&pointer, at), code::compare_with(BinaryOp::NotEqual, &pointer, 0));
        let disposal = Stmt::new(StmtKind::Dispose(pointer), at);
        if !self.is_iso {
            // Free Pascal lets `nil` be disposed of.
            return code.push(code::if_then(is_not_nil, vec![disposal]));
        }
        let mut checks = Vec::new();
        for (chosen_tag, variant) in fixed_variants(&object, &self.values(constants)) {
            let differs = match variant {
                Some(variant) => {
                    let is_in_ranges =
                        code::is_in_ranges(&chosen_tag.clone().load(), &variant.values);
                    code::not(code::boolean_op(
                        BinaryOp::AndThen,
                        code::is_set(&chosen_tag),
                        is_in_ranges,
                    ))
                }
                None => code::is_set(&chosen_tag),
            };
            checks.push(code::fail_if(
                differs,
                "`dispose` must name the same variants as `new` did",
                Vec::new(),
            ));
        }
        let message =
            "this variable cannot be disposed of while a `var` parameter or a `with` refers to it";
        checks.push(code::fail_if(code::is_referenced(&object), message, Vec::new()));
        code.extend([code::if_then(is_not_nil, checks), disposal]);
    }

    fn pack(
        &mut self,
        op: Storage,
        [unpacked, start, packed]: [&typed::Expr; 3],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let [unpacked, packed] = [unpacked, packed].map(|array| {
            let array = self.place(array);
            self.save_place(array, code)
        });
        let ((first, last), (from, to)) =
            (code::array_bounds(&unpacked), code::array_bounds(&packed));
        let start = self.value(start);
        let start = self.save(start, code);
        let offset = code::integer_op(BinaryOp::Subtract, start.clone(), from.clone());
        let end = code::integer_op(BinaryOp::Add, offset.clone(), to.clone());
        let out_of_bounds = vec![
            code::boolean_op(BinaryOp::Less, start.clone(), first),
            code::boolean_op(BinaryOp::Greater, end, last),
        ];
        let message = "the packed array does not lie within the other if it starts at {}";
        code.push(code::fail_if(
            Expr { span: at, ..code::any(out_of_bounds, at) },
            message,
            vec![start],
        ));
        code.push(self.for_each((from, to), |this, index| {
            let unpacked =
                code::element(unpacked, code::integer_op(BinaryOp::Add, offset, index.clone()));
            let packed = code::element(packed, index);
            let (target, source) = if op == Pack { (packed, unpacked) } else { (unpacked, packed) };
            let check =
                this.check_has_value(&source, "an element that is to be copied has no value yet");
            check.into_iter().chain([code::assign(&target, code::load(source))]).collect()
        }));
    }

    pub(super) fn length_of(&mut self, value: Expr, code: &mut Vec<Stmt>) -> Expr {
        if !matches!(value.ty, Type::Dynamic(_) | Type::Descriptor(_)) {
            return code::text_length(code::as_text(value));
        }
        let array = self.spill(value);
        let (low, high) = code::array_bounds(&self.simplify_place(array, code));
        // A dynamic or open array starts at 0.
        let last = if low.ty == Type::Integer {
            high
        } else {
            code::integer_op(BinaryOp::Subtract, high, low)
        };
        code::with_constant(BinaryOp::Add, last, 1)
    }

    /// Resizes a string, or a dynamic array with one length for each dimension.
    fn resize(&mut self, place: Place, lengths: &[Expr], code: &mut Vec<Stmt>) {
        let (length, inner) = (lengths[0].clone(), &lengths[1..]);
        if let Type::String { .. } = place.ty {
            let operands = vec![code::load_or_zero(&place), length];
            let text = code::string_op(StringOp::Resize, operands, place.ty.clone(), place.span);
            return code.push(code::assign(&place, text));
        }
        let old = (code::load_or_zero(&place), Expr::integer(0, place.span));
        code.push(code::assign(&place, code::new_array(&place.ty, length, Some(old))));
        if !inner.is_empty() {
            code.push(self.for_each(code::array_bounds(&place), |this, index| {
                let mut row = Vec::new();
                this.resize(code::element(place, index), inner, &mut row);
                row
            }));
        }
    }
}
