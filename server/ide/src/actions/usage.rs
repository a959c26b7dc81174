//! Infers the kind and type of an undeclared name from one use of it.

use blockscope_analysis::{Db, File};
use blockscope_ir::{TextRange, Type};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{SyntaxNode, SyntaxToken};

use crate::languages;
use crate::names::Name;
use crate::syntax::{child, nodes_around, root};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Usage {
    Value(TypeGuess),
    Array {
        subscripts: usize,
        element: TypeGuess,
    },
    Call {
        actuals: Vec<TypeGuess>,
        result: Option<TypeGuess>,
    },
    Label,
    Switch,
    /// A type or a field, for which nothing is offered.
    Other,
}

/// A type that is guessed from the syntax around a name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TypeGuess {
    Unknown,
    /// A subscript, a bound or a loop variable, which must be an integer.
    Index,
    Integer,
    Real,
    Boolean,
    String,
    /// One of Pascal's other types, by its name.
    Named(String),
}

impl TypeGuess {
    /// The types that could fit, the likeliest first.
    pub(crate) fn candidates(&self) -> Vec<TypeGuess> {
        match self {
            TypeGuess::Unknown => vec![TypeGuess::Integer, TypeGuess::Real, TypeGuess::Boolean],
            TypeGuess::Integer => vec![TypeGuess::Integer, TypeGuess::Real],
            TypeGuess::Real => vec![TypeGuess::Real, TypeGuess::Integer],
            _ => vec![self.clone()],
        }
    }

    fn of(ty: &Type) -> Option<TypeGuess> {
        match ty.base() {
            Type::Integer => Some(TypeGuess::Integer),
            Type::Real => Some(TypeGuess::Real),
            Type::Boolean => Some(TypeGuess::Boolean),
            Type::String { .. } => Some(TypeGuess::String),
            Type::Char => Some(TypeGuess::Named("char".to_owned())),
            other => other.name().map(|name| TypeGuess::Named(name.to_string())),
        }
    }
}

impl Usage {
    pub(crate) fn at(db: &dyn Db, file: File, range: TextRange) -> Option<Usage> {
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
                element: expected_type(db, file, &parent),
            },
            CALL_STMT | CALL_EXPR if is_first => {
                let list = child(&parent, ARG_LIST);
                let actuals = list.iter().flat_map(|list| list.children());
                let is_statement = parent.kind() == CALL_STMT
                    || parent.parent().is_some_and(|it| matches!(it.kind(), CALL_STMT | EXPR_STMT));
                Usage::Call {
                    actuals: actuals
                        .map(|it| type_of(db, file, &it).unwrap_or(TypeGuess::Unknown))
                        .collect(),
                    result: (!is_statement).then(|| expected_type(db, file, &parent)),
                }
            }
            FIELD_EXPR | DEREF_EXPR | PROGRAM_HEADING | UNIT_NAME | WITH_STMT => Usage::Other,
            kind if kind.is_type() => Usage::Other,
            _ => Usage::Value(expected_type(db, file, &name)),
        })
    }
}

/// The type that an operand's surroundings suggest.
fn expected_type(db: &dyn Db, file: File, operand: &SyntaxNode) -> TypeGuess {
    let Some(parent) = operand.parent() else { return TypeGuess::Unknown };
    let is_logical = |it: SyntaxToken| matches!(it.kind(), NOT | AND | OR | IMPLIES | EQUIVALENT);
    let sibling_type = || {
        let mut siblings = parent.children().filter(|it| it != operand);
        siblings.find_map(|it| type_of(db, file, &it))
    };
    match parent.kind() {
        IF_STMT | WHILE_STMT | REPEAT_STMT => TypeGuess::Boolean,
        IF_EXPR if operand.prev_sibling().is_none() => TypeGuess::Boolean,
        FOR_STMT | INDEX_EXPR | BOUND_PAIR => TypeGuess::Index,
        PAREN_EXPR => expected_type(db, file, &parent),
        PREFIX_EXPR | BINARY_EXPR if own_tokens(&parent).any(is_logical) => TypeGuess::Boolean,
        PREFIX_EXPR | BINARY_EXPR => sibling_type().unwrap_or(TypeGuess::Integer),
        ASSIGN_STMT | ASSIGN_EXPR => sibling_type().unwrap_or(TypeGuess::Unknown),
        _ => TypeGuess::Unknown,
    }
}

fn own_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> {
    node.children_with_tokens().filter_map(|it| it.into_token())
}

fn type_of(db: &dyn Db, file: File, expression: &SyntaxNode) -> Option<TypeGuess> {
    let has_reals = languages::of(file.parse(db)).has_reals;
    for token in own_tokens(expression) {
        match token.kind() {
            TRUE_KW | FALSE_KW | NOT | AND | OR => return Some(TypeGuess::Boolean),
            kind if kind.is_relation() => return Some(TypeGuess::Boolean),
            REAL_NUMBER | SLASH if has_reals => return Some(TypeGuess::Real),
            INT_NUMBER => return Some(TypeGuess::Integer),
            STRING => return Some(TypeGuess::String),
            _ => {}
        }
    }
    let declared_type = |name: &SyntaxNode| {
        let ty = &Name::at(db, file, name.text_range().end())?.declaration(db)?.ty;
        Some(if let Type::Routine(function) = ty { &function.result } else { ty })
    };
    match expression.kind() {
        NAME_REF | FIELD_EXPR => TypeGuess::of(declared_type(expression)?),
        INDEX_EXPR => {
            let array = declared_type(&expression.first_child()?)?;
            let subscripts = expression.children().count() - 1;
            TypeGuess::of(
                std::iter::successors(array.element(), |it| it.element())
                    .take(subscripts)
                    .last()?,
            )
        }
        CALL_EXPR => type_of(db, file, &expression.first_child()?),
        IF_EXPR => type_of(db, file, &expression.last_child()?),
        _ => {
            let parts = expression.children().filter_map(|it| type_of(db, file, &it));
            parts.max_by_key(|it| *it == TypeGuess::Real)
        }
    }
}
