//! Declarations of routines, with `forward` and overloading.

use std::sync::Arc;

use blockscope_ir::{BodyId, Declaration, DeclarationKind, Signature, SmolStr, TextSize, Type};
use blockscope_tree::AstNode;
use blockscope_tree::pascal::ast;
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::heading::Heading;
use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::types;
use crate::{Anchor, Resolution, Role, codes};

/// The routines of one block.
#[derive(Default)]
pub(super) struct Routines {
    /// The definitions that come later in the block, by name.
    pending: FxHashMap<SmolStr, Vec<ast::ProcDecl>>,
    /// What `forward` or an interface has declared, by the offset of the declaration that has the body.
    forwarded: FxHashMap<TextSize, ForwardDeclaration>,
}

struct ForwardDeclaration {
    routine: Arc<Declaration>,
    formals: Vec<Arc<Declaration>>,
}

impl Routines {
    pub(super) fn of(declarations: &[ast::Decl]) -> Routines {
        let mut routines = Routines::default();
        for declaration in declarations {
            if let ast::Decl::Proc(routine) = declaration
                && let (Some(name), Some(_)) = (routine.name(), routine.body())
            {
                routines.pending.entry(name.key()).or_default().push(routine.clone());
            }
        }
        routines
    }

    /// The declaration that gives a routine its body. Among overloads it has the same parameters.
    fn take_definition(&mut self, key: &str, routine: &ast::ProcDecl) -> Option<ast::ProcDecl> {
        let pending = self.pending.get_mut(key)?;
        let at = match routine.body().is_none() {
            true if pending.len() == 1 => Some(0),
            true => {
                let wanted = parameter_types(routine);
                let exact = pending.iter().position(|it| parameter_types(it) == wanted);
                exact.or((!pending.is_empty()).then_some(0))
            }
            false => pending.iter().position(|it| it == routine),
        };
        Some(pending.remove(at?))
    }
}

/// The mode and the written type of each parameter. A second heading may leave out default values.
fn parameter_types(routine: &ast::ProcDecl) -> Vec<(ast::ParamMode, String)> {
    let sections = routine.param_list().into_iter().flat_map(|list| list.params());
    let types = sections.flat_map(|section| {
        let ty = quote(section.ty().as_ref()).to_lowercase();
        std::iter::repeat_n((section.mode(), ty), section.names().count())
    });
    types.collect()
}

impl Checker<'_, '_> {
    pub(super) fn routine(&mut self, written: &ast::ProcDecl, routines: &mut Routines) {
        let Some(name) = written.name().map(|it| name_of(&it)) else { return };
        let forwarded = match routines.forwarded.remove(&span(written).start()) {
            Some(forwarded) => {
                self.second_heading(written, &name, &forwarded);
                forwarded
            }
            None => {
                let definition = routines.take_definition(&name.key, written);
                let forwarded = self.first_heading(written, name, definition.as_ref());
                if written.is_forward() || self.builder.is_in_interface() {
                    routines.forwarded.extend(definition.map(|it| (span(&it).start(), forwarded)));
                    return;
                }
                forwarded
            }
        };
        if let (Some(body), Some(text)) = (forwarded.routine.body(), written.body()) {
            let switches = self.switches_at(span(&text));
            self.builder.register_body(body, Some(forwarded.routine), forwarded.formals).switches =
                switches;
        }
    }

    fn first_heading(
        &mut self,
        written: &ast::ProcDecl,
        name: Name,
        definition: Option<&ast::ProcDecl>,
    ) -> ForwardDeclaration {
        let result = written.is_function().then(|| written.result());
        if let Some(None) = result {
            let message = format!("the function `{}` has no result type", name.text);
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        } else if self.builder.is_in_interface() && definition.is_none() {
            let message = format!("`{}` has no body in the `implementation` part", name.text);
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        } else if written.is_forward() && definition.is_none() {
            let message = format!("`{}` is declared `forward`, but its body is missing", name.text);
            self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        }
        let Heading { signature, names } = self.heading(written.param_list(), result);
        let word = if written.is_function() { "function" } else { "procedure" };
        let colon = if written.is_function() { ": " } else { "" };
        let [list, result] =
            [quote(written.param_list().as_ref()), quote(written.result().as_ref())];
        let description = format_smolstr!("{word} {}{list}{colon}{result}", name.text);

        let overload = self.overload_number(&name, &signature);
        let extends_overloads = written.modifiers().any(|it| it.key() == "overload");
        let body = definition.and_then(|it| self.builder.body_id(it.body()?.syntax()));
        let kind = DeclarationKind::Routine(body.map(BodyId::outer_block));
        let new =
            NewDeclaration::new(name, kind, Type::Routine(signature), description, span(written));
        let routine = self.declare_new(NewDeclaration { overload, extends_overloads, ..new });
        let formals =
            body.map(|body| self.builder.declare_formals(body, names)).unwrap_or_default();
        ForwardDeclaration { routine, formals }
    }

    /// How many routines of its name a new one overloads. 0 if it is the first, or a duplicate.
    fn overload_number(&self, name: &Name, signature: &Signature) -> u32 {
        let first =
            self.builder.declared_here(&name.key).filter(|it| !self.is_iso && it.is_routine());
        let others = first.map(|first| self.builder.own_overloads(first)).unwrap_or_default();
        let has_same_formals = |other: &Arc<Declaration>| {
            let (ours, theirs) = (
                types::formals(signature),
                other.signature().map(types::formals).unwrap_or_default(),
            );
            ours.len() == theirs.len()
                && ours
                    .iter()
                    .zip(theirs)
                    .all(|(a, b)| self.relations().is_same_formal(&a.ty, &b.ty))
        };
        if others.iter().any(has_same_formals) { 0 } else { others.len() as u32 }
    }

    /// ISO 7185 gives only the name again. Free Pascal repeats the whole heading.
    fn second_heading(&mut self, written: &ast::ProcDecl, name: &Name, first: &ForwardDeclaration) {
        self.builder.note_use(
            name.span,
            Resolution::Declared(first.routine.id),
            Role::Specification,
        );
        let Some(signature) = first.routine.signature() else { return };
        let is_repeated = written.param_list().is_some() || written.result().is_some();
        let mut agrees = written.is_function() == (signature.result != Type::Void);
        if is_repeated {
            let again =
                self.heading(written.param_list(), written.is_function().then(|| written.result()));
            agrees &= self.relations().is_congruent(signature, &again.signature);
            for (again, formal) in again.names.iter().zip(&first.formals) {
                agrees &= again.name.key == formal.key;
                if again.name.key == formal.key {
                    self.note_specification(again.name.span, formal);
                }
            }
        }
        let problem = match agrees {
            false if first.routine.is_exported => "differs from the one in the `interface` part",
            false => "differs from its `forward` declaration",
            true if is_repeated && self.is_iso => "repeats what its `forward` declaration says",
            true => return,
        };
        let message = format!("this heading of `{}` {problem}", name.text);
        let diagnostic = self.builder.error(codes::INVALID_DECLARATION, name.span, message);
        diagnostic.related(Anchor::Declaration(first.routine.id), "announced here");
        if agrees {
            diagnostic.help("in ISO 7185 the second heading has no parameters and no result type");
        }
    }
}
