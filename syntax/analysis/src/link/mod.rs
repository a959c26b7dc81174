//! Joins a file's bodies, its units and the library procedures that it reaches into a program.

mod builtin;

use blockscope_ir::{BodyId, PlacedBody, Program, TextRange, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use self::builtin::Reached;
use crate::bodies::{LanguageOptions, instances};
use crate::errors::errors_in;
use crate::units::{
    FINALIZATION, INITIALIZATION, header, loaded_builtin_units, reachable_units, unit_body,
};
use crate::{
    BodyView, Db, Diagnostic, File, Resolution, bodies, codes, diagnostics, find_body, language,
    program_body, site,
};

/// The program in a file, or the errors that stop it from running.
///
/// Errors in library procedures that the program cannot reach are ignored.
pub fn link(db: &dyn Db, file: File) -> Result<Program, Vec<Diagnostic>> {
    let mut errors = diagnostics(db, file);
    let entry = program_body(db, file);
    if entry.is_none() && errors.is_empty() {
        errors.push(missing_program(db, file));
    }

    let reached = reached_in_libraries(db, file);
    let mut parts = vec![(file, bodies(db, file).collect::<Vec<_>>())];
    for &unit in reachable_units(db, file) {
        errors.extend(diagnostics(db, unit));
        parts.push((unit, bodies(db, unit).collect()));
    }
    let specialized = specialized_bodies(db, parts.iter().map(|it| it.0));
    parts.iter_mut().for_each(|it| it.1.retain(|body| !body.analysis(db).is_template));
    let (mut units, mut error_objects, mut replace_references) = (Vec::new(), None, None);
    if errors.is_empty() && loaded_builtin_units(db).next().is_some() {
        let own = parts.iter().flat_map(|it| it.1.clone()).chain(specialized.iter().map(|it| it.0));
        let mut reached = Reached::from(db, file, own.collect());
        error_objects = reached.add_error_objects(parts.iter().map(|it| it.0));
        replace_references = reached.add_reference_counting();
        for &unit in &reached.units {
            let bodies =
                Vec::from_iter(bodies(db, unit).filter(|it| reached.bodies.contains(&it.id())));
            errors.extend(errors_in(db, unit, bodies.iter().copied(), |_| true));
            parts.push((unit, bodies));
        }
        units = reached.units;
    }
    units.extend(reachable_units(db, file));
    for &library in file.libraries(db) {
        let bodies: Vec<_> =
            bodies(db, library).filter(|body| reached.contains(&body.id())).collect();
        if !bodies.is_empty() && parts.iter().all(|(other, _)| *other != library) {
            errors.extend(library_errors(db, library, &bodies));
            parts.push((library, bodies));
        }
    }
    let Some(entry) = entry.filter(|_| errors.is_empty()) else { return Err(errors) };

    let placed = parts.iter().enumerate().flat_map(|(source, (_, bodies))| {
        bodies.iter().map(move |body| PlacedBody {
            body: body.analysis(db).ir.clone(),
            source,
            source_map: body.source_map().clone(),
            is_builtin: body.file.is_builtin(db),
        })
    });
    let placed = placed.chain(specialized.iter().filter_map(|(body, _)| {
        Some(PlacedBody {
            body: body.analysis(db).ir.clone(),
            source: parts.iter().position(|it| it.0 == body.file)?,
            source_map: body.source_map().clone(),
            // Users are not shown the frame that initializes a specialization's class variables.
            is_builtin: body.file.is_builtin(db) || body.id().is_specialization(),
        })
    }));
    let sources = parts.iter().map(|(file, _)| file.source(db).clone()).collect();
    let mut program = Program::new(sources, placed.collect(), entry.id().outer_block());
    program.units = units.into_iter().filter_map(|it| unit(db, it)).collect();
    program.units.extend(specialized.iter().filter(|it| it.1).map(|(body, _)| Unit {
        block: body.id().outer_block(),
        initialization: None,
        finalization: None,
    }));
    (program.error_objects, program.replace_references) = (error_objects, replace_references);
    program.rules = language::rules(LanguageOptions::of(db, file));
    program.rules.has_unbuffered_output =
        parts.iter().any(|&(it, _)| LanguageOptions::of(db, it).standard_units.has("crt"));
    program.code_page = LanguageOptions::of(db, file).code_page.map(|it| it.upper_half());
    program.data = file.parse(db).data().map(str::to_owned);
    Ok(program)
}

/// The bodies of the specializations that some files need, each with whether it has static variables.
fn specialized_bodies(db: &dyn Db, files: impl Iterator<Item = File>) -> Vec<(BodyView<'_>, bool)> {
    let all = Vec::from_iter(files.flat_map(|file| instances(db, file).bodies(db)));
    let running = FxHashSet::from_iter(all.iter().filter(|it| it.1.is_some()).map(|it| it.0.id()));
    let has_variables = |body: BodyView<'_>| {
        body.id().is_specialization()
            && running.contains(&body.id())
            && body.analysis(db).ir.declarations.iter().any(|it| it.is_variable())
    };
    let mut seen = FxHashSet::default();
    let distinct = all.iter().map(|it| it.0).filter(|body| seen.insert(body.id()));
    distinct.map(|body| (body, has_variables(body))).collect()
}

fn unit(db: &dyn Db, file: File) -> Option<Unit> {
    let body = find_body(db, file, unit_body(db, file)?)?;
    let declarations = &body.analysis(db).ir.declarations;
    let part = |key| declarations.iter().rfind(|it| it.key == key).map(|it| it.id);
    let (initialization, finalization) = (part(INITIALIZATION), part(FINALIZATION));
    Some(Unit { block: body.id().outer_block(), initialization, finalization })
}

/// The library bodies that `file` uses, directly or not, with their enclosing and nested bodies.
fn reached_in_libraries(db: &dyn Db, file: File) -> FxHashSet<BodyId> {
    let libraries = file.libraries(db).iter().filter(|&&library| library != file);
    let available: FxHashMap<_, _> =
        libraries.flat_map(|&it| bodies(db, it)).map(|it| (it.id(), it)).collect();
    let mut reached = FxHashSet::default();
    let mut pending: Vec<_> =
        if available.is_empty() { Vec::new() } else { bodies(db, file).collect() };
    while let Some(body) = pending.pop() {
        let named =
            body.analysis(db).occurrences.iter().filter_map(|occurrence| match occurrence.target {
                Resolution::Declared(id) => {
                    let owner = available.get(&id.body).filter(|owner| owner.parent().is_none())?;
                    owner.analysis(db).ir.declarations[id].body()
                }
                Resolution::Builtin(_) => None,
            });
        for id in named.chain(body.body().nested(db).iter().copied()) {
            if let Some(&next) = available.get(&id).filter(|_| reached.insert(id)) {
                reached.extend(next.parent().map(BodyView::id));
                pending.push(next);
            }
        }
    }
    reached
}

/// The errors inside the declarations of a library's reached procedures.
fn library_errors<'db>(
    db: &'db dyn Db,
    library: File,
    reached: &[BodyView<'db>],
) -> Vec<Diagnostic> {
    let ids: FxHashSet<_> = reached.iter().map(|body| body.id()).collect();
    let outermost = reached[0].analysis(db).ir.declarations.iter();
    let procedures = outermost.filter(|it| it.body().is_some_and(|body| ids.contains(&body)));
    let ranges: Vec<_> =
        procedures.filter_map(|it| site(db, library, it.id)).map(|it| it.whole).collect();
    let is_reached = |error: TextRange| ranges.iter().any(|range| range.intersect(error).is_some());
    errors_in(db, library, reached.iter().copied(), is_reached)
}

fn missing_program(db: &dyn Db, file: File) -> Diagnostic {
    let message = "this file holds no program to run".to_owned();
    let help = match header(db, file).is_unit {
        true => "it is a unit: run a program that lists it after `uses`",
        false => "a file of procedures is a library: run a program that names it with `--library`",
    };
    Diagnostic {
        help: bodies(db, file).nth(1).map(|_| help.to_owned()),
        ..Diagnostic::error(file, TextRange::default(), codes::MISSING_PROGRAM, message)
    }
}
