//! Pascal's front end, in two passes over each body.
//!
//! [`check`] resolves names, infers types and reports every error. It builds the [`typed`] tree.
//! [`lower`] turns that tree into IR: it reports nothing, and never looks at syntax.

mod builtin;
mod check;
mod lower;
mod switches;
mod typed;
mod types;

use blockscope_ir::Stmt;
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxNode};

pub(crate) use builtin::{StandardUnits, builtin_in_unit, builtins, find_builtin, is_available};
pub(crate) use builtin::{format_setting, names_format_settings};
pub use builtin::{
    is_library_unit, is_standard_name, standard_unit, standard_units, unlisted_builtin,
};
pub(crate) use switches::{Switches, switches_after_bodies};

use self::check::Checker;
use self::lower::Lowering;
use self::switches::SwitchMap;
use crate::binder::{BodyContext, Builder};

/// Checks and lowers a body: the file's outermost level, its program or unit, or a routine's body.
pub(crate) fn lower(builder: &mut Builder<'_>, tree: &SyntaxNode, context: Option<&BodyContext>) {
    let first = context.map_or_else(Switches::default, |context| context.switches);
    let switches = SwitchMap::new(builder, first, tree);
    let mut checker = Checker::new(builder, &switches);
    let body = match (ast::Body::cast(tree.clone()), context) {
        (Some(body), Some(context @ BodyContext { routine: Some(routine), .. })) => {
            checker.routine_body(&body, routine, context)
        }
        (Some(body), _) if body.unit_heading().is_some() => checker.unit(&body),
        (Some(body), _) => checker.program(&body),
        (None, _) => checker.file(tree),
    };
    checker.report_unsupported_syntax(tree);
    let code = Lowering::new(builder, &switches).body(&body);
    builder.close_block(code);
}

/// Declares what a unit exports, and nothing else.
pub(crate) fn check_interface(builder: &mut Builder<'_>, tree: &SyntaxNode, context: &BodyContext) {
    let Some(body) = ast::Body::cast(tree.clone()) else { return };
    let switches = SwitchMap::new(builder, context.switches, tree);
    Checker::new(builder, &switches).interface_alone(&body);
}

/// Lowers a debugger's watch expression. If `new_value` is given, the code first assigns it to the
/// expression.
pub(crate) fn watch(
    builder: &mut Builder<'_>,
    root: &SyntaxNode,
    new_value: Option<&SyntaxNode>,
) -> Vec<Stmt> {
    let switches = SwitchMap::new(builder, Switches::default(), root);
    let watch = Checker::new(builder, &switches).watch(root, new_value);
    Lowering::new(builder, &switches).watch(&watch)
}
