//! The definition of a type with members.
//!
//! Its members are read in two passes. The first takes the constants, types and fields, which give a
//! record or an object its type. The second takes the methods and properties, which may mention it.

use std::sync::Arc;

use blockscope_ir::{
    Class, ClassKind, DeclId, Declaration, DeclarationKind, Member, MemberKind, SmolStr, Span,
    Type, Visibility,
};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxNode};
use smol_str::format_smolstr;

use super::members_of;
use crate::binder::{MemberScope, Name, NewDeclaration, span};
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::check::declaration::record::Fields;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::typed::Initializer;
use crate::pascal::types::class;

/// A type whose members are being read.
pub(super) struct Definition {
    pub(super) id: DeclId,
    pub(super) class: Class,
    /// The type of its values, and so of `Self`.
    pub(super) ty: Type,
}

/// The parts of the syntax that all kinds of such types have.
struct Written {
    kind: ClassKind,
    ancestors: Vec<ast::NamedType>,
    members: Vec<ast::Member>,
    /// How a description shows it, without its members.
    summary: String,
}

impl Written {
    fn of(ty: &ast::Type) -> Option<Written> {
        let (kind, word, list, members): (_, _, _, Vec<_>) = match ty {
            ast::Type::Class(it) => {
                let (kind, word) = match it.kind() {
                    ast::ClassKind::Class => (ClassKind::Class, "class"),
                    ast::ClassKind::Object => (ClassKind::Object, "object"),
                    ast::ClassKind::Interface => (ClassKind::Interface, "interface"),
                };
                (kind, word, it.ancestor_list(), it.members().collect())
            }
            ast::Type::Helper(it) => {
                (ClassKind::Helper, "helper", it.ancestor_list(), it.members().collect())
            }
            ast::Type::Record(it) if has_members(it) => {
                (ClassKind::Record, "record", None, it.members().collect())
            }
            _ => return None,
        };
        let ancestors = list.iter().flat_map(ast::AncestorList::types).collect();
        Some(Written {
            kind,
            ancestors,
            members,
            summary: format!("{word}{}", quote(list.as_ref())),
        })
    }
}

/// Whether a record has more than plain fields.
pub(in crate::pascal::check) fn has_members(record: &ast::RecordType) -> bool {
    let is_plain = |it: SyntaxNode| {
        matches!(it.kind(), SyntaxKind::FIELD_DECL | SyntaxKind::VARIANT_PART | SyntaxKind::ERROR)
    };
    record.sections().next().is_some()
        || record.field_list().is_some_and(|list| !list.syntax().children().all(is_plain))
}

impl Checker<'_, '_> {
    /// Returns `false`, and does nothing, if the type has no members.
    pub(in crate::pascal::check) fn define_class(
        &mut self,
        definition: &ast::TypeDecl,
        name: &Name,
        prologue: &mut Vec<Initializer>,
    ) -> bool {
        let Some((syntax, written)) =
            definition.ty().and_then(|it| Some((it.clone(), Written::of(&it)?)))
        else {
            return false;
        };
        let (kind, whole, path) =
            (written.kind, span(definition), format_smolstr!("{}{}", self.classes.path, name.key));
        let is_on_heap = matches!(kind, ClassKind::Class | ClassKind::Interface);
        let id = match self.classes.announced.remove(&path) {
            Some((_, declared, id)) => {
                self.builder.redeclare(&declared, name.span, whole);
                id
            }
            None => self.builder.reserve_type(format_smolstr!("<{path}>")),
        };
        if is_on_heap
            && self.builder.declared_here(&name.key).is_none_or(|it| it.ty.class() != Some(id))
        {
            let ty = class::instance(&name.text, id);
            let declared = self.declare_type(name.clone(), ty, &written.summary, whole);
            if matches!(&syntax, ast::Type::Class(it) if it.is_forward()) {
                self.classes.announced.insert(path, (name.clone(), declared, id));
                return true;
            }
        }

        let (class, interfaces) = self.ancestry(name, id, &written);
        let mut it = Definition { id, class, ty: class::instance(&name.text, id) };
        let outer_path = std::mem::replace(&mut self.classes.path, format!("{path}."));
        let was_in_type = std::mem::replace(&mut self.builder.is_in_type, true);
        let instance = self.storage_members(&mut it, definition, &written.members, prologue);
        if let ast::Type::Helper(helper) = &syntax {
            it.class.extends = Some(self.ty(helper.target()));
        }
        if !is_on_heap {
            self.builder.is_in_type = was_in_type;
            self.declare_type(name.clone(), instance.clone(), &written.summary, whole);
            it.ty = it.class.extends.clone().unwrap_or_else(|| instance.clone());
            self.builder.is_in_type = true;
        }
        let new = |class| {
            let name = Name { key: format_smolstr!("<{path}>"), ..Name::default() };
            let kind = DeclarationKind::Class(Arc::new(class));
            NewDeclaration::new(name, kind, instance.clone(), SmolStr::default(), whole)
        };
        let so_far = self.builder.preview(new(it.class.clone()), id);
        self.code_members(&mut it, so_far, &written.members, span(&syntax));
        self.implement_interfaces(&mut it, &interfaces, &written.members);
        (self.classes.path, self.builder.is_in_type) = (outer_path, was_in_type);

        let declaration = self.builder.add(new(it.class));
        if kind == ClassKind::Helper {
            self.builder.declare_helper(declaration);
        }
        true
    }

    /// A type without members yet, and the interfaces that it lists.
    fn ancestry(
        &mut self,
        name: &Name,
        id: DeclId,
        written: &Written,
    ) -> (Class, Vec<(Arc<Declaration>, Span)>) {
        let (mut parent, mut interfaces, mut is_complete) = (None, Vec::new(), true);
        for (position, ancestor) in written.ancestors.iter().enumerate() {
            let (ty, at) = (self.ty(Some(ast::Type::Named(ancestor.clone()))), span(ancestor));
            let found = self.class_of_type(&ty).filter(|_| !matches!(ty, Type::ClassReference(_)));
            match found.as_ref().map(|it| members_of(it).kind) {
                Some(kind) if kind == written.kind && position == 0 => parent = found,
                Some(ClassKind::Interface) if written.kind == ClassKind::Class => {
                    interfaces.extend(found.map(|it| (it, at)))
                }
                _ => {
                    is_complete = false;
                    match found {
                        _ if ty.is_error() => self.builder.is_incomplete = true,
                        None if ty.class().is_some() => {
                            _ = self.invalid_type(
                                at,
                                format!("`{ty}` must be defined before it can be an ancestor"),
                            )
                        }
                        _ => {
                            _ = self.invalid_type(
                                at,
                                format!("`{}` cannot descend from `{ty}`", name.text),
                            )
                        }
                    }
                }
            }
        }
        let root = match written.kind {
            ClassKind::Class => Some("tobject"),
            ClassKind::Interface if !self.switches_at(name.span).has_plain_interfaces => {
                Some("iunknown")
            }
            _ => None,
        };
        let parent = parent.or_else(|| self.system_class(root?)).filter(|it| it.id != id);
        let mut class = Class::new(name.text.clone(), written.kind, parent);
        class.is_complete &= is_complete;
        (class, interfaces)
    }

    /// The first pass. Returns the record of an instance's fields.
    fn storage_members(
        &mut self,
        it: &mut Definition,
        definition: &ast::TypeDecl,
        members: &[ast::Member],
        prologue: &mut Vec<Initializer>,
    ) -> Type {
        let (parent, at) = (it.class.parent.clone(), span(definition));
        let mut fields =
            parent.as_ref().map_or_else(Fields::default, |it| Fields::inherited(&it.ty));
        if parent.is_none() && !matches!(it.class.kind, ClassKind::Record | ClassKind::Helper) {
            fields.add_internal(class::reference(&it.class.name, it.id), None);
        }
        let knew_all_names = self.knows_all_names;
        self.knows_all_names &= it.class.is_complete;
        parent.iter().for_each(|parent| self.open_own_members(parent.clone(), at));
        self.builder.open_scope(at);
        let outer_types = self.pending_types.clone();
        let (mut statics, mut first_field) = (0, fields.fields.len());
        for member in [None].into_iter().chain(members.iter().map(Some)) {
            member.into_iter().for_each(|it| self.storage_member(it, &mut fields, prologue));
            let visibility = member.map_or(Visibility::Public, |it| visibility_of(it.syntax()));
            let new_statics = self.builder.names_here()[statics..]
                .iter()
                .map(|it| (it.clone(), MemberKind::Static));
            let new_fields =
                (0..).zip(&fields.fields).skip(first_field).filter_map(|(index, field)| {
                    Some((
                        self.builder.declaration(field.declaration?)?.clone(),
                        MemberKind::Field(index),
                    ))
                });
            for (declaration, kind) in new_statics.chain(new_fields) {
                it.class.add(Member { declaration, visibility, kind });
            }
            (statics, first_field) = (self.builder.names_here().len(), fields.fields.len());
        }
        (self.pending_types, self.knows_all_names) = (outer_types, knew_all_names);
        (0..=usize::from(parent.is_some())).for_each(|_| self.builder.close_scope());

        let is_packed = matches!(definition.ty(), Some(ast::Type::Record(it)) if it.is_packed())
            || self.switches_at(span(definition)).packs_records;
        let mut record = self.record_of(fields, Some(it.class.name.clone()), is_packed);
        record.class = Some(it.id);
        Type::Record(Arc::new(record))
    }

    fn storage_member(
        &mut self,
        member: &ast::Member,
        fields: &mut Fields,
        prologue: &mut Vec<Initializer>,
    ) {
        match member {
            ast::Member::Field(group) if is_class_variable(group) => {
                let (ty, written) = (self.ty(group.ty()), quote(group.ty().as_ref()));
                for name in group.names().map(|it| name_of(&it)) {
                    let description = format_smolstr!("class var {}: {written}", name.text);
                    self.declare(
                        name,
                        DeclarationKind::Variable,
                        ty.clone(),
                        description,
                        span(group),
                    );
                }
            }
            ast::Member::Field(group) => self.field_group(group, None, fields),
            ast::Member::Variants(part) => self.variant_part(part, None, fields),
            ast::Member::Const(constant) => prologue.extend(self.constant_declaration(constant)),
            ast::Member::Type(nested) => {
                if nested.syntax().prev_sibling().is_none() {
                    self.reserve_type_ids(nested);
                }
                self.type_definition(nested, prologue)
            }
            ast::Member::Method(_) | ast::Member::Property(_) | ast::Member::Resolution(_) => {}
        }
    }

    /// The second pass. `so_far` has the members of the first.
    fn code_members(
        &mut self,
        it: &mut Definition,
        so_far: Arc<Declaration>,
        members: &[ast::Member],
        at: Span,
    ) {
        self.open_own_members(so_far, at);
        for member in members {
            let declared = match member {
                ast::Member::Method(method) if let Some(list) = method.type_params() => {
                    self.generic_method(it.id, method, &list, |this| this.method(it, method))
                }
                ast::Member::Method(method) => self.method(it, method),
                ast::Member::Property(property) => self.property(it, property),
                _ => None,
            };
            if let Some((declaration, kind)) = declared {
                it.class.add(Member {
                    declaration,
                    visibility: visibility_of(member.syntax()),
                    kind,
                });
            }
        }
        self.builder.close_scope();
    }

    /// Makes a type's constants and types visible in its own definition, or in a method's heading.
    pub(super) fn open_own_members(&mut self, class: Arc<Declaration>, at: Span) {
        let main_body = self.builder.environment().main_body();
        let scope =
            MemberScope { class, receiver: None, method: None, sees_protected: true, main_body };
        self.builder.open_members(scope, at);
    }

    pub(in crate::pascal::check) fn report_forward_classes(&mut self) {
        let mut names = Vec::from_iter(self.classes.announced.drain().map(|it| it.1.0));
        names.sort_by_key(|name| name.span.start());
        for name in names {
            let message = format!("`{}` is announced, but never defined", name.text);
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        }
    }

    pub(in crate::pascal::check) fn class_reference_type(
        &mut self,
        written: &ast::ClassRefType,
    ) -> Type {
        let Some(target) = written.target() else { return Type::Error };
        match self.ty(Some(ast::Type::Named(target.clone()))) {
            Type::Error => Type::Error,
            Type::Pointer(it) if class::is_instance(&Type::Pointer(it.clone())) => {
                Type::ClassReference(it)
            }
            other => self.invalid_type(span(&target), format!("`{other}` is not a class")),
        }
    }
}

fn is_class_variable(group: &ast::FieldDecl) -> bool {
    group.modifiers().any(|it| it.key() == "static")
        || group.syntax().parent().and_then(ast::FieldSection::cast).is_some_and(|it| it.is_class())
}

fn visibility_of(member: &SyntaxNode) -> Visibility {
    let mut around = member.ancestors().skip(1).take_while(|it| !it.kind().is_type());
    let Some(section) = around.find_map(ast::MemberSection::cast) else {
        return Visibility::Public;
    };
    let is_strict = section.is_strict();
    match section.visibility().as_str() {
        "private" => Visibility::Private { is_strict },
        "protected" => Visibility::Protected { is_strict },
        _ => Visibility::Public,
    }
}
