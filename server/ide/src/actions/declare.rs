//! Declaring a missing name.

use blockscope_analysis::{Db, File};
use blockscope_ir::{Source, TextRange, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{Language, SyntaxNode};

use super::usage::{Simple, Usage};
use crate::Edit;
use crate::names::blocks::block_of;
use crate::spelling::respell;
use crate::syntax::{child, indentation, line_breaks, line_ending, nodes_around, opening, root};

/// A declaration as its action is titled, and as it is written. Both are templates.
struct Text {
    title: String,
    whole: String,
}

/// The ways to declare the unknown name at `range`, the likeliest first.
pub(super) fn declarations(db: &dyn Db, file: File, range: TextRange) -> Vec<(String, Vec<Edit>)> {
    let (parse, source) = (file.parse(db), file.source(db));
    let name = &source.text[range];
    let usage = Usage::at(db, file, range).filter(|_| line_breaks(name) == 0);
    let Some(usage) = usage else { return Vec::new() };
    let likely = match usage {
        Usage::Value(ty)
        | Usage::Array { element: ty, .. }
        | Usage::Call { result: Some(ty), .. } => ty.and_others().map(Some).collect(),
        Usage::Call { result: None, .. } => vec![None],
        Usage::Label | Usage::Switch | Usage::Other => Vec::new(),
    };
    let around: Vec<_> = nodes_around(&root(db, file), range).collect();
    let action = |ty: Option<Simple>| {
        let text = match parse.language() {
            Language::Algol60 => algol(name, &usage, ty),
            Language::Pascal => pascal(name, &usage, ty),
            Language::Blocks => blocks(name, &usage, ty)?,
        };
        let whole = respell(parse, &text.whole);
        let edit = match parse.language() {
            Language::Algol60 => at_head_of_block(db, file, &around, &whole),
            Language::Pascal => in_declaration_part(source, &around, &usage, &whole),
            Language::Blocks => before_statement(source, &around, &whole),
        }?;
        Some((format!("Declare `{}`", respell(parse, &text.title)), vec![edit]))
    };
    likely.into_iter().filter_map(action).collect()
}

impl Text {
    fn simple(title: String) -> Text {
        Text { whole: format!("{title};"), title }
    }
}

pub(super) fn algol_type(ty: Simple) -> &'static str {
    match ty {
        Simple::Integer => "«integer»",
        Simple::Real => "«real»",
        Simple::Boolean => "«Boolean»",
    }
}

/// Names for a new procedure's formals, each written by `write`.
fn formals(actuals: &[Simple], write: impl Fn(&str, Simple) -> String) -> Vec<String> {
    (1..).zip(actuals).map(|(number, &ty)| write(&format!("p{number}"), ty)).collect()
}

fn parenthesised(items: &[String], separator: &str) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(separator)) }
}

fn zero(ty: Simple) -> &'static str {
    if ty == Simple::Boolean { "«false»" } else { "0" }
}

fn algol(name: &str, usage: &Usage, ty: Option<Simple>) -> Text {
    let word = ty.map_or(String::new(), |ty| format!("{} ", algol_type(ty)));
    match usage {
        Usage::Array { subscripts, .. } => {
            let bounds = vec!["1:10"; *subscripts].join(", ");
            Text::simple(format!("{word}«array» {name}«[»{bounds}«]»"))
        }
        Usage::Call { actuals, .. } => {
            let names = formals(actuals, |name, _| name.to_owned());
            let title = format!("{word}«procedure» {name}{}", parenthesised(&names, ", "));
            let values = if names.is_empty() {
                String::new()
            } else {
                format!(" «value» {};", names.join(", "))
            };
            let types =
                formals(actuals, |name, ty| format!(" {} {name};", algol_type(ty))).concat();
            let body =
                ty.map_or("«begin» «end»".to_owned(), |ty| format!("{name} «:=» {}", zero(ty)));
            Text { whole: format!("{title};{values}{types} {body};"), title }
        }
        _ => Text::simple(format!("{word}{name}")),
    }
}

fn pascal(name: &str, usage: &Usage, ty: Option<Simple>) -> Text {
    let word = |ty| match ty {
        Simple::Integer => "integer",
        Simple::Real => "real",
        Simple::Boolean => "boolean",
    };
    let result = ty.map_or("", word);
    match usage {
        Usage::Array { subscripts, .. } => Text::simple(format!(
            "{name}: array[{}] of {result}",
            vec!["1..10"; *subscripts].join(", ")
        )),
        Usage::Call { actuals, .. } => {
            let list =
                parenthesised(&formals(actuals, |name, ty| format!("{name}: {}", word(ty))), "; ");
            let (title, body) = match ty {
                Some(ty) => {
                    (format!("function {name}{list}: {result}"), format!(" {name} := {}", zero(ty)))
                }
                None => (format!("procedure {name}{list}"), String::new()),
            };
            Text { whole: format!("{title}; begin{body} end;"), title }
        }
        _ => Text::simple(format!("{name}: {result}")),
    }
}

fn blocks(name: &str, usage: &Usage, ty: Option<Simple>) -> Option<Text> {
    let word = |ty| if ty == Simple::Boolean { "bool" } else { "int" };
    let result = ty.map_or("void", word);
    Some(match usage {
        _ if ty == Some(Simple::Real) => return None,
        Usage::Array { subscripts, .. } => {
            Text::simple(format!("{result} {name}{}", "[10]".repeat(*subscripts)))
        }
        Usage::Call { actuals, .. } => {
            let list = formals(actuals, |name, ty| format!("{} {name}", word(ty))).join(", ");
            let title = format!("{result} {name}({list})");
            let body = ty.map_or(String::new(), |ty| format!(" return {};", zero(ty)));
            Text { whole: format!("{title} {{{body} }}"), title }
        }
        _ => Text::simple(format!("{result} {name}")),
    })
}

/// Puts a declaration before what starts at an offset: on a line of its own if that has one.
fn before(source: &Source, offset: TextSize, declaration: &str) -> Edit {
    let indent = indentation(source, offset);
    let line = source.lines.line_range(&source.text, source.lines.line_of(offset));
    let text = match line.start() + TextSize::of(indent) == offset {
        true => format!("{declaration}{}{indent}", line_ending(source)),
        false => format!("{declaration} "),
    };
    (TextRange::empty(offset), text)
}

/// In the innermost `begin` that is a block already, and whose own declarations are not the use.
fn at_head_of_block(db: &dyn Db, file: File, around: &[SyntaxNode], text: &str) -> Option<Edit> {
    let pair = around.windows(2).find(|pair| {
        pair[1].kind() == BLOCK
            && pair[0].kind() != ARRAY_DECL
            && opening(&pair[1]).is_some_and(|it| it.kind() == BEGIN_KW)
            && block_of(db, file, &pair[1]).is_some()
    })?;
    Some(before(file.source(db), pair[1].first_child()?.text_range().start(), text))
}

/// Before the part of the innermost body that holds the use, and in its `var` part if it can be.
fn in_declaration_part(
    source: &Source,
    around: &[SyntaxNode],
    usage: &Usage,
    text: &str,
) -> Option<Edit> {
    let [user, body] = around.windows(2).find(|pair| pair[1].kind() == BODY)? else { return None };
    if user.kind() != BLOCK {
        return None;
    }
    if matches!(usage, Usage::Call { .. }) {
        return Some(before(source, user.text_range().start(), text));
    }
    match child(body, VAR_SECTION).and_then(|section| child(&section, VAR_DECL)) {
        Some(first) => Some(before(source, first.text_range().start(), text)),
        None => {
            let next = child(body, PROC_DECL).unwrap_or_else(|| user.clone());
            Some(before(source, next.text_range().start(), &format!("var {text}")))
        }
    }
}

fn before_statement(source: &Source, around: &[SyntaxNode], text: &str) -> Option<Edit> {
    let statement = &around.windows(2).find(|pair| pair[1].kind() == BLOCK)?[0];
    Some(before(source, statement.text_range().start(), text))
}
