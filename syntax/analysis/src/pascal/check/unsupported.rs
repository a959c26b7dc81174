//! Reports the syntax that is parsed, but that the checker gives no meaning.

use blockscope_ir::Span;
use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxNode, WalkEvent};

use super::Checker;

/// The directives and hints that are supported, or that have no effect on a run.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "absolute", "cdecl", "far", "inline", "near", "overload", "pascal", "register", "stdcall",
    "deprecated", "experimental", "library", "platform", "unimplemented",
    "abstract", "default", "dynamic", "final", "index", "nodefault", "override", "read",
    "reintroduce", "sealed", "static", "stored", "virtual", "write",
];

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
        MODIFIER => {
            let key = ast::Modifier::cast(node.clone())?.key();
            (!HARMLESS.contains(&key.as_str())).then(|| format!("the directive `{key}`"))?
        }
        _ => construct(node)?.into(),
    };
    Some((node.first_token()?.text_range(), what))
}

fn construct(node: &SyntaxNode) -> Option<&'static str> {
    let has = |kind| node.green().children().any(|it| it.kind() == SyntaxKind::into(kind));
    let parent = || node.parent().map(|it| it.kind());
    let starts_with =
        |word| node.first_token().is_some_and(|it| it.text().eq_ignore_ascii_case(word));
    Some(match node.kind() {
        PROGRAM_HEADING if starts_with("library") => "a library",
        EXPORTS_CLAUSE => "`exports`",
        TYPE_PARAM_LIST if node.ancestors().any(|it| it.kind() == FIELD_LIST) => match parent() {
            Some(PROC_DECL) => "a generic method",
            _ => "a generic inside a type",
        },
        PROPERTY_DECL if parent() != Some(FIELD_LIST) => "a property outside a type",
        PROC_DECL if has(CLASS_KW) && (has(CONSTRUCTOR_KW) || has(DESTRUCTOR_KW)) && !has(DOT) => {
            "a class constructor or destructor"
        }
        PROC_TYPE if has(TO_KW) => "`reference to`",
        ARRAY_TYPE | RECORD_TYPE | SET_TYPE if starts_with("bitpacked") => "`bitpacked`",
        ASM_STMT => "assembler",
        FOR_STMT | FOR_IN_STMT if node.first_child()?.kind() == FIELD_EXPR => {
            "a qualified control variable"
        }
        RANGE_EXPR if parent() == Some(INDEX_EXPR) => "a slice or an address as a subscript",
        LIST_EXPR if node.first_child().is_none() => "an empty initial value",
        _ => return None,
    })
}
