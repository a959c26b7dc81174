//! Parameter lists and result types.

use std::sync::Arc;

use blockscope_ir::{
    Bound, Declaration, DeclarationKind, DescriptorType, Formal, Mode, Qualifier, Signature, Type,
};
use blockscope_tree::pascal::ast::{self, ParamMode};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use crate::binder::{Name, NewDeclaration, span};
use crate::pascal::check::Checker;
use crate::pascal::check::names::{name_of, quote};
use crate::pascal::typed::Initializer;
use crate::pascal::types;
use crate::{Anchor, codes};

/// A heading without its name.
pub(in crate::pascal::check) struct Heading {
    pub(in crate::pascal::check) signature: Arc<Signature>,
    /// The formals, then the names of the bounds of conformant arrays.
    pub(super) names: Vec<NewDeclaration>,
}

#[derive(Default)]
struct Parameters {
    formals: Vec<Formal>,
    names: Vec<NewDeclaration>,
    bounds: Vec<NewDeclaration>,
}

impl Checker<'_, '_> {
    /// Reads a heading whose names will not be declared, because no body belongs to it.
    pub(in crate::pascal::check) fn signature(
        &mut self,
        list: Option<ast::ParamList>,
        result: Option<Option<ast::Type>>,
    ) -> Heading {
        let heading = self.heading(list, result);
        let mut seen = FxHashMap::default();
        for Name { text, key, span } in heading.names.iter().map(|it| &it.name) {
            if let Some(first) = seen.insert(key, *span) {
                self.builder
                    .error(
                        codes::DUPLICATE_DECLARATION,
                        *span,
                        format!("`{text}` is declared twice"),
                    )
                    .related(Anchor::Span(first), "first declared here");
            }
        }
        heading
    }

    /// `result` is `None` for a procedure.
    pub(super) fn heading(
        &mut self,
        list: Option<ast::ParamList>,
        result: Option<Option<ast::Type>>,
    ) -> Heading {
        let sections: Vec<_> = list.iter().flat_map(ast::ParamList::params).collect();
        let mut all = Parameters::default();
        self.in_region(sections.iter().flat_map(ast::Param::names), |this| {
            sections.iter().for_each(|section| this.section(section, &mut all));
        });
        let result = result.map_or(Type::Void, |result| self.result_type(result));
        let Parameters { formals, mut names, bounds } = all;
        names.extend(bounds);
        Heading { signature: Arc::new(Signature { formals: Some(formals), result }), names }
    }

    fn result_type(&mut self, written: Option<ast::Type>) -> Type {
        let Some(at) = written.as_ref().map(span) else { return Type::Error };
        let ty = self.ty(written);
        let is_simple =
            ty.is_ordinal() || matches!(ty, Type::Real | Type::Pointer(_) | Type::Error);
        if self.is_iso && !is_simple || types::contains_file(&ty) {
            return self.invalid_type(at, format!("a function cannot give {}", types::noun(&ty)));
        }
        self.storable(ty, at)
    }

    fn section(&mut self, section: &ast::Param, all: &mut Parameters) {
        let (how, whole) = (section.mode(), span(section));
        let is_routine = matches!(how, ParamMode::Procedure | ParamMode::Function);
        let mut ty = if is_routine {
            let result = (how == ParamMode::Function).then(|| section.ty());
            Type::Routine(self.signature(section.param_list(), result).signature)
        } else if section.is_untyped() {
            types::pointer::to_actual()
        } else {
            self.formal_type(section.ty(), &mut all.bounds)
        };
        let is_structure = matches!(
            ty,
            Type::Array(_)
                | Type::Record(_)
                | Type::Descriptor(_)
                | Type::String { capacity: Some(_) }
        ) && !types::can_be_nil(&ty);
        let (mode, qualifier, word) = match how {
            ParamMode::Value => (Mode::Value, None, ""),
            ParamMode::Var if section.is_untyped() => (Mode::Value, None, "var "),
            ParamMode::Out if section.is_untyped() => (Mode::Value, Some(Qualifier::Out), "out "),
            ParamMode::Var => (Mode::Reference, None, "var "),
            ParamMode::Out => (Mode::Reference, Some(Qualifier::Out), "out "),
            ParamMode::Const if is_structure => (Mode::Reference, Some(Qualifier::Const), "const "),
            ParamMode::Const => (Mode::Value, Some(Qualifier::Const), "const "),
            ParamMode::Procedure | ParamMode::Function => {
                (Mode::Value, Some(Qualifier::Procedural), "")
            }
        };
        if mode == Mode::Value && types::contains_file(&ty) {
            self.builder
                .error(codes::INVALID_DECLARATION, whole, "a file cannot be passed by value")
                .help("write `var` before the parameter");
            ty = Type::Error;
        } else if mode == Mode::Value {
            ty = self.storable(ty, whole);
        }
        let default = section.default_value().and_then(|value| {
            let value = self.value_as(Some(value), &ty, whole);
            self.expect_constant(&value)
        });

        let written = quote(section.ty().as_ref());
        // A procedural parameter is read-only, which is also what makes its name a call.
        let read_only = is_routine || how == ParamMode::Const && !matches!(ty, Type::Routine(_));
        for (position, name) in section.names().map(|it| name_of(&it)).enumerate() {
            let description = match is_routine {
                true => quote(Some(section)).into(),
                false if section.is_untyped() => format_smolstr!("{word}{}", name.text),
                false => format_smolstr!("{word}{}: {written}", name.text),
            };
            let shares_section = position > 0;
            all.formals.push(Formal {
                name: name.text.clone(),
                mode,
                ty: ty.clone(),
                qualifier,
                default: default.clone(),
                shares_section,
            });
            let new = NewDeclaration::new(
                name,
                DeclarationKind::Parameter(mode),
                ty.clone(),
                description,
                whole,
            );
            all.names.push(NewDeclaration { read_only, ..new });
        }
    }

    fn formal_type(&mut self, ty: Option<ast::Type>, bounds: &mut Vec<NewDeclaration>) -> Type {
        let (mut indices, mut packed) = (Vec::new(), false);
        let mut element = ty;
        if let Some(ast::Type::Array(open)) = &element
            && !open.has_indexes()
        {
            if open.is_array_of_const() {
                return Type::descriptor(types::pointer::var_rec(), Some(1));
            }
            indices.push(Type::Integer);
            element = open.element();
        }
        while let Some(ast::Type::ConformantArray(schema)) = &element {
            for index in schema.indexes() {
                let ty = self.ordinal_type(index.ty(), "an array's index");
                for name in [index.lower(), index.upper()].iter().flatten().map(name_of) {
                    let description =
                        format_smolstr!("{}: {}", name.text, quote(index.ty().as_ref()));
                    let new = NewDeclaration::new(
                        name,
                        DeclarationKind::Variable,
                        ty.clone(),
                        description,
                        span(&index),
                    );
                    bounds.push(NewDeclaration { read_only: true, ..new });
                }
                indices.push(types::distinct(self.builder.new_type_id(), &ty));
            }
            packed = schema.is_packed();
            element = schema.element();
        }
        match self.ty(element) {
            element if indices.is_empty() || element.is_error() => element,
            _ if indices.iter().any(Type::is_error) => Type::Error,
            element => Type::Descriptor(Arc::new(DescriptorType {
                element,
                indices: Some(indices),
                packed,
            })),
        }
    }
}

/// The initializers for the bounds of a routine's conformant arrays, whose names follow its
/// formals.
pub(super) fn array_bounds(routine: &Declaration, names: &[Arc<Declaration>]) -> Vec<Initializer> {
    let formals = routine.signature().map(types::formals).unwrap_or_default();
    let arrays = formals
        .iter()
        .zip(names)
        .filter(|(it, _)| !it.shares_section && !types::is_open_array(&it.ty));
    let bounds = arrays.flat_map(|(_, array)| {
        let dimensions = 0..types::indices(&array.ty).len() as u32;
        dimensions.flat_map(move |it| [(array, it, Bound::Lower), (array, it, Bound::Upper)])
    });
    let named = bounds.zip(names.iter().skip(formals.len()).cloned());
    named
        .map(|((array, dimension, bound), name)| Initializer::ArrayBound {
            name,
            array: array.clone(),
            dimension,
            bound,
        })
        .collect()
}
