//! Fields, and ISO 7185's run-time checks of variants (§6.5.3.3 and §6.6.5.3).

use blockscope_ir::{BinaryOp, Expr, Field, Place, PlaceKind, Span, Stmt, Type, Variant};

use super::access::Access;
use crate::Role;
use crate::pascal::{Lowering, code, types};

impl Lowering<'_, '_> {
    pub(super) fn field_of(&mut self, record: Access, field: u32, role: Role, at: Span) -> Access {
        record.part(at, |record| {
            if !self.is_iso || types::fields(&record.ty)[field as usize].variant.is_none() {
                return code::field(&record, field);
            }
            let mut before = Vec::new();
            let record = Place { span: at, ..self.settle(record, &mut before) };
            let fields = types::fields(&record.ty);
            for variant in variants_around(fields, field).into_iter().rev() {
                let selector = code::field(&record, variant.selector);
                let is_set = code::is_set(&selector);
                let is_other = code::not(code::is_among(&selector.clone().load(), &variant.values));
                let (tag, name) = (&fields[variant.selector as usize].name, &fields[field as usize].name);
                if !tag.is_empty() {
                    let unset = format!("`{name}` is in no active variant, as the tag `{tag}` has no value yet");
                    let other = format!("`{name}` is not in the active variant, as the tag `{tag}` is {{}}");
                    before.push(code::fail_if(code::not(is_set), unset, Vec::new()));
                    before.push(code::fail_if(is_other, other, vec![selector.load()]));
                    continue;
                }
                let is_inactive = code::test(BinaryOp::OrElse, code::not(is_set), is_other);
                before.push(match (role, variant.values.first()) {
                    (Role::Read, _) | (_, None) => {
                        let message = format!("`{name}` has no value, as its variant is not the one that was last written");
                        code::fail_if(is_inactive, message, Vec::new())
                    }
                    (_, Some(&(first, _))) => {
                        let chosen = Expr::ordinal(first, selector.ty.clone(), at);
                        code::when(is_inactive, select(&record, variant.selector, chosen))
                    }
                });
            }
            code::place_after(before, code::field(&record, field))
        })
    }

    /// Assigns to a field that may be a tag.
    pub(in crate::pascal) fn store_in_tag(
        &mut self,
        tag: Place,
        value: Expr,
        code: &mut Vec<Stmt>,
    ) {
        let value = self.keep(value, code);
        let at = tag.span;
        if let PlaceKind::Field { record, field } = self.settle(tag, code).kind {
            code.extend(select(&Place { span: at, ..*record }, field, value));
        }
    }

    pub(in crate::pascal) fn is_checked_tag(&self, place: &Place) -> bool {
        match &place.kind {
            PlaceKind::After(_, inner) => self.is_checked_tag(inner),
            PlaceKind::Field { record, field } if self.is_iso => {
                variants_of(types::fields(&record.ty), *field).next().is_some()
            }
            _ => false,
        }
    }

    /// A place that is used as a whole, which one that `new` made for some variants cannot be.
    pub(in crate::pascal) fn as_whole(&mut self, place: Place) -> Place {
        let selector = next_selector(types::fields(&place.ty), None);
        let (true, PlaceKind::Target(_), Some(selector)) = (self.is_iso, &place.kind, selector)
        else {
            return place;
        };
        let mut before = Vec::new();
        let place = self.settle(place, &mut before);
        let message =
            "this record was made by `new` for certain variants, so it cannot be used as a whole";
        before.push(code::fail_if(code::is_set(&fixed(&place, selector)), message, Vec::new()));
        code::place_after(before, place)
    }

    /// Reads the case constants of `new` or `dispose`. It gives, for each variant part on their
    /// way and the one after it, the field that records the choice, and the chosen variant.
    pub(in crate::pascal) fn fixed_variants(
        &mut self,
        record: &Place,
        constants: Vec<Expr>,
    ) -> Vec<(Place, Option<Variant>)> {
        let fields = types::fields(&record.ty);
        let (mut chosen, mut selector) = (Vec::new(), next_selector(fields, None));
        for constant in constants {
            let at = constant.span;
            let Some(part) = selector.filter(|_| self.is_iso) else {
                if self.is_iso && !record.ty.is_error() {
                    self.misplaced(at, "the variable has no variant part for this constant");
                    return Vec::new();
                }
                self.expect_constant(&constant);
                continue;
            };
            let constant = self.expect_like(constant, &fields[part as usize].ty);
            let Some(value) = self.expect_constant(&constant).and(self.fold_ordinal(&constant))
            else {
                return Vec::new();
            };
            let has_value =
                |it: &&Variant| it.values.iter().any(|&(low, high)| (low..=high).contains(&value));
            let Some(variant) = variants_of(fields, part).find(has_value) else {
                self.misplaced(at, "the variable has no variant for this constant");
                return Vec::new();
            };
            chosen.push((fixed(record, part), Some(variant.clone())));
            selector = next_selector(fields, Some(variant));
        }
        chosen.extend(selector.filter(|_| self.is_iso).map(|it| (fixed(record, it), None)));
        chosen
    }
}

/// Gives a selector a value. If that changes the variant, the old one's fields lose theirs.
fn select(record: &Place, selector: u32, value: Expr) -> Vec<Stmt> {
    let fields = types::fields(&record.ty);
    let (tag, fixed) = (code::field(record, selector), fixed(record, selector));
    let is_left = |by: &Place, variant: &Variant| {
        let was_active = code::is_among(&by.clone().load(), &variant.values);
        code::test(
            BinaryOp::AndThen,
            was_active,
            code::not(code::is_among(&value, &variant.values)),
        )
    };
    let (mut forbidden, mut changes) = (Vec::new(), Vec::new());
    for variant in variants_of(fields, selector) {
        forbidden.push(is_left(&fixed, variant));
        let mut change = Vec::new();
        for (index, field) in (0..).zip(fields) {
            let is_fixing = index > 0 && variants_of(fields, index - 1).next().is_some();
            if field.ty.cells() == 0
                || !variants_around(fields, index).contains(&variant)
                || is_fixing
            {
                continue;
            }
            let place = code::field(record, index);
            let message = format!(
                "the variant cannot change while a `var` parameter or a `with` refers to `{}`",
                field.name
            );
            change.extend([
                code::fail_if(code::is_referenced(&place), message, Vec::new()),
                code::unset(place),
            ]);
        }
        changes.extend((!change.is_empty()).then(|| code::when(is_left(&tag, variant), change)));
    }
    let is_forbidden =
        code::test(BinaryOp::AndThen, code::is_set(&fixed), code::any(forbidden, record.span));
    vec![
        code::fail_if(
            is_forbidden,
            "this record was made by `new` for another variant",
            Vec::new(),
        ),
        code::when(code::is_set(&tag), changes),
        code::set(&tag, value),
    ]
}

/// The field that holds a value of the variant that `new` chose, if it chose one.
fn fixed(record: &Place, selector: u32) -> Place {
    code::field(record, selector + 1)
}

/// The variants that a selector chooses among.
fn variants_of(fields: &[Field], selector: u32) -> impl Iterator<Item = &Variant> {
    let marks = fields.iter().filter(|it| it.ty == Type::Void);
    marks.filter_map(|it| it.variant.as_ref()).filter(move |it| it.selector == selector)
}

/// The variants that a field is in, the innermost first.
fn variants_around(fields: &[Field], field: u32) -> Vec<&Variant> {
    let around = |field: u32| fields[field as usize].variant.as_ref();
    std::iter::successors(around(field), |inner| around(inner.selector)).collect()
}

/// The selector of the variant part of a record, or of one of its variants.
fn next_selector(fields: &[Field], within: Option<&Variant>) -> Option<u32> {
    let mut selectors = fields.iter().filter_map(|it| Some(it.variant.as_ref()?.selector));
    selectors.find(|&it| fields[it as usize].variant.as_ref() == within)
}
