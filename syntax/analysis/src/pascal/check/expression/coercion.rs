//! Assignment compatibility (ISO 7185 §6.4.6), and the errors about a value of the wrong type.

use blockscope_ir::{BinaryOp, Constant, DeclarationKind, Span, Type};
use blockscope_tree::SyntaxKind;

use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind, Operator, PrefixOp};
use crate::pascal::types;
use crate::{BodyDiagnostic, codes};

impl Checker<'_, '_> {
    /// A value converted to a type, as by an assignment.
    pub(in crate::pascal::check) fn coerce(&mut self, value: Expr, ty: &Type) -> Expr {
        let value = self.expect_assignable(value, ty);
        let at = value.span;
        if value.is_error() || ty.is_error() {
            return Expr::error(at);
        }
        Expr::new(ExprKind::Coerce(Box::new(value)), ty.clone(), at)
    }

    /// A value that can be assigned to a variable of some type. It is not converted.
    pub(in crate::pascal::check) fn expect_assignable(&mut self, value: Expr, ty: &Type) -> Expr {
        let value =
            if let Type::String { .. } = ty { self.open_array_as_text(value) } else { value };
        if !self.is_directly_assignable(&value, ty) {
            if let Some(operator) = self.conversion(&value, ty, false) {
                let at = value.span;
                return self.call_operator(&operator, vec![value], at);
            }
            self.report_mismatch(&value, ty);
        } else if matches!(ty, Type::Record(_))
            && value.ty.class().is_some()
            && value.ty.class() != ty.class()
        {
            return self.sliced(value, ty);
        } else if matches!(ty, Type::Routine(_)) && self.may_be_nested(&value) {
            self.builder
                .error(codes::TYPE_MISMATCH, value.span, "a nested routine cannot be a value of a procedural type")
                .help("it needs the frame around it; pass it to a parameter that is written as a heading, such as `procedure visit(n: integer)`");
        } else {
            return self.wide_constant(value, ty);
        }
        Expr::error(value.span)
    }

    /// A variable to which a standard routine or a loop gives values of some type.
    pub(in crate::pascal::check) fn expect_to_hold(
        &mut self,
        variable: Expr,
        ty: Type,
        at: Span,
    ) -> Expr {
        let value = self.expect_assignable(Expr::new(ExprKind::Previous, ty, at), &variable.ty);
        if value.is_error() { Expr::error(variable.span) } else { variable }
    }

    pub(in crate::pascal::check) fn is_assignable(&self, value: &Expr, ty: &Type) -> bool {
        self.is_directly_assignable(value, ty) || self.conversion(value, ty, false).is_some()
    }

    /// The same without a conversion that the program declares.
    pub(in crate::pascal::check) fn is_directly_assignable(&self, value: &Expr, ty: &Type) -> bool {
        let (found, relations) = (&value.ty, self.relations());
        match ty.base() {
            _ if found.is_error() || ty.is_error() => true,
            Type::Real => types::is_number(found),
            Type::String { .. } => self.is_text(found),
            _ if types::wide::is_string(ty) => self.is_text(found),
            _ if types::wide::is_character(ty)
                && let Some(units) = self.constant_units(value) =>
            {
                units.len() == 1
            }
            Type::Array(_)
                if let Some(room) = relations.string_length(ty)
                    && relations.is_stringlike(found) =>
            {
                let must_fill = self.is_iso || matches!(found, Type::Array(_));
                !must_fill || self.known_length(value) == Some(room)
            }
            Type::Descriptor(_) => false,
            Type::Pointer(_) if self.converts_to_pointer(value, ty) => true,
            _ if types::pointer::is_untyped(ty) => false,
            _ => {
                (relations.is_compatible(found, ty) || relations.descends(found, ty))
                    && !types::contains_file(ty)
            }
        }
    }

    /// The length of a constant string or of an array of characters.
    pub(super) fn known_length(&self, value: &Expr) -> Option<u64> {
        if !matches!(value.ty, Type::String { .. }) {
            return self.relations().string_length(&value.ty);
        }
        if let Constant::String(text) = self.evaluate(value)? {
            Some(text.len() as u64)
        } else {
            None
        }
    }

    /// Whether a routine may need a frame that a variable holding it would outlive.
    pub(super) fn may_be_nested(&self, routine: &Expr) -> bool {
        match &routine.without_parentheses().kind {
            ExprKind::Routine(it) => it.block_number > 0,
            ExprKind::Variable(it) => {
                matches!(it.kind, DeclarationKind::Parameter(_))
                    && (it.read_only || self.switches_at(routine.span).passes_nested_routines)
            }
            _ => false,
        }
    }

    /// A value of the same kind as an ordinal type, though perhaps beyond its range.
    pub(in crate::pascal::check) fn expect_like(&mut self, value: Expr, ty: &Type) -> Expr {
        if self.relations().is_compatible(&value.ty, ty) {
            return value;
        }
        self.report_mismatch(&value, ty);
        Expr::error(value.span)
    }

    pub(in crate::pascal::check) fn expect_ordinal(&mut self, value: Expr) -> Expr {
        self.expect(value, Type::is_ordinal, "an integer, a character or another ordinal value")
    }

    pub(in crate::pascal::check) fn expect_number(&mut self, value: Expr) -> Expr {
        self.expect(value, types::is_number, "a number")
    }

    pub(in crate::pascal::check) fn expect(
        &mut self,
        value: Expr,
        is_wanted: fn(&Type) -> bool,
        wanted: &str,
    ) -> Expr {
        if is_wanted(&value.ty) {
            value
        } else {
            self.report_expected(value.span, &value.ty, wanted)
        }
    }

    /// Reports a type mismatch, unless the type is `Error`.
    pub(in crate::pascal::check) fn report_expected(
        &mut self,
        at: Span,
        found: &Type,
        wanted: &str,
    ) -> Expr {
        if found.is_error() {
            return Expr::error(at);
        }
        self.mismatch(at, format!("{wanted} is needed here, but this is {}", types::noun(found)))
    }

    pub(in crate::pascal::check) fn report_mismatch(
        &mut self,
        value: &Expr,
        ty: &Type,
    ) -> &mut BodyDiagnostic {
        let (at, room) = (value.span, self.relations().string_length(ty));
        if types::contains_file(ty) && self.relations().is_same(ty, &value.ty) {
            return self.builder.error(codes::TYPE_MISMATCH, at, "a file cannot be copied");
        }
        let (wanted, found) = match (room, self.known_length(value)) {
            (Some(room), Some(length)) => {
                (format!("a string of {room} characters"), format!("one of {length}"))
            }
            _ => (types::noun(ty), types::noun(&value.ty)),
        };
        let is_division = matches!(
            value.without_parentheses().kind,
            ExprKind::Binary(Operator::Real(BinaryOp::Divide), ..)
        );
        let help = match (ty.base(), value.ty.base()) {
            (Type::Integer, Type::Real) if is_division => {
                Some("`/` always gives a real number; `div` divides integers")
            }
            (Type::Integer, Type::Real) => {
                Some("`round` or `trunc` converts a real number to an integer")
            }
            (Type::Char, Type::String { .. }) if self.is_one_wide_character(value) => {
                Some("a `char` is one byte, and in UTF-8 this character takes more; use a string")
            }
            (Type::Array(_), Type::String { .. }) if room.is_none() && self.is_iso => {
                Some("only a `packed array [1..n] of char`, with n at least 2, is a string")
            }
            (Type::Pointer(_), Type::String { .. }) if self.relations().is_pchar(ty) => {
                Some("`PChar(s)` points to the characters of a long string `s`")
            }
            _ if types::pointer::is_untyped(ty) || types::pointer::is_untyped(&value.ty) => {
                Some("a cast such as `integer(x)` gives an untyped variable a type")
            }
            (Type::Routine(_), Type::Routine(_)) => {
                Some("their parameters and their results must be of the same types and modes")
            }
            _ if wanted == found => Some(
                "types that are written in two places are different; name one type and use it in both",
            ),
            _ => None,
        };
        let message = match wanted == found {
            true => format!("this is {found}, but not of the type that is needed here"),
            false => format!("{wanted} is needed here, but this is {found}"),
        };
        let mut edits = Vec::new();
        let div_helps = types::is_integer(ty) && self.replace_slashes(value, &mut edits).is_some();
        let diagnostic = self.builder.error(codes::TYPE_MISMATCH, at, message);
        diagnostic.help = help.map(str::to_owned);
        if div_helps { diagnostic.fix("Divide with `div`", edits) } else { diagnostic }
    }

    /// Adds the edits that turn each `/` into `div`, if that makes the expression an integer.
    pub(super) fn replace_slashes(
        &self,
        value: &Expr,
        edits: &mut Vec<(Span, String)>,
    ) -> Option<()> {
        match &value.kind {
            _ if types::is_integer(&value.ty) => Some(()),
            ExprKind::Paren(inner) | ExprKind::Prefix(PrefixOp::Negate, inner) => {
                self.replace_slashes(inner, edits)
            }
            ExprKind::Binary(Operator::Real(op), left, right) => {
                self.replace_slashes(left, edits)?;
                if *op == BinaryOp::Divide {
                    let gap = Span::new(left.span.end(), right.span.start());
                    let first = self.root.as_ref()?.token_at_offset(gap.start()).right_biased();
                    let tokens = std::iter::successors(first, |it| it.next_token());
                    let slash = tokens
                        .take_while(|it| it.text_range().end() <= gap.end())
                        .find(|it| it.kind() == SyntaxKind::SLASH)?
                        .text_range();
                    let space = |touches: bool| if touches { " " } else { "" };
                    let (before, after) = (slash.start() == gap.start(), slash.end() == gap.end());
                    edits.push((slash, format!("{}div{}", space(before), space(after))));
                }
                self.replace_slashes(right, edits)
            }
            _ => None,
        }
    }

    fn is_one_wide_character(&self, value: &Expr) -> bool {
        let Some(Constant::String(text)) = self.evaluate(value) else { return false };
        str::from_utf8(&text).is_ok_and(|it| it.chars().count() == 1)
    }
}
