//! What stands between the parts of a construct that is written along a line.

use crate::SyntaxKind::{self, *};
use crate::{SyntaxElement, SyntaxToken};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Tight,
    Space,
    /// A space, or a continuation line if the next part does not fit on this one.
    Fill,
}

pub(super) fn between(parent: SyntaxKind, left: &SyntaxElement, right: &SyntaxElement) -> Spacing {
    match by_kind(parent, left.kind(), right.kind()) {
        Spacing::Tight if would_merge(parent, left, right) => Spacing::Space,
        spacing => spacing,
    }
}

fn by_kind(parent: SyntaxKind, left: SyntaxKind, right: SyntaxKind) -> Spacing {
    match (parent, left, right) {
        (IF_EXPR, _, COLON) | (ASM_STMT | PROC_DECL | PROC_TYPE, _, L_BRACKET) => Spacing::Space,
        (
            _,
            _,
            COMMA | SEMICOLON | COLON | R_PAREN | R_BRACKET | L_BRACKET | ARG_LIST | PARAM_LIST,
        )
        | (
            _,
            _,
            DOT | DOT_DOT | PARAM_DELIMITER | TYPE_PARAM_LIST | TYPE_ARG_LIST | ANCESTOR_LIST,
        )
        | (TYPE_PARAM_LIST | TYPE_ARG_LIST, LESS, _)
        | (TYPE_PARAM_LIST | TYPE_ARG_LIST, _, GREATER)
        | (_, DOT | DOT_DOT | PARAM_DELIMITER | L_PAREN | L_BRACKET, _)
        | (BOUND_PAIR | FORMAT_EXPR | RANGE_EXPR, COLON, _)
        | (PROGRAM_HEADING | DISTINCT_TYPE, _, L_PAREN)
        | (POINTER_TYPE, CARET, _)
        | (PREFIX_EXPR | POSTFIX_EXPR | DEREF_EXPR, _, _) => Spacing::Tight,
        (_, COMMA | SEMICOLON, _)
        | (LITERAL, _, _)
        | (PROPERTY_DECL, _, MODIFIER)
        | (IF_EXPR, THEN_KW, _)
        | (ASSIGN_STMT, _, IF_EXPR) => Spacing::Fill,
        (BINARY_EXPR, _, _) if right.is_expression() => Spacing::Fill,
        _ => Spacing::Space,
    }
}

/// Whether the two would be read as something else if they touched.
fn would_merge(parent: SyntaxKind, left: &SyntaxElement, right: &SyntaxElement) -> bool {
    let edge = |element: &SyntaxElement, of_node: fn(&crate::SyntaxNode) -> Option<SyntaxToken>| {
        match element {
            SyntaxElement::Node(node) => of_node(node),
            SyntaxElement::Token(token) => Some(token.clone()),
        }
    };
    if let (PREFIX_EXPR, Some(operator)) = (parent, left.as_token()) {
        // `not x`, and `- -x`.
        let next = edge(right, |node| node.first_token());
        return operator.text().contains(char::is_alphabetic)
            || next.is_some_and(|next| {
                next.kind().is_operator() && next.kind() != AT || next.text().starts_with('!')
            });
    }
    // In the punched-card spelling, a period next to a number could be read as part of it.
    let is_card = |element: &SyntaxElement| {
        element.as_token().is_some_and(|token| {
            matches!(token.kind(), COLON | SEMICOLON) && token.text().starts_with('.')
        })
    };
    is_card(left)
        || is_card(right)
            && edge(left, |node| node.last_token()).is_some_and(|token| token.kind().is_number())
}
