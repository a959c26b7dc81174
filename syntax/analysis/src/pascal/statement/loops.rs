//! `while`, `repeat`, and both kinds of `for`.

use blockscope_ir::{
    BinaryOp, Bound, Declaration, DeclarationKind, Expr, ExprKind, Loop, Phase, Place, Span, Stmt,
    StmtKind, Stop, Type,
};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind};

use crate::binder::span;
use crate::pascal::expression::access::{Access, Operand};
use crate::pascal::names::name_of;
use crate::pascal::types::SET_RANGE;
use crate::pascal::{Lowering, code, types};
use crate::{Role, codes};

/// How `for … in` goes through a collection, with a counter that runs between two ordinals.
struct Walk {
    from: Expr,
    to: Expr,
    member: Expr,
    /// Whether the counter stands for a member.
    condition: Option<Expr>,
}

impl Lowering<'_, '_> {
    pub(super) fn while_statement(&mut self, repeated: &ast::WhileStmt, code: &mut Vec<Stmt>) {
        let at = span(repeated);
        let test = Some(self.value_as(repeated.condition(), &Type::Boolean, at));
        let (body, after) = self.loop_body(repeated.body(), at);
        code.push(looped(Phase { test, after: vec![round(at)], ..Phase::default() }, body, at));
        code.extend(after);
    }

    pub(super) fn repeat_statement(&mut self, repeated: &ast::RepeatStmt, code: &mut Vec<Stmt>) {
        let at = span(repeated);
        let (body, after) = self.loop_body(repeated.statements(), at);
        let until = Some(self.value_as(repeated.condition(), &Type::Boolean, at));
        let word =
            repeated.syntax().children_with_tokens().find(|it| it.kind() == SyntaxKind::UNTIL_KW);
        let test = Span::new(word.map_or(at.start(), |it| it.text_range().start()), at.end());
        code.push(looped(Phase { until, after: vec![round(test)], ..Phase::default() }, body, at));
        code.extend(after);
    }

    pub(super) fn for_statement(&mut self, repeated: &ast::ForStmt, code: &mut Vec<Stmt>) {
        let (at, down) = (span(repeated), repeated.is_downward());
        let mut control = self.control(repeated.variable());
        if let Some(wrong) = control.take_if(|it| !it.ty().is_ordinal()) {
            let message = format!("a `for` loop cannot count with {}", types::noun(wrong.ty()));
            self.builder
                .error(codes::TYPE_MISMATCH, wrong.place.span, message)
                .help("its variable must be an integer, a character or of another ordinal type");
        }
        let ty = control.as_ref().map_or(Type::Error, |it| it.ty().clone());
        let [mut from, mut to] = [repeated.start(), repeated.limit()].map(|it| {
            let value = self.value(it, at);
            self.expect_like(value, &ty)
        });

        // The bounds must be values of the variable only if the body runs, and so are in order.
        let (low, high) = ty.bounds().unwrap_or((i64::MIN, i64::MAX));
        let (least, greatest) = if down { (&to, &from) } else { (&from, &to) };
        if self.range(least).0 < low || self.range(greatest).1 > high {
            (from, to) = (self.keep(from, code), self.keep(to, code));
            let runs = code::test(
                if down { BinaryOp::GreaterEqual } else { BinaryOp::LessEqual },
                from.clone(),
                to.clone(),
            );
            code.push(code::when(
                runs,
                [&from, &to].map(|it| code::evaluate(self.checked(it.clone(), &ty))).into(),
            ));
        }
        let (body, after) = self.controlled_body(&control, repeated.body(), at);
        let Some(Access { place, entire: Some(variable), .. }) = control else { return };
        code.push(Stmt::new(
            StmtKind::Count {
                variable: variable.id,
                from: Box::new(from),
                to: Box::new(to),
                down,
                body,
            },
            at,
        ));
        code.extend(after);
        if self.is_iso {
            code.push(code::unset(place));
        }
    }

    pub(super) fn for_in_statement(&mut self, repeated: &ast::ForInStmt, code: &mut Vec<Stmt>) {
        let (at, control) = (span(repeated), self.control(repeated.variable()));
        let counter = self.builder.internal(DeclarationKind::Variable, Type::Integer);
        let ty = control.as_ref().map_or(Type::Error, |it| it.ty().clone());
        let walk = repeated
            .collection()
            .and_then(|it| self.walk(it, &ty, Place::variable(&counter, at).load(), code));
        let mut round = Vec::new();
        if let (Some(control), Some(walk)) = (&control, &walk) {
            self.store(control.clone(), walk.member.clone(), &mut round);
        }
        let (body, after) = self.controlled_body(&control, repeated.body(), at);
        round.extend(body);
        let Some(Walk { from, to, condition, .. }) = walk else { return };
        let body = match condition {
            Some(condition) => vec![code::when(condition, round)],
            None => round,
        };
        let (from, to) = (Box::new(from), Box::new(to));
        code.push(Stmt::new(
            StmtKind::Count { variable: counter.id, from, to, down: false, body },
            at,
        ));
        code.extend(after);
    }

    fn walk(
        &mut self,
        written: ast::Expr,
        wanted: &Type,
        counter: Expr,
        code: &mut Vec<Stmt>,
    ) -> Option<Walk> {
        let at = span(&written);
        let counter = Expr { span: at, ..counter };
        let between = |(low, high), member| Walk {
            from: Expr::integer(low, at),
            to: Expr::integer(high, at),
            member,
            condition: None,
        };
        let collection = match (&written, self.written_type(&written)) {
            (_, Some(ty)) if let Some(bounds) = ty.bounds() => {
                return Some(between(bounds, counter.convert(ty)));
            }
            (_, Some(ty)) => return self.refuse_collection(at, &ty),
            (ast::Expr::Set(list), _) if !wanted.is_ordinal() => {
                let values = self.listed(list, wanted);
                self.array_of(values, wanted, at).load()
            }
            _ => self.value(Some(written), at),
        };
        let collection =
            if *collection.ty.base() == Type::Char { self.as_text(collection) } else { collection };
        Some(match collection.ty.clone() {
            Type::Text { .. } => {
                let text = self.keep(collection, code);
                let member = Expr::binary(BinaryOp::CharAt, text.clone(), counter, Type::Char);
                Walk { to: code::text_length(text), ..between((1, 0), member) }
            }
            Type::Set { base, .. } => {
                let (low, high) = self.members_range(&collection).unwrap_or((1, 0));
                let member = counter
                    .clone()
                    .convert(if *base == Type::Void { wanted } else { &base }.clone());
                if let ExprKind::Set(members) = &collection.kind
                    && let [only] = &members[..]
                {
                    let (from, to) =
                        (only.first.clone(), only.last.clone().unwrap_or(only.first.clone()));
                    return Some(Walk { from, to, member, condition: None });
                }
                let is_too_wide = low < SET_RANGE.0 || high > SET_RANGE.1;
                if let ExprKind::Set(members) = &collection.kind
                    && is_too_wide
                    && members.iter().all(|it| it.last.is_none())
                {
                    let list = self.array_of(
                        members.iter().map(|it| it.first.clone()).collect(),
                        &base,
                        at,
                    );
                    let member = code::load(code::element(self.pin(list, code), counter));
                    return Some(between((0, members.len() as i64 - 1), member));
                }
                let condition =
                    Some(code::test(BinaryOp::In, counter, self.keep(collection, code)));
                Walk { condition, ..between((low.max(SET_RANGE.0), high.min(SET_RANGE.1)), member) }
            }
            Type::Array(ty) => {
                let array = self.spill(collection);
                let array = self.pin(array, code);
                let is_flat = matches!(ty.element, Type::Array(_))
                    && !matches!(wanted, Type::Array(_) | Type::Text { .. });
                if !is_flat {
                    return Some(between(ty.bounds(), code::load(code::element(array, counter))));
                }
                let (member, count) = flattened(array, &counter);
                between((0, count - 1), code::load(member))
            }
            ty if matches!(ty, Type::Dynamic(_)) || types::indices(&ty).len() == 1 => {
                let array = if let Type::Dynamic(_) = ty {
                    self.keep(collection, code)
                } else {
                    self.reuse(collection, code)
                };
                let [from, to] = [Bound::Lower, Bound::Upper]
                    .map(|end| code::bound(array.clone(), 0, end, Type::Integer));
                Walk {
                    from,
                    to,
                    member: code::load(code::element(self.spill(array), counter)),
                    condition: None,
                }
            }
            other => return self.refuse_collection(at, &other),
        })
    }

    fn refuse_collection(&mut self, at: Span, ty: &Type) -> Option<Walk> {
        self.needed(at, ty, "an array, a string, a set or an ordinal type");
        None
    }

    /// The variable of a `for` statement, which is a whole one.
    fn control(&mut self, name: Option<ast::NameRef>) -> Option<Access> {
        let name = name_of(&name?);
        let operand = self.named(&name, Role::Write);
        let is_own = |it: &Declaration| {
            it.kind == DeclarationKind::Variable && it.block == self.builder.block()
        };
        let (problem, declaration) = match &operand {
            Operand::Variable(Access { entire: None, .. }) => ("is a field", None),
            Operand::Variable(Access { entire: Some(it), .. }) if self.is_iso && !is_own(it) => {
                ("is not declared in this block's `var` part", Some(it.id))
            }
            _ => return self.changeable(operand),
        };
        let message = format!("`{}` {problem}, so it cannot control a `for` loop", name.text);
        let finding = self.builder.error(codes::MISUSED_NAME, name.span, message);
        declaration.into_iter().for_each(|it| _ = finding.declared(it));
        None
    }

    fn controlled_body(
        &mut self,
        control: &Option<Access>,
        body: Option<ast::Stmt>,
        at: Span,
    ) -> (Vec<Stmt>, Option<Stmt>) {
        let around = self.controls.len();
        self.controls
            .extend(control.as_ref().and_then(|it| Some((it.entire.as_ref()?.id, it.place.span))));
        let lowered = self.loop_body(body, at);
        self.controls.truncate(around);
        lowered
    }
}

/// The innermost element of an array of arrays that has some number, from 0, and how many there are.
fn flattened(mut array: Place, number: &Expr) -> (Place, i64) {
    let count = |ty: &Type| {
        let dimensions = std::iter::successors(Some(ty), |it| it.element());
        let lengths = dimensions
            .map_while(|it| if let Type::Array(it) = it { Some(it.length()) } else { None });
        lengths.fold(1i64, |count, length| count.saturating_mul(length as i64))
    };
    let all = count(&array.ty);
    while let Type::Array(ty) = array.ty.clone() {
        let row = code::with_constant(BinaryOp::Quotient, number.clone(), count(&ty.element));
        let offset = code::with_constant(BinaryOp::Remainder, row, ty.length() as i64);
        array = code::element(array, code::with_constant(BinaryOp::Add, offset, ty.bounds().0));
    }
    (array, all)
}

fn round(at: Span) -> Stmt {
    Stmt::new(StmtKind::Stop(Stop::Round), at)
}

fn looped(phase: Phase, body: Vec<Stmt>, at: Span) -> Stmt {
    Stmt::new(StmtKind::Loop(Box::new(Loop { control: None, phases: vec![phase], body })), at)
}
