//! Operators and conversions that a program declares.

use std::sync::Arc;

use blockscope_ir::{Declaration, Span, Type};
use blockscope_tree::{SyntaxKind, SyntaxToken};
use smol_str::{SmolStr, format_smolstr};

use super::call::call;
use super::members_of;
use crate::binder::Name;
use crate::pascal::check::Checker;
use crate::pascal::check::expression::Actual;
use crate::pascal::typed::{Expr, ExprKind, PrefixOp};
use crate::pascal::types;
use crate::{Binding, Resolution, Role};

/// Delphi's names for the operators.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("add", "+"), ("positive", "+"), ("subtract", "-"), ("negative", "-"), ("multiply", "*"),
    ("divide", "/"), ("intdivide", "div"), ("modulus", "mod"), ("implicit", ":="),
    ("equal", "="), ("notequal", "<>"), ("lessthan", "<"), ("lessthanorequal", "<="),
    ("greaterthan", ">"), ("greaterthanorequal", ">="), ("leftshift", "shl"), ("rightshift", "shr"),
    ("logicalnot", "not"), ("logicaland", "and"), ("logicalor", "or"), ("logicalxor", "xor"),
    ("bitwiseand", "and"), ("bitwiseor", "or"), ("bitwisexor", "xor"), ("<<", "shl"), (">>", "shr"),
];

/// An operator's name, with a key that no identifier has.
pub(in crate::pascal::check) fn operator_name(name: Name) -> Name {
    Name { key: key_of(&name.key), ..name }
}

fn key_of(written: &str) -> SmolStr {
    format_smolstr!(
        "operator {}",
        SYMBOLS.iter().find(|it| it.0 == written).map_or(written, |it| it.1)
    )
}

impl Checker<'_, '_> {
    /// A call of the declared operator that suits the operands best. Without one they are given back.
    pub(in crate::pascal::check) fn declared_operator(
        &mut self,
        written: &SyntaxToken,
        operands: Vec<Expr>,
        at: Span,
    ) -> Result<Expr, Vec<Expr>> {
        let symbol = written.text().to_ascii_lowercase();
        let is_assignment = !written.kind().is_relation() && symbol.ends_with('=');
        let symbol = if is_assignment { &symbol[..1] } else { &symbol };
        let found = self.best_operator(symbol, &operands, None);
        let negated = (found.is_none() && written.kind() == SyntaxKind::NOT_EQUAL)
            .then(|| self.best_operator("=", &operands, Some(&Type::Boolean)))
            .flatten();
        let Some(operator) = found.as_ref().or(negated.as_ref()) else { return Err(operands) };
        self.builder.note_use(written.text_range(), Resolution::Declared(operator.id), Role::Call);
        let result = self.call_operator(operator, operands, at);
        Ok(match negated {
            Some(_) => {
                Expr::new(ExprKind::Prefix(PrefixOp::Not, Box::new(result)), Type::Boolean, at)
            }
            None => result,
        })
    }

    /// The operator that converts a value to a type, one of which is a record.
    pub(in crate::pascal::check) fn conversion(
        &self,
        value: &Expr,
        ty: &Type,
        is_cast: bool,
    ) -> Option<Arc<Declaration>> {
        if self.is_iso || !types::is_record(&value.ty) && !types::is_record(ty) {
            return None;
        }
        let find = |symbol| self.best_operator(symbol, std::slice::from_ref(value), Some(ty));
        is_cast.then(|| find("explicit")).flatten().or_else(|| find(":="))
    }

    pub(in crate::pascal::check) fn call_operator(
        &mut self,
        operator: &Arc<Declaration>,
        operands: Vec<Expr>,
        at: Span,
    ) -> Expr {
        let formals = operator.signature().map(types::formals).unwrap_or_default();
        let pass =
            |(value, formal)| self.argument(Actual::Expr(value), formal, Some(operator.id), None);
        let arguments = operands.into_iter().zip(formals).map(pass).collect();
        call(Expr::routine(operator, at), arguments, at)
    }

    /// Searches the types of the operands and of the result, and then the scopes.
    fn best_operator(
        &self,
        symbol: &str,
        operands: &[Expr],
        result: Option<&Type>,
    ) -> Option<Arc<Declaration>> {
        let (key, relations) = (key_of(symbol), self.relations());
        let classes =
            operands.iter().map(|it| &it.ty).chain(result).filter_map(|ty| relations.class(ty));
        let mut all = Vec::from_iter(
            classes.flat_map(|it| members_of(it).named(&key)).map(|it| it.declaration.clone()),
        );
        if let Some(Binding::Declared(first)) = self.builder.find(&key) {
            all.extend(self.builder.overloads(&first, &key));
        }
        let cost = |operator: &Declaration| {
            let signature = operator.signature()?;
            let formals =
                Some(types::formals(signature)).filter(|it| it.len() == operands.len())?;
            let result_cost = match result {
                Some(ty)
                    if signature.result.base() != ty.base()
                        && !relations.is_same(&signature.result, ty) =>
                {
                    return None;
                }
                Some(ty) => u32::from(signature.result != *ty),
                None => 0,
            };
            // One conversion does not lead to another.
            let costs = operands.iter().zip(formals).map(|(value, formal)| match result {
                Some(_)
                    if operands.len() == 1 && !self.is_directly_assignable(value, &formal.ty) =>
                {
                    None
                }
                _ => self.value_cost(value, &formal.ty),
            });
            Some(costs.sum::<Option<u32>>()? + result_cost)
        };
        all.into_iter().filter_map(|it| Some((cost(&it)?, it))).min_by_key(|it| it.0).map(|it| it.1)
    }
}
