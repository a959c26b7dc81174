//! Fields, and ISO 7185's run-time checks of variants (§6.5.3.3 and §6.6.5.3).

use blockscope_ir::{BinaryOp, Expr, Place, PlaceKind, Span, Stmt, Type, Variant};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::types;
use crate::pascal::types::variant::{self, next_selector, variants_around, variants_of};

impl Lowering<'_, '_> {
    /// A field of a record. One in a variant must be active if it is read, and otherwise becomes so.
    pub(super) fn field(&mut self, record: Place, field: u32, is_read: bool, at: Span) -> Place {
        let has_variant =
            types::fields(&record.ty).get(field as usize).is_some_and(|it| it.variant.is_some());
        if !self.checks_variants() || !has_variant {
            return code::field(&record, field);
        }
        let mut before = Vec::new();
        let record = Place { span: at, ..self.simplify_place(record, &mut before) };
        let fields = types::fields(&record.ty);
        for variant in variants_around(fields, field).into_iter().rev() {
            let selector = code::field(&record, variant.selector);
            let is_set = code::is_set(&selector);
            let is_other = code::not(code::is_in_ranges(&selector.clone().load(), &variant.values));
            let (tag, name) =
                (&fields[variant.selector as usize].name, &fields[field as usize].name);
            if !tag.is_empty() {
                let unset = format!(
                    "`{name}` is not in an active variant, because the tag `{tag}` has no value yet"
                );
                let other = format!(
                    "`{name}` is not in the active variant, because the tag `{tag}` is {{}}"
                );
                before.push(code::fail_if(code::not(is_set), unset, Vec::new()));
                before.push(code::fail_if(is_other, other, vec![selector.load()]));
                continue;
            }
            let is_inactive = code::boolean_op(BinaryOp::OrElse, code::not(is_set), is_other);
            before.push(match (is_read, variant.values.first()) {
                (true, _) | (_, None) => {
                    let message =
                        format!("`{name}` has no value, because another variant was written last");
                    code::fail_if(is_inactive, message, Vec::new())
                }
                (_, Some(&(first, _))) => {
                    let chosen = Expr::ordinal(first, selector.ty.clone(), at);
                    code::if_then(is_inactive, select(&record, variant.selector, chosen))
                }
            });
        }
        code::place_after(before, code::field(&record, field))
    }

    /// Assigns to a field that selects a variant.
    pub(super) fn store_in_selector(&mut self, tag: Place, value: Expr, code: &mut Vec<Stmt>) {
        let value = self.save(value, code);
        let at = tag.span;
        if let PlaceKind::Field { record, field } = self.simplify_place(tag, code).kind {
            code.extend(select(&Place { span: at, ..*record }, field, value));
        }
    }

    /// Checks a record that is used as a whole. That is an error if `new` made it for particular
    /// variants.
    pub(super) fn whole_record(&mut self, place: Place) -> Place {
        let has_markers = matches!(&place.ty, Type::Record(it) if it.has_markers);
        let selector = has_markers.then(|| next_selector(types::fields(&place.ty), None)).flatten();
        let (true, PlaceKind::Deref(_), Some(selector)) = (self.is_iso, &place.kind, selector)
        else {
            return place;
        };
        let mut before = Vec::new();
        let place = self.simplify_place(place, &mut before);
        let message =
            "this record was made by `new` for certain variants, so it cannot be used as a whole";
        before.push(code::fail_if(
            code::is_set(&tag_chosen_by_new(&place, selector)),
            message,
            Vec::new(),
        ));
        code::place_after(before, place)
    }
}

pub(super) fn is_selector(place: &Place) -> bool {
    match &place.kind {
        PlaceKind::Seq(_, inner) => is_selector(inner),
        PlaceKind::Field { record, field } => variant::is_selector(&record.ty, *field),
        _ => false,
    }
}

/// Interprets the case constants of `new` or `dispose`. For each variant part that they select, and
/// the one after them, returns the field that records the choice and the chosen variant.
pub(in crate::pascal::lower) fn fixed_variants(
    record: &Place,
    constants: &[Expr],
) -> Vec<(Place, Option<Variant>)> {
    let (fields, mut values) =
        (types::fields(&record.ty), constants.iter().filter_map(Expr::as_integer));
    let first = next_selector(fields, None).filter(|&it| variant::is_selector(&record.ty, it));
    let (mut chosen, mut selector) = (Vec::new(), first);
    while let Some(part) = selector {
        let variant = values.next().and_then(|value| variant::variant_for(fields, part, value));
        chosen.push((tag_chosen_by_new(record, part), variant.cloned()));
        selector = variant.and_then(|it| next_selector(fields, Some(it)));
    }
    chosen
}

/// Assigns to a selector. If that changes the variant, the old variant's fields become undefined.
fn select(record: &Place, selector: u32, value: Expr) -> Vec<Stmt> {
    let fields = types::fields(&record.ty);
    let (tag, chosen_tag) = (code::field(record, selector), tag_chosen_by_new(record, selector));
    let is_deactivated = |by: &Place, variant: &Variant| {
        let was_active = code::is_in_ranges(&by.clone().load(), &variant.values);
        code::boolean_op(
            BinaryOp::AndThen,
            was_active,
            code::not(code::is_in_ranges(&value, &variant.values)),
        )
    };
    let (mut forbidden, mut changes) = (Vec::new(), Vec::new());
    for variant in variants_of(fields, selector) {
        forbidden.push(is_deactivated(&chosen_tag, variant));
        let mut change = Vec::new();
        for (index, field) in (0..).zip(fields) {
            let is_chosen_tag = index > 0 && variant::is_selector(&record.ty, index - 1);
            if field.ty.cells() == 0
                || !variants_around(fields, index).contains(&variant)
                || is_chosen_tag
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
        changes.extend(
            (!change.is_empty()).then(|| code::if_then(is_deactivated(&tag, variant), change)),
        );
    }
    let is_forbidden = code::boolean_op(
        BinaryOp::AndThen,
        code::is_set(&chosen_tag),
        code::any(forbidden, record.span),
    );
    vec![
        code::fail_if(
            is_forbidden,
            "this record was made by `new` for another variant",
            Vec::new(),
        ),
        code::if_then(code::is_set(&tag), changes),
        code::assign(&tag, value),
    ]
}

/// The field that holds a value of the variant that `new` chose, if it chose one.
fn tag_chosen_by_new(record: &Place, selector: u32) -> Place {
    code::field(record, selector + 1)
}
