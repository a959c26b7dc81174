//! Places that are used more than once, but whose subscripts and pointers are evaluated once.

use blockscope_ir::{Expr, Place, PlaceKind, Stmt};

use super::access::Access;
use crate::pascal::Lowering;

impl Lowering<'_, '_> {
    /// The same place in a form that can be found again and again, once `before` has run.
    pub(in crate::pascal) fn pin(&mut self, place: Place, before: &mut Vec<Stmt>) -> Place {
        self.pin_by(place, before, Self::keep)
    }

    /// Like [`Self::pin`], for a place whose subscripts stay as they are between its uses.
    pub(in crate::pascal) fn settle(&mut self, place: Place, before: &mut Vec<Stmt>) -> Place {
        self.pin_by(place, before, Self::reuse)
    }

    /// An access that can be read and then changed.
    pub(in crate::pascal) fn settled(
        &mut self,
        mut access: Access,
        before: &mut Vec<Stmt>,
    ) -> Access {
        access.place = self.settle(access.place, before);
        access.character = access.character.map(|it| self.reuse(it, before));
        access
    }

    fn pin_by(
        &mut self,
        place: Place,
        before: &mut Vec<Stmt>,
        keep: fn(&mut Self, Expr, &mut Vec<Stmt>) -> Expr,
    ) -> Place {
        let kind = match place.kind {
            PlaceKind::Variable(id) => PlaceKind::Variable(id),
            PlaceKind::Element { array, index } => {
                let array = Box::new(self.pin_by(*array, before, keep));
                PlaceKind::Element { array, index: Box::new(keep(self, *index, before)) }
            }
            PlaceKind::Subscript { array, indices } => {
                let array = Box::new(self.reuse(*array, before));
                PlaceKind::Subscript {
                    array,
                    indices: indices.into_iter().map(|it| keep(self, it, before)).collect(),
                }
            }
            PlaceKind::Field { record, field } => {
                PlaceKind::Field { record: Box::new(self.pin_by(*record, before, keep)), field }
            }
            PlaceKind::Target(pointer) => PlaceKind::Target(Box::new(keep(self, *pointer, before))),
            PlaceKind::After(statements, inner) => {
                before.extend(statements);
                self.pin_by(*inner, before, keep).kind
            }
        };
        Place { kind, ..place }
    }
}
