//! "Did you mean": the visible name that an unknown one is most likely a slip for.

/// The closest candidate, the first among equals, if any is close enough.
pub(crate) fn closest<T>(
    key: &str,
    candidates: impl Iterator<Item = T>,
    name_of: impl Fn(&T) -> &str,
) -> Option<T> {
    let wanted = key.to_lowercase();
    let length = wanted.chars().count();
    // Every short name is one edit from every other, so there only the case may differ.
    let allowed = (length / 3).min(3);
    let scored = candidates.filter_map(|candidate| {
        if name_of(&candidate).len().abs_diff(key.len()) > 2 * allowed + 2 {
            return None;
        }
        let name = name_of(&candidate).replace(' ', "").to_lowercase();
        let distance = strsim::osa_distance(&wanted, &name);
        (distance <= allowed).then_some((distance, candidate))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
