//! Signature help. It reads tokens rather than nodes, since the call is usually half-typed.

use std::ops::Range;

use blockscope_analysis::{Binding, Builtin, Db, File, block, declaration};
use blockscope_ir::{Declaration, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{SyntaxNode, SyntaxToken};

use crate::hover::{documentation, summary};
use crate::names::kind::has_receiver;
use crate::names::{Name, binding_declaration, binding_of};
use crate::syntax::{parent_kind, root, tokens_before};

pub struct SignatureHelp {
    pub label: String,
    /// Markdown.
    pub documentation: Option<String>,
    pub parameters: Vec<Parameter>,
    pub active: usize,
}

pub struct Parameter {
    /// The bytes of the label that stand for it.
    pub range: Range<usize>,
    /// Markdown.
    pub documentation: Option<String>,
}

pub fn signature_help(db: &dyn Db, file: File, offset: TextSize) -> Option<SignatureHelp> {
    let (callee, active) = enclosing_call(&root(db, file), offset)?;
    // A member is not in any scope.
    let member = Name::at(db, file, callee.text_range().start())
        .filter(|_| callee.prev_token().is_some_and(|it| it.kind() == DOT))
        .and_then(|it| it.declaration(db));
    if let Some(member) = member {
        return of_declared(db, file, member, active);
    }
    match binding_of(db, file, &callee)? {
        Binding::Builtin(builtin) => Some(of_builtin(builtin, active)),
        binding => of_declared(db, file, binding_declaration(db, file, &binding)?, active),
    }
}

/// The name before the innermost call that is open at an offset, and how many actuals are complete.
fn enclosing_call(root: &SyntaxNode, offset: TextSize) -> Option<(SyntaxToken, usize)> {
    let mut tokens = tokens_before(root, offset).peekable();
    let (mut depth, mut commas) = (0, 0);
    while let Some(token) = tokens.next() {
        match token.kind() {
            R_PAREN | R_BRACKET | END_KW
                if token.kind() != END_KW || is_in_anonymous_function(&token) =>
            {
                depth += 1
            }
            L_PAREN | L_BRACKET | BEGIN_KW if depth > 0 => depth -= 1,
            _ if depth > 0 && is_in_anonymous_function(&token) => {}
            SEMICOLON | BEGIN_KW | END_KW => return None,
            COMMA | PARAM_DELIMITER if depth == 0 => commas += 1,
            L_PAREN if let Some(name) = tokens.next_if(|it| it.kind() == IDENT) => {
                return (parent_kind(&name) != Some(NAME)).then_some((name, commas));
            }
            L_PAREN | L_BRACKET => commas = 0,
            _ => {}
        }
    }
    None
}

/// Whether a token is part of an anonymous function, whose statements may stand inside a call.
fn is_in_anonymous_function(token: &SyntaxToken) -> bool {
    token.parent_ancestors().any(|node| node.kind() == FUNCTION_EXPR)
}

fn of_builtin(builtin: &Builtin, active: usize) -> SignatureHelp {
    let label = builtin.signature;
    let mut from = label.find('(').unwrap_or(0);
    let mut parameters = Vec::new();
    for written in builtin.parameters() {
        let start = from + label[from..].find(written).unwrap_or(0);
        from = start + written.len();
        // `a, b: real` stands for two parameters.
        let names = written.split(':').next().unwrap_or(written).split(',').count();
        parameters
            .extend((0..names).map(|_| Parameter { range: start..from, documentation: None }));
    }
    let is_variadic = label.contains('…') || label.contains("...");
    let active = if is_variadic { active.min(parameters.len().saturating_sub(1)) } else { active };
    let documentation = Some(builtin.help.to_owned());
    SignatureHelp { label: label.to_owned(), documentation, parameters, active }
}

fn of_declared(
    db: &dyn Db,
    file: File,
    procedure: &Declaration,
    active: usize,
) -> Option<SignatureHelp> {
    let formals =
        procedure.signature()?.formals.iter().flatten().skip(has_receiver(procedure).into());
    // Pascal adds unnamed formals for conformant array bounds, which are not shown. In a function
    // type of Blocks, all formals are unnamed.
    let has_names = formals.clone().any(|it| !it.name.is_empty());
    let formals: Vec<_> = formals.filter(|it| !has_names || !it.name.is_empty()).collect();
    let body = procedure.body().and_then(|body| block(db, file, body.outer_block()));
    let locals = body.into_iter().flat_map(|it| &it.declarations);
    let mut locals = locals.filter_map(|&id| declaration(db, file, id));

    let mut label = procedure.description.to_string();
    let mut ranges = match has_names {
        true => find_in_order(&label, formals.iter().map(|it| it.name.as_str())),
        false => Some(last_parameter_list(&label)).filter(|list| list.len() == formals.len()),
    };
    if ranges.is_none() {
        // A variable of a named procedural type is described by that name alone.
        let list: Vec<_> = formals.iter().map(|it| format!("{}: {}", it.name, it.ty)).collect();
        label = format!("{}({})", procedure.name, list.join(", "));
        ranges = Some(last_parameter_list(&label));
    }
    let parameters = ranges?.into_iter().zip(formals).map(|(range, formal)| {
        let local = locals.find(|local| has_names && local.name == formal.name);
        Parameter { range, documentation: local.map(|it| summary(db, file, it)) }
    });
    let parameters = parameters.collect();
    Some(SignatureHelp {
        label,
        documentation: documentation(db, file, procedure),
        parameters,
        active,
    })
}

/// Where each name stands as a whole word in the parentheses of a heading.
fn find_in_order<'a>(
    heading: &str,
    names: impl Iterator<Item = &'a str>,
) -> Option<Vec<Range<usize>>> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut from = heading.find('(').unwrap_or(heading.len());
    names
        .map(|name| {
            let starts = heading[from..].match_indices(name).map(|(at, _)| from + at);
            let start = starts.filter(|_| !name.is_empty()).find(|&at| {
                !heading[..at].ends_with(is_word)
                    && !heading[at + name.len()..].starts_with(is_word)
            })?;
            from = start + name.len();
            Some(start..from)
        })
        .collect()
}

/// The items of the last list in parentheses that is inside no other.
fn last_parameter_list(heading: &str) -> Vec<Range<usize>> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in heading.char_indices() {
        match (character, depth) {
            ('(', 0) => (items, start) = (Vec::new(), at + 1),
            (',' | ')', 1) if start < at => items.push(std::mem::replace(&mut start, at + 2)..at),
            _ => {}
        }
        depth +=
            i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
    }
    items
}
