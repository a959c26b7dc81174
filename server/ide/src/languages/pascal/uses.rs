//! Adding the Pascal unit that has a missing name to the `uses` clause.

use blockscope_analysis::{Builtin, BuiltinKind, Db, File, unlisted_builtin};
use blockscope_ir::TextRange;
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxNode;

use crate::Edit;
use crate::actions::QuickFix;
use crate::actions::declare::insert_before;
use crate::spelling::spell;
use crate::syntax::{child, line_ending, nodes_around, root};

pub(super) struct MissingUnit {
    /// One for each unit that has the name.
    pub(super) fixes: Vec<QuickFix>,
    /// Whether the name is used as the standard one would be. In `max := 0` it is not.
    pub(super) is_likely: bool,
}

/// The ways to make the unknown name at `range` mean a standard one.
pub(super) fn missing_unit(db: &dyn Db, file: File, range: TextRange) -> Option<MissingUnit> {
    let (builtin, units) = unlisted_builtin(db, file, &file.text(db)[range])?;
    let name = nodes_around(&root(db, file), range).find(|it| it.kind() == NAME_REF)?;
    let program = name.ancestors().filter(|it| it.kind() == BODY).last()?;
    let fix =
        |unit| Some((format!("Add `{unit}` to `uses`"), vec![add_unit(db, file, &program, unit)?]));
    Some(MissingUnit {
        fixes: units.iter().copied().filter_map(fix).collect(),
        is_likely: matches_usage(builtin, &name),
    })
}

fn add_unit(db: &dyn Db, file: File, program: &SyntaxNode, unit: &str) -> Option<Edit> {
    if let Some(clause) = child(program, USES_CLAUSE) {
        let last = clause.children().filter(|it| it.kind() == USED_UNIT).last()?;
        return Some((TextRange::empty(last.text_range().end()), format!(", {unit}")));
    }
    let (source, clause) = (file.source(db), format!("{} {unit};", spell(file.parse(db), "uses")));
    let Some(heading) = child(program, PROGRAM_HEADING) else {
        return Some(insert_before(source, program.text_range().start(), &clause));
    };
    let end = heading.text_range().end();
    let line = source.lines.line_range(&source.text, source.lines.line_of(end));
    Some(match source.text[TextRange::new(end, line.end())].trim().is_empty() {
        true => (TextRange::empty(line.end()), format!("{}{clause}", line_ending(source))),
        false => insert_before(source, heading.next_sibling()?.text_range().start(), &clause),
    })
}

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
