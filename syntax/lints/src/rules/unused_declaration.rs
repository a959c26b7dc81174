//! A name that is declared and never used.

use blockscope_analysis::{Body, Role, Target};
use blockscope_ir::{BlockKind, DeclId, Declaration, DeclarationKind, Span};
use blockscope_tree::{Language, SyntaxKind, SyntaxNode};
use rustc_hash::FxHashSet;

use crate::program::Program;
use crate::repair::Repair;
use crate::report::{Report, Spot};
use crate::summary::Summary;
use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "unused-declaration",
    default: Level::Warning,
    summary: "A declared name is never used.",
    explanation: "\
It may be left over, or an inner declaration may hide it where it was meant. A procedure that only
calls itself is unused too.

The rule passes over the procedures of a library, the parameters of a procedure that is itself
passed as a parameter, fields, the members of an enumeration, and a label that names a block.",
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

/// The names that a unit's text puts to some use, each once.
pub(crate) fn mentions(body: &Body, tree: &SyntaxNode) -> Vec<DeclId> {
    let own_kind = |id: DeclId| {
        body.unit.declarations.get(id.index as usize).filter(|it| it.id == id).map(|it| &it.kind)
    };
    let mut seen = FxHashSet::default();
    let used = body.occurrences.iter().filter_map(|occurrence| {
        let Target::Declared(id) = occurrence.target else { return None };
        let is_use = match (occurrence.role, own_kind(id)) {
            (Role::Declaration, Some(DeclarationKind::Label)) => names_a_block(tree, occurrence.span),
            // A Pascal program's heading names its files.
            (Role::Specification, Some(DeclarationKind::Variable)) => true,
            (role, _) => !matches!(role, Role::Declaration | Role::Specification),
        };
        is_use.then_some(id)
    });
    used.filter(|&id| seen.insert(id)).collect()
}

fn names_a_block(tree: &SyntaxNode, label: Span) -> bool {
    let statement =
        tree.covering_element(label).ancestors().find(|it| it.kind() != SyntaxKind::NAME);
    let statement = statement.filter(|it| it.kind() == SyntaxKind::LABELED_STMT);
    statement.and_then(|it| it.last_child()).is_some_and(|it| it.kind() == SyntaxKind::BLOCK)
}

pub(crate) fn check(program: &Program, reports: &mut Vec<Report>) {
    let mut is_used = vec![false; program.count()];
    for unit in program.own_units() {
        for &name in &unit.mentions {
            let Some(number) = program.number(name).filter(|&it| !is_used[it]) else { continue };
            let body = program.declaration(name).and_then(Declaration::body);
            is_used[number] = !body.is_some_and(|body| program.is_within(unit.id, body));
        }
    }
    let is_library = program.is_library();
    for unit in
        program.own_units().filter(|it| !(it.is_stub || is_library && it.kind == BlockKind::File))
    {
        let first =
            unit.declarations.first().and_then(|it| program.number(it.id)).unwrap_or_default();
        for (declaration, _) in unit.declarations.iter().zip(&is_used[first..]).filter(|it| !it.1) {
            let Some(noun) = noun(program, unit, declaration) else { continue };
            let message = format!("the {noun} `{}` is never used", declaration.name);
            let report = RULE.report(Spot::Declaration(declaration.id), message);
            reports.push(match declaration.kind {
                DeclarationKind::Variable | DeclarationKind::Own => {
                    report.repair(Repair::RemoveVariable)
                }
                _ => report,
            });
        }
    }
}

/// What to call a declaration, if it is one that should be used.
fn noun(program: &Program, unit: &Summary, declaration: &Declaration) -> Option<&'static str> {
    use DeclarationKind::*;
    Some(match (&declaration.kind, &declaration.ty) {
        _ if declaration.is_internal() => return None,
        (Result | Alias | Field, _) | (Constant(_), blockscope_ir::Type::Enumeration(_)) => {
            return None;
        }
        // Whoever calls it through a formal decides which parameters it must have.
        (Parameter(_), _) if unit.routine().is_none_or(|it| program.usage(it).is_taken) => {
            return None;
        }
        (Parameter(_), _) => "parameter",
        (Variable | Own, ty) if ty.element().is_some() => "array",
        (Variable | Own, _) => "variable",
        (Constant(_), _) => "constant",
        (Routine(_), _) => "procedure",
        (Label, _) => "label",
        (Switch, _) => "switch",
        // It may be there for the sake of its members.
        (Type, blockscope_ir::Type::Enumeration(_)) => return None,
        (Type, _) => "type",
    })
}
