//! Actual parameters: by value, by reference, routines, and conformant and open arrays.

use blockscope_ir::{
    Argument, Bound, DeclId, Expr, ExprKind, Formal, Mode, Place, Span, Stmt, Type,
};
use blockscope_tree::pascal::ast;

use super::place::{Access, Operand};
use crate::binder::span;
use crate::pascal::{Lowering, code, types};
use crate::{Role, codes};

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
    /// The type of the actual before the present one.
    previous: Type,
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
}

/// Whether the callee may change the actual.
fn is_variable(formal: &Formal) -> bool {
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
        let (at, found) = (operand.span(), operand.ty().clone());
        let argument = match &formal.ty {
            Type::Flexible(_) => Argument::Value(self.pass_array(operand, formal, passing)),
            _ if is_variable(formal) => {
                let place = self.pass_variable(operand, formal, passing);
                place.map_or(Argument::Value(Expr::error(at)), Argument::Reference)
            }
            ty => {
                let value = operand.into_value(self);
                let takes_nested = formal.qualifier == Some(types::ROUTINE)
                    || self.switches_at(at).passes_nested_routines;
                if !self.is_assignable(&value, ty) {
                    let finding = self.report_mismatch(&value, ty);
                    passing.routine.into_iter().for_each(|it| _ = finding.declared(it));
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
        passing.previous = found;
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
            let finding = self.builder.error(codes::TYPE_MISMATCH, at, message);
            passing.routine.into_iter().for_each(|it| _ = finding.declared(it));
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
    fn referable(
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
        let finding = self.builder.error(codes::MISUSED_NAME, operand.span(), message);
        passing.routine.into_iter().for_each(|it| _ = finding.declared(it));
        None
    }

    fn pass_array(&mut self, operand: Operand, formal: &Formal, passing: &Passing) -> Expr {
        let (at, is_open) = (operand.span(), types::is_open_array(&formal.ty));
        let mut array = match operand {
            Operand::Value(row) if matches!(row.kind, ExprKind::Row { .. }) => row,
            _ if is_variable(formal) => match self.referable(operand, formal, passing) {
                Some(access) => self.load(access),
                None => return Expr::error(at),
            },
            _ => operand.into_value(self),
        };
        if let (Type::Text { .. }, Some(length @ 1..)) = (&array.ty, self.known_length(&array)) {
            array = array.convert(types::list(Type::Char, (1, length as i64), true));
        }
        let is_flexible = matches!(array.ty, Type::Flexible(_));
        let problem = if array.ty.is_error() {
            return array;
        } else if !self.conforms(&array.ty, &formal.ty) {
            format!(
                "needs an array with the elements and indices that its heading gives, but this is {}",
                types::noun(&array.ty)
            )
        } else if self.is_iso && is_flexible && formal.mode == Mode::Value {
            "is passed by value, so ISO 7185 does not let it take another conformant array"
                .to_owned()
        } else if formal.shares_section
            && !is_open
            && !self.is_same_actual(&passing.previous, &array.ty)
        {
            "shares its bounds with the one before, so it needs an array of the same type"
                .to_owned()
        } else {
            if is_flexible {
                array = self.with_checked_bounds(array, &formal.ty);
            }
            if types::indices(&array.ty).len() == types::indices(&formal.ty).len() {
                return array;
            }
            let view = ExprKind::View { array: Box::new(self.spill(array)), from_zero: is_open };
            return Expr::new(view, formal.ty.clone(), at);
        };
        let finding = self.builder.error(
            codes::TYPE_MISMATCH,
            at,
            format!("the parameter `{}` {problem}", formal.name),
        );
        passing.routine.into_iter().for_each(|it| _ = finding.declared(it));
        Expr::error(at)
    }

    fn is_same_actual(&self, previous: &Type, present: &Type) -> bool {
        matches!(previous, Type::Text { .. }) || self.is_same(previous, present)
    }

    /// A conformant array whose bounds must be values of another's index types.
    fn with_checked_bounds(&mut self, array: Expr, formal: &Type) -> Expr {
        let mut before = Vec::new();
        let array = self.reuse(array, &mut before);
        for (dimension, (ours, theirs)) in
            (0..).zip(types::indices(&array.ty).iter().zip(types::indices(formal)))
        {
            for end in [Bound::Lower, Bound::Upper] {
                let bound =
                    self.checked(code::bound(array.clone(), dimension, end, ours.clone()), theirs);
                before.extend(
                    matches!(bound.kind, ExprKind::Checked { .. }).then(|| code::evaluate(bound)),
                );
            }
        }
        array.after(before)
    }

    /// Whether an array can be the actual of a conformant or open one (ISO 7185 §6.6.3.8).
    fn conforms(&self, actual: &Type, formal: &Type) -> bool {
        let (Some(wanted), indices) = (formal.element(), types::indices(formal)) else {
            return false;
        };
        if types::is_open_array(formal) {
            let is_list = !matches!(actual, Type::Flexible(_)) || types::is_open_array(actual);
            return actual.is_error()
                || is_list && actual.element().is_some_and(|it| self.is_same(it, wanted));
        }
        let mut given = types::indices(actual).iter();
        let mut rest = if given.len() > 0 { actual.element().unwrap_or(actual) } else { actual };
        // Of a conformant array's dimensions, only the last can be packed.
        let mut packed = false;
        for index in indices {
            if packed && self.is_iso {
                return false;
            }
            let fits = match (given.next(), rest) {
                (Some(ty), _) => {
                    packed = given.len() == 0 && types::is_packed(actual);
                    ty.base() == index.base()
                }
                (None, Type::Array(array)) => {
                    let ((low, high), (least, greatest)) =
                        (array.bounds(), index.bounds().unwrap_or_default());
                    (rest, packed) = (&array.element, array.packed);
                    array.index.base() == index.base() && least <= low && high <= greatest
                }
                _ => false,
            };
            if !fits {
                return false;
            }
        }
        given.len() == 0
            && self.is_same(rest, wanted)
            && (!self.is_iso || packed == types::is_packed(formal))
    }
}
