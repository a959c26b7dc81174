//! The names that Free Pascal's standard units export, and the public members of their classes.
//!
//! They tell a name that blockscope lacks from one that does not exist. Each line of the list starts
//! with a unit, or with a class and a dot. The names are those that `ppudump` shows for fpc 3.2.2.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

const NAMES: &str = include_str!("free_pascal_names.txt");

fn is_listed(owner: &str, key: &str) -> bool {
    static LISTED: LazyLock<FxHashSet<(&str, &str)>> = LazyLock::new(|| {
        let lines = NAMES.lines().filter_map(|line| line.split_once(' '));
        lines.flat_map(|(owner, names)| names.split(' ').map(move |name| (owner, name))).collect()
    });
    LISTED.contains(&(owner, key))
}

pub(in crate::pascal) fn free_pascal_declares(unit: &str, key: &str) -> bool {
    is_listed(unit, key)
}

/// Inherited members do not count.
pub(in crate::pascal) fn free_pascal_has_member(class: &str, key: &str) -> bool {
    is_listed(&format!("{}.", class.to_ascii_lowercase()), key)
}
