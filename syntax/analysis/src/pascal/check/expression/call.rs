//! Calls of declared routines, overload resolution, and casts.

use std::sync::Arc;

use blockscope_ir::{DeclId, Declaration, Formal, Mode, Qualifier, Span, Type};
use blockscope_tree::pascal::ast;

use super::argument::Actual;
use crate::binder::{Name, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Argument, Call, Expr, ExprKind};
use crate::pascal::types;
use crate::{ArgumentSite, Binding, BuiltinKind, CallSite, Resolution, Role};

/// A routine that a call may mean.
struct Candidate {
    /// Of a routine type.
    callee: Expr,
    declaration: Option<DeclId>,
}

impl Candidate {
    fn formals(&self) -> &[Formal] {
        if let Type::Routine(signature) = &self.callee.ty { types::formals(signature) } else { &[] }
    }

    fn takes(&self, count: usize) -> bool {
        self.formals().get(count..).is_some_and(|rest| rest.iter().all(|it| it.default.is_some()))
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
            && !matches!(found, Some(Binding::Field { .. }))
        {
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
                (Some(other), _) => {
                    self.misused(name, &other, "not a procedure or function");
                    self.recover_call(list, at)
                }
            };
        }
        let callee = self.value(callee, at);
        let callee =
            self.expect(callee, |it| matches!(it, Type::Routine(_)), "a procedure or function");
        if callee.is_error() {
            return self.recover_call(list, at);
        }
        let name = name.unwrap_or(Name { text: "the routine".into(), ..Name::default() });
        self.call_one_of(&name, vec![Candidate { callee, declaration: None }], list, at)
    }

    pub(super) fn call_declared(
        &mut self,
        name: &Name,
        first: &Arc<Declaration>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let candidate = |it: Arc<Declaration>| Candidate {
            callee: Expr::routine(&it, name.span),
            declaration: Some(it.id),
        };
        let candidates =
            self.builder.overloads(first, &name.key).into_iter().map(candidate).collect();
        self.call_one_of(name, candidates, list, at)
    }

    fn call_one_of(
        &mut self,
        name: &Name,
        mut candidates: Vec<Candidate>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let written: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        let (count, is_overloaded) = (written.len(), candidates.len() > 1);
        if let [first, ..] = &candidates[..]
            && !candidates.iter().any(|it| it.takes(count))
        {
            let diagnostic = self.builder.wrong_count(name, first.formals().len(), count, at);
            first.declaration.map(|it| diagnostic.declared(it));
            self.note_arguments(
                at,
                first.declaration.map(Resolution::Declared),
                &list,
                first.formals(),
            );
            return self.recover_call(list, at);
        }
        candidates.retain(|it| it.takes(count));
        let mut actuals = Vec::with_capacity(count);
        for (position, expr) in written.into_iter().enumerate() {
            let formals: Vec<_> = candidates.iter().map(|it| &it.formals()[position]).collect();
            actuals.push(self.actual(expr, &formals));
        }
        let Some(chosen) = self.best_overload(candidates, &actuals) else {
            let message =
                format!("none of the routines called `{}` takes these parameters", name.text);
            return self.mismatch(at, message);
        };
        let target = chosen.declaration.map(Resolution::Declared);
        if let Some(target) = target.filter(|_| is_overloaded) {
            self.builder.retarget(name.span, target);
        }
        self.note_arguments(at, target, &list, chosen.formals());

        let mut arguments = Vec::with_capacity(chosen.formals().len());
        for (actual, formal) in actuals.into_iter().zip(chosen.formals()) {
            arguments.push(self.argument(actual, formal, chosen.declaration, arguments.last()));
        }
        arguments.extend(chosen.formals()[count..].iter().filter_map(|formal| {
            let value = ExprKind::Literal(formal.default.clone()?);
            Some(Argument::Value(Expr::new(value, types::of_value(&formal.ty), at)))
        }));
        let Type::Routine(signature) = chosen.callee.ty.clone() else {
            unreachable!("a candidate is a routine")
        };
        let call = Call { callee: chosen.callee, arguments };
        Expr::new(ExprKind::Call(Box::new(call)), signature.result.clone(), at)
    }

    /// The first of the candidates whose formals suit the actuals best. A single one is always
    /// chosen, so that each of its actuals can get an error of its own.
    fn best_overload(
        &self,
        mut candidates: Vec<Candidate>,
        actuals: &[Actual],
    ) -> Option<Candidate> {
        if candidates.len() == 1 {
            return candidates.pop();
        }
        let cost = |it: &Candidate| -> Option<u32> {
            actuals.iter().zip(it.formals()).map(|(actual, formal)| self.cost(actual, formal)).sum()
        };
        let viable = candidates.into_iter().filter_map(|it| Some((cost(&it)?, it)));
        viable.min_by_key(|it| it.0).map(|it| it.1)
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
        if let Some(reinterpret) = self.reinterpretation(&value, &ty) {
            return Expr::new(reinterpret(Box::new(value)), ty, at);
        }
        let value = super::parenthesized(value, at);
        if ty.is_ordinal() && value.ty.is_ordinal() {
            Expr::new(ExprKind::Cast(Box::new(value)), ty, at)
        } else {
            self.coerce(value, &ty)
        }
    }
}
