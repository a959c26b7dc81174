//! The order of evaluation, in the cases where side effects make it visible.

use blockscope_ir::visit::Node;
use blockscope_ir::{Argument, Expr, ExprKind, Native, Place, PlaceKind, Stmt, Type};

use crate::pascal::lower::Lowering;

impl Lowering<'_, '_> {
    /// Evaluates an assignment's target or value ahead, where the IR would have the other order.
    pub(super) fn order_assignment(
        &mut self,
        target: Place,
        value: Expr,
        before: &mut Vec<Stmt>,
    ) -> (Place, Expr) {
        match (self.is_value_first(&target, &value), value.is_concatenation()) {
            (true, false) => (target, self.save(value, before)),
            (false, true) if calls(Node::Place(&target)) => {
                (self.save_place(target, before), value)
            }
            _ => (target, value),
        }
    }

    /// Whether an assignment evaluates its value before its target's address.
    pub(in crate::pascal::lower) fn is_value_first(&self, target: &Place, value: &Expr) -> bool {
        let mut parts = std::iter::successors(Some(&target.kind), |kind| match kind {
            PlaceKind::Element { array: whole, .. } | PlaceKind::Field { record: whole, .. } => {
                Some(&whole.kind)
            }
            _ => None,
        });
        let has_call = || calls(Node::Expr(value));
        parts.any(|kind| match kind {
            // Evaluating the target may change a variant or a buffer that the value is read from.
            PlaceKind::Seq(..) => true,
            // The call may dispose of the place.
            PlaceKind::Deref(_) => has_call(),
            // The call may give the variable another string.
            PlaceKind::Element { array, .. } if matches!(array.ty, Type::String { .. }) => {
                has_call()
            }
            // Free Pascal's programs rely on it, as in `stack[top] := pop + pop`.
            PlaceKind::Element { .. } | PlaceKind::Subscript { .. } => {
                !self.is_iso && has_call() && !calls(Node::Place(target))
            }
            PlaceKind::Variable(_) | PlaceKind::Field { .. } => false,
        })
    }

    /// Free Pascal starts with the actuals that have calls in them, from the right.
    pub(super) fn order_arguments(&mut self, arguments: &mut [Argument], before: &mut Vec<Stmt>) {
        if self.is_iso || arguments.len() < 2 {
            return;
        }
        for argument in arguments.iter_mut().rev() {
            if let Argument::Value(value) = argument
                && !matches!(value.ty, Type::Descriptor(_) | Type::Routine(_))
                && calls(Node::Expr(value))
            {
                let taken = std::mem::replace(value, Expr::error(value.span));
                *value = self.save(taken, before);
            }
        }
    }
}

/// Whether code calls a routine of the program, or an impure standard one such as `random`.
fn calls(node: Node<'_>) -> bool {
    let mut found = matches!(
        node,
        Node::Expr(Expr { kind: ExprKind::Call(_) | ExprKind::Native(Native::File(_), _), .. })
    );
    node.for_each_child(&mut |child| found = found || calls(child));
    found
}
