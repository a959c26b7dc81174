//! The quick fix that gives a body to a heading in a unit's interface.

use blockscope_analysis::{Db, File};
use blockscope_ir::{DeclarationKind, TextRange};
use blockscope_tree::SyntaxKind::*;

use crate::actions::QuickFix;
use crate::names::Name;
use crate::spelling::respell;
use crate::syntax::{child, line_ending, nodes_around, root, tokens_in};

/// Puts the routine whose name is at `range` at the end of the implementation part.
pub(super) fn fix(db: &dyn Db, file: File, range: TextRange) -> Option<QuickFix> {
    let declared = Name::at(db, file, range.start())?.declaration(db);
    let declared = declared.filter(|it| it.kind == DeclarationKind::Routine(None))?;
    let (root, source) = (root(db, file), file.source(db));
    let routine = nodes_around(&root, range).find(|it| it.kind() == PROC_DECL)?;
    let interface = routine.parent().filter(|it| it.kind() == INTERFACE_PART)?;
    let implementation = child(&interface.parent()?, IMPLEMENTATION_PART)?.text_range();
    let mut rest = tokens_in(&root, TextRange::new(implementation.end(), root.text_range().end()));
    let next = rest.find(|it| !it.kind().is_trivia()).filter(|_| !implementation.is_empty())?;

    // Directives such as `overload` follow the first `;`, and are not repeated.
    let parts = routine.children_with_tokens().take_while(|it| it.kind() != SEMICOLON);
    let heading = parts.map(|it| it.to_string()).collect::<String>();
    let body = respell(file.parse(db), ";\n«begin»\n«end»;\n\n").replace('\n', line_ending(source));
    let edit = (TextRange::empty(next.text_range().start()), heading.trim_end().to_owned() + &body);
    Some((format!("Add a body for `{}`", declared.name), vec![edit]))
}
