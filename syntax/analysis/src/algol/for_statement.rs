//! The `for` statement. Each element of its list is one phase of a loop.

use blockscope_ir::{
    BinaryOp, Expr, ExprKind, Loop, Phase, Place, Span, Stmt, StmtKind, Stop, Type,
};
use blockscope_tree::algol::ast::{self, ForElementKind};

use super::operator::common_number_type;
use super::{Lowering, span};
use crate::codes;

impl Lowering<'_, '_> {
    pub(super) fn for_statement(&mut self, repeated: &ast::ForStmt) -> Stmt {
        let at = span(repeated);
        let mut variable = self.place(repeated.variable());
        if let Some(flag) = variable.take_if(|variable| variable.ty == Type::Boolean) {
            let message =
                "the variable of a `for` must be an integer or a real, but this is Boolean";
            self.builder.error(codes::TYPE_MISMATCH, flag.span, message);
        }
        let variable = variable.unwrap_or_else(|| self.builder.temporary(Type::Any, at));
        let phases =
            repeated.elements().map(|element| self.phase(&variable, &element, at)).collect();

        let labels = self.labels_left_to(repeated);
        let has_scope = !labels.is_empty();
        if has_scope {
            self.builder.open_scope(repeated.body().map_or(at, |body| span(&body)));
        }
        for label in labels {
            self.declare_label(&label);
        }
        let body = self.statements(repeated.body());
        if has_scope {
            self.builder.close_scope();
        }
        Stmt::new(
            StmtKind::Loop(Box::new(Loop { control: variable.as_variable(), phases, body })),
            at,
        )
    }

    fn phase(&mut self, variable: &Place, element: &ast::ForElement, whole: Span) -> Phase {
        let at = span(element);
        let first = self.number(element.value(), at);
        let mut phase = Phase {
            start: vec![set(variable, first, at)],
            after: vec![Stmt::new(StmtKind::Stop(Stop::Round), whole)],
            ..Phase::default()
        };
        match element.kind() {
            ForElementKind::Single => phase.until = Some(Expr::boolean(true, at)),
            ForElementKind::While => {
                phase.test = Some(self.value_as(element.condition(), &Type::Boolean, at));
                phase.advance = phase.start.clone();
            }
            ForElementKind::StepUntil => {
                // The step is evaluated on entry and after each round, and the limit at each test.
                let step = self.number(element.step(), at);
                let step = self.builder.keep(step, &mut phase.advance);
                phase.start.extend(phase.advance.iter().cloned());
                let limit = self.number(element.limit(), at);

                let ty = common_number_type(&variable.ty, &step.ty);
                let [value, increment] =
                    [variable.clone().load(), step.clone()].map(|it| it.convert(ty.clone()));
                phase.advance.push(set(
                    variable,
                    Expr::binary(BinaryOp::Add, value, increment, ty),
                    at,
                ));

                let ty = common_number_type(&variable.ty, &limit.ty);
                let [value, limit] =
                    [variable.clone().load(), limit].map(|it| Box::new(it.convert(ty.clone())));
                let within = ExprKind::Within { value, limit, step: Box::new(step) };
                phase.test = Some(Expr::new(within, Type::Boolean, at));
            }
        }
        phase
    }
}

fn set(variable: &Place, value: Expr, at: Span) -> Stmt {
    let value = if variable.ty == Type::Any { value } else { value.convert(variable.ty.clone()) };
    Stmt::assign(variable.clone(), value, at)
}
