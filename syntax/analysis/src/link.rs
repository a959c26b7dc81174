//! Joins a file's units, and the library procedures that they reach, into a program.

use blockscope_ir::{PlacedUnit, Program, TextRange, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::errors::errors_in;
use crate::units::Flavour;
use crate::{
    Db, Diagnostic, File, Target, UnitView, codes, diagnostics, language, program_unit, site, units,
};

/// The program in a file, or the errors that stop it from running.
///
/// A fault in a library procedure that the program cannot reach does not matter.
pub fn link(db: &dyn Db, file: File) -> Result<Program, Vec<Diagnostic>> {
    let mut errors = diagnostics(db, file);
    let entry = program_unit(db, file);
    if entry.is_none() && errors.is_empty() {
        errors.push(missing_program(db, file));
    }

    let reached = reached_in_libraries(db, file);
    let mut parts = vec![(file, units(db, file).collect::<Vec<_>>())];
    for &library in file.libraries(db) {
        let units: Vec<_> =
            units(db, library).filter(|unit| reached.contains(&unit.id())).collect();
        if !units.is_empty() && parts.iter().all(|(other, _)| *other != library) {
            errors.extend(library_errors(db, library, &units));
            parts.push((library, units));
        }
    }
    let Some(entry) = entry.filter(|_| errors.is_empty()) else { return Err(errors) };

    let placed = parts.iter().enumerate().flat_map(|(source, (_, units))| {
        units.iter().map(move |unit| PlacedUnit {
            unit: unit.body(db).unit.clone(),
            source,
            placement: unit.placement().clone(),
        })
    });
    let sources = parts.iter().map(|(file, _)| file.source(db).clone()).collect();
    let mut program = Program::new(sources, placed.collect(), entry.id().outer_block());
    program.rules = language::rules(Flavour::of(file.parse(db)));
    program.code_page = Flavour::of(file.parse(db)).code_page.map(|it| it.upper_half());
    program.data = file.parse(db).data().map(str::to_owned);
    Ok(program)
}

/// The units of the libraries that `file` names, directly or not, with those around and in them.
fn reached_in_libraries(db: &dyn Db, file: File) -> FxHashSet<UnitId> {
    let libraries = file.libraries(db).iter().filter(|&&library| library != file);
    let available: FxHashMap<_, _> =
        libraries.flat_map(|&it| units(db, it)).map(|it| (it.id(), it)).collect();
    let mut reached = FxHashSet::default();
    let mut pending: Vec<_> =
        if available.is_empty() { Vec::new() } else { units(db, file).collect() };
    while let Some(unit) = pending.pop() {
        let named =
            unit.body(db).occurrences.iter().filter_map(|occurrence| match occurrence.target {
                Target::Declared(id) => {
                    let owner = available.get(&id.unit).filter(|owner| owner.parent().is_none())?;
                    owner.body(db).unit.declarations[id.index as usize].body()
                }
                Target::Standard(_) => None,
            });
        for id in named.chain(unit.unit().nested(db).iter().copied()) {
            if let Some(&next) = available.get(&id).filter(|_| reached.insert(id)) {
                reached.extend(next.parent().map(UnitView::id));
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
    reached: &[UnitView<'db>],
) -> Vec<Diagnostic> {
    let bodies: FxHashSet<_> = reached.iter().map(|unit| unit.id()).collect();
    let outermost = reached[0].body(db).unit.declarations.iter();
    let procedures = outermost.filter(|it| it.body().is_some_and(|body| bodies.contains(&body)));
    let ranges: Vec<_> =
        procedures.filter_map(|it| site(db, library, it.id)).map(|it| it.whole).collect();
    let is_reached = |error: TextRange| ranges.iter().any(|range| range.intersect(error).is_some());
    errors_in(db, library, reached.iter().copied(), is_reached)
}

fn missing_program(db: &dyn Db, file: File) -> Diagnostic {
    let message = "this file holds no program to run".to_owned();
    let is_library = units(db, file).nth(1).is_some();
    let help = "a file of procedures is a library: run a program that names it with `--library`";
    Diagnostic {
        help: is_library.then(|| help.to_owned()),
        ..Diagnostic::error(file, TextRange::default(), codes::MISSING_PROGRAM, message)
    }
}
