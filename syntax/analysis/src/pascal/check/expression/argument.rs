//! Actual parameters: how well they suit a formal, and how they are passed.

use blockscope_ir::{DeclId, Formal, Mode, Qualifier, Span, Type};
use blockscope_tree::pascal::ast;

use super::array_of;
use crate::binder::span;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Argument, Expr, ExprKind};
use crate::pascal::types::{self, variant};
use crate::{Role, codes};

/// An actual parameter, before the routine is chosen.
pub(in crate::pascal::check) enum Actual {
    Expr(Expr),
    /// `[a, b]` for an open array. Its elements are not converted yet.
    List(Vec<Expr>, Span),
}

/// The cost of converting an actual, in overload resolution. An exact match costs nothing.
mod cost {
    /// Another size of real, another capacity of string, or an open array.
    pub(super) const SAME_KIND: u32 = 1;
    /// An ordinal that may not fit. The formal's size in bytes is subtracted from this.
    pub(super) const NARROWING: u32 = 40;
    /// Such as from integer to real. For a class, the number of its ancestors is subtracted.
    pub(super) const OTHER_KIND: u32 = 100;
    pub(super) const UNTYPED: u32 = 200;
    pub(super) const DECLARED_CONVERSION: u32 = 1000;
}

/// Whether the callee may change the actual.
pub(super) fn is_variable(formal: &Formal) -> bool {
    formal.mode == Mode::Reference && formal.qualifier != Some(Qualifier::Const)
}

impl Checker<'_, '_> {
    /// Checks an actual parameter, knowing the formals that it may be for.
    pub(in crate::pascal::check) fn actual(
        &mut self,
        expr: ast::Expr,
        formals: &[&Formal],
    ) -> Actual {
        let at = span(&expr);
        let expected = |is: fn(&Type) -> bool| formals.iter().map(|it| &it.ty).find(|it| is(it));
        Actual::Expr(match &expr {
            ast::Expr::Set(list) if let Some(array) = expected(types::is_open_array) => {
                let element = array.element().unwrap_or(&Type::Error);
                let values = list.members().map(|it| self.value_for(Some(it), element, at));
                return Actual::List(values.collect(), at);
            }
            ast::Expr::Name(_) if expected(Type::is_error).is_some() => {
                self.as_name(&expr).and_then(|name| self.resolve(&name, Role::Passed));
                Expr::error(at)
            }
            _ if formals
                .iter()
                .any(|it| is_variable(it) || types::pointer::is_to_actual(&it.ty)) =>
            {
                self.expression(Some(expr), Role::Passed, at)
            }
            _ => {
                let expected_type =
                    expected(|it| types::is_callable(it) || matches!(it, Type::Dynamic(_)));
                self.value_for(Some(expr), expected_type.unwrap_or(&Type::Error), at)
            }
        })
    }

    /// The cost of passing an actual for a formal, or `None` if it cannot be passed.
    pub(super) fn cost(&self, actual: &Actual, formal: &Formal) -> Option<u32> {
        match actual {
            Actual::List(values, _) => {
                let element = formal.ty.element()?;
                if types::pointer::is_var_rec(element) {
                    return Some(cost::OTHER_KIND);
                }
                values.iter().map(|it| self.value_cost(it, element)).sum()
            }
            Actual::Expr(it) if types::pointer::is_to_actual(&formal.ty) => {
                it.is_variable().then_some(cost::UNTYPED)
            }
            Actual::Expr(it) if matches!(formal.ty, Type::Descriptor(_)) => {
                self.conforms(&it.ty, &formal.ty).then_some(cost::SAME_KIND)
            }
            Actual::Expr(it) if is_variable(formal) => {
                let is_exact = it.is_variable() && self.can_stand_for(&it.ty, &formal.ty);
                (is_exact || it.is_error()).then_some(0)
            }
            Actual::Expr(it) => self.value_cost(it, &formal.ty),
        }
    }

    pub(in crate::pascal::check) fn value_cost(&self, value: &Expr, ty: &Type) -> Option<u32> {
        let size = types::layout::size(ty).min(16) as u32;
        // An integer constant has the smallest type that holds it.
        let constant = self
            .evaluate_ordinal(value)
            .filter(|_| types::is_integer(&value.ty) && !value.ty.is_qword());
        let own = constant.map_or(value.ty.clone(), |it| types::smallest_integer((it, it), true));
        let is_signed = |ty: &Type| !ty.is_qword() && ty.bounds().is_some_and(|it| it.0 < 0);
        let widens = |(low, high): (i64, i64)| match own.bounds() {
            _ if own.is_qword() => false,
            _ if ty.is_qword() => !is_signed(&own),
            Some(own) if constant.is_some() => low <= own.0 && own.1 <= high,
            _ => self.evaluator().stays_within(value, (low, high)),
        };
        self.is_assignable(value, ty).then(|| match ty.bounds() {
            _ if self.relations().is_same(&own, ty) => 0,
            _ if !self.is_directly_assignable(value, ty) => cost::DECLARED_CONVERSION,
            _ if let Some(class) = self.relations().class(ty) => {
                let ancestors = class.class().map_or(0, |it| it.lineage().count());
                cost::OTHER_KIND.saturating_sub(ancestors as u32).max(cost::SAME_KIND)
            }
            Some(_) if matches!(value.kind, ExprKind::Previous) => cost::NARROWING - size,
            // A constant string may be one wide character.
            Some(_) if !value.ty.is_ordinal() => cost::UNTYPED,
            Some(bounds) if widens(bounds) => {
                2 * size + u32::from(is_signed(&own) != is_signed(ty))
            }
            Some(_) => cost::NARROWING - size,
            None if value.ty.base() == ty.base() => cost::SAME_KIND,
            // A constant goes to a string before it goes to a `PChar`.
            None if matches!(ty, Type::Pointer(_)) && !matches!(value.ty, Type::Pointer(_)) => {
                cost::UNTYPED
            }
            None if matches!((&value.ty, ty), (Type::Pointer(_), Type::Pointer(_))) => {
                cost::NARROWING
            }
            None => cost::OTHER_KIND,
        })
    }

    /// Checks an actual against its formal in `routine`. `previous` is the argument before it.
    pub(in crate::pascal::check) fn argument(
        &mut self,
        actual: Actual,
        formal: &Formal,
        routine: Option<DeclId>,
        previous: Option<&Argument>,
    ) -> Argument {
        let value = match actual {
            Actual::Expr(value) => value,
            Actual::List(values, at) => {
                let element = formal.ty.element().unwrap_or(&Type::Error);
                let values = values.into_iter().map(|it| self.list_element(it, element)).collect();
                self.with_type_noted(array_of(values, element, at))
            }
        };
        let (ty, at) = (&formal.ty, value.span);
        let takes_nested = formal.qualifier == Some(Qualifier::Procedural)
            || self.switches_at(at).passes_nested_routines;
        match ty {
            _ if types::pointer::is_to_actual(ty) => {
                let is_changed = formal.qualifier != Some(Qualifier::Const);
                Argument::Value(self.untyped_argument(value, is_changed))
            }
            Type::Descriptor(_) => self.array_argument(value, formal, routine, previous),
            _ if is_variable(formal) => {
                Argument::Variable(self.variable_argument(value, formal, routine))
            }
            _ if !self.is_assignable(&value, ty) => {
                let diagnostic = self.report_mismatch(&value, ty);
                routine.map(|it| diagnostic.declared(it));
                Argument::Value(Expr::error(at))
            }
            Type::Routine(_) if takes_nested => Argument::Value(value),
            _ if formal.mode == Mode::Value => Argument::Value(self.coerce(value, ty)),
            // An object keeps its class when it is passed by address.
            Type::Record(_) if self.relations().descends(&value.ty, ty) => {
                Argument::ReadOnly(value)
            }
            _ => Argument::ReadOnly(self.coerce(value, ty)),
        }
    }

    /// Whether a variable of one type can be passed to a `var` parameter of another.
    fn can_stand_for(&self, ty: &Type, formal: &Type) -> bool {
        let relations = self.relations();
        relations.is_same(ty, formal)
            || matches!(ty, Type::Record(_)) && relations.descends(ty, formal)
    }

    fn variable_argument(
        &mut self,
        actual: Expr,
        formal: &Formal,
        routine: Option<DeclId>,
    ) -> Expr {
        let variable = self.expect_referable(actual, formal, routine);
        // `FreeAndNil` only ever assigns `nil`, so it takes a variable of any class.
        let is_freed = || {
            let is_builtin =
                routine.is_some_and(|it| self.builder.environment().is_from_builtin_unit(it));
            is_builtin
                && formal.ty.to_string() == "TObject"
                && self.relations().descends(&variable.ty, &formal.ty)
        };
        if self.can_stand_for(&variable.ty, &formal.ty) || is_freed() {
            return variable;
        }
        let (found, wanted, name) = (variable.ty.to_string(), formal.ty.to_string(), &formal.name);
        let found = if found == wanted {
            "another type that looks the same".to_owned()
        } else {
            format!("`{found}`")
        };
        let message = format!(
            "the `var` parameter `{name}` needs a variable of exactly the type `{wanted}`, not {found}"
        );
        self.report_argument(codes::TYPE_MISMATCH, variable.span, message, routine)
    }

    /// A variable that a `var` parameter may stand for (ISO 7185 §6.6.3.3).
    pub(super) fn expect_referable(
        &mut self,
        actual: Expr,
        formal: &Formal,
        routine: Option<DeclId>,
    ) -> Expr {
        let problem = match &actual.kind {
            _ if actual.is_error() => return Expr::error(actual.span),
            _ if !actual.is_variable() => "needs a variable, but this is only a value",
            _ if self.is_iso && actual.is_packed_component() => {
                "cannot be a component of a packed structure"
            }
            ExprKind::Field { record, index, .. } if variant::is_selector(&record.ty, *index) => {
                "cannot be the tag of a variant part"
            }
            _ if self.is_iso && actual.read_only_root().is_some() => {
                "needs a variable, but this is a bound of an array"
            }
            _ => return self.expect_changeable(actual),
        };
        let message = format!("the `var` parameter `{}` {problem}", formal.name);
        self.report_argument(codes::MISUSED_NAME, actual.span, message, routine)
    }

    /// Reports an error in an actual, and points from it to the routine's heading.
    pub(super) fn report_argument(
        &mut self,
        code: &'static str,
        at: Span,
        message: String,
        routine: Option<DeclId>,
    ) -> Expr {
        let diagnostic = self.builder.error(code, at, message);
        routine.map(|it| diagnostic.declared(it));
        Expr::error(at)
    }
}
