//! The incremental queries, and the order in which the rules are applied.

use std::sync::Arc;

use blockscope_analysis::{Body, BodyCache, Db, Diagnostic, File, analyze, declaration, find_body};
use blockscope_ir::{BodyId, Declaration};
use rustc_hash::FxHashSet;

use crate::cfg::Cfg;
use crate::lint::Lint;
use crate::program::{CallContext, Program};
use crate::rules::*;
use crate::summary::{SharedSummary, SpanTable, Summary};
use crate::{Level, Levels, layout};

/// The results for one body that need no other body.
pub(crate) struct BodyLints {
    summary: SharedSummary,
    pub(crate) spans: SpanTable,
    lints: Vec<Lint>,
    swallowed: Vec<swallowed_statement::Candidate>,
    /// Whether a variable or the result may be uninitialized, or a pointer invalid, depending on
    /// what the callees do. Only then does [`interprocedural_lints`] run.
    depends_on_callees: bool,
}

#[derive(PartialEq)]
struct FileSummaries {
    summaries: Vec<SharedSummary>,
    /// The few bodies that have local lints, or may get some from a later check.
    candidates: Vec<BodyId>,
}

struct ProgramLints {
    program: Program,
    lints: Vec<Lint>,
}

/// A file's lints, whatever their levels. `errors` are its compile errors.
pub(crate) fn lints(
    db: &dyn Db,
    file: File,
    levels: &Levels,
    errors: &mut [Diagnostic],
) -> Vec<Diagnostic> {
    let (mut lints, mut found) = (Vec::new(), Vec::new());
    // Lints are unreliable after a syntax error. The exception is `swallowed-statement`, since a
    // comment may have caused that error.
    let is_parsed = file.parse(db).errors().is_empty();
    for body in file_summaries(db, file).candidates.iter().filter_map(|&id| find_body(db, file, id))
    {
        let body_lints = body_lints(db, body.body());
        found.extend(swallowed_statement::confirm(db, body, &body_lints.swallowed, errors));
        if is_parsed {
            lints.extend(&body_lints.lints);
            if body_lints.depends_on_callees {
                lints.extend(interprocedural_lints(db, body.body()));
            }
        }
    }
    let unit_lints = unused_unit::report(db, file, unused_units(db, file)).unwrap_or_default();
    if is_parsed {
        lints.extend(&unit_lints);
        lints.extend(&program_lints(db, file).lints);
        let optional = [&shadowed_name::RULE, &unspecified_parameter::RULE];
        if optional.iter().any(|rule| levels.get(rule) != Level::Off) {
            lints.extend(optional_lints(db, file));
        }
    }
    found.extend(lints.into_iter().filter_map(|lint| lint.to_diagnostic(db, file)));
    found
}

#[salsa::tracked(no_eq)]
pub(crate) fn body_lints<'db>(db: &'db dyn Db, body: Body<'db>) -> BodyLints {
    let (analysis, tree) = (analyze(db, body), body.syntax(db));
    let has_nested = !body.nested(db).is_empty();
    let (cfg, mut spans) = (Cfg::of(&analysis.ir, has_nested), SpanTable::default());
    let summary =
        Summary::of(analysis, &tree, body.parent(db).map(|it| it.id(db)), &cfg, &mut spans);
    let mut lints = Vec::new();
    let chains = layout::chains(&tree);
    empty_body::check(&analysis.ir, &chains, &mut lints);
    misleading_indentation::check(analysis.ir.id, &tree, &chains, &mut lints);
    let is_analyzable = !summary.has_errors && !summary.is_stub;
    if is_analyzable {
        unreachable_code::check(&analysis.ir, &cfg, &mut lints);
        jump_into_for::check_body(&analysis.ir, &cfg, &mut lints);
        control_variable_modified::check_body(&analysis.ir, &cfg, &mut lints);
    }
    let depends_on_callees = is_analyzable
        && (read_before_assignment::depends_on_callees(&analysis.ir, &cfg, has_nested)
            || missing_result::depends_on_callees(&analysis.ir, &cfg)
            || invalid_pointer::depends_on_callees(&analysis.ir));
    let (summary, swallowed) = (SharedSummary(Arc::new(summary)), swallowed_statement::find(&tree));
    BodyLints { summary, spans, lints, swallowed, depends_on_callees }
}

/// An invalidation barrier: it runs after each edit, but its result seldom changes.
#[salsa::tracked]
fn file_summaries(db: &dyn Db, file: File) -> FileSummaries {
    let found = summary_cache(db, file).map(db, file, |body| {
        let BodyLints { summary, lints, swallowed, depends_on_callees, .. } =
            body_lints(db, body.body());
        let is_candidate = *depends_on_callees || !lints.is_empty() || !swallowed.is_empty();
        (summary.clone(), is_candidate.then_some(body.id()))
    });
    let candidates = found.iter().filter_map(|it| it.1).collect();
    FileSummaries { summaries: found.into_iter().map(|it| it.0).collect(), candidates }
}

/// Each body's summary, and its id if it may have lints.
#[salsa::tracked(no_eq)]
fn summary_cache(_db: &dyn Db, _file: File) -> BodyCache<(SharedSummary, Option<BodyId>)> {
    BodyCache::default()
}

/// The library procedures that a file can reach, and the bodies that declare them.
#[salsa::tracked]
fn library_summaries(db: &dyn Db, file: File) -> Vec<SharedSummary> {
    if file.libraries(db).is_empty() {
        return Vec::new();
    }
    let own = &file_summaries(db, file).summaries;
    let mut known: FxHashSet<_> = own.iter().map(|it| it.0.id).collect();
    let (mut pending, mut reached) = (Vec::from_iter(own), Vec::new());
    let mut seen = FxHashSet::default();
    while let Some(summary) = pending.pop() {
        for routine in summary.0.routines().filter(|&routine| seen.insert(routine)) {
            let callee = declaration(db, file, routine).and_then(Declaration::body);
            let new = [routine.body].into_iter().chain(callee).filter(|&id| known.insert(id));
            for body in new.filter_map(|id| find_body(db, file, id)) {
                pending.push(&body_lints(db, body.body()).summary);
                reached.push(body_lints(db, body.body()).summary.clone());
            }
        }
    }
    reached
}

#[salsa::tracked(no_eq)]
fn program_lints(db: &dyn Db, file: File) -> ProgramLints {
    let program = Program::new(&file_summaries(db, file).summaries, library_summaries(db, file));
    let mut lints = Vec::new();
    for check in [
        assignment_to_expression::check,
        closure_into_recursion::check,
        control_variable_modified::check_calls,
        costly_name_parameter::check,
        dependent_name_parameters::check,
        jump_into_for::check_procedures,
        read_before_assignment::check_never_assigned,
        subscript_out_of_bounds::check,
        undeclared_file::check,
        unused_declaration::check,
    ] {
        check(&program, &mut lints);
    }
    ProgramLints { program, lints }
}

#[salsa::tracked]
fn unused_units(db: &dyn Db, file: File) -> Vec<usize> {
    unused_unit::find(db, file, &file_summaries(db, file).summaries)
}

/// The rules that are off unless they are asked for.
#[salsa::tracked]
fn optional_lints(db: &dyn Db, file: File) -> Vec<Lint> {
    let (program, mut lints) = (&program_lints(db, file).program, Vec::new());
    shadowed_name::check(program, &mut lints);
    unspecified_parameter::check(program, &mut lints);
    lints
}

/// An invalidation barrier: the part of the whole program's results that one body depends on.
#[salsa::tracked]
fn context<'db>(db: &'db dyn Db, body: Body<'db>) -> CallContext {
    CallContext::of(&program_lints(db, body.file(db)).program, body.id(db))
}

#[salsa::tracked]
fn interprocedural_lints<'db>(db: &'db dyn Db, body: Body<'db>) -> Vec<Lint> {
    let (code, context) = (&analyze(db, body).ir, context(db, body));
    let has_nested = !body.nested(db).is_empty();
    let cfg = Cfg::of(code, has_nested);
    let mut lints = Vec::new();
    read_before_assignment::check_body(code, &cfg, context, &mut lints);
    missing_result::check(code, &cfg, context, &mut lints);
    invalid_pointer::check(code, &body.syntax(db), context, has_nested, &mut lints);
    lints
}
