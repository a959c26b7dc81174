//! Reports the syntax that is parsed, but that the checker gives no meaning.

use blockscope_ir::Span;
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::pascal::{UNITS, ast};
use blockscope_tree::{AstNode, SyntaxNode, WalkEvent};

use super::Checker;

impl Checker<'_, '_> {
    /// Looks at a body's own text, without the bodies nested in it.
    pub(in crate::pascal) fn report_unsupported_syntax(&mut self, body: &SyntaxNode) {
        let mut walk = body.preorder();
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(node) = event else { continue };
            if node.kind() == BODY && node != *body {
                walk.skip_subtree();
            } else if let Some((at, what)) = unsupported(&node) {
                self.unsupported(at, &what);
                walk.skip_subtree();
            }
        }
    }
}

fn unsupported(node: &SyntaxNode) -> Option<(Span, String)> {
    let what = match node.kind() {
        UNIT_HEADING => "a unit of your own".into(),
        USED_UNIT => {
            let name = ast::UsedUnit::cast(node.clone())?.name()?;
            (!UNITS.contains(&name.key().as_str()))
                .then(|| format!("the unit `{}`", name.text()))?
        }
        NAMED_TYPE if node.children().nth(1).is_some() => "a qualified type name".into(),
        _ => return None,
    };
    Some((node.text_range(), what))
}
