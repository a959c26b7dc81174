//! Reading and assigning fields and properties.

use blockscope_ir::{ClassKind, DeclId, DeclarationKind, Member, MemberKind, Span, Type};
use blockscope_tree::pascal::ast;

use super::selection::{Designator, Receiver, Selection};
use super::{class_value, fields_of, members_of};
use crate::binder::{MemberScope, Name};
use crate::pascal::check::Checker;
use crate::pascal::check::expression::{Actual, field, parenthesized};
use crate::pascal::typed::{Expr, ExprKind};
use crate::pascal::types;
use crate::{Role, codes};

impl Checker<'_, '_> {
    /// The value of a designator. It is a variable if it is a field, also behind a property.
    pub(in crate::pascal::check) fn read(&mut self, designator: Designator, role: Role) -> Expr {
        let selection = match designator {
            Designator::Value(value) => return self.with_type_noted(value),
            Designator::Type(ty, at) => return self.type_as_value(&ty, at),
            Designator::Member(selection) => *selection,
        };
        let (name, at) = (selection.name.text.clone(), selection.at);
        let value = match selection.member().kind.clone() {
            MemberKind::Method(_) => match self.call_method(selection, None, at) {
                call if call.ty != Type::Void => call,
                _ => self.mismatch(at, format!("`{name}` is a procedure, which gives no value")),
            },
            MemberKind::Property(property) => match &property.read {
                Some(getter) => self.use_accessor(selection, getter, None, role),
                None => self.report_access(&selection, "read"),
            },
            _ => self.stored(selection, role),
        };
        self.with_type_noted(value)
    }

    /// The same for a whole expression, in which a property is only a value.
    pub(in crate::pascal::check) fn read_whole(
        &mut self,
        designator: Designator,
        role: Role,
    ) -> Expr {
        let is_property =
            matches!(&designator, Designator::Member(it) if it.member().property().is_some());
        let value = self.read(designator, role);
        let at = value.span;
        if is_property && role != Role::Read { parenthesized(value, at) } else { value }
    }

    /// The variable that an assignment changes, or else the call that it stands for.
    pub(in crate::pascal::check) fn assignment_target(
        &mut self,
        target: Option<ast::Expr>,
        value: &Option<ast::Expr>,
        is_compound: bool,
        at: Span,
    ) -> Result<Expr, Expr> {
        let Some(target) = target else { return Ok(Expr::error(at)) };
        let (selection, property) = match self.designate(target, Role::Write) {
            Designator::Member(it) if let Some(property) = it.member().property().cloned() => {
                (*it, property)
            }
            other => return Ok(self.read(other, Role::Write)),
        };
        self.builder.note_type(selection.at, &selection.member().declaration.ty);
        match &property.write {
            None => Ok(self.report_access(&selection, "write")),
            Some(setter) if setter.method().is_none() => {
                Ok(self.use_accessor(selection, setter, None, Role::Write))
            }
            Some(_) if is_compound => {
                Ok(self
                    .mismatch(at, "a property that a method sets can be assigned only with `:=`"))
            }
            Some(setter) => match value.clone() {
                Some(value) => Err(self.use_accessor(
                    Selection { at, ..selection },
                    setter,
                    Some(value),
                    Role::Write,
                )),
                None => Ok(Expr::error(at)),
            },
        }
    }

    /// Reads or assigns a property through its field or its method.
    fn use_accessor(
        &mut self,
        selection: Selection,
        accessor: &Member,
        value: Option<ast::Expr>,
        role: Role,
    ) -> Expr {
        let (declaration, at) = (selection.member().declaration.clone(), selection.at);
        let property = selection.member().property().expect("it is a property").clone();
        let mut selection = Selection { members: vec![accessor.clone()], ..selection };
        if accessor.method().is_none() {
            let stored = self.stored(selection, role);
            return if stored.ty.class().is_some() && role == Role::Read {
                self.coerce(stored, &declaration.ty)
            } else {
                stored
            };
        }
        let subscripts = selection.subscripts.take().unwrap_or_default();
        if subscripts.len() != property.formals.len() {
            let message = format!(
                "the property `{}` takes {} in square brackets",
                declaration.name,
                match property.formals.len() {
                    1 => "1 subscript".to_owned(),
                    count => format!("{count} subscripts"),
                }
            );
            self.builder.error(codes::SUBSCRIPT_COUNT, at, message).declared(declaration.id);
            subscripts.into_iter().chain(value).for_each(|it| _ = self.value(Some(it), at));
            return Expr::error(at);
        }
        let mut written = subscripts.into_iter().chain(value);
        let mut arguments = Vec::new();
        for (position, formal) in accessor.formals().iter().enumerate() {
            let actual = match property.index.clone().filter(|_| position == property.formals.len())
            {
                Some(index) => {
                    Actual::Expr(Expr::new(ExprKind::Literal(index), formal.ty.clone(), at))
                }
                None => self.actual(written.next().expect("the counts agree"), &[formal]),
            };
            arguments.push(self.argument(actual, formal, Some(declaration.id), arguments.last()));
        }
        // A virtual accessor stays virtual after `inherited`.
        self.invoke(Selection { is_direct: false, ..selection }, 0, arguments)
    }

    /// A field, a constant or a class variable.
    fn stored(&mut self, selection: Selection, role: Role) -> Expr {
        let (member, at) = (selection.member().clone(), selection.at);
        match (&member.kind, selection.receiver) {
            (&MemberKind::Field(index), Receiver::Value(object))
                if !matches!(object.ty, Type::ClassReference(_)) =>
            {
                field(fields_of(object, &selection.class), index, role, at)
            }
            (MemberKind::Field(_), _) => self.report_no_instance(&selection.name, &member),
            _ => {
                // In `t.variable.method`, what is called comes later.
                let role = if role == Role::Call { Role::Read } else { role };
                Expr { span: at, ..self.declared_name(&selection.name, &member.declaration, role) }
            }
        }
    }

    /// A class or an interface where a value is expected.
    pub(in crate::pascal::check) fn type_as_value(&mut self, ty: &Type, at: Span) -> Expr {
        match self.class_of_type(ty) {
            Some(class) if types::class::is_instance(ty) => class_value(&class, at),
            _ if ty.is_error() => Expr::error(at),
            _ => {
                self.builder.error(
                    codes::MISUSED_NAME,
                    at,
                    format!("`{ty}` is a type, which has no value"),
                );
                Expr::error(at)
            }
        }
    }

    /// Opens the members of the object of a `with`. Returns the variable that stands for it.
    pub(in crate::pascal::check) fn open_object(
        &mut self,
        object: Expr,
        scope: Span,
    ) -> Result<(DeclId, Expr), Expr> {
        let Some(class) = self.class_of_type(&object.ty) else { return Err(object) };
        let object = match members_of(&class).kind {
            // The body may assign to the variable, and must keep the object.
            ClassKind::Class | ClassKind::Interface => {
                let (mut steps, at) = (Vec::new(), object.span);
                let copy = self.saved(object, &mut steps);
                Expr::variable(&copy, at).after(steps)
            }
            _ => object,
        };
        let alias = self.builder.internal(DeclarationKind::Alias, object.ty.clone());
        let (id, main_body) = (alias.id, self.builder.environment().main_body());
        let sees_protected = !self.builder.environment().is_imported(&class);
        self.builder.open_members(
            MemberScope { class, receiver: Some(alias), method: None, sees_protected, main_body },
            scope,
        );
        Ok((id, object))
    }

    fn report_access(&mut self, selection: &Selection, word: &str) -> Expr {
        let declaration = &selection.member().declaration;
        if !declaration.ty.is_error() && members_of(&selection.class).is_complete {
            let verb = if word == "read" { "read" } else { "assigned" };
            let message = format!(
                "the property `{}` has no `{word}`, so it cannot be {verb}",
                declaration.name
            );
            self.builder.error(codes::MISUSED_NAME, selection.at, message).declared(declaration.id);
        }
        self.builder.is_incomplete = true;
        Expr::error(selection.at)
    }

    pub(super) fn report_no_instance(&mut self, name: &Name, member: &Member) -> Expr {
        let message =
            format!("`{}` belongs to an object, but there is only its type here", name.text);
        self.builder.error(codes::MISUSED_NAME, name.span, message).declared(member.declaration.id);
        Expr::error(name.span)
    }
}
