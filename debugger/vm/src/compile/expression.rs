//! Expressions, apart from operators, conditions and calls.

use blockscope_ir::visit::Node;
use blockscope_ir::{
    Constant, DeclId, DeclarationKind, Expr, ExprKind, Native, Place, PlaceKind, Type,
};

use super::Compiler;
use super::edit::Edit;
use crate::bytecode::cell::{self, Tag};
use crate::bytecode::{Instruction, Note, ONE_HANDLE, Slot, one_byte_string};

impl<'a> Compiler<'a> {
    /// Evaluates an expression and returns its slot. For a local variable that is the variable's
    /// own.
    pub(super) fn operand(&mut self, expr: &'a Expr) -> Slot {
        self.value(expr, None)
    }

    /// Evaluates two expressions in order.
    pub(super) fn operands(&mut self, left: &'a Expr, right: &'a Expr) -> (Slot, Slot) {
        let mark = self.function.next_slot;
        let first = self.operand_before(left, right);
        let is_at_risk =
            first >= mark && self.handles_of(&left.ty) == ONE_HANDLE && self.has_effects(right);
        let held = if is_at_risk { self.hold(left, first) } else { None };
        let second = self.operand(right);
        self.release(held);
        (first, second)
    }

    /// Evaluates an expression into a slot that evaluating `later` cannot change.
    pub(super) fn operand_before(&mut self, expr: &'a Expr, later: &Expr) -> Slot {
        let mark = self.function.next_slot;
        let slot = self.operand(expr);
        if slot < mark && self.has_effects(later) {
            return self.copy_to_temporary(slot, mark, cell::width(&expr.ty));
        }
        slot
    }

    /// Copies a value to a temporary if it is in a variable (below `mark`), which might be assigned
    /// to.
    pub(super) fn copy_to_temporary(&mut self, value: Slot, mark: Slot, width: u16) -> Slot {
        if value >= mark {
            return value;
        }
        let copy = self.reserve(width);
        self.move_slots(copy, value, width);
        copy
    }

    /// Evaluates an expression into newly allocated slots.
    pub(super) fn push(&mut self, expr: &'a Expr) -> Slot {
        let (mark, width) = (self.function.next_slot, cell::width(&expr.ty));
        let value = self.operand(expr);
        let to = self.result_slot(mark, None, width);
        self.move_slots(to, value, width);
        to
    }

    /// Evaluates expressions into consecutive slots, and returns the first.
    pub(super) fn push_all(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Slot {
        let (first, held) = self.push_and_hold(&Vec::from_iter(exprs), false);
        self.release(held);
        first
    }

    /// The same, but it also returns the slots that it [holds](Compiler::hold) because of a later
    /// side effect. `effects_follow` tells whether one comes after the last expression.
    pub(super) fn push_and_hold(
        &mut self,
        exprs: &[&'a Expr],
        effects_follow: bool,
    ) -> (Slot, Vec<Slot>) {
        let (first, mut held) = (self.function.next_slot, Vec::new());
        let at_risk = match effects_follow {
            true => exprs.len(),
            false => (1..exprs.len()).rfind(|&it| self.has_effects(exprs[it])).unwrap_or(0),
        };
        for (index, expr) in exprs.iter().enumerate() {
            let slot = self.push(expr);
            if index < at_risk {
                held.extend(self.hold(expr, slot));
            }
        }
        (first, held)
    }

    /// Evaluates an expression of one cell into a slot, which is not written until the end.
    pub(super) fn value_into(&mut self, expr: &'a Expr, to: Slot) {
        let mark = self.function.next_slot;
        let value = self.value(expr, Some(to));
        self.move_slots(to, value, 1);
        self.function.next_slot = mark;
    }

    /// Evaluates an expression and returns its slot. `hint` is a preferred destination, which is
    /// used if that saves a move. It may be given only for a value of one cell.
    pub(super) fn value(&mut self, expr: &'a Expr, hint: Option<Slot>) -> Slot {
        let outer = std::mem::replace(&mut self.span, expr.span);
        let slot = match &expr.kind {
            // A long sum recurses through here, so the other cases are kept out of this native
            // stack frame.
            ExprKind::Binary(op, left, right) if !expr.is_concatenation() => {
                self.binary(expr, *op, left, right, hint)
            }
            _ => self.non_binary_value(expr, hint),
        };
        self.span = outer;
        slot
    }

    #[inline(never)]
    fn non_binary_value(&mut self, expr: &'a Expr, hint: Option<Slot>) -> Slot {
        let (mark, ty) = (self.function.next_slot, &expr.ty);
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(constant, ty, hint),
            ExprKind::NamedConstant(id) => self.named_constant(*id, ty, hint),
            ExprKind::Load(place) => {
                let access = self.place(place);
                self.load(access, &place.ty, mark, hint)
            }
            ExprKind::Closure(id) => self.closure(*id, hint),
            ExprKind::Unary(op, operand) => self.unary(expr, *op, operand, hint),
            ExprKind::Binary(..) | ExprKind::Splice { .. } => {
                self.edit(&Edit::of(expr).expect("other operators are handled above"), hint)
            }
            ExprKind::Convert(value) => self.convert(value, ty, hint),
            ExprKind::RangeCheck { value, low, high } => self.range_check(value, *low, *high, hint),
            ExprKind::ForTest { .. } => self.boolean_value(expr, hint),
            ExprKind::If { condition, then, .. }
                if matches!(condition.kind, ExprKind::IsSet(_)) && !self.out.tracks_unset() =>
            {
                self.value(then, hint)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, [then, otherwise], hint)
            }
            ExprKind::Seq(statements, value) => {
                self.statements(statements);
                self.value(value, hint)
            }
            ExprKind::Call(call) => self.call(call, ty),
            ExprKind::Native(Native::FloatExpr(ops), arguments) => {
                self.float_expr(ops, arguments, hint)
            }
            ExprKind::Native(Native::String(op), arguments) => {
                self.string_operation(expr, *op, arguments, hint)
            }
            ExprKind::Native(native, arguments) => self.native(native.clone(), arguments, ty),
            ExprKind::SwitchElement { switch, index } => self.switch_element(switch, index),
            ExprKind::Set(members) => self.set(members),
            ExprKind::Bound { array, dimension, bound } => {
                let (array, dimension) = (self.operand(array), *dimension as u16);
                let to = self.result_slot(mark, hint, 1);
                self.emit(Instruction::Bound { to, array, dimension, bound: *bound });
                to
            }
            ExprKind::View { array, from_zero } => self.view(array, *from_zero, ty),
            ExprKind::Slice { array, range } => {
                let operands = self.push_all([&**array, &range[0], &range[1]]);
                let to = self.result_slot(mark, hint, 1);
                self.emit(Instruction::Slice { to, operands });
                to
            }
            ExprKind::Row { array, index } => {
                let (array, index) = self.operands(array, index);
                let to = self.result_slot(mark, hint, 1);
                self.emit(Instruction::Row { to, array, index });
                to
            }
            ExprKind::NewArray { length, source, from } => {
                self.new_array([Some(length), source.as_deref(), from.as_deref()], ty)
            }
            ExprKind::New(object) => {
                let to = self.result_slot(mark, hint, 1);
                self.note(Note::Pointee(object.clone()));
                self.emit(Instruction::New { to, count: object.cells() });
                to
            }
            ExprKind::Address(place) => self.make_pointer(place, ty),
            ExprKind::Class(op, operands) => self.class_op(*op, operands, hint),
            ExprKind::IsSet(_) if !self.out.tracks_unset() => self.push_constant(1),
            ExprKind::IsSet(place) | ExprKind::IsReferenced(place) => {
                let (address, count) = (self.address_of(place), cell::cells(&place.ty));
                let to = self.result_slot(mark, hint, 1);
                self.emit(match expr.kind {
                    ExprKind::IsSet(_) => Instruction::IsSet { to, address, count },
                    _ => Instruction::IsReferenced { to, address, count },
                });
                to
            }
            ExprKind::Error => unreachable!("a program with errors is never compiled"),
        }
    }

    pub(super) fn constant_cell(&mut self, constant: &Constant) -> u64 {
        match constant {
            Constant::Integer(value) => *value as u64,
            Constant::Real(value) => value.to_bits(),
            Constant::String(bytes) if bytes.is_empty() => 0,
            Constant::String(bytes) if let &[byte] = &**bytes => one_byte_string(byte),
            Constant::String(bytes) => {
                self.out.strings.push(bytes.clone());
                self.out.strings.len() as u64 - 1
            }
        }
    }

    fn constant(&mut self, constant: &Constant, ty: &Type, hint: Option<Slot>) -> Slot {
        let value = self.constant_cell(constant);
        if *ty == Type::Any {
            let head = self.push_constant(match constant {
                Constant::Integer(_) => Tag::Integer,
                Constant::Real(_) => Tag::Real,
                Constant::String(_) => Tag::String,
            } as u64);
            self.push_constant(value);
            return head;
        }
        if ty.cells() != 1 {
            return self.zero(ty);
        }
        let to = self.result_slot(self.function.next_slot, hint, 1);
        self.emit(Instruction::Constant { to, value });
        to
    }

    fn named_constant(&mut self, id: DeclId, ty: &Type, hint: Option<Slot>) -> Slot {
        if let Some(name) = self.emit_lookup(id) {
            return self.load_by_name(name, Tag::of(ty));
        }
        match &self.declaration(id).kind {
            DeclarationKind::Constant(constant) => {
                self.observe_use(id);
                self.constant(constant, ty, hint)
            }
            _ => self.zero(ty),
        }
    }

    /// The value of a constant expression. A named constant is not folded if names are looked up or
    /// observed at run time.
    pub(super) fn as_constant(&self, expr: &'a Expr) -> Option<&'a Constant> {
        match &expr.kind {
            ExprKind::Constant(constant) => Some(constant),
            ExprKind::NamedConstant(id) if !self.out.options.tracks_frames() => {
                match &self.declaration(*id).kind {
                    DeclarationKind::Constant(constant) => Some(constant),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub(super) fn as_integer(&self, expr: &'a Expr) -> Option<i64> {
        match (self.as_constant(expr), &expr.kind) {
            (Some(&Constant::Integer(value)), _) => Some(value),
            (_, ExprKind::Convert(inner)) if expr.ty.is_ordinal() && inner.ty.is_ordinal() => {
                self.as_integer(inner)
            }
            _ => None,
        }
    }

    pub(super) fn as_real(&self, expr: &'a Expr) -> Option<f64> {
        match (self.as_constant(expr), &expr.kind) {
            (Some(&Constant::Real(value)), _) => Some(value),
            (_, ExprKind::Convert(inner))
                if inner.ty.is_ordinal() && *expr.ty.base() == Type::Real =>
            {
                self.as_integer(inner).map(|value| value as f64)
            }
            _ => None,
        }
    }

    fn conditional(
        &mut self,
        condition: &'a Expr,
        arms: [&'a Expr; 2],
        hint: Option<Slot>,
    ) -> Slot {
        let (else_label, end) = (self.new_label(), self.new_label());
        self.branch(condition, false, else_label);
        let (mark, assigned_before) = (self.function.next_slot, self.function.assigned.current);
        for (arm, is_first) in arms.into_iter().zip([true, false]) {
            self.function.next_slot = mark;
            match hint {
                Some(to) => self.value_into(arm, to),
                None => _ = self.push(arm),
            }
            self.function.assigned.current &= assigned_before;
            if is_first {
                self.jump(end);
                self.bind(else_label);
            }
        }
        self.bind(end);
        hint.unwrap_or(mark)
    }

    fn convert(&mut self, value: &'a Expr, ty: &Type, hint: Option<Slot>) -> Slot {
        let mark = self.function.next_slot;
        let (have, want) = (Tag::of(&value.ty), Tag::of(ty));
        match (&value.ty, ty) {
            (Type::Array(_), Type::String { .. }) => return self.pack(value),
            (Type::String { .. }, Type::Array(_)) => return self.unpack(value, ty),
            _ if have == want || value.ty.is_ordinal() && ty.is_ordinal() => {
                return self.value(value, hint);
            }
            _ => {}
        }
        let from = self.operand(value);
        let to = self.result_slot(mark, hint, cell::width(ty));
        self.emit(match (have, want) {
            (Tag::Integer, Tag::Real) => Instruction::ToReal { to, from },
            (Tag::Real, Tag::Integer) => Instruction::Floor { to, from, bias: 0.5 },
            // The one-character string for byte `b` is string constant `b + 1`.
            (Tag::Integer, Tag::String) => Instruction::AddConstant { to, left: from, right: 1 },
            _ => Instruction::Convert { to, from, have, want },
        });
        to
    }

    /// Whether evaluating an expression may assign to a variable.
    pub(super) fn has_effects(&self, expr: &Expr) -> bool {
        self.node_has_effects(Node::Expr(expr))
    }

    pub(super) fn place_has_effects(&self, place: &Place) -> bool {
        self.node_has_effects(Node::Place(place))
    }

    fn node_has_effects(&self, node: Node<'_>) -> bool {
        match node {
            Node::Stmt(_)
            | Node::Expr(Expr {
                kind: ExprKind::Call(_) | ExprKind::SwitchElement { .. }, ..
            }) => true,
            Node::Expr(Expr { kind: ExprKind::NamedConstant(_), .. }) => {
                self.out.options.is_dynamic()
            }
            Node::Place(Place { kind: PlaceKind::Variable(id), .. }) => {
                self.out.options.is_dynamic()
                    || self.out.variables.get(id).is_none_or(|variable| variable.by_name)
            }
            _ => {
                let mut found = false;
                node.for_each_child(&mut |child| found = found || self.node_has_effects(child));
                found
            }
        }
    }
}
