//! Hover for Pascal's classes and their members.

use blockscope_analysis::{Db, File, declaration};
use blockscope_ir::{ClassKind, Declaration, MemberKind, MethodKind, Visibility};

use super::{code_span, truncated_list};
use crate::names::classes::ClassView;

/// What kind of member it is, as in "private field of `TStack`". `None` if it is not a member.
pub(super) fn kind(db: &dyn Db, file: File, declared: &Declaration) -> Option<String> {
    let (owner, member) = ClassView::declaring(db, file, declared)?;
    let visibility = match member.visibility {
        Visibility::Public => "",
        Visibility::Protected { .. } => "protected ",
        Visibility::Private { .. } => "private ",
    };
    let noun = match member.kind {
        MemberKind::Field(_) => "field",
        MemberKind::Property(_) => "property",
        MemberKind::Static => "member",
        MemberKind::Method(method) => match method.kind {
            MethodKind::Constructor => "constructor",
            MethodKind::Destructor => "destructor",
            MethodKind::Class | MethodKind::Static => "class method",
            MethodKind::Instance => "method",
        },
    };
    let dispatch = match member.method() {
        _ if owner.class.kind == ClassKind::Interface => "",
        Some(method) if method.is_abstract => "abstract ",
        Some(method) if method.slot.is_some() => "virtual ",
        _ => "",
    };
    let mut text = format!("{visibility}{dispatch}{noun} of {}", code_span(&owner.class.name));
    let overridden = owner.overridden(member).and_then(|id| declaration(db, owner.file, id));
    if let Some((ancestor, it)) = overridden.and_then(|it| ClassView::declaring(db, owner.file, it))
    {
        let name = format!("{}.{}", ancestor.class.name, it.declaration.name);
        text += &format!(", which overrides {}", code_span(&name));
    }
    Some(text)
}

/// The ancestors of a type, the nearest first.
pub(super) fn ancestors(db: &dyn Db, file: File, declared: &Declaration) -> Option<String> {
    let ancestors = ClassView::named_by(db, file, declared)?.class.lineage().skip(1);
    let list = truncated_list(ancestors.map(|it| code_span(&it.name)), ", ");
    (!list.is_empty()).then(|| format!("Descends from {list}."))
}
