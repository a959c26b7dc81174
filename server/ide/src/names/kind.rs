//! The kinds of names that editors give icons and colours to.

use blockscope_analysis::{Builtin, BuiltinKind};
use blockscope_ir::{Declaration, DeclarationKind, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Program,
    Unit,
    Procedure,
    Parameter,
    Variable,
    Array,
    Constant,
    EnumerationMember,
    Type,
    /// Any type with methods.
    Class,
    Method,
    Field,
    Property,
    /// A label or a switch.
    Label,
}

impl NameKind {
    pub(crate) fn of(declaration: &Declaration) -> NameKind {
        match (&declaration.kind, &declaration.ty) {
            (DeclarationKind::Routine(_), _) if has_receiver(declaration) => NameKind::Method,
            (DeclarationKind::Routine(_), _) => NameKind::Procedure,
            (DeclarationKind::Parameter(_), _) => NameKind::Parameter,
            (DeclarationKind::Label | DeclarationKind::Switch, _) => NameKind::Label,
            (DeclarationKind::Unit, _) => NameKind::Unit,
            (DeclarationKind::Type, ty) if ty.class().is_some() => NameKind::Class,
            (DeclarationKind::Property, _) => NameKind::Property,
            (DeclarationKind::Type, _) => NameKind::Type,
            (DeclarationKind::Field, _) => NameKind::Field,
            (DeclarationKind::Constant(_), Type::Enumeration(_)) => NameKind::EnumerationMember,
            (DeclarationKind::Constant(_), _) => NameKind::Constant,
            (_, ty) if ty.element().is_some() => NameKind::Array,
            _ if declaration.read_only => NameKind::Constant,
            _ => NameKind::Variable,
        }
    }

    pub(crate) fn of_builtin(builtin: &Builtin) -> NameKind {
        match builtin.kind {
            BuiltinKind::Procedure | BuiltinKind::Function => NameKind::Procedure,
            BuiltinKind::Constant => NameKind::Constant,
            BuiltinKind::Variable => NameKind::Variable,
            BuiltinKind::Type => NameKind::Type,
        }
    }
}

/// Whether a routine's first formal is the `Self` that its heading does not show.
pub(crate) fn has_receiver(routine: &Declaration) -> bool {
    let first = routine.signature().and_then(|it| it.formals.as_ref()?.first());
    first.is_some_and(|it| it.name == "Self") && !routine.description.contains("Self:")
}
