//! The `case` statement, and the lists of constants that it shares with variant parts.

use std::collections::BTreeMap;

use blockscope_ir::{BinaryOp, CaseArm, Expr, Span, Stmt, StmtKind, Type};
use blockscope_tree::pascal::ast;

use crate::binder::span;
use crate::pascal::{Lowering, code};
use crate::{Anchor, codes};

/// The constants of all the arms so far.
#[derive(Default)]
pub(in crate::pascal) struct Choices {
    /// Each range by its first value, with its last and its place.
    ranges: BTreeMap<i64, (i64, Span)>,
    pub(in crate::pascal) has_errors: bool,
}

impl Choices {
    /// A constant that lies beyond some bounds.
    pub(in crate::pascal) fn outside(&self, (low, high): (i64, i64)) -> Option<(i64, Span)> {
        let mut ends =
            self.ranges.iter().flat_map(|(&first, &(last, at))| [(first, at), (last, at)]);
        ends.find(|(value, _)| !(low..=high).contains(value))
    }

    /// The first value within some bounds that no constant stands for.
    pub(in crate::pascal) fn first_gap(&self, (mut next, high): (i64, i64)) -> Option<i64> {
        while let Some(&(last, _)) = self.ranges.get(&next) {
            next = last.checked_add(1)?;
        }
        Some(next).filter(|&next| next <= high)
    }
}

impl Lowering<'_, '_> {
    pub(super) fn case_statement(&mut self, choice: &ast::CaseStmt, code: &mut Vec<Stmt>) {
        let at = span(choice);
        let selector = self.value(choice.selector(), at);
        let is_text = matches!(selector.ty, Type::Text { .. }) && !self.is_iso;
        let selector = if is_text {
            self.number_of_arm(choice, selector, code)
        } else {
            self.expect_ordinal(selector)
        };
        let (mut choices, mut arms) = (Choices::default(), Vec::new());
        for (number, arm) in (1..).zip(choice.arms()) {
            let values = if is_text {
                vec![(number, number)]
            } else {
                self.choices(arm.values(), &selector.ty, &mut choices)
            };
            arms.push(CaseArm { values, body: self.statements(arm.statement()) });
        }
        let otherwise = choice.otherwise().map(|it| self.statements(it.statements()));
        let otherwise = otherwise.or((!self.is_iso).then(Vec::new));
        code.push(Stmt::new(StmtKind::Case { selector, arms, otherwise }, at));
    }

    /// Finds the first arm, counted from 1, that has a string among its constants.
    fn number_of_arm(&mut self, choice: &ast::CaseStmt, text: Expr, code: &mut Vec<Stmt>) -> Expr {
        let at = text.span;
        let (text, found) = (self.keep(text, code), self.builder.temporary(Type::Integer, at));
        let mut searches = Vec::new();
        for (number, arm) in (1..).zip(choice.arms()) {
            let mut compare = |op, written| {
                let constant = self.value_as(written, &Type::TEXT, at);
                self.expect_constant(&constant);
                code::test(op, text.clone(), constant)
            };
            let tests = arm.values().map(|written| match written {
                ast::Expr::Range(range) => {
                    let from = compare(BinaryOp::GreaterEqual, range.lower());
                    code::test(BinaryOp::AndThen, from, compare(BinaryOp::LessEqual, range.upper()))
                }
                single => compare(BinaryOp::Equal, Some(single)),
            });
            searches.push(code::when(
                code::any(tests.collect(), at),
                vec![code::set(&found, Expr::integer(number, at))],
            ));
        }
        code.push(code::set(&found, Expr::integer(0, at)));
        code.extend(searches.into_iter().rev());
        found.load()
    }

    /// The ranges that one arm's constants stand for.
    pub(in crate::pascal) fn choices(
        &mut self,
        written: impl Iterator<Item = ast::Expr>,
        ty: &Type,
        all: &mut Choices,
    ) -> Vec<(i64, i64)> {
        let mut ranges = Vec::new();
        for expr in written {
            let at = span(&expr);
            let mut constant = |it| self.ordinal_constant(it, Some(ty), at).map(|it| it.0);
            let range = match expr {
                ast::Expr::Range(range) => constant(range.lower()).zip(constant(range.upper())),
                single => constant(Some(single)).map(|it| (it, it)),
            };
            let Some((first, last)) = range.filter(|_| !ty.is_error()) else {
                all.has_errors = true;
                continue;
            };
            let earlier =
                all.ranges.range(..=last).next_back().filter(|(_, (end, _))| *end >= first);
            if first > last {
                self.builder.error(
                    codes::INVALID_CONSTANT,
                    at,
                    "this range is empty, as it ends before it starts",
                );
            } else if let Some((&start, &(_, earlier))) = earlier {
                let message = format!("{} is listed twice", ty.show_ordinal(start.max(first)));
                self.builder
                    .error(codes::DUPLICATE_DECLARATION, at, message)
                    .related(Anchor::Span(earlier), "first here");
            } else {
                all.ranges.insert(first, (last, at));
                ranges.push((first, last));
            }
        }
        ranges
    }
}
