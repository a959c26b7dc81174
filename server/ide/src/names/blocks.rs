//! Finds the block of a syntax node, and describes blocks for the user.

use blockscope_analysis::{Db, File, block, body_at, declaration, find_body};
use blockscope_ir::{Block, BlockId, BlockKind, TextRange, TextSize};
use blockscope_tree::{SyntaxKind, SyntaxNode};

use crate::syntax::line_number;

/// The block that a `BLOCK` or `BODY` node defines. `None` for a compound statement.
pub(crate) fn block_of(db: &dyn Db, file: File, node: &SyntaxNode) -> Option<BlockId> {
    let range = node.text_range();
    // An offset strictly inside the node, so that it cannot belong to an adjacent body.
    let inside = range.end().min(range.start() + TextSize::new(1));
    let is_body = node.kind() == SyntaxKind::BODY;
    let body = body_at(db, file, inside);
    let analysis = Some(body.analysis(db)).filter(|analysis| !analysis.ir.blocks.is_empty())?;
    if is_body {
        return (body.range() == range).then(|| body.id().outer_block());
    }
    let own =
        enclosing_blocks(db, file, analysis.block_at(body.offset_of(inside))).map(|(id, _)| id);
    let mut own = own.take_while(|id| id.body == body.id());
    own.find(|&id| is_inline_at(db, file, id, range)).or_else(|| {
        let wrapper = node.ancestors().skip(1).find(|it| it.kind() != SyntaxKind::LABELED_STMT)?;
        (wrapper.kind() == SyntaxKind::BODY).then(|| body.id().outer_block())
    })
}

fn is_inline_at(db: &dyn Db, file: File, id: BlockId, range: TextRange) -> bool {
    block(db, file, id).is_some_and(|it| it.kind == BlockKind::Inline)
        && range_of(db, file, id)
            .is_some_and(|it| it.start() <= range.start() && it.end() == range.end())
}

pub(crate) fn range_of(db: &dyn Db, file: File, id: BlockId) -> Option<TextRange> {
    Some(find_body(db, file, id.body)?.range_of(block(db, file, id)?.span))
}

/// A block and those around it, the innermost first.
pub(crate) fn enclosing_blocks(
    db: &dyn Db,
    file: File,
    id: BlockId,
) -> impl Iterator<Item = (BlockId, &Block)> {
    let find = move |id| Some((id, block(db, file, id)?));
    std::iter::successors(find(id), move |(_, inner)| find(inner.parent?))
}

/// Whether a block is the body of a function that has no name.
pub(crate) fn is_anonymous(db: &dyn Db, file: File, block: &Block) -> bool {
    let BlockKind::Procedure(routine) = block.kind else { return false };
    declaration(db, file, routine).is_some_and(|it| it.is_internal())
}

/// Markdown such as ``block 2 (`aux`)``.
pub(crate) fn block_title(db: &dyn Db, file: File, id: BlockId) -> String {
    let Some(found) = block(db, file, id) else { return "an unfinished block".to_owned() };
    let what = match found.kind {
        BlockKind::File => return "the file's outermost level".to_owned(),
        BlockKind::Program => "the program".to_owned(),
        BlockKind::Unit => format!("the unit `{}`", found.name),
        BlockKind::Thunk => "a thunk".to_owned(),
        BlockKind::Inline if found.name == "block" => {
            let owner = find_body(db, file, id.body).map_or(file, |body| body.file);
            let start = range_of(db, file, id).unwrap_or_default().start();
            format!("line {}", line_number(owner.source(db), start))
        }
        _ if is_anonymous(db, file, found) => "an anonymous function".to_owned(),
        _ => format!("`{}`", found.name),
    };
    format!("block {} ({what})", found.number)
}
