//! Arrays that are passed for conformant and open ones.

use blockscope_ir::{Bound, Expr, ExprKind, Formal, Mode, Type};

use super::access::Operand;
use super::argument::{Passing, is_variable};
use crate::codes;
use crate::pascal::{Lowering, code, types};

impl Lowering<'_, '_> {
    pub(super) fn pass_array(
        &mut self,
        operand: Operand,
        formal: &Formal,
        passing: &mut Passing,
    ) -> Expr {
        let (at, is_open) = (operand.span(), types::is_open_array(&formal.ty));
        let mut array = match operand {
            Operand::Value(row) if matches!(row.kind, ExprKind::Row { .. }) => row,
            _ if is_variable(formal) => match self.referable(operand, formal, passing) {
                Some(access) => self.load(access),
                None => return Expr::error(at),
            },
            _ => operand.into_value(self),
        };
        if let (Type::Text { .. }, Some(length @ 1..)) = (&array.ty, self.known_length(&array)) {
            array = array.convert(types::list(Type::Char, (1, length as i64), true));
        }
        let is_flexible = matches!(array.ty, Type::Flexible(_));
        let previous = std::mem::replace(&mut passing.previous, array.ty.clone());
        let problem = if array.ty.is_error() {
            return array;
        } else if !self.conforms(&array.ty, &formal.ty) {
            format!(
                "needs an array with the elements and indices that its heading gives, but this is {}",
                types::noun(&array.ty)
            )
        } else if self.is_iso && is_flexible && formal.mode == Mode::Value {
            "is passed by value, so ISO 7185 does not let it take another conformant array"
                .to_owned()
        } else if formal.shares_section && !is_open && !self.is_same(&previous, &array.ty) {
            "shares its bounds with the one before, so it needs an array of the same type"
                .to_owned()
        } else {
            if is_flexible {
                array = self.with_checked_bounds(array, &formal.ty);
            } else if !is_variable(formal) {
                array = self.defined(array);
            }
            if types::indices(&array.ty).len() == types::indices(&formal.ty).len() {
                return array;
            }
            let view = ExprKind::View { array: Box::new(self.spill(array)), from_zero: is_open };
            return Expr::new(view, formal.ty.clone(), at);
        };
        let message = format!("the parameter `{}` {problem}", formal.name);
        passing.show_routine(self.builder.error(codes::TYPE_MISMATCH, at, message));
        Expr::error(at)
    }

    /// A conformant array whose bounds must be values of another's index types.
    fn with_checked_bounds(&mut self, array: Expr, formal: &Type) -> Expr {
        let mut before = Vec::new();
        let array = self.reuse(array, &mut before);
        for (dimension, (ours, theirs)) in
            (0..).zip(types::indices(&array.ty).iter().zip(types::indices(formal)))
        {
            for end in [Bound::Lower, Bound::Upper] {
                let bound =
                    self.checked(code::bound(array.clone(), dimension, end, ours.clone()), theirs);
                before.extend(
                    matches!(bound.kind, ExprKind::Checked { .. }).then(|| code::evaluate(bound)),
                );
            }
        }
        array.after(before)
    }

    /// Whether an array can be the actual of a conformant or open one (ISO 7185 §6.6.3.8).
    pub(super) fn conforms(&self, actual: &Type, formal: &Type) -> bool {
        let (Some(wanted), indices) = (formal.element(), types::indices(formal)) else {
            return false;
        };
        if types::is_open_array(formal) {
            let is_list = !matches!(actual, Type::Flexible(_)) || types::is_open_array(actual);
            return actual.is_error()
                || is_list && actual.element().is_some_and(|it| self.is_same(it, wanted));
        }
        let mut given = types::indices(actual).iter();
        let mut rest = if given.len() > 0 { actual.element().unwrap_or(actual) } else { actual };
        // Of a conformant array's dimensions, only the last can be packed.
        let mut packed = false;
        for index in indices {
            if packed && self.is_iso {
                return false;
            }
            let fits = match (given.next(), rest) {
                (Some(ty), _) => {
                    packed = given.len() == 0 && types::is_packed(actual);
                    ty.base() == index.base()
                }
                (None, Type::Array(array)) => {
                    let ((low, high), (least, greatest)) =
                        (array.bounds(), index.bounds().unwrap_or_default());
                    (rest, packed) = (&array.element, array.packed);
                    array.index.base() == index.base() && least <= low && high <= greatest
                }
                _ => false,
            };
            if !fits {
                return false;
            }
        }
        given.len() == 0
            && self.is_same(rest, wanted)
            && (!self.is_iso || packed == types::is_packed(formal))
    }
}
