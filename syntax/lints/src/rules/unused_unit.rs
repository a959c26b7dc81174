//! A unit that is listed after `uses`, and of which nothing is used.

use blockscope_analysis::{
    BodyAnalysis, Db, File, Resolution, UnitSource, builtin_unit, find_body, has_statements,
    listed_units, reachable_units, unit_body, used_units,
};
use blockscope_ir::BodyId;
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, Language};
use rustc_hash::FxHashSet;

use crate::fix::FixKind;
use crate::lint::{Anchor, Lint};
use crate::summary::SharedSummary;
use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "unused-unit",
    default: Level::Warning,
    summary: "A unit is listed after `uses`, but none of its names is used.",
    explanation: "\
You can remove the unit from the list. Or a unit that is listed later may hide the name that you
wanted from it.

The rule does not report a unit that has initialization or finalization statements, or that uses
such a unit. Of the standard units it reports only `math` and `strutils`, since listing the others
changes how a program runs in Free Pascal.",
    language: Language::Pascal,
    example: "\
program squares;
uses math;
begin
  writeln(sqr(3))
end.",
    remedy: "\
program squares;
begin
  writeln(sqr(3))
end.",
};

const WITHOUT_EFFECTS: [&str; 2] = ["math", "strutils"];

/// For each of [`WITHOUT_EFFECTS`], whether a body uses one of its names.
pub(crate) type StandardUses = [bool; 2];

pub(crate) fn standard_uses(analysis: &BodyAnalysis) -> StandardUses {
    WITHOUT_EFFECTS.map(|unit| {
        let mut targets = analysis.occurrences.iter().map(|it| it.target);
        targets.any(|it| matches!(it, Resolution::Builtin(name) if name.units.contains(&unit)))
    })
}

/// The positions of the unused ones among the units that a file lists.
pub(crate) fn find(db: &dyn Db, file: File, bodies: &[SharedSummary]) -> Vec<usize> {
    let listed = used_units(db, file);
    if listed.is_empty() || bodies.iter().any(|body| body.0.has_errors) {
        return Vec::new();
    }
    let names = bodies.iter().flat_map(|body| &body.0.used_names);
    let owners: FxHashSet<BodyId> = names.map(|name| name.body).collect();
    let has_no_use = |unit| unit_body(db, unit).is_some_and(|body| !owners.contains(&body));
    let is_unused = |source: &UnitSource| match *source {
        UnitSource::File(unit) => {
            has_no_use(unit)
                && ![unit].iter().chain(reachable_units(db, unit)).any(|&it| has_statements(db, it))
        }
        UnitSource::Standard(name) => {
            (WITHOUT_EFFECTS.iter().position(|it| *it == name))
                .is_some_and(|at| bodies.iter().all(|body| !body.0.standard_uses[at]))
                && builtin_unit(db, name).is_none_or(has_no_use)
        }
        _ => false,
    };
    (0..listed.len()).filter(|&at| is_unused(&listed[at].source)).collect()
}

pub(crate) fn report(db: &dyn Db, file: File, unused: &[usize]) -> Option<Vec<Lint>> {
    unused.first()?;
    let body = find_body(db, file, unit_body(db, file)?)?;
    let tree = ast::Body::cast(body.body().syntax(db))?;
    let names = listed_units(&tree).filter_map(|(unit, _)| unit.name());
    let lints = names.enumerate().filter(|(at, _)| unused.contains(at)).map(|(_, name)| {
        let message = format!("the unit `{}` is never used", name.text());
        let lint = RULE.report(Anchor::Span(body.id(), name.syntax().text_range()), message);
        lint.with_fix(FixKind::RemoveUnit)
    });
    Some(lints.collect())
}
