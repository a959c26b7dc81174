//! Generic types and routines.
//!
//! A generic's own text is checked once with unknown parameters, for the editor, and never runs. Its
//! key has the number of its parameters, so `TList` and `TList<T>` are different names.

mod declaration;
mod identity;
mod key;
mod specialization;

use std::sync::Arc;

use blockscope_ir::{Declaration, SmolStr};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, Tree};
use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::names::name_of;
use crate::binder::Name;

/// For the key of each generic of a block, its parameters and then the generic itself.
pub(super) type GenericScopes = FxHashMap<SmolStr, Vec<Arc<Declaration>>>;

pub(super) fn generic_key(key: &str, arity: usize) -> SmolStr {
    format_smolstr!("{key}<{arity}>")
}

fn parameters(list: &ast::TypeParamList) -> impl Iterator<Item = ast::Name> + use<> {
    list.params().flat_map(|it| it.names())
}

/// The name of a method, or of a type where it is defined or before that of a method. Inside a type that has the
/// word `generic` the name is used alone. In Delphi's spelling it always has its parameters.
pub(super) fn defined_name(node: &impl AstNode<Language = Tree>) -> Name {
    let name = name_of(node);
    let Some(list) = node.syntax().next_sibling().and_then(ast::TypeParamList::cast) else {
        return name;
    };
    let first = node.syntax().parent().filter(|it| it.kind() == SyntaxKind::TYPE_DECL);
    match first.and_then(|it| it.first_token()).map(|it| it.kind()) {
        Some(SyntaxKind::GENERIC_KW) => name,
        _ => Name { key: generic_key(&name.key, parameters(&list).count()), ..name },
    }
}

/// The arguments after a name in the name of a type.
pub(super) fn arguments_of(name: &ast::NameRef) -> Option<ast::TypeArgList> {
    name.syntax().next_sibling().and_then(ast::TypeArgList::cast)
}
