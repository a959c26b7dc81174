//! Reports the syntax that is parsed, but that the checker gives no meaning.

use blockscope_ir::Span;
use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::SyntaxNode;
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken, TextSize};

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
        self.report_unsupported_in(body.green(), body.text_range().start());
    }

    fn report_unsupported_in(&mut self, parent: &GreenNodeData, mut start: TextSize) {
        for child in parent.children() {
            if let Some(green) = child.into_node() {
                let node = Node { green, parent };
                match unsupported(node).and_then(|what| Some((what, node.first_token()?))) {
                    Some((what, first)) => {
                        _ = self.unsupported(Span::at(start, first.text_len()), &what)
                    }
                    None if node.kind() == BODY => {}
                    None => self.report_unsupported_in(green, start),
                }
            }
            start += child.text_len();
        }
    }
}

/// A node of the green tree. Unlike a `SyntaxNode`, it takes no allocation to visit.
#[derive(Clone, Copy)]
struct Node<'a> {
    green: &'a GreenNodeData,
    parent: &'a GreenNodeData,
}

impl<'a> Node<'a> {
    fn kind(self) -> SyntaxKind {
        self.green.kind().into()
    }

    fn first_child(self) -> Option<Node<'a>> {
        let green = self.green.children().find_map(NodeOrToken::into_node)?;
        Some(Node { green, parent: self.green })
    }

    fn first_token(self) -> Option<&'a GreenTokenData> {
        self.green.children().find_map(|child| match child {
            NodeOrToken::Token(token) => Some(token),
            NodeOrToken::Node(green) => Node { green, parent: self.green }.first_token(),
        })
    }
}

fn unsupported(node: Node<'_>) -> Option<String> {
    match node.kind() {
        MODIFIER => {
            let key = node.first_token()?.text().to_ascii_lowercase();
            (!HARMLESS.contains(&key.as_str())).then(|| format!("the directive `{key}`"))
        }
        _ => construct(node).map(String::from),
    }
}

fn construct(node: Node<'_>) -> Option<&'static str> {
    let has = |kind| node.green.children().any(|it| it.kind() == SyntaxKind::into(kind));
    let parent = || Some(SyntaxKind::from(node.parent.kind()));
    let starts_with =
        |word| node.first_token().is_some_and(|it| it.text().eq_ignore_ascii_case(word));
    Some(match node.kind() {
        PROGRAM_HEADING if starts_with("library") => "a library",
        EXPORTS_CLAUSE => "`exports`",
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
        RANGE_EXPR if parent() == Some(INDEX_EXPR) && has(COLON) => "an address as a subscript",
        LIST_EXPR if node.first_child().is_none() => "an empty initial value",
        _ => return None,
    })
}
