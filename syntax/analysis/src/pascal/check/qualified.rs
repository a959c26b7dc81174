//! Names that follow the name of their unit, such as `math.max`.

use blockscope_ir::{DeclId, Span, Type};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;
use smol_str::format_smolstr;

use super::Checker;
use super::generic::arguments_of;
use super::names::name_of;
use crate::binder::{Name, UnitScope};
use crate::pascal::builtin::standard_unit;
use crate::{Binding, Resolution, Role};

/// No unit's name has more parts. The limit keeps a long chain of fields from taking quadratic time.
const MAX_PARTS: usize = 8;

impl Checker<'_, '_> {
    /// The name that an expression consists of. The key of a qualified one has its unit's and a
    /// dot before it.
    pub(super) fn as_name(&self, expr: &ast::Expr) -> Option<Name> {
        let field = match expr {
            ast::Expr::Name(name) => return Some(name_of(name)),
            ast::Expr::Field(field) if !self.is_iso => field,
            _ => return None,
        };
        let (mut qualifiers, mut base) = (Vec::new(), field.base()?);
        let first = loop {
            match base {
                ast::Expr::Name(first) => break first,
                ast::Expr::Field(inner) if qualifiers.len() < MAX_PARTS => {
                    qualifiers.insert(0, inner.field()?);
                    base = inner.base()?;
                }
                _ => return None,
            }
        };
        self.qualified(&first, &qualifiers, &field.field()?)
    }

    /// The name of a type, unless it is nested in another type or has arguments.
    pub(super) fn type_name(&self, named: &ast::NamedType) -> Option<Name> {
        let (name, qualifiers) = (named.name()?, Vec::from_iter(named.qualifiers()));
        if qualifiers.iter().chain([&name]).any(|it| arguments_of(it).is_some()) {
            return None;
        }
        let Some((first, rest)) = qualifiers.split_first() else { return Some(name_of(&name)) };
        self.qualified(first, rest, &name)
    }

    /// `T`, `unit.T` or `TOuter.TInner`.
    pub(super) fn named_type(&mut self, named: &ast::NamedType) -> Type {
        if let Some(name) = self.type_name(named) {
            return self.type_called(&name);
        }
        let parts = Vec::from_iter(named.qualifiers().chain(named.name()));
        let Some(first) = parts.first().filter(|_| named.name().is_some()) else {
            return Type::Error;
        };
        let in_unit = (1..parts.len())
            .find_map(|at| Some((self.qualified(first, &parts[1..at], &parts[at])?, at)));
        let (outer, position) = in_unit.unwrap_or((name_of(first), 0));
        let outer = match arguments_of(&parts[position]) {
            Some(list) => self.specialized_type(&outer, &list),
            None => self.type_called(&outer),
        };
        parts[position + 1..].iter().fold(outer, |ty, part| {
            let name = name_of(part);
            match self.class_of_type(&ty) {
                // The declaration of a generic inside a type is reported.
                _ if arguments_of(part).is_some() => Type::Error,
                Some(class) => self.nested_type(&class, &name),
                None if ty.is_error() => ty,
                None => self.invalid_type(name.span, format!("`{ty}` has no types inside it")),
            }
        })
    }

    fn qualified(
        &self,
        first: &ast::NameRef,
        rest: &[ast::NameRef],
        name: &ast::NameRef,
    ) -> Option<Name> {
        let environment = self.builder.environment();
        // The name of a unit hides what other files declare, but not what this one does.
        match self.builder.find(&first.key()) {
            Some(Binding::Declared(it)) if environment.is_imported(&it) => {}
            None | Some(Binding::Builtin(_)) => {}
            Some(_) => return None,
        }
        let unit = rest.iter().fold(first.key(), |key, it| format_smolstr!("{key}.{}", it.key()));
        let (header, name) = (environment.header(), name_of(name));
        let key = format_smolstr!("{unit}.{}", name.key);
        let is_listed = |key: &str| header.key == key || header.uses.iter().any(|it| it.key == key);
        let is_unlisted_standard =
            || standard_unit(&unit).is_some() && self.builder.find(&first.key()).is_none();
        (is_listed(&unit) || is_unlisted_standard()).then_some(Name { key, ..name })
    }

    /// Records the use of the unit's name before a qualified name.
    pub(super) fn note_qualifier(&mut self, name: &Name) -> Option<()> {
        let (unit, _) = name.key.rsplit_once('.')?;
        let environment = self.builder.environment();
        let target = match environment.unit(unit) {
            Some(UnitScope::Interface(interface)) => interface.unit()?.id,
            _ if environment.header().is_unit && environment.header().key == unit => {
                DeclId { body: environment.main_body()?, number: 0 }
            }
            _ => return None,
        };
        let covering = self.root.as_ref()?.covering_element(name.span);
        let last = covering.ancestors().find(|it| it.kind() == SyntaxKind::NAME_REF)?;
        let (start, end) = (last.parent()?.text_range(), last.prev_sibling()?.text_range());
        let at = Span::new(start.start(), end.end());
        self.builder.note_use(at, Resolution::Declared(target), Role::Mention);
        Some(())
    }
}
