//! Units, and the `uses` clause.

use smol_str::SmolStr;

use super::declaration::declarations;
use super::types::last_name;
use super::{Body, Decl, Literal, LiteralValue, NameRef, StringPart};
use crate::ast::{accessors, child, children, nodes, token_text};
use crate::pascal::name_key;

nodes! {
    /// `unit u;`
    UnitHeading = UNIT_HEADING;
    /// The name of a unit or a program: `u` or `a.b`. Its parts are `NAME`s in a heading, and
    /// `NAME_REF`s after `uses`.
    UnitName = UNIT_NAME;
    /// `uses crt, math;`
    UsesClause = USES_CLAUSE;
    /// `u` or `u in 'lib/u.pas'`
    UsedUnit = USED_UNIT;
    /// `interface` with its declarations. Its routines have no body.
    InterfacePart = INTERFACE_PART;
    ImplementationPart = IMPLEMENTATION_PART;
    /// `initialization` or `begin`, and the statements after it, as a body. The `end` is the unit's.
    InitializationPart = INITIALIZATION_PART;
    FinalizationPart = FINALIZATION_PART;
    /// `exports f, g name 'h'`
    ExportsClause = EXPORTS_CLAUSE;
    ExportedName = EXPORTED_NAME;
}

accessors! { node;
    impl UnitHeading {
        name -> Option<UnitName> = child(node);
    }
    impl UsesClause {
        units -> impl Iterator<Item = UsedUnit> + use<> = children(node);
    }
    impl UsedUnit {
        name -> Option<UnitName> = child(node);
    }
    impl ExportsClause {
        names -> impl Iterator<Item = ExportedName> + use<> = children(node);
    }
    impl ExportedName {
        name -> Option<NameRef> = last_name(node);
    }
    impl InterfacePart {
        uses -> Option<UsesClause> = child(node);
        declarations -> impl Iterator<Item = Decl> + use<> = declarations(node);
    }
    impl ImplementationPart {
        uses -> Option<UsesClause> = child(node);
        declarations -> impl Iterator<Item = Decl> + use<> = declarations(node);
    }
    impl InitializationPart {
        body -> Option<Body> = child(node);
    }
    impl FinalizationPart {
        body -> Option<Body> = child(node);
    }
}

impl UnitName {
    /// The parts as they are written, joined with dots.
    pub fn text(&self) -> SmolStr {
        self.joined(|part| part.into())
    }

    /// The parts' [keys](name_key), joined with dots.
    pub fn key(&self) -> SmolStr {
        self.joined(name_key)
    }

    fn joined(&self, spell: fn(&str) -> SmolStr) -> SmolStr {
        Vec::from_iter(self.0.children().map(|part| spell(token_text(&part)))).join(".").into()
    }
}

impl UsedUnit {
    /// The text of the string after `in`.
    pub fn path(&self) -> Option<String> {
        let LiteralValue::String(parts) = child::<Literal>(&self.0)?.value() else { return None };
        let text = parts.into_iter().map(|part| match part {
            StringPart::Text(text) => text,
            StringPart::Code(code) => char::from_u32(code).into_iter().collect(),
        });
        Some(text.collect())
    }
}
