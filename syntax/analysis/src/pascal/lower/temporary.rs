//! Temporaries, for values and places that are used more than once but evaluated once.
//!
//! Each method adds the assignments that it needs to `before`.

use blockscope_ir::{BodyId, DeclId, Expr, ExprKind, Place, PlaceKind, Span, Stmt, Type};

use super::{Lowering, Purpose, code};

impl Lowering<'_, '_> {
    pub(super) fn temporary(&mut self, ty: Type, at: Span) -> Place {
        match &mut self.purpose {
            Purpose::Run(builder) => builder.temporary(ty, at),
            Purpose::Fold(_) => {
                Place::new(PlaceKind::Variable(DeclId { body: BodyId::BUILTIN, number: 0 }), ty, at)
            }
        }
    }

    /// Evaluates a value now. The result stays the same whatever runs later.
    pub(super) fn save(&mut self, value: Expr, before: &mut Vec<Stmt>) -> Expr {
        match (&value.kind, self.fold(&value)) {
            (ExprKind::NamedConstant(_) | ExprKind::Error, _) => value,
            (_, Some(known)) => code::constant(known, value.ty, value.span),
            _ => {
                let temporary = self.temporary(value.ty.clone(), value.span);
                before.push(code::assign(&temporary, value));
                temporary.load()
            }
        }
    }

    /// Makes a value cheap to evaluate again. A plain variable is not copied, so nothing may assign
    /// to it between the uses.
    pub(super) fn simplify(&mut self, value: Expr, before: &mut Vec<Stmt>) -> Expr {
        if value.as_variable().is_some() { value } else { self.save(value, before) }
    }

    /// The same place, with [`Self::save`] applied to its subscripts and pointers.
    pub(super) fn save_place(&mut self, place: Place, before: &mut Vec<Stmt>) -> Place {
        self.map_operands(place, before, Self::save)
    }

    /// The same place, with [`Self::simplify`] applied to its subscripts and pointers.
    pub(super) fn simplify_place(&mut self, place: Place, before: &mut Vec<Stmt>) -> Place {
        self.map_operands(place, before, Self::simplify)
    }

    /// A place that holds a value which may have none of its own, such as a function's result.
    pub(super) fn spill(&mut self, value: Expr) -> Place {
        if let ExprKind::Load(place) = value.kind {
            return *place;
        }
        let temporary = self.temporary(value.ty.clone(), value.span);
        code::place_after(vec![code::assign(&temporary, value)], temporary)
    }

    fn map_operands(
        &mut self,
        place: Place,
        before: &mut Vec<Stmt>,
        map: fn(&mut Self, Expr, &mut Vec<Stmt>) -> Expr,
    ) -> Place {
        let kind = match place.kind {
            PlaceKind::Variable(id) => PlaceKind::Variable(id),
            PlaceKind::Element { array, index } => {
                let array = Box::new(self.map_operands(*array, before, map));
                PlaceKind::Element { array, index: Box::new(map(self, *index, before)) }
            }
            PlaceKind::Subscript { array, indices } => {
                let array = Box::new(self.simplify(*array, before));
                PlaceKind::Subscript {
                    array,
                    indices: indices.into_iter().map(|it| map(self, it, before)).collect(),
                }
            }
            PlaceKind::Field { record, field } => PlaceKind::Field {
                record: Box::new(self.map_operands(*record, before, map)),
                field,
            },
            PlaceKind::Deref(pointer) => PlaceKind::Deref(Box::new(map(self, *pointer, before))),
            PlaceKind::Seq(statements, inner) => {
                before.extend(statements);
                self.map_operands(*inner, before, map).kind
            }
        };
        Place { kind, ..place }
    }
}
