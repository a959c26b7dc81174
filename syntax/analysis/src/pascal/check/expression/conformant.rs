//! Arrays that are passed for conformant and open ones.

use blockscope_ir::{DeclId, Formal, Mode, Type};

use super::argument::is_variable;
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Argument, Expr, ExprKind};
use crate::pascal::types;

impl Checker<'_, '_> {
    pub(super) fn array_argument(
        &mut self,
        mut array: Expr,
        formal: &Formal,
        routine: Option<DeclId>,
        previous: Option<&Argument>,
    ) -> Argument {
        let (at, is_variable) = (array.span, is_variable(formal));
        if let ExprKind::Slice { array: whole, .. } = &mut array.kind {
            if is_variable {
                **whole = self.expect_referable(
                    std::mem::replace(whole, Expr::error(at)),
                    formal,
                    routine,
                );
            }
        } else if is_variable && !array.is_row() {
            array = self.expect_referable(array, formal, routine);
        }
        if let (Type::String { .. }, Some(length @ 1..)) = (&array.ty, self.known_length(&array)) {
            let characters = Type::list(Type::Char, (1, length as i64), true);
            array = Expr::new(ExprKind::Cast(Box::new(array)), characters, at);
        }
        let differs_from_previous = matches!(previous, Some(Argument::Array { array: other, .. }) if !self.relations().is_same(&other.ty, &array.ty));
        let problem = if array.is_error() {
            return Argument::Value(Expr::error(at));
        } else if !self.conforms(&array.ty, &formal.ty) {
            let found = types::noun(&array.ty);
            format!(
                "needs an array with the elements and indices that its heading gives, but this is {found}"
            )
        } else if self.is_iso
            && matches!(array.ty, Type::Descriptor(_))
            && formal.mode == Mode::Value
        {
            "is passed by value, so ISO 7185 does not let it take another conformant array"
                .to_owned()
        } else if formal.shares_section
            && !types::is_open_array(&formal.ty)
            && differs_from_previous
        {
            "shares its bounds with the one before, so it needs an array of the same type"
                .to_owned()
        } else {
            return Argument::Array { array, formal: formal.ty.clone(), is_variable };
        };
        let message = format!("the parameter `{}` {problem}", formal.name);
        Argument::Value(self.report_argument(codes::TYPE_MISMATCH, at, message, routine))
    }

    /// Whether an array can be the actual of a conformant or open one (ISO 7185 §6.6.3.8).
    pub(super) fn conforms(&self, actual: &Type, formal: &Type) -> bool {
        let (Some(wanted), indices) = (formal.element(), types::indices(formal)) else {
            return false;
        };
        if types::is_open_array(formal) {
            let is_list = !matches!(actual, Type::Descriptor(_)) || types::is_open_array(actual);
            return actual.is_error()
                || is_list
                    && actual.element().is_some_and(|it| self.relations().is_same(it, wanted));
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
            && self.relations().is_same(rest, wanted)
            && (!self.is_iso || packed == types::is_packed(formal))
    }
}
