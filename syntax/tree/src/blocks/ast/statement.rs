//! Statements. An empty statement has no node, so an accessor gives `None` for it.

use super::{Expr, Name, NameRef, ProcDecl, VarDecl};
use crate::SyntaxKind::*;
use crate::SyntaxToken;
use crate::ast::{
    accessors, alternatives, child, child_after, child_before, children, end_token, nodes, part,
    token,
};

nodes! {
    /// `{ … }`, or a whole program without its braces.
    Block = BLOCK;
    ExprStmt = EXPR_STMT;
    IfStmt = IF_STMT;
    WhileStmt = WHILE_STMT;
    /// `for (start; condition; step) body`
    ForStmt = FOR_STMT;
    ReturnStmt = RETURN_STMT;
    BreakStmt = BREAK_STMT;
    ContinueStmt = CONTINUE_STMT;
    GotoStmt = GOTO_STMT;
    /// `label: statement`
    LabeledStmt = LABELED_STMT;
}

alternatives! {
    /// Declarations stand among the statements, but only directly in a block.
    Stmt {
        Expr(ExprStmt),
        Var(VarDecl),
        Proc(ProcDecl),
        Block(Block),
        If(IfStmt),
        While(WhileStmt),
        For(ForStmt),
        Return(ReturnStmt),
        Break(BreakStmt),
        Continue(ContinueStmt),
        Goto(GotoStmt),
        Labeled(LabeledStmt),
    }
}

accessors! { node;
    impl Block {
        begin_token -> Option<SyntaxToken> = token(node, BEGIN_KW);
        end_token -> Option<SyntaxToken> = end_token(node);
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
    }
    impl ExprStmt {
        expr -> Option<Expr> = child(node);
    }
    impl IfStmt {
        condition -> Option<Expr> = child(node);
        then_branch -> Option<Stmt> = child_before(node, &[ELSE_KW]);
        else_branch -> Option<Stmt> = child_after(node, ELSE_KW);
    }
    impl WhileStmt {
        condition -> Option<Expr> = child(node);
        body -> Option<Stmt> = child(node);
    }
    impl ForStmt {
        /// The start is this declaration, or an expression, or nothing.
        declaration -> Option<VarDecl> = child(node);
        start -> Option<Expr> = part(node, SEMICOLON, 0);
        condition -> Option<Expr> = part(node, SEMICOLON, 1);
        step -> Option<Expr> = part(node, SEMICOLON, 2);
        body -> Option<Stmt> = children(node).find(|child| !matches!(child, Stmt::Var(_)));
    }
    impl ReturnStmt {
        value -> Option<Expr> = child(node);
    }
    impl GotoStmt {
        label -> Option<NameRef> = child(node);
    }
    impl LabeledStmt {
        label -> Option<Name> = child(node);
        statement -> Option<Stmt> = child(node);
    }
}
