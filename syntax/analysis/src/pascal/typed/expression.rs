//! Typed expressions.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{BinaryOp, ClassOp, Constant, Declaration, Span, Type};

use crate::pascal::builtin::meaning::Meaning;
use crate::pascal::types;

#[derive(Debug)]
pub(in crate::pascal) struct Expr {
    pub(in crate::pascal) kind: ExprKind,
    /// Unlike in the IR, a real's type gives its size. A procedure call is `Void`.
    pub(in crate::pascal) ty: Type,
    pub(in crate::pascal) span: Span,
}

#[derive(Debug)]
pub(in crate::pascal) enum ExprKind {
    /// Also a standard constant, and what depends only on a type, such as `high(a)`.
    Literal(Constant),
    /// A declared constant.
    Constant(Arc<Declaration>),
    /// A variable, a parameter, a function's result, or the alias of a `with`.
    Variable(Arc<Declaration>),
    /// A declared routine that is named, but not called.
    Routine(Arc<Declaration>),
    /// An element of a static or dynamic array, or a character of a string.
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// An element of a conformant or open array, or a row if there are too few subscripts.
    Subscripts {
        array: Box<Expr>,
        indices: Vec<Expr>,
    },
    /// `a[first..last]`, as an open array.
    Slice {
        array: Box<Expr>,
        range: Vec<Expr>,
    },
    /// In ISO 7185, any use of a field other than reading it selects its variant.
    Field {
        record: Box<Expr>,
        index: u32,
        is_read: bool,
    },
    Deref(Box<Expr>),
    /// A file's buffer variable, `f^`.
    Buffer(Box<Expr>),
    /// Makes a variable a mere value. Also a `+` sign.
    Paren(Box<Expr>),
    Prefix(PrefixOp, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// A long chain of operators, in parts that keep the tree shallow. The leftmost operand of each
    /// part after the first is [`ExprKind::Previous`].
    Chain(Vec<Expr>),
    /// The value of the part before in a chain, or the old value in a compound assignment.
    Previous,
    Set(Vec<Member>),
    /// `[a, b]` as a static or dynamic array, as the type says. The elements are converted.
    Array(Vec<Expr>),
    /// The conversion that an assignment to a variable of this type makes.
    Coerce(Box<Expr>),
    Cast(Box<Expr>),
    /// A cast that uses the bytes of a variable as another type, and so is a variable too.
    Overlay(Box<Expr>),
    /// An untyped pointer to a variable, or to a copy of another value.
    Address(Box<Expr>),
    Call(Box<Call>),
    /// A call of a standard routine. Its arguments are in the order of its signature.
    Builtin(Meaning, Vec<Expr>),
    Class(ClassOp, Vec<Expr>),
    /// Some steps, and then a value, unless the type is `Void`. A virtual call is one, for example,
    /// because it uses its receiver twice.
    Sequence(Vec<Step>, Option<Box<Expr>>),
    /// The file argument of a standard routine whose call names none.
    ImpliedFile(StandardFile, Arc<Declaration>),
    /// An argument of `write` or `str`, with its width and perhaps its decimals.
    Formatted {
        value: Box<Expr>,
        format: Vec<Expr>,
    },
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pascal) enum PrefixOp {
    Negate,
    Not,
    BitNot,
}

/// An operator, chosen by the types of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pascal) enum Operator {
    /// `+`, `-` or `*` on integers, which may overflow.
    Integer(BinaryOp),
    /// Arithmetic on two `qword`s, or their comparison.
    Unsigned(BinaryOp),
    /// `+`, `-`, `*` or `/`, in the size of the result's type.
    Real(BinaryOp),
    /// `shl` or `shr`, in the size of the result's type.
    Shift(BinaryOp),
    Power,
    Concatenate,
    SymmetricDifference,
    In,
    CompareReals(BinaryOp),
    CompareStrings(BinaryOp),
    /// The IR's operator, with no conversion of the operands.
    Direct(BinaryOp),
}

#[derive(Debug)]
pub(in crate::pascal) enum Step {
    /// Makes an internal variable hold a value, or an alias refer to it.
    Bind(Arc<Declaration>, Expr),
    Assign {
        target: Expr,
        value: Expr,
    },
    Call(Expr),
    Dispose(Expr),
    /// A constructor's call on a new object. If it raises an exception, the destructor's call is
    /// made, and the object is freed.
    Construct {
        object: Arc<Declaration>,
        constructor: Expr,
        destructor: Expr,
    },
}

/// One ordinal of a set, or those from `first` to `last`.
#[derive(Debug)]
pub(in crate::pascal) struct Member {
    pub(in crate::pascal) first: Expr,
    pub(in crate::pascal) last: Option<Expr>,
}

/// A call of a declared routine, or of one that a variable holds.
#[derive(Debug)]
pub(in crate::pascal) struct Call {
    pub(in crate::pascal) callee: Expr,
    /// One for each formal, default values included.
    pub(in crate::pascal) arguments: Vec<Argument>,
}

#[derive(Debug)]
pub(in crate::pascal) enum Argument {
    /// Has the formal's type.
    Value(Expr),
    /// A variable that the callee may change.
    Variable(Expr),
    /// A structure for a `const` parameter: any value of the formal's type, passed by address.
    ReadOnly(Expr),
    /// An array for a conformant or open one of type `formal`.
    Array { array: Expr, formal: Type, is_variable: bool },
}

impl Expr {
    pub(in crate::pascal) fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub(in crate::pascal) fn error(span: Span) -> Expr {
        Expr::new(ExprKind::Error, Type::Error, span)
    }

    pub(in crate::pascal) fn ordinal(value: i64, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Literal(Constant::Integer(value)), ty, span)
    }

    pub(in crate::pascal) fn integer(value: i64, span: Span) -> Expr {
        Expr::ordinal(value, Type::Integer, span)
    }

    pub(in crate::pascal) fn string(bytes: &[u8], span: Span) -> Expr {
        Expr::new(ExprKind::Literal(Constant::String(bytes.into())), Type::STRING, span)
    }

    pub(in crate::pascal) fn variable(declaration: &Arc<Declaration>, span: Span) -> Expr {
        Expr::new(ExprKind::Variable(declaration.clone()), declaration.ty.clone(), span)
    }

    /// A declared routine, or the variable that holds one.
    pub(in crate::pascal) fn routine(declaration: &Arc<Declaration>, span: Span) -> Expr {
        if declaration.is_variable() {
            return Expr::variable(declaration, span);
        }
        Expr::new(ExprKind::Routine(declaration.clone()), declaration.ty.clone(), span)
    }

    /// This value or call, once the steps have run.
    pub(in crate::pascal) fn after(self, steps: Vec<Step>) -> Expr {
        let (ty, span) = (self.ty.clone(), self.span);
        if steps.is_empty() {
            self
        } else {
            Expr::new(ExprKind::Sequence(steps, Some(Box::new(self))), ty, span)
        }
    }

    pub(in crate::pascal) fn steps(steps: Vec<Step>, span: Span) -> Expr {
        Expr::new(ExprKind::Sequence(steps, None), Type::Void, span)
    }

    pub(in crate::pascal) fn is_error(&self) -> bool {
        self.ty.is_error()
    }

    pub(in crate::pascal) fn without_parentheses(&self) -> &Expr {
        match &self.kind {
            ExprKind::Paren(inner) => inner.without_parentheses(),
            _ => self,
        }
    }

    /// The array, string or record that this is a component of.
    pub(in crate::pascal) fn container(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Element { array: aggregate, .. }
            | ExprKind::Subscripts { array: aggregate, .. }
            | ExprKind::Field { record: aggregate, .. } => Some(aggregate),
            _ => None,
        }
    }

    /// Whether it is what ISO 7185 calls a variable access, which can be assigned to.
    pub(in crate::pascal) fn is_variable(&self) -> bool {
        match &self.kind {
            ExprKind::Variable(_) | ExprKind::Deref(_) | ExprKind::Buffer(_) => true,
            ExprKind::Subscripts { .. } => !self.is_row(),
            ExprKind::Overlay(inner) => inner.is_variable(),
            ExprKind::Element { array, .. } if matches!(array.ty, Type::Dynamic(_)) => true,
            _ => self.container().is_some_and(Expr::is_variable),
        }
    }

    /// Whether it is what remains of a conformant array when its first subscripts are given.
    pub(in crate::pascal) fn is_row(&self) -> bool {
        matches!((&self.kind, &self.ty), (ExprKind::Subscripts { .. }, Type::Descriptor(_)))
    }

    /// The variable, if this is the whole of one.
    pub(in crate::pascal) fn as_entire_variable(&self) -> Option<&Arc<Declaration>> {
        if let ExprKind::Variable(variable) = &self.kind { Some(variable) } else { None }
    }

    /// The constant or `const` parameter that this is, or is a part of.
    pub(in crate::pascal) fn read_only_root(&self) -> Option<&Arc<Declaration>> {
        match self.container() {
            // The elements of a dynamic array are not in the variable that refers to it.
            Some(Expr { ty: Type::Dynamic(_), .. }) => None,
            Some(aggregate) => aggregate.read_only_root(),
            None => match &self.kind {
                ExprKind::Overlay(inner) => inner.read_only_root(),
                ExprKind::Deref(it) if types::pointer::is_to_actual(&it.ty) => it.read_only_root(),
                _ => self.as_entire_variable().filter(|it| it.read_only),
            },
        }
    }

    pub(in crate::pascal) fn is_packed_component(&self) -> bool {
        self.container().is_some_and(|aggregate| types::is_packed(&aggregate.ty))
    }

    /// The first of this expression and those inside it, from the left, that passes a test.
    pub(in crate::pascal) fn find(&self, is_wanted: &impl Fn(&Expr) -> bool) -> Option<&Expr> {
        if is_wanted(self) {
            return Some(self);
        }
        let mut found = None;
        self.for_each_operand(|operand| found = found.or_else(|| operand.find(is_wanted)));
        found
    }

    fn for_each_operand<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        use ExprKind::*;
        match &self.kind {
            Literal(_) | Constant(_) | Variable(_) | Routine(_) | ImpliedFile(..) => {}
            Previous | Error => {}
            Deref(operand)
            | Buffer(operand)
            | Paren(operand)
            | Prefix(_, operand)
            | Coerce(operand)
            | Overlay(operand)
            | Address(operand)
            | Cast(operand) => visit(operand),
            Field { record, .. } => visit(record),
            Element { array: left, index: right } | Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Subscripts { array: first, indices: rest }
            | Slice { array: first, range: rest }
            | Formatted { value: first, format: rest } => {
                std::iter::once(&**first).chain(rest).for_each(visit)
            }
            Chain(operands) | Array(operands) | Builtin(_, operands) | Class(_, operands) => {
                operands.iter().for_each(visit)
            }
            Sequence(steps, value) => {
                for step in steps {
                    match step {
                        Step::Bind(_, it)
                        | Step::Call(it)
                        | Step::Dispose(it)
                        | Step::Construct { constructor: it, .. } => visit(it),
                        Step::Assign { target, value } => {
                            [target, value].into_iter().for_each(&mut visit)
                        }
                    }
                }
                value.iter().for_each(|it| visit(it))
            }
            Set(members) => members
                .iter()
                .flat_map(|it| std::iter::once(&it.first).chain(&it.last))
                .for_each(visit),
            Call(call) => {
                let arguments = call.arguments.iter().map(Argument::expr);
                std::iter::once(&call.callee).chain(arguments).for_each(visit)
            }
        }
    }
}

impl Argument {
    fn expr(&self) -> &Expr {
        match self {
            Argument::Value(it) | Argument::Variable(it) | Argument::ReadOnly(it) => it,
            Argument::Array { array, .. } => array,
        }
    }
}
