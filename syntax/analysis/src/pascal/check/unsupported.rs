//! Reports the syntax that is parsed, but that the checker gives no meaning.

use blockscope_ir::Span;
use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxNode, WalkEvent};

use super::Checker;

/// The directives and hints that have no effect on a run.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "absolute", "cdecl", "far", "inline", "near", "overload", "pascal", "register", "stdcall",
    "deprecated", "experimental", "library", "platform", "unimplemented",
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
        CLASS_TYPE | CLASS_REF_TYPE => "a class, an object or an interface",
        HELPER_TYPE => "a helper",
        DISTINCT_TYPE => "`type` before a type",
        TYPE_PARAM_LIST | TYPE_ARG_LIST => "a generic",
        PROPERTY_DECL => "a property",
        RECORD_TYPE if has(MEMBER_SECTION) => "a record with `private` or `public` members",
        FIELD_LIST
            if node
                .children()
                .any(|it| !matches!(it.kind(), FIELD_DECL | VARIANT_PART | ERROR)) =>
        {
            "a record with members other than fields"
        }
        PROC_DECL if has(OPERATOR_KW) => "an operator of your own",
        PROC_DECL if [DOT, CLASS_KW, CONSTRUCTOR_KW, DESTRUCTOR_KW].into_iter().any(has) => {
            "a method"
        }
        PROC_TYPE if has(OBJECT_KW) || has(TO_KW) => "a reference to a method",
        ARRAY_TYPE | RECORD_TYPE | SET_TYPE if starts_with("bitpacked") => "`bitpacked`",
        EXCEPTION_HANDLER => "a handler for a class of exceptions",
        RAISE_STMT if node.first_child().is_some() => "raising an object",
        ASM_STMT => "assembler",
        FOR_STMT | FOR_IN_STMT if node.first_child()?.kind() == FIELD_EXPR => {
            "a qualified control variable"
        }
        INHERITED_EXPR => "`inherited`",
        BINARY_EXPR if has(IS) || has(AS) => "`is` or `as`",
        RANGE_EXPR if parent() == Some(INDEX_EXPR) => "a slice or an address as a subscript",
        LIST_EXPR if node.first_child().is_none() => "an empty initial value",
        _ => return None,
    })
}
