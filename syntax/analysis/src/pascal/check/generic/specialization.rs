//! The use of a generic with arguments.

use std::sync::Arc;

use blockscope_ir::{BlockKind, BodyId, Declaration, DeclarationKind, SmolStr, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxNode};

use super::{defined_name, generic_key, identity, parameters};
use crate::binder::{Name, span};
use crate::generics::{Requester, Specialization, Template};
use crate::pascal::check::Checker;
use crate::pascal::check::declaration::routine::Routines;
use crate::pascal::check::names::name_of;
use crate::pascal::lower::Lowering;
use crate::pascal::switches::SwitchMap;
use crate::pascal::typed::{Body, Expr};
use crate::{Binding, Resolution, Role, codes};

/// How many specializations of one generic may be in the making at once.
const MAX_REENTRY: usize = 3;
/// A generic with more parameters is not suggested for a name that lacks its arguments.
const MAX_SUGGESTED_ARITY: usize = 4;

impl Checker<'_, '_> {
    /// A name in an expression that has arguments. `None` after an error.
    pub(in crate::pascal::check) fn specialized_name(
        &mut self,
        expr: &ast::GenericExpr,
    ) -> Option<(Name, Arc<Declaration>)> {
        let name = self.as_name(&expr.base()?)?;
        Some((name.clone(), self.specialized(&name, &expr.type_args()?)?))
    }

    /// Whether the name before the arguments is that of a method.
    pub(in crate::pascal::check) fn is_generic_member(&self, expr: &ast::GenericExpr) -> bool {
        let arity = expr.type_args().map_or(0, |it| it.types().count());
        expr.base().and_then(|it| self.as_name(&it)).is_none_or(|name| {
            matches!(
                self.builder.find(&generic_key(&name.key, arity)),
                Some(Binding::Member { .. })
            )
        })
    }

    pub(in crate::pascal::check) fn type_arguments(
        &mut self,
        list: Option<ast::TypeArgList>,
    ) -> Vec<Type> {
        let written = list.iter().flat_map(ast::TypeArgList::types);
        written.map(|it| identity::canonical(self.ty(Some(it)))).collect()
    }

    pub(in crate::pascal::check) fn specialized_value(
        &mut self,
        expr: &ast::GenericExpr,
        role: Role,
    ) -> Expr {
        let Some((name, it)) = self.specialized_name(expr) else { return Expr::error(span(expr)) };
        let role = if it.is_routine() && role != Role::Write { Role::Call } else { role };
        self.declared_name(&Name { key: SmolStr::default(), ..name }, &it, role)
    }

    /// Whether an expression is the name of a generic type, with its arguments.
    pub(in crate::pascal::check) fn is_specialized_type(&self, expr: &ast::GenericExpr) -> bool {
        let found =
            || self.find_generic(&self.as_name(&expr.base()?)?, expr.type_args()?.types().count());
        found().is_some_and(|it| it.kind == DeclarationKind::Type)
    }

    pub(in crate::pascal::check) fn specialized_type(
        &mut self,
        name: &Name,
        list: &ast::TypeArgList,
    ) -> Type {
        match self.specialized(name, list) {
            Some(it) if it.kind == DeclarationKind::Type => it.ty.clone(),
            Some(it) => self.misused(name, &Binding::Declared(it), "not a type").ty,
            None => Type::Error,
        }
    }

    fn specialized(&mut self, name: &Name, list: &ast::TypeArgList) -> Option<Arc<Declaration>> {
        let arguments = self.type_arguments(Some(list.clone()));
        let Some(generic) = self.find_generic(name, arguments.len()) else {
            if !self.report_arity(name)
                && let Some(other) = self.resolve(name, Role::Mention)
            {
                self.misused(name, &other, "not a generic");
            }
            self.builder.is_incomplete = true;
            return None;
        };
        let role = if generic.is_routine() { Role::Call } else { Role::Mention };
        self.note_qualifier(name);
        self.builder.note_use(name.span, Resolution::Declared(generic.id), role);
        self.with_arguments(generic, &arguments, name.span.cover(span(list)))
    }

    /// The specialization of a generic that the text at a span asks for. `None` after an error.
    pub(in crate::pascal::check) fn with_arguments(
        &mut self,
        generic: Arc<Declaration>,
        arguments: &[Type],
        at: Span,
    ) -> Option<Arc<Declaration>> {
        let has_errors = arguments.iter().any(Type::is_error) && !self.builder.is_in_template;
        let template = self.builder.template_of(&generic).cloned();
        self.builder.is_incomplete |=
            has_errors || template.is_none() && !self.builder.is_in_template;
        // With nothing known of its arguments, it is the generic's own type or routine.
        let is_known = !has_errors && !arguments.iter().all(Type::is_error);
        let Some(template) = template.filter(|_| is_known) else { return Some(generic) };

        let id = identity::id(template.id, arguments);
        if id == generic.id.body {
            return Some(generic);
        }
        let open = &self.builder.specializing;
        if open.iter().filter(|it| it.1.id == template.id).count() >= MAX_REENTRY {
            let what = "a generic whose declaration needs itself with other arguments";
            self.unsupported(at, what);
            return None;
        }
        let known = self.builder.specialization(id).cloned();
        let specialization = known.or_else(|| self.specialize(&template, id, arguments))?;
        self.builder.request(&specialization, at);
        Some(specialization.declaration.clone())
    }

    fn find_generic(&self, name: &Name, arity: usize) -> Option<Arc<Declaration>> {
        let find = |key: &str| match self.builder.find(key)? {
            Binding::Declared(it) => Some(it),
            _ => None,
        };
        // Inside a generic its plain name is nearer.
        let is_generic = |it: &Arc<Declaration>| {
            self.builder.template_of(it).is_some_and(|it| it.arity == arity)
        };
        find(&name.key).filter(is_generic).or_else(|| find(&generic_key(&name.key, arity)))
    }

    /// Reports the name of a generic that has no arguments or the wrong number, if it is one.
    pub(in crate::pascal::check) fn report_arity(&mut self, name: &Name) -> bool {
        let mut arities = 1..=MAX_SUGGESTED_ARITY;
        let Some((arity, generic)) =
            arities.find_map(|it| Some((it, self.find_generic(name, it)?)))
        else {
            return false;
        };
        self.builder.note_use(name.span, Resolution::Declared(generic.id), Role::Mention);
        let noun = if arity == 1 { "type" } else { "types" };
        let message =
            format!("`{}` is generic, and needs {arity} {noun} between `<` and `>`", name.text);
        self.builder.error(codes::ARGUMENT_COUNT, name.span, message).declared(generic.id);
        true
    }

    /// Checks a template's text with its parameters bound.
    fn specialize(
        &self,
        template: &Arc<Template>,
        id: BodyId,
        arguments: &[Type],
    ) -> Option<Arc<Specialization>> {
        let tree = SyntaxNode::new_root(template.syntax.clone());
        let written = tree.children().find_map(ast::Name::cast)?;
        let name = identity::name(&name_of(&written).text, arguments);
        let mut builder = self.builder.for_specialization(template, id);
        let switches = SwitchMap::new(&builder, template.switches, &tree);
        builder.open_block(BlockKind::Unit, name.clone(), tree.text_range());
        let (declaration, body) =
            Checker::new(&mut builder, &switches).template(template, &written, &name, arguments)?;
        let code = Lowering::new(&mut builder, &switches).body(&body);
        builder.close_block(code);
        let (template, analysis) = (template.clone(), builder.finish());
        Some(Arc::new(Specialization { template, name, declaration, analysis }))
    }

    fn template(
        &mut self,
        template: &Template,
        written: &ast::Name,
        name: &SmolStr,
        arguments: &[Type],
    ) -> Option<(Arc<Declaration>, Body)> {
        let node = written.syntax().parent()?;
        let list = node.children().find_map(ast::TypeParamList::cast)?;
        let mut prologue = Vec::new();
        self.routines = Routines::of_specialization();
        self.builder.begin_declaration(&generic_key(&written.key(), parameters(&list).count()));
        self.declare_type_parameters(&list, arguments);
        let mut method = None;
        match (ast::TypeDecl::cast(node.clone()), ast::ProcDecl::cast(node.clone()), template.class)
        {
            (Some(definition), ..) => {
                self.reserve_type_ids(&definition);
                let name = Name { text: name.clone(), ..defined_name(written) };
                self.define_type(&definition, name, &mut prologue)
            }
            (_, routine, None) => self.plain_routine(&routine?),
            (_, routine, Some(class)) => {
                let (routine, class) = (routine?, self.builder.declaration(class)?.clone());
                let declared = self.method_outside_type(&class, &routine, name_of(written));
                method = Some(declared.routine.clone());
                self.routines.announce(&routine, declared);
            }
        }
        self.register_announced_bodies();
        let own = self.builder.names_here().iter().rfind(|it| !it.is_member).cloned();
        Some((method.or(own)?, Body { span: node.text_range(), prologue, ..Body::default() }))
    }

    /// The body that a routine's definition has. A specialization has only the first heading.
    pub(in crate::pascal::check) fn body_of(&self, definition: &ast::ProcDecl) -> Option<BodyId> {
        match self.builder.specializing.last() {
            // This is a generic inside a generic, which is reported as unsupported.
            Some(_) if self.builder.is_in_template => None,
            Some(&(id, _)) => Some(identity::routine_body(id, span(definition).start().into())),
            None => self.builder.body_id(definition.body()?.syntax()),
        }
    }
}
