//! Questions about the variant parts of a record. Only ISO 7185's records have the marker fields
//! that these look for.

use blockscope_ir::{Field, Type, Variant};

/// The variants that a selector chooses among.
pub(in crate::pascal) fn variants_of(
    fields: &[Field],
    selector: u32,
) -> impl Iterator<Item = &Variant> {
    let markers = fields.iter().filter(|it| it.ty == Type::Void);
    markers.filter_map(|it| it.variant.as_ref()).filter(move |it| it.selector == selector)
}

/// Whether a field selects a variant, so that assigning to it needs run-time checks.
pub(in crate::pascal) fn is_selector(record: &Type, field: u32) -> bool {
    matches!(record, Type::Record(it) if it.has_markers && variants_of(&it.fields, field).next().is_some())
}

/// The variant that a value of a selector chooses.
pub(in crate::pascal) fn variant_for(
    fields: &[Field],
    selector: u32,
    value: i64,
) -> Option<&Variant> {
    let has_value =
        |it: &&Variant| it.values.iter().any(|&(low, high)| (low..=high).contains(&value));
    variants_of(fields, selector).find(has_value)
}

/// The variants that a field is in, the innermost first.
pub(in crate::pascal) fn variants_around(fields: &[Field], field: u32) -> Vec<&Variant> {
    let around = |field: u32| fields[field as usize].variant.as_ref();
    std::iter::successors(around(field), |inner| around(inner.selector)).collect()
}

/// The selector of the variant part of a record, or of one of its variants.
pub(in crate::pascal) fn next_selector(fields: &[Field], within: Option<&Variant>) -> Option<u32> {
    let mut selectors = fields.iter().filter_map(|it| Some(it.variant.as_ref()?.selector));
    selectors.find(|&it| fields[it as usize].variant.as_ref() == within)
}
