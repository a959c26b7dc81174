//! Calls of declared routines, and their arguments.

use blockscope_ir::{Argument, Bound, Call, Expr, ExprKind, Span, Stmt, Type};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::{typed, types};

impl Lowering<'_, '_> {
    pub(super) fn procedure_call(&mut self, call: &typed::Call, at: Span, code: &mut Vec<Stmt>) {
        let call = self.call(call, Type::Void, at, code);
        code.push(code::evaluate(call));
    }

    pub(super) fn function_call(&mut self, call: &typed::Call, ty: Type, at: Span) -> Expr {
        let mut before = Vec::new();
        self.call(call, ty, at, &mut before).after(before)
    }

    fn call(&mut self, call: &typed::Call, ty: Type, at: Span, before: &mut Vec<Stmt>) -> Expr {
        let callee = self.value(&call.callee);
        let argument = |argument: &typed::Argument| match argument {
            typed::Argument::Value(value) => Argument::Value(self.value(value)),
            typed::Argument::Variable(it) if it.is_error() => Argument::Value(self.value(it)),
            typed::Argument::Variable(variable) => {
                let place = self.place(variable);
                Argument::Reference(self.whole_record(place))
            }
            typed::Argument::ReadOnly(value) => Argument::Reference(self.place(value)),
            typed::Argument::Array { array, formal, is_variable } => {
                Argument::Value(self.descriptor(array, formal, *is_variable))
            }
        };
        let mut arguments: Vec<_> = call.arguments.iter().map(argument).collect();
        self.order_arguments(&mut arguments, before);
        Expr::new(ExprKind::Call(Box::new(Call { callee, arguments })), ty, at)
    }

    /// The descriptor that a conformant or open array parameter gets.
    pub(in crate::pascal::lower) fn descriptor(
        &mut self,
        array: &typed::Expr,
        formal: &Type,
        is_variable: bool,
    ) -> Expr {
        let (at, mut array) = (array.span, self.value(array));
        if let Type::Descriptor(_) = array.ty {
            array = self.with_checked_bounds(array, formal);
        } else if !is_variable {
            array = self.check_defined(array);
        }
        if types::indices(&array.ty).len() == types::indices(formal).len() {
            return array;
        }
        let view = ExprKind::View {
            array: Box::new(self.spill(array)),
            from_zero: types::is_open_array(formal),
        };
        Expr::new(view, formal.clone(), at)
    }

    /// A conformant array whose bounds must be values of another's index types.
    fn with_checked_bounds(&mut self, array: Expr, formal: &Type) -> Expr {
        let mut before = Vec::new();
        let array = self.simplify(array, &mut before);
        for (dimension, (ours, theirs)) in
            (0..).zip(types::indices(&array.ty).iter().zip(types::indices(formal)))
        {
            for end in [Bound::Lower, Bound::Upper] {
                let bound =
                    self.checked(code::bound(array.clone(), dimension, end, ours.clone()), theirs);
                before.extend(
                    matches!(bound.kind, ExprKind::RangeCheck { .. })
                        .then(|| code::evaluate(bound)),
                );
            }
        }
        array.after(before)
    }
}
