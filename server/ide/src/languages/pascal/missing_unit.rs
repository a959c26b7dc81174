//! The quick fix that lists a unit which has an unknown name.

use blockscope_analysis::{Builtin, BuiltinKind, Db, File, builtins, exported_names, header};
use blockscope_ir::TextRange;
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxNode;
use blockscope_tree::pascal::name_key;

use super::uses::UsesEditor;
use crate::actions::QuickFix;
use crate::syntax::{nodes_around, root};

/// Adds a fix for each unit that has the name at `range`, or that is called so.
pub(super) fn add(
    db: &dyn Db,
    file: File,
    range: TextRange,
    units: &[File],
    fixes: &mut Vec<QuickFix>,
) -> Option<()> {
    let name = nodes_around(&root(db, file), range).find(|it| it.kind() == NAME_REF)?;
    let (key, editor) = (name_key(&file.text(db)[range]), UsesEditor::at(db, file, range.start())?);
    let is_qualifier = name.next_sibling().is_some()
        && name.parent().is_some_and(|it| matches!(it.kind(), FIELD_EXPR | NAMED_TYPE));
    let has_name = |&unit: &File| {
        is_qualifier && header(db, unit).key == key
            || exported_names(db, unit).iter().any(|it| it.key == key)
    };
    let own = editor.unlisted(units).into_iter().filter(has_name);
    let mut likely = Vec::from_iter(own.filter_map(|unit| editor.add_own(unit)));

    let parse = file.parse(db);
    let mut standard = builtins(parse.language(), parse.dialect()).into_iter();
    if let Some(builtin) = standard.find(|it| name_key(it.name) == key && editor.lacks(it)) {
        let more = builtin.units.iter().filter_map(|unit| editor.add_standard(unit));
        if matches_usage(builtin, &name) { likely.extend(more) } else { fixes.extend(more) }
    }
    fixes.splice(..0, likely);
    Some(())
}

/// Whether a name is used as the standard one would be. In `max := 0` it is not.
fn matches_usage(builtin: &Builtin, name: &SyntaxNode) -> bool {
    let Some(parent) = name.parent() else { return false };
    let is_first = name.prev_sibling().is_none();
    match (parent.kind(), builtin.kind) {
        // It is qualified, as in `math.max`.
        (FIELD_EXPR, _) if !is_first => true,
        (NAMED_TYPE, kind) => kind == BuiltinKind::Type,
        (CALL_STMT | CALL_EXPR, kind) if is_first => kind != BuiltinKind::Constant,
        (ASSIGN_STMT | FOR_STMT | FOR_IN_STMT | INDEX_EXPR | FIELD_EXPR, _) if is_first => false,
        (ARG_LIST, _) if parent.prev_sibling().is_some_and(|callee| assigns_arguments(&callee)) => {
            false
        }
        (_, BuiltinKind::Function) => builtin.parameters().all(|it| it.contains(" = ")),
        (_, kind) => kind == BuiltinKind::Constant,
    }
}

/// Whether a standard procedure changes its actual parameters.
fn assigns_arguments(callee: &SyntaxNode) -> bool {
    matches!(callee.to_string().to_lowercase().as_str(), "read" | "readln" | "inc" | "dec")
}
