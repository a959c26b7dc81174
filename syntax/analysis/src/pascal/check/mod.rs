//! The checker: resolves names, infers types, reports errors, and builds the typed tree.
//!
//! A method that checks an expression always returns one. After reporting an error it returns an
//! expression of type `Error`, about which nothing more is reported.

mod builtin;
mod class;
mod declaration;
mod expression;
mod generic;
mod names;
mod qualified;
mod statement;
mod unsupported;

use blockscope_ir::{BlockKind, Constant, DeclId, SmolStr, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, Dialect, SyntaxNode};
use rustc_hash::{FxHashMap, FxHashSet};

use self::class::Classes;
use self::declaration::routine::Routines;
use self::generic::GenericScopes;
use self::statement::jump::Jumps;
use super::lower::Lowering;
use super::switches::{SwitchMap, Switches};
use super::typed::{Body, Expr, ExprKind, Stmt, Watch};
use super::types::{self, Relations};
use crate::Binding;
use crate::binder::{Builder, span};

pub(super) struct Checker<'a, 'db> {
    builder: &'a mut Builder<'db>,
    switches: &'a SwitchMap,
    is_iso: bool,
    /// Whether the body is a routine, which may be entered many times.
    is_routine: bool,
    /// False inside a `with` whose record is in error, where any name may be one of its fields.
    knows_all_names: bool,
    /// The names whose scope has begun but whose declaration is still to come, by region, the
    /// block's own first.
    pending_names: Vec<FxHashMap<SmolStr, Span>>,
    /// The types of the current `type` part that are still to come, which a pointer may point to.
    pending_types: FxHashMap<SmolStr, (SmolStr, DeclId)>,
    /// The name of the record whose fields are being declared, if it has one.
    open_record: Option<SmolStr>,
    /// The keys of the names that have been reported as unusable.
    reported: FxHashSet<SmolStr>,
    /// The control variables of the enclosing `for` statements, with their spans.
    controls: Vec<(DeclId, Span)>,
    /// The keys of the block's variables that nested routines must not change, under ISO 7185.
    loop_variables: FxHashSet<SmolStr>,
    routines: Routines,
    classes: Classes,
    generic_scopes: GenericScopes,
    jumps: Jumps,
    assigns_result: bool,
    /// The syntax of the body, in which a quick fix finds its tokens.
    root: Option<SyntaxNode>,
}

impl<'a, 'db> Checker<'a, 'db> {
    pub(super) fn new(builder: &'a mut Builder<'db>, switches: &'a SwitchMap) -> Checker<'a, 'db> {
        Checker {
            is_iso: builder.options().dialect == Dialect::Iso,
            builder,
            switches,
            is_routine: false,
            knows_all_names: true,
            pending_names: Vec::new(),
            pending_types: FxHashMap::default(),
            open_record: None,
            reported: FxHashSet::default(),
            controls: Vec::new(),
            loop_variables: FxHashSet::default(),
            routines: Routines::default(),
            classes: Classes::default(),
            generic_scopes: GenericScopes::default(),
            jumps: Jumps::default(),
            assigns_result: false,
            root: None,
        }
    }

    /// The outermost level of a file, which only holds the program or the unit.
    pub(super) fn file(&mut self, tree: &SyntaxNode) -> Body {
        self.builder.open_block(BlockKind::File, SmolStr::default(), tree.text_range());
        let program = ast::SourceFile::cast(tree.clone()).and_then(|file| file.program()?.body());
        if let Some(program) = program
            && let Some(body) = self.builder.body_id(program.syntax())
        {
            self.builder.register_body(body, None, Vec::new()).switches =
                self.switches_at(span(&program));
        }
        Body::default()
    }

    pub(super) fn watch(&mut self, root: &SyntaxNode, new_value: Option<&SyntaxNode>) -> Watch {
        let (expr, span) =
            (|it: &SyntaxNode| it.children().find_map(ast::Expr::cast), root.text_range());
        let assign =
            |value| Stmt { kind: self.assignment(expr(root), None, expr(value), span), span };
        Watch {
            assignment: new_value.map(assign),
            value: self.watch_expression(expr(root), span),
            span,
        }
    }

    /// A watch may also name a routine or a function's result, or call a procedure.
    fn watch_expression(&mut self, expr: Option<ast::Expr>, at: Span) -> Expr {
        match &expr {
            Some(ast::Expr::Name(name))
                if let Some(Binding::Declared(it)) = self.builder.find(&name.key())
                    && let Some(signature) = it.signature() =>
            {
                if let Some(result) = self.result_named(&it) {
                    return Expr::variable(&result, at);
                }
                if signature.result == Type::Void || !types::formals(signature).is_empty() {
                    return Expr::routine(&it, at);
                }
            }
            Some(ast::Expr::Call(call)) => return self.call(call.callee(), call.arg_list(), at),
            _ => {}
        }
        self.value(expr, at)
    }

    fn switches_at(&self, at: Span) -> Switches {
        self.switches.at(at.start())
    }

    fn relations(&self) -> Relations<'_, 'db> {
        Relations::new(self.builder)
    }

    /// The value of an expression, if it is known before the run.
    fn evaluate(&self, expr: &Expr) -> Option<Constant> {
        let varies = |it: &Expr| {
            matches!(
                it.kind,
                ExprKind::Variable(_)
                    | ExprKind::Previous
                    | ExprKind::Call(_)
                    | ExprKind::Class(..)
            )
        };
        match &expr.kind {
            ExprKind::Literal(value) => Some(value.clone()),
            _ if expr.find(&varies).is_some() => None,
            _ => self.evaluator().constant_value(expr),
        }
    }

    fn checks_variants(&self) -> bool {
        self.builder.options().checks_variants
    }

    fn evaluate_ordinal(&self, expr: &Expr) -> Option<i64> {
        if let Constant::Integer(ordinal) = self.evaluate(expr)? { Some(ordinal) } else { None }
    }

    /// Constants are evaluated by lowering them and folding the IR, so that the meaning of each
    /// operator and standard function is written only once.
    fn evaluator(&self) -> Lowering<'_, 'db> {
        Lowering::for_constants(self.builder, self.switches)
    }
}
