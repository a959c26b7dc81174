//! Calls of declared routines, the choice among overloads, and casts.

use std::sync::Arc;

use blockscope_ir::{
    Argument, BinaryOp, Call, Declaration, DeclarationKind, Expr, ExprKind, Formal, Mode,
    Signature, Span, Stmt, Type,
};
use blockscope_tree::pascal::ast;

use super::argument::{Actual, Passing};
use crate::binder::{Name, span};
use crate::pascal::names::name_of;
use crate::pascal::{Lowering, code, hidden, types};
use crate::{ArgumentSite, Binding, CallSite, Role, StandardKind, Target, codes};

/// What a call comes to.
pub(in crate::pascal) enum Effect {
    Value(Expr),
    Action(Vec<Stmt>),
}

/// A routine that a call may mean.
struct Candidate {
    callee: Expr,
    signature: Arc<Signature>,
    declaration: Option<Arc<Declaration>>,
    /// The values of its last parameters, which the call may leave out.
    defaults: Vec<Expr>,
}

impl Candidate {
    fn formals(&self) -> &[Formal] {
        types::formals(&self.signature)
    }

    fn takes(&self, count: usize) -> bool {
        count <= self.formals().len() && self.formals().len() <= count + self.defaults.len()
    }
}

impl Lowering<'_, '_> {
    pub(super) fn function_call(
        &mut self,
        callee: Option<ast::Expr>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let name = callee.as_ref().and_then(|it| self.as_name(it));
        match (self.call(callee, list, at), name) {
            (effect, Some(name)) if let Some(binding) = self.builder.find(&name.key) => {
                self.value_of(effect, &name, &binding)
            }
            (Effect::Value(value), _) => value,
            (Effect::Action(_), _) => self.misplaced(at, "a procedure gives no value"),
        }
    }

    /// The value that a call of a name gives; or else it is reported.
    pub(in crate::pascal) fn value_of(
        &mut self,
        effect: Effect,
        name: &Name,
        binding: &Binding,
    ) -> Expr {
        match effect {
            Effect::Value(value) => value,
            Effect::Action(_) => self.misused(name, binding, "which gives no value"),
        }
    }

    pub(in crate::pascal) fn call(
        &mut self,
        callee: Option<ast::Expr>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Effect {
        let name = callee.as_ref().and_then(|it| self.as_name(it));
        if let Some(name) = &name
            && !matches!(self.builder.find(&name.key), Some(Binding::Field { .. }))
        {
            let is_type =
                self.builder.find(&name.key).is_some_and(|it| self.as_type(&it, at).is_some());
            let Some(binding) =
                self.resolve(name, if is_type { Role::Mention } else { Role::Call })
            else {
                return self.abandon(list, at);
            };
            return match (&binding, self.as_type(&binding, at)) {
                (_, Some(ty)) if !self.is_iso && list.is_some() => self.cast(name, &ty, list, at),
                (Binding::Standard(standard), None)
                    if !matches!(standard.kind, StandardKind::Variable)
                        && (list.is_some() || standard.kind != StandardKind::Constant) =>
                {
                    self.standard_call(name, list, at)
                }
                (Binding::Declared(it), None) if it.signature().is_some() => {
                    self.call_declared(name, it, list, at)
                }
                _ => {
                    self.misused(name, &binding, "not a procedure or function");
                    self.abandon(list, at)
                }
            };
        }
        let callee = self.value(callee, at);
        let Type::Routine(signature) = callee.ty.clone() else {
            self.needed(callee.span, &callee.ty, "a procedure or function");
            return self.abandon(list, at);
        };
        let name = name.unwrap_or(Name { text: "the routine".into(), ..Name::default() });
        self.call_one_of(
            &name,
            vec![Candidate { callee, signature, declaration: None, defaults: Vec::new() }],
            list,
            at,
        )
    }

    pub(super) fn call_declared(
        &mut self,
        name: &Name,
        first: &Arc<Declaration>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Effect {
        let candidate = |routine: Arc<Declaration>| {
            let Type::Routine(signature) = routine.ty.clone() else { return None };
            let positions =
                (0..types::formals(&signature).len()).rev().take_while(|_| !self.is_iso);
            let declared = positions.map_while(|it| {
                self.hidden_beside(&routine, &hidden::default_value(&routine.key, it))
            });
            let mut defaults: Vec<_> = declared
                .filter_map(|it| match &it.kind {
                    DeclarationKind::Constant(value) => {
                        Some(code::constant(value.clone(), it.ty.clone(), at))
                    }
                    _ => None,
                })
                .collect();
            defaults.reverse();
            Some(Candidate {
                callee: self.routine_value(&routine, name.span),
                signature,
                declaration: Some(routine),
                defaults,
            })
        };
        let candidates = self.overloads(first).into_iter().filter_map(candidate).collect();
        self.call_one_of(name, candidates, list, at)
    }

    fn call_one_of(
        &mut self,
        name: &Name,
        mut candidates: Vec<Candidate>,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Effect {
        let written: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        if let [first, ..] = &candidates[..]
            && !candidates.iter().any(|it| it.takes(written.len()))
        {
            let finding = self.builder.wrong_count(name, first.formals().len(), written.len(), at);
            let declaration = first.declaration.as_ref().map(|it| it.id);
            if let Some(declaration) = declaration {
                finding.declared(declaration);
            }
            self.note_arguments(at, declaration.map(Target::Declared), &list, first.formals());
            return self.abandon(list, at);
        }
        candidates.retain(|it| it.takes(written.len()));
        let mut actuals = Vec::with_capacity(written.len());
        for (position, expr) in written.into_iter().enumerate() {
            let formals: Vec<_> = candidates.iter().map(|it| &it.formals()[position]).collect();
            actuals.push(self.actual(expr, &formals));
        }
        let Some(chosen) = self.choose(name, candidates, &actuals, at) else {
            return Effect::Value(Expr::error(at));
        };

        let mut passing = Passing::new(chosen.declaration.as_ref().map(|it| it.id));
        let given = actuals.len();
        for (actual, formal) in actuals.into_iter().zip(chosen.formals()) {
            self.pass(actual, formal, &mut passing);
        }
        let left_out = &chosen.defaults[chosen.defaults.len() + given - chosen.formals().len()..];
        passing.arguments.extend(left_out.iter().cloned().map(Argument::Value));
        let target = chosen.declaration.as_ref().map(|it| Target::Declared(it.id));
        self.note_arguments(at, target, &list, chosen.formals());

        let Passing { mut arguments, mut before, after, .. } = passing;
        self.order_arguments(&mut arguments, &mut before);
        let call = ExprKind::Call(Box::new(Call { callee: chosen.callee, arguments }));
        let call = Expr::new(call, types::of_value(&chosen.signature.result), at);
        if call.ty == Type::Void {
            before.push(code::evaluate(call));
            before.extend(after);
            return Effect::Action(before);
        }
        let result = if after.is_empty() { call } else { self.keep(call, &mut before) };
        before.extend(after);
        Effect::Value(result.after(before))
    }

    /// The overload whose parameters suit the actuals best.
    fn choose(
        &mut self,
        name: &Name,
        mut candidates: Vec<Candidate>,
        actuals: &[Actual],
        at: Span,
    ) -> Option<Candidate> {
        let chosen = if candidates.len() == 1 {
            candidates.pop()
        } else {
            let cost = |it: &Candidate| {
                actuals
                    .iter()
                    .zip(it.formals())
                    .map(|(actual, formal)| self.cost(actual, formal))
                    .sum::<Option<u32>>()
            };
            candidates
                .into_iter()
                .filter_map(|it| Some((cost(&it)?, it)))
                .min_by_key(|it| it.0)
                .map(|it| it.1)
        };
        match chosen.as_ref().map(|it| &it.declaration) {
            Some(Some(overload)) if overload.key != name.key => {
                self.builder.retarget(name.span, Target::Declared(overload.id))
            }
            Some(_) => {}
            None => {
                self.builder.error(
                    codes::TYPE_MISMATCH,
                    at,
                    format!("none of the routines called `{}` takes these parameters", name.text),
                );
            }
        }
        chosen
    }

    /// Records a call for the editor.
    pub(in crate::pascal) fn note_arguments(
        &mut self,
        at: Span,
        callee: Option<Target>,
        list: &Option<ast::ArgList>,
        formals: &[Formal],
    ) {
        let Some(list) = list else { return };
        let site = |(position, actual): (usize, ast::Expr)| ArgumentSite {
            span: span(&actual),
            formal: formals.get(position).map(|it| {
                (it.name.clone(), if it.qualifier == Some("const") { Mode::Value } else { it.mode })
            }),
            thunk: None,
        };
        self.builder.calls.push(CallSite {
            span: at,
            callee,
            arguments: list.args().enumerate().map(site).collect(),
        });
    }

    /// Gives up on a call, but still looks at its actuals, for their own errors and for the editor.
    pub(in crate::pascal) fn abandon(&mut self, list: Option<ast::ArgList>, at: Span) -> Effect {
        for actual in list.iter().flat_map(ast::ArgList::args) {
            match actual {
                ast::Expr::Name(name) => _ = self.resolve(&name_of(&name), Role::Passed),
                ast::Expr::Format(formatted) => _ = self.value(formatted.value(), at),
                ast::Expr::Set(list) => list
                    .members()
                    .filter(|it| !matches!(it, ast::Expr::Range(_)))
                    .for_each(|it| _ = self.value(Some(it), at)),
                other => _ = self.operand(Some(other), Role::Passed, at),
            }
        }
        Effect::Value(Expr::error(at))
    }

    fn cast(&mut self, name: &Name, ty: &Type, list: Option<ast::ArgList>, at: Span) -> Effect {
        let written: Vec<_> = list.iter().flat_map(ast::ArgList::args).collect();
        let [only] = &written[..] else {
            self.builder.wrong_count(name, 1, written.len(), at);
            return self.abandon(list, at);
        };
        let value = Expr { span: at, ..self.value_for(Some(only.clone()), ty, at) };
        Effect::Value(match ty {
            Type::Boolean if value.ty.is_ordinal() => {
                code::test_against(BinaryOp::NotEqual, &value, 0)
            }
            _ if ty.is_ordinal() && value.ty.is_ordinal() => {
                let has_whole_bytes = types::is_sized(ty) || *ty == Type::Char;
                if has_whole_bytes { self.wrapped(value, ty) } else { self.checked(value, ty) }
                    .convert(ty.clone())
            }
            _ => self.converted(value, ty),
        })
    }
}
