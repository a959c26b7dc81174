//! `copy`, `concat`, `insert` and `delete`, which take strings or dynamic arrays.

use blockscope_ir::native::StringOp;
use blockscope_ir::{BinaryOp, Expr, ExprKind, Span, Stmt, Type};

use crate::pascal::lower::code::min_or_max;
use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed;

impl Lowering<'_, '_> {
    pub(super) fn copy(
        &mut self,
        whole: &typed::Expr,
        range: [&typed::Expr; 2],
        at: Span,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (whole, [start, count]) = (self.value(whole), range.map(|it| self.value(it)));
        let ty = whole.ty.clone();
        if !matches!(ty, Type::Dynamic(_)) {
            return code::string_op(StringOp::Copy, vec![whole, start, count], ty, at);
        }
        let array = self.spill(whole);
        let array = self.save_place(array, code).load();
        let [start, count] = [start, count].map(|it| self.save(it, code));
        let length = self.length_of(array.clone(), code);
        let mut clamp = |value, high: Expr| {
            let value = min_or_max(BinaryOp::Greater, value, Expr::integer(0, at));
            self.save(min_or_max(BinaryOp::Less, value, high), code)
        };
        let from = clamp(start, length.clone());
        let count = clamp(count, code::integer_op(BinaryOp::Subtract, length, from.clone()));
        code::new_array(&ty, count, Some((array, from)))
    }

    pub(super) fn concat(&mut self, parts: &[typed::Expr], at: Span) -> Expr {
        let (ty, mut parts) = (&parts[0].ty, self.values(parts));
        if !matches!(ty, Type::Dynamic(_)) {
            return code::concatenation(parts, at);
        }
        let first = Expr { ty: ty.clone(), ..parts.remove(0) };
        splice(first, [i64::MAX, 0].map(|it| Expr::integer(it, at)), parts, at)
    }

    pub(super) fn insert(
        &mut self,
        part: &typed::Expr,
        variable: &typed::Expr,
        start: &typed::Expr,
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let ((variable, old), part, start) =
            (self.load_for_update(variable, code), self.value(part), self.value(start));
        let new = match old.ty {
            Type::Dynamic(_) => splice(old, [start, Expr::integer(0, at)], vec![part], at),
            _ => code::string_op(StringOp::Insert, vec![part, old, start], Type::STRING, at),
        };
        self.store(variable, new, code);
    }

    pub(super) fn delete(
        &mut self,
        variable: &typed::Expr,
        range: [&typed::Expr; 2],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        let ((variable, old), [start, count]) =
            (self.load_for_update(variable, code), range.map(|it| self.value(it)));
        let new = match old.ty.clone() {
            Type::Dynamic(_) => splice(old, [start, count], Vec::new(), at),
            ty => code::string_op(StringOp::Delete, vec![old, start, count], ty, at),
        };
        self.store(variable, new, code);
    }
}

fn splice(array: Expr, range: [Expr; 2], parts: Vec<Expr>, at: Span) -> Expr {
    let ty = array.ty.clone();
    Expr::new(ExprKind::Splice { array: Box::new(array), range: Box::new(range), parts }, ty, at)
}
