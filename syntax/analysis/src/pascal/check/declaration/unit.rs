//! Units, and the `uses` clauses of units and programs.

use std::sync::Arc;

use blockscope_ir::{BlockKind, DeclarationKind, Signature, SmolStr, Type};
use blockscope_tree::AstNode;
use blockscope_tree::pascal::ast;
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::routine::Routines;
use crate::binder::{Name, NewDeclaration, UnitScope, span};
use crate::pascal::builtin::{is_library_unit, standard_units};
use crate::pascal::check::Checker;
use crate::pascal::typed::{Body, Initializer};
use crate::units::{FINALIZATION, INITIALIZATION};
use crate::{Anchor, Resolution, Role, UnitSource, codes, listed_units};

impl Checker<'_, '_> {
    pub(in crate::pascal) fn unit(&mut self, body: &ast::Body) -> Body {
        let private = Vec::from_iter(body.implementation().iter().flat_map(|it| it.declarations()));
        self.routines = Routines::of(&private);
        let mut prologue = self.interface(body);
        self.uses_clauses(body);
        self.declarations(&private, &mut prologue);
        self.statement_procedure(INITIALIZATION, body.initialization().and_then(|it| it.body()));
        self.statement_procedure(FINALIZATION, body.finalization().and_then(|it| it.body()));
        Body { span: span(body), prologue, ..Body::default() }
    }

    pub(in crate::pascal) fn interface_alone(&mut self, body: &ast::Body) {
        self.interface(body);
    }

    /// Opens the unit's block, and declares what it exports.
    fn interface(&mut self, body: &ast::Body) -> Vec<Initializer> {
        let (heading, whole) = (body.unit_heading().and_then(|it| it.name()), span(body));
        let name = heading.as_ref().map(unit_name).unwrap_or_default();
        self.root = Some(body.syntax().clone());
        self.builder.open_block(BlockKind::Unit, name.text.clone(), whole);
        self.builder.begin_interface();
        let description = format_smolstr!("unit {}", name.text);
        let unit = NewDeclaration::new(name, DeclarationKind::Unit, Type::Void, description, whole);
        self.builder.declare_unscoped(unit);
        let mut prologue = self.global_prologue(&[]);
        let public = Vec::from_iter(body.interface().iter().flat_map(|it| it.declarations()));
        self.declarations(&public, &mut prologue);
        self.builder.end_interface();
        prologue
    }

    /// The initialization and finalization parts are procedures, which the program calls.
    fn statement_procedure(&mut self, key: &'static str, part: Option<ast::Body>) {
        let Some(part) = part else { return };
        let Some(body) = self.builder.body_id(part.syntax()) else { return };
        let text = SmolStr::new_static(key.trim_matches(['<', '>']));
        let name = Name { text: text.clone(), key: key.into(), span: span(&part) };
        let kind = DeclarationKind::Routine(Some(body.outer_block()));
        let ty =
            Type::Routine(Arc::new(Signature { formals: Some(Vec::new()), result: Type::Void }));
        let routine = self.builder.add(NewDeclaration::new(name, kind, ty, text, span(&part)));
        self.builder.register_body(body, Some(routine), Vec::new()).switches =
            self.switches_at(span(&part));
    }

    pub(super) fn uses_clauses(&mut self, body: &ast::Body) {
        let environment = self.builder.environment();
        let (header, used) = (environment.header(), environment.used_units());
        let names = listed_units(body).filter_map(|(unit, _)| unit.name());
        let mut seen = FxHashMap::default();
        for (name, used) in names.map(|it| unit_name(&it)).zip(used) {
            let first = seen.insert(name.key.clone(), name.span);
            match &used.source {
                UnitSource::Standard(_) => {}
                _ if let Some(first) = first => {
                    let message = format!("the unit `{}` is listed twice", name.text);
                    self.builder
                        .error(codes::DUPLICATE_DECLARATION, name.span, message)
                        .related(Anchor::Span(first), "first here");
                }
                _ if header.is_unit && header.key == name.key => {
                    let message = "a unit cannot use itself";
                    self.builder.error(codes::INVALID_DECLARATION, name.span, message);
                }
                UnitSource::File(_) => self.listed_unit(&name),
                UnitSource::Missing => self.missing_unit(&name),
                UnitSource::Unusable(reason) => {
                    let message = format!("cannot use the unit `{}`: {reason}", name.text);
                    self.builder.error(codes::MISSING_UNIT, name.span, message);
                }
            }
        }
    }

    fn listed_unit(&mut self, name: &Name) {
        if let Some(UnitScope::Interface(interface)) = self.builder.environment().unit(&name.key) {
            let target = interface.unit().map(|it| Resolution::Declared(it.id));
            return target
                .into_iter()
                .for_each(|it| self.builder.note_use(name.span, it, Role::Specification));
        }
        let message = format!(
            "the interface of `{}` uses this unit too, directly or through other units",
            name.text
        );
        self.builder
            .error(codes::INVALID_DECLARATION, name.span, message)
            .help("units can use each other if one lists the other after `implementation`");
    }

    fn missing_unit(&mut self, name: &Name) {
        if is_library_unit(&name.key) {
            let units = Vec::from_iter(standard_units()).join(", ");
            self.unsupported(name.span, &format!("the unit `{}`", name.text))
                .help(format!("you can use your own units, and these: {units}"));
            return;
        }
        let message = format!("cannot find the unit `{}`", name.text);
        self.builder.error(codes::MISSING_UNIT, name.span, message).help(format!(
            "put `{}.pas` beside the program, or name its folder in the `unit-paths` setting",
            name.text
        ));
    }
}

fn unit_name(name: &ast::UnitName) -> Name {
    Name { text: name.text(), key: name.key(), span: span(name) }
}
