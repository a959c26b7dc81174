//! Record types, and the layout of their fields.
//!
//! Under ISO 7185 variants do not overlap, and hidden fields support the run-time checks: a
//! selector where there is no tag, then the variant that `new` has fixed, and a zero-sized marker
//! in each variant so that empty ones are known too.

use std::sync::Arc;

use blockscope_ir::{DeclId, DeclarationKind, Field, RecordType, SmolStr, Span, Type, Variant};
use blockscope_tree::pascal::ast;
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use crate::binder::{NewDeclaration, span};
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::check::statement::case::Choices;
use crate::pascal::types;

#[derive(Default)]
pub(in crate::pascal::check) struct Fields {
    pub(in crate::pascal::check) fields: Vec<Field>,
    names: FxHashMap<SmolStr, DeclId>,
    /// The first free cell in the current variant.
    next: u64,
}

impl Fields {
    /// The fields that a descendant of a type starts with.
    pub(in crate::pascal::check) fn inherited(parent: &Type) -> Fields {
        Fields { fields: types::fields(parent).to_vec(), next: parent.cells(), ..Fields::default() }
    }

    fn add(
        &mut self,
        name: SmolStr,
        declaration: Option<DeclId>,
        ty: Type,
        variant: Option<&Variant>,
    ) {
        let offset = self.next;
        self.next = offset.saturating_add(ty.cells());
        self.fields.push(Field { name, declaration, ty, offset, variant: variant.cloned() });
    }

    pub(in crate::pascal::check) fn add_internal(&mut self, ty: Type, variant: Option<&Variant>) {
        self.add(SmolStr::default(), None, ty, variant);
    }

    /// Gives each field cells of its own.
    fn remove_overlap(&mut self) {
        self.next = 0;
        for field in &mut self.fields {
            field.offset = self.next;
            self.next = self.next.saturating_add(field.ty.cells());
        }
    }
}

impl Checker<'_, '_> {
    pub(super) fn record(&mut self, record: &ast::RecordType, name: Option<SmolStr>) -> Type {
        let (mut fields, mut names) = (Fields::default(), Vec::new());
        field_names(record.field_list(), &mut names);
        self.in_region(names.into_iter(), |this| {
            this.field_list(record.field_list(), None, &mut fields)
        });
        let is_packed = record.is_packed() || self.switches_at(span(record)).packs_records;
        Type::Record(Arc::new(self.record_of(fields, name, is_packed)))
    }

    pub(in crate::pascal::check) fn record_of(
        &mut self,
        mut fields: Fields,
        name: Option<SmolStr>,
        is_packed: bool,
    ) -> RecordType {
        // A reference that the collector follows must not overlap a number.
        let is_reference = |ty: &Type| {
            matches!(
                ty,
                Type::String { .. } | Type::Dynamic(_) | Type::Routine(_) | Type::Pointer(_)
            ) || types::component(ty).is_some()
        };
        if self.checks_variants()
            || fields.fields.iter().any(|it| types::contains(&it.ty, is_reference))
        {
            fields.remove_overlap();
        }
        RecordType::new(self.builder.new_type_id(), name, fields.fields, is_packed)
    }

    fn field_list(
        &mut self,
        list: Option<ast::FieldList>,
        variant: Option<&Variant>,
        fields: &mut Fields,
    ) {
        let Some(list) = list else { return };
        list.fields().for_each(|group| self.field_group(&group, variant, fields));
        if let Some(part) = list.variant_part() {
            self.variant_part(&part, variant, fields);
        }
    }

    pub(in crate::pascal::check) fn field_group(
        &mut self,
        group: &ast::FieldDecl,
        variant: Option<&Variant>,
        fields: &mut Fields,
    ) {
        let (ty, written) = (self.ty(group.ty()), quote(group.ty().as_ref()));
        for name in group.names() {
            self.field(&name, (&ty, &written), span(group), variant, fields);
        }
    }

    fn field(
        &mut self,
        name: &ast::Name,
        (ty, written): (&Type, &str),
        whole: Span,
        variant: Option<&Variant>,
        fields: &mut Fields,
    ) {
        let name = name_of(name);
        let description = format_smolstr!("{}: {written}", name.text);
        let new = NewDeclaration::new(
            name.clone(),
            DeclarationKind::Field,
            ty.clone(),
            description,
            whole,
        );
        let id = self.builder.declare_unscoped(new).id;
        if let Some(first) = fields.names.insert(name.key.clone(), id) {
            self.builder.duplicate(&name, first);
        }
        fields.add(name.text, Some(id), ty.clone(), variant);
    }

    pub(in crate::pascal::check) fn variant_part(
        &mut self,
        part: &ast::VariantPart,
        outer: Option<&Variant>,
        fields: &mut Fields,
    ) {
        let ty = self.ordinal_type(part.tag_type(), "the tag of a variant part");
        let selector =
            (self.checks_variants() || part.tag().is_some()).then_some(fields.fields.len() as u32);
        match part.tag() {
            Some(tag) => {
                let written = quote(part.tag_type().as_ref());
                self.field(&tag, (&ty, &written), span(&tag), outer, fields);
            }
            None if self.checks_variants() => fields.add_internal(ty.clone(), outer),
            None => {}
        }
        if self.checks_variants() {
            fields.add_internal(ty.clone(), outer);
        }

        let (start, mut choices) = (fields.next, Choices::default());
        for written in part.variants() {
            let values = self.choices(written.values(), &ty, &mut choices);
            let variant = selector.map(|selector| Variant { selector, values });
            fields.next = start;
            if self.checks_variants() {
                fields.add_internal(Type::Void, variant.as_ref());
            }
            self.field_list(written.field_list(), variant.as_ref().or(outer), fields);
        }
        if self.checks_variants()
            && let Some(bounds) = ty.bounds()
            && !choices.has_errors
        {
            let at = span(part);
            let (at, message) = match (choices.outside(bounds), choices.first_gap(bounds)) {
                (Some((value, at)), _) => (
                    at,
                    format!("{} is not a value of the tag's type `{ty}`", ty.show_ordinal(value)),
                ),
                (None, Some(value)) => {
                    (at, format!("no variant is given for {}", ty.show_ordinal(value)))
                }
                (None, None) => return,
            };
            self.builder
                .error(codes::INVALID_DECLARATION, at, message)
                .help("ISO 7185 requires exactly one variant for each value of the tag's type");
        }
    }
}

fn field_names(list: Option<ast::FieldList>, names: &mut Vec<ast::Name>) {
    let Some(list) = list else { return };
    names.extend(list.fields().flat_map(|group| group.names()));
    if let Some(part) = list.variant_part() {
        names.extend(part.tag());
        part.variants().for_each(|variant| field_names(variant.field_list(), names));
    }
}
