//! The standard routines on wide strings, in terms of those on the strings of their units.

use blockscope_ir::native::{StringOp, WideOp};
use blockscope_ir::{BinaryOp, Type};

use super::BuiltinCall;
use crate::pascal::builtin::meaning::{Meaning, Storage, Strings, Wide};
use crate::pascal::check::Checker;
use crate::pascal::check::expression::wide::{builtin, units, wide_op, wrapped};
use crate::pascal::typed::{Expr, ExprKind, Operator};
use crate::pascal::types::wide;

impl Checker<'_, '_> {
    pub(super) fn utf8_conversion(&mut self, op: Wide, call: &BuiltinCall<'_>) -> Expr {
        let value = self.value(call.actual(0), call.at);
        let converted = match op {
            Wide::Encode => self.encoded(value),
            _ => decoded(self.coerce(value, &Type::STRING)),
        };
        Expr { span: call.at, ..converted }
    }

    /// A string that is not wide stays as it is.
    fn encoded(&mut self, text: Expr) -> Expr {
        match wide::is_wide(&text.ty) {
            true => wide_op(WideOp::ToUtf8, vec![self.units_of(text)], Type::STRING),
            false => self.coerce(text, &Type::STRING),
        }
    }

    /// The string that is written for a wide string or character.
    pub(super) fn written_wide_text(&mut self, mut text: Expr, width: Option<Expr>) -> Expr {
        if let Some(width) = width {
            text = wrapped(wide_op(WideOp::Pad, vec![self.units_of(text), width], Type::STRING));
        }
        self.coerce(text, &Type::STRING)
    }

    /// Gives a checked call its meaning for wide strings, if it has some. A routine that has no such
    /// meaning gets them converted.
    pub(super) fn with_wide_arguments(&mut self, call: Expr) -> Expr {
        let ExprKind::Builtin(meaning, arguments) = call.kind else { return call };
        let (ty, at) = (call.ty, call.span);
        let has_wide = arguments
            .iter()
            .any(|it| wide::is_wide(&it.ty) || wide::is_wide(&unconverted_ref(it).ty));
        let same = |arguments, ty| Expr::new(ExprKind::Builtin(meaning, arguments), ty, at);
        if !has_wide {
            return same(arguments, ty);
        }
        let has_string = arguments.iter().any(|it| wide::is_string(&it.ty));
        let mut rest = arguments.into_iter();
        let mut next = || rest.next().expect("the call has been checked");
        let changed = match meaning {
            Meaning::Storage(Storage::Length | Storage::High) => {
                let bytes =
                    builtin(Meaning::Storage(Storage::Length), vec![self.units_of(next())], ty);
                arithmetic(Operator::Direct(BinaryOp::Quotient), bytes, 2)
            }
            Meaning::Storage(Storage::SetLength) if has_string => {
                same(vec![units(next()), byte_count(next())], ty)
            }
            Meaning::Strings(Strings::Delete) if has_string => {
                same(vec![units(next()), byte_position(next()), byte_count(next())], ty)
            }
            Meaning::Strings(Strings::Insert) if has_string => {
                same(vec![units(next()), units(next()), byte_position(next())], ty)
            }
            Meaning::Strings(Strings::Copy) => {
                let whole = self.units_of(unconverted(next()));
                wrapped(same(vec![whole, byte_position(next()), byte_count(next())], Type::STRING))
            }
            Meaning::Pure(StringOp::Position) => {
                let [part, whole] = [next(), next()].map(|it| self.units_of(unconverted(it)));
                wide_op(WideOp::Position, vec![part, whole, next()], ty)
            }
            Meaning::Strings(Strings::Upper | Strings::Lower) if ty == Type::Char => {
                same(vec![next()], wide::character())
            }
            // These treat all characters beyond ASCII alike, so they can work on UTF-8.
            Meaning::Strings(
                Strings::Concat | Strings::Replace | Strings::Upper | Strings::Lower,
            )
            | Meaning::Pure(
                StringOp::Upper | StringOp::Trim | StringOp::TrimLeft | StringOp::TrimRight,
            ) if ty == Type::STRING => {
                let encode = |it: Expr| match it.ty {
                    Type::String { .. } => {
                        let text = self.coerce(unconverted(it), &wide::string());
                        self.encoded(text)
                    }
                    _ => it,
                };
                decoded(same(rest.map(encode).collect(), ty))
            }
            _ => same(rest.collect(), ty),
        };
        Expr { span: at, ..changed }
    }
}

fn decoded(text: Expr) -> Expr {
    wrapped(wide_op(WideOp::FromUtf8, vec![text], Type::STRING))
}

fn unconverted_ref(argument: &Expr) -> &Expr {
    if let ExprKind::Coerce(inner) = &argument.kind { inner } else { argument }
}

fn unconverted(argument: Expr) -> Expr {
    match argument.kind {
        ExprKind::Coerce(inner) if argument.ty == Type::STRING => *inner,
        _ => argument,
    }
}

fn arithmetic(op: Operator, left: Expr, right: i64) -> Expr {
    let at = left.span;
    let kind = ExprKind::Binary(op, Box::new(left), Box::new(Expr::integer(right, at)));
    Expr::new(kind, Type::Integer, at)
}

fn byte_count(count: Expr) -> Expr {
    arithmetic(Operator::Integer(BinaryOp::Multiply), count, 2)
}

fn byte_position(position: Expr) -> Expr {
    arithmetic(Operator::Integer(BinaryOp::Subtract), byte_count(position), 1)
}
