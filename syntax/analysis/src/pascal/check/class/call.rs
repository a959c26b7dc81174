//! Calls of methods, constructors and destructors, and method pointers.

use std::sync::Arc;

use blockscope_ir::{
    CLASS_FIELD, ClassKind, ClassOp, Declaration, DeclarationKind, Member, MethodKind, Mode, Span,
    Type,
};
use blockscope_tree::pascal::ast;

use super::selection::{Designator, Receiver, Selection, named};
use super::{class_of, class_value, members_of};
use crate::binder::{MemberScope, Name, span};
use crate::pascal::builtin::meaning::{Meaning, Storage};
use crate::pascal::check::Checker;
use crate::pascal::check::expression::{Actual, Candidate, field};
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Argument, Call, Expr, ExprKind, Step};
use crate::pascal::types::{self, class};
use crate::{Binding, Role, codes};

impl Checker<'_, '_> {
    pub(in crate::pascal::check) fn call_method(
        &mut self,
        selection: Selection,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let candidates = Vec::from_iter(selection.members.iter().map(candidate));
        // An unknown ancestor may have an overload that takes these actuals.
        let count = list.iter().flat_map(ast::ArgList::args).count();
        if !members_of(&selection.class).is_complete && !candidates.iter().any(|it| it.takes(count))
        {
            self.builder.is_incomplete = true;
            return self.recover_call(list, at);
        }
        match self.choose(&selection.name, &candidates, list, at) {
            Some((chosen, arguments)) => {
                self.invoke(Selection { at, ..selection }, chosen, arguments)
            }
            None => Expr::error(at),
        }
    }

    /// Calls one of the selected methods.
    pub(super) fn invoke(
        &mut self,
        selection: Selection,
        chosen: usize,
        arguments: Vec<Argument>,
    ) -> Expr {
        let Selection { receiver, class, name, members, mut is_direct, at, .. } = selection;
        let (member, kind) = (&members[chosen], members_of(&class).kind);
        let method = member.method().expect("it is a method");
        let object = match receiver {
            _ if method.kind == MethodKind::Static => {
                return call(Expr::routine(&member.declaration, name.span), arguments, at);
            }
            Receiver::Value(value) => value,
            // In Turbo Pascal, `TParent.Method` is a direct call on `Self`.
            Receiver::Type(_)
                if kind == ClassKind::Object
                    && let Some(own) = self.self_descending_from(&class) =>
            {
                is_direct = true;
                Expr::variable(&own, at)
            }
            Receiver::Type(ty)
                if method.kind == MethodKind::Constructor
                    && !class::is_instance(&ty)
                    && kind != ClassKind::Object =>
            {
                let record = self.builder.internal(DeclarationKind::Variable, ty);
                let call = self.dispatch(
                    Expr::variable(&record, at),
                    &class,
                    member,
                    arguments,
                    true,
                    (name.span, at),
                );
                return Expr::variable(&record, at).after(vec![Step::Call(call)]);
            }
            Receiver::Type(ty) => class_value(self.relations().class(&ty).unwrap_or(&class), at),
        };
        if is_direct && method.is_abstract {
            let message =
                format!("the inherited `{}` is abstract, so it cannot be called", name.text);
            self.builder
                .error(codes::MISUSED_NAME, name.span, message)
                .declared(member.declaration.id);
        }
        let (is_class, spans) = (matches!(object.ty, Type::ClassReference(_)), (name.span, at));
        let is_self = object.as_entire_variable().is_some_and(|it| it.key == "self");
        match (method.kind, kind) {
            (MethodKind::Class, _) => {
                let object = if is_class { object } else { class_of(object, &class) };
                self.dispatch(object, &class, member, arguments, is_direct, spans)
            }
            (MethodKind::Constructor, ClassKind::Class | ClassKind::Helper) if is_class => {
                self.construct(object, &class, member, arguments, spans)
            }
            _ if is_class => self.report_no_instance(&name, member),
            (MethodKind::Constructor, ClassKind::Object) if !is_direct && !is_self => {
                let mut steps = Vec::new();
                let object = self.shared(object, &mut steps);
                let target = field(Expr::variable(&object, at), CLASS_FIELD, Role::Write, at);
                steps.push(Step::Assign { target, value: class_value(&class, at) });
                self.dispatch(Expr::variable(&object, at), &class, member, arguments, true, spans)
                    .after(steps)
            }
            (MethodKind::Destructor, ClassKind::Class) if !is_direct => {
                let mut steps = Vec::new();
                let object = self.saved(object, &mut steps);
                steps.extend(self.notification(&object, &class, "beforedestruction", at));
                steps.push(Step::Call(self.dispatch(
                    Expr::variable(&object, at),
                    &class,
                    member,
                    arguments,
                    false,
                    spans,
                )));
                steps.push(Step::Dispose(Expr::variable(&object, at)));
                Expr::steps(steps, at)
            }
            _ => self.dispatch(object, &class, member, arguments, is_direct, spans),
        }
    }

    /// Makes an instance of a class, and calls a constructor for it.
    fn construct(
        &mut self,
        of: Expr,
        class: &Arc<Declaration>,
        constructor: &Member,
        arguments: Vec<Argument>,
        spans @ (_, at): (Span, Span),
    ) -> Expr {
        let (Type::ClassReference(instance), mut steps) = (of.ty.clone(), Vec::new()) else {
            return Expr::error(at);
        };
        let new =
            Expr::new(ExprKind::Class(ClassOp::NewInstance, vec![of]), Type::Pointer(instance), at);
        let object = self.saved(new, &mut steps);
        let constructor =
            self.dispatch(Expr::variable(&object, at), class, constructor, arguments, false, spans);
        steps.push(match self.notification(&object, class, "destroy", at) {
            Some(Step::Call(destructor)) => {
                Step::Construct { object: object.clone(), constructor, destructor }
            }
            _ => Step::Call(constructor),
        });
        steps.extend(self.notification(&object, class, "afterconstruction", at));
        Expr::variable(&object, at).after(steps)
    }

    /// A call of one of `TObject`'s virtual methods, such as `AfterConstruction`.
    fn notification(
        &mut self,
        object: &Arc<Declaration>,
        class: &Arc<Declaration>,
        key: &str,
        at: Span,
    ) -> Option<Step> {
        let method = members_of(class).lineage().last()?.named(key).next()?;
        Some(Step::Call(self.dispatch(
            Expr::variable(object, at),
            class,
            method,
            Vec::new(),
            false,
            (at, at),
        )))
    }

    /// The call itself. The spans are those of the method's name and of the whole call.
    fn dispatch(
        &mut self,
        object: Expr,
        class: &Arc<Declaration>,
        member: &Member,
        mut arguments: Vec<Argument>,
        is_direct: bool,
        (name, at): (Span, Span),
    ) -> Expr {
        let mut steps = Vec::new();
        let (callee, object) = self.bind(object, class, member, is_direct, name, &mut steps);
        let formal = &member.declaration.signature().map(types::formals).unwrap_or_default()[0];
        // The receiver of a helper may be a mere value, of a type that is only compatible.
        let is_exact =
            object.ty.class().is_some() || self.relations().is_same(&object.ty, &formal.ty);
        let object = if is_exact { object } else { self.coerce(object, &formal.ty) };
        arguments.insert(
            0,
            if formal.mode == Mode::Value {
                Argument::Value(object)
            } else {
                Argument::ReadOnly(object)
            },
        );
        call(callee, arguments, at).after(steps)
    }

    /// The routine that a method means for a receiver, and that receiver.
    fn bind(
        &mut self,
        object: Expr,
        class: &Arc<Declaration>,
        member: &Member,
        is_direct: bool,
        name: Span,
        steps: &mut Vec<Step>,
    ) -> (Expr, Expr) {
        let Some(slot) = member.method().and_then(|it| it.slot).filter(|_| !is_direct) else {
            return (Expr::routine(&member.declaration, name), object);
        };
        let (at, object) = (object.span, self.shared(object, steps));
        let actual = match object.ty {
            Type::ClassReference(_) => Expr::variable(&object, at),
            _ => class_of(Expr::variable(&object, at), class),
        };
        let kind = match members_of(class).kind {
            ClassKind::Interface => ExprKind::Class(
                ClassOp::InterfaceMethod(slot),
                vec![actual, class_value(class, at)],
            ),
            _ => ExprKind::Class(ClassOp::Method(slot), vec![actual]),
        };
        (Expr::new(kind, member.declaration.ty.clone(), name), Expr::variable(&object, at))
    }

    fn self_descending_from(&self, class: &Declaration) -> Option<Arc<Declaration>> {
        let scope = self.builder.enclosing_method().filter(|it| it.class.inherits(class.id))?;
        scope.receiver.clone()
    }

    /// `inherited` alone calls the parent's version of the method with the same parameters, if there
    /// is one.
    pub(super) fn call_same_method(
        &mut self,
        scope: &MemberScope,
        receiver: Receiver,
        parent: Option<Arc<Declaration>>,
        at: Span,
    ) -> Expr {
        let own = scope.method.as_ref().expect("it is a method's scope");
        let all = own.signature().map(types::formals).unwrap_or_default();
        let formals = &all[usize::from(scope.receiver.is_some())..];
        let inherited =
            parent.iter().flat_map(|it| members_of(it).lineage()).flat_map(|it| it.named(&own.key));
        let mut methods = inherited.filter(|it| {
            it.method().is_some() && self.relations().has_same_formals(it.formals(), formals)
        });
        let (Some(member), Some(class)) = (
            methods.next().filter(|it| it.method().is_some_and(|it| !it.is_abstract)).cloned(),
            parent.clone(),
        ) else {
            self.builder.is_incomplete |= !members_of(&scope.class).is_complete;
            return Expr::steps(Vec::new(), at);
        };
        drop(methods);
        let mut arguments = Vec::new();
        for (own, formal) in formals.iter().zip(member.formals()) {
            let value = match self.builder.find(&blockscope_tree::pascal::name_key(&own.name)) {
                Some(Binding::Declared(it)) if it.is_variable() => Expr::variable(&it, at),
                _ => self.mismatch(at, format!("the parameter `{}` is hidden here", own.name)),
            };
            arguments.push(self.argument(
                Actual::Expr(value),
                formal,
                Some(member.declaration.id),
                arguments.last(),
            ));
        }
        let name = Name { text: own.name.clone(), key: own.key.clone(), span: at };
        self.invoke(
            Selection {
                receiver,
                class,
                name,
                members: vec![member],
                subscripts: None,
                is_direct: true,
                at,
            },
            0,
            arguments,
        )
    }

    /// A method with its receiver as a value. `expected` chooses among overloads.
    pub(in crate::pascal::check) fn method_pointer(
        &mut self,
        selection: Selection,
        expected: &Type,
    ) -> Expr {
        let Selection { receiver, class, name, members, is_direct, at, .. } = selection;
        let type_of = |it: &Member| {
            class::method_pointer(
                it.formals(),
                it.declaration.signature().map_or(&Type::Error, |it| &it.result),
            )
        };
        let suits =
            |it: &&Member| !expected.is_error() && self.relations().is_same(&type_of(it), expected);
        let member = members.iter().find(suits).unwrap_or(&members[0]);
        let object = match (member.method().map(|it| it.kind), receiver) {
            (Some(MethodKind::Static), _) => return Expr::routine(&member.declaration, at),
            (Some(MethodKind::Class), Receiver::Type(_)) => class_value(&class, at),
            (Some(MethodKind::Class), Receiver::Value(it)) if class::is_instance(&it.ty) => {
                class_of(it, &class)
            }
            (Some(MethodKind::Class), Receiver::Value(it))
                if matches!(it.ty, Type::ClassReference(_)) =>
            {
                it
            }
            (Some(MethodKind::Instance), Receiver::Value(it)) if class::is_instance(&it.ty) => it,
            (Some(MethodKind::Instance), Receiver::Type(_)) => {
                return self.report_no_instance(&name, member);
            }
            _ => {
                self.unsupported(at, "a pointer to a constructor, a destructor, or a method of a record or an `object`");
                return Expr::error(at);
            }
        };
        let (mut steps, pointer) =
            (Vec::new(), self.builder.internal(DeclarationKind::Variable, type_of(member)));
        let (code, object) = self.bind(object, &class, member, is_direct, name.span, &mut steps);
        for (index, value) in [(class::RECEIVER, object), (class::CODE, code)] {
            steps.push(Step::Assign {
                target: field(Expr::variable(&pointer, at), index, Role::Write, at),
                value,
            });
        }
        self.with_type_noted(Expr::variable(&pointer, at).after(steps))
    }

    pub(in crate::pascal::check) fn call_method_pointer(
        &mut self,
        name: &Name,
        pointer: Expr,
        list: Option<ast::ArgList>,
        at: Span,
    ) -> Expr {
        let ty = pointer.ty.clone();
        let formals = &class::method_signature(&ty).map(types::formals).unwrap_or_default()[1..];
        let Some((_, mut arguments)) =
            self.choose(name, &[Candidate { formals, declaration: None }], list, at)
        else {
            return Expr::error(at);
        };
        let (mut steps, written) = (Vec::new(), pointer.span);
        let pointer = self.shared(pointer, &mut steps);
        let part = |index| field(Expr::variable(&pointer, written), index, Role::Read, written);
        arguments.insert(0, Argument::Value(part(class::RECEIVER)));
        call(part(class::CODE), arguments, at).after(steps)
    }

    /// Turbo Pascal's `new(p, Init(…))` and `dispose(p, Done)`, and `new` as a function of a type.
    pub(in crate::pascal::check) fn new_or_dispose(
        &mut self,
        op: Storage,
        pointer: Result<Expr, Type>,
        method: Option<ast::Expr>,
        at: Span,
    ) -> Expr {
        let (mut steps, ty) =
            (Vec::new(), pointer.as_ref().map_or_else(Type::clone, |it| it.ty.clone()));
        let Some(pointee) = self.relations().pointee(&ty) else {
            return self.report_expected(at, &ty, "a pointer to some type");
        };
        let copy = self.builder.internal(DeclarationKind::Variable, ty);
        let builtin = Step::Call(Expr::new(
            ExprKind::Builtin(Meaning::Storage(op), vec![Expr::variable(&copy, at)]),
            Type::Void,
            at,
        ));
        let object = Expr::new(ExprKind::Deref(Box::new(Expr::variable(&copy, at))), pointee, at);
        let call = method.map(|it| Step::Call(self.special_method(object, it, op)));
        match (op, pointer) {
            (Storage::New, Ok(target)) => {
                steps.extend([builtin].into_iter().chain(call));
                steps.push(Step::Assign { target, value: Expr::variable(&copy, at) });
            }
            (_, Ok(pointer)) => {
                steps.extend([Step::Bind(copy, pointer)].into_iter().chain(call).chain([builtin]))
            }
            (_, Err(_)) => {
                return Expr::variable(&copy, at)
                    .after([builtin].into_iter().chain(call).collect());
            }
        }
        Expr::steps(steps, at)
    }

    /// The constructor or the destructor that `new` or `dispose` is given.
    fn special_method(&mut self, object: Expr, written: ast::Expr, op: Storage) -> Expr {
        let (wanted, noun) = if op == Storage::New {
            (MethodKind::Constructor, "constructor")
        } else {
            (MethodKind::Destructor, "destructor")
        };
        let at = span(&written);
        let (callee, list) = match written {
            ast::Expr::Call(call) => (call.callee(), call.arg_list()),
            other => (Some(other), None),
        };
        if let Some(ast::Expr::Name(name)) = callee {
            match self.select(Designator::Value(object), name_of(&name), Role::Call, at) {
                Designator::Member(it)
                    if it.member().method().is_some_and(|it| it.kind == wanted) =>
                {
                    return self.call_method(*it, list, at);
                }
                Designator::Value(it) if it.is_error() => return self.recover_call(list, at),
                _ => {}
            }
        }
        self.mismatch(at, format!("a {noun} of the object is needed here"))
    }

    /// A call of a method without parameters that the language itself makes.
    pub(in crate::pascal::check) fn implied_member(
        &mut self,
        object: Expr,
        key: &str,
    ) -> Option<Expr> {
        let (class, at) = (self.class_of_type(&object.ty)?, object.span);
        let members = Some(named(members_of(&class), key)).filter(|it| !it.is_empty())?;
        let name = Name { text: members[0].declaration.name.clone(), key: key.into(), span: at };
        let it = Selection {
            receiver: Receiver::Value(object),
            class,
            name,
            members,
            subscripts: None,
            is_direct: false,
            at,
        };
        Some(if it.is_method() {
            self.call_method(it, None, at)
        } else {
            self.read(Designator::Member(Box::new(it)), Role::Read)
        })
    }
}

pub(super) fn candidate(member: &Member) -> Candidate<'_> {
    Candidate { formals: member.formals(), declaration: Some(member.declaration.id) }
}

pub(in crate::pascal::check) fn call(callee: Expr, arguments: Vec<Argument>, at: Span) -> Expr {
    let Type::Routine(signature) = callee.ty.clone() else { unreachable!("a callee is a routine") };
    Expr::new(ExprKind::Call(Box::new(Call { callee, arguments })), signature.result.clone(), at)
}
