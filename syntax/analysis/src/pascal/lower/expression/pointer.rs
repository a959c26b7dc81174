//! Addresses, casts of pointers, and variables that are used as another type.

use blockscope_ir::native::PointerOp;
use blockscope_ir::{BinaryOp, Expr, ExprKind, Native, Place, PlaceKind, Span, Type};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed::{self, ExprKind as Typed};
use crate::pascal::types::{self, layout, pointer};

impl Lowering<'_, '_> {
    /// An untyped pointer to a variable.
    pub(super) fn address(&mut self, variable: &typed::Expr, at: Span) -> Expr {
        let address = match &variable.kind {
            Typed::Deref(pointer) => self.value(pointer),
            Typed::Overlay(inner) if matches!(inner.kind, Typed::Deref(_)) => {
                self.address(inner, at)
            }
            Typed::Overlay(inner) => address_of(self.place(inner)),
            // As in Free Pascal, the string goes on being shared.
            Typed::Element { array, index } if array.ty == Type::STRING => {
                let (mut before, text, position) =
                    (Vec::new(), self.place(array), self.value(index));
                let text = code::load(self.simplify_place(text, &mut before));
                let position = self.save(position, &mut before);
                let check = code::char_at(text.clone(), position.clone(), variable.span);
                before.push(code::evaluate(check));
                let first = self.characters(text, &pointer::any());
                let distance = code::with_constant(BinaryOp::Subtract, position, 1);
                self.offset(first, distance, at).after(before)
            }
            _ if matches!(variable.ty, Type::Descriptor(_)) => {
                let array = self.place(variable);
                self.first_element(array, &pointer::any())
            }
            _ => address_of(self.place(variable)),
        };
        Expr { span: at, ..self.pointer_cast(address, &pointer::any()) }
    }

    /// The place of a variable as another type.
    pub(super) fn overlay(&mut self, variable: &typed::Expr, ty: &Type, at: Span) -> Place {
        if variable.ty == *ty {
            return self.place(variable);
        }
        let address = match variable.kind {
            Typed::Element { .. } => address_of(self.place(variable)),
            _ => self.address(variable, at),
        };
        self.bytes_as(address, ty, at)
    }

    /// The bytes at an address as a place of some type.
    pub(super) fn bytes_as(&mut self, address: Expr, ty: &Type, at: Span) -> Place {
        let typed = self.pointer_cast(address, &pointer::to(ty.clone()));
        Place::new(PlaceKind::Deref(Box::new(typed.convert(pointer::any()))), ty.clone(), at)
    }

    /// An ordinal or a pointer needs no address to be read as another.
    pub(super) fn overlaid_value(&mut self, variable: &typed::Expr, whole: &typed::Expr) -> Expr {
        let is_scalar = |it: &Type| it.is_ordinal() || matches!(it, Type::Pointer(_));
        let (ty, at) = (&whole.ty, whole.span);
        if !is_scalar(ty) || !is_scalar(&variable.ty) {
            return code::load(self.overlay(variable, ty, at));
        }
        let value = Expr { span: at, ..self.value(variable) };
        match ty.is_ordinal() && value.ty.is_ordinal() {
            true => self.cast(value, ty.clone()),
            false => self.pointer_cast(value, ty),
        }
    }

    /// The pointer variable, if an expression is a cast of one to another pointer type.
    pub(in crate::pascal::lower) fn casts_pointer<'e>(
        &self,
        expr: &'e typed::Expr,
    ) -> Option<&'e typed::Expr> {
        let Typed::Overlay(inner) = &expr.kind else { return None };
        matches!((&expr.ty, &inner.ty), (Type::Pointer(_), Type::Pointer(_))).then_some(inner)
    }

    /// `t(p) := value` is `p := value`, with a cast.
    pub(super) fn past_pointer_cast<'e>(
        &mut self,
        mut target: &'e typed::Expr,
        mut value: Expr,
    ) -> (&'e typed::Expr, Expr) {
        while let Some(inner) = self.casts_pointer(target) {
            (target, value) = (inner, self.coerce(value, &target.ty));
        }
        (target, value)
    }

    /// Converts a value to a pointer, or a pointer to something else.
    pub(in crate::pascal::lower) fn pointer_cast(&mut self, value: Expr, ty: &Type) -> Expr {
        let at = value.span;
        match (&value.ty, ty) {
            (Type::Error, _) => value,
            (Type::Pointer(_), Type::Pointer(_)) if self.keeps_form(&value.ty, ty) => value,
            (Type::Routine(_) | Type::ClassReference(_), _)
            | (_, Type::Routine(_) | Type::ClassReference(_)) => Expr { ty: ty.clone(), ..value },
            (_, Type::String { .. }) => {
                code::pointer_op(PointerOp::WholeString, vec![value], ty.clone(), at)
            }
            (Type::String { .. } | Type::Char, _) => self.characters(code::as_text(value), ty),
            (Type::Array(_) | Type::Dynamic(_), _) => {
                let array = self.spill(value);
                self.first_element(array, ty)
            }
            _ if let Some(number) = self.fold_ordinal(&value) => match ty.is_ordinal() {
                true => self.cast(Expr::integer(number, at), ty.clone()),
                false => Expr::ordinal(number, ty.clone(), at),
            },
            _ if ty.is_ordinal() => {
                let number = code::pointer_op(PointerOp::Cast, vec![value], Type::Integer, at);
                self.cast(number, ty.clone())
            }
            // These give their result in the form that its type needs.
            _ if let ExprKind::Address(_)
            | ExprKind::Native(
                Native::Pointer(PointerOp::Cast | PointerOp::Offset | PointerOp::Reallocate),
                _,
            ) = value.kind
                && !value.ty.is_ordinal() =>
            {
                Expr { ty: ty.clone(), ..value }
            }
            _ => code::pointer_op(PointerOp::Cast, vec![value], ty.clone(), at),
        }
    }

    /// Whether every pointer of one type has the same form as a value of another.
    fn keeps_form(&self, from: &Type, to: &Type) -> bool {
        let relations = self.relations();
        match from.class() {
            Some(_) => to.is_untyped_pointer() || to.class().is_some(),
            None => {
                !types::is_nil(from)
                    && (relations.is_same(from, to) || relations.descends(from, to))
            }
        }
    }

    /// A pointer to the characters of a string. If it is untyped, that of the empty string is nil.
    fn characters(&mut self, text: Expr, ty: &Type) -> Expr {
        let (mut before, at) = (Vec::new(), text.span);
        let text = match text.kind {
            ExprKind::Load(place) => code::load(self.simplify_place(*place, &mut before)),
            _ => self.save(text, &mut before),
        };
        let has_length =
            |length| code::compare_with(BinaryOp::Equal, &code::text_length(text.clone()), length);
        let mut first = code::pointer_op(PointerOp::Characters, vec![text.clone()], ty.clone(), at);
        // A string of one character is a constant until something may write to it.
        if let ExprKind::Load(place) = &text.kind {
            let (array, index) = (place.clone(), Box::new(Expr::integer(1, at)));
            let character = Place::new(PlaceKind::Element { array, index }, Type::Char, at);
            let address = Expr { ty: ty.clone(), ..address_of(character) };
            first = Expr::conditional(has_length(1), address, first, at);
        }
        if ty.is_untyped_pointer() {
            first = Expr::conditional(has_length(0), code::zero(ty, at), first, at);
        }
        first.after(before)
    }

    /// A pointer to the elements of any kind of array, or nil if there are none.
    fn first_element(&mut self, array: Place, ty: &Type) -> Expr {
        let (mut before, at) = (Vec::new(), array.span);
        let array = self.simplify_place(array, &mut before);
        let (low, high) = code::array_bounds(&array);
        let first = Expr { ty: ty.clone(), ..address_of(code::element(array, low.clone())) };
        let is_empty = code::boolean_op(BinaryOp::Greater, low, high);
        Expr::conditional(is_empty, code::zero(ty, at), first, at).after(before)
    }

    /// Under `{$R-}`, an array of one element behind a pointer stands for as many as there is
    /// memory for.
    pub(super) fn is_open_ended(&self, array: &typed::Expr) -> bool {
        let root = std::iter::successors(Some(array), |it| it.container()).last();
        matches!(&array.ty, Type::Array(it) if it.length() == 1)
            && root.is_some_and(|it| matches!(it.kind, Typed::Deref(_) | Typed::Overlay(_)))
            && self.switches_at(array.span).ignores_ranges()
    }

    pub(super) fn open_ended_element(
        &mut self,
        array: &typed::Expr,
        index: &typed::Expr,
        at: Span,
    ) -> Place {
        let Type::Array(ty) = &array.ty else { unreachable!("only an array is open-ended") };
        let first = self.address(array, at);
        let first = self.pointer_cast(first, &pointer::to(ty.element.clone()));
        let count = code::with_constant(BinaryOp::Subtract, self.value(index), ty.bounds().0);
        let element = self.offset(first, count, at);
        match array.kind {
            Typed::Overlay(_) => self.bytes_as(element, &ty.element, at),
            _ => Place::new(PlaceKind::Deref(Box::new(element)), ty.element.clone(), at),
        }
    }

    /// The size of what a pointer points to, which is its step in arithmetic.
    pub(in crate::pascal::lower) fn stride(&self, pointer: &Type) -> i64 {
        let size = self.relations().pointee(pointer).map_or(1, |it| layout::size(&it));
        size.try_into().unwrap_or(i64::MAX)
    }

    /// A pointer that is `count` values further on.
    pub(in crate::pascal::lower) fn offset(&self, start: Expr, count: Expr, at: Span) -> Expr {
        let (ty, distance) = match self.stride(&start.ty) {
            1 => (start.ty.clone(), count),
            stride => (start.ty.clone(), code::with_constant(BinaryOp::Multiply, count, stride)),
        };
        code::pointer_op(PointerOp::Offset, vec![start, distance], ty, at)
    }
}

pub(in crate::pascal::lower) fn address_of(place: Place) -> Expr {
    let at = place.span;
    Expr::new(ExprKind::Address(Box::new(place)), pointer::any(), at)
}
