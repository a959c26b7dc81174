//! Variables and their components: addresses, loads and stores.

use std::sync::Arc;

use blockscope_ir::{
    BinaryOp, BodyId, DescriptorType, Expr, ExprKind, Place, PlaceKind, Span, Stmt, Type,
};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed::{self, ExprKind as Typed};
use crate::pascal::types;

impl Lowering<'_, '_> {
    /// The place of a variable. Any other value is spilled to a temporary.
    pub(in crate::pascal::lower) fn place(&mut self, expr: &typed::Expr) -> Place {
        let at = expr.span;
        let place = match &expr.kind {
            Typed::Variable(variable) | Typed::ImpliedFile(_, variable) => {
                Place::variable(variable, at)
            }
            Typed::Element { array, index } if matches!(array.ty, Type::String { .. }) => {
                let (text, index) = (Place { span: at, ..self.place(array) }, self.value(index));
                let kind = PlaceKind::Element { array: Box::new(text), index: Box::new(index) };
                Place::new(kind, Type::Char, at)
            }
            Typed::Element { array, index } if types::wide::is_string(&array.ty) => {
                self.wide_element(array, index, at)
            }
            Typed::Element { array, index } if self.is_open_ended(array) => {
                self.open_ended_element(array, index, at)
            }
            Typed::Element { array, index } => code::element(self.place(array), self.value(index)),
            Typed::Subscripts { array, indices } if !expr.is_row() => {
                let kind = PlaceKind::Subscript {
                    array: Box::new(self.value(array)),
                    indices: self.values(indices),
                };
                Place::new(kind, expr.ty.clone(), at)
            }
            Typed::Field { record, index, is_read } => {
                let record = self.place(record);
                self.field(record, *index, *is_read, at)
            }
            Typed::Deref(pointer) => {
                // Dereferencing checks the pointer, so loading it needs no separate check.
                let pointer = if pointer.is_variable() && !matches!(pointer.kind, Typed::Overlay(_))
                {
                    self.place(pointer).load()
                } else {
                    self.value(pointer)
                };
                Place::new(PlaceKind::Deref(Box::new(pointer)), expr.ty.clone(), at)
            }
            Typed::Overlay(inner) => self.overlay(inner, &expr.ty, at),
            Typed::Buffer(file) => {
                let file = self.place(file);
                self.buffer(file)
            }
            _ => {
                let value = self.value(expr);
                return self.spill(value);
            }
        };
        Place { span: at, ..place }
    }

    /// What remains of a conformant array when its first subscripts are given.
    pub(super) fn row(&mut self, array: &typed::Expr, indices: &[typed::Expr], at: Span) -> Expr {
        let Type::Descriptor(shape) = &array.ty else {
            unreachable!("only a conformant array has rows")
        };
        let mut row = self.value(array);
        for (given, index) in (1..).zip(indices) {
            let indices = Some(types::indices(&array.ty)[given..].to_vec());
            let rest =
                DescriptorType { element: shape.element.clone(), indices, packed: shape.packed };
            let kind = ExprKind::Row { array: Box::new(row), index: Box::new(self.value(index)) };
            row = Expr::new(kind, Type::Descriptor(Arc::new(rest)), at);
        }
        row
    }

    pub(in crate::pascal::lower) fn load(&mut self, place: Place) -> Expr {
        match place.kind {
            PlaceKind::Element { array, index } if matches!(array.ty, Type::String { .. }) => {
                code::char_at(code::load(*array), *index, place.span)
            }
            _ => {
                let value = code::load(self.whole_record(place));
                self.check_not_dangling(value)
            }
        }
    }

    /// Converts a value, and assigns it.
    pub(in crate::pascal::lower) fn store(
        &mut self,
        target: Place,
        value: Expr,
        code: &mut Vec<Stmt>,
    ) {
        let value = self.coerce(value, &target.ty);
        if super::variant::is_selector(&target) {
            return self.store_in_selector(target, value, code);
        }
        let (target, value) = self.order_assignment(target, value, code);
        code.push(code::assign(&self.whole_record(target), value));
    }

    /// Assigns a value to a variable of the typed tree.
    pub(in crate::pascal::lower) fn assign(
        &mut self,
        variable: &typed::Expr,
        value: Expr,
        code: &mut Vec<Stmt>,
    ) {
        let (variable, value) = self.past_pointer_cast(variable, value);
        let target = self.place(variable);
        self.store(target, value, code);
    }

    /// A variable that a standard routine reads and then changes, with its old value.
    pub(in crate::pascal::lower) fn load_for_update(
        &mut self,
        variable: &typed::Expr,
        code: &mut Vec<Stmt>,
    ) -> (Place, Expr) {
        let variable = self.place(variable);
        let variable = self.simplify_place(variable, code);
        (variable.clone(), self.load(variable))
    }

    /// In ISO 7185 a dangling pointer is undefined, so even copying or comparing it is an error. A
    /// debugger may still look at one.
    fn check_not_dangling(&mut self, pointer: Expr) -> Expr {
        if !self.is_iso || self.builder().block().body == BodyId::WATCH {
            return pointer;
        }
        let Some(ty) = self.relations().pointee(&pointer.ty).filter(|it| it.cells() > 0) else {
            return pointer;
        };
        let mut before = Vec::new();
        let pointer = self.simplify(pointer, &mut before);
        let object = Place::new(PlaceKind::Deref(Box::new(pointer.clone())), ty, pointer.span);
        let is_not_nil = code::compare_with(BinaryOp::NotEqual, &pointer, 0);
        before.push(code::if_then(is_not_nil, vec![code::evaluate(code::is_set(&object))]));
        pointer.after(before)
    }
}
