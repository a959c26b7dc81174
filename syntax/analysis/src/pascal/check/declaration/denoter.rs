//! Type denoters, except records.

use std::sync::Arc;

use blockscope_ir::{
    ArrayType, Constant, DeclarationKind, EnumerationType, Pointee, SmolStr, Span, Type,
};
use blockscope_tree::AstNode;
use blockscope_tree::pascal::ast;
use smol_str::format_smolstr;

use crate::binder::{Name, span};
use crate::pascal::check::Checker;
use crate::pascal::check::class::has_members;
use crate::pascal::check::names::name_of;
use crate::pascal::types::{self, SET_RANGE, SHORT_STRING_CAPACITY};
use crate::{Binding, Resolution, Role, codes};

/// Deeper types would exhaust the stack of whatever compares or prints them.
const MAX_DIMENSIONS: usize = 64;

impl Checker<'_, '_> {
    pub(in crate::pascal::check) fn ty(&mut self, ty: Option<ast::Type>) -> Type {
        self.named_ty(ty, None)
    }

    /// A type that, if it is a new one, is called `name` in messages.
    pub(in crate::pascal::check) fn named_ty(
        &mut self,
        ty: Option<ast::Type>,
        name: Option<SmolStr>,
    ) -> Type {
        let Some(ty) = ty else { return Type::Error };
        let at = span(&ty);
        match ty {
            ast::Type::Named(named) => self.named_type(&named),
            ast::Type::Enum(members) => self.enumeration(&members, name),
            ast::Type::Subrange(range) => self.subrange(&range, name),
            ast::Type::File(file) if file.is_untyped() => types::pointer::untyped_file(),
            ast::Type::Array(array) => self.array(&array, name),
            ast::Type::Record(record) if !has_members(&record) => {
                let outer = std::mem::replace(&mut self.open_record, name.clone());
                let record = self.record(&record, name);
                self.open_record = outer;
                record
            }
            ast::Type::Set(set) => self.set_type(&set),
            ast::Type::File(file) => self.file_type(&file, name),
            ast::Type::Pointer(pointer) => self.pointer(&pointer),
            ast::Type::String(string) => self.short_string(&string),
            ast::Type::Proc(routine) => {
                let result = routine.is_function().then(|| routine.result());
                let signature = self.signature(routine.param_list(), result).signature;
                match routine.is_method() {
                    true => {
                        types::class::method_pointer(types::formals(&signature), &signature.result)
                    }
                    false => Type::Routine(signature),
                }
            }
            ast::Type::ClassRef(reference) => self.class_reference_type(&reference),
            ast::Type::Distinct(distinct) => self.ty(distinct.base()),
            ast::Type::Class(_) | ast::Type::Helper(_) | ast::Type::Record(_) => {
                self.invalid_type(at, "a type with members must be given a name in a `type` part")
            }
            ast::Type::ConformantArray(_) => {
                self.invalid_type(at, "only a parameter can be a conformant array")
            }
        }
    }

    pub(in crate::pascal::check) fn type_called(&mut self, name: &Name) -> Type {
        let Some(binding) = self.resolve(name, Role::Mention) else { return Type::Error };
        self.as_type(&binding, name.span)
            .unwrap_or_else(|| self.misused(name, &binding, "not a type").ty)
    }

    pub(in crate::pascal::check) fn as_type(&self, binding: &Binding, at: Span) -> Option<Type> {
        match binding {
            Binding::Declared(it) if it.kind == DeclarationKind::Type => Some(it.ty.clone()),
            Binding::Builtin(it) => self.builtin_type(it.name, at),
            _ => None,
        }
    }

    /// A type that must be ordinal. `what` says what it is for.
    pub(in crate::pascal::check) fn ordinal_type(
        &mut self,
        ty: Option<ast::Type>,
        what: &str,
    ) -> Type {
        let Some(at) = ty.as_ref().map(span) else { return Type::Error };
        let ty = self.ty(ty);
        if ty.is_ordinal() || ty.is_error() {
            return ty;
        }
        self.builder
            .error(codes::INVALID_DECLARATION, at, format!("{what} cannot be of type `{ty}`"))
            .help("it must be ordinal: an integer, character, Boolean, enumeration or subrange");
        Type::Error
    }

    pub(in crate::pascal::check) fn invalid_type(
        &mut self,
        at: Span,
        message: impl Into<String>,
    ) -> Type {
        self.builder.error(codes::INVALID_DECLARATION, at, message);
        Type::Error
    }

    fn enumeration(&mut self, written: &ast::EnumType, name: Option<SmolStr>) -> Type {
        let mut named: Vec<(Name, i64)> = Vec::new();
        for (member, value) in written.members() {
            let (member, last) = (name_of(&member), named.last().map(|it| it.1));
            let given = value
                .and_then(|it| self.ordinal_constant(Some(it), Some(&Type::Integer), member.span));
            let next = last.map_or(0, |it| it + 1);
            let mut ordinal = given.map_or(next, |it| it.0);
            if last.is_some_and(|last| ordinal <= last) || i32::try_from(ordinal).is_err() {
                self.invalid_type(
                    member.span,
                    "the values of an enumeration must increase, and fit in an `integer`",
                );
                ordinal = next;
            }
            named.push((member, ordinal));
        }
        if named.is_empty() {
            return Type::Error;
        }
        let (id, members) = (
            self.builder.new_type_id(),
            named.iter().map(|(name, ordinal)| (name.text.clone(), *ordinal)),
        );
        let least_size = self.switches_at(span(written)).enumeration_size.unwrap_or(4);
        let of = name.as_ref().map(|name| format!(": {name}")).unwrap_or_default();
        let ty = Type::Enumeration(Arc::new(EnumerationType {
            id,
            name,
            members: members.collect(),
            least_size,
        }));
        for (name, ordinal) in named {
            let (description, whole) =
                (format_smolstr!("const {}{of} = {ordinal}", name.text), name.span);
            let kind = DeclarationKind::Constant(Constant::Integer(ordinal));
            self.declare(name, kind, ty.clone(), description, whole);
        }
        ty
    }

    fn subrange(&mut self, range: &ast::SubrangeType, name: Option<SmolStr>) -> Type {
        let at = span(range);
        let Some((low, ty)) = self.ordinal_constant(range.lower(), None, at) else {
            return Type::Error;
        };
        let Some((high, _)) = self.ordinal_constant(range.upper(), Some(&ty), at) else {
            return Type::Error;
        };
        if low > high {
            let [low, high] = [low, high].map(|it| ty.show_ordinal(it));
            return self.invalid_type(at, format!("this range is empty: {low} comes after {high}"));
        }
        types::subrange(self.builder.new_type_id(), name, &ty, (low, high))
    }

    fn array(&mut self, array: &ast::ArrayType, mut name: Option<SmolStr>) -> Type {
        let mut indices: Vec<_> =
            array.indexes().map(|it| self.ordinal_type(Some(it), "an array's index")).collect();
        let mut element = self.enclosing_record(array).unwrap_or_else(|| self.ty(array.element()));
        let is_broken = array.has_indexes() && indices.is_empty();
        if is_broken || element.is_error() || indices.iter().any(Type::is_error) {
            return Type::Error;
        }
        if indices.len() + std::iter::successors(Some(&element), |it| it.element()).count()
            > MAX_DIMENSIONS
        {
            let message = format!("an array can have fewer than {MAX_DIMENSIONS} dimensions");
            return self.invalid_type(span(array), message);
        }
        if !array.has_indexes() {
            return Type::Dynamic(Arc::new(element));
        }
        while let Some(index) = indices.pop() {
            let (id, packed) = (self.builder.new_type_id(), array.is_packed());
            let name = name.take_if(|_| indices.is_empty());
            element = Type::Array(Arc::new(ArrayType { id, name, index, element, packed }));
        }
        element
    }

    /// The placeholder for the record around a dynamic array, if its elements are of that type.
    fn enclosing_record(&mut self, array: &ast::ArrayType) -> Option<Type> {
        let Some(ast::Type::Named(named)) = array.element().filter(|_| !array.has_indexes()) else {
            return None;
        };
        let record = self.open_record.clone()?;
        let name = self.type_name(&named).filter(|it| it.text.eq_ignore_ascii_case(&record))?;
        let &(_, declaration) = self.pending_types.get(&name.key)?;
        self.builder.note_use(name.span, Resolution::Declared(declaration), Role::Mention);
        Some(types::enclosing_record(record))
    }

    fn set_type(&mut self, set: &ast::SetType) -> Type {
        let base = self.ordinal_type(set.element(), "the members of a set");
        let Some((low, high)) = base.bounds() else { return Type::Error };
        if low < SET_RANGE.0 || high > SET_RANGE.1 {
            self.builder
                .error(
                    codes::INVALID_DECLARATION,
                    span(set),
                    format!("`{base}` has too many values for a set"),
                )
                .help("the ordinal numbers of a set's members must be between 0 and 255");
            return Type::Error;
        }
        let base = types::distinct(self.builder.new_type_id(), &base);
        Type::Set { base: Arc::new(base), packed: set.is_packed() }
    }

    fn file_type(&mut self, file: &ast::FileType, name: Option<SmolStr>) -> Type {
        let (component, at) = (self.ty(file.element()), span(file));
        let has_no_size = |ty: &Type| {
            matches!(ty, Type::String { capacity: None } | Type::Dynamic(_) | Type::Routine(_))
        };
        if types::contains_file(&component) {
            self.invalid_type(at, "a file cannot hold files")
        } else if types::contains(&component, has_no_size) {
            self.invalid_type(at, "a file cannot hold long strings, dynamic arrays or routines")
        } else if component.cells() > types::layout::MAX_COMPONENT_CELLS {
            self.invalid_type(at, "the components of this file are too large")
        } else if component.is_error() {
            Type::Error
        } else {
            types::file(self.builder.new_type_id(), name, component, file.is_packed())
        }
    }

    fn pointer(&mut self, pointer: &ast::PointerType) -> Type {
        let (Some(target), id) = (pointer.target(), self.builder.new_type_id()) else {
            return Type::Error;
        };
        let Some(name) = self.type_name(&target) else {
            let ty = self.named_type(&target);
            return if ty.is_error() {
                ty
            } else {
                Type::Pointer(Arc::new(Pointee::Known { id, ty }))
            };
        };
        // In ISO 7185 a field's name hides a type's in the whole record.
        let is_field = self.pending_names.iter().skip(1).any(|it| it.contains_key(&name.key));
        if let Some((text, declaration)) =
            self.pending_types.get(&name.key).filter(|_| !is_field).cloned()
        {
            self.builder.note_use(name.span, Resolution::Declared(declaration), Role::Mention);
            return Type::Pointer(Arc::new(Pointee::Declared { id, name: text, declaration }));
        }
        Type::Pointer(Arc::new(match (self.type_called(&name), self.builder.find(&name.key)) {
            (Type::Error, _) => return Type::Error,
            (_, Some(Binding::Declared(it))) => {
                Pointee::Declared { id, name: it.name.clone(), declaration: it.id }
            }
            (ty, _) => Pointee::Known { id, ty },
        }))
    }

    fn short_string(&mut self, string: &ast::StringType) -> Type {
        let at = span(string);
        if let Some(word) =
            string.syntax().children().find_map(ast::NameRef::cast).filter(|_| !self.is_iso)
        {
            self.resolve(&name_of(&word), Role::Mention);
        }
        match self.ordinal_constant(string.capacity(), Some(&Type::Integer), at) {
            Some((capacity, _)) if (1..=SHORT_STRING_CAPACITY.into()).contains(&capacity) => {
                Type::String { capacity: Some(capacity as u32) }
            }
            Some(_) => {
                self.invalid_type(at, "the length of a short string must be between 1 and 255")
            }
            None => Type::Error,
        }
    }
}
