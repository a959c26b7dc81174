//! What a name must be, to judge by one use of it.

use blockscope_analysis::{Db, File};
use blockscope_ir::{TextRange, Type};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{SyntaxNode, SyntaxToken};

use crate::names::Name;
use crate::syntax::{child, nodes_around, root};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Usage {
    Value(Simple),
    Array {
        subscripts: usize,
        element: Simple,
    },
    Call {
        actuals: Vec<Simple>,
        result: Option<Simple>,
    },
    Label,
    Switch,
    /// A type or a field, for which nothing is offered.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Simple {
    Integer,
    Real,
    Boolean,
}

impl Simple {
    /// All of them, this one first.
    pub(super) fn and_others(self) -> impl Iterator<Item = Simple> {
        let all = [Simple::Integer, Simple::Real, Simple::Boolean];
        std::iter::once(self).chain(all.into_iter().filter(move |&other| other != self))
    }
}

impl Usage {
    pub(super) fn at(db: &dyn Db, file: File, range: TextRange) -> Option<Usage> {
        let name = nodes_around(&root(db, file), range).find(|it| it.kind() == NAME_REF)?;
        let parent = name.parent()?;
        let is_first = parent.first_child().as_ref() == Some(&name);
        let is_jump = |node: &SyntaxNode| {
            node.parent()
                .is_some_and(|it| matches!(it.kind(), GOTO_STMT | SWITCH_DECL | LABELED_STMT))
        };
        Some(match parent.kind() {
            _ if is_jump(&name) => Usage::Label,
            INDEX_EXPR if is_first && is_jump(&parent) => Usage::Switch,
            INDEX_EXPR if is_first => Usage::Array {
                subscripts: parent.children().count() - 1,
                element: wanted(db, file, &parent),
            },
            CALL_STMT | CALL_EXPR if is_first => {
                let list = child(&parent, ARG_LIST);
                let actuals = list.iter().flat_map(|list| list.children());
                let is_statement = parent.kind() == CALL_STMT
                    || parent.parent().is_some_and(|it| matches!(it.kind(), CALL_STMT | EXPR_STMT));
                Usage::Call {
                    actuals: actuals
                        .map(|it| type_of(db, file, &it).unwrap_or(Simple::Integer))
                        .collect(),
                    result: (!is_statement).then(|| wanted(db, file, &parent)),
                }
            }
            FIELD_EXPR | DEREF_EXPR | PROGRAM_HEADING | USES_CLAUSE | WITH_STMT => Usage::Other,
            kind if kind.is_type() => Usage::Other,
            _ => Usage::Value(wanted(db, file, &name)),
        })
    }
}

/// The type that an operand's surroundings suggest.
fn wanted(db: &dyn Db, file: File, operand: &SyntaxNode) -> Simple {
    let Some(parent) = operand.parent() else { return Simple::Integer };
    let is_logical = |it: SyntaxToken| matches!(it.kind(), NOT | AND | OR | IMPLIES | EQUIVALENT);
    match parent.kind() {
        IF_STMT | WHILE_STMT | REPEAT_STMT => Simple::Boolean,
        IF_EXPR if operand.prev_sibling().is_none() => Simple::Boolean,
        PAREN_EXPR => wanted(db, file, &parent),
        PREFIX_EXPR | BINARY_EXPR if own_tokens(&parent).any(is_logical) => Simple::Boolean,
        ASSIGN_STMT | ASSIGN_EXPR | BINARY_EXPR => {
            let mut others = parent.children().filter(|it| it != operand);
            others.find_map(|it| type_of(db, file, &it)).unwrap_or(Simple::Integer)
        }
        _ => Simple::Integer,
    }
}

fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> {
    node.children_with_tokens().filter_map(|it| it.into_token())
}

fn type_of(db: &dyn Db, file: File, expression: &SyntaxNode) -> Option<Simple> {
    for token in own_tokens(expression) {
        match token.kind() {
            TRUE_KW | FALSE_KW | NOT | AND | OR => return Some(Simple::Boolean),
            kind if kind.is_relation() => return Some(Simple::Boolean),
            REAL_NUMBER | SLASH => return Some(Simple::Real),
            INT_NUMBER => return Some(Simple::Integer),
            _ => {}
        }
    }
    match expression.kind() {
        NAME_REF => {
            let ty = &Name::at(db, file, expression.text_range().start())?.declaration(db)?.ty;
            let ty = if let Type::Routine(function) = ty { &function.result } else { ty };
            match ty.element().unwrap_or(ty).base() {
                Type::Integer => Some(Simple::Integer),
                Type::Real => Some(Simple::Real),
                Type::Boolean => Some(Simple::Boolean),
                _ => None,
            }
        }
        CALL_EXPR | INDEX_EXPR => type_of(db, file, &expression.first_child()?),
        IF_EXPR => type_of(db, file, &expression.last_child()?),
        _ => {
            let parts = expression.children().filter_map(|it| type_of(db, file, &it));
            parts.max_by_key(|&it| it == Simple::Real)
        }
    }
}
