//! "Did you mean": the visible name that an unknown one is most likely a slip for.

use crate::Binding;

/// The closest candidate, the nearest scope's among equals, if any is close enough.
pub(super) fn closest(key: &str, candidates: impl Iterator<Item = Binding>) -> Option<Binding> {
    let wanted = key.to_lowercase();
    let length = wanted.chars().count();
    // Every short name is one edit from every other, so there only the case may differ.
    let allowed = (length / 3).min(3);
    let scored = candidates.filter_map(|candidate| {
        if candidate.name().len().abs_diff(key.len()) > 2 * allowed + 2 {
            return None;
        }
        let name = candidate.name().replace(' ', "").to_lowercase();
        let distance = strsim::osa_distance(&wanted, &name);
        (distance <= allowed).then_some((distance, candidate))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
