//! Standard routines on the heap, on arrays and sets, and on types.

use blockscope_ir::Type;
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;

use super::BuiltinCall;
use crate::binder::span;
use crate::pascal::builtin::meaning::Storage::{self, *};
use crate::pascal::check::Checker;
use crate::pascal::check::expression::code_of_method_pointer;
use crate::pascal::typed::Expr;
use crate::pascal::types::{self, variant};
use crate::{Binding, Role, codes};

impl Checker<'_, '_> {
    pub(super) fn storage_routine(&mut self, op: Storage, call: &BuiltinCall<'_>) -> Expr {
        match op {
            New if !self.is_iso
                && let Some(ty) = self.written_type(&call.actuals[0]) =>
            {
                self.new_or_dispose(op, Err(ty), call.actual(1), call.at)
            }
            New => {
                let pointer = self.variable(call.actual(0), Role::Write, call.at);
                self.with_case_constants(op, pointer, call)
            }
            Dispose => {
                let pointer = self.value(call.actual(0), call.at);
                self.with_case_constants(op, pointer, call)
            }
            Pack | Unpack => self.pack(op, call),
            SetLength => self.set_length(call),
            Include | Exclude => {
                let set = self.variable(call.actual(0), Role::Passed, call.at);
                let member = self.value(call.actual(1), call.at);
                let set = self.expect(set, |it| matches!(it, Type::Set { .. }), "a set");
                let member = if let Type::Set { base, .. } = &set.ty {
                    self.expect_like(member, base)
                } else {
                    member
                };
                call.procedure(vec![set, member])
            }
            Assigned => {
                // A procedural parameter is not called, but a declared function is.
                let named =
                    self.as_name(&call.actuals[0]).and_then(|it| self.builder.find(&it.key));
                let value = match named {
                    Some(Binding::Declared(it)) if it.is_variable() => {
                        self.routine_operand(call.actuals[0].clone(), &Type::Error)
                    }
                    _ => self.value(call.actual(0), call.at),
                };
                let value =
                    self.expect(code_of_method_pointer(value), types::can_be_nil, "a pointer");
                call.with_result(Type::Boolean, vec![value])
            }
            Default => match self.written_type(&call.actuals[0]) {
                Some(ty) => call.with_result(ty, Vec::new()),
                None => self.mismatch(span(&call.actuals[0]), "the name of a type is needed here"),
            },
            Length | Low | High | SizeOf => self.measure(op, call),
        }
    }

    /// `new` or `dispose`. Under ISO 7185 the arguments after the pointer are literals that choose
    /// its variants. Free Pascal ignores them.
    fn with_case_constants(&mut self, op: Storage, pointer: Expr, call: &BuiltinCall<'_>) -> Expr {
        let is_object =
            self.relations().pointee(&pointer.ty).is_some_and(|it| it.class().is_some());
        if is_object && call.actuals.len() == 2 {
            return self.new_or_dispose(op, Ok(pointer), call.actual(1), call.at);
        }
        if let Some(other) = call.actuals[1..].iter().find(|it| self.is_iso && !is_iso_constant(it))
        {
            self.builder.error(
                codes::INVALID_CONSTANT,
                span(other),
                "ISO 7185 Pascal has no expressions as constants",
            );
        }
        let constants = self.values_from(1, call);
        let Some(object) = self.relations().pointee(&pointer.ty) else {
            return call.procedure(vec![self.report_expected(
                pointer.span,
                &pointer.ty,
                "a pointer to some type",
            )]);
        };
        let mut arguments = vec![pointer];
        if self.checks_variants() && !object.is_error() {
            arguments.extend(self.chosen_variants(&object, constants));
        } else {
            constants.iter().for_each(|it| _ = self.expect_constant(it));
        }
        call.procedure(arguments)
    }

    fn chosen_variants(&mut self, record: &Type, constants: Vec<Expr>) -> Vec<Expr> {
        let fields = types::fields(record);
        let (mut chosen, mut selector) = (Vec::new(), variant::next_selector(fields, None));
        for constant in constants {
            let at = constant.span;
            let Some(part) = selector else {
                return vec![
                    self.mismatch(at, "the variable has no variant part for this constant"),
                ];
            };
            let constant = self.expect_like(constant, &fields[part as usize].ty);
            let Some(value) = self.expect_constant(&constant).and(self.evaluate_ordinal(&constant))
            else {
                return vec![Expr::error(at)];
            };
            let Some(variant) = variant::variant_for(fields, part, value) else {
                return vec![self.mismatch(at, "the variable has no variant for this constant")];
            };
            chosen.push(Expr::ordinal(value, constant.ty, at));
            selector = variant::next_selector(fields, Some(variant));
        }
        chosen
    }

    fn pack(&mut self, op: Storage, call: &BuiltinCall<'_>) -> Expr {
        let [unpacked, start, packed] = if op == Pack { [0, 1, 2] } else { [1, 2, 0] };
        let unpacked = self.list_variable(call.actual(unpacked), false, op == Unpack, call);
        let packed = self.list_variable(call.actual(packed), true, op == Pack, call);
        let mut start = self.value(call.actual(start), call.at);
        if let (Some(ours), Some(theirs)) = (unpacked.ty.element(), packed.ty.element()) {
            start = self.expect_like(start, &types::index_type(&unpacked.ty));
            if !self.relations().is_same(ours, theirs) || types::contains_file(&packed.ty) {
                start = self.mismatch(
                    call.at,
                    "the elements of the two arrays must be of the same type, and must not be files",
                );
            }
        }
        call.procedure(if op == Pack {
            vec![unpacked, start, packed]
        } else {
            vec![packed, unpacked, start]
        })
    }

    /// An array variable of one dimension, for `pack` or `unpack`.
    fn list_variable(
        &mut self,
        actual: Option<ast::Expr>,
        is_packed: bool,
        is_changed: bool,
        call: &BuiltinCall<'_>,
    ) -> Expr {
        let array =
            self.expression(actual, if is_changed { Role::Write } else { Role::Read }, call.at);
        let is_list = array.ty.element().is_some() && types::indices(&array.ty).len() < 2;
        if !(is_list && array.is_variable())
            || self.is_iso && types::is_packed(&array.ty) != is_packed
        {
            let wanted = if is_packed { "a packed array" } else { "an array that is not packed" };
            return self.report_expected(array.span, &array.ty, wanted);
        }
        if is_changed { self.expect_changeable(array) } else { array }
    }

    /// `length`, `low`, `high` or `SizeOf`. Where the type alone decides, the result is a literal.
    fn measure(&mut self, op: Storage, call: &BuiltinCall<'_>) -> Expr {
        let (at, actual) = (call.at, &call.actuals[0]);
        let (ty, value) = match self.written_type(actual) {
            Some(ty) => (ty, None),
            None => {
                let value = self.value(Some(actual.clone()), at);
                (value.ty.clone(), Some(value))
            }
        };
        let count = |count: u64| Expr::integer(count.try_into().unwrap_or(i64::MAX), at);
        let end = |(low, high), ty: &Type| {
            Expr::ordinal(if op == Low { low } else { high }, ty.base().clone(), at)
        };
        match (op, &ty, value) {
            (SizeOf, Type::Descriptor(_), _) => {
                self.unsupported(at, "the size of an open or conformant array");
                Expr::error(at)
            }
            (SizeOf, ..) => count(types::layout::size(&ty)),
            (Low, _, _) if types::wide::is_string(&ty) => Expr::integer(1, at),
            (Length | High, _, Some(value)) if types::wide::is_string(&ty) => {
                call.with_result(Type::Integer, vec![value])
            }
            (Length, Type::Array(array), _) => count(array.length()),
            (Length, _, Some(value)) | (High, Type::String { capacity: None }, Some(value)) => {
                match self.relations().is_stringlike(&ty) || ty.element().is_some() {
                    true => call.with_result(Type::Integer, vec![value]),
                    false => self.report_expected(value.span, &ty, "a string or an array"),
                }
            }
            (Low | High, Type::Array(array), _) => end(array.bounds(), &array.index),
            (Low | High, Type::Set { base, .. }, _) => {
                end(base.bounds().unwrap_or(types::SET_RANGE), base)
            }
            (Low | High, Type::String { capacity: Some(capacity) }, _) => {
                end((0, (*capacity).into()), &Type::Integer)
            }
            (Low, Type::String { .. }, _) => Expr::integer(1, at),
            (Low | High, _, _) if ty.is_qword() => {
                Expr::ordinal(if op == Low { 0 } else { -1 }, ty, at)
            }
            (Low | High, _, _) if let Some(bounds) = ty.bounds() => end(bounds, &ty),
            (_, Type::Dynamic(_) | Type::Descriptor(_), Some(value)) => {
                call.with_result(types::index_type(&ty), vec![value])
            }
            _ => self.report_expected(span(actual), &ty, "an array, a string or an ordinal type"),
        }
    }

    fn set_length(&mut self, call: &BuiltinCall<'_>) -> Expr {
        let mut variable = self.variable(call.actual(0), Role::Write, call.at);
        let lengths: Vec<_> =
            (1..call.actuals.len()).map(|it| self.actual_as(it, &Type::Integer, call)).collect();
        let mut ty = variable.ty.clone();
        for later in (0..lengths.len()).rev() {
            ty = match &ty {
                Type::Dynamic(element) => (**element).clone(),
                Type::String { .. } if later == 0 => break,
                _ if later == 0 && types::wide::is_string(&ty) => break,
                other => {
                    variable = self.report_expected(
                        variable.span,
                        other,
                        "a string, or a dynamic array for each length,",
                    );
                    break;
                }
            };
        }
        call.procedure(std::iter::once(variable).chain(lengths).collect())
    }
}

/// The parser reads case constants as expressions, but ISO 7185 has only a name or a literal there,
/// perhaps with a sign.
fn is_iso_constant(expr: &ast::Expr) -> bool {
    let is_plain = |it: &ast::Expr| matches!(it, ast::Expr::Name(_) | ast::Expr::Literal(_));
    match expr {
        ast::Expr::Prefix(signed) => {
            signed.operator().is_some_and(|it| it.kind() != SyntaxKind::NOT)
                && signed.operand().as_ref().is_some_and(is_plain)
        }
        _ => is_plain(expr),
    }
}
