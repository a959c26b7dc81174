//! Variables and their parts: elements, fields, what pointers point to, and files' buffers.

use std::sync::Arc;

use blockscope_ir::{
    BinaryOp, Declaration, DeclarationKind, Expr, ExprKind, FlexibleType, Place, PlaceKind, Span,
    Type, UnitId,
};
use blockscope_tree::pascal::ast;

use crate::binder::{Name, span};
use crate::pascal::names::name_of;
use crate::pascal::{Lowering, code, hidden, types};
use crate::{Anchor, Role, Target, codes};

pub(in crate::pascal) enum Operand {
    Variable(Access),
    Value(Expr),
}

/// A variable or a part of one, with what the language's rules need to know of it.
#[derive(Clone)]
pub(in crate::pascal) struct Access {
    pub(in crate::pascal) place: Place,
    /// The position of a character, if the place is the string that it is in.
    pub(in crate::pascal) character: Option<Expr>,
    /// The variable, if this is the whole of one.
    pub(in crate::pascal) entire: Option<Arc<Declaration>>,
    /// The constant or `const` parameter that it is, or is a part of.
    protected: Option<Arc<Declaration>>,
    /// Whether it is a component of a packed structure.
    pub(super) is_packed: bool,
}

impl Access {
    pub(in crate::pascal) fn new(place: Place) -> Access {
        Access { place, character: None, entire: None, protected: None, is_packed: false }
    }

    pub(in crate::pascal) fn of(variable: &Arc<Declaration>, at: Span) -> Access {
        Access {
            entire: Some(variable.clone()),
            protected: variable.read_only.then(|| variable.clone()),
            ..Access::new(Place::variable(variable, at))
        }
    }

    pub(in crate::pascal) fn ty(&self) -> &Type {
        if self.character.is_some() { &Type::Char } else { &self.place.ty }
    }

    pub(in crate::pascal) fn is_protected(&self) -> bool {
        self.protected.is_some()
    }

    /// A part of this, whose place is made from this one's.
    pub(super) fn part(self, at: Span, place: impl FnOnce(Place) -> Place) -> Access {
        let is_packed = types::is_packed(&self.place.ty);
        // The elements of a dynamic array are not in the variable that refers to it.
        let protected = self.protected.filter(|_| !matches!(self.place.ty, Type::Dynamic(_)));
        Access { protected, is_packed, ..Access::new(Place { span: at, ..place(self.place) }) }
    }
}

impl Operand {
    pub(in crate::pascal) fn ty(&self) -> &Type {
        match self {
            Operand::Variable(access) => access.ty(),
            Operand::Value(value) => &value.ty,
        }
    }

    pub(in crate::pascal) fn span(&self) -> Span {
        match self {
            Operand::Variable(access) => access.place.span,
            Operand::Value(value) => value.span,
        }
    }

    pub(in crate::pascal) fn into_value(self, lowering: &mut Lowering<'_, '_>) -> Expr {
        match self {
            Operand::Variable(access) => lowering.load(access),
            Operand::Value(value) => value,
        }
    }
}

impl Lowering<'_, '_> {
    /// A variable that is about to be changed, or `None` once something is reported.
    pub(in crate::pascal) fn variable(
        &mut self,
        expr: Option<ast::Expr>,
        role: Role,
        near: Span,
    ) -> Option<Access> {
        let operand = self.operand(expr, role, near);
        self.changeable(operand)
    }

    pub(in crate::pascal) fn changeable(&mut self, operand: Operand) -> Option<Access> {
        let access = self.assignable(operand)?;
        if self.is_iso
            && access.entire.as_ref().is_some_and(|it| it.kind == DeclarationKind::Result)
        {
            let message = "in ISO 7185 only an assignment can give a function its result";
            self.builder.error(codes::MISUSED_NAME, access.place.span, message);
        }
        Some(access)
    }

    /// The left side of an assignment, or `None` once something is reported.
    pub(in crate::pascal) fn assignable(&mut self, operand: Operand) -> Option<Access> {
        let at = operand.span();
        let access = match operand {
            _ if operand.ty().is_error() => return None,
            Operand::Variable(access) => access,
            Operand::Value(_) => {
                self.builder.error(
                    codes::MISUSED_NAME,
                    at,
                    "a variable is needed here, as it is to be changed",
                );
                return None;
            }
        };
        if let Some(protected) = &access.protected {
            let finding = self.builder.error(
                codes::MISUSED_NAME,
                at,
                match protected.kind {
                    DeclarationKind::Alias => {
                        "this is a field of a constant, and cannot be changed".to_owned()
                    }
                    _ => format!("`{}` cannot be changed", protected.name),
                },
            );
            finding.declared(protected.id);
            return None;
        }
        if let Some(variable) = &access.entire {
            self.threaten(variable, at);
        }
        Some(access)
    }

    /// Refuses what could change the variable of a `for` statement (ISO 7185 §6.8.3.9).
    pub(in crate::pascal) fn threaten(&mut self, variable: &Declaration, at: Span) {
        let name = &variable.name;
        if let Some(&(_, heading)) = self.controls.iter().find(|it| it.0 == variable.id) {
            self.builder
                .error(
                    codes::MISUSED_NAME,
                    at,
                    format!("`{name}` cannot be changed inside its own `for` loop"),
                )
                .related(Anchor::Span(heading), "the loop counts with it");
        } else if self.is_iso
            && variable.id.unit != self.builder.block().unit
            && self.hidden_beside(variable, &hidden::control(&variable.key)).is_some()
        {
            let message = format!(
                "`{name}` controls a `for` loop of its block, so no routine there may change it"
            );
            self.builder.error(codes::MISUSED_NAME, at, message).declared(variable.id);
        }
    }

    pub(in crate::pascal) fn load(&mut self, access: Access) -> Expr {
        match access.character {
            Some(position) => {
                let at = access.place.span;
                self.char_at(code::load(access.place), position, at)
            }
            None => {
                let value = code::load(self.as_whole(access.place));
                self.expect_alive(value)
            }
        }
    }

    /// To ISO 7185 a dangling pointer has no value, so even copying or comparing it is an error.
    /// A debugger may still look at one.
    fn expect_alive(&mut self, pointer: Expr) -> Expr {
        let is_checked = self.is_iso && self.builder.block().unit != UnitId::WATCH;
        let (true, Type::Pointer(pointee)) = (is_checked, &pointer.ty) else { return pointer };
        let Some(ty) = self.target(pointee).filter(|it| it.cells() > 0) else { return pointer };
        let mut before = Vec::new();
        let pointer = self.reuse(pointer, &mut before);
        let object = Place::new(PlaceKind::Target(Box::new(pointer.clone())), ty, pointer.span);
        let is_some = code::test_against(BinaryOp::NotEqual, &pointer, 0);
        before.push(code::when(is_some, vec![code::evaluate(code::is_set(&object))]));
        pointer.after(before)
    }

    pub(super) fn indexed(&mut self, element: &ast::IndexExpr, role: Role) -> Operand {
        let at = span(element);
        let mut array = self.operand(element.base(), role, at);
        let mut subscripts = element.subscripts().peekable();
        let mut given = 0;
        while let Some(subscript) = subscripts.peek().cloned() {
            let index_type = match array.ty() {
                Type::Flexible(shape) => {
                    let shape = shape.clone();
                    let wanted = shape.indices.iter().flatten();
                    let indices = wanted
                        .zip(&mut subscripts)
                        .map(|(ty, it)| self.subscript(it, ty))
                        .collect();
                    (array, given) = (self.flexible_part(array, &shape, indices, at), given + 1);
                    continue;
                }
                Type::Array(it) => it.index.clone(),
                Type::Dynamic(_) => Type::Integer,
                Type::Text { .. } if !self.is_iso => Type::Integer,
                other => {
                    if given > 0 && !other.is_error() {
                        let message = "the array has fewer dimensions than it is given subscripts";
                        self.builder.error(codes::SUBSCRIPT_COUNT, span(&subscript), message);
                    } else if !other.is_error() {
                        self.misplaced(
                            array.span(),
                            format!(
                                "only an array takes a subscript, but this is {}",
                                types::noun(other)
                            ),
                        );
                    }
                    subscripts.for_each(|it| _ = self.value(Some(it), at));
                    return Operand::Value(Expr::error(at));
                }
            };
            subscripts.next();
            let index = self.subscript(subscript, &index_type);
            given += 1;
            array = match array {
                Operand::Value(text) if matches!(text.ty, Type::Text { .. }) => {
                    Operand::Value(self.char_at(text, index, at))
                }
                Operand::Variable(text) if matches!(text.ty(), Type::Text { .. }) => {
                    Operand::Variable(Access { character: Some(index), ..text.part(at, |it| it) })
                }
                array => {
                    self.part_of(array, |_, array| array.part(at, |it| code::element(it, index)))
                }
            };
        }
        array
    }

    fn subscript(&mut self, subscript: ast::Expr, ty: &Type) -> Expr {
        let at = span(&subscript);
        let index = self.value(Some(subscript), at);
        self.expect_like(index, ty)
    }

    /// An element of a conformant or open array, or a row if there are too few subscripts.
    fn flexible_part(
        &mut self,
        array: Operand,
        shape: &FlexibleType,
        indices: Vec<Expr>,
        at: Span,
    ) -> Operand {
        let all = shape.indices.as_deref().unwrap_or_default();
        let protected =
            if let Operand::Variable(it) = &array { it.protected.clone() } else { None };
        let mut array = array.into_value(self);
        if indices.len() == all.len() {
            let place = Place::new(
                PlaceKind::Subscript { array: Box::new(array), indices },
                shape.element.clone(),
                at,
            );
            return Operand::Variable(Access {
                protected,
                is_packed: shape.packed,
                ..Access::new(place)
            });
        }
        for (fixed, index) in (1..).zip(indices) {
            let rest = FlexibleType {
                element: shape.element.clone(),
                indices: Some(all[fixed..].to_vec()),
                packed: shape.packed,
            };
            let row = ExprKind::Row { array: Box::new(array), index: Box::new(index) };
            array = Expr::new(row, Type::Flexible(Arc::new(rest)), at);
        }
        Operand::Value(array)
    }

    /// A part of a variable is a variable, and a part of a mere value is a value.
    fn part_of(
        &mut self,
        whole: Operand,
        part: impl FnOnce(&mut Self, Access) -> Access,
    ) -> Operand {
        match whole {
            Operand::Variable(whole) => Operand::Variable(part(self, whole)),
            Operand::Value(whole) => {
                let whole = Access::new(self.spill(whole));
                Operand::Value(code::load(part(self, whole).place))
            }
        }
    }

    pub(super) fn selected(&mut self, selection: &ast::FieldExpr, role: Role) -> Operand {
        let at = span(selection);
        let record = self.operand(selection.base(), role, at);
        let name = selection.field().map(|it| name_of(&it));
        match name.and_then(|name| self.field_named(record.ty(), &name, role)) {
            Some(field) => {
                self.part_of(record, |this, record| this.field_of(record, field, role, at))
            }
            None => Operand::Value(Expr::error(at)),
        }
    }

    /// The position of a record's field, recorded as a use; or else it is reported.
    pub(in crate::pascal) fn field_named(
        &mut self,
        record: &Type,
        name: &Name,
        role: Role,
    ) -> Option<u32> {
        let mut named = (0..).zip(types::fields(record)).filter(|(_, it)| !it.name.is_empty());
        if let Some((index, field)) =
            named.clone().find(|(_, it)| it.name.eq_ignore_ascii_case(&name.text))
        {
            self.builder.occur(name.span, Target::Declared(field.declaration?), role);
            return Some(index);
        }
        match record {
            Type::Error => {}
            Type::Record(it) if !it.is_file => {
                let record =
                    it.name.as_ref().map_or("this record".to_owned(), |name| format!("`{name}`"));
                let fields: Vec<_> =
                    named.by_ref().take(12).map(|(_, it)| format!("`{}`", it.name)).collect();
                let finding = self.builder.error(
                    codes::UNDECLARED_NAME,
                    name.span,
                    format!("{record} has no field `{}`", name.text),
                );
                if !fields.is_empty() {
                    finding.help(format!(
                        "it has {}{}",
                        fields.join(", "),
                        named.next().map_or("", |_| " and more")
                    ));
                }
            }
            other => {
                let message = format!(
                    "only a record has fields, but `.{}` follows {}",
                    name.text,
                    types::noun(other)
                );
                let finding = self.builder.error(codes::TYPE_MISMATCH, name.span, message);
                if let Type::Pointer(_) = other {
                    finding.help(format!("follow the pointer first: `^.{}`", name.text));
                }
            }
        }
        None
    }

    pub(super) fn dereferenced(&mut self, target: &ast::DerefExpr) -> Operand {
        let at = span(target);
        let base = self.operand(target.base(), Role::Read, at);
        let place =
            match (base.ty().clone(), base) {
                (ty, Operand::Variable(file)) if types::component(&ty).is_some() => {
                    self.buffer(file.place)
                }
                (Type::Pointer(_), Operand::Value(value)) if self.is_iso => {
                    return Operand::Value(self.misplaced(
                        value.span,
                        "in ISO 7185 only a variable can be followed by `^`",
                    ));
                }
                (Type::Pointer(pointee), base) if let Some(ty) = self.target(&pointee) => {
                    let pointer = match base {
                        Operand::Variable(pointer) => pointer.place.load(),
                        Operand::Value(pointer) => pointer,
                    };
                    Place::new(PlaceKind::Target(Box::new(pointer)), ty, at)
                }
                (Type::Error, _) => return Operand::Value(Expr::error(at)),
                (other, _) => {
                    let message = format!(
                        "only a pointer or a file can be followed by `^`, but this is {}",
                        types::noun(&other)
                    );
                    return Operand::Value(self.misplaced(at, message));
                }
            };
        Operand::Variable(Access::new(Place { span: at, ..place }))
    }
}
