//! Calls of declared routines, overload resolution, and casts.

use std::sync::Arc;

use blockscope_ir::{DeclId, Declaration, Formal, Mode, Qualifier, Span, Type};
use blockscope_tree::pascal::ast;

use crate::binder::{Name, span};
use crate::pascal::check::Checker;
use crate::pascal::check::class::{Designator, call};
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Argument, Expr, ExprKind};
use crate::pascal::types;
use crate::{ArgumentSite, Binding, BuiltinKind, CallSite, Resolution, Role};

/// A routine that a call may mean.
pub(in crate::pascal::check) struct Candidate<'a> {
    /// Those that the call gives actuals for.
    pub(in crate::pascal::check) formals: &'a [Formal],
    pub(in crate::pascal::check) declaration: Option<DeclId>,
}

impl Candidate<'_> {
    fn of(ty: &Type, declaration: Option<DeclId>) -> Candidate<'_> {
        let formals =
            if let Type::Routine(signature) = ty { types::formals(signature) } else { &[] };
        Candidate { formals, declaration }
    }

    pub(in crate::pascal::check) fn takes(&self, count: usize) -> bool {
        self.formals.get(count..).is_some_and(|rest| rest.iter().all(|it| it.default.is_some()))
    }
}

impl Checker<'_, '_> {
    pub(super) fn function_call(
        &mut self,
        callee: Option<ast::Expr>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let name = callee.as_ref().and_then(|it| self.as_name(it));
        let call = self.call(callee, list, at);
        match name {
            _ if call.ty != Type::Void => call,
            Some(name) if let Some(binding) = self.builder.find(&name.key) => {
                self.misused(&name, &binding, "which gives no value")
            }
            _ => self.mismatch(at, "a procedure gives no value"),
        }
    }

    /// A call of a procedure or a function, or a cast.
    pub(in crate::pascal::check) fn call(
        &mut self,
        callee: Option<ast::Expr>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let name = callee.as_ref().and_then(|it| self.as_name(it));
        if let Some(name) = &name
            && let found = self.builder.find(&name.key)
            && !matches!(found, Some(Binding::Field { .. } | Binding::Member { .. }))
        {
            if let Some(intrinsic) =
                found.is_none().then(|| self.class_intrinsic(name, &list, at)).flatten()
            {
                return intrinsic;
            }
            let ty = found.and_then(|it| self.as_type(&it, at));
            let role = if ty.is_some() { Role::Mention } else { Role::Call };
            return match (self.resolve(name, role), ty) {
                (None, _) => self.recover_call(list, at),
                (_, Some(ty)) if !self.is_iso && list.is_some() => self.cast(name, ty, list, at),
                (Some(Binding::Builtin(builtin)), None)
                    if builtin.kind != BuiltinKind::Variable
                        && (list.is_some() || builtin.kind != BuiltinKind::Constant) =>
                {
                    self.builtin_call(name, list, at)
                }
                (Some(Binding::Declared(it)), None) if it.signature().is_some() => {
                    self.call_declared(name, &it, list, at)
                }
                (Some(Binding::Declared(it)), None)
                    if it.is_variable() && types::is_callable(&it.ty) =>
                {
                    self.call_value(name, Expr::variable(&it, name.span), list, at)
                }
                (Some(other), _) => {
                    self.misused(name, &other, "not a procedure or function");
                    self.recover_call(list, at)
                }
            };
        }
        let callee = match callee {
            Some(ast::Expr::Generic(generic)) if !self.is_generic_member(&generic) => {
                return match self.specialized_name(&generic) {
                    Some((name, it)) if it.is_routine() => self.call_among(&name, &[it], list, at),
                    Some((name, it)) => self.cast(&name, it.ty.clone(), list, at),
                    None => self.recover_call(list, at),
                };
            }
            Some(callee) if self.may_be_member(&callee) => match self
                .designate(callee, if list.is_some() { Role::Call } else { Role::Read })
            {
                Designator::Member(it) if it.is_method() => return self.call_method(*it, list, at),
                Designator::Type(ty, _) if list.is_some() => {
                    return self.cast(
                        &Name { text: ty.to_string().into(), ..Name::default() },
                        ty,
                        list,
                        at,
                    );
                }
                // `inherited` alone is a call already.
                Designator::Value(it)
                    if list.is_none()
                        && matches!(it.kind, ExprKind::Call(_) | ExprKind::Sequence(..))
                        && !types::is_callable(&it.ty) =>
                {
                    return it;
                }
                other => self.read(other, Role::Read),
            },
            callee => self.value(callee, at),
        };
        self.call_value(
            &name.unwrap_or(Name { text: "the routine".into(), ..Name::default() }),
            callee,
            list,
            at,
        )
    }

    fn call_value(
        &mut self,
        name: &Name,
        callee: Expr,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let callee = self.expect(callee, types::is_callable, "a procedure or function");
        let ty = callee.ty.clone();
        match ty {
            Type::Error => self.recover_call(list, at),
            Type::Routine(_) => match self.choose(name, &[Candidate::of(&ty, None)], list, at) {
                Some((_, arguments)) => call(callee, arguments, at),
                None => Expr::error(at),
            },
            _ => self.call_method_pointer(name, callee, list, at),
        }
    }

    pub(super) fn call_declared(
        &mut self,
        name: &Name,
        first: &Arc<Declaration>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let routines = self.builder.overloads(first, &name.key);
        self.call_among(name, &routines, list, at)
    }

    fn call_among(
        &mut self,
        name: &Name,
        routines: &[Arc<Declaration>],
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let candidates =
            Vec::from_iter(routines.iter().map(|it| Candidate::of(&it.ty, Some(it.id))));
        match self.choose(name, &candidates, list, at) {
            Some((chosen, arguments)) => {
                call(Expr::routine(&routines[chosen], name.span), arguments, at)
            }
            None => Expr::error(at),
        }
    }

    /// The position of the candidate that a call means, and its arguments. `None` after an error.
    pub(in crate::pascal::check) fn choose(
        &mut self,
        name: &Name,
        candidates: &[Candidate<'_>],
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Option<(usize, Vec<Argument>)> {
        let written: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        let count = written.len();
        let possible =
            Vec::from_iter((0..candidates.len()).filter(|&it| candidates[it].takes(count)));
        if possible.is_empty() {
            let first = &candidates[0];
            let diagnostic = self.builder.wrong_count(name, first.formals.len(), count, at);
            first.declaration.map(|it| diagnostic.declared(it));
            self.note_arguments(
                at,
                first.declaration.map(Resolution::Declared),
                &list,
                first.formals,
            );
            self.recover_call(list, at);
            return None;
        }
        let mut actuals = Vec::with_capacity(count);
        for (position, expr) in written.into_iter().enumerate() {
            let formals: Vec<_> =
                possible.iter().map(|&it| &candidates[it].formals[position]).collect();
            actuals.push(self.actual(expr, &formals));
        }
        // A single one is always chosen, so that each of its actuals can get an error of its own.
        let cost = |it: usize| match possible.len() {
            1 => Some(0),
            _ => actuals
                .iter()
                .zip(candidates[it].formals)
                .map(|(actual, formal)| self.cost(actual, formal))
                .sum(),
        };
        let Some((_, position)) = possible.iter().filter_map(|&it| Some((cost(it)?, it))).min()
        else {
            let message =
                format!("none of the routines called `{}` takes these parameters", name.text);
            self.mismatch(at, message);
            return None;
        };
        let chosen = &candidates[position];
        let target = chosen.declaration.map(Resolution::Declared);
        if let Some(target) = target.filter(|_| candidates.len() > 1) {
            self.builder.retarget(name.span, target);
        }
        self.note_arguments(at, target, &list, chosen.formals);

        let mut arguments = Vec::with_capacity(chosen.formals.len());
        for (actual, formal) in actuals.into_iter().zip(chosen.formals) {
            arguments.push(self.argument(actual, formal, chosen.declaration, arguments.last()));
        }
        arguments.extend(chosen.formals[count..].iter().filter_map(|formal| {
            let value = ExprKind::Literal(formal.default.clone()?);
            Some(Argument::Value(Expr::new(value, types::of_value(&formal.ty), at)))
        }));
        Some((position, arguments))
    }

    /// Records a call for the editor.
    pub(in crate::pascal::check) fn note_arguments(
        &mut self,
        at: Span,
        callee: Option<Resolution>,
        list: &Option<ast::ArgList>,
        formals: &[Formal],
    ) {
        let Some(list) = list else { return };
        let mode = |it: &Formal| {
            if it.qualifier == Some(Qualifier::Const) { Mode::Value } else { it.mode }
        };
        let site = |(position, actual): (usize, ast::Expr)| ArgumentSite {
            span: span(&actual),
            formal: formals.get(position).map(|it| (it.name.clone(), mode(it))),
            thunk: None,
        };
        let arguments = list.args().enumerate().map(site).collect();
        self.builder.calls.push(CallSite { span: at, callee, arguments });
    }

    /// Error recovery for a call: still checks the actuals, for their own errors and for the
    /// editor.
    pub(in crate::pascal::check) fn recover_call(
        &mut self,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        for actual in list.iter().flat_map(ast::ArgList::args) {
            match actual {
                ast::Expr::Name(name) => _ = self.resolve(&name_of(&name), Role::Passed),
                ast::Expr::Format(formatted) => _ = self.value(formatted.value(), at),
                ast::Expr::Set(list) => list
                    .members()
                    .filter(|it| !matches!(it, ast::Expr::Range(_)))
                    .for_each(|it| _ = self.value(Some(it), at)),
                other => _ = self.expression(Some(other), Role::Passed, at),
            }
        }
        Expr::error(at)
    }

    fn cast(&mut self, name: &Name, ty: Type, list: Option<ast::ArgList>, at: Span) -> Expr {
        let written: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        let [only] = &written[..] else {
            self.builder.wrong_count(name, 1, written.len(), at);
            return self.recover_call(list, at);
        };
        let value = self.value_for(Some(only.clone()), &ty, at);
        match self.class_cast(value, &ty) {
            Ok(cast) => cast,
            Err(value) if let Some(operator) = self.conversion(&value, &ty, true) => {
                self.call_operator(&operator, vec![value], at)
            }
            Err(value) if let Some(reinterpret) = self.reinterpretation(&value, &ty) => {
                Expr::new(reinterpret(Box::new(value)), ty, at)
            }
            Err(value) if ty.is_ordinal() && value.ty.is_ordinal() => {
                Expr::new(ExprKind::Cast(Box::new(super::parenthesized(value, at))), ty, at)
            }
            // A standard routine looks through the conversion of an argument, but not through this.
            Err(value) if types::wide::is_wide(&value.ty) => {
                super::parenthesized(self.coerce(super::parenthesized(value, at), &ty), at)
            }
            Err(value) => self.coerce(super::parenthesized(value, at), &ty),
        }
    }
}
