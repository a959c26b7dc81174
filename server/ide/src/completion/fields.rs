//! The type of what stands before a dot, read from its tokens.

use blockscope_analysis::{Binding, Db, File, declaration};
use blockscope_ir::{Pointee, Type};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxToken;

use crate::names::{binding_of, declared};
use crate::syntax::{root, tokens_before};

enum Selector {
    Field(SyntaxToken),
    Subscripts(usize),
    Arguments,
    Pointee,
}

pub(super) fn type_before(db: &dyn Db, file: File, dot: &SyntaxToken) -> Option<Type> {
    let mut tokens = tokens_before(&root(db, file), dot.text_range().start()).peekable();
    let mut selectors = Vec::new();
    let variable = loop {
        let token = tokens.next()?;
        selectors.push(match token.kind() {
            IDENT if tokens.next_if(|it| it.kind() == DOT).is_some() => Selector::Field(token),
            IDENT => break token,
            CARET | AT => Selector::Pointee,
            R_BRACKET => Selector::Subscripts(skip_list(&mut tokens)?),
            R_PAREN => skip_list(&mut tokens).map(|_| Selector::Arguments)?,
            _ => return None,
        });
    };
    let ty = match binding_of(db, file, &variable)? {
        binding @ Binding::Field { .. } => declared(db, file, &binding)?.ty.clone(),
        Binding::Declared(it) => it.ty.clone(),
        Binding::Standard(_) => return None,
    };
    selectors
        .iter()
        .rev()
        .try_fold(ty, |ty, selector| select(db, file, result(ty), selector))
        .map(result)
}

/// A function stands for its result, with or without arguments.
fn result(ty: Type) -> Type {
    match ty {
        Type::Routine(signature) => signature.result.clone(),
        other => other,
    }
}

fn select(db: &dyn Db, file: File, ty: Type, selector: &Selector) -> Option<Type> {
    let selected = match (selector, &ty) {
        (Selector::Arguments, _) => &ty,
        (Selector::Subscripts(count), _) => (0..*count).try_fold(&ty, |ty, _| ty.element())?,
        (Selector::Field(name), Type::Record(record)) => {
            &record.fields.iter().find(|it| it.name.eq_ignore_ascii_case(name.text()))?.ty
        }
        (Selector::Pointee, Type::Pointer(pointee)) => match &**pointee {
            Pointee::Known { ty, .. } => ty,
            Pointee::Declared { declaration: id, .. } => &declaration(db, file, *id)?.ty,
            Pointee::Nothing => return None,
        },
        (Selector::Pointee, Type::Record(record)) if record.is_file => &record.fields.last()?.ty,
        _ => return None,
    };
    Some(selected.clone())
}

/// Goes back past the bracket that opens a list, and counts the list's items.
fn skip_list(tokens: &mut impl Iterator<Item = SyntaxToken>) -> Option<usize> {
    let (mut depth, mut items) = (1, 1);
    while depth > 0 {
        match tokens.next()?.kind() {
            R_BRACKET | R_PAREN => depth += 1,
            L_BRACKET | L_PAREN => depth -= 1,
            COMMA if depth == 1 => items += 1,
            SEMICOLON => return None,
            _ => {}
        }
    }
    Some(items)
}
