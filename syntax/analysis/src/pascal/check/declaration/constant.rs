//! Constants, typed constants and initial values.

use blockscope_ir::{Constant, DeclarationKind, RecordType, Span, Type};
use blockscope_tree::pascal::ast;
use smol_str::format_smolstr;

use crate::binder::{NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::typed::{Expr, ExprKind, InitialValue, Initializer};
use crate::pascal::types;
use crate::{Role, codes};

impl Checker<'_, '_> {
    /// Declares a constant. A typed one, or one that only the running program can compute, is a
    /// variable and needs an initializer.
    pub(in crate::pascal::check) fn constant_declaration(
        &mut self,
        written: &ast::ConstDecl,
    ) -> Option<Initializer> {
        let name = name_of(&written.name()?);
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
                if let Some(known) = self.stored_value(&value) {
                    self.declare(
                        name,
                        DeclarationKind::Constant(known),
                        value.ty,
                        description,
                        whole,
                    );
                    return None;
                }
                (types::of_value(&value.ty), Some(value), description)
            }
        };
        let kind = if self.is_routine { DeclarationKind::Own } else { DeclarationKind::Variable };
        let read_only = value.is_some() || self.switches_at(whole).protects_constants();
        let new = NewDeclaration::new(name, kind, ty, description, whole);
        let variable = self.declare_new(NewDeclaration { read_only, ..new });
        let value = match value {
            Some(value) => InitialValue::Single(value),
            None => self.initial_value(written.value()?, &variable.ty),
        };
        Some(Initializer::Value { variable, span: at, value })
    }

    /// A constant's value as its declaration holds it. For a set that is its members, as bytes.
    fn stored_value(&self, value: &Expr) -> Option<Constant> {
        match value.ty {
            Type::Error => Some(Constant::Integer(0)),
            Type::Set { .. } => self.evaluator().constant_set(value),
            _ => match self.evaluate(value)? {
                Constant::Real(real) if value.ty == types::SINGLE => {
                    Some(Constant::Real(f64::from(real as f32)))
                }
                other => Some(other),
            },
        }
    }

    pub(super) fn initial_value(&mut self, value: ast::Expr, ty: &Type) -> InitialValue {
        let at = span(&value);
        let (element, written): (_, Vec<_>) = match (ty, ty.element(), &value) {
            (Type::Error, ..) => return InitialValue::Single(Expr::error(at)),
            (Type::Record(record), _, ast::Expr::Record(values)) => {
                let initial = self.field_values(record, values);
                if let InitialValue::Fields(fields) = &initial
                    && fields.iter().any(|it| blockscope_ir::union::member(ty, it.0).is_some())
                {
                    self.unsupported(at, "an initial value for this variant").help(
                        "it shares its bytes with another variant; assign to it in a statement",
                    );
                }
                return initial;
            }
            (_, Some(element), ast::Expr::List(list)) => (element, list.elements().collect()),
            (_, Some(element), ast::Expr::Paren(one)) => {
                (element, one.inner().into_iter().collect())
            }
            _ => {
                let value = self.value_as(Some(value), ty, at);
                return InitialValue::Single(self.expect_static(value));
            }
        };
        if let Type::Array(array) = ty
            && array.length() != written.len() as u64
        {
            let message = format!(
                "the array has {} elements, but this list has {}",
                array.length(),
                written.len()
            );
            return InitialValue::Single(self.mismatch(at, message));
        }
        InitialValue::Elements(
            written.into_iter().map(|it| self.initial_value(it, element)).collect(),
            at,
        )
    }

    fn field_values(&mut self, record: &RecordType, values: &ast::RecordExpr) -> InitialValue {
        let fields = values.fields().filter_map(|written| {
            let field = self.field_named(record, &name_of(&written.name()?), Role::Write)?;
            Some((field, self.initial_value(written.value()?, &record.fields[field as usize].ty)))
        });
        InitialValue::Fields(fields.collect())
    }

    /// Reports a value that depends on a variable, a call, or input.
    fn expect_static(&mut self, value: Expr) -> Expr {
        let varies = |it: &Expr| match &it.kind {
            ExprKind::Variable(it) => {
                self.is_iso || !it.read_only || matches!(it.kind, DeclarationKind::Parameter(_))
            }
            ExprKind::Call(_) => true,
            ExprKind::Builtin(meaning, _) => meaning.is_impure(),
            _ => false,
        };
        // The address of a variable outside all routines is fixed.
        let is_local = |it: &Expr| {
            it.as_entire_variable().is_some_and(|it| it.block_number > 0 && !it.read_only)
        };
        if let ExprKind::Coerce(inner) = &value.kind
            && let ExprKind::Address(variable) = &inner.kind
            && variable.find(&is_local).is_none()
        {
            return value;
        }
        let is_not_iso_constant = self.is_iso
            && (types::is_nil(&value.ty) || !value.is_error() && self.evaluate(&value).is_none());
        match value.find(&varies).map(|it| it.span).or(is_not_iso_constant.then_some(value.span)) {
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

    /// The value of a constant expression, or `None` after an error has been reported.
    pub(in crate::pascal::check) fn expect_constant(&mut self, value: &Expr) -> Option<Constant> {
        if value.is_error() {
            return None;
        }
        let known = self.evaluate(value);
        if known.is_none() {
            self.not_constant(value.span);
        }
        known
    }

    /// An ordinal constant and its type, which must be compatible with `like` if that is given.
    pub(in crate::pascal::check) fn ordinal_constant(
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
