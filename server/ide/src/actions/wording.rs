//! How each language declares a name that is used in a certain way.

use blockscope_tree::Language;

use super::usage::{Guess, Usage};

/// A declaration as its action is titled, and as it is written. Both are templates.
pub(super) struct Text {
    pub(super) title: String,
    pub(super) whole: String,
}

impl Text {
    /// `ty` is that of a variable, an element or a result. `None` if the language lacks the means.
    pub(super) fn of(
        language: Language,
        name: &str,
        usage: &Usage,
        ty: Option<&Guess>,
    ) -> Option<Text> {
        match (language, usage, ty) {
            (Language::Pascal, ..) => Some(pascal(name, usage, ty)),
            (_, Usage::Label, _) | (_, _, Some(Guess::Text)) => None,
            (Language::Algol60, ..) => Some(algol(name, usage, ty)),
            (Language::Blocks, _, Some(Guess::Real)) => None,
            (Language::Blocks, ..) => Some(blocks(name, usage, ty)),
        }
    }

    fn simple(title: String) -> Text {
        Text { whole: format!("{title};"), title }
    }
}

pub(super) fn algol_type(ty: &Guess) -> &'static str {
    match ty {
        Guess::Real => "«real»",
        Guess::Boolean => "«Boolean»",
        Guess::Text => "«string»",
        _ => "«integer»",
    }
}

fn pascal_type(ty: &Guess) -> &str {
    match ty {
        Guess::Real => "real",
        Guess::Boolean => "boolean",
        Guess::Text => "string",
        Guess::Named(name) => name,
        _ => "integer",
    }
}

fn blocks_type(ty: &Guess) -> &'static str {
    if *ty == Guess::Boolean { "bool" } else { "int" }
}

/// A new procedure's formals, one for each actual.
fn formals(actuals: &[Guess]) -> impl Iterator<Item = (String, &Guess)> {
    (1..).map(|number| format!("p{number}")).zip(actuals)
}

/// The items between two marks, or nothing at all if there are none.
fn listed(open: &str, items: impl Iterator<Item = String>, separator: &str, close: &str) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { String::new() } else { format!("{open}{}{close}", items.join(separator)) }
}

fn zero(ty: &Guess) -> Option<&'static str> {
    match ty {
        Guess::Boolean => Some("«false»"),
        Guess::Text | Guess::Named(_) => None,
        _ => Some("0"),
    }
}

fn algol(name: &str, usage: &Usage, ty: Option<&Guess>) -> Text {
    let word = ty.map_or(String::new(), |ty| format!("{} ", algol_type(ty)));
    match usage {
        Usage::Array { subscripts, .. } => {
            let bounds = vec!["1:10"; *subscripts].join(", ");
            Text::simple(format!("{word}«array» {name}«[»{bounds}«]»"))
        }
        Usage::Call { actuals, .. } => {
            let list = listed("(", formals(actuals).map(|it| it.0), ", ", ")");
            let title = format!("{word}«procedure» {name}{list}");
            let values = formals(actuals).filter(|it| *it.1 != Guess::Text).map(|it| it.0);
            let values = listed(" «value» ", values, ", ", ";");
            let types: String =
                formals(actuals).map(|(name, ty)| format!(" {} {name};", algol_type(ty))).collect();
            let body = ty
                .and_then(zero)
                .map_or("«begin» «end»".to_owned(), |it| format!("{name} «:=» {it}"));
            Text { whole: format!("{title};{values}{types} {body};"), title }
        }
        _ => Text::simple(format!("{word}{name}")),
    }
}

fn pascal(name: &str, usage: &Usage, ty: Option<&Guess>) -> Text {
    let result = ty.map_or("", pascal_type);
    match usage {
        Usage::Label => Text::simple(format!("«label» {name}")),
        Usage::Array { subscripts, .. } => {
            let ranges = vec!["1..10"; *subscripts].join(", ");
            Text::simple(format!("{name}: «array»[{ranges}] «of» {result}"))
        }
        Usage::Call { actuals, .. } => {
            let list = formals(actuals).map(|(name, ty)| format!("{name}: {}", pascal_type(ty)));
            let list = listed("(", list, "; ", ")");
            let title = match ty {
                Some(_) => format!("«function» {name}{list}: {result}"),
                None => format!("«procedure» {name}{list}"),
            };
            let body = ty.and_then(zero).map_or(String::new(), |it| format!(" {name} := {it}"));
            Text { whole: format!("{title}; «begin»{body} «end»;"), title }
        }
        _ => Text::simple(format!("{name}: {result}")),
    }
}

fn blocks(name: &str, usage: &Usage, ty: Option<&Guess>) -> Text {
    let result = ty.map_or("void", blocks_type);
    match usage {
        Usage::Array { subscripts, .. } => {
            Text::simple(format!("{result} {name}{}", "[10]".repeat(*subscripts)))
        }
        Usage::Call { actuals, .. } => {
            let list = formals(actuals).map(|(name, ty)| format!("{} {name}", blocks_type(ty)));
            let title = format!("{result} {name}({})", list.collect::<Vec<_>>().join(", "));
            let body = ty.and_then(zero).map_or(String::new(), |it| format!(" return {it};"));
            Text { whole: format!("{title} {{{body} }}"), title }
        }
        _ => Text::simple(format!("{result} {name}")),
    }
}
