//! The standard units that are written in Pascal.

use blockscope_analysis::{Database, File, builtin_unit, diagnostics};

use crate::support::root;

/// The name and the file of each unit, in alphabetical order.
pub(crate) fn units(db: &Database) -> Vec<(String, File)> {
    let entries = std::fs::read_dir(root().join("syntax/library")).unwrap();
    let names = entries.map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> =
        names.filter_map(|it| Some(it.strip_suffix(".pas")?.to_owned())).collect();
    names.sort();
    let with_file = |name: String| {
        let file = builtin_unit(db, &name).unwrap_or_else(|| panic!("{name} is not in `UNITS`"));
        (name, file)
    };
    names.into_iter().map(with_file).collect()
}

/// Linking checks only the routines that a program reaches.
#[test]
fn no_unit_has_an_error() {
    let (db, mut errors) = (Database::default(), Vec::new());
    for (name, unit) in units(&db) {
        for error in diagnostics(&db, unit) {
            let line = unit.text(&db)[..error.range.start().into()].matches('\n').count() + 1;
            errors.push(format!("{name}.pas:{line}: {}", error.message));
        }
    }
    assert!(errors.is_empty(), "{}", errors.join("\n"));
}
