//! Checks ALGOL 60 and lowers it to the IR.

mod assignment;
mod builtin;
mod call;
mod declaration;
mod designation;
mod expression;
mod for_statement;
mod heading;
mod label;
mod operator;
mod statement;

use std::sync::Arc;

use blockscope_ir::{
    BlockKind, DeclId, Declaration, DeclarationKind, Expr, SmolStr, Span, Stmt, StmtKind, TextSize,
    Type,
};
use blockscope_tree::algol::{ast, name_key};
use blockscope_tree::{AstNode, SyntaxNode, Tree};
use rustc_hash::FxHashMap;

pub(crate) use builtin::{builtins, find_builtin};

use crate::binder::{BodyContext, Builder, Name, span};
use crate::{Binding, Role, codes};

struct Lowering<'a, 'db> {
    builder: &'a mut Builder<'db>,
    /// The labels that have been declared, by the offset of their names.
    labels: FxHashMap<TextSize, DeclId>,
}

/// Lowers a body: the file's outermost level, its program, or a procedure's body.
pub(crate) fn lower(builder: &mut Builder<'_>, tree: &SyntaxNode, context: Option<&BodyContext>) {
    let mut lowering = Lowering { builder, labels: FxHashMap::default() };
    match (ast::SourceFile::cast(tree.clone()), ast::Body::cast(tree.clone()), context) {
        (Some(file), ..) => lowering.file(&file),
        (_, Some(body), Some(BodyContext { routine: Some(routine), formals, .. })) => {
            lowering.procedure(&body, routine, formals);
        }
        (_, Some(body), _) => lowering.program(&body),
        _ => {}
    }
}

/// Lowers a debugger's watch expression. If `new_value` is given, the code first assigns it to the
/// expression.
pub(crate) fn watch(
    builder: &mut Builder<'_>,
    root: &SyntaxNode,
    new_value: Option<&SyntaxNode>,
) -> Vec<Stmt> {
    let mut lowering = Lowering { builder, labels: FxHashMap::default() };
    let expr = |root: &SyntaxNode| root.children().find_map(ast::Expr::cast);
    let (span, mut code) = (root.text_range(), Vec::new());
    if let Some(new_value) = new_value {
        lowering.assign(expr(root).into_iter(), expr(new_value), span, &mut code);
    }
    let value = lowering.watch_expression(expr(root), span, &mut code);
    code.push(Stmt::new(StmtKind::Yield(value), span));
    code
}

impl Lowering<'_, '_> {
    fn file(&mut self, file: &ast::SourceFile) {
        self.builder.open_block(BlockKind::File, SmolStr::default(), span(file));
        let procedures: Vec<_> = file.procedures().filter_map(|it| self.heading(&it)).collect();
        procedures.into_iter().for_each(|it| self.register_body(it));
        let body = file.program().and_then(|program| program.body());
        if let Some(body) = body.and_then(|body| self.builder.body_id(body.syntax())) {
            self.builder.register_body(body, None, Vec::new());
        }
        self.builder.close_block(Vec::new());
    }

    fn program(&mut self, body: &ast::Body) {
        self.builder.open_block(BlockKind::Program, "program".into(), span(body));
        let mut code = Vec::new();
        // A label before the program's `begin` belongs to the program's own block.
        let mut statement = body.statement();
        while let Some(ast::Stmt::Labeled(labeled)) = &statement {
            if let Some(label) = labeled.label() {
                let id = self.declare_label(&label);
                code.push(Stmt::new(StmtKind::Label(id), span(&label)));
            }
            statement = labeled.statement();
        }
        self.builder.open_scope(span(body));
        let code = self.block_contents(statement, code);
        self.builder.close_block(code);
    }

    fn procedure(&mut self, body: &ast::Body, routine: &Declaration, formals: &[Arc<Declaration>]) {
        self.builder.open_procedure(routine, formals, span(body));
        // The body is a block inside the formals, so its own names may hide them.
        self.builder.open_scope(span(body));
        let code = self.block_contents(body.statement(), Vec::new());
        self.builder.close_block(code);
    }

    /// A watch may also name an array, a procedure or a function's result, or call a procedure.
    fn watch_expression(
        &mut self,
        expr: Option<ast::Expr>,
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (callee, arguments) = match &expr {
            Some(ast::Expr::Name(name)) => (name.clone(), None),
            Some(ast::Expr::Call(call)) if call.callee().is_some() => {
                (call.callee().expect("just checked"), call.arg_list())
            }
            _ => return self.value(expr, at),
        };
        let name = name_of(&callee);
        match self.builder.find(&name.key) {
            Some(Binding::Declared(it)) if arguments.is_none() => {
                if let Some(result) = self.builder.result_of(&it) {
                    return reference_to(&result, at);
                }
                let is_function = it.signature().is_some_and(|signature| {
                    signature.result != Type::Void
                        && signature.formals.as_ref().is_none_or(Vec::is_empty)
                });
                if !is_function {
                    return reference_to(&it, at);
                }
            }
            Some(Binding::Declared(it))
                if it.signature().is_some_and(|it| it.result == Type::Void) =>
            {
                self.call_statement(&name, arguments, at, code);
                return Expr::ordinal(0, Type::Void, at);
            }
            _ => {}
        }
        self.value(expr, at)
    }

    /// Resolves a name and records the use. Reports an error if it is not declared.
    fn resolve(&mut self, name: &Name, role: Role) -> Option<Binding> {
        let binding = self.builder.resolve(name, role)?;
        if let Binding::Declared(it) = &binding
            && it.kind == DeclarationKind::Routine(None)
        {
            let message = format!("no library supplies the body of `{}`", name.text);
            self.builder
                .error(codes::MISSING_LIBRARY, name.span, message)
                .related(crate::Anchor::Declaration(it.id), "declared here, with `code` for a body")
                .help("name its file with `--library`, or under `libraries` in blockscope.toml");
        }
        Some(binding)
    }

    /// Reports a name of the wrong kind. `problem` completes "`x` is an array, …".
    fn misused(&mut self, name: &Name, binding: &Binding, problem: &str) -> Expr {
        let what = match binding {
            Binding::Declared(it) if it.ty.is_error() => return Expr::error(name.span),
            Binding::Declared(it) if it.is_variable() && is_simple(&it.ty) => {
                format!(
                    "{} variable",
                    noun(&it.ty).trim_end_matches(" value").trim_end_matches(" number")
                )
            }
            Binding::Declared(it) => noun(&it.ty),
            _ => "a standard procedure".to_owned(),
        };
        let message = format!("`{}` is {what}, {problem}", name.text);
        let diagnostic = self.builder.error(codes::MISUSED_NAME, name.span, message);
        if let Binding::Declared(it) = binding {
            diagnostic.declared(it.id);
        }
        Expr::error(name.span)
    }
}

/// The identifier or integer label that a node consists of.
fn name_of(node: &impl AstNode<Language = Tree>) -> Name {
    let token = node.syntax().green().children().find_map(|child| child.into_token());
    let written = token.map_or("", |token| token.text());
    let key = name_key(written);
    let text = if key.len() == written.len() {
        key.clone()
    } else {
        written.split_whitespace().collect::<Vec<_>>().join(" ").into()
    };
    Name { text, key, span: span(node) }
}

/// A reference to a whole declaration: a variable's value, an array, or a procedure that is not
/// called.
fn reference_to(declaration: &Declaration, span: Span) -> Expr {
    if declaration.is_variable() {
        blockscope_ir::Place::variable(declaration, span).load()
    } else {
        Expr::closure(declaration, span)
    }
}

fn simple_type(ty: ast::Type) -> Type {
    match ty {
        ast::Type::Integer => Type::Integer,
        ast::Type::Real => Type::Real,
        ast::Type::Boolean => Type::Boolean,
    }
}

fn is_simple(ty: &Type) -> bool {
    matches!(ty, Type::Integer | Type::Real | Type::Boolean)
}

fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Integer | Type::Real)
}

/// Whether `found` is compatible with `wanted`, possibly after a run-time check.
fn is_compatible(found: &Type, wanted: &Type) -> bool {
    let matches_any_type = |ty: &Type| matches!(ty, Type::Any | Type::Error);
    found == wanted
        || matches_any_type(found)
        || matches_any_type(wanted)
        || is_number(found) && is_number(wanted)
}

/// A type as a message names it, with its article.
fn noun(ty: &Type) -> String {
    match ty {
        Type::Real => "a real number".to_owned(),
        Type::Boolean => "a Boolean value".to_owned(),
        Type::Any => "an unspecified parameter".to_owned(),
        _ => {
            let name = ty.to_string();
            let article = if name.starts_with(['a', 'i']) { "an" } else { "a" };
            format!("{article} {name}")
        }
    }
}
