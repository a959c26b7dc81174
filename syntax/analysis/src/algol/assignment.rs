//! Assignments, and the places that can be assigned to.

use blockscope_ir::{DeclarationKind, Expr, Place, PlaceKind, Span, Stmt, StmtKind, Type};
use blockscope_tree::algol::ast;

use super::{Lowering, is_compatible, is_simple, name_of, noun, span};
use crate::binder::Name;
use crate::{Binding, Role, codes};

impl Lowering<'_, '_> {
    pub(super) fn assign(
        &mut self,
        targets: impl Iterator<Item = ast::Expr>,
        value: Option<ast::Expr>,
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let targets: Vec<_> = targets.filter_map(|target| self.place(Some(target))).collect();
        let value = self.value(value, at);
        let mut known = targets.iter().filter(|target| target.ty != Type::Any);
        let ty = known.next().map(|first| first.ty.clone());
        let is_mixed = known.any(|other| Some(&other.ty) != ty.as_ref());
        if is_mixed {
            return self.assign_in_turn(targets, value, at, code);
        }
        let value = match ty {
            Some(ty) => self.assigned(value, &ty),
            None => value,
        };
        code.push(Stmt::new(StmtKind::Assign { targets, value }, at));
    }

    /// The Report requires all left parts to have one type, but most compilers accepted `x := i :=
    /// 2.7`. As in GNU MARST, each left part gets the value of the one on its right.
    fn assign_in_turn(
        &mut self,
        mut targets: Vec<Place>,
        mut value: Expr,
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        for target in &mut targets {
            if let PlaceKind::Subscript { indices, .. } = &mut target.kind {
                *indices = indices.drain(..).map(|index| self.builder.save(index, code)).collect();
            }
        }
        for target in targets.into_iter().rev() {
            if target.ty != Type::Any {
                value = self.assigned(value, &target.ty);
            }
            value = self.builder.save(value, code);
            code.push(Stmt::assign(target, value.clone(), at));
        }
    }

    /// Converts a value for assignment to a variable of type `ty`.
    pub(super) fn assigned(&mut self, value: Expr, ty: &Type) -> Expr {
        if is_compatible(&value.ty, ty) {
            return value.convert(ty.clone());
        }
        let message = format!("{} cannot be assigned to a variable of type {ty}", noun(&value.ty));
        self.builder.error(codes::TYPE_MISMATCH, value.span, message);
        Expr::error(value.span)
    }

    /// A left part, or `None` after an error has been reported.
    pub(super) fn place(&mut self, target: Option<ast::Expr>) -> Option<Place> {
        match target? {
            ast::Expr::Name(name) => self.named_place(&name_of(&name)),
            ast::Expr::Index(element) => self.element(&element, Role::Write),
            other => {
                if !self.value(Some(other.clone()), span(&other)).ty.is_error() {
                    self.builder.error(
                        codes::MISUSED_NAME,
                        span(&other),
                        "only a variable can be assigned to",
                    );
                }
                None
            }
        }
    }

    fn named_place(&mut self, name: &Name) -> Option<Place> {
        let binding = self.resolve(name, Role::Write)?;
        let problem = match &binding {
            Binding::Declared(it)
                if it.is_variable() && (is_simple(&it.ty) || it.ty == Type::Any) =>
            {
                return Some(Place::variable(it, name.span));
            }
            Binding::Declared(it) if matches!(it.ty, Type::Descriptor(_)) => {
                "whose elements are assigned one at a time"
            }
            Binding::Declared(it) if matches!(it.kind, DeclarationKind::Routine(_)) => {
                match self.builder.result_of(it) {
                    Some(result) => return Some(Place::variable(&result, name.span)),
                    None if it.signature().is_some_and(|it| it.result == Type::Void) => {
                        "which has no type, and so no result to assign"
                    }
                    None => "whose result can be assigned only inside its own body",
                }
            }
            _ => "which cannot be assigned to",
        };
        self.misused(name, &binding, problem);
        None
    }
}
