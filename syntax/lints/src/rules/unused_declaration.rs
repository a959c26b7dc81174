//! A name that is declared and never used.

use blockscope_analysis::{BodyAnalysis, Resolution, Role, is_statement_part};
use blockscope_ir::{BlockKind, DeclId, Declaration, DeclarationKind, Span};
use blockscope_tree::{Language, SyntaxKind, SyntaxNode};
use rustc_hash::FxHashSet;

use crate::fix::FixKind;
use crate::lint::{Anchor, Lint};
use crate::program::Program;
use crate::summary::{Summary, sort_key};
use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "unused-declaration",
    default: Level::Warning,
    summary: "A declared name is never used.",
    explanation: "\
You may no longer need the name. Or an inner declaration may hide it at the place where you wanted
to use it. A procedure that is called only by itself is unused too.

The rule does not report library procedures, the names in a unit's interface, fields, the members
of an enumeration, or a label that names a block. If a procedure is passed as an argument or is in
an interface, its parameters are not reported either.",
    language: Language::Algol60,
    example: "\
begin
  integer width, height;
  width := 3;
  outinteger(1, width × width)
end",
    remedy: "\
begin
  integer width;
  width := 3;
  outinteger(1, width × width)
end",
};

/// The names that a body uses, each once.
pub(crate) fn used_names(analysis: &BodyAnalysis, tree: &SyntaxNode) -> Vec<DeclId> {
    let local_kind = |id: DeclId| analysis.ir.declarations.find(id).map(|it| &it.kind);
    let used = analysis.occurrences.iter().filter_map(|occurrence| {
        let Resolution::Declared(id) = occurrence.target else { return None };
        let is_use = match (occurrence.role, local_kind(id)) {
            (Role::Declaration, Some(DeclarationKind::Label)) => {
                names_a_block(tree, occurrence.span)
            }
            // A Pascal program's heading names its files.
            (Role::Specification, Some(DeclarationKind::Variable)) => true,
            (role, _) => !matches!(role, Role::Declaration | Role::Specification),
        };
        is_use.then_some(id)
    });
    // The bounds of a conformant array must be named in the heading, whether they are needed or not.
    let declared = analysis.occurrences.iter().filter(|it| it.role == Role::Declaration);
    let declared: FxHashSet<_> = declared.map(|it| it.target).collect();
    let variables =
        analysis.ir.declarations.iter().filter(|it| it.kind == DeclarationKind::Variable);
    let bounds =
        variables.map(|it| it.id).filter(|&id| !declared.contains(&Resolution::Declared(id)));
    let mut names: Vec<_> = used.chain(bounds).collect();
    names.sort_by_key(|&name| sort_key(name));
    names.dedup();
    names
}

fn names_a_block(tree: &SyntaxNode, label: Span) -> bool {
    let statement =
        tree.covering_element(label).ancestors().find(|it| it.kind() != SyntaxKind::NAME);
    let is_labelled = |it: &SyntaxNode| it.kind() == SyntaxKind::LABELED_STMT;
    // One block may have several labels.
    std::iter::successors(statement.filter(is_labelled), |it| it.last_child().filter(is_labelled))
        .any(|it| it.last_child().is_some_and(|it| it.kind() == SyntaxKind::BLOCK))
}

pub(crate) fn check(program: &Program, lints: &mut Vec<Lint>) {
    let flags = program.own_bodies().flat_map(|body| &body.flags);
    let mut is_used: Vec<_> = flags.map(|flag| flag.is_used).collect();
    for body in program.own_bodies() {
        for &name in &body.used_names {
            if let Some(is_used) =
                program.declaration_index(name).and_then(|number| is_used.get_mut(number))
            {
                *is_used = *is_used || !program.is_inside_routine(name, body.id);
            }
        }
    }
    let is_library = program.is_library();
    for body in
        program.own_bodies().filter(|it| !(it.is_stub || is_library && it.kind == BlockKind::File))
    {
        let Some(first) = program.declaration_index(DeclId { body: body.id, number: 0 }) else {
            continue;
        };
        for (declaration, _) in body.declarations.iter().zip(&is_used[first..]).filter(|it| !it.1) {
            let Some(noun) = noun(program, body, declaration) else { continue };
            let message = format!("the {noun} `{}` is never used", declaration.name);
            let lint = RULE.report(Anchor::Declaration(declaration.id), message);
            lints.push(match declaration.kind {
                DeclarationKind::Variable | DeclarationKind::Own => {
                    lint.with_fix(FixKind::RemoveVariable)
                }
                _ => lint,
            });
        }
    }
}

/// What the message calls an unused declaration, or `None` if it is not to be reported.
fn noun(program: &Program, body: &Summary, declaration: &Declaration) -> Option<&'static str> {
    use DeclarationKind::*;
    Some(match (&declaration.kind, &declaration.ty) {
        // The program calls a unit's initialization part, which has the unit's labels.
        (Routine(_), _) if is_statement_part(declaration) => return None,
        (Label, _) if body.kind == BlockKind::Unit => return None,
        (Result | Alias | Field | Unit | Property | Class(_), _)
        | (Constant(_), blockscope_ir::Type::Enumeration(_)) => {
            return None;
        }
        // A procedure that is passed as an argument must have the parameters that its caller
        // expects.
        (Parameter(_), _) if body.routine().is_none_or(|it| program.usage(it).escapes) => {
            return None;
        }
        (Parameter(_), _) => "parameter",
        (Variable | Own, ty) if ty.element().is_some() => "array",
        (Variable | Own, _) => "variable",
        (Constant(_), _) => "constant",
        (Routine(_), _) => "procedure",
        (Label, _) => "label",
        (Switch, _) => "switch",
        // An enumeration may be declared only for its members.
        (Type, blockscope_ir::Type::Enumeration(_)) => return None,
        (Type, _) => "type",
    })
}
