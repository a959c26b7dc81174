//! Expressions.

use smol_str::SmolStr;

use super::{Body, ParamList, Type};
use crate::SyntaxKind::*;
use crate::SyntaxToken;
use crate::ast::{
    Number, NumberError, accessors, alternatives, child, child_after, child_between, children,
    first, nodes, operations, push_unescaped, token_text, tokens,
};

nodes! {
    /// What [`parse_expression`](crate::parse_expression) returns.
    ExpressionRoot = EXPRESSION_ROOT;
    /// An identifier where it is used.
    NameRef = NAME_REF;
    Literal = LITERAL;
    ParenExpr = PAREN_EXPR;
    PrefixExpr = PREFIX_EXPR;
    PostfixExpr = POSTFIX_EXPR;
    /// A run of operators of one precedence, which associate to the left.
    BinaryExpr = BINARY_EXPR;
    /// `condition ? a : b`
    IfExpr = IF_EXPR;
    /// `v = e` or `v += e`. The grammar takes any expression as the target.
    AssignExpr = ASSIGN_EXPR;
    CallExpr = CALL_EXPR;
    ArgList = ARG_LIST;
    /// `a[i]`; `a[i][j]` is two of them.
    IndexExpr = INDEX_EXPR;
    /// `int(int b) { return a + b; }`
    FunctionExpr = FUNCTION_EXPR;
}

alternatives! {
    Expr {
        Name(NameRef),
        Literal(Literal),
        Binary(BinaryExpr),
        Assign(AssignExpr),
        Call(CallExpr),
        Index(IndexExpr),
        Paren(ParenExpr),
        Prefix(PrefixExpr),
        Postfix(PostfixExpr),
        If(IfExpr),
        Function(FunctionExpr),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralValue {
    /// Always an integer.
    Number(Result<Number, NumberError>),
    Boolean(bool),
    String(String),
}

accessors! { node;
    impl ExpressionRoot {
        expr -> Option<Expr> = child(node);
    }
    impl NameRef {
        key -> SmolStr = token_text(node).into();
    }
    impl ParenExpr {
        inner -> Option<Expr> = child(node);
    }
    impl PrefixExpr {
        /// `PLUS`, `MINUS`, `NOT`, `PLUS_PLUS` or `MINUS_MINUS`.
        operator -> Option<SyntaxToken> = tokens(node).next();
        operand -> Option<Expr> = child(node);
    }
    impl PostfixExpr {
        /// `PLUS_PLUS` or `MINUS_MINUS`.
        operator -> Option<SyntaxToken> = tokens(node).next();
        operand -> Option<Expr> = child(node);
    }
    impl BinaryExpr {
        first -> Option<Expr> = first(node);
        /// Each operator with the operand on its right. The operators are `OR`; `AND`; a relation;
        /// `PLUS` and `MINUS`; or `TIMES`, `SLASH` and `MOD`.
        rest -> impl Iterator<Item = (SyntaxToken, Option<Expr>)> + use<> = operations(node);
    }
    impl IfExpr {
        condition -> Option<Expr> = first(node);
        then_branch -> Option<Expr> = child_between(node, QUESTION, &[COLON]);
        else_branch -> Option<Expr> = child_after(node, COLON);
    }
    impl AssignExpr {
        target -> Option<Expr> = first(node);
        /// `ASSIGN`, or one of `PLUS_ASSIGN` to `MOD_ASSIGN`.
        operator -> Option<SyntaxToken> = tokens(node).next();
        value -> Option<Expr> = operations(node).next()?.1;
    }
    impl CallExpr {
        callee -> Option<Expr> = first(node);
        arg_list -> Option<ArgList> = child(node);
    }
    impl ArgList {
        args -> impl Iterator<Item = Expr> + use<> = children(node);
    }
    impl IndexExpr {
        base -> Option<Expr> = first(node);
        subscript -> Option<Expr> = child_after(node, L_BRACKET);
    }
    impl FunctionExpr {
        result -> Option<Type> = first(node);
        param_list -> Option<ParamList> = child(node);
        body -> Option<Body> = child(node);
    }
}

impl Literal {
    pub fn value(&self) -> LiteralValue {
        let text = token_text(&self.0);
        match self.0.green().children().next().map(|token| token.kind().into()) {
            Some(INT_NUMBER) => LiteralValue::Number(Number::integer(text, 10)),
            Some(STRING) => {
                let inside = text.strip_prefix(['"', '“']).unwrap_or(text);
                let mut contents = String::new();
                push_unescaped(inside.strip_suffix(['"', '”']).unwrap_or(inside), &mut contents);
                LiteralValue::String(contents)
            }
            kind => LiteralValue::Boolean(kind == Some(TRUE_KW)),
        }
    }
}
