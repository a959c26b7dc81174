//! `while`, `repeat`, and both kinds of `for`.

use blockscope_ir::{
    BinaryOp, Bound, DeclarationKind, Expr, ExprKind, Finally, Loop, Phase, Place, Span, Stmt,
    StmtKind, Stop, Try, TryClause, Type,
};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed::{self, Collection, For, ForIn};
use crate::pascal::types::SET_RANGE;

/// How `for … in` goes through a collection, with a counter that runs between two ordinals.
struct Iteration {
    from: Expr,
    to: Expr,
    /// The member that the counter stands for.
    member: Expr,
    /// Whether the counter stands for a member at all.
    condition: Option<Expr>,
}

impl Iteration {
    fn between((low, high): (i64, i64), member: Expr) -> Iteration {
        let [from, to] = [low, high].map(|it| Expr::integer(it, member.span));
        Iteration { from, to, member, condition: None }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn while_loop(
        &mut self,
        condition: &typed::Expr,
        body: &[typed::Stmt],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let phase = Phase {
            test: Some(self.value(condition)),
            after: vec![iteration_stop(at)],
            ..Phase::default()
        };
        self.conditional_loop(phase, body, at, code);
    }

    pub(super) fn repeat_loop(
        &mut self,
        body: &[typed::Stmt],
        (condition, test): (&typed::Expr, Span),
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let phase = Phase {
            until: Some(self.value(condition)),
            after: vec![iteration_stop(test)],
            ..Phase::default()
        };
        self.conditional_loop(phase, body, at, code);
    }

    fn conditional_loop(
        &mut self,
        phase: Phase,
        body: &[typed::Stmt],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let (body, after) = self.loop_body(body, at);
        code.push(Stmt::new(
            StmtKind::Loop(Box::new(Loop { control: None, phases: vec![phase], body })),
            at,
        ));
        code.extend(after);
    }

    pub(super) fn for_loop(&mut self, loop_stmt: &For, at: Span, code: &mut Vec<Stmt>) {
        let (place, down) = (self.place(&loop_stmt.variable), loop_stmt.is_downward);
        let (mut from, mut to) = (self.value(&loop_stmt.from), self.value(&loop_stmt.to));

        // The machine counts with a sign, and no run lasts long enough to pass `high(int64)`.
        if from.ty.is_qword() {
            from = self.checked(from, &Type::Integer).convert(Type::Integer);
        }
        if to.ty.is_qword() {
            let limit = self.simplify(to, code).convert(Type::Integer);
            let is_beyond = code::compare_with(BinaryOp::Less, &limit, 0);
            to = Expr::conditional(is_beyond, Expr::integer(i64::MAX, at), limit, at);
        }

        // The bounds must be in the variable's range only if the loop runs at least once.
        let (low, high) = place.ty.bounds().expect("the variable is ordinal");
        let (least, greatest) = if down { (&to, &from) } else { (&from, &to) };
        if self.range(least).0 < low || self.range(greatest).1 > high {
            (from, to) = (self.save(from, code), self.save(to, code));
            let order = if down { BinaryOp::GreaterEqual } else { BinaryOp::LessEqual };
            let checks = [&from, &to].map(|it| code::evaluate(self.checked(it.clone(), &place.ty)));
            code.push(code::if_then(
                code::boolean_op(order, from.clone(), to.clone()),
                checks.into(),
            ));
        }
        let (body, after) = self.loop_body(&loop_stmt.body, at);
        let variable = place.as_variable().expect("the variable is a whole one");
        let (from, to) = (Box::new(from), Box::new(to));
        code.push(Stmt::new(StmtKind::ForRange { variable, from, to, down, body }, at));
        code.extend(after);
        if self.is_iso {
            code.push(code::unset(place));
        }
    }

    fn enumerate(
        &mut self,
        loop_stmt: &ForIn,
        calls: &typed::Enumerator,
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        self.effect(&calls.start, code);
        let (test, after) = (Some(self.value(&calls.advance)), vec![iteration_stop(at)]);
        let (current, mut iteration) = (self.value(&calls.current), Vec::new());
        self.assign(&loop_stmt.variable, current, &mut iteration);
        let (body, after_loop) = self.loop_body(&loop_stmt.body, at);
        iteration.extend(body);
        let phases = vec![Phase { test, after, ..Phase::default() }];
        let repeated = Loop { control: None, phases, body: iteration };
        let mut body = vec![Stmt::new(StmtKind::Loop(Box::new(repeated)), at)];
        body.extend(after_loop);
        let Some(finish) = &calls.finish else { return code.extend(body) };
        let mut finally = Finally { span: None, body: Vec::new() };
        self.effect(finish, &mut finally.body);
        let guarded = Try { body, clause: TryClause::Finally(finally) };
        code.push(Stmt::new(StmtKind::Try(Box::new(guarded)), at));
    }

    pub(super) fn for_in_loop(&mut self, loop_stmt: &ForIn, at: Span, code: &mut Vec<Stmt>) {
        let counter = self.internal(DeclarationKind::Variable, Type::Integer);
        let read_counter = |at| Place::variable(&counter, at).load();
        let Iteration { from, to, member, condition } = match &loop_stmt.collection {
            Collection::Type(ty, at) => Iteration::between(
                ty.bounds().expect("the type is ordinal"),
                read_counter(*at).convert(ty.clone()),
            ),
            Collection::Value(values) => {
                let collection = self.value(values);
                self.iteration(collection, read_counter(values.span), &loop_stmt.variable.ty, code)
            }
            Collection::Enumerator(it) => return self.enumerate(loop_stmt, it, at, code),
            Collection::Flattened(rows) => {
                let array = self.place(rows);
                let (member, count) =
                    flattened(self.save_place(array, code), &read_counter(rows.span));
                Iteration::between((0, count - 1), code::load(member))
            }
        };
        let mut iteration = Vec::new();
        self.assign(&loop_stmt.variable, member, &mut iteration);
        let (body, after) = self.loop_body(&loop_stmt.body, at);
        iteration.extend(body);
        let body = match condition {
            Some(condition) => vec![code::if_then(condition, iteration)],
            None => iteration,
        };
        let (from, to) = (Box::new(from), Box::new(to));
        code.push(Stmt::new(
            StmtKind::ForRange { variable: counter.id, from, to, down: false, body },
            at,
        ));
        code.extend(after);
    }

    /// `variable` is the type of the loop's variable, which the empty set lacks.
    fn iteration(
        &mut self,
        collection: Expr,
        counter: Expr,
        variable: &Type,
        code: &mut Vec<Stmt>,
    ) -> Iteration {
        match collection.ty.base().clone() {
            Type::Char | Type::String { .. } => {
                let text = self.save(code::as_text(collection), code);
                let member = Expr::binary(BinaryOp::CharAt, text.clone(), counter, Type::Char);
                Iteration { to: code::text_length(text), ..Iteration::between((1, 0), member) }
            }
            Type::Set { base, .. } => self.set_iteration(
                collection,
                counter,
                if *base == Type::Void { variable } else { &base },
                code,
            ),
            Type::Array(ty) => {
                let array = self.spill(collection);
                Iteration::between(
                    ty.bounds(),
                    code::load(code::element(self.save_place(array, code), counter)),
                )
            }
            ty => {
                // The body may give the variable another dynamic array.
                let array = if let Type::Dynamic(_) = ty {
                    self.save(collection, code)
                } else {
                    self.simplify(collection, code)
                };
                let [from, to] = [Bound::Lower, Bound::Upper]
                    .map(|end| code::bound(array.clone(), 0, end, Type::Integer));
                Iteration {
                    from,
                    to,
                    member: code::load(code::element(self.spill(array), counter)),
                    condition: None,
                }
            }
        }
    }

    fn set_iteration(
        &mut self,
        set: Expr,
        counter: Expr,
        base: &Type,
        code: &mut Vec<Stmt>,
    ) -> Iteration {
        let (low, high) = self.members_range(&set).unwrap_or((1, 0));
        let member = counter.clone().convert(base.clone());
        let is_too_wide = low < SET_RANGE.0 || high > SET_RANGE.1;
        match &set.kind {
            ExprKind::Set(members) if let [only] = &members[..] => {
                let (from, to) =
                    (only.first.clone(), only.last.as_ref().unwrap_or(&only.first).clone());
                Iteration { from, to, member, condition: None }
            }
            // Values that no set could hold are taken in the order in which they are written.
            ExprKind::Set(members) if is_too_wide && members.iter().all(|it| it.last.is_none()) => {
                let (values, bounds) =
                    (members.iter().map(|it| it.first.clone()), (0, members.len() as i64 - 1));
                let list = self.array_of(
                    values.collect(),
                    Type::list(base.clone(), bounds, false),
                    set.span,
                );
                self.iteration(list, counter, base, code)
            }
            _ => Iteration {
                condition: Some(code::boolean_op(BinaryOp::In, counter, self.save(set, code))),
                ..Iteration::between((low.max(SET_RANGE.0), high.min(SET_RANGE.1)), member)
            },
        }
    }
}

/// The element of a nested array at a flat index from 0, and the total number of elements.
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

fn iteration_stop(at: Span) -> Stmt {
    Stmt::new(StmtKind::Stop(Stop::Iteration), at)
}
