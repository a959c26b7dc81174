//! Statements. An empty statement has no node, so an accessor gives `None` for it.

use super::{ArgList, Expr, Name, NameRef, NamedType};
use crate::SyntaxKind::*;
use crate::SyntaxToken;
use crate::ast::{
    accessors, alternatives, child, child_after, child_before, child_between, children, end_token,
    first, has_token, nodes, token, tokens,
};

nodes! {
    /// `begin … end`
    Block = BLOCK;
    /// `v := e` or `v += e`
    AssignStmt = ASSIGN_STMT;
    /// `p` or `p(a, b)`. `exit`, `break` and `continue` are calls too.
    CallStmt = CALL_STMT;
    GotoStmt = GOTO_STMT;
    IfStmt = IF_STMT;
    CaseStmt = CASE_STMT;
    /// `1, 3..5: statement`
    CaseArm = CASE_ARM;
    /// `else statements` or `otherwise statements`, in a `case` or after handlers.
    CaseElse = CASE_ELSE;
    WhileStmt = WHILE_STMT;
    RepeatStmt = REPEAT_STMT;
    ForStmt = FOR_STMT;
    ForInStmt = FOR_IN_STMT;
    WithStmt = WITH_STMT;
    /// `1: statement`. The label is a use of the name in the `label` part.
    LabeledStmt = LABELED_STMT;
    /// `try … except … end` or `try … finally … end`
    TryStmt = TRY_STMT;
    /// `except`, and either statements or handlers.
    ExceptPart = EXCEPT_PART;
    /// `on e: t do statement`
    ExceptionHandler = EXCEPTION_HANDLER;
    FinallyPart = FINALLY_PART;
    /// `raise e at address, frame`
    RaiseStmt = RAISE_STMT;
    /// `asm … end`
    AsmStmt = ASM_STMT;
}

alternatives! {
    Stmt {
        Assign(AssignStmt),
        Call(CallStmt),
        Block(Block),
        If(IfStmt),
        Case(CaseStmt),
        While(WhileStmt),
        Repeat(RepeatStmt),
        For(ForStmt),
        ForIn(ForInStmt),
        With(WithStmt),
        Goto(GotoStmt),
        Labeled(LabeledStmt),
        Try(TryStmt),
        Raise(RaiseStmt),
        Asm(AsmStmt),
    }
}

accessors! { node;
    impl Block {
        begin_token -> Option<SyntaxToken> = token(node, BEGIN_KW);
        end_token -> Option<SyntaxToken> = end_token(node);
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
    }
    impl AssignStmt {
        target -> Option<Expr> = first(node);
        /// `ASSIGN`, `PLUS_ASSIGN`, `MINUS_ASSIGN`, `TIMES_ASSIGN` or `SLASH_ASSIGN`.
        operator -> Option<SyntaxToken> = tokens(node).next();
        value -> Option<Expr> = children(node).nth(1);
    }
    impl CallStmt {
        /// A name, or any variable of a procedural type.
        callee -> Option<Expr> = child(node);
        arg_list -> Option<ArgList> = child(node);
    }
    impl GotoStmt {
        label -> Option<NameRef> = child(node);
    }
    impl IfStmt {
        condition -> Option<Expr> = child(node);
        then_branch -> Option<Stmt> = child_before(node, &[ELSE_KW]);
        else_branch -> Option<Stmt> = child_after(node, ELSE_KW);
    }
    impl CaseStmt {
        selector -> Option<Expr> = child(node);
        arms -> impl Iterator<Item = CaseArm> + use<> = children(node);
        otherwise -> Option<CaseElse> = child(node);
    }
    impl CaseArm {
        /// Constants, and ranges of them.
        values -> impl Iterator<Item = Expr> + use<> = children(node);
        statement -> Option<Stmt> = child(node);
    }
    impl CaseElse {
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
    }
    impl WhileStmt {
        condition -> Option<Expr> = child(node);
        body -> Option<Stmt> = child(node);
    }
    impl RepeatStmt {
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
        condition -> Option<Expr> = child(node);
    }
    impl ForStmt {
        /// `None` for a qualified name.
        variable -> Option<NameRef> = child_before(node, &[ASSIGN]);
        start -> Option<Expr> = child_between(node, ASSIGN, &[TO_KW, DOWNTO_KW]);
        is_downward -> bool = has_token(node, DOWNTO_KW);
        limit -> Option<Expr> = child_after(node, TO_KW).or_else(|| child_after(node, DOWNTO_KW));
        body -> Option<Stmt> = child(node);
    }
    impl ForInStmt {
        variable -> Option<NameRef> = child_before(node, &[IN_KW]);
        collection -> Option<Expr> = child_after(node, IN_KW);
        body -> Option<Stmt> = child(node);
    }
    impl WithStmt {
        records -> impl Iterator<Item = Expr> + use<> = children(node);
        body -> Option<Stmt> = child(node);
    }
    impl TryStmt {
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
        except_part -> Option<ExceptPart> = child(node);
        finally_part -> Option<FinallyPart> = child(node);
    }
    impl ExceptPart {
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
        handlers -> impl Iterator<Item = ExceptionHandler> + use<> = children(node);
        otherwise -> Option<CaseElse> = child(node);
    }
    impl ExceptionHandler {
        name -> Option<Name> = child(node);
        ty -> Option<NamedType> = child(node);
        statement -> Option<Stmt> = child(node);
    }
    impl FinallyPart {
        statements -> impl Iterator<Item = Stmt> + use<> = children(node);
    }
    impl RaiseStmt {
        /// `None` raises the current exception again.
        exception -> Option<Expr> = child(node);
        address -> Option<Expr> = child_after(node, MODIFIER_KW);
        frame -> Option<Expr> = child_after(node, COMMA);
    }
    impl LabeledStmt {
        label -> Option<NameRef> = child(node);
        statement -> Option<Stmt> = child(node);
    }
}
