//! Names that follow the name of their unit, such as `math.max`.

use blockscope_ir::{DeclId, Span};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::ast;
use smol_str::format_smolstr;

use super::Checker;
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

    /// The name of a type. `None` also if what comes before it is no unit, which is reported.
    pub(super) fn type_name(&mut self, named: &ast::NamedType) -> Option<Name> {
        let (name, qualifiers) = (named.name()?, Vec::from_iter(named.qualifiers()));
        let Some((first, rest)) = qualifiers.split_first() else { return Some(name_of(&name)) };
        let qualified = self.qualified(first, rest, &name);
        if qualified.is_none()
            && let Some(binding) = self.resolve(&name_of(first), Role::Mention)
        {
            self.misused(&name_of(first), &binding, "not a unit");
        }
        qualified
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
