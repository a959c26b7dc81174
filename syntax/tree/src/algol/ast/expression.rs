//! Expressions: arithmetic, Boolean and designational alike.

use smol_str::SmolStr;

use crate::SyntaxKind::*;
use crate::algol::{literal, name_key, string};
use crate::ast::{
    Number, NumberError, alternatives, child, child_after, child_before, child_between, children,
    children_between, first, has_token, nodes, operations, token_text, tokens,
};
use crate::{Spelling, SyntaxToken};

nodes! {
    /// What [`parse_expression`](crate::parse_expression) returns.
    ExpressionRoot = EXPRESSION_ROOT;
    /// An identifier where it is used.
    NameRef = NAME_REF;
    /// A number, a logical value or a string. A use of an integer label is one too.
    Literal = LITERAL;
    ParenExpr = PAREN_EXPR;
    /// `+`, `-` or `¬` with its operand.
    PrefixExpr = PREFIX_EXPR;
    /// A run of operators of one precedence, which associate to the left.
    BinaryExpr = BINARY_EXPR;
    IfExpr = IF_EXPR;
    /// `f(a, b)`
    CallExpr = CALL_EXPR;
    /// `a[i, j]`: a subscripted variable or a switch designator.
    IndexExpr = INDEX_EXPR;
    ArgList = ARG_LIST;
}

alternatives! {
    Expr {
        Name(NameRef),
        Literal(Literal),
        Binary(BinaryExpr),
        Index(IndexExpr),
        Call(CallExpr),
        Paren(ParenExpr),
        Prefix(PrefixExpr),
        If(IfExpr),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralValue {
    Number(Result<Number, NumberError>),
    Boolean(bool),
    /// With escapes and layout resolved, and adjacent literals joined.
    String(String),
}

impl ExpressionRoot {
    pub fn expr(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl NameRef {
    /// See [`name_key`].
    pub fn key(&self) -> SmolStr {
        name_key(token_text(&self.0))
    }
}

impl Literal {
    pub fn value(&self, spelling: Spelling) -> LiteralValue {
        let text = token_text(&self.0);
        match self.0.green().children().next().map(|token| token.kind().into()) {
            Some(INT_NUMBER) => LiteralValue::Number(literal::integer(text)),
            Some(REAL_NUMBER) => LiteralValue::Number(literal::real(text)),
            Some(TRUE_KW) => LiteralValue::Boolean(true),
            Some(FALSE_KW) => LiteralValue::Boolean(false),
            _ => {
                let mut contents = String::new();
                for token in tokens(&self.0) {
                    string::push_contents(token.text(), spelling, &mut contents);
                }
                LiteralValue::String(contents)
            }
        }
    }

    /// The key of the label that this would name, if it is an unsigned integer.
    pub fn label_key(&self) -> Option<SmolStr> {
        has_token(&self.0, INT_NUMBER).then(|| name_key(token_text(&self.0)))
    }
}

impl ParenExpr {
    pub fn inner(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl PrefixExpr {
    /// Of kind `PLUS`, `MINUS` or `NOT`.
    pub fn operator(&self) -> Option<SyntaxToken> {
        tokens(&self.0).next()
    }

    pub fn operand(&self) -> Option<Expr> {
        child(&self.0)
    }
}

impl BinaryExpr {
    pub fn first(&self) -> Option<Expr> {
        first(&self.0)
    }

    /// Each operator with the operand on its right. The operators are `PLUS` and `MINUS`; `TIMES`,
    /// `SLASH`, `DIV` and `MOD`; `POWER`; a relation; `AND`; `OR`; `IMPLIES`; or `EQUIVALENT`.
    pub fn rest(&self) -> impl Iterator<Item = (SyntaxToken, Option<Expr>)> + use<> {
        operations(&self.0)
    }
}

impl IfExpr {
    pub fn condition(&self) -> Option<Expr> {
        child_before(&self.0, &[THEN_KW, ELSE_KW])
    }

    pub fn then_branch(&self) -> Option<Expr> {
        child_between(&self.0, THEN_KW, &[ELSE_KW])
    }

    pub fn else_branch(&self) -> Option<Expr> {
        child_after(&self.0, ELSE_KW)
    }
}

impl CallExpr {
    pub fn callee(&self) -> Option<NameRef> {
        child(&self.0)
    }

    pub fn arg_list(&self) -> Option<ArgList> {
        child(&self.0)
    }
}

impl IndexExpr {
    pub fn base(&self) -> Option<NameRef> {
        child(&self.0)
    }

    pub fn subscripts(&self) -> impl Iterator<Item = Expr> + use<> {
        children_between(&self.0, Some(L_BRACKET), &[])
    }
}

impl ArgList {
    pub fn args(&self) -> impl Iterator<Item = Expr> + use<> {
        children(&self.0)
    }
}
