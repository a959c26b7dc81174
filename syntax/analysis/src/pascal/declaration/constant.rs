//! Constants, typed constants and initial values.

use blockscope_ir::native::Precision;
use blockscope_ir::visit::Node;
use blockscope_ir::{Constant, DeclarationKind, Expr, ExprKind, Native, Place, Span, Stmt, Type};
use blockscope_tree::pascal::ast;
use smol_str::format_smolstr;

use crate::binder::{NewDeclaration, span};
use crate::pascal::names::{name_of, quote};
use crate::pascal::{Lowering, code, types};
use crate::{Role, codes};

impl Lowering<'_, '_> {
    pub(super) fn constant_declaration(&mut self, written: &ast::ConstDecl, code: &mut Vec<Stmt>) {
        let Some(name) = written.name().map(|it| name_of(&it)) else { return };
        let (whole, at, quoted) = (span(written), name.span, quote(written.value().as_ref()));
        let (ty, value, description) = match written.ty() {
            Some(ty) => {
                let description =
                    format_smolstr!("const {}: {} = {quoted}", name.text, quote(Some(&ty)));
                let ty = self.ty(Some(ty));
                (self.storable(ty, whole), None, description)
            }
            None => {
                let description = format_smolstr!("const {} = {quoted}", name.text);
                let value = self.value(written.value(), whole);
                let value = self.expect_static(value);
                let known = match value.ty {
                    Type::Error => Some(Constant::Integer(0)),
                    Type::Set { .. } => {
                        self.fold_set(&value).map(|it| Constant::Text(it.into_iter().collect()))
                    }
                    _ => self.fold(&value),
                };
                if let Some(known) = known {
                    let (known, ty) = match known {
                        Constant::Real(real) if !self.is_iso => {
                            let size = self.precision(&value);
                            let real = if size == Precision::Single {
                                f64::from(real as f32)
                            } else {
                                real
                            };
                            (Constant::Real(real), Type::Float(size))
                        }
                        other => (other, value.ty),
                    };
                    self.declare(name, DeclarationKind::Constant(known), ty, description, whole);
                    return;
                }
                (value.ty.clone(), Some(value), description)
            }
        };

        // A typed constant, or a value that only the machine can work out, needs storage. In a routine
        // that is shared by all calls, and is filled by the first.
        let is_local = self.is_routine;
        let kind = if is_local { DeclarationKind::Own } else { DeclarationKind::Variable };
        let read_only = value.is_some() || self.switches_at(whole).protects_constants;
        let new = NewDeclaration::new(name, kind, ty, description, whole);
        let place = Place::variable(&self.declare_new(NewDeclaration { read_only, ..new }), at);
        let mut filling = Vec::new();
        match (value, written.value()) {
            (Some(value), _) => filling.push(code::set(&place, value)),
            (None, Some(value)) => self.initialise(&place, value, &mut filling),
            (None, None) => {}
        }
        if is_local {
            let is_filled =
                Place::variable(&self.builder.internal(DeclarationKind::Own, Type::Boolean), at);
            filling.push(code::set(&is_filled, Expr::boolean(true, at)));
            filling = vec![code::when(code::not(is_filled.load()), filling)];
        }
        code.extend(filling);
    }

    pub(super) fn initialise(&mut self, place: &Place, value: ast::Expr, code: &mut Vec<Stmt>) {
        let at = span(&value);
        let elements: Vec<_> = match (&place.ty, &value) {
            (Type::Error, _) => return,
            (Type::Record(_), ast::Expr::Record(record)) => {
                return self.initialise_record(place, record, code);
            }
            (Type::Array(_) | Type::Dynamic(_), ast::Expr::List(list)) => list.elements().collect(),
            (Type::Array(_) | Type::Dynamic(_), ast::Expr::Paren(one)) => {
                one.inner().into_iter().collect()
            }
            _ => {
                let value = self.value_for(Some(value), &place.ty, at);
                let value = self.converted(self.worked_out(value), &place.ty);
                return code.push(code::set(place, self.expect_static(value)));
            }
        };
        let mut first = 0;
        match &place.ty {
            Type::Array(array) if array.length() != elements.len() as u64 => {
                let message = format!(
                    "the array has {} elements, but this list has {}",
                    array.length(),
                    elements.len()
                );
                self.builder.error(codes::TYPE_MISMATCH, at, message);
                return;
            }
            Type::Array(array) => first = array.bounds().0,
            _ => code.push(code::set(
                place,
                code::new_array(&place.ty, Expr::integer(elements.len() as i64, at), None),
            )),
        }
        for (offset, element) in (0..).zip(elements) {
            let index = Expr::integer(first + offset, at);
            self.initialise(&code::element(place.clone(), index), element, code);
        }
    }

    fn initialise_record(
        &mut self,
        record: &Place,
        values: &ast::RecordExpr,
        code: &mut Vec<Stmt>,
    ) {
        code.push(code::set(record, code::zero(&record.ty, record.span)));
        for written in values.fields() {
            let name = written.name().map(|it| name_of(&it));
            let field = name.and_then(|name| self.field_named(&record.ty, &name, Role::Write));
            if let (Some(field), Some(value)) = (field, written.value()) {
                self.initialise(&code::field(record, field), value, code);
            }
        }
    }

    /// Refuses a value that depends on a variable, a call or the outside.
    fn expect_static(&mut self, value: Expr) -> Expr {
        let mut varying = None;
        Node::Expr(&value).walk(&mut |node| {
            let at = match node {
                Node::Place(place) => {
                    let variable = place.as_variable().and_then(|id| self.builder.declaration(id));
                    let is_formal =
                        variable.is_some_and(|it| matches!(it.kind, DeclarationKind::Parameter(_)));
                    variable
                        .filter(|it| {
                            !it.is_internal() && (!it.read_only || is_formal || self.is_iso)
                        })
                        .map(|_| place.span)
                }
                Node::Expr(Expr {
                    kind: ExprKind::Call(_) | ExprKind::Native(Native::File(_), _),
                    span,
                    ..
                }) => Some(*span),
                _ => None,
            };
            varying = varying.or(at);
        });
        let is_refused = self.is_iso
            && (types::is_nil(&value.ty) || !value.ty.is_error() && self.fold(&value).is_none());
        match varying.or(is_refused.then_some(value.span)) {
            Some(at) => self.not_constant(at),
            None => value,
        }
    }

    fn not_constant(&mut self, at: Span) -> Expr {
        self.builder
            .error(codes::INVALID_CONSTANT, at, "a constant is needed here")
            .help("its value must be known before the program runs");
        Expr::error(at)
    }

    /// The value of a constant expression, or `None` once something is reported.
    pub(in crate::pascal) fn expect_constant(&mut self, value: &Expr) -> Option<Constant> {
        let known = self.fold(value);
        if known.is_none() && !value.ty.is_error() {
            self.not_constant(value.span);
        }
        known.filter(|_| !value.ty.is_error())
    }

    /// An ordinal constant and its type, which must be compatible with `like` if that is given.
    pub(in crate::pascal) fn ordinal_constant(
        &mut self,
        expr: Option<ast::Expr>,
        like: Option<&Type>,
        near: Span,
    ) -> Option<(i64, Type)> {
        let value = self.value(expr, near);
        let value = match like {
            Some(like) => self.expect_like(value, like),
            None => self.expect_ordinal(value),
        };
        match self.expect_constant(&value)? {
            Constant::Integer(known) => Some((known, value.ty)),
            _ => None,
        }
    }
}
