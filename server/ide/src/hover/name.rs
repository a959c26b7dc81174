//! Hover for a name: its declaration, its block and its distance in static links.

use blockscope_analysis::{
    Builtin, BuiltinKind, Db, File, Resolution, Role, block, declaration, site,
};
use blockscope_ir::{BlockKind, Declaration, DeclarationKind, Formal, Qualifier};

use super::{
    code_span, describe_distance, describe_mode, documentation, escape_markdown, hiding, member,
};
use crate::names::Name;
use crate::names::blocks::{block_title, is_anonymous};
use crate::names::classes::ClassView;
use crate::names::types::record_of;
use crate::names::units::{exporting_unit, unit_name};

pub(super) fn describe(db: &dyn Db, name: Name) -> Option<Vec<String>> {
    if let Resolution::Builtin(builtin) = name.target {
        let mut paragraphs = describe_builtin(builtin);
        paragraphs.extend(hiding::among_units(db, name));
        return Some(paragraphs);
    }
    let (file, declared) = (name.file, name.declaration(db)?);
    let mut paragraphs = vec![summary(db, file, declared), describe_location(db, name, declared)];
    paragraphs.extend(member::ancestors(db, file, declared));
    paragraphs.extend(formals(db, file, declared));
    if let Some(body) = declared.body().filter(|_| !name.is_use()) {
        paragraphs.extend(super::block::describe(db, file, body.outer_block(), "Its body is"));
    }
    paragraphs.extend(match exporting_unit(db, file, declared) {
        _ if ClassView::declaring(db, file, declared).is_some() => None,
        Some(_) => hiding::among_units(db, name),
        None => hiding::shadowed(db, file, declared),
    });
    paragraphs.extend(documentation(db, file, declared));
    Some(paragraphs)
}

fn describe_builtin(builtin: &Builtin) -> Vec<String> {
    let kind = match builtin.kind {
        BuiltinKind::Procedure => "procedure",
        BuiltinKind::Function => "function",
        BuiltinKind::Constant => "constant",
        BuiltinKind::Variable => "variable",
        BuiltinKind::Type => "type",
    };
    let Builtin { signature, origin, help, .. } = builtin;
    vec![format!("{}: standard {kind} ({origin})", code_span(signature)), (*help).to_owned()]
}

/// The declaration, with what sort of thing it declares.
pub(crate) fn summary(db: &dyn Db, file: File, declared: &Declaration) -> String {
    let kind_text = match &declared.kind {
        _ if let Some(text) = member::kind(db, file, declared) => text,
        DeclarationKind::Parameter(mode) => {
            let owner = block(db, file, declared.block);
            let name = owner.filter(|it| !is_anonymous(db, file, it)).map(|it| &it.name);
            let owner = name.map_or("an anonymous function".to_owned(), |name| code_span(name));
            let mode_text = match formal(db, file, declared).and_then(|it| it.qualifier) {
                Some(it @ (Qualifier::Result | Qualifier::ValueResult)) => {
                    format!("called by {}", it.word())
                }
                _ => describe_mode(*mode).to_owned(),
            };
            format!("parameter of {owner}, {mode_text}")
        }
        DeclarationKind::Own => "variable with one copy for all activations".to_owned(),
        DeclarationKind::Routine(None) if declared.is_exported => {
            return code_span(&declared.description);
        }
        DeclarationKind::Routine(None) => "procedure whose body is supplied elsewhere".to_owned(),
        DeclarationKind::Result => "the result of the function".to_owned(),
        DeclarationKind::Field => match record_of(db, file, declared.id) {
            Some(record) => format!("field of {}", code_span(&record)),
            None => "field".to_owned(),
        },
        DeclarationKind::Variable if !declared.read_only => "variable".to_owned(),
        _ => return code_span(&declared.description),
    };
    format!("{}: {kind_text}", code_span(&declared.description))
}

/// The entry for a parameter in its procedure's signature.
fn formal<'db>(db: &'db dyn Db, file: File, parameter: &Declaration) -> Option<&'db Formal> {
    let BlockKind::Procedure(owner) = block(db, file, parameter.block)?.kind else { return None };
    let formals = declaration(db, file, owner)?.signature()?.formals.as_ref()?;
    formals.iter().find(|formal| formal.name == parameter.name)
}

fn describe_location(db: &dyn Db, name: Name, declared: &Declaration) -> String {
    let file = name.file;
    let file_name =
        |it: File| escape_markdown(&it.path(db).file_name().unwrap_or_default().to_string_lossy());
    let mut text = match (declared.body(), site(db, file, declared.id)) {
        (Some(body), _) if name.sets_result(declared) => {
            format!("Its result is in {}", block_title(db, file, body.outer_block()))
        }
        (_, Some(site)) if declared.kind == DeclarationKind::Unit => {
            format!("In the file {}", file_name(site.file))
        }
        (_, Some(site)) if declared.is_exported => format!(
            "Declared in the interface of the unit {} (block {})",
            code_span(unit_name(db, site.file)),
            declared.block_number
        ),
        (_, Some(site)) if site.file != file => {
            format!("Declared in the library {}", file_name(site.file))
        }
        _ => format!("Declared in {}", block_title(db, file, declared.block)),
    };
    text.extend(blockscope_analysis::slot(db, file, declared).map(|slot| format!(", slot {slot}")));
    let access = match name.uses_other_unit(db, declared) {
        true => Some("a unit has only one frame, so no static link is needed".to_owned()),
        false => name.distance(db, declared).map(describe_distance),
    };
    if let Some(access) = access {
        let verb = if name.role == Role::Write { "Assigned" } else { "Used" };
        text += &format!(". {verb} here in {}: {access}", block_title(db, file, name.block));
    }
    text + "."
}

/// How a procedure's parameters are passed, where its heading does not show that.
fn formals(db: &dyn Db, file: File, procedure: &Declaration) -> Option<String> {
    let formals = block(db, file, procedure.body()?.outer_block())?.declarations.iter();
    let formals = formals.map_while(|&id| {
        let formal = declaration(db, file, id)?;
        let DeclarationKind::Parameter(mode) = formal.kind else { return None };
        Some((formal, mode))
    });
    let is_in_heading =
        |formal: &Declaration| site(db, file, formal.id).is_none_or(|it| it.whole != it.name);
    let lines: Vec<_> = formals
        .filter(|(formal, _)| !is_in_heading(formal))
        .map(|(formal, mode)| {
            format!("- {}, {}", code_span(&formal.description), describe_mode(mode))
        })
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
