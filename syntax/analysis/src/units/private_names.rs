//! Help for an unknown name that some unit does declare.
//!
//! It is added after the analysis, which must not depend on other units' implementations.

use blockscope_tree::pascal::name_key;

use super::{UsedUnit, header, reachable_units, unit_body, used_units};
use crate::{Binding, Db, Diagnostic, File, Related, codes, find_body, site};

/// Only this many errors of a file are explained, since each takes a search of all its units.
const MAX_EXPLAINED: usize = 50;

pub(crate) fn explain_private_names(db: &dyn Db, file: File, errors: &mut [Diagnostic]) {
    let unknown = errors.iter_mut().filter(|it| it.code == codes::UNDECLARED_NAME);
    for error in unknown.take(MAX_EXPLAINED) {
        explain(db, file, error);
    }
}

fn explain(db: &dyn Db, file: File, error: &mut Diagnostic) -> Option<()> {
    let is_listed = |unit| used_units(db, file).iter().any(|it| UsedUnit::file(it) == Some(unit));
    let (unit, declaration) = reachable_units(db, file).iter().rev().find_map(|&unit| {
        let key = name_key(&file.text(db)[error.range]);
        let scope = &find_body(db, unit, unit_body(db, unit)?)?.analysis(db).scopes[0].scope;
        let Binding::Declared(found) = scope.find(&key, usize::MAX)? else { return None };
        (found.is_exported != is_listed(unit)).then_some((unit, found))
    })?;
    let (name, site) = (&header(db, unit).name, site(db, unit, declaration.id)?);
    error.help = Some(match declaration.is_exported {
        true => format!("the unit `{name}` has it; add `{name}` after `uses`"),
        false => format!("the unit `{name}` has it, but other files see only its `interface` part"),
    });
    error.fixes.clear();
    let message = "declared here".to_owned();
    error.related.push(Related { file: unit, range: site.name, message });
    Some(())
}
