//! Hover for a block: its number, its enclosing blocks and its non-local names.

use blockscope_analysis::{Db, File, Resolution, block, body_at, find_body};
use blockscope_ir::{BlockId, DeclarationKind, TextRange, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxToken;
use rustc_hash::FxHashSet;

use super::{code_span, truncated_list};
use crate::names::blocks::{block_of, block_title, enclosing_blocks, range_of};
use crate::names::names_in;
use crate::names::units::{exporting_unit, unit_name};
use crate::syntax::{child, root, tokens_at};

/// Describes the block whose `begin`, `end` or heading is at an offset.
pub(super) fn at(db: &dyn Db, file: File, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let mut keywords = tokens_at(&root(db, file), offset).filter(|it| it.kind().is_keyword());
    keywords.find_map(|keyword| Some((keyword.text_range(), of_keyword(db, file, &keyword)?)))
}

fn of_keyword(db: &dyn Db, file: File, keyword: &SyntaxToken) -> Option<Vec<String>> {
    let parent = keyword.parent()?;
    let block_node = match parent.kind() {
        BLOCK => parent.clone(),
        // A Blocks loop that declares its variable.
        FOR_STMT if child(&parent, VAR_DECL).is_some() => parent.clone(),
        PROGRAM_HEADING | UNIT_HEADING | INTERFACE_PART | IMPLEMENTATION_PART => parent.parent()?,
        PROC_DECL | FUNCTION_EXPR => child(&parent, BODY)?,
        VALUE_PART | SPECIFICATION | NAMED_TYPE => child(&parent.parent()?, BODY)?,
        _ => return None,
    };
    if let Some(id) = block_of(db, file, &block_node) {
        return describe(db, file, id, "This is").map(|it| vec![it]);
    }
    let start = parent.text_range().start();
    let body = body_at(db, file, start);
    let analysis = Some(body.analysis(db)).filter(|analysis| !analysis.ir.blocks.is_empty())?;
    let around = block_title(db, file, analysis.block_at(body.offset_of(start)));
    Some(vec![format!(
        "A compound statement of {around}. It declares nothing, so it has no frame."
    )])
}

/// A block's number, the blocks around it, and the names of theirs that it uses.
pub(super) fn describe(db: &dyn Db, file: File, id: BlockId, prefix: &str) -> Option<String> {
    let file = find_body(db, file, id.body)?.file;
    let around = truncated_list(
        enclosing_blocks(db, file, id).skip(1).map(|(it, _)| block_title(db, file, it)),
        ", in ",
    );
    let inside = if around.is_empty() { around } else { format!(", in {around}") };
    let used = non_local_names(db, file, id)?;
    let uses = match used.is_empty() {
        true => "It uses no non-local names.".to_owned(),
        false => format!("Non-local names: {}.", truncated_list(used.into_iter(), ", ")),
    };
    Some(format!("{prefix} {}{inside}.\n\n{uses}", block_title(db, file, id)))
}

/// In the order of their first use, which may be in a block inside this one.
fn non_local_names(db: &dyn Db, file: File, id: BlockId) -> Option<Vec<String>> {
    let outer: FxHashSet<_> = enclosing_blocks(db, file, id).skip(1).map(|(it, _)| it).collect();
    if outer.is_empty() && file.unit_sources(db).is_empty() {
        return Some(Vec::new());
    }
    let mut uses: Vec<_> =
        names_in(db, file, range_of(db, file, id)?).filter(|it| it.is_use()).collect();
    uses.sort_by_key(|name| name.range.start());
    let mut seen = FxHashSet::<Resolution>::default();
    let mut found = Vec::new();
    for name in uses {
        let Some(declared) = name.declaration(db) else { continue };
        let owner = match declared.body() {
            Some(body) if name.sets_result(declared) => body.outer_block(),
            _ => declared.block,
        };
        let origin = match exporting_unit(db, file, declared) {
            _ if matches!(declared.kind, DeclarationKind::Field | DeclarationKind::Unit) => {
                continue;
            }
            Some(unit) => format!("unit {}", code_span(unit_name(db, unit))),
            None if outer.contains(&owner) => format!("block {}", block(db, file, owner)?.number),
            None => continue,
        };
        if seen.insert(name.target) {
            found.push(format!("{} ({origin})", code_span(&declared.name)));
        }
    }
    Some(found)
}
