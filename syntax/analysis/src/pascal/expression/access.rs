//! Variables as operands: reading them, and the rules for which may be changed.

use std::sync::Arc;

use blockscope_ir::{
    BinaryOp, Declaration, DeclarationKind, Expr, Place, PlaceKind, Span, Type, UnitId,
};
use blockscope_tree::pascal::ast;

use crate::pascal::{Lowering, code, hidden, types};
use crate::{Anchor, Role, codes};

pub(in crate::pascal) enum Operand {
    Variable(Access),
    Value(Expr),
}

/// A variable or a part of one, with what the language's rules need to know of it.
#[derive(Clone)]
pub(in crate::pascal) struct Access {
    pub(in crate::pascal) place: Place,
    /// The position of a character, if the place is the string that it is in.
    pub(in crate::pascal) character: Option<Expr>,
    /// The variable, if this is the whole of one.
    pub(in crate::pascal) entire: Option<Arc<Declaration>>,
    /// The constant or `const` parameter that it is, or is a part of.
    pub(super) protected: Option<Arc<Declaration>>,
    /// Whether it is a component of a packed structure.
    pub(super) is_packed: bool,
}

impl Access {
    pub(in crate::pascal) fn new(place: Place) -> Access {
        Access { place, character: None, entire: None, protected: None, is_packed: false }
    }

    pub(in crate::pascal) fn of(variable: &Arc<Declaration>, at: Span) -> Access {
        Access {
            entire: Some(variable.clone()),
            protected: variable.read_only.then(|| variable.clone()),
            ..Access::new(Place::variable(variable, at))
        }
    }

    pub(in crate::pascal) fn ty(&self) -> &Type {
        if self.character.is_some() { &Type::Char } else { &self.place.ty }
    }

    pub(in crate::pascal) fn is_protected(&self) -> bool {
        self.protected.is_some()
    }

    /// A part of this, whose place is made from this one's.
    pub(super) fn part(self, at: Span, place: impl FnOnce(Place) -> Place) -> Access {
        let is_packed = types::is_packed(&self.place.ty);
        // The elements of a dynamic array are not in the variable that refers to it.
        let protected = self.protected.filter(|_| !matches!(self.place.ty, Type::Dynamic(_)));
        Access { protected, is_packed, ..Access::new(Place { span: at, ..place(self.place) }) }
    }
}

impl Operand {
    pub(in crate::pascal) fn ty(&self) -> &Type {
        match self {
            Operand::Variable(access) => access.ty(),
            Operand::Value(value) => &value.ty,
        }
    }

    pub(in crate::pascal) fn span(&self) -> Span {
        match self {
            Operand::Variable(access) => access.place.span,
            Operand::Value(value) => value.span,
        }
    }

    pub(in crate::pascal) fn into_value(self, lowering: &mut Lowering<'_, '_>) -> Expr {
        match self {
            Operand::Variable(access) => lowering.load(access),
            Operand::Value(value) => value,
        }
    }
}

impl Lowering<'_, '_> {
    /// A variable that is about to be changed, or `None` once something is reported.
    pub(in crate::pascal) fn variable(
        &mut self,
        expr: Option<ast::Expr>,
        role: Role,
        near: Span,
    ) -> Option<Access> {
        let operand = self.operand(expr, role, near);
        self.changeable(operand)
    }

    pub(in crate::pascal) fn changeable(&mut self, operand: Operand) -> Option<Access> {
        let access = self.assignable(operand)?;
        if self.is_iso
            && access.entire.as_ref().is_some_and(|it| it.kind == DeclarationKind::Result)
        {
            let message = "in ISO 7185 only an assignment can give a function its result";
            self.builder.error(codes::MISUSED_NAME, access.place.span, message);
        }
        Some(access)
    }

    /// The left side of an assignment, or `None` once something is reported.
    pub(in crate::pascal) fn assignable(&mut self, operand: Operand) -> Option<Access> {
        let at = operand.span();
        let access = match operand {
            _ if operand.ty().is_error() => return None,
            Operand::Variable(access) => access,
            Operand::Value(_) => {
                self.builder.error(
                    codes::MISUSED_NAME,
                    at,
                    "a variable is needed here, as it is to be changed",
                );
                return None;
            }
        };
        if let Some(protected) = &access.protected {
            let finding = self.builder.error(
                codes::MISUSED_NAME,
                at,
                match protected.kind {
                    DeclarationKind::Alias => {
                        "this is a field of a constant, and cannot be changed".to_owned()
                    }
                    _ => format!("`{}` cannot be changed", protected.name),
                },
            );
            finding.declared(protected.id);
            return None;
        }
        if let Some(variable) = &access.entire {
            self.threaten(variable, at);
        }
        Some(access)
    }

    /// Refuses what could change the variable of a `for` statement (ISO 7185 §6.8.3.9).
    pub(in crate::pascal) fn threaten(&mut self, variable: &Declaration, at: Span) {
        let name = &variable.name;
        if let Some(&(_, heading)) = self.controls.iter().find(|it| it.0 == variable.id) {
            self.builder
                .error(
                    codes::MISUSED_NAME,
                    at,
                    format!("`{name}` cannot be changed inside its own `for` loop"),
                )
                .related(Anchor::Span(heading), "the loop counts with it");
        } else if self.is_iso
            && variable.id.unit != self.builder.block().unit
            && self.hidden_beside(variable, &hidden::control(&variable.key)).is_some()
        {
            let message = format!(
                "`{name}` controls a `for` loop of its block, so no routine there may change it"
            );
            self.builder.error(codes::MISUSED_NAME, at, message).declared(variable.id);
        }
    }

    pub(in crate::pascal) fn load(&mut self, access: Access) -> Expr {
        match access.character {
            Some(position) => {
                let at = access.place.span;
                self.char_at(code::load(access.place), position, at)
            }
            None => {
                let value = code::load(self.as_whole(access.place));
                self.expect_alive(value)
            }
        }
    }

    /// To ISO 7185 a dangling pointer has no value, so even copying or comparing it is an error.
    /// A debugger may still look at one.
    fn expect_alive(&mut self, pointer: Expr) -> Expr {
        let is_checked = self.is_iso && self.builder.block().unit != UnitId::WATCH;
        let (true, Type::Pointer(pointee)) = (is_checked, &pointer.ty) else { return pointer };
        let Some(ty) = self.target(pointee).filter(|it| it.cells() > 0) else { return pointer };
        let mut before = Vec::new();
        let pointer = self.reuse(pointer, &mut before);
        let object = Place::new(PlaceKind::Target(Box::new(pointer.clone())), ty, pointer.span);
        let is_some = code::test_against(BinaryOp::NotEqual, &pointer, 0);
        before.push(code::when(is_some, vec![code::evaluate(code::is_set(&object))]));
        pointer.after(before)
    }
}
