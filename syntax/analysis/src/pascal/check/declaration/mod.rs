//! Blocks, and their declarations other than routines.

mod absolute;
mod constant;
mod denoter;
mod heading;
pub(super) mod record;
pub(super) mod routine;
mod unit;

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{
    BlockKind, Declaration, DeclarationKind, Restriction, SmolStr, Span, TextSize, Type,
};
use blockscope_tree::pascal::{ast, name_key};
use blockscope_tree::{AstNode, Direction, SyntaxKind};
use rowan::{GreenNodeData, NodeOrToken};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;

use self::routine::Routines;
use super::Checker;
use super::generic::defined_name;
use super::names::{name_of, quote};
use crate::binder::{BodyContext, Name, NewDeclaration, span};
use crate::pascal::typed::{Body, Initializer};
use crate::pascal::types;
use crate::{Anchor, Binding, Resolution, Role, codes, is_statement_part};

/// 16 GiB, which is more than the machine can address in one variable.
const MOST_CELLS: u64 = 1 << 31;

const STANDARD_FILES: [(&str, StandardFile); 3] = [
    ("input", StandardFile::Input),
    ("output", StandardFile::Output),
    ("stderr", StandardFile::Errors),
];

impl Checker<'_, '_> {
    pub(in crate::pascal) fn program(&mut self, body: &ast::Body) -> Body {
        self.builder.open_block(BlockKind::Program, "program".into(), span(body));
        let parameters: Vec<_> = body.heading().iter().flat_map(|it| it.params()).collect();
        let mut prologue = self.global_prologue(&parameters);
        self.uses_clauses(body);
        self.compiler_files(body, &parameters);
        self.block_declarations(body, &mut prologue);
        self.program_parameters(&parameters, &mut prologue);
        self.statement_part(body, prologue)
    }

    /// What a program or a unit does first. Each has its own variables for the standard files.
    fn global_prologue(&mut self, parameters: &[ast::NameRef]) -> Vec<Initializer> {
        let characters =
            self.builder.options().code_page.map(|it| String::from_iter(it.upper_half()));
        let mut prologue = Vec::from_iter(characters.map(Initializer::CodePage));
        for (key, which) in STANDARD_FILES {
            let is_listed =
                || which != StandardFile::Errors && parameters.iter().any(|it| it.key() == key);
            if !self.is_iso || is_listed() {
                let file = self.builder.declare_standard_file(which, types::text_file());
                prologue.push(Initializer::StandardFile(which, file));
            }
        }
        prologue
    }

    pub(in crate::pascal) fn routine_body(
        &mut self,
        body: &ast::Body,
        routine: &Arc<Declaration>,
        context: &BodyContext,
    ) -> Body {
        let formals = &context.formals;
        self.is_routine = true;
        match context.class.and_then(|it| self.builder.declaration(it)).cloned() {
            Some(class) => self.open_method(&class, routine, formals, span(body)),
            None => self.builder.open_procedure(routine, formals, span(body)),
        }
        if let Some((name, result)) =
            context.result_name.clone().zip(self.builder.result_of(routine))
        {
            let named = Declaration { key: name_key(&name), name, ..(*result).clone() };
            self.builder.make_visible(Arc::new(named), TextSize::default());
        }
        let mut prologue = heading::array_bounds(routine, formals);
        self.block_declarations(body, &mut prologue);
        if is_statement_part(routine) {
            self.adopt_unit_labels(body.block());
        }
        let typed = self.statement_part(body, prologue);

        let is_function =
            routine.signature().is_some_and(|it| !matches!(it.result, Type::Void | Type::Error));
        if self.is_iso
            && is_function
            && !self.assigns_result
            && !has_routines(body)
            && let Some(end) = body.block().and_then(|block| block.end_token())
        {
            let message = format!("`{}` never assigns its result", routine.name);
            self.builder
                .error(codes::INVALID_DECLARATION, end.text_range(), message)
                .declared(routine.id)
                .help(format!("a function gives its result by `{} := …`", routine.name));
        }
        typed
    }

    fn statement_part(&mut self, body: &ast::Body, prologue: Vec<Initializer>) -> Body {
        let block = body.block();
        Body {
            span: span(body),
            prologue,
            statements: self.statements(block.iter().flat_map(ast::Block::statements)),
            block: block.as_ref().map_or(span(body), span),
            end: block.and_then(|it| it.end_token()).map(|end| end.text_range()),
            has_labels: self.jumps.has_labels(),
        }
    }

    /// Declares `prd` and `prr`, if the heading lists them and the program does not declare them.
    fn compiler_files(&mut self, body: &ast::Body, parameters: &[ast::NameRef]) {
        for name in parameters.iter().map(name_of) {
            if !self.is_iso || !matches!(name.key.as_str(), "prd" | "prr") {
                continue;
            }
            let mut is_declared = self.builder.declared_here(&name.key).is_some();
            for it in body.declarations() {
                let mut compare = |key, _| is_declared |= key == name.key;
                for_block_names(it.syntax().green(), span(&it).start(), &mut compare);
            }
            if !is_declared {
                let (description, at) = (format_smolstr!("var {}: text", name.text), name.span);
                let new = NewDeclaration::new(
                    name,
                    DeclarationKind::Variable,
                    types::text_file(),
                    description,
                    at,
                );
                self.declare_new(NewDeclaration {
                    restriction: Some(Restriction::UndeclaredFile),
                    ..new
                });
            }
        }
    }

    fn program_parameters(&mut self, parameters: &[ast::NameRef], prologue: &mut Vec<Initializer>) {
        let mut seen = FxHashMap::default();
        for name in parameters.iter().map(name_of) {
            let binding = self.builder.find(&name.key);
            if let Some(target) = binding.as_ref().and_then(Binding::target) {
                self.builder.note_use(name.span, target, Role::Specification);
            }
            let is_standard = matches!(name.key.as_str(), "input" | "output");
            let (first, at) = (seen.insert(name.key.clone(), name.span), name.span);
            match binding {
                Some(Binding::Declared(it)) if is_standard && self.is_iso => {
                    let message = format!("`{}` is declared twice", name.text);
                    self.builder
                        .error(codes::DUPLICATE_DECLARATION, at, message)
                        .related(Anchor::Declaration(it.id), "the heading has declared it already");
                }
                _ if let Some(first) = first.filter(|_| self.is_iso) => {
                    let message = format!("`{}` is listed twice", name.text);
                    self.builder
                        .error(codes::DUPLICATE_DECLARATION, at, message)
                        .related(Anchor::Span(first), "first here");
                }
                Some(Binding::Declared(it))
                    if it.is_variable() && types::component(&it.ty).is_some() && !is_standard =>
                {
                    prologue.push(Initializer::ProgramFile(it, at));
                }
                Some(Binding::Declared(it)) if it.is_variable() => {}
                _ if self.is_iso && !is_standard => {
                    let message = format!("the program declares no variable `{}`", name.text);
                    self.builder.error(codes::UNDECLARED_NAME, at, message).help(
                        "each name in the heading, except `input` and `output`, must be declared under `var`",
                    );
                }
                _ => {}
            }
        }
    }

    fn block_declarations(&mut self, body: &ast::Body, prologue: &mut Vec<Initializer>) {
        self.root = Some(body.syntax().clone());
        self.find_labels(body.block());
        if self.is_iso && has_routines(body) {
            self.loop_variables = controls(body);
        }
        let declarations: Vec<_> = body.declarations().collect();
        self.routines = Routines::of(&declarations);
        self.declarations(&declarations, prologue);
    }

    /// Declares names, and adds to the prologue what gives them their first values.
    fn declarations(&mut self, declarations: &[ast::Decl], prologue: &mut Vec<Initializer>) {
        let mut pending_names = FxHashMap::default();
        pending_names.reserve(declarations.len());
        let mut first_keys = Vec::with_capacity(declarations.len());
        for declaration in declarations {
            let mut first_key = None;
            for_block_names(
                declaration.syntax().green(),
                span(declaration).start(),
                &mut |key, at| {
                    first_key.get_or_insert_with(|| key.clone());
                    if self.builder.declared_here(&key).is_none() {
                        pending_names.entry(key).or_insert(at);
                    }
                },
            );
            first_keys.push(first_key.unwrap_or_default());
        }
        self.pending_names = vec![pending_names];
        for (declaration, first_key) in declarations.iter().zip(first_keys) {
            self.builder.begin_declaration(&first_key);
            match declaration {
                ast::Decl::Label(labels) => {
                    labels.names().for_each(|it| self.declare_label(name_of(&it)))
                }
                ast::Decl::Const(constant) => prologue.extend(self.constant_declaration(constant)),
                ast::Decl::Type(definition) => self.type_definition(definition, prologue),
                ast::Decl::Var(variables) => prologue.extend(self.variables(variables)),
                ast::Decl::Property(_) => {}
                ast::Decl::Proc(routine) => self.routine(routine),
            }
        }
        self.pending_names.clear();
        self.report_forward_classes();
    }

    pub(super) fn type_definition(
        &mut self,
        definition: &ast::TypeDecl,
        prologue: &mut Vec<Initializer>,
    ) {
        let Some(name) = definition.name().map(|it| defined_name(&it)) else { return };
        if self.pending_types.is_empty() {
            self.reserve_type_ids(definition);
        }
        match definition.type_params() {
            Some(list) => self.generic_type(definition, name, &list),
            None => self.define_type(definition, name, prologue),
        }
    }

    pub(super) fn define_type(
        &mut self,
        definition: &ast::TypeDecl,
        name: Name,
        prologue: &mut Vec<Initializer>,
    ) {
        if self.define_class(definition, &name, prologue) {
            return;
        }
        let ty = self.named_ty(definition.ty(), Some(name.text.clone()));
        self.declare_type(name, ty, &quote(definition.ty().as_ref()), span(definition));
    }

    pub(super) fn declare_type(
        &mut self,
        name: Name,
        ty: Type,
        written: &str,
        whole: Span,
    ) -> Arc<Declaration> {
        self.pending_types.remove(&name.key);
        let description = format_smolstr!("type {} = {written}", name.text);
        self.declare(name, DeclarationKind::Type, ty, description, whole)
    }

    /// Works out the ids that the types of a `type` part will have, for pointers that look ahead.
    pub(super) fn reserve_type_ids(&mut self, first: &ast::TypeDecl) {
        let part = first.syntax().siblings(Direction::Next);
        for name in part.filter_map(|it| ast::TypeDecl::cast(it)?.name()) {
            let Name { text, key, .. } = defined_name(&name);
            let reserve = || (text, self.builder.reserve_type(key.clone()));
            self.pending_types.entry(key.clone()).or_insert_with(reserve);
        }
    }

    fn variables(&mut self, variables: &ast::VarDecl) -> Option<Initializer> {
        let (ty, written, whole) =
            (self.ty(variables.ty()), quote(variables.ty().as_ref()), span(variables));
        let ty = self.storable(ty, whole);
        if let Some(absolute) = variables.modifiers().find(|it| it.key() == "absolute") {
            return self.absolute_variable(variables, &absolute, ty);
        }
        let mut declared = Vec::new();
        for name in variables.names().map(|it| name_of(&it)) {
            let (description, at) = (format_smolstr!("var {}: {written}", name.text), name.span);
            let restriction =
                self.loop_variables.contains(&name.key).then_some(Restriction::ControlsLoop);
            let new = NewDeclaration::new(
                name,
                DeclarationKind::Variable,
                ty.clone(),
                description,
                whole,
            );
            declared.push((self.declare_new(NewDeclaration { restriction, ..new }), at));
        }
        let (value, (variable, at)) = (variables.initial_value()?, declared.pop()?);
        if !declared.is_empty() {
            let message = "only one variable at a time can be given an initial value";
            self.builder.error(codes::INVALID_DECLARATION, span(&value), message);
            return None;
        }
        Some(Initializer::Value { value: self.initial_value(value, &ty), variable, span: at })
    }

    /// The type of a variable, unless no memory could hold one.
    fn storable(&mut self, ty: Type, at: Span) -> Type {
        if ty.cells() < MOST_CELLS {
            return ty;
        }
        self.invalid_type(at, format!("a variable of type `{ty}` is too large for any memory"))
    }

    pub(super) fn note_specification(&mut self, at: Span, declaration: &Declaration) {
        let target = Resolution::Declared(declaration.id);
        self.builder.note_use_in(declaration.block, at, target, Role::Specification);
    }
}

fn has_routines(body: &ast::Body) -> bool {
    body.syntax().children().any(|node| node.kind() == SyntaxKind::PROC_DECL)
}

/// Visits the key and the span of each name that a declaration adds to its block.
fn for_block_names(
    node: &GreenNodeData,
    mut offset: TextSize,
    visit: &mut impl FnMut(SmolStr, Span),
) {
    use SyntaxKind::*;
    let kind = SyntaxKind::from(node.kind());
    let is_in_type = |child: &GreenNodeData| match child.kind().into() {
        CLASS_TYPE | HELPER_TYPE | MEMBER_SECTION | TYPE_PARAM_LIST => true,
        PROC_DECL | PROPERTY_DECL | CONST_SECTION | TYPE_SECTION | FIELD_SECTION => {
            kind == FIELD_LIST
        }
        _ => false,
    };
    for child in node.children() {
        let at = Span::at(offset, child.text_len());
        offset = at.end();
        let child = match child {
            // The rest is the name of a method.
            NodeOrToken::Token(token) if kind == PROC_DECL && token.kind() == DOT.into() => return,
            NodeOrToken::Node(child) if !is_in_type(child) => child,
            _ => continue,
        };
        if child.kind() != NAME.into() {
            if kind != PROC_DECL {
                for_block_names(child, at.start(), visit);
            }
        } else if !matches!(kind, PARAM | FIELD_DECL | VARIANT_PART)
            && let Some(NodeOrToken::Token(token)) = child.children().next()
        {
            visit(name_key(token.text()), at);
            // An operator's second name is that of its result.
            if kind == PROC_DECL {
                return;
            }
        }
    }
}

/// The keys of the variables that control the block's `for` statements.
fn controls(body: &ast::Body) -> FxHashSet<SmolStr> {
    let nodes = body.block().into_iter().flat_map(|block| block.syntax().descendants());
    nodes.filter_map(|node| Some(ast::ForStmt::cast(node)?.variable()?.key())).collect()
}
