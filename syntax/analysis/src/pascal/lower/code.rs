//! Helpers that construct IR.

use blockscope_ir::native::{PointerOp, StringOp};
use blockscope_ir::{
    BinaryOp, Bound, Constant, ErrorKind, Expr, ExprKind, Loop, Native, Phase, Place, PlaceKind,
    Span, Stmt, StmtKind, Type, UnaryOp,
};

use super::Lowering;
use crate::pascal::types;

/// Loads a place. A real of any size has the IR's type `Real` once loaded.
pub(super) fn load(place: Place) -> Expr {
    Expr { ty: types::of_value(&place.ty), ..place.load() }
}

/// Zero in every cell.
pub(super) fn zero(ty: &Type, at: Span) -> Expr {
    match ty.base() {
        Type::Real => Expr::real(0.0, at),
        Type::String { .. } => Expr::string(b"", at),
        _ => Expr::ordinal(0, ty.clone(), at),
    }
}

pub(super) fn constant(value: Constant, ty: Type, at: Span) -> Expr {
    Expr::new(ExprKind::Constant(value), ty, at)
}

/// A comparison or a logical operation.
pub(super) fn boolean_op(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    Expr::binary(op, left, right, Type::Boolean)
}

/// Compares an ordinal or a pointer with a constant.
pub(super) fn compare_with(op: BinaryOp, value: &Expr, constant: i64) -> Expr {
    boolean_op(op, value.clone(), Expr::ordinal(constant, value.ty.clone(), value.span))
}

pub(super) fn not(condition: Expr) -> Expr {
    let at = condition.span;
    Expr::unary(UnaryOp::Not, condition, Type::Boolean, at)
}

/// Whether any of some conditions holds.
pub(super) fn any(conditions: Vec<Expr>, at: Span) -> Expr {
    balanced(BinaryOp::OrElse, conditions, &Type::Boolean)
        .unwrap_or_else(|| Expr::boolean(false, at))
}

pub(super) fn concatenation(texts: Vec<Expr>, at: Span) -> Expr {
    balanced(BinaryOp::Add, texts, &Type::STRING).unwrap_or_else(|| Expr::string(b"", at))
}

/// Joins operands by an associative operator in a balanced tree, so that many stay shallow.
fn balanced(op: BinaryOp, mut operands: Vec<Expr>, ty: &Type) -> Option<Expr> {
    if operands.len() < 2 {
        return operands.pop();
    }
    let later = operands.split_off(operands.len() / 2);
    Some(Expr::binary(op, balanced(op, operands, ty)?, balanced(op, later, ty)?, ty.clone()))
}

/// Whether an ordinal lies in one of some ranges. The ordinal is evaluated several times.
pub(super) fn is_in_ranges(value: &Expr, ranges: &[(i64, i64)]) -> Expr {
    let tests = ranges.iter().map(|&(low, high)| {
        if low == high {
            return compare_with(BinaryOp::Equal, value, low);
        }
        let above = compare_with(BinaryOp::GreaterEqual, value, low);
        boolean_op(BinaryOp::AndThen, above, compare_with(BinaryOp::LessEqual, value, high))
    });
    any(tests.collect(), value.span)
}

pub(super) fn integer_op(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    Expr::binary(op, left, right, Type::Integer)
}

/// An operation on an ordinal and a constant.
pub(super) fn with_constant(op: BinaryOp, left: Expr, right: i64) -> Expr {
    let right = Expr::integer(right, left.span);
    integer_op(op, left, right)
}

pub(super) fn string_op(op: StringOp, arguments: Vec<Expr>, ty: Type, at: Span) -> Expr {
    Expr::new(ExprKind::Native(Native::String(op), arguments), ty, at)
}

pub(super) fn pointer_op(op: PointerOp, arguments: Vec<Expr>, ty: Type, at: Span) -> Expr {
    Expr::new(ExprKind::Native(Native::Pointer(op), arguments), ty, at)
}

pub(super) fn text_length(text: Expr) -> Expr {
    let at = text.span;
    Expr::unary(UnaryOp::Length, text, Type::Integer, at)
}

pub(super) fn char_at(text: Expr, position: Expr, at: Span) -> Expr {
    Expr { span: at, ..Expr::binary(BinaryOp::CharAt, text, position, Type::Char) }
}

/// Converts a string, a character or an array of characters to a string.
pub(super) fn as_text(value: Expr) -> Expr {
    let at = value.span;
    match (&value.ty, value.as_integer()) {
        (Type::String { .. } | Type::Error, _) => value,
        (Type::Pointer(_), _) => pointer_op(PointerOp::UntilZero, vec![value], Type::STRING, at),
        (_, Some(character)) => Expr::string(&[character as u8], at),
        // Free Pascal treats an array that starts at 0 as a null-terminated string.
        (Type::Array(array), _) if array.bounds().0 == 0 => {
            string_op(StringOp::UntilZero, vec![value.convert(Type::STRING)], Type::STRING, at)
        }
        _ => value.convert(Type::STRING),
    }
}

/// A number as a real.
pub(super) fn as_real(value: Expr) -> Expr {
    let at = value.span;
    match value.ty.is_qword() {
        true => Expr::unary(UnaryOp::UnsignedToReal, value, Type::Real, at),
        false => value.convert(Type::Real),
    }
}

/// The minimum or maximum of two values, each of which is evaluated twice.
pub(super) fn min_or_max(order: BinaryOp, one: Expr, other: Expr) -> Expr {
    let (at, ty) = (one.span, one.ty.base().clone());
    Expr { ty, ..Expr::conditional(boolean_op(order, one.clone(), other.clone()), one, other, at) }
}

/// The first and last index of an array, whose place is evaluated twice.
pub(super) fn array_bounds(array: &Place) -> (Expr, Expr) {
    let index = types::index_type(&array.ty);
    let whole = match &array.ty {
        Type::Array(it) => {
            return <[i64; 2]>::from(it.bounds())
                .map(|end| Expr::ordinal(end, index.clone(), array.span))
                .into();
        }
        Type::Dynamic(_) => load_or_zero(array),
        _ => array.clone().load(),
    };
    [Bound::Lower, Bound::Upper].map(|end| bound(whole.clone(), 0, end, index.clone())).into()
}

pub(super) fn bound(array: Expr, dimension: u32, bound: Bound, ty: Type) -> Expr {
    let at = array.span;
    Expr::new(ExprKind::Bound { array: Box::new(array), dimension, bound }, ty, at)
}

/// A dynamic array that starts with the elements of another, from some index on.
pub(super) fn new_array(ty: &Type, length: Expr, source: Option<(Expr, Expr)>) -> Expr {
    let at = length.span;
    let (source, from) = source.map(|(source, from)| (Box::new(source), Box::new(from))).unzip();
    Expr::new(ExprKind::NewArray { length: Box::new(length), source, from }, ty.clone(), at)
}

pub(super) fn is_set(place: &Place) -> Expr {
    Expr::new(ExprKind::IsSet(Box::new(place.clone())), Type::Boolean, place.span)
}

pub(super) fn is_referenced(place: &Place) -> Expr {
    Expr::new(ExprKind::IsReferenced(Box::new(place.clone())), Type::Boolean, place.span)
}

/// Loads a place, or gives zero if it is uninitialized.
pub(super) fn load_or_zero(place: &Place) -> Expr {
    let (value, at) = (load(place.clone()), place.span);
    Expr::conditional(is_set(place), value, zero(&place.ty, at), at)
}

pub(super) fn field(record: &Place, field: u32) -> Place {
    let ty = types::field_type(&record.ty, field);
    Place::new(PlaceKind::Field { record: Box::new(record.clone()), field }, ty, record.span)
}

/// An element of an array of any kind that takes one subscript.
pub(super) fn element(array: Place, index: Expr) -> Place {
    let (ty, at) = (array.ty.element().cloned().unwrap_or(Type::Error), array.span);
    let kind = match array.ty {
        Type::Descriptor(_) => {
            PlaceKind::Subscript { array: Box::new(array.load()), indices: vec![index] }
        }
        _ => PlaceKind::Element { array: Box::new(array), index: Box::new(index) },
    };
    Place::new(kind, ty, at)
}

/// A place that is evaluated after some statements.
pub(super) fn place_after(statements: Vec<Stmt>, place: Place) -> Place {
    if statements.is_empty() {
        return place;
    }
    let (ty, at) = (place.ty.clone(), place.span);
    Place::new(PlaceKind::Seq(statements, Box::new(place)), ty, at)
}

pub(super) fn assign(target: &Place, value: Expr) -> Stmt {
    Stmt::assign(target.clone(), value, target.span)
}

pub(super) fn unset(place: Place) -> Stmt {
    let at = place.span;
    Stmt::new(StmtKind::Unset(place), at)
}

pub(super) fn evaluate(value: Expr) -> Stmt {
    let at = value.span;
    Stmt::new(StmtKind::Evaluate(value), at)
}

pub(super) fn if_then(condition: Expr, then: Vec<Stmt>) -> Stmt {
    let at = condition.span;
    Stmt::new(StmtKind::If { condition, then, otherwise: Vec::new() }, at)
}

/// Ends the run if a condition holds.
pub(super) fn fail_if(condition: Expr, message: impl Into<String>, values: Vec<Expr>) -> Stmt {
    let failure = Stmt::fail(message, values, condition.span);
    if_then(condition, vec![failure])
}

/// The same, for an error that the program can handle.
pub(super) fn raise_if(
    condition: Expr,
    kind: ErrorKind,
    message: impl Into<String>,
    values: Vec<Expr>,
) -> Stmt {
    let failure = StmtKind::Fail { kind: Some(kind), message: message.into(), values };
    let at = condition.span;
    if_then(condition, vec![Stmt::new(failure, at)])
}

impl Lowering<'_, '_> {
    /// Under ISO 7185, a check that a variable is initialized, with a specific error message.
    pub(super) fn check_has_value(&self, place: &Place, message: &str) -> Option<Stmt> {
        (self.is_iso && types::can_have_value(&place.ty))
            .then(|| fail_if(not(is_set(place)), message, Vec::new()))
    }

    /// A loop without debugger stops, for the expansion of a standard procedure.
    pub(super) fn for_each(
        &mut self,
        (from, to): (Expr, Expr),
        body: impl FnOnce(&mut Self, Expr) -> Vec<Stmt>,
    ) -> Stmt {
        let at = from.span;
        let counter = self.temporary(Type::Integer, at);
        let index = counter.clone().load();
        let mut start = vec![assign(&counter, from)];
        let to = self.save(to, &mut start);
        let phase = Phase {
            start,
            test: Some(boolean_op(BinaryOp::LessEqual, index.clone(), to)),
            advance: vec![assign(&counter, with_constant(BinaryOp::Add, index.clone(), 1))],
            ..Phase::default()
        };
        let loop_stmt = Loop { control: None, phases: vec![phase], body: body(self, index) };
        Stmt::new(StmtKind::Loop(Box::new(loop_stmt)), at)
    }
}
