//! Expressions.

mod call;
mod conversion;
mod operator;
mod order;
mod place;
pub(super) mod pointer;
mod range;
mod real;
mod residual;
mod set;
pub(super) mod variant;
mod wide;

use blockscope_ir::{
    Constant, DeclarationKind, Expr, ExprKind, Place, SetMember, Span, Stmt, StmtKind, Type,
};

use super::{Lowering, code};
use crate::pascal::typed::{self, ExprKind as Typed, Operator, Step};
use crate::pascal::types;

impl Lowering<'_, '_> {
    /// The value of an expression that has one.
    pub(super) fn value(&mut self, expr: &typed::Expr) -> Expr {
        let (ty, at) = (types::of_value(&expr.ty), expr.span);
        match &expr.kind {
            _ if real::is_operation(expr) => {
                let real = self.real(expr);
                self.finish_real(real)
            }
            Typed::Literal(value) => code::constant(value.clone(), ty, at),
            Typed::Constant(constant) => match (&constant.kind, &ty) {
                (DeclarationKind::Constant(Constant::String(members)), Type::Set { .. }) => {
                    set::constant_set(members, ty, at)
                }
                _ => Expr::new(ExprKind::NamedConstant(constant.id), ty, at),
            },
            Typed::Element { array, index } if types::wide::is_string(&array.ty) => {
                self.wide_character(array, index, at)
            }
            Typed::Routine(routine) => Expr::closure(routine, at),
            Typed::Slice { array, range } => {
                let view = ExprKind::View { array: Box::new(self.place(array)), from_zero: false };
                let array = Box::new(Expr::new(view, ty.clone(), at));
                let range = Box::new([self.value(&range[0]), self.value(&range[1])]);
                Expr::new(ExprKind::Slice { array, range }, ty, at)
            }
            Typed::Subscripts { array, indices } if expr.is_row() => self.row(array, indices, at),
            Typed::Element { array, index }
                if matches!(array.ty, Type::String { .. }) && !array.is_variable() =>
            {
                let (text, position) = (self.value(array), self.value(index));
                code::char_at(text, position, at)
            }
            Typed::Variable(_)
            | Typed::Element { .. }
            | Typed::Subscripts { .. }
            | Typed::Field { .. }
            | Typed::Deref(_)
            | Typed::Buffer(_) => {
                let place = self.place(expr);
                self.load(place)
            }
            Typed::Paren(inner) => Expr { span: at, ..self.value(inner) },
            Typed::Prefix(op, operand) => {
                let operand = self.value(operand);
                operator::prefix(*op, operand, ty, at)
            }
            Typed::Binary(Operator::CompareReals(op), left, right) => {
                let (left, right) = (self.real(left), self.real(right));
                self.compare_reals(*op, left, right)
            }
            Typed::Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary(*op, left, right, ty)
            }
            Typed::Chain(parts) => self.chain(parts),
            Typed::Previous => self.previous.clone().expect("a chain or an assignment has set it"),
            Typed::Set(members) => {
                let member = |it: &typed::Member| SetMember {
                    first: self.value(&it.first),
                    last: it.last.as_ref().map(|last| self.value(last)),
                };
                Expr::new(ExprKind::Set(members.iter().map(member).collect()), ty, at)
            }
            Typed::Array(elements) => {
                let elements = self.values(elements);
                self.array_of(elements, ty, at)
            }
            Typed::Coerce(inner) => {
                let value = self.value(inner);
                self.coerce(value, &expr.ty)
            }
            Typed::Address(variable) => self.address(variable, at),
            Typed::Overlay(inner) => self.overlaid_value(inner, expr),
            Typed::Cast(inner)
                if [&ty, &inner.ty].iter().any(|it| matches!(it, Type::Pointer(_))) =>
            {
                let value = self.value(inner);
                Expr { span: at, ..self.pointer_cast(value, &ty) }
            }
            Typed::Cast(inner) => {
                let value = self.value(inner);
                self.cast(value, ty)
            }
            Typed::Call(call) => self.function_call(call, ty, at),
            Typed::Builtin(meaning, arguments) => {
                let mut before = Vec::new();
                let value = self.builtin(*meaning, arguments, expr, &mut before);
                Expr { span: at, ..value.expect("a function gives a value").after(before) }
            }
            Typed::Class(op, operands) => {
                Expr::new(ExprKind::Class(*op, self.values(operands)), ty, at)
            }
            Typed::Sequence(steps, value) => {
                let mut before = Vec::new();
                self.steps(steps, &mut before);
                value.as_ref().map_or(Expr::error(at), |it| self.value(it)).after(before)
            }
            Typed::ImpliedFile(..) | Typed::Formatted { .. } => {
                unreachable!("only a standard routine takes this")
            }
            Typed::Error => Expr::error(at),
        }
    }

    pub(super) fn values(&mut self, exprs: &[typed::Expr]) -> Vec<Expr> {
        exprs.iter().map(|it| self.value(it)).collect()
    }

    /// Evaluates a call as a statement.
    pub(super) fn effect(&mut self, call: &typed::Expr, code: &mut Vec<Stmt>) {
        match (&call.kind, &call.ty) {
            (Typed::Call(procedure), Type::Void) => self.procedure_call(procedure, call.span, code),
            (Typed::Builtin(meaning, arguments), Type::Void) => {
                _ = self.builtin(*meaning, arguments, call, code)
            }
            (Typed::Sequence(steps, last), _) => {
                self.steps(steps, code);
                last.iter().for_each(|it| self.effect(it, code));
            }
            _ => code.push(code::evaluate(self.value(call))),
        }
    }

    fn steps(&mut self, steps: &[Step], code: &mut Vec<Stmt>) {
        for step in steps {
            match step {
                Step::Bind(alias, value) if alias.kind == DeclarationKind::Alias => {
                    let bind = StmtKind::Bind { alias: alias.id, place: Some(self.place(value)) };
                    code.push(Stmt::new(bind, value.span));
                }
                Step::Bind(variable, value) => {
                    let lowered = self.value(value);
                    code.push(code::assign(&Place::variable(variable, value.span), lowered));
                }
                Step::Assign { target, value } => {
                    let value = self.value(value);
                    self.assign(target, value, code);
                }
                Step::Call(call) => self.effect(call, code),
                Step::Construct { object, constructor, destructor } => {
                    self.construct(object, [constructor, destructor], code)
                }
                Step::Dispose(pointer) => {
                    let disposal = StmtKind::Dispose(self.value(pointer));
                    code.push(Stmt::new(disposal, pointer.span));
                }
            }
        }
    }

    /// A long chain of operators. A temporary carries the result from each part to the next.
    fn chain(&mut self, parts: &[typed::Expr]) -> Expr {
        let (last, earlier) = parts.split_last().expect("a chain has parts");
        let (mut before, mut temporary) = (Vec::new(), None::<Place>);
        // A declared operator may evaluate this chain before the left operand of an outer one.
        let outer = self.previous.take();
        for part in earlier {
            let value = self.value(part);
            let reusable = temporary.take().filter(|it| it.ty == value.ty);
            let so_far = Place {
                span: value.span,
                ..reusable.unwrap_or_else(|| self.temporary(value.ty.clone(), value.span))
            };
            before.push(code::assign(&so_far, value));
            self.previous = Some(temporary.insert(so_far).clone().load());
        }
        let value = self.value(last).after(before);
        self.previous = outer;
        value
    }

    /// A new static or dynamic array that holds some values, from index 0 on.
    pub(super) fn array_of(&mut self, values: Vec<Expr>, ty: Type, at: Span) -> Expr {
        let (array, length) = (self.temporary(ty, at), Expr::integer(values.len() as i64, at));
        let fill = (0..).zip(values).map(|(index, value)| {
            code::assign(&code::element(array.clone(), Expr::integer(index, value.span)), value)
        });
        if let Type::Dynamic(_) = array.ty {
            let allocate = code::assign(&array, code::new_array(&array.ty, length, None));
            return array.clone().load().after(std::iter::once(allocate).chain(fill).collect());
        }
        code::place_after(fill.collect(), array).load()
    }
}
