//! The headings of methods, overriding, and the scopes of a method's body.

use std::sync::Arc;

use blockscope_ir::{
    BlockKind, Class, ClassKind, Declaration, DeclarationKind, Formal, Member, MemberKind, Method,
    MethodKind, Mode, SmolStr, Span, Type,
};
use blockscope_tree::pascal::ast::{self, RoutineKind};
use smol_str::format_smolstr;

use super::definition::Definition;
use super::members_of;
use crate::binder::{MemberScope, Name, NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::declaration::routine::{DeclaredRoutine, has_modifier, routine_name};
use crate::pascal::check::generic::defined_name;
use crate::pascal::types::{self, class};
use crate::{Resolution, Role, codes};

impl Checker<'_, '_> {
    pub(super) fn method(
        &mut self,
        owner: &mut Definition,
        written: &ast::ProcDecl,
    ) -> Option<(Arc<Declaration>, MemberKind)> {
        let (name, kind) = (routine_name(written)?, method_kind(written, owner.class.kind));
        let is_abstract =
            has_modifier(written, "abstract") || owner.class.kind == ClassKind::Interface;
        let key = format!("{}{}", self.classes.path, name.key);
        let definition =
            (!is_abstract).then(|| self.routines.take_definition(&key, written)).flatten();
        if self.is_routine {
            let message = "a type that is declared in a routine cannot have methods";
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        } else if definition.is_none() && !is_abstract && !has_modifier(written, "external") {
            let message = format!("the method `{}` has no body", name.text);
            let word = format!("{:?}", written.kind()).to_lowercase();
            self.builder.error(codes::INVALID_DECLARATION, name.span, message).help(format!(
                "write it after the type, starting with `{word} {}.{}`",
                owner.class.name, name.text
            ));
        }

        let receiver = self_formal(owner, kind);
        let (mut new, names) =
            self.routine_heading(written, name.clone(), receiver, definition.as_ref());
        let others = Vec::from_iter(owner.class.named(&name.key).map(|it| it.declaration.clone()));
        new.overload = self.overload_number(written, &new.ty, &others);
        if let (Some(first), 0) = (others.first(), new.overload) {
            self.builder.duplicate(&name, first.id);
        }
        let overridden = self.overridden(owner, written, &name, (&new.ty, kind));
        new.extends_overloads |=
            overridden.as_ref().is_some_and(|it| it.declaration.extends_overloads);
        let routine = self.builder.declare_unscoped(new);
        if let Some((body, definition)) = routine.body().zip(definition) {
            let (formals, class) = (self.builder.declare_formals(body, names), Some(owner.id));
            self.routines.announce(
                &definition,
                DeclaredRoutine { routine: routine.clone(), formals, class },
            );
        }

        let virtuals = &mut owner.class.virtuals;
        let is_virtual =
            ["virtual", "dynamic", "override"].iter().any(|it| has_modifier(written, it));
        let slot = match overridden.and_then(|it| it.method()?.slot) {
            Some(slot) => {
                virtuals[slot as usize] = routine.id;
                Some(slot)
            }
            None if kind == MethodKind::Static
                || matches!(owner.class.kind, ClassKind::Record | ClassKind::Helper) =>
            {
                if is_virtual || is_abstract {
                    self.builder.error(
                        codes::INVALID_DECLARATION,
                        name.span,
                        "this kind of method cannot be virtual",
                    );
                }
                None
            }
            None if is_virtual || is_abstract => {
                virtuals.push(routine.id);
                Some(virtuals.len() as u32 - 1)
            }
            None => None,
        };
        Some((routine, MemberKind::Method(Method { kind, slot, is_abstract })))
    }

    /// The inherited virtual method that a new one replaces.
    fn overridden(
        &mut self,
        owner: &Definition,
        written: &ast::ProcDecl,
        name: &Name,
        (ty, kind): (&Type, MethodKind),
    ) -> Option<Member> {
        let word = if owner.class.kind == ClassKind::Object { "virtual" } else { "override" };
        let (Type::Routine(signature), true) = (ty, has_modifier(written, word)) else {
            return None;
        };
        let formals = types::formals(signature).get(1..)?;
        let (relations, ancestors) = (self.relations(), owner.class.lineage().skip(1));
        let namesakes = Vec::from_iter(ancestors.flat_map(|it| it.named(&name.key)));
        let found = namesakes.iter().find(|it| {
            let result = it.declaration.signature().map_or(&Type::Error, |it| &it.result);
            it.method().is_some_and(|it| it.slot.is_some() && it.kind == kind)
                && relations.has_same_formals(formals, it.formals())
                && (relations.is_same(&signature.result, result)
                    || class::is_instance(result) && relations.descends(&signature.result, result))
        });
        if found.is_none() && word == "override" && owner.class.is_complete {
            let problem = match namesakes.first().map(|it| it.method().and_then(|it| it.slot)) {
                None => "no ancestor has a method of this name",
                Some(None) => "the inherited one is not `virtual`",
                Some(Some(_)) => "its heading differs from that of the inherited one",
            };
            let message = format!("`{}` cannot override: {problem}", name.text);
            let diagnostic = self.builder.error(codes::INVALID_DECLARATION, name.span, message);
            namesakes.first().map(|it| diagnostic.declared(it.declaration.id));
        }
        found.map(|&it| it.clone())
    }

    /// The heading before a method's body. `announced` is what its type has declared for it.
    pub(in crate::pascal::check) fn method_definition(
        &mut self,
        written: &ast::ProcDecl,
        name: Name,
        announced: Option<DeclaredRoutine>,
    ) -> DeclaredRoutine {
        let (found, at) = (self.qualifying_class(written), span(written));
        let class = found.clone().unwrap_or_else(|| self.unknown_class());
        self.open_own_members(
            class.clone(),
            Span::new(at.start(), written.body().map_or(at.end(), |it| span(&it).start())),
        );
        let declared = match announced {
            Some(announced) => {
                self.second_heading(written, &name, &announced);
                announced
            }
            // Its body is still checked, as if the type had declared it.
            None => {
                if found.is_some() {
                    let message =
                        format!("`{}` does not declare this method `{}`", class.ty, name.text);
                    self.builder.error(codes::INVALID_DECLARATION, name.span, message);
                }
                self.method_outside_type(class.as_ref(), written, name)
            }
        };
        self.builder.close_scope();
        declared
    }

    /// Declares a method that is not among its type's members, such as a specialization.
    pub(in crate::pascal::check) fn method_outside_type(
        &mut self,
        class: &Declaration,
        written: &ast::ProcDecl,
        name: Name,
    ) -> DeclaredRoutine {
        let members = members_of(class).clone();
        let ty = match members.kind {
            ClassKind::Class if !class.ty.is_error() => class::instance(&members.name, class.id),
            _ => members.extends.clone().unwrap_or_else(|| class.ty.clone()),
        };
        let kind = method_kind(written, members.kind);
        let receiver = self_formal(&Definition { id: class.id, class: members, ty }, kind);
        let (new, names) = self.routine_heading(written, name, receiver, Some(written));
        let was_in_type = std::mem::replace(&mut self.builder.is_in_type, true);
        let routine = self.builder.declare_unscoped(new);
        self.builder.is_in_type = was_in_type;
        let formals = routine.body().map(|it| self.builder.declare_formals(it, names));
        DeclaredRoutine { routine, formals: formals.unwrap_or_default(), class: Some(class.id) }
    }

    /// The type that the names before a method's own stand for.
    fn qualifying_class(&mut self, written: &ast::ProcDecl) -> Option<Arc<Declaration>> {
        let mut names = written.qualifiers().map(|it| defined_name(&it));
        let mut name = names.next()?;
        let mut ty = self.type_called(&name);
        loop {
            let Some(class) = self.class_of_type(&ty) else {
                if !ty.is_error() {
                    self.invalid_type(
                        name.span,
                        format!("`{}` is a type without methods", name.text),
                    );
                }
                return None;
            };
            let Some(next) = names.next() else { return Some(class) };
            (ty, name) = (self.nested_type(&class, &next), next);
        }
    }

    pub(in crate::pascal::check) fn nested_type(
        &mut self,
        class: &Declaration,
        name: &Name,
    ) -> Type {
        let mut named = members_of(class).lineage().flat_map(|it| it.named(&name.key));
        let Some(member) = named.find(|it| it.declaration.kind == DeclarationKind::Type) else {
            self.report_no_member(class, name, "type");
            return Type::Error;
        };
        self.builder.note_use(
            name.span,
            Resolution::Declared(member.declaration.id),
            Role::Mention,
        );
        member.declaration.ty.clone()
    }

    /// Stands for a type that could not be found, and so may have any member.
    fn unknown_class(&mut self) -> Arc<Declaration> {
        let mut class = Class::new(SmolStr::default(), ClassKind::Class, None);
        class.is_complete = false;
        self.builder.internal(DeclarationKind::Class(Arc::new(class)), Type::Error)
    }

    /// Opens a method's block. The members of `Self` lie between its own names and the outer ones.
    pub(in crate::pascal::check) fn open_method(
        &mut self,
        class: &Arc<Declaration>,
        routine: &Arc<Declaration>,
        formals: &[Arc<Declaration>],
        at: Span,
    ) {
        let members = members_of(class);
        let name = format_smolstr!("{}.{}", members.name, routine.name);
        self.builder.open_block(BlockKind::Procedure(routine.id), name, at);
        let receiver = formals.first().filter(|it| it.key == "self").cloned();
        let main_body = self.builder.environment().main_body();
        let scope = |class| MemberScope {
            class,
            receiver: receiver.clone(),
            method: Some(routine.clone()),
            sees_protected: true,
            main_body,
        };
        match members.extends.as_ref().map(|ty| (self.class_of_type(ty), ty)) {
            Some((Some(extended), _)) => self.builder.open_members(scope(extended), at),
            Some((None, ty)) if types::is_record(ty) => {
                receiver.iter().for_each(|it| self.builder.open_record(it.clone(), at))
            }
            _ => {}
        }
        self.builder.open_members(scope(class.clone()), at);
        self.builder.open_scope(at);
        self.builder.declare_heading(routine, formals, at);
    }
}

fn method_kind(written: &ast::ProcDecl, owner: ClassKind) -> MethodKind {
    match written.kind() {
        RoutineKind::Operator => MethodKind::Static,
        _ if has_modifier(written, "static") => MethodKind::Static,
        RoutineKind::Constructor | RoutineKind::Destructor if written.is_class() => {
            MethodKind::Static
        }
        RoutineKind::Constructor => MethodKind::Constructor,
        RoutineKind::Destructor => MethodKind::Destructor,
        _ if !written.is_class() => MethodKind::Instance,
        _ if matches!(owner, ClassKind::Record | ClassKind::Helper) => MethodKind::Static,
        _ => MethodKind::Class,
    }
}

/// A class's instance is passed as its pointer, and any other value by reference.
fn self_formal(owner: &Definition, kind: MethodKind) -> Option<(Formal, NewDeclaration)> {
    let (mode, ty) = match kind {
        MethodKind::Static => return None,
        MethodKind::Class => (Mode::Value, class::reference(&owner.class.name, owner.id)),
        _ if class::is_instance(&owner.ty) => (Mode::Value, owner.ty.clone()),
        _ => (Mode::Reference, owner.ty.clone()),
    };
    let name = Name { text: "Self".into(), key: "self".into(), span: Span::default() };
    let (formal, description) =
        (Formal::new(name.text.clone(), mode, ty.clone()), format_smolstr!("Self: {ty}"));
    Some((
        formal,
        NewDeclaration::new(
            name,
            DeclarationKind::Parameter(mode),
            ty,
            description,
            Span::default(),
        ),
    ))
}
