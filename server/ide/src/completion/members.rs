//! What can follow the dot after a record, an object or a type.

use blockscope_analysis::{Db, File, body_at, members_at};
use blockscope_ir::{DeclarationKind, Member, MemberKind, MethodKind, TextRange, Type};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxToken;
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind};
use crate::NameKind;
use crate::names::{Name, binding_declaration, binding_of};
use crate::syntax::{root, tokens_before};

pub(super) fn after_dot(
    db: &dyn Db,
    file: File,
    dot: &SyntaxToken,
    range: TextRange,
) -> Vec<Completion> {
    let item = |name: &str, kind, detail| Completion {
        detail: Some(detail),
        ..Completion::new(name, CompletionKind::Name(kind), range)
    };
    let named_type = type_named_before(db, file, dot);
    let Some(ty) = named_type.or_else(|| type_before(db, file, dot)) else { return Vec::new() };
    let opener = tokens_before(&root(db, file), dot.text_range().start()).nth(1);
    let is_heading = opener.is_some_and(|it| {
        matches!(it.kind(), PROCEDURE_KW | FUNCTION_KW | CONSTRUCTOR_KW | DESTRUCTOR_KW)
    });
    let is_class = named_type.is_some() || matches!(ty, Type::ClassReference(_));
    let suits = |member: &Member| match member.kind {
        MemberKind::Method(method) if is_heading => !method.is_abstract,
        _ if is_heading => false,
        MemberKind::Method(method) if is_class => {
            !matches!(method.kind, MethodKind::Instance | MethodKind::Destructor)
        }
        MemberKind::Field(_) | MemberKind::Property(_) => !is_class,
        _ => true,
    };

    let mut items = Vec::new();
    if let Type::Record(record) = ty
        && record.class.is_none()
        && !record.is_file
        && !is_class
    {
        let named = record.fields.iter().filter(|it| !it.name.is_empty());
        items.extend(
            named.map(|it| item(&it.name, NameKind::Field, format!("{}: {}", it.name, it.ty))),
        );
    }
    let mut seen = FxHashSet::default();
    for (owner, member) in members_at(db, file, dot.text_range().start(), ty) {
        let (declared, is_inherited) = (&member.declaration, Some(owner.id) != ty.class());
        let is_operator = declared.key.contains(' ');
        if suits(&member)
            && !is_operator
            && !(is_heading && is_inherited)
            && seen.insert(declared.key.clone())
        {
            items.push(Completion {
                origin: owner.class().map(|it| it.name.to_string()),
                ..item(&declared.name, NameKind::of(declared), declared.description.to_string())
            });
        }
    }
    items
}

fn type_named_before<'db>(db: &'db dyn Db, file: File, dot: &SyntaxToken) -> Option<&'db Type> {
    let word = dot.prev_token().filter(|it| it.kind() == IDENT)?;
    // A half-typed heading may not have been analysed as a method's.
    let used = Name::at(db, file, word.text_range().start()).filter(|it| it.is_use());
    let declared = match used {
        Some(name) => name.declaration(db),
        None => binding_declaration(db, file, &binding_of(db, file, &word)?),
    };
    declared.filter(|it| it.kind == DeclarationKind::Type).map(|it| &it.ty)
}

/// The type that the checker has given to the expression before a dot.
fn type_before<'db>(db: &'db dyn Db, file: File, dot: &SyntaxToken) -> Option<&'db Type> {
    let operand = dot.parent()?.first_child()?.text_range();
    let body = body_at(db, file, dot.text_range().start());
    body.analysis(db)
        .type_of(TextRange::new(body.offset_of(operand.start()), body.offset_of(operand.end())))
}
