//! Builds the control-flow graph's events for expressions, places and calls.

use blockscope_ir::visit::Node;
use blockscope_ir::{
    self as ir, Argument, BinaryOp, DeclId, Expr, ExprKind, Mode, Native, Place, PlaceKind, Span,
    StmtKind, Type, UnaryOp,
};

use super::branches::constant;
use super::build::Builder;
use super::{Event, Paths};
use crate::summary::{Actual, ActualKind, Call, Subscript, sort_key};

impl<'a> Builder<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expr) {
        self.can_fail |= can_fail(expression);
        match &expression.kind {
            ExprKind::Load(place) | ExprKind::View { array: place, .. } => {
                let root = self.place(place);
                self.read(root, &place.ty, place.span);
            }
            ExprKind::Closure(id) => _ = self.push(Event::Escape(*id, expression.span)),
            ExprKind::If { condition, then, otherwise } => {
                self.expression(condition);
                let fork = self.current;
                let ends = [then, otherwise]
                    .map(|it| self.branch(fork, Paths::Likely, |this| this.expression(it)));
                self.join(ends);
            }
            ExprKind::Binary(BinaryOp::AndThen | BinaryOp::OrElse, left, right) => {
                self.expression(left);
                let fork = self.current;
                let last = self.branch(fork, Paths::Likely, |this| this.expression(right));
                self.join([fork, last]);
            }
            ExprKind::Seq(statements, value) => {
                self.statements(statements);
                self.expression(value);
            }
            ExprKind::Call(call) => self.call(call, expression.span),
            ExprKind::SwitchElement { switch, index } => {
                self.expression(switch);
                self.expression(index);
                self.switch_targets(switch, index, expression.span);
            }
            ExprKind::Bound { array, .. } => _ = self.array(array),
            ExprKind::IsSet(place) => Node::Place(place).walk(&mut |node| {
                if let Node::Place(place) = node {
                    self.tested.extend(place.as_variable());
                }
            }),
            ExprKind::IsReferenced(_) => {}
            // Anything may be done through the pointer, so this counts as a write and a read.
            ExprKind::Address(place) => {
                self.note_reallocation(place, None);
                let root = self.place(place);
                self.write(root, place.span);
                root.into_iter().for_each(|it| _ = self.push(Event::Copy(it, place.span)));
            }
            other => {
                Node::Expr(expression).for_each_child(&mut |child| {
                    if let Node::Expr(child) = child {
                        self.expression(child);
                    }
                });
                use {ExprKind as Kind, Native::*};
                if matches!(
                    other,
                    Kind::Native(Channel(_) | File(_), _) | Kind::New(_) | Kind::Error
                ) || matches!(other, Kind::Native(Pointer(op), _) if op.changes_memory())
                {
                    self.push(Event::SideEffect);
                }
            }
        }
    }

    fn read(&mut self, root: Option<DeclId>, ty: &Type, span: Span) {
        let is_structure = matches!(ty, Type::Array(_) | Type::Descriptor(_) | Type::Record(_));
        match root.filter(|variable| !self.tested.contains(variable)) {
            Some(variable) if is_structure => _ = self.push(Event::Copy(variable, span)),
            Some(variable) => _ = self.push(Event::Read(variable, span)),
            None => {}
        }
    }

    /// Records the labels that a designator of a local switch may select.
    fn switch_targets(&mut self, switch: &Expr, index: &Expr, span: Span) {
        let ExprKind::Closure(switch) = switch.kind else { return };
        let elements = self.switches.get(&switch).copied().unwrap_or_default();
        let chosen = match constant(self.body, index) {
            Some(index) => {
                usize::try_from(index).ok().and_then(|it| elements.get(it.checked_sub(1)?))
            }
            None => elements.first().filter(|_| elements.len() == 1),
        };
        if let Some(&Expr { kind: ExprKind::Closure(label), .. }) = chosen {
            self.push(Event::Escape(label, span));
        }
    }

    /// Evaluates a place's address, and returns the variable that it is part of, if any.
    pub(super) fn place(&mut self, place: &'a Place) -> Option<DeclId> {
        self.can_fail |= place.as_variable().is_none();
        match &place.kind {
            PlaceKind::Variable(variable) => Some(*variable),
            PlaceKind::Element { array, index } => {
                let root = self.place(array);
                self.expression(index);
                match (&array.ty, root, array.as_variable()) {
                    (Type::Array(ty), Some(root), _) => {
                        self.subscript(root, 0, index, Some(ty.bounds()))
                    }
                    (_, _, Some(whole)) => self.subscript(whole, 0, index, None),
                    _ => {}
                }
                root
            }
            PlaceKind::Subscript { array, indices } => {
                let root = self.array(array);
                for (dimension, index) in indices.iter().enumerate() {
                    self.expression(index);
                    array
                        .as_variable()
                        .into_iter()
                        .for_each(|it| self.subscript(it, dimension, index, None));
                }
                root
            }
            PlaceKind::Field { record, .. } => self.place(record),
            PlaceKind::Deref(pointer) => {
                self.expression(pointer);
                None
            }
            PlaceKind::Seq(statements, place) => {
                self.statements(statements);
                self.place(place)
            }
        }
    }

    /// Evaluates an array without reading its elements, and returns its variable.
    pub(super) fn array(&mut self, array: &'a Expr) -> Option<DeclId> {
        match &array.kind {
            ExprKind::Load(place) | ExprKind::View { array: place, .. } => self.place(place),
            ExprKind::Seq(statements, array) => {
                self.statements(statements);
                self.array(array)
            }
            ExprKind::Slice { array, range } => {
                range.iter().for_each(|it| self.expression(it));
                self.array(array)
            }
            ExprKind::Row { array, index } => {
                self.expression(index);
                self.array(array)
            }
            _ => {
                self.expression(array);
                None
            }
        }
    }

    /// Notes that a place, if it is a dynamic array, may be given a new one.
    pub(super) fn note_reallocation(&mut self, place: &Place, value: Option<&Expr>) {
        let (Type::Dynamic(_), Some(array)) = (&place.ty, place.as_variable()) else { return };
        let length = match value.map(|value| &value.kind) {
            Some(ExprKind::NewArray { length, .. }) => constant(self.body, length),
            _ => None,
        };
        self.cfg.bounds.push((array, vec![(Some(0), length.map(|it| it.saturating_sub(1)))]));
    }

    fn subscript(
        &mut self,
        array: DeclId,
        dimension: usize,
        index: &Expr,
        bounds: Option<(i64, i64)>,
    ) {
        let Some(value) = constant(self.body, index) else { return };
        if bounds.is_none_or(|(low, high)| !(low..=high).contains(&value)) {
            let site = self.cfg.spans.add(index.span);
            self.cfg.subscripts.push(Subscript { array, dimension, value, bounds, site });
        }
    }

    fn call(&mut self, call: &'a ir::Call, span: Span) {
        let callee = match call.callee.kind {
            ExprKind::Closure(routine) => Some(routine),
            _ => {
                self.expression(&call.callee);
                call.callee.as_variable()
            }
        };
        let formals = match &call.callee.ty {
            Type::Routine(signature) => signature.formals.as_deref().unwrap_or_default(),
            _ => &[],
        };
        let actuals = call.arguments.iter().enumerate().map(|(at, argument)| {
            // An array that is passed by reference is passed as a descriptor value.
            let shares_array = formals
                .get(at)
                .is_some_and(|it| it.mode != Mode::Value && matches!(it.ty, Type::Descriptor(_)));
            self.actual(argument, matches!(argument, Argument::Value(_)) && !shares_array)
        });
        let actuals = actuals.collect();
        let node = self.push(Event::Call(self.cfg.calls.len()));
        self.edge(node, self.indirect_jump, Paths::Possible);
        let controls = self.cfg.loops_around(node).filter_map(|(_, it)| it.control).collect();
        let site = self.cfg.spans.add(span);
        self.cfg.calls.push(Call { callee, actuals, controls, site });
    }

    fn actual(&mut self, argument: &'a Argument, is_copied: bool) -> Actual {
        let (first, could_fail) = (self.cfg.nodes.len(), std::mem::take(&mut self.can_fail));
        let (kind, root) = match argument {
            Argument::Value(value) | Argument::Name(ir::Actual::Simple { value, .. })
                if let ExprKind::Closure(id) = value.kind =>
            {
                self.expression(value);
                (
                    if matches!(value.ty, Type::Routine(_)) {
                        ActualKind::Routine
                    } else {
                        ActualKind::Constant
                    },
                    Some(id),
                )
            }
            Argument::Value(array) if !is_copied => (ActualKind::Variable, self.array(array)),
            Argument::Value(Expr { kind: ExprKind::Constant(_), .. }) => {
                (ActualKind::Constant, None)
            }
            Argument::Value(value) => {
                self.expression(value);
                (
                    ActualKind::Value,
                    value.as_variable().filter(|_| matches!(value.ty, Type::Routine(_))),
                )
            }
            Argument::Reference(place) => {
                self.note_reallocation(place, None);
                (ActualKind::Variable, self.place(place))
            }
            Argument::Name(ir::Actual::Simple { value, label }) => {
                label.iter().for_each(|&label| _ = self.push(Event::SwitchElement(label)));
                if let ExprKind::Load(place) = &value.kind {
                    self.note_reallocation(place, None);
                }
                match value.as_variable() {
                    Some(variable) => (ActualKind::Variable, Some(variable)),
                    None => (ActualKind::Constant, None),
                }
            }
            Argument::Name(ir::Actual::Thunk { block, .. }) => self.thunk(*block),
        };
        let site = self.cfg.spans.add(argument.span());
        let (reads, routines, can_fail) = (Vec::new(), Vec::new(), self.can_fail);
        let mut actual = Actual {
            kind,
            is_copied,
            root,
            reads,
            routines,
            has_side_effects: false,
            can_fail,
            site,
        };
        self.can_fail |= could_fail;
        for node in &self.cfg.nodes[first..] {
            match node.event {
                // Only an actual called by name is evaluated while the callee runs.
                Event::Read(id, _) | Event::Copy(id, _) if !is_copied => actual.reads.push(id),
                Event::Call(call) => {
                    actual.has_side_effects |= self.cfg.calls[call].callee.is_none();
                    actual.routines.extend(self.cfg.calls[call].callee);
                    let passed = self.cfg.calls[call].actuals.iter();
                    actual
                        .reads
                        .extend(passed.filter(|it| it.kind.is_place()).filter_map(|it| it.root));
                }
                Event::Escape(id, _) => actual.routines.push(id),
                Event::Write(..) | Event::SideEffect => actual.has_side_effects = true,
                _ => {}
            }
        }
        for names in [&mut actual.reads, &mut actual.routines] {
            names.sort_by_key(|&id| sort_key(id));
            names.dedup();
        }
        actual
    }

    fn thunk(&mut self, block: ir::BlockId) -> (ActualKind, Option<DeclId>) {
        let body = &self.body.blocks[block.index as usize].body;
        let mut result = (ActualKind::Expression, None);
        self.deferred(|this| match body.split_last() {
            Some((last, before))
                if let StmtKind::Yield(Expr { kind: ExprKind::Load(place), .. }) = &last.kind =>
            {
                this.statements(before);
                result = (ActualKind::Element, this.place(place));
            }
            _ => this.statements(body),
        });
        result
    }
}

/// Whether the operation can fail at run time. Overflow is not counted.
fn can_fail(expression: &Expr) -> bool {
    use {BinaryOp::*, UnaryOp::*};
    match &expression.kind {
        ExprKind::Binary(Divide | Quotient | Remainder | Modulo, _, divisor) => {
            let is_positive = |constant: &ir::Constant| match *constant {
                ir::Constant::Integer(value) => value > 0,
                ir::Constant::Real(value) => value > 0.0,
                ir::Constant::String(_) => false,
            };
            !matches!(&divisor.kind, ExprKind::Constant(constant) if is_positive(constant))
        }
        ExprKind::Convert(value) => value.ty == Type::Any,
        ExprKind::Binary(Power | CharAt, ..) | ExprKind::Unary(Sqrt | Ln | Exp, _) => true,
        ExprKind::Call(_) | ExprKind::Native(..) | ExprKind::RangeCheck { .. } => true,
        _ => false,
    }
}
