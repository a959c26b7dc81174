//! Actual parameters: by value, by reference, and routines.

use blockscope_ir::{Argument, DeclId, Expr, Formal, Mode, Place, Span, Stmt, Type};
use blockscope_tree::pascal::ast;

use super::access::{Access, Operand};
use crate::binder::span;
use crate::pascal::{Lowering, code, types};
use crate::{Finding, Role, codes};

pub(super) enum Actual {
    Operand(Operand),
    /// `[a, b]`, for an open array.
    List(Vec<Expr>, Span),
}

/// The arguments of one call, with what runs before and after it.
pub(super) struct Passing {
    pub(super) arguments: Vec<Argument>,
    pub(super) before: Vec<Stmt>,
    pub(super) after: Vec<Stmt>,
    routine: Option<DeclId>,
    /// The type of the last array that was passed for a conformant one.
    pub(super) previous: Type,
}

impl Passing {
    pub(super) fn new(routine: Option<DeclId>) -> Passing {
        Passing {
            arguments: Vec::new(),
            before: Vec::new(),
            after: Vec::new(),
            routine,
            previous: Type::Error,
        }
    }

    /// Points from an error in an actual to the routine's heading.
    pub(super) fn show_routine(&self, finding: &mut Finding) {
        if let Some(routine) = self.routine {
            finding.declared(routine);
        }
    }
}

/// Whether the callee may change the actual.
pub(super) fn is_variable(formal: &Formal) -> bool {
    formal.mode == Mode::Reference && formal.qualifier != Some("const")
}

impl Lowering<'_, '_> {
    /// Reads an actual parameter, knowing the formals that it may be for.
    pub(super) fn actual(&mut self, expr: ast::Expr, formals: &[&Formal]) -> Actual {
        let at = span(&expr);
        let wanted =
            |is_wanted: fn(&Type) -> bool| formals.iter().map(|it| &it.ty).find(|it| is_wanted(it));
        let is_changed = formals.iter().any(|it| is_variable(it));
        Actual::Operand(
            match (
                &expr,
                wanted(types::is_open_array),
                wanted(|it| matches!(it, Type::Routine(_) | Type::Dynamic(_))),
            ) {
                (ast::Expr::Set(list), Some(_), _) => {
                    return Actual::List(
                        list.members()
                            .map(|it| self.listed_value(it, formals[0].ty.element()))
                            .collect(),
                        at,
                    );
                }
                (ast::Expr::Name(_), ..) if wanted(Type::is_error).is_some() => {
                    self.as_name(&expr).and_then(|name| self.resolve(&name, Role::Passed));
                    Operand::Value(Expr::error(at))
                }
                _ if is_changed => self.operand(Some(expr), Role::Passed, at),
                (_, _, Some(ty)) => Operand::Value(self.value_for(Some(expr), ty, at)),
                _ => self.operand(Some(expr), Role::Read, at),
            },
        )
    }

    fn listed_value(&mut self, expr: ast::Expr, element: Option<&Type>) -> Expr {
        let at = span(&expr);
        self.value_for(Some(expr), element.unwrap_or(&Type::Error), at)
    }

    /// The values of `[a, b]` as the elements of an array.
    pub(in crate::pascal) fn listed(&mut self, list: &ast::SetExpr, element: &Type) -> Vec<Expr> {
        list.members().map(|it| self.value_as(Some(it), element, span(list))).collect()
    }

    /// Gives values to the elements of an array from 0 on.
    fn filled(&self, array: &Place, values: Vec<Expr>) -> Vec<Stmt> {
        let fill = |(index, value): (i64, Expr)| {
            code::set(&code::element(array.clone(), Expr::integer(index, value.span)), value)
        };
        (0..).zip(values).map(fill).collect()
    }

    /// A new array that holds some values, from 0 on.
    pub(in crate::pascal) fn array_of(
        &mut self,
        values: Vec<Expr>,
        element: &Type,
        at: Span,
    ) -> Place {
        let array = self
            .builder
            .temporary(types::list(element.clone(), (0, values.len() as i64 - 1), false), at);
        code::place_after(self.filled(&array, values), array)
    }

    /// A new dynamic array that holds some values.
    pub(in crate::pascal) fn dynamic_of(&mut self, values: Vec<Expr>, ty: &Type, at: Span) -> Expr {
        let array = self.builder.temporary(ty.clone(), at);
        let mut before = vec![code::set(
            &array,
            code::new_array(ty, Expr::integer(values.len() as i64, at), None),
        )];
        before.extend(self.filled(&array, values));
        array.load().after(before)
    }

    /// How poorly an actual suits a formal, or `None` if it does not at all.
    pub(super) fn cost(&self, actual: &Actual, formal: &Formal) -> Option<u32> {
        let operand = match actual {
            Actual::Operand(operand) => operand,
            Actual::List(values, _) => {
                let element = formal.ty.element()?;
                return values.iter().map(|it| self.value_cost(it, element)).sum();
            }
        };
        match operand {
            _ if matches!(formal.ty, Type::Flexible(_)) => {
                self.conforms(operand.ty(), &formal.ty).then_some(1)
            }
            Operand::Variable(it) if is_variable(formal) => {
                self.is_same(it.ty(), &formal.ty).then_some(0)
            }
            Operand::Value(it) if is_variable(formal) => it.ty.is_error().then_some(0),
            Operand::Variable(it) => self.value_cost(
                &Expr { ty: it.ty().clone(), ..Expr::error(it.place.span) },
                &formal.ty,
            ),
            Operand::Value(value) => self.value_cost(value, &formal.ty),
        }
    }

    fn value_cost(&self, value: &Expr, ty: &Type) -> Option<u32> {
        let size = types::layout::size(ty).min(16) as u32;
        self.is_assignable(value, ty).then(|| match ty.bounds() {
            _ if self.is_same(&value.ty, ty) && self.fold(value).is_none() => 0,
            Some(bounds) if self.is_within(value, bounds) => size,
            Some(_) => 40 - size,
            None if value.ty.base() == ty.base() => 1,
            None => 100,
        })
    }

    pub(super) fn pass(&mut self, actual: Actual, formal: &Formal, passing: &mut Passing) {
        let operand = match actual {
            Actual::Operand(operand) => operand,
            Actual::List(values, at) => {
                let element = formal.ty.element().unwrap_or(&Type::Error);
                let values = values.into_iter().map(|it| self.converted(it, element)).collect();
                Operand::Value(self.array_of(values, element, at).load())
            }
        };
        let at = operand.span();
        let argument = match &formal.ty {
            Type::Flexible(_) => Argument::Value(self.pass_array(operand, formal, passing)),
            _ if is_variable(formal) => {
                let place = self.pass_variable(operand, formal, passing);
                place.map_or(Argument::Value(Expr::error(at)), Argument::Reference)
            }
            ty => {
                let value = operand.into_value(self);
                let value = self.worked_out(value);
                let takes_nested = formal.qualifier == Some(types::ROUTINE)
                    || self.switches_at(at).passes_nested_routines;
                if !self.is_assignable(&value, ty) {
                    passing.show_routine(self.report_mismatch(&value, ty));
                    Argument::Value(Expr::error(at))
                } else if matches!(ty, Type::Routine(_)) && takes_nested {
                    Argument::Value(value)
                } else if formal.mode == Mode::Value {
                    Argument::Value(self.converted(value, ty))
                } else {
                    let value = self.converted(value, ty);
                    Argument::Reference(self.spill(value))
                }
            }
        };

        passing.arguments.push(argument);
    }

    fn pass_variable(
        &mut self,
        operand: Operand,
        formal: &Formal,
        passing: &mut Passing,
    ) -> Option<Place> {
        let access = self.referable(operand, formal, passing)?;
        let at = access.place.span;
        if !self.is_same(access.ty(), &formal.ty) {
            let (found, name, wanted) =
                (access.ty().to_string(), &formal.name, formal.ty.to_string());
            let but = if found == wanted {
                "another type that looks the same".to_owned()
            } else {
                format!("`{found}`")
            };
            let message = format!(
                "the `var` parameter `{name}` needs a variable of exactly the type `{wanted}`, not {but}"
            );
            passing.show_routine(self.builder.error(codes::TYPE_MISMATCH, at, message));
            return None;
        }
        let Some(position) = access.character.clone() else {
            return Some(self.as_whole(access.place));
        };
        // A string is never changed in place, so its character is copied in and out.
        let place = self.pin(access.place, &mut passing.before);
        let character = Some(self.keep(position, &mut passing.before));
        let mut access = Access::new(place);
        access.character = character;
        let copy = self.builder.temporary(Type::Char, at);
        passing.before.push(code::set(&copy, self.load(access.clone())));
        self.store(access, copy.clone().load(), &mut passing.after);
        Some(copy)
    }

    /// A variable that a `var` parameter may stand for (ISO 7185 §6.6.3.3).
    pub(super) fn referable(
        &mut self,
        operand: Operand,
        formal: &Formal,
        passing: &Passing,
    ) -> Option<Access> {
        let problem = match &operand {
            Operand::Value(value) if !value.ty.is_error() => {
                "needs a variable, but this is only a value"
            }
            Operand::Variable(it) if self.is_iso && it.is_packed => {
                "cannot stand for a component of a packed structure"
            }
            Operand::Variable(it) if self.is_checked_tag(&it.place) => {
                "cannot stand for the tag of a variant part"
            }
            Operand::Variable(it) if self.is_iso && it.is_protected() => {
                "needs a variable, but this is a bound of an array"
            }
            _ => return self.changeable(operand),
        };
        let message = format!("the `var` parameter `{}` {problem}", formal.name);
        passing.show_routine(self.builder.error(codes::MISUSED_NAME, operand.span(), message));
        None
    }
}
