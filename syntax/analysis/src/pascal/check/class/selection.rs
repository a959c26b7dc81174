//! Finds the member that an expression names, before it is known whether it is read, assigned or
//! called.

use std::sync::Arc;

use blockscope_ir::{
    Class, ClassKind, Declaration, DeclarationKind, Member, Span, Type, Visibility,
};
use blockscope_tree::pascal::ast;

use super::members_of;
use crate::binder::{MemberScope, Name, span, suggest};
use crate::pascal::builtin::free_pascal_has_member;
use crate::pascal::check::Checker;
use crate::pascal::check::generic::generic_key;
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;
use crate::{Binding, Resolution, Role, codes};

pub(in crate::pascal::check) enum Designator {
    Value(Expr),
    Type(Type, Span),
    Member(Box<Selection>),
}

pub(in crate::pascal::check) struct Selection {
    pub(super) receiver: Receiver,
    /// The type in which the member was looked for.
    pub(super) class: Arc<Declaration>,
    pub(super) name: Name,
    /// The member, and any other overloads of it.
    pub(super) members: Vec<Member>,
    /// Those of an array property.
    pub(super) subscripts: Option<Vec<ast::Expr>>,
    /// After `inherited`, a virtual method is called directly.
    pub(super) is_direct: bool,
    pub(super) at: Span,
}

pub(super) enum Receiver {
    /// An instance, or a class reference.
    Value(Expr),
    /// The type's name, or nothing at all in a static method.
    Type(Type),
}

impl Selection {
    pub(super) fn member(&self) -> &Member {
        &self.members[0]
    }

    pub(in crate::pascal::check) fn is_method(&self) -> bool {
        self.member().method().is_some()
    }
}

impl Checker<'_, '_> {
    /// `role` is how the whole expression is used.
    pub(in crate::pascal::check) fn designate(
        &mut self,
        expr: ast::Expr,
        role: Role,
    ) -> Designator {
        let at = span(&expr);
        if let Some(name) = self.as_name(&expr) {
            return match self.builder.find(&name.key) {
                Some(Binding::Member { scope, .. }) => self.implicit_member(&scope, name, role),
                _ => Designator::Value(self.named(&name, role)),
            };
        }
        match expr {
            ast::Expr::Field(field) => {
                let base = self.base(field.base(), role, at);
                match field.field() {
                    Some(name) => self.select(base, name_of(&name), role, at),
                    None => {
                        // Completion needs the type of what comes before the dot.
                        if !matches!(base, Designator::Type(..)) {
                            self.read(base, Role::Read);
                        }
                        Designator::Value(Expr::error(at))
                    }
                }
            }
            ast::Expr::Generic(name) if self.is_generic_member(&name) => {
                self.specialized_member(&name)
            }
            ast::Expr::Index(element) => self.subscripted_member(&element, role),
            ast::Expr::Inherited(inherited) => self.inherited(&inherited, role),
            other => Designator::Value(self.expression(Some(other), role, at)),
        }
    }

    /// A generic method with its type arguments.
    fn specialized_member(&mut self, written: &ast::GenericExpr) -> Designator {
        let (at, role) = (span(written), Role::Call);
        let arguments = self.type_arguments(written.type_args());
        let with_arity = |name: Name| Name { key: generic_key(&name.key, arguments.len()), ..name };
        let found = match written.base() {
            Some(ast::Expr::Name(name))
                if let name = with_arity(name_of(&name))
                    && let Some(Binding::Member { scope, .. }) = self.builder.find(&name.key) =>
            {
                self.implicit_member(&scope, name, role)
            }
            Some(ast::Expr::Field(field)) if let Some(name) = field.field() => {
                let base = self.base(field.base(), role, at);
                self.select(base, with_arity(name_of(&name)), role, at)
            }
            _ => {
                self.unsupported(at, "this use of a generic method");
                Designator::Value(Expr::error(at))
            }
        };
        let Designator::Member(mut selection) = found else { return found };
        for member in &mut selection.members {
            match self.with_arguments(member.declaration.clone(), &arguments, at) {
                Some(specialized) => member.declaration = specialized,
                None => return Designator::Value(Expr::error(at)),
            }
        }
        Designator::Member(selection)
    }

    /// What comes before a `.` or a `[`.
    fn base(&mut self, base: Option<ast::Expr>, role: Role, near: Span) -> Designator {
        let Some(base) = base else { return Designator::Value(Expr::error(near)) };
        if let Some(ty) = self.written_type(&base) {
            return Designator::Type(ty, span(&base));
        }
        // Changing a part of an object, or of what a function gives, only reads the name before it.
        let is_read = |it: &Declaration| match it.kind {
            DeclarationKind::Routine(_) => self.builder.result_named(&it.key).is_none(),
            _ => matches!(it.ty, Type::Pointer(_)),
        };
        let role = match self
            .as_name(&base)
            .filter(|_| role != Role::Read)
            .and_then(|it| self.builder.find(&it.key))
        {
            Some(Binding::Declared(it) | Binding::Member { member: it, .. })
                if is_read(&it) && !self.is_iso =>
            {
                Role::Read
            }
            _ if role == Role::Call => Role::Read,
            _ => role,
        };
        self.designate(base, role)
    }

    /// A member that is named without its object, inside a method or a `with`.
    pub(in crate::pascal::check) fn implicit_member(
        &mut self,
        scope: &MemberScope,
        name: Name,
        role: Role,
    ) -> Designator {
        let at = name.span;
        let receiver = match &scope.receiver {
            Some(variable) => Receiver::Value(Expr::variable(variable, at)),
            None => Receiver::Type(scope.class.ty.clone()),
        };
        let members = named(members_of(&scope.class), &name.key);
        // As in any function, its own name is its result.
        let is_result =
            role == Role::Write || role != Role::Call && !self.switches_at(at).name_recurs;
        let own = members
            .iter()
            .find_map(|it| Some((it.declaration.id, self.builder.result_of(&it.declaration)?)));
        if let Some((routine, result)) = own.filter(|_| is_result) {
            self.builder.note_use(at, Resolution::Declared(routine), role);
            return Designator::Value(self.with_type_noted(Expr::variable(&result, at)));
        }
        self.found_member(receiver, scope.class.clone(), name, members, role, at)
    }

    pub(super) fn select(
        &mut self,
        base: Designator,
        name: Name,
        role: Role,
        at: Span,
    ) -> Designator {
        let receiver = match base {
            Designator::Type(ty, _) => Receiver::Type(ty),
            other => {
                let value = self.read(other, role);
                Receiver::Value(self.follow_in_delphi(value))
            }
        };
        let (Receiver::Value(Expr { ty, .. }) | Receiver::Type(ty)) = &receiver;
        let class = self.class_of_type(ty);
        let has_name = |it: &Arc<Declaration>| {
            members_of(it).lineage().any(|it| it.named(&name.key).next().is_some())
        };
        let helper = self.helper_for(ty, self.builder.helpers()).filter(has_name);
        let found = helper.or(class.clone().filter(has_name)).or_else(|| {
            let may_have_helper = !self.is_iso && !ty.is_error() && !types::is_record(ty);
            may_have_helper
                .then(|| self.helper_for(ty, self.builder.builtin_helpers()))?
                .filter(has_name)
        });
        if found.is_none() && self.report_unsupported_member(ty, &name) {
            return Designator::Value(Expr::error(at));
        }
        match (found, class, receiver) {
            (Some(class), _, receiver) => {
                let members = named(members_of(&class), &name.key);
                self.check_visible(&members[0], &class, &name);
                self.found_member(receiver, class, name, members, role, at)
            }
            (None, Some(class), _) => {
                Designator::Value(self.report_no_member(&class, &name, "member"))
            }
            (None, None, Receiver::Value(record)) => {
                Designator::Value(self.selected(record, &name, role, at))
            }
            (None, None, Receiver::Type(ty)) => self.enumeration_member(&ty, &name, at),
        }
    }

    /// Reports a member that a type of the library has only in Free Pascal.
    fn report_unsupported_member(&mut self, ty: &Type, name: &Name) -> bool {
        let owner = match self.class_of_type(ty) {
            _ if self.is_iso || ty.is_error() => None,
            None if !types::is_record(ty) => self.helper_for(ty, self.builder.builtin_helpers()),
            class => class,
        };
        let lacks = |class: &&Class| {
            free_pascal_has_member(&class.name, &name.key)
                && class.members().first().is_some_and(|it| {
                    self.builder.environment().is_from_builtin_unit(it.declaration.id)
                })
        };
        let Some(class) = owner.as_ref().and_then(|it| members_of(it).lineage().find(lacks)) else {
            return false;
        };
        self.unsupported(name.span, &format!("`{}.{}`", class.name, name.text))
            .help("Free Pascal has this member, but blockscope does not");
        true
    }

    /// `TColour.Red`
    fn enumeration_member(&mut self, ty: &Type, name: &Name, at: Span) -> Designator {
        let found = match ty {
            Type::Error => return Designator::Value(Expr::error(at)),
            Type::Enumeration(it) => {
                it.members.iter().find(|it| it.0.eq_ignore_ascii_case(&name.text))
            }
            _ => None,
        };
        let Some(&(_, value)) = found else {
            let message = format!("the type `{ty}` has no member `{}`", name.text);
            self.builder.error(codes::UNDECLARED_NAME, name.span, message);
            return Designator::Value(Expr::error(at));
        };
        if let Some(Binding::Declared(it)) = self
            .builder
            .find(&name.key)
            .filter(|it| matches!(it, Binding::Declared(it) if it.ty == *ty))
        {
            self.builder.note_use(name.span, Resolution::Declared(it.id), Role::Read);
        }
        Designator::Value(Expr::ordinal(value, ty.clone(), at))
    }

    /// In Delphi, `p.x` may stand for `p^.x`.
    fn follow_in_delphi(&self, value: Expr) -> Expr {
        match self.relations().pointee(&value.ty) {
            Some(ty) if types::is_record(&ty) && self.switches_at(value.span).is_delphi => {
                let at = value.span;
                Expr::new(ExprKind::Deref(Box::new(value)), ty, at)
            }
            _ => value,
        }
    }

    /// Only the nearest helper of a type counts.
    pub(super) fn helper_for<'h>(
        &self,
        ty: &Type,
        helpers: impl Iterator<Item = &'h Arc<Declaration>>,
    ) -> Option<Arc<Declaration>> {
        let relations = self.relations();
        let suits = |extended: &Type| match (ty, extended) {
            (Type::Error, _) | (_, Type::Error) => false,
            // What an operator gives has no size of its own.
            (Type::Integer, _) => extended.bounds() == ty.bounds(),
            _ => relations.is_same(ty, extended) || relations.descends(ty, extended),
        };
        helpers.into_iter().find(|it| members_of(it).extends.as_ref().is_some_and(suits)).cloned()
    }

    fn subscripted_member(&mut self, element: &ast::IndexExpr, role: Role) -> Designator {
        let (at, subscripts) = (span(element), Some(element.subscripts().collect()));
        let takes_subscripts = |it: &Selection| {
            it.subscripts.is_none()
                && it.member().property().is_some_and(|it| !it.formals.is_empty())
        };
        let array = match self.base(element.base(), role, at) {
            Designator::Member(it) if takes_subscripts(&it) => {
                return Designator::Member(Box::new(Selection { subscripts, at, ..*it }));
            }
            other => self.read(other, role),
        };
        let Some(class) = self.class_of_type(&array.ty) else {
            return Designator::Value(self.indexed(array, element));
        };
        let is_default = |it: &&Member| it.property().is_some_and(|it| it.is_default);
        let default =
            members_of(&class).lineage().flat_map(Class::members).find(is_default).cloned();
        let Some(default) = default else {
            let is_complete = members_of(&class).is_complete;
            self.builder.is_incomplete |= !is_complete;
            return Designator::Value(
                self.indexed(if is_complete { array } else { Expr::error(at) }, element),
            );
        };
        let name = Name {
            text: default.declaration.name.clone(),
            key: default.declaration.key.clone(),
            span: at,
        };
        let (receiver, members) = (Receiver::Value(array), vec![default]);
        Designator::Member(Box::new(Selection {
            receiver,
            class,
            name,
            members,
            subscripts,
            is_direct: false,
            at,
        }))
    }

    fn inherited(&mut self, written: &ast::InheritedExpr, role: Role) -> Designator {
        let at = span(written);
        let Some(scope) = self.builder.enclosing_method() else {
            self.builder.error(codes::MISUSED_NAME, at, "`inherited` can be used only in a method");
            return Designator::Value(Expr::error(at));
        };
        let own = members_of(&scope.class);
        let parent = own.parent.clone().or_else(|| self.class_of_type(own.extends.as_ref()?));
        let receiver = match &scope.receiver {
            Some(variable) => Receiver::Value(Expr::variable(variable, at)),
            None => Receiver::Type(scope.class.ty.clone()),
        };
        let Some(name) = written.name().map(|it| name_of(&it)) else {
            return Designator::Value(self.call_same_method(&scope, receiver, parent, at));
        };
        let members =
            parent.as_ref().map(|it| named(members_of(it), &name.key)).unwrap_or_default();
        let (Some(parent), Some(_)) = (parent, members.first()) else {
            return Designator::Value(self.report_no_member(
                &scope.class,
                &name,
                "inherited member",
            ));
        };
        match self.found_member(receiver, parent, name, members, role, at) {
            Designator::Member(it) => {
                Designator::Member(Box::new(Selection { is_direct: true, ..*it }))
            }
            other => other,
        }
    }

    fn found_member(
        &mut self,
        receiver: Receiver,
        class: Arc<Declaration>,
        name: Name,
        members: Vec<Member>,
        role: Role,
        at: Span,
    ) -> Designator {
        let first = &members[0].declaration;
        let role = match (&first.kind, role) {
            (DeclarationKind::Type, _) => Role::Mention,
            (DeclarationKind::Routine(_), Role::Read | Role::Write) => Role::Call,
            (DeclarationKind::Routine(_), _) => role,
            (_, Role::Call) => Role::Read,
            _ => role,
        };
        self.builder.note_use(name.span, Resolution::Declared(first.id), role);
        if first.kind == DeclarationKind::Type {
            return Designator::Type(first.ty.clone(), at);
        }
        Designator::Member(Box::new(Selection {
            receiver,
            class,
            name,
            members,
            subscripts: None,
            is_direct: false,
            at,
        }))
    }

    fn check_visible(&mut self, member: &Member, class: &Declaration, name: &Name) {
        let (environment, id) = (self.builder.environment(), member.declaration.id);
        let is_own = |it: &Declaration| !environment.is_imported(it);
        let is_inside = |only_own: bool| {
            let method = self.builder.enclosing_method();
            let mut lineage = method
                .iter()
                .flat_map(|it| members_of(&it.class).lineage())
                .take(if only_own { 1 } else { usize::MAX });
            lineage.any(|it| it.named(&name.key).any(|it| it.declaration.id == id))
        };
        let word = match member.visibility {
            Visibility::Public => return,
            // A debugger may look at anything.
            _ if self.builder.block().body == blockscope_ir::BodyId::WATCH => return,
            Visibility::Private { is_strict: false } if is_own(&member.declaration) => return,
            Visibility::Protected { is_strict: false } if is_own(class) => return,
            Visibility::Private { .. } if !is_inside(true) => "private",
            Visibility::Protected { .. } if !is_inside(false) => "protected",
            _ => return,
        };
        let message = format!("`{}` is {word}, so it cannot be used here", name.text);
        self.builder.error(codes::MISUSED_NAME, name.span, message).declared(id);
    }

    pub(super) fn report_no_member(
        &mut self,
        class: &Declaration,
        name: &Name,
        noun: &str,
    ) -> Expr {
        let class = members_of(class);
        if !class.is_complete {
            self.builder.is_incomplete = true;
            return Expr::error(name.span);
        }
        let all = class
            .lineage()
            .flat_map(Class::members)
            .filter(|it| it.visibility == Visibility::Public);
        let meant = suggest::closest(&name.text, all, |it| &it.declaration.name);
        let noun = if class.kind == ClassKind::Record && noun == "member" {
            "field or method"
        } else {
            noun
        };
        let message = format!("`{}` has no {noun} `{}`", class.name, name.text);
        let diagnostic = self.builder.error(codes::UNDECLARED_NAME, name.span, message);
        meant.into_iter().for_each(|it| diagnostic.suggest(&it.declaration.name));
        Expr::error(name.span)
    }
}

/// The nearest member with a key and its overloads, which go on in the ancestors after `overload`.
pub(super) fn named(class: &Class, key: &str) -> Vec<Member> {
    let mut members: Vec<Member> = Vec::new();
    for class in class.lineage() {
        let known = members.len();
        members.extend(class.named(key).filter(|it| known == 0 || it.method().is_some()).cloned());
        if members.len() > known
            && members[known..].iter().all(|it| !it.declaration.extends_overloads)
        {
            break;
        }
    }
    members
}
