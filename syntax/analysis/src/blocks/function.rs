//! Functions, named and anonymous: their headings, their bodies, and `return`.

use std::sync::Arc;

use blockscope_ir::{
    BodyId, Declaration, DeclarationKind, Expr, Place, Qualifier, Signature, Span, Stmt, StmtKind,
    Type,
};
use blockscope_tree::AstNode;
use blockscope_tree::blocks::ast;
use smol_str::format_smolstr;

use super::types::{is_copied_out, show, show_formal, show_formals, written_formals};
use super::{Lowering, name_of};
use crate::binder::{Name, NewDeclaration, span};
use crate::codes;

impl Lowering<'_, '_> {
    /// Declares a function. It is visible throughout its block, so functions can call one another.
    pub(super) fn declare_function(
        &mut self,
        function: &ast::ProcDecl,
    ) -> Option<Arc<Declaration>> {
        let name = name_of(&function.name()?);
        let signature = self.signature(function.result(), function.param_list());
        let description = format_smolstr!(
            "{} {}({})",
            show(&signature.result),
            name.text,
            show_formals(&signature, true)
        );
        let body = function.body().and_then(|body| self.builder.body_id(body.syntax()));
        // A heading without a body has been reported.
        let ty = if body.is_some() { Type::Routine(signature) } else { Type::Error };
        let kind = DeclarationKind::Routine(body.map(BodyId::outer_block));
        Some(self.builder.declare(NewDeclaration::new(name, kind, ty, description, span(function))))
    }

    pub(super) fn anonymous_function(&mut self, function: &ast::FunctionExpr) -> Expr {
        let (at, ty) = (
            span(function),
            Type::Routine(self.signature(function.result(), function.param_list())),
        );
        let Some(body) = function.body().and_then(|body| self.builder.body_id(body.syntax()))
        else {
            // This is a watch: in a program, every function has a nested body.
            self.builder.error(codes::UNSUPPORTED_FEATURE, at, "a function cannot be written here");
            return Expr::error(at);
        };
        let routine = self.builder.internal(DeclarationKind::Routine(Some(body.outer_block())), ty);
        self.register_body(&routine, function.param_list());
        Expr::closure(&routine, at)
    }

    /// Registers a function's nested body, which sees the variables that are declared so far.
    pub(super) fn register_body(
        &mut self,
        routine: &Arc<Declaration>,
        list: Option<ast::ParamList>,
    ) {
        let (Some(body), Some(Signature { formals: Some(formals), .. })) =
            (routine.body(), routine.signature())
        else {
            return;
        };
        let mut params = list.iter().flat_map(ast::ParamList::params);
        let formals = formals.iter().map(|formal| {
            let param = params.next();
            if let Some(nameless) = param.as_ref().filter(|it| it.name().is_none()) {
                self.builder.error(
                    codes::INVALID_DECLARATION,
                    span(nameless),
                    "this parameter needs a name",
                );
            }
            let whole = param.as_ref().map(span).unwrap_or_default();
            let name =
                param.and_then(|it| it.name()).map_or_else(Name::default, |name| name_of(&name));
            let description = show_formal(formal, &formal.name).into();
            NewDeclaration::new(
                name,
                DeclarationKind::Parameter(formal.mode),
                formal.ty.clone(),
                description,
                whole,
            )
        });
        let formals = formals.collect();
        let formals = self.builder.declare_formals(body, formals);
        self.builder.register_body(body, Some(routine.clone()), formals);
    }

    pub(super) fn function_body(
        &mut self,
        body: &ast::Body,
        routine: &Declaration,
        formals: &[Arc<Declaration>],
    ) {
        let at = span(body);
        let (opening, closing) = (Span::empty(at.start()), Span::empty(at.end()));
        self.builder.open_procedure(routine, formals, at);
        let written = routine.signature().map(written_formals).unwrap_or_default();
        let copied_out = written.iter().zip(formals).filter(|(formal, _)| is_copied_out(formal));

        let (mut code, mut copies) = (Vec::new(), Vec::new());
        for ((formal, local), destination) in copied_out.zip(&formals[written.len()..]) {
            if formal.qualifier == Some(Qualifier::Result) && !matches!(formal.ty, Type::Dynamic(_))
            {
                code.push(Stmt::new(StmtKind::Unset(Place::variable(local, opening)), opening));
            }
            let [local, destination] = [local, destination].map(|it| Place::variable(it, closing));
            copies.push(Stmt::assign(destination, local.load(), closing));
        }
        code.extend(self.outermost_block(body.statement()));
        code.extend(copies);
        self.builder.close_block(code);
    }

    pub(super) fn return_statement(&mut self, statement: &ast::ReturnStmt, code: &mut Vec<Stmt>) {
        let (at, body) = (span(statement), self.builder.block().body);
        let result = self.builder.innermost_result().filter(|it| it.id.body == body);
        match (result, statement.value()) {
            (Some(result), Some(value)) => {
                let value = self.value_as(Some(value), &result.ty, at);
                code.push(Stmt::assign(Place::variable(&result, at), value, at));
            }
            (Some(result), None) => {
                self.builder.error(
                    codes::TYPE_MISMATCH,
                    at,
                    format!("this function must return a value of type `{}`", show(&result.ty)),
                );
            }
            (None, Some(value)) => {
                let value = self.value_as(Some(value), &Type::Void, at);
                code.push(Stmt::new(StmtKind::Evaluate(value), at));
            }
            (None, None) => {}
        }
        self.leave(at, code);
    }
}
