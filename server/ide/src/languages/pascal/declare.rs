//! Writes a declaration in Pascal.

use blockscope_analysis::{Db, File};
use blockscope_ir::{Source, TextRange};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxNode;

use crate::Edit;
use crate::actions::declare::{UndeclaredName, insert_before};
use crate::actions::template::{Template, default_value, delimited_list, formals};
use crate::actions::usage::{TypeGuess, Usage};
use crate::spelling::spell;
use crate::syntax::child;

pub(super) fn template(name: &str, usage: &Usage, ty: Option<&TypeGuess>) -> Option<Template> {
    let result = ty.map_or("", type_name);
    Some(match usage {
        Usage::Label => Template::simple(format!("«label» {name}")),
        Usage::Array { subscripts, .. } => {
            let ranges = vec!["1..10"; *subscripts].join(", ");
            Template::simple(format!("{name}: «array»[{ranges}] «of» {result}"))
        }
        Usage::Call { actuals, .. } => {
            let list = formals(actuals).map(|(name, ty)| format!("{name}: {}", type_name(ty)));
            let list = delimited_list("(", list, "; ", ")");
            let title = match ty {
                Some(_) => format!("«function» {name}{list}: {result}"),
                None => format!("«procedure» {name}{list}"),
            };
            let body =
                ty.and_then(default_value).map_or(String::new(), |it| format!(" {name} := {it}"));
            Template { text: format!("{title}; «begin»{body} «end»;"), title }
        }
        _ => Template::simple(format!("{name}: {result}")),
    })
}

fn type_name(ty: &TypeGuess) -> &str {
    match ty {
        TypeGuess::Real => "real",
        TypeGuess::Boolean => "boolean",
        TypeGuess::String => "string",
        TypeGuess::Named(name) => name,
        _ => "integer",
    }
}

pub(super) fn insert(db: &dyn Db, name: &UndeclaredName<'_>, text: &str) -> Option<Edit> {
    let UndeclaredName { file, name, usage, ancestors } = *name;
    match usage {
        Usage::Label => in_label_part(file.source(db), ancestors, name, text),
        _ => in_declaration_part(db, file, ancestors, usage, text),
    }
}

/// Among the declarations of the innermost body. A variable joins its `var` part, if it has one.
fn in_declaration_part(
    db: &dyn Db,
    file: File,
    ancestors: &[SyntaxNode],
    usage: &Usage,
    text: &str,
) -> Option<Edit> {
    let source = file.source(db);
    let [statement_part, body] = ancestors.windows(2).find(|pair| pair[1].kind() == BODY)? else {
        return None;
    };
    if statement_part.kind() != BLOCK {
        return None;
    }
    // The names for a unit's statements are declared at the end of its implementation part.
    let unit = body.parent().filter(|it| it.kind() == FINALIZATION_PART).and_then(|it| it.parent());
    let initialization = unit.and_then(|it| child(&it, INITIALIZATION_PART));
    let statement_part = initialization.as_ref().unwrap_or(statement_part);
    if matches!(usage, Usage::Call { .. }) {
        return Some(insert_before(source, statement_part.text_range().start(), text));
    }
    match child(body, VAR_SECTION).and_then(|section| child(&section, VAR_DECL)) {
        Some(first) => Some(insert_before(source, first.text_range().start(), text)),
        None => {
            let next = child(body, PROC_DECL).unwrap_or_else(|| statement_part.clone());
            let section = format!("{} {text}", spell(file.parse(db), "var"));
            Some(insert_before(source, next.text_range().start(), &section))
        }
    }
}

/// In the innermost body that has a statement with this label.
fn in_label_part(
    source: &Source,
    ancestors: &[SyntaxNode],
    name: &str,
    text: &str,
) -> Option<Edit> {
    let defines_label = |statements: SyntaxNode| {
        let labelled = statements.descendants().filter(|it| it.kind() == LABELED_STMT);
        labelled.filter_map(|it| it.first_child()).any(|label| label.text() == name)
    };
    let mut bodies = ancestors.iter().filter(|it| it.kind() == BODY);
    let body = bodies.find(|body| child(body, BLOCK).is_some_and(defines_label))?;
    Some(match child(body, LABEL_DECL).and_then(|labels| labels.last_child()) {
        Some(last) => (TextRange::empty(last.text_range().end()), format!(", {name}")),
        None => {
            let first =
                body.children().find(|it| !matches!(it.kind(), PROGRAM_HEADING | USES_CLAUSE))?;
            insert_before(source, first.text_range().start(), text)
        }
    })
}
