//! Selectors: array elements, fields, pointer dereferences and file buffers.

use std::sync::Arc;

use blockscope_ir::{DescriptorType, RecordType, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind};

use crate::binder::{Name, span, suggest};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;
use crate::{Fix, Resolution, Role, codes};

/// How many fields an error about an unknown one lists.
const LISTED_FIELDS: usize = 12;

impl Checker<'_, '_> {
    pub(in crate::pascal::check) fn indexed(
        &mut self,
        mut array: Expr,
        element: &ast::IndexExpr,
    ) -> Expr {
        let at = span(element);
        let (mut subscripts, mut is_first) = (element.subscripts().peekable(), true);
        while let Some(next) = subscripts.peek().map(span) {
            if let Some(ast::Expr::Range(range)) = subscripts.peek().cloned() {
                subscripts.next();
                array = self.slice(array, &range, element);
                continue;
            }
            if self.takes_subscript(&array.ty) {
                let index = self.value_as(subscripts.next(), &Type::Integer, at);
                (array, is_first) = (self.pointer_element(array, index, at), false);
                continue;
            }
            let index_types = match &array.ty {
                Type::Descriptor(_) => types::indices(&array.ty).to_vec(),
                Type::Array(it) => vec![it.index.clone()],
                Type::Dynamic(_) => vec![Type::Integer],
                ty if types::wide::is_string(ty) => vec![Type::Integer],
                Type::String { .. } if !self.is_iso => vec![Type::Integer],
                _ => {
                    self.report_not_array(&array, (!is_first).then_some(next));
                    subscripts.for_each(|it| _ = self.value(Some(it), at));
                    return Expr::error(at);
                }
            };
            let indices = index_types.iter().zip(&mut subscripts).map(|(ty, subscript)| {
                let index = self.value(Some(subscript), at);
                self.expect_like(index, ty)
            });
            (array, is_first) = (subscripted(array, indices.collect(), at), false);
        }
        array
    }

    fn slice(&mut self, array: Expr, range: &ast::RangeExpr, whole: &ast::IndexExpr) -> Expr {
        let (at, index) = (span(whole), types::index_type(&array.ty));
        let ends = [range.lower(), range.upper()].map(|it| self.value(it, at));
        let is_argument =
            whole.syntax().parent().is_some_and(|it| it.kind() == SyntaxKind::ARG_LIST);
        let ty = match array.ty.element() {
            _ if array.is_error() => return Expr::error(at),
            Some(it) if is_argument && types::indices(&array.ty).len() < 2 => {
                Type::descriptor(it.clone(), Some(1))
            }
            _ => {
                return self
                    .mismatch(at, "a slice must be of an array, and be passed for an open array");
            }
        };
        let range = ends.map(|it| self.expect_like(it, &index)).into();
        Expr::new(ExprKind::Slice { array: Box::new(array), range }, ty, at)
    }

    /// `surplus` is the subscript that is one too many, if the array has taken some already.
    fn report_not_array(&mut self, value: &Expr, surplus: Option<Span>) {
        if value.is_error() {
            return;
        }
        if let Some(surplus) = surplus {
            let message = "the array has fewer dimensions than it is given subscripts";
            self.builder.error(codes::SUBSCRIPT_COUNT, surplus, message);
            return;
        }
        let message =
            format!("only an array takes a subscript, but this is {}", types::noun(&value.ty));
        let fix = self.missing_caret(value, |it| it.element().is_some());
        self.builder.error(codes::TYPE_MISMATCH, value.span, message).fixes.extend(fix);
    }

    /// The fix that adds `^`, if the operand points to the kind of value that was needed.
    pub(in crate::pascal::check) fn missing_caret(
        &self,
        operand: &Expr,
        is_needed: fn(&Type) -> bool,
    ) -> Option<Fix> {
        self.relations().pointee(&operand.ty).filter(is_needed)?;
        let edits = vec![(Span::empty(operand.span.end()), "^".to_owned())];
        Some(Fix { title: "Follow the pointer with `^`".to_owned(), edits, is_safe: false })
    }

    /// A field of a plain record.
    pub(in crate::pascal::check) fn selected(
        &mut self,
        record: Expr,
        name: &Name,
        role: Role,
        at: Span,
    ) -> Expr {
        let index = match &record.ty {
            Type::Error => None,
            Type::Record(ty) if types::is_record(&record.ty) => self.field_named(ty, name, role),
            other => {
                let noun = types::noun(other);
                let message =
                    format!("only a record has fields, but `.{}` follows {noun}", name.text);
                let fix = self.missing_caret(&record, types::is_record);
                let diagnostic = self.builder.error(codes::TYPE_MISMATCH, name.span, message);
                diagnostic.fixes.extend(fix);
                if let Type::Pointer(_) = other {
                    diagnostic.help(format!("follow the pointer first: `^.{}`", name.text));
                }
                None
            }
        };
        index.map_or(Expr::error(at), |index| self.with_class_type(field(record, index, role, at)))
    }

    /// The position of a record's field. Records the use, or reports an error.
    pub(in crate::pascal::check) fn field_named(
        &mut self,
        record: &RecordType,
        name: &Name,
        role: Role,
    ) -> Option<u32> {
        if let Some(index) = record.position(&name.text) {
            if let Some(declaration) = record.fields[index as usize].declaration {
                self.builder.note_use(name.span, Resolution::Declared(declaration), role);
            }
            return Some(index);
        }
        let mut named = (0..).zip(&record.fields).filter(|(_, it)| !it.name.is_empty());
        let record =
            record.name.as_ref().map_or("this record".to_owned(), |name| format!("`{name}`"));
        let meant = suggest::closest(&name.text, named.clone(), |it| &it.1.name);
        let listed: Vec<_> =
            named.by_ref().take(LISTED_FIELDS).map(|(_, it)| format!("`{}`", it.name)).collect();
        let message = format!("{record} has no field `{}`", name.text);
        let diagnostic = self.builder.error(codes::UNDECLARED_NAME, name.span, message);
        if let Some((_, field)) = meant {
            diagnostic.suggest(&field.name);
        } else if !listed.is_empty() {
            let more = named.next().map_or("", |_| " and more");
            diagnostic.help(format!("it has {}{more}", listed.join(", ")));
        }
        None
    }

    pub(super) fn dereferenced(&mut self, written: &ast::DerefExpr) -> Expr {
        let at = span(written);
        let base = self.value(written.base(), at);
        if let Some(component) = types::component(&base.ty).filter(|_| base.is_variable()).cloned()
        {
            return Expr::new(ExprKind::Buffer(Box::new(base)), component, at);
        }
        if self.is_iso && matches!(base.ty, Type::Pointer(_)) && !base.is_variable() {
            return self.mismatch(base.span, "in ISO 7185 only a variable can be followed by `^`");
        }
        let untyped = || base.ty.is_untyped_pointer().then(types::pointer::untyped);
        if let Some(ty) = self.relations().pointee(&base.ty).or_else(untyped) {
            return Expr::new(ExprKind::Deref(Box::new(base)), ty, at);
        }
        if !base.is_error() {
            let noun = types::noun(&base.ty);
            let message =
                format!("only a pointer or a file can be followed by `^`, but this is {noun}");
            let diagnostic = self.builder.error(codes::TYPE_MISMATCH, at, message);
            if let Some(caret) = written.syntax().last_token() {
                diagnostic
                    .fix(format!("Remove `{caret}`"), vec![(caret.text_range(), String::new())]);
            }
        }
        Expr::error(at)
    }
}

pub(in crate::pascal::check) fn field(record: Expr, index: u32, role: Role, at: Span) -> Expr {
    if let Some(union) = blockscope_ir::union::member(&record.ty, index) {
        let bytes = Box::new(field(record, union.carrier, role, at));
        return field(
            Expr::new(ExprKind::Overlay(bytes), union.variant, at),
            union.index,
            role,
            at,
        );
    }
    let ty = types::field_type(&record.ty, index);
    Expr::new(
        ExprKind::Field { record: Box::new(record), index, is_read: role == Role::Read },
        ty,
        at,
    )
}

/// A conformant array takes several subscripts at once, and any other array or string takes one.
fn subscripted(array: Expr, mut indices: Vec<Expr>, at: Span) -> Expr {
    let character =
        if types::wide::is_string(&array.ty) { types::wide::character() } else { Type::Char };
    let (element, array) = (array.ty.element().cloned().unwrap_or(character), Box::new(array));
    let Type::Descriptor(shape) = &array.ty else {
        return Expr::new(
            ExprKind::Element { array, index: Box::new(indices.remove(0)) },
            element,
            at,
        );
    };
    let ty = match &types::indices(&array.ty)[indices.len()..] {
        [] => element,
        rest => Type::Descriptor(Arc::new(DescriptorType {
            element,
            indices: Some(rest.to_vec()),
            packed: shape.packed,
        })),
    };
    Expr::new(ExprKind::Subscripts { array, indices }, ty, at)
}
