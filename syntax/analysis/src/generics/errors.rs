//! The errors that only a specialization has, reported where a file asks for it.

use crate::bodies::instances;
use crate::{BodyView, Db, Diagnostic, File, Related, body_at, codes};

pub(crate) fn specialization_errors(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let (all, mut found) = (instances(db, file), Vec::<Diagnostic>::new());
    for (body, request) in all.bodies(db) {
        let Some(request) = request else { continue };
        let errors = body.analysis(db).diagnostics.iter().map(|it| it.place(db, body));
        for error in errors.filter(|it| !is_in_template(db, body, it)) {
            if found.iter().any(|it| it.range == request.range) {
                break;
            }
            let message = format!("in `{}`: {}", request.name, error.message);
            let cause = Related {
                file: error.file,
                range: error.range,
                message: "the error is in this part of the generic".to_owned(),
            };
            let placed = Diagnostic::error(file, request.range, error.code, message);
            found.push(Diagnostic { help: error.help, related: vec![cause], ..placed });
        }
    }
    found.extend(all.endless.map(|range| {
        let message = "this needs further specializations without end".to_owned();
        Diagnostic::error(file, range, codes::INVALID_DECLARATION, message)
    }));
    found
}

/// Whether the generic's own text has an error in the same place, which is then reported there.
fn is_in_template(db: &dyn Db, body: BodyView<'_>, error: &Diagnostic) -> bool {
    let template = body_at(db, body.file, error.range.start());
    let mut errors = template.analysis(db).diagnostics.iter();
    !body.file.is_builtin(db) && errors.any(|it| template.range_of(it.span) == error.range)
}
