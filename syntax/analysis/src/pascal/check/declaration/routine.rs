//! Declarations of routines, with `forward` and overloading.

use std::sync::Arc;

use blockscope_ir::{
    BodyId, DeclId, Declaration, DeclarationKind, Formal, Signature, SmolStr, TextSize, Type,
};
use blockscope_tree::pascal::ast::{self, RoutineKind};
use blockscope_tree::{AstNode, SyntaxKind};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::heading::Heading;
use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::class::operator_name;
use crate::pascal::check::generic::defined_name;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::types;
use crate::{Anchor, Resolution, Role, codes};

/// The routines of one block.
#[derive(Default)]
pub(in crate::pascal::check) struct Routines {
    /// The definitions that come later in the block, by key. That of a method has its type's before it.
    pending: FxHashMap<SmolStr, Vec<ast::ProcDecl>>,
    /// What has been declared without its body, by the offset of the declaration that has the body.
    forwarded: FxHashMap<TextSize, DeclaredRoutine>,
    /// In a specialization each first heading stands for the definition, which is elsewhere.
    has_only_headings: bool,
}

pub(in crate::pascal::check) struct DeclaredRoutine {
    pub(in crate::pascal::check) routine: Arc<Declaration>,
    pub(in crate::pascal::check) formals: Vec<Arc<Declaration>>,
    /// The type that it is a method of.
    pub(in crate::pascal::check) class: Option<DeclId>,
}

impl Routines {
    pub(super) fn of(declarations: &[ast::Decl]) -> Routines {
        let mut routines = Routines::default();
        for declaration in declarations {
            if let ast::Decl::Proc(routine) = declaration
                && let (Some(name), Some(_)) = (routine_name(routine), routine.body())
            {
                let owners = Vec::from_iter(routine.qualifiers());
                let key = (owners.iter().rev()).fold(name.key, |key, owner| {
                    format_smolstr!("{}.{key}", defined_name(owner).key)
                });
                routines.pending.entry(key).or_default().push(routine.clone());
            }
        }
        routines
    }

    pub(in crate::pascal::check) fn of_specialization() -> Routines {
        Routines { has_only_headings: true, ..Routines::default() }
    }

    pub(in crate::pascal::check) fn is_announced(&self, definition: &ast::ProcDecl) -> bool {
        self.forwarded.contains_key(&span(definition).start())
    }

    /// The declaration that gives a routine its body. Among overloads it has the same parameters.
    pub(in crate::pascal::check) fn take_definition(
        &mut self,
        key: &str,
        routine: &ast::ProcDecl,
    ) -> Option<ast::ProcDecl> {
        if self.has_only_headings {
            return Some(routine.clone());
        }
        let pending = self.pending.get_mut(key)?;
        let at = match routine.body().is_none() {
            true if pending.len() == 1 => Some(0),
            true => {
                let wanted = written_types(routine);
                let exact = pending.iter().position(|it| written_types(it) == wanted);
                exact.or((!pending.is_empty()).then_some(0))
            }
            false => pending.iter().position(|it| it == routine),
        };
        Some(pending.remove(at?))
    }

    pub(in crate::pascal::check) fn announce(
        &mut self,
        definition: &ast::ProcDecl,
        it: DeclaredRoutine,
    ) {
        self.forwarded.insert(span(definition).start(), it);
    }
}

/// The mode and the type of each parameter and the result. A second heading may leave out defaults.
fn written_types(routine: &ast::ProcDecl) -> Vec<(ast::ParamMode, String)> {
    let sections = routine.param_list().into_iter().flat_map(|list| list.params());
    let types = sections.flat_map(|section| {
        let ty = quote(section.ty().as_ref()).to_lowercase();
        std::iter::repeat_n((section.mode(), ty), section.names().count())
    });
    types.chain([(ast::ParamMode::Out, quote(routine.result().as_ref()).to_lowercase())]).collect()
}

pub(in crate::pascal::check) fn routine_name(routine: &ast::ProcDecl) -> Option<Name> {
    let is_in_type =
        || routine.syntax().parent().is_some_and(|it| it.kind() == SyntaxKind::FIELD_LIST);
    let name = match routine.name()? {
        it if routine.qualifiers().next().is_some() || is_in_type() => defined_name(&it),
        it => name_of(&it),
    };
    Some(if routine.kind() == RoutineKind::Operator { operator_name(name) } else { name })
}

pub(in crate::pascal::check) fn has_modifier(routine: &ast::ProcDecl, key: &str) -> bool {
    routine.modifiers().any(|it| it.key() == key)
}

/// `None` if the routine gives no value.
fn written_result(routine: &ast::ProcDecl) -> Option<Option<ast::Type>> {
    match routine.kind() {
        RoutineKind::Function => Some(routine.result()),
        RoutineKind::Operator => routine.result().map(Some),
        _ => None,
    }
}

impl Checker<'_, '_> {
    pub(super) fn routine(&mut self, written: &ast::ProcDecl) {
        if !self.generic_routine(written) {
            self.plain_routine(written);
        }
    }

    /// Registers the bodies of a specialization's routines.
    pub(in crate::pascal::check) fn register_announced_bodies(&mut self) {
        for (_, declared) in self.routines.forwarded.drain() {
            if let Some(body) = declared.routine.body() {
                let routine = Some(declared.routine);
                self.builder.register_body(body, routine, declared.formals).class = declared.class;
            }
        }
    }

    pub(in crate::pascal::check) fn plain_routine(&mut self, written: &ast::ProcDecl) {
        let Some(name) = routine_name(written) else { return };
        let announced = self.routines.forwarded.remove(&span(written).start());
        let declared = match announced {
            _ if written.qualifiers().next().is_some() => {
                self.method_definition(written, name, announced)
            }
            Some(announced) => {
                self.second_heading(written, &name, &announced);
                announced
            }
            None => {
                let definition = self.routines.take_definition(&name.key, written);
                let declared = self.first_heading(written, name, definition.as_ref());
                if written.is_forward()
                    || self.builder.is_in_interface()
                    || self.routines.has_only_headings
                {
                    return definition
                        .into_iter()
                        .zip([declared])
                        .for_each(|(it, declared)| self.routines.announce(&it, declared));
                }
                declared
            }
        };
        if let (Some(body), Some(text)) = (declared.routine.body(), written.body()) {
            let switches = self.switches_at(span(&text));
            let context =
                self.builder.register_body(body, Some(declared.routine), declared.formals);
            (context.switches, context.class) = (switches, declared.class);
            context.result_name = written.result_name().map(|it| it.text().into());
        }
    }

    fn first_heading(
        &mut self,
        written: &ast::ProcDecl,
        name: Name,
        definition: Option<&ast::ProcDecl>,
    ) -> DeclaredRoutine {
        let problem = match written.kind() {
            RoutineKind::Constructor | RoutineKind::Destructor => {
                Some("must be a method of a type")
            }
            _ if definition.is_some() || has_modifier(written, "external") => None,
            _ if self.builder.is_in_interface() => Some("has no body in the `implementation` part"),
            _ => written.is_forward().then_some("is declared `forward`, but its body is missing"),
        };
        if let Some(problem) = problem {
            self.builder.error(
                codes::INVALID_DECLARATION,
                name.span,
                format!("`{}` {problem}", name.text),
            );
        }
        let first =
            self.builder.declared_here(&name.key).filter(|it| !self.is_iso && it.is_routine());
        let others = first.map(|first| self.builder.own_overloads(first)).unwrap_or_default();
        let (mut new, names) = self.routine_heading(written, name, None, definition);
        new.overload = self.overload_number(written, &new.ty, &others);
        let routine = self.declare_new(new);
        let formals = routine.body().map(|it| self.builder.declare_formals(it, names));
        DeclaredRoutine { routine, formals: formals.unwrap_or_default(), class: None }
    }

    /// A routine and its formals, which are yet to be declared. `receiver` is a method's `Self`.
    pub(in crate::pascal::check) fn routine_heading(
        &mut self,
        written: &ast::ProcDecl,
        name: Name,
        receiver: Option<(Formal, NewDeclaration)>,
        definition: Option<&ast::ProcDecl>,
    ) -> (NewDeclaration, Vec<NewDeclaration>) {
        let result = written_result(written);
        if let Some(None) = result {
            let message = format!("the function `{}` has no result type", name.text);
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        }
        let colon = if result.is_some() { ": " } else { "" };
        let Heading { mut signature, mut names } = self.heading(written.param_list(), result);
        if let Some((formal, declaration)) = receiver {
            Arc::make_mut(&mut signature).formals.get_or_insert_default().insert(0, formal);
            names.insert(0, declaration);
        }
        let word = format!("{:?}", written.kind()).to_lowercase();
        let class = if written.is_class() { "class " } else { "" };
        let [list, result] =
            [quote(written.param_list().as_ref()), quote(written.result().as_ref())];
        let description = format_smolstr!("{class}{word} {}{list}{colon}{result}", name.text);
        let body = definition.and_then(|it| self.body_of(it));
        let kind = DeclarationKind::Routine(body.map(BodyId::outer_block));
        let new =
            NewDeclaration::new(name, kind, Type::Routine(signature), description, span(written));
        let extends_overloads =
            has_modifier(written, "overload") || written.kind() == RoutineKind::Operator;
        (NewDeclaration { extends_overloads, ..new }, names)
    }

    /// How many routines of its name a new one overloads. 0 if it is the first, or a duplicate.
    pub(in crate::pascal::check) fn overload_number(
        &self,
        written: &ast::ProcDecl,
        ty: &Type,
        others: &[Arc<Declaration>],
    ) -> u32 {
        let (Type::Routine(ours), relations) = (ty, self.relations()) else { return 0 };
        let is_duplicate = |theirs: &Signature| {
            let formals = [ours, theirs].map(types::formals);
            let is_same = |(a, b): (&Formal, &Formal)| {
                !a.ty.is_error() && !b.ty.is_error() && relations.is_same_formal(&a.ty, &b.ty)
            };
            formals[0].len() == formals[1].len()
                && formals[0].iter().zip(formals[1]).all(is_same)
                // Conversions differ by their results.
                && (written.kind() != RoutineKind::Operator || ours.result == theirs.result)
        };
        let is_overload =
            others.iter().all(|it| it.signature().is_some_and(|it| !is_duplicate(it)));
        if is_overload { others.len() as u32 } else { 0 }
    }

    /// ISO 7185 gives only the name again. Free Pascal repeats the whole heading.
    pub(in crate::pascal::check) fn second_heading(
        &mut self,
        written: &ast::ProcDecl,
        name: &Name,
        first: &DeclaredRoutine,
    ) {
        let routine = &first.routine;
        self.builder.note_use(name.span, Resolution::Declared(routine.id), Role::Specification);
        let Some(signature) = routine.signature() else { return };
        let is_repeated = written.param_list().is_some() || written.result().is_some();
        let mut agrees = written_result(written).is_some() == (signature.result != Type::Void);
        if is_repeated {
            let has_self =
                routine.is_member && first.formals.first().is_some_and(|it| it.key == "self");
            let formals = Some(types::formals(signature)[has_self.into()..].to_vec());
            let again = self.heading(written.param_list(), written_result(written));
            let announced = Signature { formals, result: signature.result.clone() };
            agrees &= self.relations().is_congruent(&announced, &again.signature);
            for (again, formal) in
                again.names.iter().zip(first.formals.iter().skip(has_self.into()))
            {
                agrees &= again.name.key == formal.key;
                if again.name.key == formal.key {
                    self.note_specification(again.name.span, formal);
                }
            }
        }
        let problem = match agrees {
            false if routine.is_member => "differs from the one in its type",
            false if routine.is_exported => "differs from the one in the `interface` part",
            false => "differs from its `forward` declaration",
            true if is_repeated && self.is_iso => "repeats what its `forward` declaration says",
            true => return,
        };
        let message = format!("this heading of `{}` {problem}", name.text);
        let diagnostic = self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        diagnostic.related(Anchor::Declaration(routine.id), "announced here");
        if agrees {
            diagnostic.help("in ISO 7185 the second heading has no parameters and no result type");
        }
    }
}
